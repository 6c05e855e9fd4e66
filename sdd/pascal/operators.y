// Operators. Constants are folded, so that the result can stand in a declaration.

// As three-address code spells it.
%syn op: text for RelOp AddOp MulOp

fn operation(left: Term, op: text, right: Term, at: span) -> Term {
    let all = cover(left.span, right.span);
    match (left.type, op, right.type) {
        (_, "div" | "%", _) if int_value(right.value.addr) == Some(0) => {
            error(at, "division by zero");
            bad(all)
        }
        (Integer, "+" | "-" | "*" | "div" | "%", Integer) => {
            computed(folded(value(left), op, value(right)), intermediate(), all)
        }
        (Number, "+" | "-" | "*", Number) => {
            computed(folded(as_real(left), op, as_real(right)), Real, all)
        }
        (Number, "/", Number) => {
            computed(folded(as_real(left), op, divisor(as_real(right))), Real, all)
        }
        (Integer, _, Integer) if op != "><" => bitwise(left, op, right, all),
        (Boolean, "and" | "or" | "xor", Boolean) => {
            computed(logical(value(left), op, value(right)), boolean(), all)
        }
        (Set(member), "+" | "-" | "*", Set(_)) if same(left.type, right.type) => {
            set_operation(left, op, right, if member == Bad { right.type } else { left.type }, all)
        }
        (Textual, "+", Textual) => made_string(folded(as_string(left), op, as_string(right)), [left, right], all),
        _ => rare_operation(left, op, right, at),
    }
}

fn rare_operation(left: Term, op: text, right: Term, at: span) -> Term {
    let all = cover(left.span, right.span);
    match (left.type, op, right.type) {
        (Set(_), "><", Set(_)) if same(left.type, right.type) => {
            let (first, a, b) = reusable(value(left), value(right));
            computed(after(first, merged(merged(a, "-", b), "+", merged(b, "-", a))), left.type, all)
        }
        (Pointer(_, _), "+" | "-", Integer) => advanced(left, op == "+", value(right), all),
        _ => refuse(left, right, at),
    }
}

fn refuse(left: Term, right: Term, at: span) -> Term {
    if left.type != Bad && right.type != Bad {
        error(at, f"cannot apply `{source(at)}` to {describe(left.type)} and {describe(right.type)}");
        match (left.type, lower(source(at)), right.type) {
            (_, "and" | "or" | "xor", _) | (Boolean, "=" | "<>" | "<" | ">" | "<=" | ">=", _) => {
                help("`and` and `or` bind tighter than comparisons, so write `(a > b) and (c > d)`")
            }
            (_, "div" | "mod", Real) | (Real, "div" | "mod", _) => {
                help("divide reals with `/`, or convert with `trunc`")
            }
            (Str(_), "+", _) | (_, "+", Str(_)) => {
                help("give `write` several arguments, or convert with `str(n, s)`")
            }
            (Char, _, Discrete | Real) | (_, _, Char) => help_char_as_number(),
            _ => {}
        }
    }
    bad(cover(left.span, right.span))
}

fn divisor(v: Value) -> Value {
    match float_value(v.addr) {
        Some(x) if x != 0.0 => v,
        _ if !checks() => v,
        _ => Value(v.code ++ assertion(v.addr, "!=", constant(0.0), "division by zero"), v.addr),
    }
}

fn logical(a: Value, op: text, b: Value) -> Value {
    match (int_value(a.addr), op) {
        (_, "xor") => folded(a, "!=", b),
        (Some(0), "and") | (Some(1), "or") => a,
        (Some(_), _) => b,
        (_, "and") => and_then(a, b),
        _ => or_else(a, b),
    }
}

fn signed(sign: text, term: Term, at: span) -> Term {
    let v = if sign == "-" { negated(value(term)) } else { value(term) };
    match term.type {
        Integer => computed(v, integer(), at),
        Real => computed(v, Real, at),
        _ => wrong_kind(term, "a number"),
    }
}

fn negation(term: Term, at: span) -> Term {
    match term.type {
        Boolean => computed(inverted(value(term)), boolean(), at),
        Ordinal(Integers, low, high) => {
            let bits = if high < 256 { 8 } else if high < 65536 { 16 } else { 32 };
            let all_ones = if low < 0 { -1 } else { (1 << bits) - 1 };
            computed(folded(number(all_ones), "-", value(term)), integer(), at)
        }
        _ => wrong_kind(term, "a boolean"),
    }
}

