// A small imperative language, translated to three-address code. Make it your own.
//
//     sdtc run example.txt --grammar grammar.y
//     sdtc build example.txt --grammar grammar.y --backend tac -o -
//     sdtc explore example.txt --grammar grammar.y
//
// A quoted token matches its own text. The others are in lexer.l.

%use "std/scopes" "std/literals"
%output code

%epp ID "a name"
%epp NUM "a number"
%epp STRING "a string"

// Where no equation is written, `%copy` hands the head's value down, `%pass` hands the only child's
// value up, and `%collect` joins the children's values.
%group Values = Expr Sum Term Factor
%group Parts = Block Statements Statement Else Items Item Values
%inh env: scope[Symbol] for Parts %copy             // the names that are in scope
%syn code: code for Program Parts %collect
%syn addr: addr for Values %pass                    // where the code leaves the value
%syn op: text for RelOp AddOp MulOp

%%

// `X*` is any number of `X`, `X ++ ','` one or more with commas between, and `X?` one or none.
Program    : Statements              { Statements.env = newscope(); } ;
Block      : '{' Statements '}'      { Statements.env = newscope(Block.env); } ;
Statements : Statement* ;

Statement
    : 'var' ID '=' Expr ';'
      { let v = new_variable(Statement.env, ID.text, ID.span, Variable, Int, []);
        Statement.code = Expr.code ++ `declare v; v = Expr.addr`; }
    | ID '=' Expr ';'
      { let v = find_variable(Statement.env, ID.text, ID.span);
        Statement.code = Expr.code ++ `v = Expr.addr`; }
    | 'read' ID ';'
      { let v = find_variable(Statement.env, ID.text, ID.span);
        Statement.code = `read v`; }
    | 'print' Items ';'
      { Statement.code = Items.code ++ `print "\n"`; }
    | 'if' Expr Block Else
      { let otherwise = newlabel();
        let done = newlabel();
        Statement.code = Expr.code ++ `if False Expr.addr goto otherwise`
                      ++ Block.code ++ `goto done; otherwise:`
                      ++ Else.code ++ `done:`; }
    | 'while' Expr Block
      { let again = newlabel();
        let done = newlabel();
        Statement.code = `again:` ++ Expr.code ++ `if False Expr.addr goto done`
                      ++ Block.code ++ `goto again; done:`; }
    ;

Else  : ('else' Block)? ;
Items : Item ++ ',' ;

Item
    : Expr    { Item.code = Expr.code ++ `print Expr.addr`; }
    | STRING  { Item.code = `print {string_literal(STRING.text)}`; }
    ;

Expr
    : Sum1 RelOp Sum2
      { Expr.addr = newtemp(Int);
        Expr.code = Sum1.code ++ Sum2.code ++ `Expr.addr = Sum1.addr RelOp.op Sum2.addr`; }
    | Sum
    ;

Sum
    : Sum1 AddOp Term
      { Sum.addr = newtemp(Int);
        Sum.code = Sum1.code ++ Term.code ++ `Sum.addr = Sum1.addr AddOp.op Term.addr`; }
    | Term
    ;

Term
    : Term1 MulOp Factor
      { Term.addr = newtemp(Int);
        Term.code = Term1.code ++ Factor.code ++ `Term.addr = Term1.addr MulOp.op Factor.addr`; }
    | Factor
    ;

Factor
    : '(' Expr ')'
    | '-' Factor1
      { Factor.addr = newtemp(Int);
        Factor.code = Factor1.code ++ `Factor.addr = - Factor1.addr`; }
    | NUM  { Factor.addr = constant(int_literal(NUM.text, NUM.span)); }
    | ID   { Factor.addr = find_variable(Factor.env, ID.text, ID.span); }
    ;

RelOp : ('<' | '>' | '<=' | '>=' | '==' | '!=')  { RelOp.op = $1.text; } ;
AddOp : ('+' | '-')                              { AddOp.op = $1.text; } ;
MulOp : ('*' | '/' | '%')                        { MulOp.op = $1.text; } ;
