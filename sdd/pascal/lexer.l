%grmtools{allow_wholeline_comments, case_insensitive, !dot_matches_new_line}
%s ISO DEFINED NAMED
%x SKIPPED DEEPER
S      [ \t\r\n]
WORD   [a-z0-9_]+
STATEMENT ({WORD}{S}*(:=|[(;.\[^])|(if|for|while|repeat|case|with|begin|try){S})
MEMBER ((private|public|protected|strict|constructor|destructor|procedure|function){S}|[a-z0-9_]+{S}*(:[^=]|,)|\[')
DIRECTIVE (inline|overload|cdecl|stdcall)
%%
// These are not reserved. Once one has been a name, none is a directive.
<INITIAL,DEFINED>;({S}*{DIRECTIVE}{S}*;)+          "DIRECTIVES"
<INITIAL,DEFINED>{DIRECTIVE}                       <NAMED>"ID"
[a-z_][a-z0-9_]*                                   "ID"
[0-9]+                                             "INT"
\$[0-9a-f]+|%[01]{3,}|&[0-7]+                      "HEX"
[0-9]+((\.[0-9]+)?e[+-]?[0-9]+|\.[0-9]+)           "REAL"
'([^'\n]|'')*'                                     "STRING"
#([0-9]+|\$[0-9a-f]+)                              "CODE"
[-+*/]=                                            "UPDATE"
\[|\(\.                                            "["
\]|\.\)                                            "]"

// Whatever follows the program's last `end.` is ignored.
end\s*\.(?s:.)*                                    "FINISH"

\{\$mode{S}+iso{S}*\}                              <ISO>"ISO_MODE"
\{\$(mode{S}|longstrings{S}+on|({WORD}[+-]?,{S}*)*h\+)[^}]*\}  "MODE"

// Conditional text is chosen as by Free Pascal on Linux. After a `{$define}`, other names are not known.
\{\$ifdef{S}+(fpc|unix|linux|cpu64|cpux86_64){S}*\}  ;
\{\$(ifndef{S}+(fpc|unix|linux|cpu64|cpux86_64){S}*|else({S}[^}]*)?)\}  <+SKIPPED>;
\{\$ifdef{S}+(windows|mswindows|win32|win64|msdos){S}*\}  <+SKIPPED>;
<INITIAL,ISO>\{\$ifdef{S}[^}]*\}                   <+SKIPPED>;
<INITIAL,ISO>\{\$ifndef{S}[^}]*\}                  ;
<INITIAL>\{\$define{S}[^}]*\}                      <DEFINED>;
\{\$(if|ifdef|ifndef|elseif|include|i){S}[^}]*\}   "OTHER_DIRECTIVE"
<SKIPPED>\{\$(else|endif)({S}[^}]*)?\}             <-SKIPPED>;
<DEEPER>\{\$(endif|ifend)[^}]*\}                   <-DEEPER>;
<SKIPPED,DEEPER>\{\$if[^}]*\}                      <+DEEPER>;
<SKIPPED,DEEPER>[^{]+|\{                           ;

// A comment can hold others of its kind, one level deep. In ISO Pascal it cannot.
\s+                                                ;
\/\/.*                                             ;
\{[^}]*\}                                          ;
<INITIAL,DEFINED,NAMED>\{([^{}]|\{[^{}]*\})*\}           ;
<INITIAL,DEFINED,NAMED>\(\*(?s:\(\*.*?\*\)|.)*?\*\)      ;
<ISO>\(\*(?s:.)*?\*\)                              ;

// These exist to be reported. What takes the rest of the file causes no more errors.
unit\s+[a-z0-9_.]+\s*;(?s:.)*                      "UNIT"
<INITIAL,DEFINED,NAMED>(class|object|interface)({S}*\({WORD}(,{S}*{WORD})*\))?{S}+{MEMBER}(?s:.)*  "CLASS"
<INITIAL,DEFINED,NAMED>(try{S}+{STATEMENT}(?s:.)*(\n|;)[ \t]*(except|finally){S}|raise{S}+{WORD}\.)(?s:.)*  "EXCEPTION"
((generic|specialize){S}+((procedure|function){S}+)?|(procedure|function){S}+){WORD}{S}*<(?s:.)*  "GENERIC"
operator{S}*([-+*/<>=]+|:=){S}*\({S}*(const{S}|var{S}|{WORD}{S}*[:,])(?s:.)*  "OPERATOR"
record{S}+(private|public|strict|procedure|function){S}+[a-z_](?s:.)*  "METHOD"
asm{S}*\n{S}*{WORD}[ ;\t\r\n]+[a-z%$](?s:.)*       "ASSEMBLER"
absolute{S}+[a-z0-9_$]+{S}*;                       "ABSOLUTE"
'([^'\n]|'')*                                      "OPEN_STRING"
"[^"\n]*"                                          "DOUBLE_QUOTED"
(\{[^}]*|\(\*([^*]|\*+[^*)])*\**)\z                "OPEN_COMMENT"
