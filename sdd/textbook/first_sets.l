%%
[A-Z][A-Za-z0-9']*  "NONTERMINAL"
[a-z]+|[-+*/()]     "TERMINAL"
\s+                 ;
