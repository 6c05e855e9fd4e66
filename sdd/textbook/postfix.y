// Infix to postfix, on an ambiguous grammar that precedences settle. S-attributed.

%output postfix
%syn postfix: text for Line E
%left '+' '-'
%left '*' '/'
%%
Line : E           { Line.postfix = E.postfix ++ "\n"; } ;
E    : E1 '+' E2   { E.postfix = f"{E1.postfix} {E2.postfix} +"; }
     | E1 '-' E2   { E.postfix = f"{E1.postfix} {E2.postfix} -"; }
     | E1 '*' E2   { E.postfix = f"{E1.postfix} {E2.postfix} *"; }
     | E1 '/' E2   { E.postfix = f"{E1.postfix} {E2.postfix} /"; }
     | '(' E1 ')'  { E.postfix = E1.postfix; }
     | OPERAND     { E.postfix = OPERAND.text; }
     ;
