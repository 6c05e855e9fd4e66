// The intrinsic functions. The specific names, such as DSQRT, take what their generic ones do.
%use "std/math"

fn generic(name: text) -> text {
    match name {
        "ifix" | "idint" => "int", "float" | "sngl" | "dble" | "dfloat" => "real", "idnint" => "nint",
        "iabs" => "abs", "isign" => "sign", "idim" => "dim", "amod" => "mod", "iachar" => "ichar", "achar" => "char",
        "max0" | "amax1" | "dmax1" => "max", "min0" | "amin1" | "dmin1" => "min",
        "alog" => "log", "alog10" => "log10", "dint" => "aint", "dnint" => "anint",
        "dabs" | "dsign" | "ddim" | "dmod" | "dsqrt" | "dexp" | "dlog" | "dlog10" | "dsin" | "dcos" | "dtan"
            | "dasin" | "dacos" | "datan" | "datan2" | "dsinh" | "dcosh" | "dtanh" => slice(name, 1, len(name)),
        _ => name,
    }
}

// `None` if there is no intrinsic of that name.
fn intrinsic(file: File, written: text, arguments: [Argument], at: span) -> Value? {
    let name = generic(written);
    let (fewest, most, ty) = match name {
        "int" | "real" | "nint" | "aint" | "anint" | "abs" | "char" | "sqrt" | "exp" | "log" | "log10" | "sin" | "cos" | "tan"
            | "asin" | "acos" | "atan" | "sinh" | "cosh" | "tanh" => (1, 1, Float),
        "mod" | "sign" | "dim" | "atan2" | "dprod" => (2, 2, Float),
        "max" | "min" | "amax0" | "amin0" | "max1" | "min1" => (2, 1000, Float),
        "len" | "len_trim" | "trim" | "ichar" => (1, 1, String),
        "index" | "lge" | "lgt" | "lle" | "llt" => (2, 2, String),
        "cmplx" | "aimag" | "conjg" | "cabs" | "csqrt" => { refuse(file, "COMPLEX is", at); (0, 2, Invalid) }
        _ => (0, 0, Null),
    };
    if ty == Null { None } else if len(arguments) < fewest || len(arguments) > most {
        error(at, f"{quoted(written)} takes {if most > 2 { "at least " }}{fewest} argument{if fewest > 1 { "s" }}, not {len(arguments)}");
        Some(invalid())
    } else {
        let all = for a in arguments { [loaded(if ty == String { string(a.value.addr, a.span) } else { number(a.value.addr, a.span) })] };
        let operands = for v in all { [ready(v.addr)] };
        Some(if ty == Invalid || contains(for v in all { [type_of(v.addr)] }, Invalid) { invalid() } else {
            after(for v in all { v.code }, if ty == String { of_strings(name, operands, at) } else { of_numbers(name, operands) })
        })
    }
}

fn of_strings(name: text, all: [Value], at: span) -> Value {
    let t = newtemp();
    match name {
        "len" => match text_value(all[0].addr) { Some(s) => ready(constant(len(s))), None => length_of(all[0]) },
        "trim" => called(trimmed, all),
        "len_trim" => length_of(called(trimmed, all)),
        "ichar" => Value(`t = {all[0].addr} at 0`, t),
        "index" => called(position_of, reverse(all)),
        _ => comparison(all[0].addr, f".{slice(name, 1, 3)}.", all[1].addr, at, at),
    }
}

