// `{$mode ...}` and `{$H+}`, and what they change.

%epp MODE "a directive"
%epp ISO_MODE "a directive"
%reject OTHER_DIRECTIVE "this directive is not supported"

%syn modes: [text] for Header Uses Modes Directive %collect

fn mode_in(directive: text) -> text {
    let words = replace(lower(directive), " ", "");
    if slice(words, 0, 6) == "{$mode" { slice(words, 6, len(words) - 1) } else { "long strings" }
}

fn add_mode_names(env: scope[Entity], modes: [text], at: span) {
    if contains(modes, "long strings") || contains(modes, "delphi") { add_types(env, ["string"], long_string(), at); }
    if contains(modes, "fpc") || contains(modes, "tp") {
        add_types(env, ["integer"], Ordinal(Integers, -32768, 32767), at);
        add_integers(env, [("maxint", 32767)], at);
    }
}

// ---- ISO mode ----

// Inside a function its name alone is a call, unless it is assigned.
fn iso_target(here: Context, target: Term) -> Term {
    match lookup(here.env, lower(source(target.span))) {
        Some(Entity(_, _, _, OwnName(_, result))) => { mention(result.value.addr); Term(..result, span: target.span) }
        _ => target,
    }
}

// The remainder is never negative, and a sign before it belongs to the whole term.
fn iso_mod(left: Term, right: Term, at: span) -> Term {
    let rest = operation(left, "%", right, at);
    if rest.type == Bad { rest } else if slice(source(left.span), 0, 1) == "-" {
        signed("-", iso_mod(signed("-", left, at), right, at), rest.span)
    } else {
        let (first, a, b) = reusable(value(left), value(right));
        Term(..rest, value: after(first, folded(plus(folded(a, "%", b), b), "%", b)))
    }
}

// A half goes away from zero.
fn iso_round(arg: Term, at: span) -> Term {
    let v = fitted(arg, Real);
    let half = either(binary(ready(v.addr), "<", ready(constant(0.0))), ready(constant(-0.5)), ready(constant(0.5)));
    computed(converted(binary(v, "+", half), Int), integer(), at)
}

// Numbers and booleans have a width by default, and text is cut to its width.
fn in_mode(here: Context, actual: Actual) -> Actual {
    let (term, at) = (actual.term, actual.term.span);
    match (term.type, len(actual.format)) {
        _ if !here.whole.is_iso => actual,
        (Integer, 0) => Actual(term, [integer_literal(11, at)]),
        (Real, 0) => in_mode(here, Actual(term, [integer_literal(24, at)])),
        (Real, 1) => {
            let (size, digits) = with_width(actual);
            let small = called(recased, [digits, number(ord("A")), number(32)]);
            Actual(computed(small, string(), at), [computed(size, integer(), at)])
        }
        (Boolean, count) => {
            let word = computed(either(value(term), ready(constant("true")), ready(constant("false"))), string(), at);
            in_mode(here, Actual(word, if count == 0 { [integer_literal(5, at)] } else { actual.format }))
        }
        (Textual, 1) => {
            let size = fixed(int_of(actual.format[0]));
            let kept = binary(as_string(term), "take", ready(size.addr));
            Actual(computed(kept, string(), at), [computed(size, integer(), at)])
        }
        _ => actual,
    }
}

// The end of a line is read as a space.
fn in_input_mode(whole: Whole, item: Term) -> Term {
    if whole.is_iso && item.type == char() {
        let c = ready(item.value.addr);
        Term(..item, value: either(binary(item.value, "==", number(10)), number(32), c))
    } else { item }
}

%%

Modes : Directive* ;

Directive
    : MODE      { Directive.modes = [mode_in(MODE.text)]; }
    | ISO_MODE  { Directive.modes = ["iso"]; }
    ;

LateModes : MODE*  { for at in MODE.span { warning(at, "this has no effect after the first declaration"); } } ;
