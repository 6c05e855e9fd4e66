// Files, and the routines that take `input` and `output` as files. Neither machine has files, so they live in memory.

%nonassoc BARE
%nonassoc 'of'

fn add_file_names(env: scope[Entity], at: span) {
    add_types(env, ["text", "textfile"], File(Nothing), at);
    for name in ["stderr", "erroutput"] { add(env, name, Named(literal(constant(2), Stream, at)), at); }
    add(env, "stdout", Named(literal(null, Stream, at)), at);
    add_routines(env, Files, at, [
        "assign", "assignfile", "reset", "rewrite", "append", "close", "closefile", "flush", "erase", "settextbuf",
        "eof", "eoln", "seekeof", "seekeoln", "get", "put", "page", "seek", "filepos", "filesize", "ioresult",
        "truncate",
    ]);
}

// Whether `read` or `write` is given a file other than the input or the output.
fn names_file(actuals: [Actual]) -> bool {
    len(actuals) > 0 && match actuals[0].term.type {
        File(_) => true,
        Stream => actuals[0].term.value.addr != null,
        _ => false,
    }
}

fn console_as_file() -> Value { called(console_handle, []) }

// The address of a file.
fn handle(file: Term) -> Value { if file.type == Stream { ready(null) } else { address_of(file.value) } }

fn item_at(node: Value, item: Ty, at: span) -> Term {
    Term(part(pointee(node, Address), number(1), storage(item)), item, Assignable, at)
}

fn node_for(f: addr, wanted: int) -> Value { called(file_node, [ready(f), number(wanted)]) }

fn buffer_of(file: Term) -> Term {
    let f = if file.type == Stream { console_as_file() } else { handle(file) };
    match file.type {
        File(item) if item != Nothing => item_at(after(f.code, node_for(f.addr, 0)), item, file.span),
        _ => {
            // What is about to be written must not make the program wait for input.
            let cell = if lower(source(file.span)) == "output" {
                address_of(after(f.code, ready(letter_of(f.addr))))
            } else {
                called(text_buffer, [f])
            };
            Term(pointee(cell, Int), char(), Assignable, file.span)
        }
    }
}

// Moves on from the item that has been stored, and makes a new spare node at the end.
fn put_item(f: addr, item: Ty) -> code {
    let (node, spare) = (node_for(f, may_write()), allocated(node_cells(storage(item))));
    let next = next_of(node.addr);
    node.code ++ if_then(binary(ready(next), "==", ready(null)), assign(ready(next), spare)) ++ `{cursor_of(f)} = next`
}

// ---- `write` and `read` ----

fn file_written(here: Context, actuals: [Actual], ends_line: bool) -> code {
    let (file, rest) = (actuals[0].term, slice(actuals, 1, len(actuals)));
    let f = handle(file);
    f.code ++ match file.type {
        Stream => {
            warning(file.span, "the machines have no stream for errors, so what is written there is dropped");
            for actual in rest { formatted(actual).code }
        }
        File(item) if item != Nothing => {
            if ends_line { error(file.span, "only a text file has lines"); }
            for term in unformatted(rest) {
                let v = if is_scalar(storage(item)) { fixed(stored_form(term, item)) } else { stored_form(term, item) };
                let place = item_at(node_for(f.addr, may_write()), item, term.span);
                v.code ++ assign(place.value, ready(v.addr)) ++ put_item(f.addr, item)
            }
        }
        _ => {
            let values = for actual in rest {
                match (actual.term.type, len(actual.format)) {
                    (Char, 0) => call_code(text_put, [ready(f.addr), value(actual.term)]),
                    _ => call_code(text_write, [ready(f.addr), formatted(in_mode(here, actual))]),
                }
            };
            values ++ if ends_line { `text_put(f.addr, 10)` }
        }
    }
}

fn file_read(here: Context, actuals: [Actual], ends_line: bool) -> code {
    let (file, rest) = (actuals[0].term, slice(actuals, 1, len(actuals)));
    let f = handle(file);
    f.code ++ match file.type {
        File(item) if item != Nothing => {
            if ends_line { error(file.span, "only a text file has lines"); }
            for target in unformatted(rest) {
                assignment(target, item_at(node_for(f.addr, may_read()), item, target.span)) ++ `file_get(f.addr)`
            }
        }
        _ => {
            // It may be the console, and leave a line half read.
            note_use(here.whole, "eoln", file.span);
            text_read(here.whole, f.addr, readable(rest), ends_line)
        }
    }
}

fn text_read(whole: Whole, f: addr, targets: [Term], ends_line: bool) -> code {
    let items = for target in targets {
        let item = match target.type {
            Number if whole.is_iso => {
                let numeral = called(text_numeral, [ready(f), ready(constant(target.type == Real))]);
                let v = called(if target.type == Real { real_in } else { integer_in }, [numeral]);
                Value(v.code ++ `check_number()`, v.addr)
            }
            Real => called(text_real, [ready(f)]),
            Integer => called(text_integer, [ready(f)]),
            Char => called(text_get, [ready(f)]),
            Str(longest) => called(text_string, [ready(f), number(longest)]),
            letters => called(text_string, [ready(f), number(width(storage(letters)))]),
        };
        assignment(target, in_input_mode(whole, computed(item, read_type(target), target.span)))
    };
    items ++ if ends_line { `text_skip_line(f)` }
}

// ---- The other routines ----

