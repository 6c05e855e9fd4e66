// `sizeof`, `fillchar` and their kin. The machines have cells and no bytes, so these work on whole values.

fn size_of(ty: Ty) -> int {
    match ty {
        Ordinal(Enumeration(_, _), _, _) => 4,
        Ordinal(_, low, high) => {
            let sizes = for size in [1, 2, 4] {
                let count = 1 << (8 * size);
                if low >= 0 && high < count || low >= -count / 2 && high < count / 2 { [size] }
            };
            (sizes ++ [8])[0]
        }
        Str(longest) if longest <= 255 => longest + 1,
        Array(Ordinal(_, low, high), item, _) => (high - low + 1) * size_of(item),
        Record(fields, _) => aligned(size_after(0, entries(fields)), alignment(ty)),
        Set(Ordinal(_, _, high)) => if high < 32 { 4 } else { 32 },
        TypeName(named) => size_of(named),
        _ => 8,
    }
}

fn aligned(offset: int, unit: int) -> int { (offset + unit - 1) / unit * unit }

fn size_after(offset: int, fields: [Field]) -> int {
    if len(fields) == 0 { offset } else {
        size_after(aligned(offset, alignment(fields[0].type)) + size_of(fields[0].type), slice(fields, 1, len(fields)))
    }
}

fn alignment(ty: Ty) -> int {
    match ty {
        Str(longest) if longest <= 255 => 1,
        Array(_, item, _) => alignment(item),
        Record(fields, _) => {
            let units = for field in entries(fields) { [alignment(field.type)] };
            (for unit in [8, 4, 2, 1] { if contains(units ++ [1], unit) { [unit] } })[0]
        }
        _ => min(size_of(ty), 8),
    }
}

fn byte_count(term: Term) -> Value {
    match term.type { Slice(item, true) => times(count_of(term), size_of(item)), ty => number(size_of(ty)) }
}

// A row of values that are not arrays: where it starts, and their type.
fn row_at(term: Term) -> (Value, Ty) {
    match term.type {
        Slice(item, true) => (items_of(term), innermost(item)),
        ty => (address_of(term.value), innermost(ty)),
    }
}

fn innermost(ty: Ty) -> Ty { match ty { Array(_, item, _) => innermost(item), _ => ty } }

// How many values of a row some bytes are. They may go on past an element, but not past a whole variable.
fn whole_count(row: Term, item: Ty, bytes: Value, at: span) -> Value {
    let (size, n) = (max(size_of(item), 1), fixed(bytes));
    let most = if is_element(row.value.addr) || is_slice(row.type) { 9007199254740992 } else { size_of(row.type) };
    let checking = match int_value(n.addr) {
        Some(known) => {
            if known % size != 0 { unsupported(f"counts of bytes that end inside a value of {size} bytes", at); }
            if known > most { error(at, f"this is {known} bytes, and the variable has only {most}"); }
            ``
        }
        None => {
            let rest = binary(ready(n.addr), "%", number(size));
            rest.code ++ assertion(rest.addr, "==", constant(0), "this count of bytes ends inside a value")
                ++ assertion(n.addr, "<=", constant(most), "this is more bytes than the variable has")
        }
    };
    after(n.code ++ checking, folded(ready(n.addr), "div", number(size)))
}

// Stores the value whose bytes are those of `pattern`, which has `unit` of them, over and over.
fn patterned(target: Term, pattern: Value, unit: int, at: span) -> code {
    let size = size_of(target.type);
    match (target.type, int_value(pattern.addr)) {
        (Record(fields, _), _) => for field in entries(fields) {
            patterned(component(target, number(field.offset), field.type), pattern, unit, at)
        }
        (Array(_, _, _), _) => {
            let (first, item) = row_at(target);
            filled(first, item, number(size / max(size_of(item), 1)), pattern, unit, at)
        }
        (Slice(_, _), Some(0)) => assign(target.value, new_slice(ready(null), number(0))),
        (File(_), _) => ``,
        (_, Some(0)) => assign(target.value, ready(zero(storage(target.type)))),
        (Boolean, _) if unit == 1 => assign(target.value, folded(pattern, "!=", number(0))),
        (Ordinal(_, low, _), Some(n)) if size == 8 && unit < 8 => {
            assign(target.value, wide_pattern(n, unit, low < 0, at))
        }
        (Ordinal(_, low, _), _) if size % unit == 0 && (size < 8 || unit == 8) => {
            let bits = times(pattern, sum(for i in 0..size / unit { [1 << (8 * unit * i)] }));
            assign(target.value,
                if low < 0 && size < 8 { wrapped(bits, -(1 << (8 * size - 1)), 1 << (8 * size)) } else { bits })
        }
        (ty, _) => { unsupported(f"bytes other than zero in {describe(ty)}", at); `` }
    }
}

