// The bits of integers.

// Free Pascal shifts arithmetic and `int64` in 64 bits, and the other types in 32.
fn is_narrow(term: Term) -> bool {
    match (term.type, int_value(term.value.addr)) {
        (Ordinal(_, _, high), _) if high > 4294967295 && term.type != intermediate() => false,
        (_, Some(n)) => -2147483648 <= n && n <= 4294967295,
        (ty, _) => ty != intermediate(),
    }
}

fn is_unsigned(term: Term) -> bool {
    match (term.type, int_value(term.value.addr)) {
        (_, Some(n)) => n > 2147483647,
        (Ordinal(_, low, _), _) => low >= 0,
        _ => false,
    }
}

// Only the low bits of a count are used.
fn shift_count(count: Value, bits: int) -> Value { wrapped(count, 0, bits) }

%routine shifted_left_32(n: Int, count: Int, lowest: Int) -> Int `
    count = count % 32; if count >= 0 goto next; count = count + 32;
  next:
    if False count goto wrap; n = n % 2147483648; n = n * 2; count = count - 1; goto next;
  wrap:
    if n >= lowest goto high; n = n + 4294967296;
  high:
    above = n - lowest; if above < 4294967296 goto done; n = n - 4294967296;
  done:
    return n`

fn shifted(left: Term, op: text, b: Value, at: span) -> Term {
    let a = value(left);
    let are_known = int_value(a.addr) != None && int_value(b.addr) != None;
    let bits = if is_narrow(left) && !are_known { 32 } else { 64 };
    let lowest = if is_unsigned(left) { 0 } else { -2147483648 };
    let known = match int_value(b.addr) { Some(n) => Some(n & (bits - 1)), None => None };
    let result = match (op, int_value(a.addr), known) {
        ("shr", Some(x), Some(n)) if x >= 0 => number(x >> n),
        ("shr", _, Some(n)) if is_unsigned(left) && n <= 53 => folded(a, "div", number(1 << n)),
        ("shr", _, Some(n)) => called(shifted_right, [a, number(n)]),
        ("shr", _, _) => called(shifted_right, [a, shift_count(b, bits)]),
        (_, Some(x), Some(n)) if n > 53 || abs(x) > 1 << (53 - n) => {
            if x != 0 { warning(at, "this is past 2^53, where integers are rounded"); }
            called(shifted_left, [a, number(n)])
        }
        (_, _, Some(n)) if bits == 64 && n <= 53 => times(a, 1 << n),
        _ if bits == 64 => called(shifted_left, [a, shift_count(b, bits)]),
        (_, _, Some(n)) => {
            wrapped(times(if n > 20 { binary(a, "%", number(1 << (32 - n))) } else { a }, 1 << n), lowest, 1 << 32)
        }
        _ => called(shifted_left_32, [a, b, number(lowest)]),
    };
    computed(result, if bits == 64 { intermediate() } else { Ordinal(Integers, lowest, lowest + 4294967295) }, at)
}

fn bitwise(left: Term, op: text, right: Term, at: span) -> Term {
    if op == "shl" || op == "shr" { shifted(left, op, value(right), at) } else {
        let (a, b) = (value(left), value(right));
        let result = match (int_value(a.addr), op, int_value(b.addr)) {
            (Some(x), "and", Some(y)) => number(x & y),
            (Some(x), "or", Some(y)) => number(x | y),
            (Some(x), "xor", Some(y)) => number(x ^ y),
            (_, "and", _) => called(bitwise_and, [a, b]),
            _ => {
                let (first, x, y) = reusable(a, b);
                let shared = times(called(bitwise_and, [x, y]), if op == "or" { 1 } else { 2 });
                after(first, binary(binary(x, "+", y), "-", shared))
            }
        };
        let is_cardinal = left.type == cardinal() && (is_unsigned(right) || int_value(b.addr) != None);
        computed(result, if is_cardinal { cardinal() } else if is_narrow(left)
            && is_narrow(right) { integer() } else { intermediate() }, at)
    }
}

fn cardinal() -> Ty { Ordinal(Integers, 0, 4294967295) }

%routine rotated_left(n: Int, count: Int, size: Int) -> Int `
  next:
    if False count goto done; twice = n * 2; carry = twice div size; rest = twice % size; n = rest + carry;
    count = count - 1; goto next;
  done:
    return n`

// `rolbyte`, `rordword` and their kin.
fn rotated(name: text, args: [Term], at: span) -> Term {
    let bits = match slice(name, 3, 8) { "byte" => 8, "word" => 16, _ => 32 };
    let ty = Ordinal(Integers, 0, (1 << bits) - 1);
    let count = if len(args) == 2 { int_of(args[1]) } else { number(1) };
    let steps = shift_count(if slice(name, 0, 3) == "rol" { count } else { negated(count) }, bits);
    computed(called(rotated_left, [fitted(args[0], ty), steps, number(1 << bits)]), ty, at)
}

%routine count_ones(n: Int) -> Int `
    count = 0;
  next:
    if n <= 0 goto done; bit = n % 2; count = count + bit; n = n div 2; goto next;
  done:
    return count`
