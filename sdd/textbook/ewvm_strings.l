%%
[a-z] "VAR"
[0-9]+ "NUM"
\s+ ;
