// The standard names. They live in a scope around the program, which may declare them again.

// The module that translates a standard routine.
%variant Library { Core, Files, Packing, Memory, System, Crt, Math, SysUtils, StrUtils }

// These come after the names of the units, which so hide them.
fn add_standard_names(env: scope[Entity], modes: [text], at: span) {
    add_mode_names(env, modes, at);
    add_types(env, ["integer", "longint"], integer(), at);
    add_types(env, ["real"], Real, at);
    add_types(env, ["string"], string(), at);
    add_types(env, ["boolean"], boolean(), at);
    add_types(env, ["char"], char(), at);
    add(env, "true", Named(literal(constant(true), boolean(), at)), at);
    add(env, "false", Named(literal(constant(false), boolean(), at)), at);
    add(env, "input", Named(literal(null, Stream, at)), at);
    add(env, "output", Named(literal(null, Stream, at)), at);
    add(env, "pi", Named(literal(constant(3.141592653589793), Real, at)), at);
    add_integers(env, [("maxint", 2147483647)], at);
    add_routines(env, Core, at, [
        "write", "writeln", "read", "readln", "break", "continue", "exit", "halt", "new", "dispose",
        "abs", "sqr", "sqrt", "sin", "cos", "arctan", "exp", "ln", "trunc", "round", "int", "frac", "odd",
        "ord", "chr", "succ", "pred", "inc", "dec", "low", "high", "include", "exclude",
        "length", "copy", "pos", "concat", "upcase", "lowercase", "str", "delete", "insert",
    ]);
    add_routines(env, Packing, at, ["pack", "unpack"]);
    add_file_names(env, at);
    add_system_names(env, at);
}

fn add(env: scope[Entity], name: text, meaning: Meaning, at: span) {
    declare(env, name, Entity(name, at, "", meaning));
}

fn add_types(env: scope[Entity], names: [text], ty: Ty, at: span) {
    for name in names { add(env, name, Named(type_name(ty, at)), at); }
}

fn add_integers(env: scope[Entity], constants: [(text, int)], at: span) {
    for (name, n) in constants { add(env, name, Named(integer_literal(n, at)), at); }
}

fn add_routines(env: scope[Entity], library: Library, at: span, names: [text]) {
    for name in names { add(env, name, Standard(library), at); }
}

// A call of a standard routine, other than a reading of the input.
fn standard(here: Context, library: Library, name: text, actuals: [Actual], at: span) -> Term {
    match (name, len(actuals)) {
        ("write" | "writeln", _) => done(all_written(here, actuals, name == "writeln"), at),
        ("read" | "readln", _) => done(if names_file(actuals) { file_read(here, actuals, name == "readln") }, at),
        ("str", 2) => {
            let digits = computed(formatted(actuals[0]), string(), at);
            done(assignment(unformatted([actuals[1]])[0], digits), at)
        }
        _ => {
            let args = unformatted(actuals);
            let effect = if library == Core { standard_procedure(here, name, args, at) } else { None };
            match (effect, library) {
                (Some(code), _) => done(code, at),
                _ if contains(for arg in args { [arg.type == Bad] }, true) => bad(at),
                (_, Core) if name == "round" && len(args) == 1 && here.whole.is_iso => iso_round(args[0], at),
                (_, Core) => standard_function(name, args, at),
                (_, Files) => file_call(here, name, args, at),
                (_, Packing) => packing_call(name, args, at),
                (_, Memory) => memory_call(name, args, at),
                (_, System) => system_call(name, args, at),
                (_, Crt) => crt_call(name, args, at),
                (_, Math) => math_call(name, args, at),
                (_, SysUtils) => sysutils_call(name, args, at),
                (_, StrUtils) => strutils_call(name, args, at),
            }
        }
    }
}

fn wrong_count(name: text, count: int, at: span) -> Term {
    error(at, f"`{name}` cannot take {count} argument{if count != 1 { "s" }}");
    bad(at)
}

// A call of a run-time routine, with each argument fitted to its type.
fn routine_call(routine: addr, args: [Term], types: [Ty], result: Ty, at: span) -> Term {
    computed(called(routine, for (arg, ty) in zip(args, types) { [fitted(arg, ty)] }), result, at)
}

