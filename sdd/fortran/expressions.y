// Expressions. A function cannot change what its own statement uses, so no operand has to be saved.

%left '.eqv.' '.neqv.'
%left '.or.'
%left '.and.'
%precedence '.not.'
%nonassoc RELATION
%left '//'
%left '+' '-'
%left '*' '/'
%precedence SIGN
%right '**'

%syn addr: addr            for Expr Reference Literal %pass
%syn tree: Tree            for Expr Reference %pass
%syn arguments: [Argument] for Arguments
%syn range: (addr, addr?)  for Range

// ---- Types. After an error a value is `Invalid`, and causes no more. ----

fn expected(value: addr, fits: bool, complaint: text, at: span) -> Value {
    if !fits && type_of(value) != Invalid { error(at, f"{complaint}, not {type_name(type_of(value))}"); }
    if fits { ready(value) } else { invalid() }
}

fn is_number(ty: type) -> bool { ty == Int || ty == Float }
fn number(value: addr, at: span) -> Value { expected(value, is_number(type_of(value)), "this must be a number", at) }
fn string(value: addr, at: span) -> Value { expected(value, type_of(value) == String, "this must be CHARACTER", at) }

fn logical(value: addr, at: span) -> Value {
    let checked = expected(value, type_of(value) == Bool, "this must be LOGICAL", at);
    if is_number(type_of(value)) { help(f"compare it, as in `{source(at)} .NE. 0`"); }
    checked
}

fn integer(value: addr, role: text, at: span) -> Value {
    as_type(expected(value, is_number(type_of(value)), f"{role} must be INTEGER", at), Int)
}

fn as_type(v: Value, ty: type) -> Value {
    match (int_value(v.addr), float_value(v.addr), ty) {
        (Some(n), _, Float) => Value(v.code, constant(float(n))),
        (_, Some(x), Int) if abs(x) < 9.0e15 => Value(v.code, constant(int(x))),
        _ => converted(v, ty),
    }
}

fn assignable(v: Value, ty: type, at: span) -> Value {
    let fits = type_of(v.addr) == ty || is_number(ty) && is_number(type_of(v.addr));
    if ty == Invalid { invalid() } else { after(v.code, as_type(expected(v.addr, fits, f"this must be {type_name(ty)}", at), ty)) }
}

// An INTEGER becomes REAL beside a REAL.
fn widened(a: Value, b: Value) -> (Value, Value) {
    let ty = if type_of(a.addr) == Float || type_of(b.addr) == Float { Float } else { Int };
    (as_type(a, ty), as_type(b, ty))
}

fn is_invalid(a: Value, b: Value) -> bool { type_of(a.addr) == Invalid || type_of(b.addr) == Invalid }

fn arithmetic(left: Value, op: text, right: Value) -> Value {
    let (a, b) = widened(left, right);
    if is_invalid(a, b) { invalid() } else { folded(a, if op == "/" && type_of(a.addr) == Int { "div" } else { op }, b) }
}

fn raised(base: Value, power: Value) -> Value {
    match (int_value(base.addr), int_value(power.addr)) {
        _ if is_invalid(base, power) => invalid(),
        (Some(m), Some(n)) if n >= 0 && pow(abs(float(m)), n) < 9.0e15 => ready(constant(pow(m, min(n, 64 + n % 2)))),
        (_, Some(2)) => { let x = loaded(base); after(x.code, folded(ready(x.addr), "*", ready(x.addr))) }
        _ if type_of(base.addr) == Int && type_of(power.addr) == Int => called(integer_power, [base, power]),
        _ => called(real_power, [as_type(base, Float), as_type(power, Float)]),
    }
}

%routine integer_power(base: Int, n: Int) -> Int `
    result = 1; if n >= 0 goto test; base = 1 div base; n = - n; goto test;
  square:
    base = base * base;
  test:
    bit = n % 2; if False bit goto even; result = result * base;
  even:
    n = n div 2; if n > 0 goto square;
    return result`

fn comparison(left: addr, written: text, right: addr, left_at: span, right_at: span) -> Value {
    let op = match lower(written) {
        ".lt." => "<", ".le." => "<=", ".gt." => ">", ".ge." => ">=", ".eq." => "==", ".ne." | "/=" => "!=", sign => sign,
    };
    let (a, b) = match type_of(left) {
        String => of_one_length(ready(left), string(right, right_at)),
        Bool => { error(left_at, "LOGICAL values are compared with `.EQV.` and `.NEQV.`"); (invalid(), invalid()) }
        _ => widened(number(left, left_at), number(right, right_at)),
    };
    let t = newtemp(Bool);
    Value(if !is_invalid(a, b) { a.code ++ b.code ++ `t = a.addr op b.addr` }, t)
}

