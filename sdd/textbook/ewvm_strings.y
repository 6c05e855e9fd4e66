// EWVM code, built directly as strings. The variables a to z are the first 26 globals. S-attributed.
//
//     sdtc build ewvm_strings.txt --grammar ewvm_strings.y -o squares.vm && sdtc run squares.vm

%output code
%syn code: text for Program Stmts Stmt Exp %collect
%left '+' '-'
%left '*'

fn address(letter: text) -> int { ord(letter) - ord("a") }
%%
Program : Stmts                { Program.code = "pushn 26\nstart\n" ++ Stmts.code ++ "stop\n"; } ;
Stmts   : Stmts1 Stmt | %empty ;
Stmt    : VAR '=' Exp ';'      { Stmt.code = Exp.code ++ f"storeg {address(VAR.text)}\n"; }
        | 'print' Exp ';'      { Stmt.code = Exp.code ++ "writei\nwriteln\n"; }
        | 'while' Exp 'do' '{' Stmts '}'
                               { let top = newlabel();
                                 let end = newlabel();
                                 Stmt.code = f"{top}:\n" ++ Exp.code ++ f"jz {end}\n"
                                          ++ Stmts.code ++ f"jump {top}\n{end}:\n"; }
        ;
Exp     : Exp1 '+' Exp2        { Exp.code = Exp1.code ++ Exp2.code ++ "add\n"; }
        | Exp1 '-' Exp2        { Exp.code = Exp1.code ++ Exp2.code ++ "sub\n"; }
        | Exp1 '*' Exp2        { Exp.code = Exp1.code ++ Exp2.code ++ "mul\n"; }
        | '(' Exp1 ')'
        | VAR                  { Exp.code = f"pushg {address(VAR.text)}\n"; }
        | NUM                  { Exp.code = f"pushi {NUM.text}\n"; }
        ;