fn standard_procedure(here: Context, name: text, args: [Term], at: span) -> code? {
    match (name, len(args)) {
        ("break" | "continue", 0) => Some(match here.loop {
            Some(loop) => `goto {if name == "break" { loop.exit } else { loop.next }}`,
            None => { error(at, f"`{name}` is not inside a loop"); `` }
        }),
        ("exit", 0) => Some(`goto here.exit`),
        ("exit", 1) => Some(match here.result {
            Some(result) => { mention(result.value.addr); assignment(result, args[0]) ++ `goto here.exit` }
            None => { error(args[0].span, "only a function can exit with a value"); `` }
        }),
        ("halt", 0 | 1) => Some((for arg in args { int_of(arg).code }) ++ `halt`),
        // The tags that may follow choose a variant, and there is room for all.
        ("new", count) if count > 0 => {
            let cells = allocated(storage(dereferenced(args[0]).type));
            Some(if let Pointer(_, _) = args[0].type { assignment(args[0], computed(cells, args[0].type, at)) })
        }
        ("dispose", count) if count > 0 => Some(dereferenced(args[0]).value.code),
        ("inc" | "dec", 1 | 2) | ("include" | "exclude", 2) | ("delete", 3) => {
            Some(updated(args[0], name, args, at))
        }
        ("insert", 3) => Some(updated(args[1], name, args, at)),
        _ => None,
    }
}

// The procedures that give a variable a new value, made from its old one.
fn updated(variable: Term, name: text, args: [Term], at: span) -> code {
    let (finding, old) = found_once(variable);
    finding ++ assignment(old, match name {
        "inc" | "dec" if len(args) == 1 => moved(old, name == "inc", number(1), at),
        "inc" | "dec" => moved(old, name == "inc", int_of(args[1]), at),
        "include" => operation(old, "+", set_of([[args[1]]], at), at),
        "exclude" => operation(old, "-", set_of([[args[1]]], at), at),
        _ if is_slice(old.type) => spliced_slice(old, name, args, at),
        "delete" => {
            let values = [string_of(old), int_of(args[1]), int_of(args[2])];
            computed(called(without, values), string_like(old), at)
        }
        _ => {
            let values = [string_of(old), int_of(args[2]), number(0), string_of(args[0])];
            made_string(called(spliced, values), [old], at)
        }
    })
}

// An ordinal, some steps up or down.
fn moved(term: Term, is_up: bool, steps: Value, at: span) -> Term {
    let v = folded(value(term), if is_up { "+" } else { "-" }, steps);
    match term.type {
        Integer | Char => computed(v, widened(term.type), at),
        Pointer(_, _) => advanced(term, is_up, steps, at),
        Ordinal(domain, _, _) => cast(computed(v, integer(), at), whole(domain), at),
        other => { ordinal(other, "this", term.span); bad(at) }
    }
}

fn standard_function(name: text, args: [Term], at: span) -> Term {
    match (name, len(args)) {
        ("abs" | "sqr" | "trunc" | "round" | "int" | "frac", 1) => numeric(name, args[0], at),
        ("sqrt" | "sin" | "cos" | "arctan" | "exp" | "ln", 1) => numeric(name, args[0], at),
        ("odd", 1) => {
            computed(folded(folded(int_of(args[0]), "%", number(2)), "!=", number(0)), boolean(), at)
        }
        ("ord", 1) => computed(fitted(args[0], ordinal(args[0].type, "this", args[0].span)), integer(), at),
        ("chr", 1) => computed(in_range(int_of(args[0]), 0, 65535, args[0].span), char(), at),
        ("succ" | "pred", 1) => moved(args[0], name == "succ", number(1), at),
        ("low" | "high", 1) => bound(args[0], name == "high", at),
        _ => text_function(name, args, at),
    }
}

// What a numeric function gives for a constant, so that the call can stand in a declaration.
fn known_result(name: text, a: addr) -> addr? {
    match (name, int_value(a), float_value(a)) {
        ("abs", Some(n), _) => Some(constant(abs(n))),
        ("abs", _, Some(x)) => Some(constant(abs(x))),
        ("trunc", _, Some(x)) if abs(x) < 9.0e15 => Some(constant(int(x))),
        ("round", _, Some(x)) if abs(x) < 9.0e15 => Some(constant(int(round(x)))),
        ("sqrt", _, Some(x)) if x >= 0.0 => Some(constant(sqrt(x))),
        ("exp", _, Some(x)) if x < 709.0 => Some(constant(exp(x))),
        ("ln", _, Some(x)) if x > 0.0 => Some(constant(ln(x))),
        ("sin", _, Some(x)) => Some(constant(sin(x))),
        ("cos", _, Some(x)) => Some(constant(cos(x))),
        ("arctan", _, Some(x)) => Some(constant(atan(x))),
        _ => None,
    }
}

