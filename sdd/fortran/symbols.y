// Names and their storage. Declarations only note what they say of a name, since they can come in any
// order. The name gets its symbol where it is first used.

%variant Kind { Variable, Constant, StatementFunction, Procedure }
%record Symbol { name: text, span: span, kind: Kind, type: type, length: int, bounds: [Bound], addr: addr }

// Only a string has a length, which is 0 for `*(*)`.
%record Typed { type: type, length: int }
// `size` counts the elements up to and including this dimension. `high` is missing for `*`.
%record Bound { low: addr, high: addr?, size: addr }
%variant Home { Dummy(addr), OnHeap(addr), InCommon(text), Result }

// What the units of a file share.
%record File {
    is_fixed: bool, lines: [text], headings: [text: type], routines: scope[Signature], calls: scope[Call], passed: scope[span],
    blocks: scope[addr], layouts: scope[Layout], refused: scope[span],
}

// What is known in one unit. `symbols` is `own`, but for the arguments of a statement function.
%record Env {
    file: File, symbols: scope[Symbol], own: scope[Symbol], exit: label,
    types: scope[(Typed, span)], shapes: scope[([Bound], span)], homes: scope[Home], marks: scope[bool],
    implicit: scope[Typed?], labels: scope[(label, span)], places: scope[span], formats: scope[(addr, span)],
    formals: scope[[Symbol]],
}

fn new_file(all: text, is_fixed: bool) -> File {
    File(is_fixed, split(all, "\n"), headings(all), newscope(), newscope(), newscope(), newscope(), newscope(), newscope())
}

fn new_env(file: File) -> Env {
    let own = newscope();
    Env(file, own, own, newlabel(), newscope(), newscope(), newscope(), newscope(), newscope(), newscope(), newscope(), newscope(), newscope())
}

// One error for each feature that is left out, however often it is used.
fn refuse(file: File, feature: text, at: span) {
    if declare(file.refused, feature, at) == None { error(at, f"{feature} not supported"); }
}

// As in `mark(env, "save", name)`.
fn mark(env: Env, what: text, name: text) { declare(env.marks, f"{what} {name}", true); }
fn is_marked(env: Env, what: text, name: text) -> bool { lookup(env.marks, f"{what} {name}") != None }

fn quoted(name: text) -> text { f"`{upper(name)}`" }

fn type_name(ty: type) -> text {
    match ty { Int => "INTEGER", Float => "REAL", Bool => "LOGICAL", String => "CHARACTER", _ => "an array" }
}

// ---- What declarations say ----

fn give_type(env: Env, name: text, at: span, typed: Typed) {
    if let Some((_, first)) = declare(env.types, name, (typed, at)) {
        error(at, f"{quoted(name)} has a type already");
        note(first, "given here");
    } else if let Some(used) = lookup(env.own, name) {
        if used.type != typed.type { too_late(used, at); }
    }
}

fn give_shape(env: Env, name: text, at: span, bounds: [Bound]) {
    if let Some((_, first)) = declare(env.shapes, name, (bounds, at)) {
        error(at, f"{quoted(name)} has dimensions already");
        note(first, "given here");
    } else if let Some(used) = lookup(env.own, name) { too_late(used, at); }
}

fn give_home(env: Env, name: text, at: span, home: Home) {
    if declare(env.homes, name, home) != None {
        error(at, f"{quoted(name)} is an argument or in COMMON already");
    } else if let Some(used) = lookup(env.own, name) { too_late(used, at); }
}

fn too_late(used: Symbol, at: span) {
    error(at, f"{quoted(used.name)} is declared after its first use");
    note(used.span, "used here");
    help("declarations come before the first executable statement");
}

// `None` under IMPLICIT NONE.
fn implicit_type(env: Env, name: text) -> Typed? {
    let letter = slice(name, 0, 1);
    unwrap_or(lookup(env.implicit, letter), Some(Typed(if contains("ijklmn", letter) { Int } else { Float }, 0)))
}

