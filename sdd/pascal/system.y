// The rest of what Free Pascal has without a `uses`.

// A sign binds less tightly than `**`.
%nonassoc SIGN
%left '**'

fn add_system_names(env: scope[Entity], at: span) {
    add_types(env, ["int32"], integer(), at);
    add_types(env, ["int64", "nativeint", "sizeint", "ptrint"], int64(), at);
    add_types(env, ["qword", "uint64", "nativeuint", "sizeuint", "ptruint"], Ordinal(Integers, 0, 9007199254740992),
        at);
    add_types(env, ["cardinal", "longword", "dword", "uint32"], cardinal(), at);
    add_types(env, ["word", "uint16"], Ordinal(Integers, 0, 65535), at);
    add_types(env, ["byte", "uint8"], Ordinal(Integers, 0, 255), at);
    add_types(env, ["smallint", "int16"], Ordinal(Integers, -32768, 32767), at);
    add_types(env, ["shortint", "int8"], Ordinal(Integers, -128, 127), at);
    add_types(env, ["double", "single", "extended", "valreal", "tdatetime"], Real, at);
    add_types(env, ["shortstring"], string(), at);
    add_types(env, ["ansistring", "widestring", "unicodestring", "utf8string", "rawbytestring"], long_string(), at);
    add_types(env, ["ansichar"], char(), at);
    add_types(env, ["widechar", "unicodechar"], Ordinal(Characters, 0, 65535), at);
    add_types(env, ["pointer"], Nil, at);
    for name in ["integer", "longint", "int64", "cardinal", "longword", "word", "byte", "double", "boolean"] {
        add_types(env, ["p" ++ name], Pointer(env, name), at);
    }
    add_integers(env, [("maxlongint", 2147483647), ("maxsmallint", 32767), ("paramcount", 0)], at);
    for name in ["lineending", "slinebreak"] { add(env, name, Named(text_literal("\n", at)), at); }
    add_routines(env, Memory, at,
        ["sizeof", "bitsizeof", "fillchar", "fillbyte", "fillword", "filldword", "fillqword", "move", "getmem",
            "freemem"]);
    add_routines(env, System, at, [
        "val", "setlength", "random", "randomize", "randseed", "assigned", "assert", "runerror", "stringofchar",
        "space", "hexstr", "binstr", "octstr", "popcnt", "hi", "lo", "paramstr", "default", "finalize",
        "initialize", "rolbyte", "rolword", "roldword", "rorbyte", "rorword", "rordword",
    ]);
}

// What `setlength` adds to a string is spaces.
%routine with_length(s: String, size: Int) -> String `
    used = length s; if size > used goto longer; s = s take size; return s;
  longer:
    if False has_lost_letter goto pad; error "letters that were written past the end of a string have not been kept";
  pad:
    gap = size - used; rest = repeated_text(" ", gap); s = s + rest; return s`

fn set_length(args: [Term], at: span) -> code {
    let lengths = for arg in slice(args, 1, len(args)) { [fixed(int_of(arg))] };
    (for v in lengths { v.code }) ++ match args[0].type {
        Str(_) => {
            let (finding, s) = found_once(args[0]);
            finding ++ assignment(s,
                computed(called(with_length, [value(s), ready(lengths[0].addr)]), long_string(), at))
        }
        _ => resized(args[0], for v in lengths { [ready(v.addr)] }),
    }
}

fn system_call(name: text, args: [Term], at: span) -> Term {
    match (name, len(args)) {
        ("random" | "randomize", _) => random_call(name, args, at),
        ("randseed", 0) => Term(ready(random_seed), cardinal(), Assignable, at),
        ("val", 2 | 3) => done(val_call(args, at), at),
        ("setlength", count) if count > 1 => done(set_length(args, at), at),
        ("assigned", 1) => relation(args[0], "!=", literal(null, Nil, at), at),
        // Free Pascal needs `{$C+}` to test it.
        ("assert", 1 | 2) => {
            let test = fitted(args[0], boolean());
            done(if checks() { test.code ++ assertion(test.addr, "!=", constant(0), "this assertion is false") }, at)
        }
        ("runerror", 0 | 1) => done(`error "the program has stopped with runerror"`, at),
        ("stringofchar", 2) => routine_call(repeated_text, args, [string(), integer()], long_string(), at),
        ("space", 1) => system_call("stringofchar", [text_literal(" ", at), args[0]], at),
        ("hexstr" | "binstr" | "octstr", 2) => {
            let (base, count) = (match name { "hexstr" => 16, "octstr" => 8, _ => 2 }, fixed(int_of(args[1])));
            let all = called(digits_in, [int_of(args[0]), number(base), ready(count.addr)]);
            computed(after(count.code, called(last_letters, [all, ready(count.addr)])), string(), at)
        }
        ("rolbyte" | "rolword" | "roldword" | "rorbyte" | "rorword" | "rordword", 1 | 2) => rotated(name, args, at),
        ("popcnt", 1) => routine_call(count_ones, args, [int64()], integer(), at),
        ("hi" | "lo", 1) => {
            let half = 1 << (4 * min(size_of(args[0].type), 8));
            let bits = if half > 65536 { int_of(args[0]) } else { wrapped(int_of(args[0]), 0, half * half) };
            computed(folded(bits, if name == "hi" { "div" } else { "%" }, number(half)), integer(), at)
        }
        ("paramstr", 1) => computed(after(int_of(args[0]).code, ready(constant(""))), string(), at),
        ("default", 1) => {
            let blank = newvariable("blank", storage(type_in(args[0])));
            computed(Value(`declare blank`, blank), type_in(args[0]), at)
        }
        ("finalize" | "initialize", 1) => done(if is_slice(args[0].type) { resized(args[0], [number(0)]) }, at),
        (_, count) => wrong_count(name, count, at),
    }
}

%routine last_letters(s: String, count: Int) -> String `
    size = length s; skipped = size - count; result = s drop skipped; return result`

%routine integer_power(base: Int, exponent: Int) -> Int `
    result = 1; if exponent >= 0 goto next; square = base * base; exponent = - exponent; if square == 1 goto next;
    return 0;
  next:
    if False exponent goto done; result = result * base; exponent = exponent - 1; goto next;
  done:
    return result`

fn raised(base: Term, exponent: Term, at: span) -> Term {
    match (base.type, exponent.type) {
        (Integer, Integer) => routine_call(integer_power, [base, exponent], [int64(), int64()], intermediate(), at),
        _ => routine_call(real_power, [base, exponent], [Real, Real], Real, at),
    }
}

%%

Factor
    : Factor1 '**' Factor2
      { Factor.term = raised(Factor1.term, Factor2.term, Factor.span);
        Factor.tree = infix(Factor1.tree, $2.span, Factor2.tree, Factor.term); }
    ;
