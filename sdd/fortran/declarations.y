// The statements that declare: types, DIMENSION, IMPLICIT, PARAMETER, COMMON, SAVE and DATA.

%syn type: Typed            for Type
%inh type: Typed?           for Declarator
%syn length: int            for Length
%syn bounds: [Bound]        for Bounds Dimensions %pass
%syn bound: Bound           for Bound
%chain stride -> size: addr for Dimensions Bound    // how many elements the dimensions so far have
%inh block: text            for Common Member %copy
%syn cells: [Cell]          for Datum
%syn values: [(addr, span)] for Initial
%syn addr: addr             for Constant

// An element that DATA names. A subscript is a constant, or the variable of an implied DO.
%record Cell { symbol: Symbol, subscripts: [addr], span: span }

// A bound keeps the value that it had on entry.
fn held(v: Value) -> Value {
    if is_constant(v.addr) { v } else {
        let own = newvariable("bound", Int);
        Value(v.code ++ `declare own; own = v.addr`, own)
    }
}

fn integer_constant(value: addr, role: text, at: span) -> int {
    if int_value(value) == None && type_of(value) != Invalid { error(at, f"{role} must be an INTEGER constant"); }
    unwrap_or(int_value(value), 1)
}

fn named_constant(env: Env, name: text, at: span, value: addr, value_at: span) -> code {
    let Typed(ty, length) = type_of_name(env, name, at);
    let v = assignable(ready(value), ty, value_at);
    let v = if ty == String && length > 0 { fitted_to(v, constant(length)) } else { v };
    // One that the translation cannot work out, such as `4 * ATAN(1.0)`, is computed on entry.
    let addr = if is_constant(v.addr) { v.addr } else { newvariable(name, ty) };
    if let Some(used) = declare(env.own, name, Symbol(name, at, Constant, ty, 0, [], addr)) { too_late(used, at); }
    if addr != v.addr { v.code ++ `addr = v.addr` }
}

// The cells that a name stands for in DATA.
fn cells_of(env: Env, s: Symbol, subscripts: [addr], at: span) -> [Cell] {
    mark(env, "save", s.name);
    match (s.kind, lookup(env.homes, s.name)) {
        (Variable, None | Some(InCommon(_))) if len(subscripts) > 0 => [Cell(s, subscripts, at)],
        (Variable, None | Some(InCommon(_))) if len(s.bounds) > 0 => {
            let flat = Symbol(..s, bounds: [Bound(constant(0), None, constant(0))]);
            for i in 0..unwrap_or(count_of(s.bounds), 0) { [Cell(flat, [constant(i)], at)] }
        }
        (Variable, None | Some(InCommon(_))) => [Cell(s, [], at)],
        _ => { error(at, f"DATA cannot give {quoted(s.name)} a value"); [] }
    }
}

fn initialised(cell: Cell, value: addr, at: span) -> code {
    let s = cell.symbol;
    let indices = for i in cell.subscripts { [Argument(ready(constant(integer_constant(i, "a subscript in DATA", cell.span))), cell.span)] };
    let place = if len(indices) == 0 { ready(s.addr) } else { subscripted(s, indices, cell.span) };
    let store = place.code ++ stored(place.addr, s.length, assignable(ready(value), s.type, at));
    if int_value(value) != Some(0) && float_value(value) != Some(0.0) { store }
}

%%

Declaration
    : Type '::'? Declarator ++ ','    { Declarator.type = Some(Type.type); }
    | 'dimension' Declarator ++ ','   { Declarator.type = None; }
    | 'parameter' '(' Definition ++ ',' ')'
    | 'common' Common  { Common.block = ""; }
    | 'data' DataSet ++ (','?)
    | 'implicit' Rule ++ ','
    | 'implicit' ID
      { if lower(ID.text) != "none" { error(ID.span, "IMPLICIT needs a type, or NONE"); }
        for letter in 0..26 { declare(Declaration.env.implicit, chr(ord("a") + letter), None); } }
    | 'save' (Name | '/' Name1 '/') ** ','
      { for name in Name.name { mark(Declaration.env, "save", unwrap_or(name, "/")); }
        if len(Name.name) == 0 { mark(Declaration.env, "save", ""); } }
    | 'external' Name ++ ','  { for name in Name.name { mark(Declaration.env, "external", name); } }
    | 'intrinsic' Name ++ ','
    ;

Type
    : 'integer' ('*' INT)?           { Type.type = Typed(Int, 0); }
    | ('real' ('*' INT)? | DOUBLE)   { Type.type = Typed(Float, 0); }
    | 'logical' ('*' INT)?           { Type.type = Typed(Bool, 0); }
    | 'character' Length?            { Type.type = Typed(String, unwrap_or(Length.length, 1)); }
    | 'complex' ('*' INT)?           { refuse(Type.env.file, "COMPLEX is", $1.span); Type.type = Typed(Invalid, 0); }
    ;

Length
    : '*' INT              { Length.length = int_literal(INT.text, INT.span); }
    | '*' '(' '*' ')'      { Length.length = 0; }
    | '*' '(' Expr ')'     { Length.length = integer_constant(Expr.addr, "a length", Expr.span); }
    ;

