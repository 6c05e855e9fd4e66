%grmtools{allow_wholeline_comments, !dot_matches_new_line}
// The tokens of ConvCC. Keywords and punctuation need no rule: grammar.y quotes them.
%%
[A-Za-z_][A-Za-z0-9_]*             "ID"
[0-9]+                             "INT"
[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?   "FLOAT"
"([^"\\\n]|\\.)*"                  "STRING"

\s+                                ;
\/\/.*                             ;
/\*(?s:.)*?\*/                     ;

// These two exist to be reported.
"([^"\\\n]|\\.)*                   "OPEN_STRING"
/\*([^*]|\*+[^*/])*\**\z           "OPEN_COMMENT"
