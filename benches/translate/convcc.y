// ConvCC's syntax alone, for lrlex and lrpar as they come.
%start Items
%expect 1
%%
Items : Items Item | ;
Item : 'def' 'ID' '(' Params ')' Block | Statement ;
Params : ParamList | ;
ParamList : ParamList ',' 'TYPE' 'ID' | 'TYPE' 'ID' ;
Block : '{' Statements '}' ;
Statements : Statements Statement | ;
Statement
    : Block | ';' | 'TYPE' 'ID' Indices ';' | Assign ';' | Call ';' | 'break' ';'
    | 'print' Expr ';' | 'read' 'ID' Indices ';' | 'return' ';' | 'return' Expr ';'
    | 'if' '(' Expr ')' Statement | 'if' '(' Expr ')' Statement 'else' Statement
    | 'for' '(' Assign ';' Expr ';' Assign ')' Statement
    ;
Assign : 'ID' Indices '=' Value ;
Value : Expr | Call | 'new' 'TYPE' Indices ;
Call : 'ID' '(' Args ')' | 'call' 'ID' '(' Args ')' ;
Args : ArgList | ;
ArgList : ArgList ',' Expr | Expr ;
Indices : Indices '[' Sum ']' | ;
Expr : Sum | Sum 'RELOP' Sum ;
Sum : Sum 'ADDOP' Term | Term ;
Term : Term 'MULOP' Unary | Unary ;
Unary : 'ADDOP' Factor | Factor ;
Factor : 'LITERAL' | 'ID' Indices | '(' Sum ')' ;
