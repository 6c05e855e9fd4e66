// What expressions and designators stand for, and how a value is fitted to a type.

%record Term { value: Value, type: Ty, role: Role, span: span }

%variant Role {
    Computed,
    Assignable,
    ReadOnly,
    Letter(Position),       // `value` has the code for its string and its position
    Members([Range]),       // a set that is not built yet; `value` has the code for its bounds
}

%record Position { string: Term, index: addr }
%record Range { low: addr, high: addr }

// An argument, with the `:width:decimals` that `write` allows.
%record Actual { term: Term, format: [Term] }

%group Exprs = Expr Sum Product Factor Designator Selection Selected Indirect

%inh here: Context     for Exprs Call Actuals Actual Subscripts Ranges Span %copy
%syn term: Term        for Exprs %pass               // where the value is, its type, and the code that computes it
%syn tree: Tree        for Expr Sum Product Factor %pass // the expression tree
%syn name: Name        for Call
%syn actuals: [Actual] for Call Actuals Actual %collect // the arguments, each with its width and its decimals
%syn terms: [Term]     for Subscripts
%syn spans: [[Term]]   for Ranges Span %collect      // each is one bound or two
%syn text: text        for Text Piece %collect

fn computed(v: Value, ty: Ty, at: span) -> Term { Term(v, ty, Computed, at) }
fn literal(a: addr, ty: Ty, at: span) -> Term { computed(ready(a), ty, at) }
fn type_name(ty: Ty, at: span) -> Term { computed(invalid(), if ty == Bad { Bad } else { TypeName(ty) }, at) }
fn done(effect: code, at: span) -> Term { computed(Value(effect, null), Nothing, at) }
fn bad(at: span) -> Term { computed(invalid(), Bad, at) }
fn number(n: int) -> Value { ready(constant(n)) }

// A scalar as an operand, or the place of an array or a record.
fn value(term: Term) -> Value {
    match term.role {
        Letter(p) => {
            let (s, i) = (ready(p.string.value.addr), ready(p.index));
            let letter = if checks() {
                called(letter_at, [s, i])
            } else {
                binary(s, "at", plus(i, number(-1)))
            };
            after(term.value.code, letter)
        }
        Members(ranges) => {
            let set = newtemp(Address);
            let adding = for r in ranges {
                let part = newtemp();
                `part = set_range(r.low, r.high); set = set_merge(set, part, 1, 1)`
            };
            Value(term.value.code ++ `set = null` ++ adding, set)
        }
        _ => loaded(term.value),
    }
}

// ---- Conversions ----

fn as_real(term: Term) -> Value {
    match int_value(term.value.addr) {
        Some(n) => ready(constant(float(n))),
        None => converted(value(term), Float),
    }
}

// From this code on, a UTF-16 unit may be only half of a character.
fn first_surrogate() -> int { 55296 }

// For a `Textual` term.
fn as_string(term: Term) -> Value {
    let v = value(term);
    match (term.type, int_value(v.addr)) {
        (Discrete, Some(code)) if 0 <= code && code < first_surrogate() => ready(constant(chr(code))),
        (Discrete, _) => { let t = newtemp(); Value(v.code ++ `t = chr v.addr`, t) }
        // Only an array that is indexed from 0 ends at a `#0`.
        (Array(Ordinal(_, low, _), _, cells), _) => {
            called(if low == 0 { string_of_cells } else { string_of_all_cells }, [address_of(v), number(width(cells))])
        }
        _ => v,
    }
}

fn cut(s: Value, longest: int) -> Value {
    match text_value(s.addr) {
        Some(known) => ready(constant(slice(known, 0, longest))),
        None => binary(s, "take", number(longest)),
    }
}

// Only the types that are narrower than `integer` have their range checked.
fn in_range(v: Value, low: int, high: int, at: span) -> Value {
    match int_value(v.addr) {
        _ if low <= -2147483648 && high >= 2147483647 => v,
        Some(n) if n < low || n > high => { error(at, f"{n} is outside the range {low}..{high}"); v }
        _ => checked(v, low, high),
    }
}

