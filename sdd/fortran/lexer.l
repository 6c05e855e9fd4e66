%grmtools{case_insensitive, !dot_matches_new_line, allow_wholeline_comments}
%s FREE FIXED
NAME      [a-z][a-z0-9_]*
POWER     [ed][+-]?[0-9]+
REST      [ \t]*(!.*)?$
KIND      [ \t]*\( *(kind *= *)?[48] *\)(?=[ \t]*(::|[a-z]))
// Parentheses, three deep, and what follows the name that an assignment starts with.
PARENS    \(([^()\n]|\(([^()\n]|\([^()\n]*\))*\))*\)
ASSIGNED  [ \t]*({PARENS}[ \t]*)*=
// A line that only free form can have, and a comment that only fixed form can.
FREE_LINE      ^([^c*!#0-9 \t\n]|[0-9 ]{1,4}[^0-9 \t\n!]|([^c*!\n].*)?&[ \t]*$)
FIXED_COMMENT  ((?-m:^)|[^& ] *\n)(\*|c[ \t]*$|c[ \t]+[^=(& \t\n]|c[-*])
// What joins two lines. A keyword in column 6 is a statement in the wrong column.
FIXED_JOIN  \n(([c*].*|[ \t]*(!.*)?)\n)*( {5}(?!(call|do|else|end|go|if|integer|print|program|read|real|write)\b|{NAME} *=)[^ 0\n]|\t[1-9])
FREE_JOIN   &{REST}\n({REST}\n)*([ \t]*&)?
%%
// The form of the file is settled before its first token.
<INITIAL>(?=(?s:.)*?{FREE_LINE})(?!(?s:.)*?{FIXED_COMMENT})  <FREE>;
<INITIAL>(?=)                                               <FIXED>"FIXED_FORM"

// Only a line with a statement ends in NL.
^{REST}\n             ;
^#(?!define|include|if).*\n  ;
<FIXED>^[c*].*\n?     ;
<FIXED>{FIXED_JOIN}   ;
<FREE>{FREE_JOIN}     ;
[ \t\f]+|!.*          ;
\n|;({REST}\n)?       "NL"
<<EOF>>               "NL"

<FIXED>^[ \t]*[0-9]+[ \t]*format[ \t]*\(({FIXED_JOIN}|.)*  "FORMAT"
<FREE>^[ \t]*[0-9]+[ \t]*format[ \t]*\(({FREE_JOIN}|.)*    "FORMAT"
^[ \t0-9]*(equivalence|entry|open|close|rewind|backspace|endfile|inquire)\b(?!{ASSIGNED})({FIXED_JOIN}|{FREE_JOIN}|.)*  "LEFT_OUT"

// No word is reserved. These are keywords only where they cannot be names.
{NAME}(?={ASSIGNED})   "ID"
character              "character"
data                   "data"
go[ \t]*to             "goto"
if                     "if"
parameter              "parameter"
read                   "read"
real                   "real"
write                  "write"
else(?={REST})         "else"
else[ \t]*if           "elseif"
end[ \t]*if            "endif"
end[ \t]*do            "enddo"
end([ \t]*(program|subroutine|function|block[ \t]*data)([ \t]+{NAME})?)?(?={REST})  "end"
double[ \t]*precision  "DOUBLE"
real{KIND}             "DOUBLE"
integer({KIND})?       "integer"
(double[ \t]*)?complex  "complex"
block[ \t]*data        "BLOCK_DATA"
{NAME}                 "ID"

// The point of `1.EQ.2` is no part of a number.
[0-9]+                                                          "INT"
([0-9]+\.(?![a-z]+\.)[0-9]*|\.[0-9]+){POWER}?|[0-9]+{POWER}     "REAL"
<FIXED>'({FIXED_JOIN}|''|[^'\n])*'|"({FIXED_JOIN}|""|[^"\n])*"  "STRING"
<FREE>'({FREE_JOIN}|''|[^'\n])*'|"({FREE_JOIN}|""|[^"\n])*"     "STRING"
'[^'\n]*|"[^"\n]*                                               "OPEN_STRING"
\.true\.|\.false\.                                              "TRUTH"
\.(lt|le|gt|ge|eq|ne)\.|[<>]=?|==|/=                            "RELATION"
