%%
[A-Za-z][A-Za-z0-9]*  "ID"
\s+                   ;