// The value as that type, where Pascal converts it unasked.
fn fitted(term: Term, to: Ty) -> Value {
    match (term.type, to) {
        (Ordinal(d, a, b), Ordinal(e, low, high)) if d == e => {
            if low <= a && b <= high { value(term) } else {
                in_range(value(term), low, high, term.span)
            }
        }
        (Integer, Real) => as_real(term),
        (Str(given), Str(longest)) => if given <= longest { value(term) } else { cut(value(term), longest) },
        (Textual, Str(_)) => as_string(term),
        _ => fitted_as_a_whole(term, to),
    }
}

fn fitted_as_a_whole(term: Term, to: Ty) -> Value {
    match (term.type, to) {
        (Nil | Set(_) | Listed(_) | Array(_, _, _), Slice(item, false)) => slice_of(term, item),
        (Uncalled(routine), Procedural(_, _)) => fitted(lasting_value(routine, term.span), to),
        (given, _) if same(given, to) => value(term),
        _ => { mismatch(term, to); invalid() }
    }
}

fn int_of(term: Term) -> Value { fitted(term, integer()) }
fn string_of(term: Term) -> Value { fitted(term, long_string()) }

// A string that is made from others is cut to 255 characters, unless one of those is long.
fn made_string(v: Value, parts: [Term], at: span) -> Term {
    let is_long = contains(for part in parts { [part.type == long_string()] }, true);
    if is_long { computed(v, long_string(), at) } else { computed(cut(v, 255), string(), at) }
}

// As `fitted`, and a string may also go into an array of char.
fn stored_form(term: Term, to: Ty) -> Value {
    match (term.type, to) {
        (Str(_) | Char, Array(_, Char, cells)) => {
            let letters = newvariable("letters", cells);
            let arguments = [address_of(ready(letters)), number(width(cells)), as_string(term)];
            Value(`declare letters` ++ call_code(string_into_cells, arguments), letters)
        }
        _ => fitted(term, to),
    }
}

fn mismatch(term: Term, wanted: Ty) {
    error(term.span, f"expected {describe(wanted)}, found {describe(term.type)}");
    match (term.type, wanted) {
        (Real, Integer) if contains(source(term.span), "/") => {
            help("`/` always gives a real; divide integers with `div`")
        }
        (Real, Integer) => help("convert it with `round` or `trunc`"),
        (Char, Number) => help_char_as_number(),
        (Integer, Char) => help("`chr(n)` is the char with that code"),
        (Integer, Boolean) => help("compare it, as in `n <> 0`"),
        (Number, Str(_)) => help("convert it with `str(n, s)`"),
        (Str(_), Char) => help("take one letter, as in `s[1]`"),
        (Array(_, _, _), Array(_, _, _)) | (Record(_, _), Record(_, _)) => {
            help("declare both with the same named type")
        }
        _ => {}
    }
}

fn help_char_as_number() { help("`ord(c)` is a char's code, and `ord(c) - ord('0')` the value of a digit"); }

// ---- Designators ----

// A name without parentheses after it.
fn named(here: Context, name: text, at: span) -> Term {
    match meaning_of(here, name, at) {
        Named(term) => { mention(term.value.addr); Term(..term, span: at) }
        other => named_routine(here, other, name, at),
    }
}

fn named_routine(here: Context, meaning: Meaning, name: text, at: span) -> Term {
    match meaning {
        OwnName(routine, _) if here.whole.is_iso && len(routine.params) == 0 => call(here, routine, [], at),
        OwnName(_, result) => { mention(result.value.addr); Term(..result, span: at) }
        Routine(first) => {
            let routine = chosen(first, []);
            let is_complete = len(with_defaults(routine, [])) == len(routine.params);
            if is_complete { call(here, routine, [], at) } else { computed(invalid(), Uncalled(routine), at) }
        }
        Standard(library) => standard(here, library, lower(name), [], at),
        _ => { error(at, f"`{name}` is a label"); bad(at) }
    }
}