// ---- Variables and arrays ----

fn variable(s: Symbol, at: span) -> addr {
    if s.kind != Variable {
        error(at, f"{quoted(s.name)} is a {if s.kind == Constant { "PARAMETER" } else { "function" }}, so it cannot be given a value");
        note(s.span, "declared here");
    }
    if s.kind == Variable { s.addr } else { invalid().addr }
}

fn scaled(v: Value, factor: addr) -> Value {
    match int_value(factor) { Some(n) => times(v, n), None => folded(v, "*", ready(factor)) }
}

// The first subscript varies fastest, as in Dragon Book 6.4.3: the offset is the sum of (i - low) * stride.
fn subscripted(s: Symbol, subscripts: [Argument], at: span) -> Value {
    if len(subscripts) != len(s.bounds) {
        error(at, f"{quoted(s.name)} has {len(s.bounds)} dimension{if len(s.bounds) != 1 { "s" }}, not {len(subscripts)}");
        note(s.span, "declared here");
    }
    let terms = for (i, (subscript, bound)) in enumerate(zip(subscripts, s.bounds)) {
        let (index, stride) = (within(s, subscript, bound), size_of(slice(s.bounds, 0, i)));
        [(scaled(index, stride), scaled(ready(bound.low), stride))]
    };
    let offset = plus(total(for (moving, _) in terms { [moving] }), negated(total(for (_, low) in terms { [low] })));
    if s.type == Invalid || len(subscripts) != len(s.bounds) { invalid() } else { part(ready(s.addr), offset, s.type) }
}

fn total(terms: [Value]) -> Value { if len(terms) == 0 { ready(constant(0)) } else { plus(terms[0], total(tail_of(terms))) } }

// An argument that is declared as `V(1)` is taken as `V(*)`, as old programs mean it.
fn within(s: Symbol, subscript: Argument, bound: Bound) -> Value {
    let i = loaded(integer(subscript.value.addr, "a subscript", subscript.span));
    let is_open = bound.high == None || is_element(s.addr) && int_value(unwrap_or(bound.high, null)) == Some(1);
    let complaint = f"a subscript of {upper(s.name)} is outside its bounds";
    match (int_value(bound.low), int_value(unwrap_or(bound.high, null))) {
        _ if type_of(i.addr) == Invalid => ready(constant(0)),
        (Some(low), Some(high)) if !is_open => checked(i, low, high),
        _ if !checks() || int_value(i.addr) != None && is_open => i,
        _ => Value(i.code ++ assertion(i.addr, ">=", bound.low, complaint)
            ++ if !is_open { assertion(i.addr, "<=", unwrap_or(bound.high, null), complaint) }, i.addr),
    }
}

// A loop over a whole array: the code before its body, the element, and the code after.
fn each_element(s: Symbol, at: span) -> (code, addr, code) {
    if s.bounds[len(s.bounds) - 1].high == None { error(at, f"the size of {quoted(s.name)} is not known here"); }
    let (i, again, done) = (newtemp(Int), newlabel(), newlabel());
    let cell = part(ready(s.addr), ready(i), s.type);
    (`i = 0; again: if i >= {size_of(s.bounds)} goto done` ++ cell.code, cell.addr, `i = i + 1; goto again; done:`)
}

// `A(...)` is an element, or else a call.
fn applied(env: Env, name: text, arguments: [Argument], name_at: span, at: span) -> Value {
    match lookup(env.symbols, name) {
        Some(f) if f.kind == StatementFunction => statement_call(env, f, arguments, at),
        _ if lookup(env.shapes, name) != None => subscripted(symbol(env, name, name_at), arguments, at),
        _ => function_call(env, name, name_at, arguments),
    }
}

fn node(left: Tree, op: text, right: Tree, result: addr) -> Tree { Binary(upper(op), type_name(type_of(result)), left, right) }

%%

