// `write`, `read` and their kin.

// The arguments after `input` or `output`, if one of those comes first.
fn items(actuals: [Actual]) -> [Actual] {
    if len(actuals) > 0 && actuals[0].term.type == Stream { slice(actuals, 1, len(actuals)) } else { actuals }
}

// ---- Output ----

// A value as `write` shows it, before any padding.
fn shown(term: Term, format: [Term]) -> Value {
    if len(format) == 2 && term.type != Real && term.type != Bad {
        error(format[1].span, "only a real has decimals");
    }
    match term.type {
        Real if len(format) == 2 => called(fixed_point, [value(term), int_of(format[1])]),
        Real if len(format) == 1 => called(scientific, [value(term), ready(format[0].value.addr)]),
        Number => number_as_string(value(term)),
        Boolean => either(value(term), ready(constant("TRUE")), ready(constant("FALSE"))),
        Ordinal(Enumeration(names, _), _, _) => {
            let v = value(term);
            after(v.code, name_among(v.addr, names, 0))
        }
        Textual => as_string(term),
        Bad => term.value,
        Uncalled(routine) => call(routine.outer, routine, [], term.span).value,
        ty => { error(term.span, f"{describe(ty)} cannot be written"); invalid() }
    }
}

fn name_among(v: addr, names: [text], from: int) -> Value {
    let name = ready(constant(names[from]));
    if from + 1 == len(names) {
        name
    } else {
        either(binary(ready(v), "==", number(from)), name, name_among(v, names, from + 1))
    }
}

// The width is computed first, since a real's digits can depend on it.
fn with_width(actual: Actual) -> (Value, Value) {
    let size = int_of(actual.format[0]);
    let rest = slice(actual.format, 1, 2);
    (size, shown(actual.term, [literal(size.addr, integer(), actual.term.span)] ++ rest))
}

fn written(actual: Actual) -> code {
    let term = actual.term;
    match (len(actual.format), term.type) {
        (0, Number) => { let v = value(term); v.code ++ `print v.addr` }
        (0, Char) if int_value(term.value.addr) == None => {
            let v = value(term);
            v.code ++ `print_char v.addr`
        }
        (0, _) => { let v = shown(term, []); v.code ++ `print v.addr` }
        (_, ty) => {
            let (size, s) = with_width(actual);
            let padding = if unwrap_or(int_value(size.addr), 1) > 0 { `print_padding(s.addr, size.addr)` };
            size.code ++ s.code ++ match ty {
                Ordinal(Enumeration(_, _), _, _) => `print s.addr` ++ padding,
                _ => padding ++ `print s.addr`,
            }
        }
    }
}

fn all_written(here: Context, actuals: [Actual], ends_line: bool) -> code {
    if names_file(actuals) { file_written(here, actuals, ends_line) } else {
        let values = for actual in items(actuals) { written(in_mode(here, actual)) };
        values ++ if ends_line { `print "\n"` }
    }
}

// For `str`.
fn formatted(actual: Actual) -> Value {
    if len(actual.format) == 0 { shown(actual.term, []) } else {
        let (size, s) = with_width(actual);
        after(size.code, called(padded, [s, ready(size.addr), ready(constant(" "))]))
    }
}

// ---- Input ----

// A `read` or a `readln`. Its code waits until it is known whether any `read` leaves a line half read.
%record Reading { hole: code, targets: [Term], ends_line: bool }

// One reading if this is a call of the standard `read` or `readln`, and otherwise none.
fn reading(here: Context, name: Name, actuals: [Actual]) -> [Reading] {
    match (lower(name.text), lookup(here.env, lower(name.text))) {
        ("read" | "readln", Some(Entity(which, _, _, Standard(_)))) if !names_file(actuals) => {
            [Reading(newhole(), readable(items(actuals)), which == "readln")]
        }
        _ => [],
    }
}

fn readable(actuals: [Actual]) -> [Term] {
    for target in unformatted(actuals) {
        if is_assignable(target) && is_readable(target) {
            will_change(match target.role { Letter(p) => p.string.value.addr, _ => target.value.addr });
            [target]
        }
    }
}

fn is_readable(target: Term) -> bool {
    match target.type {
        Number | Textual => true,
        Bad => false,
        ty => { error(target.span, f"{describe(ty)} cannot be read"); false }
    }
}

fn fill_readings(readings: [Reading], whole: Whole) {
    let are_whole_lines = !has_used(whole, "eoln") && !contains(for r in readings { [r.ends_line] }, false);
    for r in readings {
        fill(r.hole, match len(r.targets) {
            _ if has_used(whole, "eof") => text_read(whole, null, r.targets, r.ends_line),
            0 if are_whole_lines => `read`,
            1 if are_whole_lines => assignment(r.targets[0], whole_line(r.targets[0])),
            count if count > 0 && r.ends_line && are_numbers(r.targets) => {
                let items = for target in r.targets {
                    let ty = read_type(target);
                    assignment(target, computed(next_number(storage(ty)), ty, target.span))
                };
                items ++ end_of_numbers()
            }
            _ => {
                let items = for target in r.targets { assignment(target, in_input_mode(whole, next_item(target))) };
                items ++ if r.ends_line { `read_line_end()` }
            }
        });
    }
}

fn are_numbers(targets: [Term]) -> bool {
    !contains(for target in targets { [match target.type { Number => true, _ => false }] }, false)
}

// The type of what is read for a target, before it is fitted to that.
fn read_type(target: Term) -> Ty {
    match target.type { Discrete | Real => widened(target.type), Str(n) => Str(max(n, 255)), _ => string() }
}

fn whole_line(target: Term) -> Term {
    let ty = read_type(target);
    let t = newtemp(if ty == char() { String } else { storage(ty) });
    let line = Value(`read t`, t);
    computed(if ty == char() { first_letter(line) } else { line }, ty, target.span)
}

// An empty line gives its own end as the letter, so the line that `readln` ends is the next one.
fn first_letter(line: Value) -> Value {
    either(length_of(line), binary(ready(line.addr), "at", number(0)), after(`read`, number(10)))
}

fn next_item(target: Term) -> Term {
    let item = match target.type {
        Real => called(read_real, []),
        Integer => called(read_integer, []),
        Char => called(read_character, []),
        Str(longest) => called(read_string, [number(longest)]),
        letters => called(read_string, [number(width(storage(letters)))]),
    };
    computed(item, read_type(target), target.span)
}
