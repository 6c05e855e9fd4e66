%grmtools{allow_wholeline_comments, case_insensitive, !dot_matches_new_line}
%%
[a-z_][a-z0-9_]*                                   "ID"
[0-9]+                                             "INT"
\$[0-9a-f]+                                        "HEX"
[0-9]+((\.[0-9]+)?e[+-]?[0-9]+|\.[0-9]+)           "REAL"
'([^'\n]|'')*'                                     "STRING"
#([0-9]+|\$[0-9a-f]+)                              "CODE"
[-+*/]=                                            "UPDATE"

// Whatever follows the program's last `end.` is ignored.
end\s*\.(?s:.)*                                    "FINISH"

// A comment can hold others of its kind, one level deep.
\s+                                                ;
\/\/.*                                             ;
\{[^}]*\}                                          ;
\{([^{}]|\{[^{}]*\})*\}                            ;
\(\*(?s:\(\*.*?\*\)|.)*?\*\)                       ;

// These exist to be reported.
unit\s+[a-z0-9_.]+\s*;(?s:.)*                       "UNIT"
'([^'\n]|'')*                                      "OPEN_STRING"
"[^"\n]*"                                          "DOUBLE_QUOTED"
(\{[^}]*|\(\*([^*]|\*+[^*)])*\**)\z                "OPEN_COMMENT"
