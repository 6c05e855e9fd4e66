// Live variables: what is live before a statement follows from what is live after it. The body of a
// loop goes on to the loop itself, so the class is circular.

%output report
%syn report: text   for Program Stmts Stmt %collect
%inh after: [text]  for Stmts Stmt %copy
%syn before: [text] for Stmts
%syn before: [text] for Stmt %circular([])
%syn uses: [text]   for Expr %collect
%left '+' '-' '*'

fn row(line: int, live: [text]) -> text { f"before line {line}: {{{join(live, ", ")}}}" }
%%
Program : Stmts  { Stmts.after = []; } ;

Stmts : Stmt Stmts1  { Stmt.after = Stmts1.before;
                       Stmts.before = Stmt.before; }
      | %empty       { Stmts.before = Stmts.after; }
      ;

Stmt : ID '=' Expr ';'
       { Stmt.before = union(difference(Stmt.after, [ID.text]), Expr.uses);
         Stmt.report = row(Stmt.line, Stmt.before) ++ (if !contains(Stmt.after, ID.text) { f", and {ID.text} is stored in vain" }) ++ "\n"; }
     | 'print' Expr ';'
       { Stmt.before = union(Stmt.after, Expr.uses);
         Stmt.report = row(Stmt.line, Stmt.before) ++ "\n"; }
     | 'if' Expr '{' Stmts1 '}' 'else' '{' Stmts2 '}'
       { Stmt.before = union(Expr.uses, union(Stmts1.before, Stmts2.before));
         Stmt.report = row(Stmt.line, Stmt.before) ++ "\n" ++ Stmts1.report ++ Stmts2.report; }
     | 'while' Expr '{' Stmts '}'
       { Stmts.after = Stmt.before;
         Stmt.before = union(Expr.uses, union(Stmt.after, Stmts.before));
         Stmt.report = row(Stmt.line, Stmt.before) ++ "\n" ++ Stmts.report; }
     ;

Expr : Expr1 ('+' | '-' | '*') Expr2 | NUM | ID  { Expr.uses = [ID.text]; } ;