fn file_call(here: Context, name: text, given: [Term], at: span) -> Term {
    let args = if len(given) == 0 { [literal(null, Stream, at)] } else { given };
    let (file, rest) = (args[0], slice(args, 1, len(args)));
    match file.type {
        _ if name == "ioresult" && len(given) == 0 => {
            prologue(`asks_io_result = true`);
            let old = saved(ready(io_result));
            computed(Value(old.code ++ `io_result = 0`, old.addr), integer(), at)
        }
        Stream | File(Nothing) => text_call(here, name, file, rest, at),
        File(item) => {
            let f = handle(file);
            let result = typed_call(name, f.addr, item, rest, at);
            Term(..result, value: after(f.code, result.value))
        }
        _ => wrong_kind(file, "a file"),
    }
}

fn text_call(here: Context, name: text, file: Term, rest: [Term], at: span) -> Term {
    let f = handle(file);
    match (name, len(rest), file.type) {
        ("eof" | "eoln" | "seekeof" | "seekeoln", 0, _) => {
            let is_eof = name == "eof" || name == "seekeof";
            note_use(here.whole, if is_eof && file.type == Stream { "eof" } else { "eoln" }, at);
            let next = match name {
                "seekeof" | "seekeoln" => called(text_skip_blanks, [f, number(if is_eof { -1 } else { 10 })]),
                _ if file.type == Stream => called(console_peek, []),
                _ => called(text_peek, [f]),
            };
            let has_ended = binary(next, "<", number(0));
            computed(if is_eof { has_ended } else { or_else(has_ended, binary(ready(next.addr), "==", number(10))) },
                boolean(), at)
        }
        ("get", 0, _) => { note_use(here.whole, "eoln", at); done(call_code(text_get, [f]), at) }
        ("put", 0, _) => {
            let own = if file.type == Stream { console_as_file() } else { f };
            done(own.code ++ `text_put(own.addr, {letter_of(own.addr)})`, at)
        }
        ("page", 0, _) => done(call_code(text_put, [f, number(12)]), at),
        ("flush", 0, _) | ("settextbuf", 1 | 2, _)
            | ("reset" | "rewrite" | "append" | "close" | "closefile", 0, Stream) => {
            done(``, at)
        }
        ("assign" | "assignfile", 1, Stream) => {
            let path = string_of(rest[0]);
            if text_value(path.addr) != Some("") {
                warning(rest[0].span, f"the machines have no files, so `{source(file.span)}` stays the console");
            }
            done(path.code, at)
        }
        ("reset", 0, _) => {
            done(f.code ++ (if here.whole.is_iso { `text_finish(f.addr)` }) ++ `file_reset(f.addr, {may_read()})`, at)
        }
        ("append", 0, _) => {
            let to_end = if_then(inverted(loaded(ready(is_console(f.addr)))), `file_seek(f.addr, {-1})`);
            done(f.code ++ `file_reset(f.addr, {may_write()})` ++ if_then(loaded(ready(mode_of(f.addr))), to_end), at)
        }
        ("rewrite", 0, _) => done(call_code(file_rewrite, [f, allocated(node_cells(Int)), number(may_write())]), at),
        ("seek" | "filepos" | "filesize", _, _) | (_, _, Stream) => {
            error(at, f"`{name}` cannot take {if file.type == Stream { "the console" } else { "a text file" }}");
            bad(at)
        }
        _ => {
            let result = typed_call(name, f.addr, char(), rest, at);
            Term(..result, value: after(f.code, result.value))
        }
    }
}

fn typed_call(name: text, f: addr, item: Ty, rest: [Term], at: span) -> Term {
    let both = may_read() + may_write();
    match (name, len(rest)) {
        ("assign" | "assignfile", 1) => {
            let path = string_of(rest[0]);
            if text_value(path.addr) != Some("") {
                warning(rest[0].span, "the machines have no files, so this one lives in memory");
                help("it starts out missing, and is gone when the program ends; the name '' means the console");
            }
            done(call_code(file_assign, [ready(f), path]), at)
        }
        ("reset", 0) => done(`file_reset(f, both)`, at),
        ("rewrite", 0) => {
            done(call_code(file_rewrite, [ready(f), allocated(node_cells(storage(item))), number(both)]), at)
        }
        ("close" | "closefile", 0) => done(`{mode_of(f)} = 0`, at),
        ("erase", 0) => done(assign(pointee(ready(contents_of(f)), Address), ready(null)), at),
        ("truncate", 0) => done(assign(pointee(node_for(f, may_write()), Address), ready(null)), at),
        ("get", 0) => done(`file_get(f)`, at),
        ("put", 0) => done(put_item(f, item), at),
        ("eof", 0) => computed(binary(pointee(node_for(f, 0), Address), "==", ready(null)), boolean(), at),
        ("filepos", 0) => computed(called(file_count, [ready(f), node_for(f, 0)]), integer(), at),
        ("filesize", 0) => computed(called(file_count, [ready(f), ready(null)]), integer(), at),
        ("seek", 1) => {
            let left = called(file_seek, [ready(f), int_of(rest[0])]);
            done(left.code ++ assertion(left.addr, "==", constant(0), "this position is outside the file"), at)
        }
        ("eoln" | "seekeof" | "seekeoln" | "page" | "append" | "flush", 0) => {
            error(at, f"`{name}` needs a text file");
            bad(at)
        }
        _ => wrong_count(name, len(rest) + 1, at),
    }
}

%%

Type
    : 'file' 'of' Type1  { Type.type = if Type1.type == Bad { Bad } else { File(Type1.type) }; }
    | 'file' %prec BARE  { unsupported("files without a type", Type.span); Type.type = Bad; }
    ;
