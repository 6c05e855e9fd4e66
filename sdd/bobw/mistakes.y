// Habits from other languages, and what bobw has in their place.

%mistake "write(x" "write(1" "write(\"s\"," => "`write` takes one string" "put values in an f-string: `write(f\"{n}\")`"
%mistake "print(..." => "bobw has no `print`" "write `write(f\"{n}\")`"
%mistake "read(x" => "`read` gives a value, and takes only a prompt" "write `n = read()`"
%mistake "while ..." => "bobw has no `while` loop" "write `for (i = 0, i < n, i = i + 1) :: ... :;`"
%mistake "for x" => "the parts of a `for` go in parentheses" "as in `for (i, 0, n) :: ... :;`"
%mistake "elif ..." => "write `:: else if`"
%mistake "return ..." => "a function gives no value, and has no `return`" "leave the result in a variable"
%mistake "def x" "func x" => "a function is `:: void name :: ... :;`"
%mistake "import ..." "package ..." => "bobw has no packages" "remove this line"
%mistake "= x(" => "a call gives no value, so it is a statement by itself" "have the function set a variable"

%mistake "&&" => "bobw has no `&&`" "write `and`"
%mistake "!" => "bobw has no `!`" "write `not`"
%mistake "<>" => "bobw has no `<>`" "\"not equal\" is `!=`"
%mistake "++" "--" "+=" "-=" "*=" "/=" => "bobw has no `$0`" "write the assignment in full, as in `i = i + 1`"
%mistake "//" => "a comment starts with `#`, not `//`"
%mistake "'" => "a string goes in double quotes"
