// Pascal's types, and the cells that hold their values.

%variant Ty {
    Ordinal(Domain, int, int),      // with its lowest and highest value
    Real,
    Str(int),                       // with its longest length
    Array(Ty, Ty, type),            // its index, its element, and its cells
    Record(scope[Field], type),
    Set(Ty),
    Pointer(scope[Entity], text),   // by name, since its target may be declared later
    Nil,                            // also of a `pointer`, which fits any other
    Slice(Ty, bool),                // an array without bounds, and whether it is an open parameter
    Procedural([Param], Ty),
    File(Ty),                       // of `Nothing` if it is text
    Stream,                         // of `input` and `output`
    Listed([Term]),                 // of values in brackets that make no set
    Uncalled(Signature),            // of a routine's name without the arguments that it needs
    TypeName(Ty),                   // of an expression that names a type
    Nothing,                        // of a call of a procedure
    Bad,                            // of what has an error; it fits everywhere
}

%variant Domain { Integers, Booleans, Characters, Enumeration([text], span) }

%pattern Integer   = Ordinal(Integers, _, _)
%pattern Boolean   = Ordinal(Booleans, _, _)
%pattern Char      = Ordinal(Characters, _, _)
%pattern Discrete  = Ordinal(_, _, _)
%pattern Number    = Integer | Real
%pattern Letters   = Array(_, Char, _)
%pattern Textual   = Str(_) | Char | Letters
%pattern Reference = Pointer(_, _) | Nil | Procedural(_, _)

%record Field { name: Name, type: Ty, offset: int }

%group Members = Fields FieldGroup Tag Variants Variant
%group Types = Type Indices Index Members

%inh here: Context          for Types %copy
%syn promises: [Promise]    for Types %collect
%syn type: Ty               for Type RoutineType %pass // the type that it stands for
%syn indices: [Ty]          for Indices Index %collect
%inh fields: scope[Field]   for Members %copy
%syn cells: [type]          for Members %collect
%chain offset -> next: int  for Members

fn integer() -> Ty { Ordinal(Integers, -2147483648, 2147483647) }
fn int64() -> Ty { Ordinal(Integers, -9007199254740992, 9007199254740992) }
// Of arithmetic, which Free Pascal does in 64 bits.
fn intermediate() -> Ty { Ordinal(Integers, -9007199254740991, 9007199254740992) }
fn boolean() -> Ty { Ordinal(Booleans, 0, 1) }
fn char() -> Ty { Ordinal(Characters, 0, 255) }
fn string() -> Ty { Str(255) }
fn long_string() -> Ty { Str(2147483647) }

// The type with all the values of a domain.
fn whole(domain: Domain) -> Ty {
    match domain {
        Integers => integer(),
        Booleans => boolean(),
        Characters => char(),
        Enumeration(names, _) => Ordinal(domain, 0, len(names) - 1),
    }
}

fn widened(ty: Ty) -> Ty { match ty { Ordinal(domain, _, _) => whole(domain), _ => ty } }

fn storage(ty: Ty) -> type {
    match ty {
        Boolean => Bool,
        Discrete => Int,
        Real => Float,
        Str(_) => String,
        Array(_, _, cells) => cells,
        Record(_, cells) => cells,
        Set(_) | Reference => Address,
        Slice(_, _) => slice_cells(),
        File(_) => file_cells(),
        Stream | Listed(_) | Uncalled(_) | TypeName(_) | Nothing | Bad => Invalid,
    }
}

fn describe(ty: Ty) -> text {
    match ty {
        Integer => "integer",
        Boolean => "boolean",
        Char => "char",
        Ordinal(Enumeration(names, _), _, _) => f"({names[0]}, ...)",
        Real => "real",
        Str(_) => "string",
        Array(Ordinal(_, low, high), item, _) => f"array[{low}..{high}] of {describe(item)}",
        Record(fields, _) => f"record {join(for field in entries(fields) { [field.name.text] }, ", ")}",
        Set(Bad) => "an empty set",
        Set(member) => f"set of {describe(member)}",
        Pointer(_, name) => f"^{name}",
        Nil => "nil",
        Slice(item, _) => f"array of {describe(item)}",
        Procedural(params, result) => describe_routine(params, result),
        File(Nothing) | Stream => "a text file",
        File(item) => f"file of {describe(item)}",
        Listed(_) => "a list of values that are not of one ordinal type",
        Uncalled(routine) => f"`{routine.name.text}` without its arguments",
        TypeName(_) => "the name of a type",
        Nothing => "a procedure, which has no value",
        _ => "something wrong",
    }
}

fn target_of(env: scope[Entity], name: text) -> Ty {
    match lookup(env, lower(name)) {
        Some(Entity(_, _, _, Named(Term(_, TypeName(ty), _, _)))) => ty,
        _ => Bad,
    }
}

// What an array, a set or a file is made of.
fn item_of(ty: Ty) -> Ty {
    match ty { Array(_, item, _) => item, Slice(item, _) => item, Set(item) => item, File(item) => item, _ => Bad }
}