fn applied(here: Context, name: Name, actuals: [Actual], at: span) -> Term {
    match meaning_of(here, name.text, name.span) {
        Routine(routine) => call_by_name(here, routine, unformatted(actuals), at),
        OwnName(routine, _) => call_by_name(here, routine, unformatted(actuals), at),
        Standard(library) => standard(here, library, lower(name.text), actuals, at),
        Named(Term(_, Procedural(_, _), _, _)) => called_through(here, named(here, name.text, name.span), actuals, at),
        Named(Term(_, TypeName(ty), _, _)) if len(actuals) == 1 => cast(unformatted(actuals)[0], ty, at),
        Named(Term(_, Bad, _, _)) => bad(at),
        _ => { error(name.span, f"`{name.text}` is not a procedure or a function"); bad(at) }
    }
}

fn unformatted(actuals: [Actual]) -> [Term] {
    for actual in actuals {
        if len(actual.format) > 0 {
            error(actual.format[0].span, "only `write`, `writeln` and `str` take a width");
        }
        [actual.term]
    }
}

// Into the `size` numbers from `low` on, as dropping the high bits does.
fn wrapped(v: Value, low: int, size: int) -> Value {
    let rest = folded(plus(v, number(-low)), "%", number(size));
    plus(folded(plus(rest, number(size)), "%", number(size)), number(low))
}

fn cast(term: Term, to: Ty, at: span) -> Term {
    match (term.type, to) {
        (Discrete, Boolean) => computed(folded(value(term), "!=", number(0)), to, at),
        (Ordinal(_, a, b), Ordinal(Integers, low, high))
            if contains([255, 65535, 4294967295], high - low) && (a < low || b > high) => {
            computed(wrapped(value(term), low, high - low + 1), to, at)
        }
        (Discrete, Ordinal(_, low, high)) => computed(in_range(value(term), low, high, term.span), to, at),
        _ => computed(fitted(term, to), to, at),
    }
}

// What lies at an offset in an array or a record. It can be assigned if the whole can.
fn component(outer: Term, offset: Value, ty: Ty) -> Term {
    Term(..outer, value: part(outer.value, offset, storage(ty)), type: ty)
}

fn field_of(outer: Term, name: Name) -> Term {
    match outer.type {
        Record(fields, _) => match lookup(fields, lower(name.text)) {
            Some(field) => component(outer, number(field.offset), field.type),
            None => {
                error(name.span, f"this record has no field `{name.text}`");
                if let Some(near) = closest(fields, lower(name.text)) { help(f"did you mean `{near}`?"); }
                bad(outer.span)
            }
        }
        Pointer(_, _) => wrong_kind(outer, "a record; follow the pointer with `^` first"),
        _ => wrong_kind(outer, "a record"),
    }
}

fn subscripted(outer: Term, indices: [Term]) -> Term {
    if len(indices) == 0 {
        outer
    } else {
        subscripted(subscript(outer, indices[0]), slice(indices, 1, len(indices)))
    }
}

fn subscript(outer: Term, index: Term) -> Term {
    match outer.type {
        Array(Ordinal(domain, low, high), item, _) => {
            let i = in_range(fitted(index, whole(domain)), low, high, index.span);
            component(outer, times(plus(i, number(-low)), width(storage(item))), item)
        }
        Str(_) => {
            let i = int_of(index);
            let s = pinned_before(outer.value, i.code);
            let position = Position(Term(..outer, value: ready(s.addr)), i.addr);
            Term(Value(s.code ++ i.code, newtemp(Int)), char(), Letter(position), outer.span)
        }
        _ => rare_subscript(outer, index),
    }
}

fn rare_subscript(outer: Term, index: Term) -> Term {
    match outer.type {
        Slice(item, _) => slice_element(outer, item, int_of(index)),
        Pointer(env, name) => pointed_item(outer, target_of(env, name), int_of(index)),
        TypeName(Str(_)) => match ordinal_constant(index) {
            Some(n) => { in_range(index.value, 1, 255, index.span); type_name(Str(n), outer.span) }
            None => bad(outer.span),
        }
        _ => wrong_kind(outer, "an array or a string"),
    }
}

