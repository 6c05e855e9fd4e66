// Habits from other languages, and what enquanto has in their place.

%mistake "SENAO ..." "SENÃO ..." "else ..." => "enquanto has no `$0`"
    "a second block is the else: `SE (a < b) { ... } { ... }`"
%mistake "ENTAO" "ENTÃO" "then" "FAZ" "FAZER" "do" => "enquanto has no `$0`" "the block follows the condition at once"
%mistake "if ..." => "enquanto has no `if`" "write `SE (a < b) { ... }`"
%mistake "while ..." "for ..." "PARA ..." => "enquanto has no `$0`" "its only loop is `ENQUANTO (i < n) { ... }`"
%mistake "print ..." "printf ..." "write ..." "writeln ..." => "enquanto has no `$0`" "write `ESCREVER(n);`"
%mistake "return ..." "def ..." "func ..." => "enquanto has no functions"

%mistake "==" => "enquanto has no `==`" "compare with `=`, and assign with `<-`"
%mistake "<>" => "enquanto has no `<>`" "\"not equal\" is `!=`"
%mistake "&&" "and" "||" "or" => "enquanto has no `$0`" "a condition is one comparison; use a `SE` for each"
%mistake ":=" => "enquanto has no `:=`" "assign with `<-`"
%mistake "++" "--" "+=" "-=" "*=" "/=" => "enquanto has no `$0`" "write the assignment in full, as in `i <- i + 1;`"

%mistake "INT x," => "a declaration names one variable" "write `INT a; INT b;`"
%mistake "INT x =" "INT x <-" => "a declaration cannot give a value" "a variable starts as 0; assign to it after the declarations"
%mistake "INT x[" => "an array is declared with `LINT`" "as in `LINT v[10];`"
%mistake "#" "/*" => "a comment starts with `//`, not `$0`"