fn numeric(name: text, arg: Term, at: span) -> Term {
    let ty = match (name, arg.type) { ("abs" | "sqr", Integer) => integer(), _ => Real };
    let v = fitted(arg, ty);
    let (x, t) = (ready(v.addr), newtemp());
    let result = match (name, known_result(name, v.addr)) {
        (_, Some(known)) => ready(known),
        ("abs", _) => either(binary(x, "<", ready(zero(storage(ty)))), negated(x), x),
        ("sqr", _) => folded(x, "*", x),
        ("sin", _) => Value(`t = sin x.addr`, t),
        ("cos", _) => Value(`t = cos x.addr`, t),
        ("trunc", _) => converted(x, Int),
        ("int", _) => converted(converted(x, Int), Float),
        ("frac", _) => binary(x, "-", converted(converted(x, Int), Float)),
        ("round", _) => called(rounded, [x]),
        ("sqrt", _) => called(square_root, [x]),
        ("exp", _) => called(exponential, [x]),
        ("ln", _) => called(logarithm, [x]),
        _ => called(arc_tangent, [x]),
    };
    computed(after(v.code, result), if name == "trunc" || name == "round" { integer() } else { ty }, at)
}

fn bound(term: Term, is_high: bool, at: span) -> Term {
    let range = match match term.type { TypeName(ty) => ty, ty => ty } {
        Array(index, _, _) => index,
        Set(member) => member,
        Str(longest) if longest <= 255 => Ordinal(Integers, 0, longest),
        other => other,
    };
    match range {
        Ordinal(domain, low, high) => {
            let n = if is_high { high } else { low };
            if abs(n) == 9007199254740992 {
                warning(at, f"this is {n} here, since integers are exact only to 2^53");
            }
            literal(constant(n), whole(domain), at)
        }
        Slice(_, _) => computed(if is_high { plus(count_of(term), number(-1)) } else { number(0) }, intermediate(), at),
        Str(_) => computed(if is_high { length_of(value(term)) } else { number(1) }, intermediate(), at),
        _ => wrong_kind(term, "an array or an ordinal"),
    }
}

fn string_like(term: Term) -> Ty { if term.type == long_string() { term.type } else { string() } }

fn text_function(name: text, args: [Term], at: span) -> Term {
    match (name, len(args)) {
        ("length", 1) => computed(match (args[0].type, text_value(args[0].value.addr)) {
            (Array(Ordinal(_, low, high), _, _), _) => number(high - low + 1),
            (TypeName(Array(Ordinal(_, low, high), _, _)), _) => number(high - low + 1),
            (Slice(_, _), _) => count_of(args[0]),
            (_, Some(known)) => number(len(known)),
            _ => length_of(string_of(args[0])),
        }, if is_slice(args[0].type) || args[0].type == long_string() { intermediate() } else { integer() }, at),
        ("copy", 1 | 2 | 3) if is_slice(args[0].type) => copied_slice(args, at),
        ("copy", 2 | 3) => {
            let count = if len(args) == 3 { int_of(args[2]) } else { number(2147483647) };
            computed(called(substring, [string_of(args[0]), int_of(args[1]), count]), string_like(args[0]), at)
        }
        ("pos", 3) => strutils_call("posex", args, at),
        ("pos", 2) => computed(called(position_of, for arg in args { [string_of(arg)] }), integer(), at),
        ("concat", count) if count > 0 => {
            let first = computed(string_of(args[0]), string_like(args[0]), at);
            if count == 1 {
                first
            } else {
                operation(first, "+", text_function(name, slice(args, 1, count), at), at)
            }
        }
        ("upcase" | "uppercase" | "lowercase", 1) => {
            let (from, to) = if name == "lowercase" { (ord("A"), ord("a")) } else { (ord("a"), ord("A")) };
            let shift = [number(from), number(to - from)];
            match args[0].type {
                Char => computed(called(recased_letter, [value(args[0])] ++ shift), char(), at),
                _ => computed(called(recased, [string_of(args[0])] ++ shift), string_like(args[0]), at),
            }
        }
        (_, count) => wrong_count(name, count, at),
    }
}