fn dereferenced(pointer: Term) -> Term {
    match pointer.type {
        Pointer(env, name) => {
            let ty = target_of(env, name);
            Term(pointee(pointer.value, storage(ty)), ty, Assignable, pointer.span)
        }
        File(_) | Stream => buffer_of(pointer),
        Nil => { error(pointer.span, "this pointer has no type, so it cannot be followed"); bad(pointer.span) }
        _ => wrong_kind(pointer, "a pointer"),
    }
}

fn wrong_kind(term: Term, wanted: text) -> Term {
    if term.type != Bad { error(term.span, f"this is {describe(term.type)}, not {wanted}"); }
    bad(term.span)
}

fn in_base(base: int, digits: text) -> int {
    if digits == "" { 0 } else {
        let last = ord(lower(slice(digits, len(digits) - 1, len(digits))));
        let digit = if last >= ord("a") { last - ord("a") + 10 } else { last - ord("0") };
        in_base(base, slice(digits, 0, len(digits) - 1)) * base + digit
    }
}

// Of decimal digits, or of others after `$`, `&` or `%`.
fn whole_number(digits: text, at: span) -> int {
    match slice(digits, 0, 1) {
        "$" if len(digits) <= 14 => in_base(16, slice(digits, 1, 14)),
        "&" if len(digits) <= 18 => in_base(8, slice(digits, 1, 18)),
        "%" if len(digits) <= 54 => in_base(2, slice(digits, 1, 54)),
        _ => int_literal(digits, at),
    }
}

fn integer_literal(n: int, at: span) -> Term { literal(constant(n), integer(), at) }

// A literal of one character is a char, which fits wherever a string does.
fn text_literal(letters: text, at: span) -> Term {
    if len(letters) == 1 && ord(letters) < first_surrogate() {
        literal(constant(ord(letters)), char(), at)
    } else {
        literal(constant(letters), if len(letters) > 255 { long_string() } else { string() }, at)
    }
}

%%

Expr
    : Sum
    | Expr1 RelOp Sum
      { Expr.term = relation(Expr1.term, RelOp.op, Sum.term, RelOp.span);
        Expr.tree = infix(Expr1.tree, RelOp.span, Sum.tree, Expr.term); }
    | Expr1 'in' Sum
      { Expr.term = membership(Expr1.term, Sum.term);
        Expr.tree = infix(Expr1.tree, $2.span, Sum.tree, Expr.term); }
    ;

Sum
    : Product
    | Sum1 AddOp Product
      { Sum.term = operation(Sum1.term, AddOp.op, Product.term, AddOp.span);
        Sum.tree = infix(Sum1.tree, AddOp.span, Product.tree, Sum.term); }
    ;

Product
    : Factor
    | Product1 MulOp Factor
      { let op = MulOp.op;
        Product.term = if Product.here.whole.is_iso && op == "%" {
            iso_mod(Product1.term, Factor.term, MulOp.span)
        } else {
            operation(Product1.term, op, Factor.term, MulOp.span)
        };
        Product.tree = infix(Product1.tree, MulOp.span, Factor.tree, Product.term); }
    ;

