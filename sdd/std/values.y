// Operands, and the conversions between their types.

// The code that computes a value, and the address where it leaves it.
%record Value { code: code, addr: addr }

// An argument of a call, which has been computed already.
%record Argument { addr: addr, span: span }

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

// A copy in a new temporary, which later assignments cannot change.
fn saved(from: addr) -> Value {
    let t = newtemp(type_of(from));
    Value(`t = from`, t)
}

// An array element is loaded, so that it can be an operand.
fn loaded(from: addr) -> Value {
    if is_element(from) { saved(from) } else { Value(``, from) }
}

// Converts between int and float, and takes `null` as zero. Other types stay as they are.
fn converted(from: addr, to: type) -> Value {
    match (type_of(from), to) {
        (Int, Float) => { let t = newtemp(Float); Value(`t = (float) from`, t) }
        (Float, Int) => { let t = newtemp(Int); Value(`t = (int) from`, t) }
        (Null, _) => Value(``, zero(to)),
        _ => Value(``, from),
    }
}

// `left op right`, with the operands converted to `common` first.
fn operation(left: addr, op: text, right: addr, common: type, result: type) -> Value {
    let a = converted(left, common);
    let b = converted(right, common);
    let t = newtemp(result);
    Value(a.code ++ b.code ++ `t = a.addr op b.addr`, t)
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
