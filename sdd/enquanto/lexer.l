%grmtools{allow_wholeline_comments, case_insensitive, !dot_matches_new_line}
// Keywords ignore case. Names are compared as they are written.
%%
[\p{Latin}_][\p{Latin}0-9_]*   "ID"
[0-9]+                         "NUM"
"([^"\\\n]|\\.)*"              "STRING"
"([^"\\\n]|\\.)*               "OPEN_STRING"
\s+                            ;
\/\/.*                         ;
