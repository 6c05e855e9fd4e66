%grmtools{allow_wholeline_comments, !dot_matches_new_line}
%%
true|True                          "TRUE"
false|False                        "FALSE"
[\p{Latin}_][\p{Latin}0-9_]*       "ID"
[0-9]+                             "INT"
[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?   "FLOAT"
"([^"\\\n]|\\.)*"                  "STRING"
[-+*/%]=                           "UPDATE"

\s+                                ;
\/\/.*                             ;
/\*(?s:.)*?\*/                     ;

// These two exist to be reported.
"([^"\\\n]|\\.)*                   "OPEN_STRING"
/\*([^*]|\*+[^*/])*\**\z           "OPEN_COMMENT"
