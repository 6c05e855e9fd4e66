%%
[a-z]+|[0-9]+ "OPERAND"
\s+ ;