// Whether the two have the same values, laid out alike.
fn same(a: Ty, b: Ty) -> bool {
    match (a, b) {
        (Bad, _) | (_, Bad) | (Nil, Reference) | (Reference, Nil) => true,
        (Array(i, x, _), Array(j, y, _)) => same(i, j) && same(x, y),
        (Set(Ordinal(d, _, _)), Set(Ordinal(e, _, _))) => d == e,
        (Set(_), Set(_)) | (File(_), File(_)) | (Slice(_, _), Slice(_, _)) => same(item_of(a), item_of(b)),
        (Procedural(p, x), Procedural(q, y)) => same_params(p, q) && same(x, y),
        (Pointer(s, x), Pointer(t, y)) => target_of(s, x) == target_of(t, y),
        _ => a == b,
    }
}

// The type if it is ordinal, and otherwise `Bad`.
fn ordinal(ty: Ty, role: text, at: span) -> Ty {
    match ty {
        Discrete | Bad => ty,
        _ => {
            error(at, f"{role} must be an integer, a char, a boolean or an enumeration, not {describe(ty)}");
            Bad
        }
    }
}

fn type_in(term: Term) -> Ty {
    match term.type {
        TypeName(ty) => ty,
        Bad => Bad,
        _ => { error(term.span, f"`{source(term.span)}` is not a type"); Bad }
    }
}

fn array_type(indices: [Ty], item: Ty) -> Ty {
    if len(indices) == 0 { item } else {
        match (indices[0], array_type(slice(indices, 1, len(indices)), item)) {
            (_, Bad) => Bad,
            (Ordinal(_, low, high), row) => match array(high - low + 1, storage(row)) {
                Invalid => Bad,
                cells => Array(indices[0], row, cells),
            }
            _ => Bad,
        }
    }
}

fn subrange(low: Term, high: Term) -> Ty {
    match (low.type, ordinal_constant(low), ordinal_constant(high)) {
        (Ordinal(domain, _, _), Some(a), Some(b)) => {
            fitted(high, whole(domain));
            if a <= b {
                Ordinal(domain, a, b)
            } else {
                error(cover(low.span, high.span), "this range is empty");
                Bad
            }
        }
        _ => Bad,
    }
}

fn enumeration(here: Context, names: [Name], at: span) -> Ty {
    let ty = whole(Enumeration(for name in names { [name.text] }, at));
    for (i, name) in enumerate(names) {
        introduce(here.env, name, "constant", Named(literal(constant(i), ty, name.span)));
    }
    ty
}

// An enumeration of one value parses as a name in parentheses.
fn inner_name(at: span) -> Name {
    let all = source(at);
    Name(for i in 1..len(all) - 1 { if slice(all, i, i + 1) > " " { slice(all, i, i + 1) } }, at)
}

fn add_field(fields: scope[Field], field: Field) {
    if let Some(first) = declare(fields, lower(field.name.text), field) {
        error(field.name.span, f"the field `{field.name.text}` is already declared");
        note(first.name.span, "first declared here");
    }
}

%%

Type
    : Sum
      { let is_lone_name = slice(source(Sum.span), 0, 1) == "(";
        Sum.here = if is_lone_name { Context(..Type.here, env: newscope(), hides_names: true) } else { Type.here };
        Type.type = if is_lone_name { enumeration(Type.here, [inner_name(Sum.span)], Sum.span) } else {
            type_in(Sum.term)
        }; }
    | Sum1 '..' Sum2
      { Type.type = subrange(Sum1.term, Sum2.term); }
    | '(' ID ',' Names ')'
      { Type.type = enumeration(Type.here, [Name(ID.text, ID.span)] ++ Names.names, Type.span); }
    | '^' ID
      { Type.type = Pointer(Type.here.env, ID.text);
        Type.promises = [PointedAt(ID.text, ID.span)]; }
    | 'packed' Type1
    | 'array' '[' Indices ']' 'of' Type1
      { Type.type = array_type(Indices.indices, Type1.type); }
    | 'record' Fields 'end'
      { Fields.fields = newscope();
        Fields.offset = 0;
        Type.type = Record(Fields.fields, record(Fields.cells)); }
    | 'set' 'of' Type1
      { Type.type = Set(ordinal(Type1.type, "a member of a set", Type1.span)); }
    ;

Indices : Index ++ ',' ;
Index   : Type  { Index.indices = [ordinal(Type.type, "an index", Type.span)]; } ;

Fields : FieldGroup | FieldGroup ';' Fields1 ;

FieldGroup
    : %empty
    | Names ':' Type
      { let size = width(storage(Type.type));
        for (i, name) in enumerate(Names.names) {
            add_field(FieldGroup.fields, Field(name, Type.type, FieldGroup.offset + i * size));
        }
        FieldGroup.cells = for _ in Names.names { [storage(Type.type)] };
        FieldGroup.next = FieldGroup.offset + size * len(Names.names); }
    ;
