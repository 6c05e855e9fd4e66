// `math`. Most of its functions are written here by way of the standard ones.

fn add_math_names(env: scope[Entity], at: span) {
    add_types(env, ["float"], Real, at);
    add_routines(env, Math, at, [
        "min", "max", "power", "intpower", "floor", "ceil", "floor64", "ceil64", "sign", "hypot", "fmod", "divmod",
        "sincos", "tan", "cot", "cotan", "sec", "csc", "arcsin", "arccos", "arctan2", "sinh", "cosh", "tanh",
        "degtorad", "radtodeg", "log2", "log10", "logn", "inrange", "ensurerange", "iszero", "samevalue", "ifthen",
        "randomrange", "roundto", "sum", "sumint", "mean", "minvalue", "maxvalue", "minintvalue", "maxintvalue",
        "sumofsquares", "variance", "popnvariance", "stddev", "popnstddev",
    ]);
}

%routine floor_of(x: Float) -> Int `
    n = (int) x; whole = (float) n; if whole <= x goto done; n = n - 1;
  done:
    return n`

%routine angle_of(y: Float, x: Float) -> Float `
    if x != 0.0 goto slope; if y == 0.0 goto none; angle = 1.5707963267948966; if y > 0.0 goto done;
    angle = - angle; goto done;
  slope:
    ratio = y / x; angle = arc_tangent(ratio); if x > 0.0 goto done;
    angle = angle + 3.141592653589793; if y >= 0.0 goto done; angle = angle - 6.283185307179586;
  done:
    return angle;
  none:
    return 0.0`

// The logarithm of a whole power of the base is exact.
%routine logarithm_in(base: Float, x: Float) -> Float `
    above = logarithm(x); below = logarithm(base); result = above / below;
    n = rounded(result); whole = (float) n; back = real_power(base, whole); if back != x goto done; return whole;
  done:
    return result`

// The sum of the squares of the distances from the mean, or from zero.
%routine squares_around(items: Address, count: Int, is_mean: Bool) -> Float `
    centre = 0.0; total = 0.0; i = 0; if False count goto done; if False is_mean goto square;
  add:
    centre = centre + {element(items, i, Float)}; i = i + 1; if i < count goto add;
    size = (float) count; centre = centre / size; i = 0;
  square:
    gap = {element(items, i, Float)} - centre; area = gap * gap; total = total + area; i = i + 1;
        if i < count goto square;
  done:
    return total`

fn real_literal(x: float, at: span) -> Term { literal(constant(x), Real, at) }
fn real_op(a: Term, op: text, b: Term) -> Term { operation(a, op, b, a.span) }

// Each argument is computed once, and can then be used again.
fn math_call(name: text, given: [Term], at: span) -> Term {
    let not_numbers = for arg in given { match arg.type { Number => [], _ => [arg] } };
    let takes_array = len(given) == 1 && (!is_scalar(storage(given[0].type)) || listed_terms(given[0]) != None);
    if name == "divmod" || name == "sincos" || takes_array {
        math_on_places(name, given, at)
    } else if name != "ifthen" && len(not_numbers) > 0 {
        wrong_kind(not_numbers[0], "a number")
    } else {
        let values = in_order(for arg in given { [value(arg)] });
        let result = math_on_values(name, for (arg, v) in zip(given, values) { [literal(v.addr, arg.type, arg.span)] },
            at);
        Term(..result, value: after(for v in values { v.code }, result.value), span: at)
    }
}

fn picked(test: Term, yes: Term, no: Term, at: span) -> Term {
    let ty = match (yes.type, no.type) {
        (Textual, _) => long_string(),
        (Real, _) | (_, Real) => Real,
        _ => if is_narrow(yes) && is_narrow(no) { integer() } else { int64() },
    };
    computed(either(fitted(test, boolean()), fitted(yes, ty), fitted(no, ty)), ty, at)
}