fn wide_pattern(n: int, unit: int, is_signed: bool, at: span) -> Value {
    let half = n * sum(for i in 0..4 / unit { [1 << (8 * unit * i)] });
    let high = if is_signed && half >= 1 << 31 { half - (1 << 32) } else { half };
    if abs(high) < 1 << 21 { number(high * (1 << 32) + half) } else {
        warning(at, "this fills with a number past 2^53, so 2^53 stands for it");
        number(if high < 0 { -(1 << 53) } else { 1 << 53 })
    }
}

// Sets the first value, and copies each to the next.
fn filled(first: Value, item: Ty, count: Value, pattern: Value, unit: int, at: span) -> code {
    let (p, cells) = (ready(first.addr), storage(item));
    let setting = patterned(Term(pointee(p, cells), item, Assignable, at), pattern, unit, at);
    first.code ++ count.code ++ match int_value(count.addr) {
        Some(n) if n < 2 => if n == 1 { setting },
        Some(n) => {
            let second = address_of(item_from(p, item, number(1)));
            setting ++ second.code ++ `copy second.addr, p.addr, {(n - 1) * width(cells)}`
        }
        None => {
            let i = newtemp(Int);
            let copying = repeated(i, ready(count.addr), assign(item_from(p, item, ready(i)), pointee(p, cells)));
            if_then(binary(ready(count.addr), ">", number(0)), setting ++ copying)
        }
    }
}

fn fill_call(target: Term, count: Term, given: Term, unit: int, at: span) -> code {
    let raw = fitted(given, ordinal(given.type, "what is filled in", given.span));
    let pattern = if unit == 8 { fixed(raw) } else { wrapped(raw, 0, 1 << (8 * unit)) };
    match target.role {
        Letter(p) => {
            let n = fixed(int_of(count));
            let letters = called(repeated_text, [as_string(computed(pattern, char(), at)), ready(n.addr)]);
            let new = called(spliced, [p.string.value, ready(p.index), ready(n.addr), letters]);
            target.value.code ++ n.code ++ assignment(p.string, computed(new, p.string.type, at))
        }
        _ => if is_assignable(target) {
            let (first, item) = row_at(target);
            let n = whole_count(target, item, times(int_of(count), unit), count.span);
            pattern.code ++ filled(first, item, n, ready(pattern.addr), unit, given.span)
        }
    }
}

// The two rows may overlap, so the values go through a third.
fn move_call(from: Term, to: Term, bytes: Term, at: span) -> code {
    let ((source, item), (target, other)) = (row_at(from), row_at(to));
    match (from.role, to.role) {
        (Assignable | ReadOnly, Assignable) if same(item, other) => {
            let count = whole_count(to, item, int_of(bytes), bytes.span);
            let n = ready(count.addr);
            let spare = new_items(item, n);
            source.code ++ target.code ++ count.code ++ spare.code
                ++ copy_items(ready(spare.addr), ready(source.addr), item, n)
                ++ copy_items(ready(target.addr), ready(spare.addr), item, n)
        }
        _ => { unsupported("moves within strings or between different types", at); `` }
    }
}

fn get_memory(pointer: Term, bytes: Term, at: span) -> code {
    let target = dereferenced(pointer);
    let item = innermost(target.type);
    let count = fixed(folded(plus(int_of(bytes), number(size_of(item) - 1)), "div", number(max(size_of(item), 1))));
    let new = rebuilt(ready(null), number(0), ready(count.addr), item);
    let items = items_of(computed(new, Slice(item, false), at));
    if target.type != Bad { count.code ++ assignment(pointer, computed(items, pointer.type, at)) }
}

fn memory_call(name: text, args: [Term], at: span) -> Term {
    match (name, len(args)) {
        ("sizeof", 1) => computed(byte_count(args[0]), integer(), at),
        ("bitsizeof", 1) => computed(times(byte_count(args[0]), 8), integer(), at),
        ("fillchar" | "fillbyte", 3) => done(fill_call(args[0], args[1], args[2], 1, at), at),
        ("fillword", 3) => done(fill_call(args[0], args[1], args[2], 2, at), at),
        ("filldword", 3) => done(fill_call(args[0], args[1], args[2], 4, at), at),
        ("fillqword", 3) => done(fill_call(args[0], args[1], args[2], 8, at), at),
        ("move", 3) => done(move_call(args[0], args[1], args[2], at), at),
        ("getmem", 2) => done(get_memory(args[0], args[1], at), at),
        ("freemem", 1 | 2) => done(fitted(args[0], Nil).code, at),
        (_, count) => wrong_count(name, count, at),
    }
}