fn type_of_name(env: Env, name: text, at: span) -> Typed {
    match (lookup(env.types, name), implicit_type(env, name)) {
        (Some((typed, _)), _) => typed,
        (_, Some(typed)) => typed,
        _ => {
            error(at, f"{quoted(name)} is not declared, and IMPLICIT NONE gives it no type");
            if let Some(near) = closest(env.types, name) { help(f"did you mean {quoted(near)}?"); }
            Typed(Invalid, 0)
        }
    }
}

// ---- Symbols ----

fn symbol(env: Env, name: text, at: span) -> Symbol {
    match lookup(env.symbols, name) { Some(known) => known, None => new_variable(env, name, at) }
}

fn new_variable(env: Env, name: text, at: span) -> Symbol {
    let (home, is_dummy) = (lookup(env.homes, name), is_dummy(env, name));
    // A routine is passed as its name.
    let kind = if is_dummy && (is_marked(env, "external", name) || is_marked(env, "called", name)) { Procedure } else { Variable };
    let Typed(ty, length) = if kind == Procedure { Typed(String, 0) } else { type_of_name(env, name, at) };
    let (bounds, shaped_at) = unwrap_or(lookup(env.shapes, name), ([], at));
    let whole = if len(bounds) == 0 || ty == Invalid { ty } else { array(unwrap_or(count_of(bounds), 1), ty) };
    if count_of(bounds) == None && match home { Some(Dummy(_) | OnHeap(_)) => false, _ => true } {
        error(shaped_at, f"the bounds of {quoted(name)} must be constants");
        help("give it the largest size that it can need, as in `V(100)`");
    }
    let addr = match home {
        Some(Dummy(address)) => element(address, constant(0), whole),
        Some(OnHeap(address)) => element(address, constant(0), whole),
        Some(InCommon(block)) => element(block_address(env.file, block), constant(offset_in(env, block, name, at)), whole),
        _ => newvariable(name, whole),
    };
    let declared_at = match lookup(env.types, name) { Some((_, there)) => there, None => shaped_at };
    let new = Symbol(name, declared_at, kind, ty, if is_dummy { 0 } else { length }, bounds, addr);
    declare(env.own, name, new);
    new
}

fn is_dummy(env: Env, name: text) -> bool { match lookup(env.homes, name) { Some(Dummy(_)) => true, _ => false } }

// An array whose size depends on the arguments is made at each call.
fn made_on_entry(env: Env, name: text, at: span, bounds: [Bound]) -> code {
    let has_arguments = contains(for other in names(env.homes) { [is_dummy(env, other)] }, true);
    if count_of(bounds) == None && bounds[len(bounds) - 1].high != None && has_arguments && lookup(env.homes, name) == None {
        let (address, count, cells) = (newvariable(name, Address), newtemp(Int), newtemp());
        give_home(env, name, at, OnHeap(address));
        let s = symbol(env, name, at);
        if s.type != Invalid {
            `declare address; count = {size_of(bounds)} + 1; cells = new s.type[count]; address = & cells[0]`
                ++ if s.type == String { `fill_strings(address, count, {spaces(s.length)})` }
        }
    }
}

fn size_of(bounds: [Bound]) -> addr { if len(bounds) == 0 { constant(1) } else { bounds[len(bounds) - 1].size } }

fn count_of(bounds: [Bound]) -> int? {
    if len(bounds) > 0 && bounds[len(bounds) - 1].high == None { None } else { int_value(size_of(bounds)) }
}

// The code that makes a unit's variables: those that last from call to call, and the others.
fn storage(env: Env, own: Routine) -> (code, code) {
    for name in names(env.homes) ++ names(env.shapes) { symbol(env, name, own.span); }
    for (name, (_, at)) in zip(names(env.types), entries(env.types)) {
        if !is_marked(env, "called", name) { symbol(env, name, at); }
    }
    for block in keys(for home in entries(env.homes) { if let InCommon(block) = home { [block: true] } }) {
        note_layout(env, block, own.span);
    }
    let all = for s in entries(env.own) { if s.kind != StatementFunction && is_variable(s.addr) { [s] } };
    (for s in all { if is_saved(env, s) { made(s) } }, for s in all { if !is_saved(env, s) { made(s) } })
}

