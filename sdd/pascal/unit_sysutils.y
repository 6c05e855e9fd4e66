// `sysutils`: its routines on strings and numbers.

fn replace_flag(at: span) -> Ty { whole(Enumeration(["rfReplaceAll", "rfIgnoreCase"], at)) }

fn add_sysutils_names(env: scope[Entity], at: span) {
    add(env, "rfreplaceall", Named(literal(constant(0), replace_flag(at), at)), at);
    add(env, "rfignorecase", Named(literal(constant(1), replace_flag(at), at)), at);
    add_types(env, ["tsyscharset"], Set(char()), at);
    add_types(env, ["tstringarray"], Slice(long_string(), false), at);
    add_types(env, ["tbytes"], Slice(Ordinal(Integers, 0, 255), false), at);
    add_routines(env, SysUtils, at, [
        "inttostr", "inttohex", "floattostr", "booltostr", "format", "strtoint", "strtoint64", "strtofloat",
        "strtointdef", "strtofloatdef", "trystrtoint", "trystrtofloat", "uppercase", "ansiuppercase",
        "ansilowercase", "trim", "trimleft", "trimright", "leftstr", "rightstr", "quotedstr", "stringreplace",
        "charinset", "comparestr", "comparetext", "ansicomparestr", "ansicomparetext", "sametext", "isleapyear",
        "fileexists", "sleep", "beep", "now", "date", "time", "gettickcount", "gettickcount64",
    ]);
}

// Without the spaces and control characters at the chosen ends.
%routine trimmed(s: String, is_left: Bool, is_right: Bool) -> String `
    first = 0; end = length s; if False is_right goto left;
  right:
    if False end goto left; last = end - 1; code = s at last; if code > 32 goto left; end = last; goto right;
  left:
    if False is_left goto done; if first >= end goto done; code = s at first; if code > 32 goto done;
    first = first + 1; goto left;
  done:
    s = s take end; s = s drop first; return s`

// `flags` is a set of `rfReplaceAll` and `rfIgnoreCase`.
%routine replaced(s: String, old: String, new: String, flags: Address) -> String `
    result = ""; size = length old; seen = s; is_all = set_has(0, flags); is_caseless = set_has(1, flags);
    if False is_caseless goto next; seen = recased(s, 97, {-32}); old = recased(old, 97, {-32});
  next:
    found = position_of(old, seen); if False found goto done;
    kept = found - 1; before = s take kept; result = result + before; result = result + new;
    skipped = kept + size; s = s drop skipped; seen = seen drop skipped; if is_all goto next;
  done:
    result = result + s; return result`

// The difference of the first codes that differ, or else of the lengths.
%routine compared(a: String, b: String) -> Int `
    i = 0;
  next:
    x = code_at(a, i); y = code_at(b, i); if x < 0 goto lengths; if y < 0 goto lengths;
    i = i + 1; if x == y goto next; result = x - y; return result;
  lengths:
    x = length a; y = length b; result = x - y; return result`

fn upper_term(s: Term) -> Term { text_function("upcase", [computed(string_of(s), long_string(), s.span)], s.span) }

fn replaced_text(s: Term, old: Term, new: Term, flags: Value, at: span) -> Term {
    computed(called(replaced, [string_of(s), string_of(old), string_of(new), flags]), long_string(), at)
}

fn sysutils_call(name: text, args: [Term], at: span) -> Term {
    let long = long_string();
    let kind = if contains(name, "float") { Real } else { integer() };
    match (name, len(args)) {
        ("inttostr", 1) => computed(number_as_string(int_of(args[0])), long, at),
        ("inttohex", 2) => {
            routine_call(digits_in, [args[0], integer_literal(16, at), args[1]], [int64(), integer(), integer()], long,
                at)
        }
        ("floattostr", 1) => {
            routine_call(general_form, [args[0], integer_literal(15, at)], [Real, integer()], long, at)
        }
        ("booltostr", 1) => picked(args[0], text_literal("-1", at), text_literal("0", at), at),
        ("booltostr", 2) => {
            let test = fixed(fitted(args[0], boolean()));
            let own = literal(test.addr, boolean(), at);
            let word = picked(args[1], picked(own, text_literal("True", at), text_literal("False", at), at),
                sysutils_call(name, [own], at), at);
            Term(..word, value: after(test.code, word.value))
        }
        ("booltostr", 3) => picked(args[0], args[1], args[2], at),
        ("format", 2) => format_call(args[0], args[1], at),
        ("strtoint" | "strtoint64" | "strtofloat", 1) => {
            let n = number_in(args[0], kind, at);
            Term(..n, value: Value(n.value.code ++ `check_number()`, n.value.addr))
        }
        ("strtointdef" | "strtofloatdef", 2) => {
            let n = number_in(args[0], kind, at);
            computed(after(n.value.code, either(ready(wrong_position), fitted(args[1], kind), ready(n.value.addr))),
                kind, at)
        }
        ("trystrtoint" | "trystrtofloat", 2) => {
            computed(after(val_call(args, at), inverted(ready(wrong_position))), boolean(), at)
        }
        ("uppercase" | "ansiuppercase", 1) => upper_term(args[0]),
        ("ansilowercase", 1) => text_function("lowercase", args, at),
        ("trim" | "trimleft" | "trimright", 1) => {
            let ends = [ready(constant(name != "trimright")), ready(constant(name != "trimleft"))];
            computed(called(trimmed, [string_of(args[0])] ++ ends), long, at)
        }
        ("leftstr", 2) => computed(binary(string_of(args[0]), "take", int_of(args[1])), long, at),
        ("rightstr", 2) => routine_call(last_letters, args, [long, integer()], long, at),
        ("quotedstr", 1) => {
            let quote = text_literal("'", at);
            let inside =
                replaced_text(args[0], quote, text_literal("''", at), called(set_range, [number(0), number(0)]), at);
            operation(operation(quote, "+", inside, at), "+", quote, at)
        }
        ("stringreplace", 4) => match args[3].type {
            Set(_) => replaced_text(args[0], args[1], args[2], value(args[3]), at),
            _ => wrong_kind(args[3], "a set of flags"),
        }
        ("charinset", 2) => membership(args[0], args[1]),
        ("comparestr" | "ansicomparestr", 2) => routine_call(compared, args, [long, long], integer(), at),
        ("comparetext" | "ansicomparetext", 2) => {
            sysutils_call("comparestr", for arg in args { [upper_term(arg)] }, at)
        }
        ("sametext", 2) => relation(upper_term(args[0]), "==", upper_term(args[1]), at),
        ("isleapyear", 1) => {
            let year = int_of(args[0]);
            let period = either(binary(ready(year.addr), "%", number(100)), number(4), number(400));
            computed(binary(binary(year, "%", period), "==", number(0)), boolean(), at)
        }
        ("fileexists", 1) => routine_call(file_exists, args, [long], boolean(), at),
        ("now" | "date" | "time" | "gettickcount" | "gettickcount64", 0) => {
            warning(at, "the machines have no clock, so this is always zero");
            let ty = if contains(name, "tick") { int64() } else { Real };
            computed(saved(ready(zero(storage(ty)))), ty, at)
        }
        ("sleep", 1) | ("beep", 0) => done(for arg in args { int_of(arg).code }, at),
        (_, count) => wrong_count(name, count, at),
    }
}