Factor
    : Designator      { Factor.tree = leaf(Factor.term); }
    | '(' Expr ')'    { Factor.term = Term(..Expr.term, span: Factor.span); }
    | 'not' Factor1 %prec SIGN
                      { Factor.term = negation(Factor1.term, Factor.span);
                        Factor.tree = prefix("not", Factor1.tree, Factor.term); }
    | '-' Factor1 %prec SIGN
                      { Factor.term = signed("-", Factor1.term, Factor.span);
                        Factor.tree = prefix("-", Factor1.tree, Factor.term); }
    | '+' Factor1 %prec SIGN
                      { Factor.term = signed("+", Factor1.term, Factor.span);
                        Factor.tree = prefix("+", Factor1.tree, Factor.term); }
    | '[' ']'         { Factor.term = set_of([], Factor.span);
                        Factor.tree = leaf(Factor.term); }
    | '[' Ranges ']'  { Factor.term = set_of(Ranges.spans, Factor.span);
                        Factor.tree = leaf(Factor.term); }
    | 'nil'           { Factor.term = literal(null, Nil, Factor.span);
                        Factor.tree = leaf(Factor.term); }
    | INT             { Factor.term = integer_literal(int_literal(INT.text, INT.span), INT.span);
                        Factor.tree = leaf(Factor.term); }
    | HEX             { Factor.term = integer_literal(whole_number(HEX.text, HEX.span), HEX.span);
                        Factor.tree = leaf(Factor.term); }
    | REAL            { Factor.term = literal(constant(float_literal(REAL.text, REAL.span)), Real, REAL.span);
                        Factor.tree = leaf(Factor.term); }
    | Text            { Factor.term = text_literal(Text.text, Text.span);
                        Factor.tree = leaf(Factor.term); }
    ;

Text : Piece+ ;

Piece
    : STRING  { Piece.text = replace(slice(STRING.text, 1, len(STRING.text) - 1), "''", "'"); }
    | CODE    { let code = whole_number(slice(CODE.text, 1, len(CODE.text)), CODE.span);
                if code >= first_surrogate() { error(CODE.span, "this code of a character is too large"); }
                Piece.text = chr(min(code, first_surrogate() - 1)); }
    ;

Designator
    : ID
      { Designator.term = named(Designator.here, ID.text, ID.span); }
    | Call
      { Designator.term = applied(Designator.here, Call.name, Call.actuals, Call.span); }
    | Selection
    ;

Selection
    : Selected '[' Subscripts ']'
      { Selection.term = Term(..subscripted(Selected.term, Subscripts.terms), span: Selection.span); }
    | Selected '.' ID
      { Selection.term = Term(..field_of(Selected.term, Name(ID.text, ID.span)), span: Selection.span); }
    | Selected '^'
      { Selection.term = Term(..dereferenced(Selected.term), span: Selection.span); }
    ;

Selected : Designator | '(' Expr ')' ;

Subscripts : Expr ++ ','  { Subscripts.terms = Expr.term; } ;

Call    : ID '(' Actuals? ')'  { Call.name = Name(ID.text, ID.span); } ;
Actuals : Actual ++ ',' ;

Actual
    : Expr                       { Actual.actuals = [Actual(Expr.term, [])]; }
    | Expr1 ':' Expr2            { Actual.actuals = [Actual(Expr1.term, [Expr2.term])]; }
    | Expr1 ':' Expr2 ':' Expr3  { Actual.actuals = [Actual(Expr1.term, [Expr2.term, Expr3.term])]; }
    ;

Ranges : Span ++ ',' ;

Span
    : Expr              { Span.spans = [[Expr.term]]; }
    | Expr1 '..' Expr2  { Span.spans = [[Expr1.term, Expr2.term]]; }
    ;

RelOp : '=' { RelOp.op = "=="; } | '<>' { RelOp.op = "!="; } | '<' { RelOp.op = "<"; }
      | '<=' { RelOp.op = "<="; } | '>' { RelOp.op = ">"; } | '>=' { RelOp.op = ">="; } ;
AddOp : '+' { AddOp.op = "+"; } | '-' { AddOp.op = "-"; } | 'or' { AddOp.op = "or"; }
      | 'xor' { AddOp.op = "xor"; } | '><' { AddOp.op = "><"; } ;
MulOp : '*' { MulOp.op = "*"; } | '/' { MulOp.op = "/"; } | 'div' { MulOp.op = "div"; }
      | 'mod' { MulOp.op = "%"; } | 'and' { MulOp.op = "and"; } | 'shl' { MulOp.op = "shl"; }
      | 'shr' { MulOp.op = "shr"; } | '<<' { MulOp.op = "shl"; } | '>>' { MulOp.op = "shr"; } ;