fn math_on_values(name: text, args: [Term], at: span) -> Term {
    let (one, x) = (real_literal(1.0, at), if len(args) > 0 { args[0] } else { bad(at) });
    match (name, len(args)) {
        ("min" | "max", 2) => picked(relation(x, if name == "min" { "<" } else { ">" }, args[1], at), x, args[1], at),
        ("ifthen", 2 | 3) => {
            let blank = match args[1].type { Textual => text_literal("", at), _ => integer_literal(0, at) };
            picked(x, args[1], (args ++ [blank])[2], at)
        }
        ("ensurerange", 3) => math_call("min", [math_on_values("max", slice(args, 0, 2), at), args[2]], at),
        ("inrange", 3) => operation(relation(x, ">=", args[1], at), "and", relation(x, "<=", args[2], at), at),
        ("iszero", 1) => relation(numeric("abs", x, at), "<=", real_literal(1.0e-12, at), at),
        ("samevalue", 2 | 3) => {
            let scale = math_call("min", [numeric("abs", x, at), numeric("abs", args[1], at)], at);
            let slack = if len(args) == 3 { args[2] } else {
                real_op(math_call("max", [scale, one], at), "*", real_literal(1.0e-12, at))
            };
            relation(numeric("abs", real_op(x, "-", args[1]), at), "<=", slack, at)
        }
        ("sign", 1) => {
            let zero = integer_literal(0, at);
            computed(binary(value(relation(x, ">", zero, at)), "-", value(relation(x, "<", zero, at))), integer(), at)
        }
        ("power" | "intpower", 2) => routine_call(real_power, args, [Real, Real], Real, at),
        ("floor" | "floor64", 1) => routine_call(floor_of, args, [Real], integer(), at),
        ("ceil" | "ceil64", 1) => {
            computed(binary(number(0), "-", called(floor_of, [negated(fitted(x, Real))])), integer(), at)
        }
        ("roundto", 2) => {
            let unit = routine_call(real_power, [real_literal(10.0, at), args[1]], [Real, Real], Real, at);
            real_op(numeric("round", real_op(x, "/", unit), at), "*", literal(unit.value.addr, Real, at))
        }
        ("fmod", 2) => real_op(x, "-", real_op(args[1], "*", numeric("int", real_op(x, "/", args[1]), at))),
        ("hypot", 2) => numeric("sqrt", real_op(numeric("sqr", x, at), "+", numeric("sqr", args[1], at)), at),
        ("randomrange", 2) => {
            let span = computed(numeric("abs", real_op(x, "-", args[1]), at).value, int64(), at);
            real_op(random_call("random", [span], at), "+", math_on_values("min", args, at))
        }
        ("tan", 1) => real_op(numeric("sin", x, at), "/", numeric("cos", x, at)),
        ("cot" | "cotan", 1) => real_op(numeric("cos", x, at), "/", numeric("sin", x, at)),
        ("sec" | "csc", 1) => real_op(one, "/", numeric(if name == "sec" { "cos" } else { "sin" }, x, at)),
        ("arctan2", 2) => routine_call(angle_of, args, [Real, Real], Real, at),
        ("arcsin" | "arccos", 1) => {
            let other = numeric("sqrt", real_op(real_op(one, "-", x), "*", real_op(one, "+", x)), at);
            routine_call(angle_of, if name == "arcsin" { [x, other] } else { [other, x] }, [Real, Real], Real, at)
        }
        ("sinh" | "cosh", 1) => {
            let both = real_op(numeric("exp", x, at), if name == "sinh" { "-" } else { "+" },
                numeric("exp", signed("-", x, at), at));
            real_op(both, "*", real_literal(0.5, at))
        }
        ("tanh", 1) => real_op(math_on_values("sinh", args, at), "/", math_on_values("cosh", args, at)),
        ("degtorad", 1) => real_op(x, "*", real_literal(3.141592653589793 / 180.0, at)),
        ("radtodeg", 1) => real_op(x, "*", real_literal(180.0 / 3.141592653589793, at)),
        ("log2" | "log10", 1) => {
            math_on_values("logn", [real_literal(if name == "log2" { 2.0 } else { 10.0 }, at), x], at)
        }
        ("logn", 2) => routine_call(logarithm_in, args, [Real, Real], Real, at),
        ("sum" | "sumint" | "mean" | "minvalue" | "maxvalue" | "minintvalue" | "maxintvalue", 1) => {
            wrong_kind(x, "an array")
        }
        (_, count) => wrong_count(name, count, at),
    }
}

fn math_on_places(name: text, args: [Term], at: span) -> Term {
    match (name, len(args)) {
        ("divmod", 4) => {
            let (a, b) = (saved(int_of(args[0])), saved(int_of(args[1])));
            let results = for (op, target) in [("div", args[2]), ("%", args[3])] {
                assignment(target, computed(binary(ready(a.addr), op, ready(b.addr)), integer(), at))
            };
            done(a.code ++ b.code ++ results, at)
        }
        ("sum" | "sumint" | "mean" | "minvalue" | "maxvalue" | "minintvalue" | "maxintvalue", 1) => {
            let item = if item_of(args[0].type) == Bad { Real } else { item_of(args[0].type) };
            let all = open_argument(args[0], item);
            let (finding, array) = found_once(computed(all, Slice(item, true), at));
            let (ty, i, count) = (widened(item), newtemp(Int), count_of(array));
            let (total, next) = (literal(newtemp(storage(ty)), ty, at), slice_item(array, item, ready(i)));
            let (start, step) = match slice(name, 0, 3) {
                "sum" | "mea" => (ready(zero(storage(ty))), real_op(total, "+", next)),
                op => (slice_item(array, item, number(0)).value, math_call(op, [total, next], at)),
            };
            let code = finding ++ count.code ++ assign(total.value, start)
                ++ repeated(i, ready(count.addr), assign(total.value, step.value));
            let result = computed(Value(code, total.value.addr), ty, at);
            if name == "mean" { real_op(result, "/", literal(count.addr, integer(), at)) } else { result }
        }
        ("sumofsquares" | "variance" | "popnvariance" | "stddev" | "popnstddev", 1) => {
            let (finding, array) = found_once(computed(open_argument(args[0], Real), Slice(Real, true), at));
            let count = count_of(array);
            let total = called(squares_around,
                [items_of(array), ready(count.addr), ready(constant(name != "sumofsquares"))]);
            let divisor =
                converted(plus(ready(count.addr), number(if contains(name, "popn") { 0 } else { -1 })), Float);
            let spread = if name == "sumofsquares" { total } else {
                binary(total, "/", most(divisor, ready(constant(1.0))))
            };
            let result = computed(after(finding ++ count.code, spread), Real, at);
            if contains(name, "stddev") { numeric("sqrt", result, at) } else { result }
        }
        ("sincos", 3) => {
            let x = saved(fitted(args[0], Real));
            let angle = literal(x.addr, Real, at);
            done(x.code ++ assignment(args[1], numeric("sin", angle, at))
                ++ assignment(args[2], numeric("cos", angle, at)), at)
        }
        ("divmod" | "sincos", count) => wrong_count(name, count, at),
        _ => wrong_kind(args[0], "a number"),
    }
}
