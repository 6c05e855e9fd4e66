// Jumping code: a condition inherits where to go when it is true and when it is false, so `||` and
// `&&` need no instruction. The code is built as text. L-attributed.

%output code
%syn code: text for P S B
%inh next: label for S
%inh true: label for B
%inh false: label for B
%left '||'
%left '&&'
%right '!'
%%
P : S                    { S.next = newlabel();
                           P.code = S.code ++ f"{S.next}:\n"; }
  ;
S : ATOM1 '=' ATOM2 ';'  { S.code = f"{ATOM1.text} = {ATOM2.text}\n"; }
  | 'if' '(' B ')' S1    { B.true = newlabel();
                           B.false = S.next;
                           S1.next = S.next;
                           S.code = B.code ++ f"{B.true}:\n" ++ S1.code; }
  | 'while' '(' B ')' S1 { S1.next = newlabel();
                           B.true = newlabel();
                           B.false = S.next;
                           S.code = f"{S1.next}:\n" ++ B.code ++ f"{B.true}:\n" ++ S1.code
                                 ++ f"goto {S1.next}\n"; }
  ;
B : B1 '||' B2           { B1.true = B.true;      B1.false = newlabel();
                           B2.true = B.true;      B2.false = B.false;
                           B.code = B1.code ++ f"{B1.false}:\n" ++ B2.code; }
  | B1 '&&' B2           { B1.true = newlabel();  B1.false = B.false;
                           B2.true = B.true;      B2.false = B.false;
                           B.code = B1.code ++ f"{B1.true}:\n" ++ B2.code; }
  | '!' B1               { B1.true = B.false;     B1.false = B.true;
                           B.code = B1.code; }
  | '(' B1 ')'           { B1.true = B.true;      B1.false = B.false;
                           B.code = B1.code; }
  | ATOM1 REL ATOM2      { B.code = f"if {source(B.span)} goto {B.true}\ngoto {B.false}\n"; }
  ;
