%%
[A-Za-z_][A-Za-z0-9_]*  "ID"
[0-9]+                  "INT"
\s+                     ;
