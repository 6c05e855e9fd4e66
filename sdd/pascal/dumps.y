// What `sdtc dump` and `sdtc explore` show of Pascal. A translation runs none of this.

// ---- Expression trees, with Pascal's own types ----

fn leaf(term: Term) -> Tree { Leaf(source(term.span), show_ty(term.type)) }

fn prefix(op: text, operand: Tree, result: Term) -> Tree { Prefix(op, show_ty(result.type), operand) }

fn infix(left: Tree, op: span, right: Tree, result: Term) -> Tree {
    Binary(lower(source(op)), show_ty(result.type), left, right)
}

// ---- Values ----

fn show_ty(ty: Ty) -> text {
    match ty {
        Ordinal(Integers, low, high) if ty != integer() && ty != intermediate() => f"{low}..{high}",
        Set(member) if member != Bad => f"set of {show_ty(member)}",
        TypeName(named) => show_ty(named),
        Nothing => "nothing",
        Bad => "invalid",
        _ => describe(ty),
    }
}

// A type goes by the name that the program gives it, unless it has one already.
fn named_by(entity: Entity) -> Ty? {
    match (entity.kind, entity.meaning) {
        ("type", Named(Term(_, TypeName(ty), _, _))) if !is_predefined(ty) => Some(ty),
        _ => None,
    }
}

fn is_predefined(ty: Ty) -> bool { contains([integer(), boolean(), char(), Real, string(), Nil, Bad], ty) }

%record ShownTerm { addr: addr, type: Ty, code: code }
%record ShownSignature { name: Name, addr: addr, params: [Param], result: Ty }
%record ShownContext { env: scope[Entity], loop: Loop? }

fn show_name(name: Name) -> text { name.text }
fn show_term(term: Term) -> ShownTerm { ShownTerm(term.value.addr, term.type, term.value.code) }
fn show_signature(routine: Signature) -> ShownSignature {
    ShownSignature(routine.name, routine.addr, routine.params, routine.result)
}
fn show_context(here: Context) -> ShownContext { ShownContext(here.env, here.loop) }

fn show_promise(promise: Promise) -> text {
    match promise {
        PointedAt(name, _) => f"a type {name}",
        Forward(routine) => f"the body of {routine.name.text}",
        JumpedTo(name, _) => f"the label {name}",
    }
}

fn show_reading(reading: Reading) -> text {
    let targets = join(for target in reading.targets { [source(target.span)] }, ", ");
    f"{if reading.ends_line { "readln" } else { "read" }}({targets})"
}

// ---- Symbol tables ----

// It keeps the type itself, so that the names of types can be found in it.
%variant TypeCell { Untyped, Typed(Ty) }

fn show_type_cell(cell: TypeCell) -> text { if let Typed(ty) = cell { show_ty(ty) } }

%record Row { name: text, span: span, kind: text, type: TypeCell, dimensions: [int], addr: addr, value: text }

fn listed(entity: Entity) -> Row? {
    let row = Row(entity.name, entity.span, entity.kind, Untyped, [], null, "");
    match (entity.kind, entity.meaning) {
        ("", _) => None,
        ("constant", Named(term)) => Some(Row(..row, type: Typed(term.type), value: constant_text(term))),
        ("type" | "field", Named(term)) => Some(typed(row, term.type)),
        (_, Named(term)) => Some(stored(row, term)),
        (_, OwnName(_, result)) => Some(stored(row, result)),
        (_, Routine(routine)) if routine.result == Nothing => Some(Row(..row, addr: routine.addr)),
        (_, Routine(routine)) => Some(Row(..row, type: Typed(routine.result), addr: routine.addr)),
        _ => Some(row),
    }
}

fn typed(row: Row, ty: Ty) -> Row { Row(..row, type: Typed(ty), dimensions: dimensions(ty)) }

// What is reached through an address has that address in its cell.
fn stored(row: Row, term: Term) -> Row {
    let place = term.value.addr;
    Row(..typed(row, term.type), addr: if is_element(place) { base_of(place) } else { place })
}

fn dimensions(ty: Ty) -> [int] {
    match ty {
        Array(Ordinal(_, low, high), item, _) => [high - low + 1] ++ dimensions(item),
        TypeName(named) => dimensions(named),
        _ => [],
    }
}

fn constant_text(term: Term) -> text {
    match (term.type, int_value(term.value.addr)) {
        (Boolean, Some(n)) => f"{n != 0}",
        (Char, Some(code)) if 0 <= code && code < first_surrogate() => f"'{chr(code)}'",
        (Set(_) | Bad, _) => "",
        _ => f"{term.value.addr}",
    }
}
