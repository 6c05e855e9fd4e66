// `strutils`.

fn add_strutils_names(env: scope[Entity], at: span) {
    add_routines(env, SysUtils, at, ["leftstr", "rightstr"]);
    add_routines(env, Math, at, ["ifthen"]);
    add_routines(env, StrUtils, at, [
        "reversestring", "ansireversestring", "dupestring", "midstr", "posex", "rpos", "padleft", "padright",
        "inttobin", "replacestr", "ansireplacestr", "replacetext", "ansireplacetext", "delspace", "delchars",
        "containsstr", "ansicontainsstr", "containstext", "ansicontainstext", "startsstr", "ansistartsstr",
        "startstext", "ansistartstext", "endsstr", "ansiendsstr", "endstext", "ansiendstext",
    ]);
}

%routine reversed(s: String) -> String `
    result = ""; i = length s;
  next:
    if False i goto done; i = i - 1; code = s at i; letter = chr code; result = result + letter; goto next;
  done:
    return result`

%routine position_from(part: String, whole: String, first: Int) -> Int `
    if first < 1 goto absent; skipped = first - 1; rest = whole drop skipped; found = position_of(part, rest);
    if False found goto absent; found = found + skipped; return found;
  absent:
    return 0`

%routine last_position(part: String, whole: String) -> Int `
    found = 0;
  next:
    last = found; first = found + 1; found = position_from(part, whole, first); if found goto next;
    return last`

%routine padded_right(s: String, size: Int) -> String `
    used = length s; gap = size - used; rest = repeated_text(" ", gap); s = s + rest; return s`

// The longer string comes second.
%routine is_at_end(part: String, whole: String, is_start: Bool) -> Bool `
    size = length part; if is_start goto start; whole = last_letters(whole, size);
  start:
    whole = whole take size; result = whole == part; return result`

fn strutils_call(full_name: text, args: [Term], at: span) -> Term {
    let (name, long) = (replace(full_name, "ansi", ""), long_string());
    match (name, len(args)) {
        ("reversestring", 1) => routine_call(reversed, args, [long], long, at),
        ("dupestring", 2) => routine_call(repeated_text, args, [long, integer()], long, at),
        ("midstr", 3) => routine_call(substring, args, [long, integer(), integer()], long, at),
        ("posex", 2) => text_function("pos", args, at),
        ("posex", 3) => routine_call(position_from, args, [long, long, integer()], integer(), at),
        ("rpos", 2) => routine_call(last_position, args, [long, long], integer(), at),
        ("padleft", 2) => routine_call(padded, args ++ [text_literal(" ", at)], [long, integer(), long], long, at),
        ("padright", 2) => routine_call(padded_right, args, [long, integer()], long, at),
        ("inttobin", 2) => system_call("binstr", args, at),
        ("replacestr" | "replacetext", 3) => {
            replaced_text(args[0], args[1], args[2],
                called(set_range, [number(0), number(int(name == "replacetext"))]), at)
        }
        ("delchars", 2) => strutils_call("replacestr", args ++ [text_literal("", at)], at),
        ("delspace", 1) => strutils_call("delchars", args ++ [text_literal(" ", at)], at),
        ("containsstr", 2) => relation(text_function("pos", reverse(args), at), ">", integer_literal(0, at), at),
        ("startsstr" | "endsstr", 2) => {
            let is_start = literal(constant(name == "startsstr"), boolean(), at);
            routine_call(is_at_end, args ++ [is_start], [long, long, boolean()], boolean(), at)
        }
        ("containstext" | "startstext" | "endstext", 2) => {
            strutils_call(replace(name, "text", "str"), for arg in args { [upper_term(arg)] }, at)
        }
        (_, count) => wrong_count(full_name, count, at),
    }
}
