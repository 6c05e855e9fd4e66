// A small Forth, whose EWVM code is built as strings. Forth's stack is the machine's own, and the
// code of a defined word is written out at each use. L-attributed.
//
//     sdtc run forth.txt --grammar forth.y
//     sdtc build forth.txt --grammar forth.y -o -

%output code as ewvm
%syn code: text for Program Item Words Word %collect
%inh known: scope[text] for Item Words Word %copy

// Each use of a word needs labels of its own.
fn renamed(code: text) -> text { replace(code, "LABEL", f"{newlabel()}x") }
%%
Program : Item*  { Item.known = newscope();
                   Program.code = "start\n" ++ join(Item.code, "") ++ "stop\n"; } ;
Item  : Word
      | ':' NAME Words ';'  { if declare(Item.known, NAME.text, Words.code) != None {
                                  error(NAME.span, f"`{NAME.text}` is already defined");
                              }
                              Item.code = ""; } ;
Words : Word* ;
Word  : NUMBER   { Word.code = f"pushi {NUMBER.text}\n"; }
      | '+'      { Word.code = "add\n"; }
      | '-'      { Word.code = "sub\n"; }
      | '*'      { Word.code = "mul\n"; }
      | '/'      { Word.code = "div\n"; }
      | 'mod'    { Word.code = "mod\n"; }
      | '='      { Word.code = "equal\n"; }
      | '<'      { Word.code = "inf\n"; }
      | 'dup'    { Word.code = "dup 1\n"; }
      | 'drop'   { Word.code = "pop 1\n"; }
      | 'swap'   { Word.code = "swap\n"; }
      | '.'      { Word.code = "writei\npushs \" \"\nwrites\n"; }
      | 'cr'     { Word.code = "writeln\n"; }
      | STRING   { Word.code = f"pushs \"{slice(STRING.text, 3, len(STRING.text))}\nwrites\n"; }
      | NAME     { Word.code = match lookup(Word.known, NAME.text) {
                       Some(code) => renamed(code),
                       None => { error(NAME.span, f"`{NAME.text}` is not defined"); "" }
                   }; }
      | 'if' Words1 ('else' Words2)? 'then'
                 { let (otherwise, done) = (newlabel(), newlabel());
                   Word.code = f"jz {otherwise}\n" ++ Words1.code ++ f"jump {done}\n{otherwise}:\n"
                            ++ unwrap_or(Words2.code, "") ++ f"{done}:\n"; }
      | 'begin' Words 'until'
                 { let again = newlabel();
                   Word.code = f"{again}:\n" ++ Words.code ++ f"jz {again}\n"; }
      ;
