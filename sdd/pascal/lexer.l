%grmtools{allow_wholeline_comments, case_insensitive, !dot_matches_new_line}
%s ISO DEFINED
%x SKIPPED DEEPER
%%
[a-z_][a-z0-9_]*                                   "ID"
[0-9]+                                             "INT"
\$[0-9a-f]+|%[01]+|&[0-7]+                         "HEX"
[0-9]+((\.[0-9]+)?e[+-]?[0-9]+|\.[0-9]+)           "REAL"
'([^'\n]|'')*'                                     "STRING"
#([0-9]+|\$[0-9a-f]+)                              "CODE"
[-+*/]=                                            "UPDATE"
\[|\(\.                                            "["
\]|\.\)                                            "]"
<INITIAL,DEFINED>(inline|overload|cdecl|stdcall)\s*;  "DIRECTIVE"

// Whatever follows the program's last `end.` is ignored.
end\s*\.(?s:.)*                                    "FINISH"

\{\$mode\s+iso\s*\}                                <ISO>"ISO_MODE"
\{\$(mode\s|longstrings\s+on|(\w+[+-]?,\s*)*h\+)[^}]*\}  "MODE"

// Conditional text is chosen as by Free Pascal on Linux. After a `{$define}`, other names are not known.
\{\$ifdef\s+(fpc|unix|linux|cpu64|cpux86_64)\s*\}  ;
\{\$(ifndef\s+(fpc|unix|linux|cpu64|cpux86_64)\s*|else(\s[^}]*)?)\}  <+SKIPPED>;
\{\$ifdef\s+(windows|mswindows|win32|win64|msdos)\s*\}  <+SKIPPED>;
<INITIAL,ISO>\{\$ifdef\s[^}]*\}                    <+SKIPPED>;
<INITIAL,ISO>\{\$ifndef\s[^}]*\}                   ;
<INITIAL>\{\$define\s[^}]*\}                       <DEFINED>;
\{\$(if|ifdef|ifndef|elseif|include|i)\s[^}]*\}  "OTHER_DIRECTIVE"
<SKIPPED>\{\$(else|endif)(\s[^}]*)?\}              <-SKIPPED>;
<DEEPER>\{\$(endif|ifend)[^}]*\}                   <-DEEPER>;
<SKIPPED,DEEPER>\{\$if[^}]*\}                      <+DEEPER>;
<SKIPPED,DEEPER>[^{]+|\{                           ;

// A comment can hold others of its kind, one level deep. In ISO Pascal it cannot.
\s+                                                ;
\/\/.*                                             ;
\{[^}]*\}                                          ;
<INITIAL,DEFINED>\{([^{}]|\{[^{}]*\})*\}           ;
<INITIAL,DEFINED>\(\*(?s:\(\*.*?\*\)|.)*?\*\)      ;
<ISO>\(\*(?s:.)*?\*\)                              ;

// These exist to be reported. What takes the rest of the file causes no more errors.
unit\s+[a-z0-9_.]+\s*;(?s:.)*                       "UNIT"
<INITIAL,DEFINED>=\s*(packed\s+)?(class|object|interface)(\s*[(\[]|\s+(of|private|public|protected|strict|constructor|procedure|function|\w+\s*[:,])|\s*\n)(?s:.)*  "CLASS"
<INITIAL,DEFINED>(try\s+[^;(:=\s](?s:.)*\s(except|finally)\s|raise\s+\w+\.)(?s:.)*  "EXCEPTION"
((generic|specialize)\s+((procedure|function)\s+)?|(procedure|function)\s+)\w+\s*<(?s:.)*  "GENERIC"
operator\s*([-+*/<>=]+|:=)\s*\(\s*(const\s|var\s|\w+\s*[:,])(?s:.)*  "OPERATOR"
record\s+(private|public|strict|procedure|function)\s+\w(?s:.)*  "METHOD"
asm\s*\n\s*\w+[\s;]+[%$\w](?s:.)*                  "ASSEMBLER"
absolute\s+[\w$]+\s*;                              "ABSOLUTE"
'([^'\n]|'')*                                      "OPEN_STRING"
"[^"\n]*"                                          "DOUBLE_QUOTED"
(\{[^}]*|\(\*([^*]|\*+[^*)])*\**)\z                "OPEN_COMMENT"
