// Types, and the lists that arrays start from.

// A type as it is written, where a size may be left out.
%record Shape { base: type, sizes: [int?] }
%variant Initial { Single(Value, span), Several([Initial], span) }
%record Row { length: int, span: span }

// In `a := int[2] {`, the brace opens a list.
%nonassoc NO_LIST
%nonassoc '{'

%inh here: Context       for Initial List Initials %copy
%syn shape: Shape        for Type
%syn initial: Initial    for Initial List %pass
%syn initials: [Initial] for Initials

fn sizes_of(ty: type) -> [int] {
    if let Some(size) = array_length(ty) { [size] ++ sizes_of(element_type(ty)) }
}

fn name_of(ty: type) -> text {
    base_name(ty) ++ for size in sizes_of(ty) { f"[{size}]" }
}

fn base_name(ty: type) -> text {
    if array_length(ty) != None { base_name(element_type(ty)) } else if ty == Null { "void" } else { f"{ty}" }
}

// The dumps write types as the language does.
fn show_type(ty: type) -> text { name_of(ty) }

// The length of a list, of its first row, and so on.
fn lengths(initial: Initial) -> [int] {
    match initial {
        Single(v, _) => sizes_of(type_of(v.addr)),
        Several(items, _) => [len(items)] ++ if len(items) > 0 { lengths(items[0]) },
    }
}

// Takes the sizes that are left out from the first value.
fn complete(shape: Shape, first: Initial?, at: span) -> type {
    let known = if let Some(initial) = first { lengths(initial) };
    let sizes = for (i, size) in enumerate(shape.sizes) {
        match size { Some(n) => [n], None => slice(known, i, i + 1) }
    };
    if len(sizes) < len(shape.sizes) {
        error(at, "this array needs a size, or a list to take it from");
        Invalid
    } else if shape.base == Null && len(sizes) > 0 {
        error(at, "there are no arrays of void");
        Invalid
    } else { array_of(shape.base, sizes) }
}

// The value as that type. An int widens to a float, and nothing narrows.
fn fitted(v: Value, ty: type, at: span) -> Value {
    match (type_of(v.addr), ty) {
        (Int, Float) => converted(v, Float),
        (Invalid, _) | (_, Invalid) => v,
        (found, _) if found == ty && ty != Null => v,
        (found, _) => {
            error(at, f"expected {name_of(ty)}, found {name_of(found)}");
            match (found, ty) {
                (Float | String, Int) => help("convert it with `toInt`"),
                (String, Float) => help("convert it with `toFloat`"),
                (Int | Float | Bool, String) => help("convert it with `toStr`"),
                (Int | Float, Bool) => help("compare it, as in `n != 0`"),
                _ => {}
            }
            invalid()
        }
    }
}

// Stores a first value in cells that are zero. What a short list leaves out stays so.
fn initialised(target: Value, initial: Initial) -> code {
    let ty = type_of(target.addr);
    match (initial, array_length(ty)) {
        (Single(v, at), _) => assign(target, fitted(v, ty, at)),
        (Several(items, at), Some(size)) => {
            if len(items) > size {
                error(at, f"this list has length {len(items)}, but the array has size {size}");
            }
            if rows_are_even(items) {
                for (i, item) in enumerate(slice(items, 0, size)) {
                    initialised(indexed(target, ready(constant(i))), item)
                }
            }
        }
        (Several(_, at), None) => {
            if ty != Invalid { error(at, f"expected {name_of(ty)}, found a list"); }
            ``
        }
    }
}

fn rows_are_even(items: [Initial]) -> bool {
    let rows = for item in items { if let Several(row, at) = item { [Row(len(row), at)] } };
    let uneven = for row in rows { if row.length != rows[0].length { [row] } };
    for row in uneven {
        error(row.span, f"this row has length {row.length}, but the first has length {rows[0].length}");
        note(rows[0].span, "the first row");
    }
    len(uneven) == 0
}

%%

Type
    : 'int'              { Type.shape = Shape(Int, []); }
    | 'float'            { Type.shape = Shape(Float, []); }
    | 'bool'             { Type.shape = Shape(Bool, []); }
    | 'string'           { Type.shape = Shape(String, []); }
    | 'void'             { Type.shape = Shape(Null, []); }
    | Type1 '[' ']'      { Type.shape = Shape(Type1.shape.base, Type1.shape.sizes ++ [None]); }
    | Type1 '[' INT ']'  { let size = Some(int_literal(INT.text, INT.span));
                           Type.shape = Shape(Type1.shape.base, Type1.shape.sizes ++ [size]); }
    ;

Initial
    : Expr  { Initial.initial = Single(Expr.value, Expr.span); }
    | List
    ;

List
    : '{' '}'           { List.initial = Several([], List.span); }
    | '{' Initials '}'  { List.initial = Several(Initials.initials, List.span); }
    ;

Initials : Initial ++ ','  { Initials.initials = Initial.initial; } ;