fn of_numbers(name: text, all: [Value]) -> Value {
    let (x, t) = (as_type(all[0], Float), newtemp());
    let (a, b) = widened(all[0], all[len(all) - 1]);
    let is_real = type_of(a.addr) == Float;
    match name {
        "int" => as_type(a, Int),
        "real" => x,
        "aint" => as_type(as_type(a, Int), Float),
        "nint" => called(nearest, [x]),
        "anint" => as_type(called(nearest, [x]), Float),
        "char" => { let n = as_type(a, Int); Value(n.code ++ `t = chr n.addr`, t) }
        "abs" => extreme(">", [a, negated(a)]),
        "max" => extreme(">", all),
        "min" => extreme("<", all),
        "amax0" | "amin0" => as_type(of_numbers(slice(name, 1, 4), all), Float),
        "max1" | "min1" => as_type(of_numbers(slice(name, 0, 3), all), Int),
        "dim" => extreme(">", [folded(a, "-", b), ready(constant(0))]),
        "dprod" => folded(a, "*", b),
        "mod" => if is_real { called(real_remainder, [a, b]) } else { folded(a, "%", b) },
        "sign" => as_type(called(with_sign, [x, as_type(b, Float)]), type_of(a.addr)),
        "sin" => Value(x.code ++ `t = sin x.addr`, t),
        "cos" => Value(x.code ++ `t = cos x.addr`, t),
        "atan2" => called(angle, [x, as_type(b, Float)]),
        "log10" => folded(called(logarithm, [x]), "/", ready(constant(ln(10.0)))),
        "sqrt" => called(square_root, [x]),
        "exp" => called(exponential, [x]),
        "log" => called(logarithm, [x]),
        "atan" => called(arc_tangent, [x]),
        "tan" => called(tangent, [x]),
        "asin" => called(arc_sine, [x]),
        "acos" => folded(ready(constant(2.0 * atan(1.0))), "-", called(arc_sine, [x])),
        "tanh" => called(hyperbolic_tangent, [x]),
        _ => called(hyperbolic, [x, ready(constant(if name == "cosh" { 1.0 } else { -1.0 }))]),
    }
}

// The largest for `>`, and the smallest for `<`.
fn extreme(op: text, all: [Value]) -> Value {
    if len(all) == 1 { all[0] } else {
        let (a, b) = widened(all[0], extreme(op, tail_of(all)));
        match fold(a.addr, op, b.addr) {
            Some(holds) => if int_value(holds) == Some(1) { a } else { b },
            None => {
                let (t, done) = (newtemp(), newlabel());
                Value(a.code ++ b.code ++ `t = a.addr; if t op b.addr goto done; t = b.addr; done:`, t)
            }
        }
    }
}

// A half goes away from zero.
%routine nearest(x: Float) -> Int `
    n = (int) x; whole = (float) n; rest = x - whole; twice = rest + rest; step = (int) twice; n = n + step; return n`

%routine real_remainder(a: Float, b: Float) -> Float `
    ratio = a / b; n = (int) ratio; whole = (float) n; taken = whole * b; rest = a - taken; return rest`

%routine with_sign(a: Float, b: Float) -> Float `
    is_low = a < 0.0; must_be = b < 0.0; if is_low == must_be goto done; a = - a;
  done:
    return a`

%routine tangent(x: Float) -> Float `a = sin x; b = cos x; ratio = a / b; return ratio`

%routine arc_sine(x: Float) -> Float `
    below = 1.0 - x; above = 1.0 + x; square = below * above; side = square_root(square); result = angle(x, side); return result`

%routine angle(y: Float, x: Float) -> Float `
    if x == 0.0 goto upright; slope = y / x; result = arc_tangent(slope); if x > 0.0 goto done;
    half = with_sign(3.141592653589793, y); result = result + half; goto done;
  upright:
    result = 0.0; if y == 0.0 goto done; result = with_sign(1.5707963267948966, y);
  done:
    return result`

// COSH with a `sign` of 1, and SINH with -1.
%routine hyperbolic(x: Float, sign: Float) -> Float `
    up = exponential(x); down = sign / up; both = up + down; half = both * 0.5; return half`

%routine hyperbolic_tangent(x: Float) -> Float `
    square = x * x; if square < 400.0 goto near; one = with_sign(1.0, x); return one;
  near:
    a = hyperbolic(x, {-1.0}); b = hyperbolic(x, 1.0); ratio = a / b; return ratio`
