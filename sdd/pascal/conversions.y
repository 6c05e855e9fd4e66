// Numbers from strings, as `val` reads them.

// Where the last string that was converted went wrong, counting from 1, or 0.
%global wrong_position: Int

%routine check_number() `
    if False wrong_position goto fine; error "this text is not a number of the kind that is needed";
  fine:`

// The code at an index, or -1 past the end.
%routine code_at(s: String, i: Int) -> Int `
    size = length s; if i < size goto inside; return {-1};
  inside:
    code = s at i; return code`

// The index after the spaces and the sign that a number starts with.
%routine after_sign(s: String) -> Int `
    i = 0;
  next:
    code = code_at(s, i); i = i + 1; if code == 32 goto next; if code == 9 goto next;
    if code == 43 goto done; if code == 45 goto done; i = i - 1;
  done:
    return i`

%routine after_digits(s: String, i: Int) -> Int `
  next:
    code = code_at(s, i); if code < 48 goto done; if code > 57 goto done; i = i + 1; goto next;
  done:
    return i`

%routine integer_in(s: String) -> Int `
    start = after_sign(s); i = start; result = 0; code = code_at(s, i);
    base = 2; if code == 37 goto marked; base = 8; if code == 38 goto marked; base = 16; if code == 36 goto marked;
    mark = i; if code != 48 goto letter; mark = i + 1;
  letter:
    x = code_at(s, mark); if x == 120 goto hexadecimal; if x == 88 goto hexadecimal; base = 10; goto digit;
  hexadecimal:
    i = mark;
  marked:
    i = i + 1; code = code_at(s, i);
  digit:
    value = code - 48; if code <= 57 goto weigh; value = code - 55; if code < 65 goto wrong; if code < 97 goto weigh;
    value = code - 87;
  weigh:
    if value < 0 goto wrong; if value >= base goto wrong;
    result = result * base; result = result + value; i = i + 1; code = code_at(s, i); if code > 0 goto digit;
    wrong_position = 0; if False start goto done; before = start - 1; sign = s at before; if sign != 45 goto done;
    result = 0 - result;
  done:
    return result;
  wrong:
    wrong_position = i + 1; return 0`

%routine real_in(s: String) -> Float `
    start = after_sign(s); i = after_digits(s, start); digits = i - start; code = code_at(s, i);
    if code != 46 goto whole; point = i + 1; i = after_digits(s, point); digits = i - start; digits = digits - 1;
    code = code_at(s, i); goto power;
  whole:
    if False digits goto wrong;
  power:
    if code == 69 goto marked; if code != 101 goto end;
  marked:
    i = i + 1; code = code_at(s, i); if code == 43 goto signed; if code != 45 goto exponent;
  signed:
    i = i + 1;
  exponent:
    first = i; i = after_digits(s, first); if i == first goto wrong; code = code_at(s, i);
  end:
    if code >= 0 goto wrong; wrong_position = 0; if False digits goto zero; result = (float) s; return result;
  wrong:
    wrong_position = i + 1;
  zero:
    return 0.0`

fn number_in(s: Term, ty: Ty, at: span) -> Term {
    routine_call(if ty == Real { real_in } else { integer_in }, [s], [long_string()],
        if ty == Real { Real } else { int64() }, at)
}

fn val_call(args: [Term], at: span) -> code {
    match args[1].type {
        Number => assignment(args[1], number_in(args[0], args[1].type, at))
            ++ if len(args) == 3 { assignment(args[2], literal(wrong_position, integer(), at)) },
        _ => wrong_kind(args[1], "a number").value.code,
    }
}

// Without a sign, in at least that many digits.
%routine digits_in(n: Int, base: Int, count: Int) -> String `
    result = ""; if n >= 0 goto next; n = n + 4294967296;
  next:
    digit = n % base; code = "0123456789ABCDEF" at digit; letter = chr code; result = letter + result;
    n = n div base; count = count - 1; if n > 0 goto next; if count > 0 goto next;
    return result`

%routine repeated_text(s: String, count: Int) -> String `
    result = "";
  next:
    if count <= 0 goto done; result = result + s; count = count - 1; goto next;
  done:
    return result`