fn relation(left: Term, op: text, right: Term, at: span) -> Term {
    let test = match (left.type, op, right.type) {
        (Ordinal(d, _, _), _, Ordinal(e, _, _)) if d == e => Some(folded(value(left), op, value(right))),
        (Number, _, Number) => Some(folded(as_real(left), op, as_real(right))),
        (Textual, _, Textual) => Some(folded(as_string(left), op, as_string(right))),
        (Reference, "==" | "!=", Reference) if same(left.type, right.type) => {
            Some(binary(value(left), op, value(right)))
        }
        (Slice(_, _), "==" | "!=", Nil) => Some(binary(count_of(left), op, number(0))),
        (Slice(_, _), "==" | "!=", Slice(_, _)) => Some(binary(items_of(left), op, items_of(right))),
        (Set(_), "==" | "!=" | "<=" | ">=", Set(_)) if same(left.type, right.type) => {
            Some(set_relation(value(left), op, value(right)))
        }
        _ => None,
    };
    match test {
        Some(v) => computed(v, boolean(), cover(left.span, right.span)),
        None => refuse(left, right, at),
    }
}

// ---- Sets ----

fn member_type(term: Term) -> Ty { widened(ordinal(term.type, "a member of a set", term.span)) }

// Of one bound or two.
fn range_of(bounds: [Value]) -> Range { Range(bounds[0].addr, bounds[len(bounds) - 1].addr) }

// The first member gives the type of all.
fn set_of(spans: [[Term]], at: span) -> Term {
    if is_list(spans) { computed(invalid(), Listed(for terms in spans { terms }), at) } else { members_of(spans, at) }
}

fn members_of(spans: [[Term]], at: span) -> Term {
    let member = if len(spans) == 0 { Bad } else { member_type(spans[0][0]) };
    let bounds = for terms in spans { [for term in terms { [fitted(term, member)] }] };
    let ranges = for values in bounds { [range_of(values)] };
    let computing = for values in bounds { for v in values { v.code } };
    Term(Value(computing, newtemp(Address)), Set(member), Members(ranges), at)
}

fn merged(a: Value, op: text, b: Value) -> Value {
    called(set_merge, [a, b, number(if op == "-" { -1 } else { 1 }), number(if op == "*" { 2 } else { 1 })])
}

fn set_operation(left: Term, op: text, right: Term, ty: Ty, at: span) -> Term {
    match (left.role, op, right.role) {
        (Members(a), "+", Members(b)) => Term(after(left.value.code, right.value), ty, Members(a ++ b), at),
        (Members(a), _, Members(b)) if is_known(left) && is_known(right) => {
            Term(left.value, ty, Members(without_ranges(a, if op == "-" { b } else { without_ranges(a, b) })), at)
        }
        _ => computed(merged(value(left), op, value(right)), ty, at),
    }
}

// For constants.
fn without_ranges(ranges: [Range], removed: [Range]) -> [Range] {
    if len(removed) == 0 { ranges } else {
        let (from, to) = (known_int(removed[0].low), known_int(removed[0].high));
        let rest = for r in ranges {
            let (low, high) = (known_int(r.low), known_int(r.high));
            if from > to { [r] } else {
                (if low < from { [Range(r.low, constant(min(high, from - 1)))] })
                    ++ if high > to { [Range(constant(max(low, to + 1)), r.high)] }
            }
        };
        without_ranges(rest, slice(removed, 1, len(removed)))
    }
}

fn known_int(a: addr) -> int { unwrap_or(int_value(a), 0) }

fn set_relation(a: Value, op: text, b: Value) -> Value {
    let (first, x, y) = reusable(a, b);
    after(first, match op {
        "<=" => is_subset(x, y),
        ">=" => is_subset(y, x),
        "==" => and_then(is_subset(x, y), is_subset(y, x)),
        _ => inverted(and_then(is_subset(x, y), is_subset(y, x))),
    })
}

fn is_subset(a: Value, b: Value) -> Value { binary(merged(a, "-", b), "==", ready(null)) }

// Whether a value is in one of the ranges, by comparisons alone.
fn among(x: addr, ranges: [Range]) -> Value {
    if len(ranges) == 0 { ready(constant(false)) } else if len(ranges) > 1 {
        or_else(among(x, slice(ranges, 0, 1)), among(x, slice(ranges, 1, len(ranges))))
    } else if ranges[0].low == ranges[0].high { folded(ready(x), "==", ready(ranges[0].low)) } else {
        and_then(binary(ready(x), ">=", ready(ranges[0].low)), binary(ready(x), "<=", ready(ranges[0].high)))
    }
}

fn membership(item: Term, set: Term) -> Term {
    let at = cover(item.span, set.span);
    match (set.type, set.role) {
        (Set(member), role) if member_type(item) != Bad => {
            let x = kept(fitted(item, widened(member)), set.value.code);
            computed(match role {
                Members(ranges) => after(x.code ++ set.value.code, among(x.addr, ranges)),
                _ => called(set_has, [x, value(set)]),
            }, boolean(), at)
        }
        (Set(_), _) => bad(at),
        (Listed(terms), _) => { members_of(for term in terms { [[term]] }, at); bad(at) }
        _ => wrong_kind(set, "a set"),
    }
}
