// Run-time routines that take several values from one line of input.
%use "std/values"

%global input_line: String
%global input_position: Int
// The end of `input_line` has not been read yet.
%global has_input_line: Bool

// The code of the next character, which stays unread. The end of a line is a line feed.
%routine peek_input() -> Int `
    if has_input_line goto loaded; read input_line; input_position = 0; has_input_line = true;
  loaded:
    size = length input_line; if input_position < size goto inside; return 10;
  inside:
    code = input_line at input_position; return code`

%routine read_character() -> Int `
    code = peek_input(); input_position = input_position + 1; has_input_line = code != 10; return code`

// The rest of the line without its end, or as much of it as is wanted.
%routine read_string(longest: Int) -> String `
    peek_input(); rest = input_line drop input_position; taken = rest take longest;
    size = length taken; input_position = input_position + size;
    return taken`

%routine read_line_end() `
    if has_input_line goto loaded; read;
  loaded:
    has_input_line = false`

// Skips white space and line ends, and reads a sign as 1 or -1.
%routine read_sign() -> Int `
  next:
    code = read_character(); if code <= 32 goto next;
    if code == 43 goto done; if code != 45 goto digit; return {-1};
  digit:
    input_position = input_position - 1;
  done:
    return 1`

// Appends the digits that come next to a number.
%routine read_digits(number: Float) -> Float `
    size = length input_line;
  next:
    if input_position >= size goto done;
    code = input_line at input_position; digit = code - 48; if digit < 0 goto done; if digit > 9 goto done;
    tens = number * 10.0; ones = (float) digit; number = tens + ones; input_position = input_position + 1;
    goto next;
  done:
    return number`

// A number ends at white space, and has moved the position on from `start`.
%routine end_number(start: Int) `
    code = peek_input(); if code > 32 goto wrong; if input_position > start goto fine;
  wrong:
    if code != 44 goto other;
    error "a number in the input has a comma: write 3.14, not 3,14, and put spaces between numbers";
  other:
    error "the input is not a number of the kind that is read";
  fine:`

// A line that is as long as its number prints holds nothing else, so it needs no scanning.
%routine read_integer() -> Int `
    if False has_input_line goto fresh; if False input_position goto start_of_line;
    all = length input_line; if input_position < all goto scan;
  fresh:
    read input_line; has_input_line = true;
  start_of_line:
    input_position = length input_line;
    if False input_position goto scan; first = input_line at 0; if first <= 32 goto rewind;
    result = (int) input_line; printed = (string) result; used = length printed;
    if used != input_position goto rewind; return result;
  rewind:
    input_position = 0;
  scan:
    sign = read_sign(); start = input_position; digits = read_digits(0.0); end_number(start);
    size = (int) digits; result = sign * size;
    return result`

// One multiplication or division by a power of ten makes it exact for up to 15 digits.
%routine read_real() -> Float `
    sign = read_sign(); start = input_position; digits = read_digits(0.0); exponent = 0;
    code = peek_input(); if code != 46 goto power;
    input_position = input_position + 1; point = input_position; digits = read_digits(digits);
    exponent = point - input_position; code = peek_input();
  power:
    if code == 69 goto marked; if code != 101 goto scale;
  marked:
    input_position = input_position + 1; written = read_integer(); exponent = exponent + written;
  scale:
    end_number(start); factor = 1.0; left = check exponent, {-400}, 400; if left >= 0 goto next;
    left = - left;
  next:
    if False left goto apply; factor = factor * 10.0; left = left - 1; goto next;
  apply:
    real_sign = (float) sign; result = digits * real_sign;
    if exponent < 0 goto small; result = result * factor; return result;
  small:
    result = result / factor; return result`

// The next `Int` or `Float`, for a statement that reads only numbers and then ends with `end_of_numbers`.
// It takes the short cut of `read_integer` without a call.
fn next_number(ty: type) -> Value {
    let (t, rewind, scan, done) = (newtemp(ty), newlabel(), newlabel(), newlabel());
    let (size, first, printed, used, all) = (newtemp(), newtemp(), newtemp(), newtemp(), newtemp());
    let (is_visible, spare) = (newtemp(), newtemp());
    let converting = if ty == Int { `t = (int) input_line` } else {
        // Far from 1, an exponent can be shorter than the zeros that it stands for.
        let square = newtemp();
        `t = (float) input_line; square = t * t; if square > 1.0e9 goto rewind; if square < 1.0e-7 goto rewind`
    };
    let code = `if has_input_line goto scan; read input_line; size = length input_line; if False size goto rewind;
                first = input_line at 0; is_visible = first > 32; if False is_visible goto rewind`
        ++ converting
        ++ `printed = (string) t; used = length printed; all = length input_line; spare = all - used;
            if False spare goto done; rewind: input_position = 0; has_input_line = true; scan:`
        ++ (if ty == Int { `t = read_integer()` } else { `t = read_real()` }) ++ `done:`;
    Value(code, t)
}

// Drops the rest of the line that the last `next_number` came from.
fn end_of_numbers() -> code { `has_input_line = false` }