Expr
    : Expr1 ('+' | '-' | '*' | '/') Expr2
      { let v = arithmetic(number(Expr1.addr, Expr1.span), $2.text, number(Expr2.addr, Expr2.span));
        Expr.addr = v.addr;
        Expr.code = Expr1.code ++ Expr2.code ++ v.code;
        Expr.tree = node(Expr1.tree, $2.text, Expr2.tree, Expr.addr); }
    | Expr1 '**' Expr2
      { let v = raised(number(Expr1.addr, Expr1.span), number(Expr2.addr, Expr2.span));
        Expr.addr = v.addr;
        Expr.code = Expr1.code ++ Expr2.code ++ v.code;
        Expr.tree = node(Expr1.tree, "**", Expr2.tree, Expr.addr); }
    | ('+' | '-') Expr1 %prec SIGN
      { let operand = number(Expr1.addr, Expr1.span);
        let v = if $1.text == "-" && type_of(operand.addr) != Invalid { negated(operand) } else { operand };
        Expr.addr = v.addr;
        Expr.code = Expr1.code ++ v.code;
        Expr.tree = Prefix($1.text, type_name(type_of(Expr.addr)), Expr1.tree); }
    | Expr1 '//' Expr2
      { let v = joined(string(Expr1.addr, Expr1.span), string(Expr2.addr, Expr2.span));
        Expr.addr = v.addr;
        Expr.code = Expr1.code ++ Expr2.code ++ v.code;
        Expr.tree = node(Expr1.tree, "//", Expr2.tree, Expr.addr); }
    | Expr1 RELATION Expr2
      { let v = comparison(Expr1.addr, RELATION.text, Expr2.addr, Expr1.span, Expr2.span);
        Expr.addr = v.addr;
        Expr.code = Expr1.code ++ Expr2.code ++ v.code;
        Expr.tree = node(Expr1.tree, RELATION.text, Expr2.tree, Expr.addr); }
    | Expr1 ('.and.' | '.or.') Expr2
      { let (a, b, done) = (logical(Expr1.addr, Expr1.span), logical(Expr2.addr, Expr2.span), newlabel());
        Expr.addr = newtemp(Bool);
        Expr.code = Expr1.code ++ `Expr.addr = a.addr`
            ++ (if lower($2.text) == ".or." { `if Expr.addr goto done` } else { `if False Expr.addr goto done` })
            ++ Expr2.code ++ `Expr.addr = b.addr; done:`;
        Expr.tree = node(Expr1.tree, $2.text, Expr2.tree, Expr.addr); }
    | Expr1 ('.eqv.' | '.neqv.') Expr2
      { let (a, b) = (logical(Expr1.addr, Expr1.span), logical(Expr2.addr, Expr2.span));
        Expr.addr = newtemp(Bool);
        Expr.code = Expr1.code ++ Expr2.code ++ `Expr.addr = a.addr {if lower($2.text) == ".eqv." { "==" } else { "!=" }} b.addr`;
        Expr.tree = node(Expr1.tree, $2.text, Expr2.tree, Expr.addr); }
    | '.not.' Expr1
      { let v = inverted(logical(Expr1.addr, Expr1.span));
        Expr.addr = v.addr;
        Expr.code = Expr1.code ++ v.code;
        Expr.tree = Prefix(".NOT.", "LOGICAL", Expr1.tree); }
    | '(' Expr1 ')'
    | Reference
    | Literal  { Expr.tree = Leaf(source(Expr.span), type_name(type_of(Expr.addr))); }
    ;

Reference
    : Name ('(' Arguments? ')')? Range?
      { let v = match Arguments.arguments {
            None if is_marked(Reference.env, "external", Name.name) && !is_dummy(Reference.env, Name.name) => {
                mark(Reference.env, "called", Name.name);
                declare(Reference.env.file.passed, Name.name, Name.span);
                ready(constant(Name.name))
            }
            None => ready(symbol(Reference.env, Name.name, Name.span).addr),
            Some(arguments) => applied(Reference.env, Name.name, unwrap_or(arguments, []), Name.span, Reference.span),
        };
        let v = match Range.range { Some(range) => after(v.code, substring_of(v.addr, range, Reference.span)), None => v };
        Reference.addr = v.addr;
        Reference.code = unwrap_or(unwrap_or(Arguments.code, None), ``) ++ unwrap_or(Range.code, ``) ++ v.code;
        Reference.tree = Leaf(source(Reference.span), type_name(type_of(v.addr))); }
    ;

Arguments : Expr ++ ','  { Arguments.arguments = for (addr, at) in zip(Expr.addr, Expr.span) { [Argument(ready(addr), at)] }; } ;

Range
    : '(' Expr1? ':' Expr2? ')'
      { let from = integer(unwrap_or(Expr1.addr, constant(1)), "a position", Range.span);
        let to = integer(unwrap_or(Expr2.addr, constant(1)), "a position", Range.span);
        Range.range = (from.addr, if Expr2.addr == None { None } else { Some(to.addr) });
        Range.code = unwrap_or(Expr1.code, ``) ++ unwrap_or(Expr2.code, ``) ++ from.code ++ to.code; }
    ;

Literal
    : INT     { Literal.addr = constant(int_literal(INT.text, INT.span)); }
    | REAL    { Literal.addr = constant(float_literal(replace(lower(REAL.text), "d", "e"), REAL.span)); }
    | TRUTH   { Literal.addr = constant(lower(TRUTH.text) == ".true."); }
    | STRING  { Literal.addr = constant(unquoted(unbroken(STRING.text))); }
    ;
