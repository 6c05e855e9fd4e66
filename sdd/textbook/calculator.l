%%
[0-9]+ "DIGITS"
\s+ ;