fn is_saved(env: Env, s: Symbol) -> bool { is_marked(env, "save", s.name) || is_marked(env, "save", "") }

fn made(s: Symbol) -> code {
    `declare s.addr` ++ if s.type == String { blanked(s.addr, unwrap_or(count_of(s.bounds), 0), s.length) }
}

// ---- COMMON. A block is on the heap, since its size is known only at the end of the file. ----

// How one unit sees a block: for each variable, its type and how many cells it has.
%record Layout { block: text, span: span, parts: [(Typed, int)] }

fn block_address(file: File, block: text) -> addr {
    let new = newvariable(if block == "" { "common" } else { block }, Address);
    unwrap_or(declare(file.blocks, block, new), new)
}

fn members(env: Env, block: text) -> [text] {
    for (name, home) in zip(names(env.homes), entries(env.homes)) { if home == InCommon(block) { [name] } }
}

fn offset_in(env: Env, block: text, name: text, at: span) -> int {
    let all = members(env, block);
    let position = sum(for (i, other) in enumerate(all) { if other == name { [i] } });
    if position == 0 { 0 } else {
        let before = symbol(env, all[position - 1], at).addr;
        unwrap_or(int_value(index_of(before)), 0) + width(type_of(before))
    }
}

fn note_layout(env: Env, block: text, at: span) {
    let all = for name in members(env, block) { [symbol(env, name, at)] };
    let parts = for s in all { if s.type != Invalid { [(Typed(s.type, s.length), width(type_of(s.addr)))] } };
    declare(env.file.layouts, f"{block} {at}", Layout(block, all[0].span, parts));
}

fn cells_in(layout: Layout) -> int { sum(for (_, count) in layout.parts { [count] }) }

fn common_blocks(file: File) -> code {
    for (block, address) in zip(names(file.blocks), entries(file.blocks)) {
        let all = for layout in entries(file.layouts) { if layout.block == block { [layout] } };
        let longest = values(for layout in reverse(all) { [-cells_in(layout): layout] })[0];
        for layout in all {
            if !agree(layout.parts, longest.parts) {
                error(layout.span, f"COMMON /{upper(block)}/ has other types here than in another unit");
                note(longest.span, "that one starts here");
            }
        }
        let cells = record(for (typed, count) in longest.parts { [array(count, typed.type)] });
        `declare address; address = alloc cells` ++ blanked_parts(address, 0, longest.parts)
    }
}

// Whether each cell of the first has the type that the second gives it.
fn agree(a: [(Typed, int)], b: [(Typed, int)]) -> bool {
    len(a) == 0 || len(b) == 0 || {
        let ((left, m), (right, n)) = (a[0], b[0]);
        left == right && agree((if m > n { [(left, m - n)] }) ++ tail_of(a), (if n > m { [(right, n - m)] }) ++ tail_of(b))
    }
}

fn blanked_parts(address: addr, offset: int, parts: [(Typed, int)]) -> code {
    if len(parts) > 0 {
        let (Typed(ty, length), count) = parts[0];
        (if ty == String { blanked(element(address, constant(offset), array(count, ty)), count, length) })
            ++ blanked_parts(address, offset + count, tail_of(parts))
    }
}

fn tail_of<T>(items: [T]) -> [T] { slice(items, 1, len(items)) }

// A row of `sdtc dump symbols`.
%record Row { name: text, span: span, kind: Kind, type: text, dimensions: [int], addr: addr }

fn listed(s: Symbol) -> Row? {
    let sizes = for b in s.bounds { [unwrap_or(int_value(unwrap_or(b.high, null)), 0) - unwrap_or(int_value(b.low), 1) + 1] };
    Some(Row(upper(s.name), s.span, s.kind, type_name(s.type) ++ if s.length > 0 { f"*{s.length}" }, sizes, s.addr))
}
