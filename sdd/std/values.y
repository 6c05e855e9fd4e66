// Operands, and the conversions between their types.

// The code that computes a value, and the address where it leaves it. If that is a variable or an
// element, it can be assigned too.
%record Value { code: code, addr: addr }

// A value, with the place that its errors point at.
%record Argument { value: Value, span: span }

// What a variable of this type starts with.
fn zero(ty: type) -> addr {
    match ty {
        Float => constant(0.0),
        String => constant(""),
        Bool => constant(false),
        Address => null,
        _ => constant(0),
    }
}

// A value that needs no code.
fn ready(at: addr) -> Value { Value(``, at) }

fn after(first: code, v: Value) -> Value { Value(first ++ v.code, v.addr) }

// What an expression with an error gives. Its type causes no more errors.
fn invalid() -> Value { ready(newvariable("", Invalid)) }

fn is_constant(a: addr) -> bool {
    a == null || int_value(a) != None || float_value(a) != None || text_value(a) != None
}

fn is_scalar(ty: type) -> bool {
    match ty { Int | Float | String | Bool | Address | Null | Invalid => true, _ => false }
}

// A copy in a new temporary, which later assignments cannot change.
fn saved(v: Value) -> Value {
    let t = newtemp(type_of(v.addr));
    Value(v.code ++ `t = v.addr`, t)
}

// An array element is loaded, so that it can be an operand.
fn loaded(v: Value) -> Value {
    if is_element(v.addr) && is_scalar(type_of(v.addr)) { saved(v) } else { v }
}

// A variable is copied, so that assigning it does not change the value.
fn fixed(v: Value) -> Value {
    if is_variable(v.addr) && is_scalar(type_of(v.addr)) { saved(v) } else { v }
}

// The value that it has now, even after the `later` code has run.
fn kept(v: Value, later: code) -> Value {
    loaded(if has_effects(later) { fixed(v) } else { v })
}

// Converts between int and float, and takes `null` as zero. Other types stay as they are.
fn converted(v: Value, to: type) -> Value {
    match (type_of(v.addr), to) {
        (Int | Bool, Float) => { let t = newtemp(); Value(v.code ++ `t = (float) v.addr`, t) }
        (Float, Int) => { let t = newtemp(); Value(v.code ++ `t = (int) v.addr`, t) }
        (Null, _) => Value(v.code, zero(to)),
        _ => v,
    }
}

// `left op right`, computed from left to right.
fn binary(left: Value, op: text, right: Value) -> Value {
    let a = kept(left, right.code);
    let b = loaded(right);
    let t = newtemp();
    Value(a.code ++ b.code ++ `t = a.addr op b.addr`, t)
}

// The same, but two constants give a constant.
fn folded(left: Value, op: text, right: Value) -> Value {
    match fold(left.addr, op, right.addr) {
        Some(result) => Value(left.code ++ right.code, result),
        None => binary(left, op, right),
    }
}

fn negated(v: Value) -> Value {
    match (int_value(v.addr), float_value(v.addr)) {
        (Some(n), _) => Value(v.code, constant(-n)),
        (_, Some(x)) => Value(v.code, constant(-x)),
        _ => { let t = newtemp(); Value(v.code ++ `t = - v.addr`, t) }
    }
}

fn inverted(v: Value) -> Value {
    match int_value(v.addr) {
        Some(n) => Value(v.code, constant(n == 0)),
        None => { let t = newtemp(); Value(v.code ++ `t = not v.addr`, t) }
    }
}

fn number_as_string(v: Value) -> Value {
    let t = newtemp();
    Value(v.code ++ `t = (string) v.addr`, t)
}

fn length_of(string: Value) -> Value {
    let t = newtemp();
    Value(string.code ++ `t = length string.addr`, t)
}

// Computes the values from left to right, so that all of them can be used afterwards.
fn in_order(values: [Value]) -> [Value] {
    let all = for v in values { v.code };
    for v in values { [kept(v, all)] }
}

// The code for two values, and the two without code, so that each can be used more than once.
fn reusable(a: Value, b: Value) -> (code, Value, Value) {
    let (x, y) = (kept(a, b.code), loaded(b));
    (x.code ++ y.code, ready(x.addr), ready(y.addr))
}

fn call_code(function: addr, arguments: [Value]) -> code {
    passed(arguments) ++ `call function, {len(arguments)}`
}

// The result goes in `t`.
fn call_into(t: addr, function: addr, arguments: [Value]) -> Value {
    Value(passed(arguments) ++ `t = call function, {len(arguments)}`, t)
}

// A call of a `%routine`, whose result has a known type.
fn called(routine: addr, arguments: [Value]) -> Value { call_into(newtemp(), routine, arguments) }

fn passed(arguments: [Value]) -> code {
    let values = in_order(arguments);
    (for v in values { v.code }) ++ for v in values { `param v.addr` }
}

// Reports a value that has another type than `role` needs.
fn require(value: addr, wanted: type, role: text, at: span) {
    let found = type_of(value);
    if found != wanted && found != Invalid {
        error(at, f"{role} must be {wanted}, not {found}");
    }
}

fn check_argument_count(function: text, wanted: int, given: int, at: span, defined_at: span) {
    if given != wanted {
        error(at, f"`{function}` takes {wanted} argument{if wanted != 1 { "s" }}, not {given}");
        note(defined_at, "defined here");
    }
}