Declarator
    : Name Bounds? Length?
      { if let Some(Typed(ty, length)) = Declarator.type {
            give_type(Declarator.env, Name.name, Name.span, Typed(ty, if ty == String { unwrap_or(Length.length, length) } else { 0 }));
        }
        if Bounds.bounds == None && Declarator.type == None { error(Name.span, f"DIMENSION needs the bounds of {quoted(Name.name)}"); }
        Declarator.code = unwrap_or(Bounds.code, ``) ++ if let Some(bounds) = Bounds.bounds {
            give_shape(Declarator.env, Name.name, Name.span, bounds);
            made_on_entry(Declarator.env, Name.name, Name.span, bounds)
        }; }
    ;

Bounds     : '(' Dimensions ')'  { Dimensions.stride = constant(1); } ;
Dimensions : Bound ++ ','        { Dimensions.bounds = Bound.bound; } ;

Bound
    : (Expr1 ':')? (Expr2 | '*')
      { let low = held(integer(unwrap_or(Expr1.addr, constant(1)), "a bound", Bound.span));
        let high = held(integer(unwrap_or(Expr2.addr, low.addr), "a bound", Bound.span));
        let count = plus(ready(high.addr), folded(ready(constant(1)), "-", ready(low.addr)));
        let size = held(scaled(count, Bound.stride));
        Bound.size = match int_value(size.addr) { Some(n) if n < 0 => constant(0), _ => size.addr };
        Bound.bound = Bound(low.addr, if Expr2.addr == None { None } else { Some(high.addr) }, Bound.size);
        Bound.code = unwrap_or(Expr1.code, ``) ++ unwrap_or(Expr2.code, ``) ++ low.code ++ high.code ++ size.code; }
    ;

Definition
    : Name '=' Expr  { Definition.code = Expr.code ++ named_constant(Definition.env, Name.name, Name.span, Expr.addr, Expr.span); } ;

// Each name is in the block that was named last.
Common
    : Member (','? Common1)?
    | ('/' Name? '/' | '//') Common1  { Common1.block = unwrap_or(unwrap_or(Name.name, None), ""); }
    ;

Member
    : Name Bounds?
      { give_home(Member.env, Name.name, Name.span, InCommon(Member.block));
        if let Some(bounds) = Bounds.bounds { give_shape(Member.env, Name.name, Name.span, bounds); } }
    ;

Rule
    : Type '(' (ID1 ('-' ID2)?) ++ ',' ')'
      { for (first, last) in zip(ID1.text, ID2.text) {
            for letter in ord(lower(first))..ord(lower(unwrap_or(last, first))) + 1 {
                declare(Rule.env.implicit, chr(letter), Some(Type.type));
            }
        } }
    ;

// ---- DATA ----

DataSet
    : Datum ++ ',' '/' Initial ++ ',' '/'
      { let cells = for some in Datum.cells { some };
        let values = for some in Initial.values { some };
        if len(values) != len(cells) && len(cells) > 0 {
            warning(DataSet.span, f"the names here need {len(cells)} value{if len(cells) > 1 { "s" }}, not {len(values)}");
        }
        DataSet.data = for (cell, (value, at)) in zip(cells, values) { initialised(cell, value, at) }; }
    ;

Datum
    : Name ('(' Expr ++ ',' ')')?
      { Datum.cells = cells_of(Datum.env, symbol(Datum.env, Name.name, Name.span), unwrap_or(Expr.addr, []), Datum.span); }
    | '(' Datum1 ++ ',' ',' Name '=' Expr1 ',' Expr2 (',' Expr3)? ')'
      { let index = symbol(Datum.env, Name.name, Name.span).addr;
        let first = integer_constant(Expr1.addr, "a limit in DATA", Expr1.span);
        let last = integer_constant(Expr2.addr, "a limit in DATA", Expr2.span);
        let step = integer_constant(unwrap_or(Expr3.addr, constant(1)), "a step in DATA", Datum.span);
        Datum.cells = for round in 0..(if step == 0 { 0 } else { (last - first + step) / step }) {
            for cell in for some in Datum1.cells { some } {
                [Cell(..cell, subscripts: for i in cell.subscripts { [if i == index { constant(first + round * step) } else { i }] })]
            }
        }; }
    ;

Initial
    : (Constant1 '*')? Constant2
      { let count = integer_constant(unwrap_or(Constant1.addr, constant(1)), "a count", Initial.span);
        Initial.values = for _ in 0..count { [(Constant2.addr, Constant2.span)] }; }
    ;

Constant
    : '+'? Literal  { Constant.addr = Literal.addr; }
    | '-' Literal   { Constant.addr = negated(number(Literal.addr, Literal.span)).addr; }
    | Name
      { Constant.addr = symbol(Constant.env, Name.name, Name.span).addr;
        if !is_constant(Constant.addr) { error(Name.span, f"{quoted(Name.name)} is no constant"); } }
    ;
