%%
[a-zA-Z_][a-zA-Z0-9_]*  "ID"
[0-9]+                  "NUM"
"[^"\n]*"               "STRING"
#[^\n]*                 ;
[ \t\n]+                ;
