// Expressions and calls.

%left '||'
%left '&&'
%left '==' '!='
%left '<' '<=' '>' '>='
%left '+' '-'
%left '*' '/' '%'
%right '!'

%inh here: Context    for Expr Place Test Args ArgList %copy
%syn value: Value     for Expr Place Test %pass
%syn tree: Tree       for Expr %pass
%syn args: [Argument] for Args ArgList %collect

fn operation(left: Value, op: text, right: Value, at: span) -> Value {
    match (type_of(left.addr), op, type_of(right.addr)) {
        (Invalid, _, _) | (_, _, Invalid) => invalid(),
        (Int, "/", Int) => folded(left, "div", right),
        (Int, _, Int) | (Bool, "==" | "!=", Bool) => folded(left, op, right),
        (Int | Float, _, Int | Float) if op != "%" => {
            binary(converted(left, Float), op, converted(right, Float))
        }
        (String, "+" | "==" | "!=" | "<" | "<=" | ">" | ">=", String) => folded(left, op, right),
        (a, _, b) => {
            error(at, f"cannot apply `{source(at)}` to {name_of(a)} and {name_of(b)}");
            if op == "+" && (a == String || b == String) { help("convert the other operand with `toStr`"); }
            invalid()
        }
    }
}

// Whether a `switch` takes a case.
fn is_case(subject: Value, case: Value, at: span) -> Value {
    match (type_of(subject.addr), type_of(case.addr)) {
        (Invalid, _) | (_, Invalid) | (Int | Float, Int | Float) | (Bool, Bool) | (String, String) => {
            operation(subject, "==", case, at)
        }
        (a, b) => { error(at, f"this case is {name_of(b)}, but the `switch` is on {name_of(a)}"); invalid() }
    }
}

fn truth(v: Value, at: span) -> Value { fitted(v, Bool, at) }

fn number(v: Value, op: text, at: span) -> Value {
    match type_of(v.addr) {
        Int | Float | Invalid => v,
        other => { error(at, f"cannot apply `{op}` to {name_of(other)}"); invalid() }
    }
}

// Changes the variable or element by one, and gives its old value.
fn stepped(place: Value, op: text, at: span) -> Value {
    let target = pinned(number(place, op ++ op, at));
    let old = saved(target);
    let new = operation(ready(old.addr), op, ready(constant(1)), at);
    Value(old.code ++ assign(ready(target.addr), new), old.addr)
}

fn item(whole: Value, index: Value, at: span) -> Value {
    let ty = type_of(whole.addr);
    if !is_scalar(ty) { indexed(whole, index) } else {
        if ty != Invalid { error(at, f"this is {name_of(ty)}, not an array"); }
        invalid()
    }
}

// ---- Calls ----

// What a call gives when it has no result.
fn void(effect: code) -> Value { Value(effect, null) }

fn call(here: Context, name: text, at: span, args: [Argument]) -> Value {
    match (lookup(here.env, name), name) {
        (None, "print") => void(printed(args)),
        (None, "read" | "len" | "toInt" | "toFloat" | "toStr") => {
            let wanted = int(name != "read");
            if len(args) != wanted {
                error(at, f"`{name}` takes {if wanted == 0 { "no" } else { "one" }} argument");
                invalid()
            } else if wanted == 0 {
                let t = newtemp(String);
                Value(`read t`, t)
            } else { built_in(name, args[0].value, args[0].span) }
        }
        (None, _) => { resolve(here.functions, "function", name, at); invalid() }
        (Some(symbol), _) => match lookup(here.functions, name) {
            Some(f) if symbol.kind == Function => own_call(f, at, args),
            _ => {
                error(at, f"`{name}` is a variable, not a function");
                note(symbol.span, "declared here");
                invalid()
            }
        }
    }
}

fn own_call(f: Signature, at: span, args: [Argument]) -> Value {
    check_argument_count(f.symbol.name, len(f.parameters), len(args), at, f.symbol.span);
    let values = if len(args) == len(f.parameters) {
        value_arguments(for (arg, ty) in zip(args, f.parameters) { [fitted(arg.value, ty, arg.span)] })
    };
    if f.result == Null {
        void(call_code(f.symbol.addr, values))
    } else {
        call_result(f.symbol.addr, values, f.result)
    }
}

fn built_in(name: text, v: Value, at: span) -> Value {
    let t = newtemp();
    match (name, type_of(v.addr)) {
        (_, Invalid) | ("toStr", String) => v,
        ("toInt", Int | Float)    => converted(v, Int),
        ("toFloat", Int | Float)  => converted(v, Float),
        ("toInt", Bool)           => either(v, ready(constant(1)), ready(constant(0))),
        ("toInt", String)         => Value(v.code ++ `t = (int) v.addr`, t),
        ("toFloat", String)       => Value(v.code ++ `t = (float) v.addr`, t),
        ("toStr", Int | Float)    => number_as_string(v),
        ("toStr", Bool)           => either(v, ready(constant("true")), ready(constant("false"))),
        ("len", String)           => length_of(v),
        ("len", ty) if !is_scalar(ty) => Value(v.code, constant(sizes_of(ty)[0])),
        (_, ty) => { error(at, f"`{name}` cannot take {name_of(ty)}"); invalid() }
    }
}

// Nothing is written until every argument that has an effect has had it.
fn printed(args: [Argument]) -> code {
    let values = for arg in args {
        [match type_of(arg.value.addr) {
            Int | Float | String | Invalid => arg.value,
            Bool => built_in("toStr", arg.value, arg.span),
            other => { error(arg.span, f"`print` cannot take {name_of(other)}"); invalid() }
        }]
    };
    let lines = if has_effects(for v in values { v.code }) {
        let computed = in_order(values);
        (for v in computed { v.code }) ++ for v in computed { `print v.addr` }
    } else {
        for v in values { v.code ++ `print v.addr` }
    };
    lines ++ `print "\n"`
}

%%

Expr
    : Expr1 '||' Expr2
      { Expr.value = or_else(truth(Expr1.value, Expr1.span), truth(Expr2.value, Expr2.span));
        Expr.tree = infix(Expr1.tree, "||", Expr2.tree, Expr.value.addr); }
    | Expr1 '&&' Expr2
      { Expr.value = and_then(truth(Expr1.value, Expr1.span), truth(Expr2.value, Expr2.span));
        Expr.tree = infix(Expr1.tree, "&&", Expr2.tree, Expr.value.addr); }
    | Expr1 '==' Expr2     { Expr.value = operation(Expr1.value, "==", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "==", Expr2.tree, Expr.value.addr); }
    | Expr1 '!=' Expr2     { Expr.value = operation(Expr1.value, "!=", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "!=", Expr2.tree, Expr.value.addr); }
    | Expr1 '<' Expr2      { Expr.value = operation(Expr1.value, "<", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "<", Expr2.tree, Expr.value.addr); }
    | Expr1 '<=' Expr2     { Expr.value = operation(Expr1.value, "<=", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "<=", Expr2.tree, Expr.value.addr); }
    | Expr1 '>' Expr2      { Expr.value = operation(Expr1.value, ">", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, ">", Expr2.tree, Expr.value.addr); }
    | Expr1 '>=' Expr2     { Expr.value = operation(Expr1.value, ">=", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, ">=", Expr2.tree, Expr.value.addr); }
    | Expr1 '+' Expr2      { Expr.value = operation(Expr1.value, "+", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "+", Expr2.tree, Expr.value.addr); }
    | Expr1 '-' Expr2      { Expr.value = operation(Expr1.value, "-", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "-", Expr2.tree, Expr.value.addr); }
    | Expr1 '*' Expr2      { Expr.value = operation(Expr1.value, "*", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "*", Expr2.tree, Expr.value.addr); }
    | Expr1 '/' Expr2      { Expr.value = operation(Expr1.value, "/", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "/", Expr2.tree, Expr.value.addr); }
    | Expr1 '%' Expr2      { Expr.value = operation(Expr1.value, "%", Expr2.value, $2.span);
                             Expr.tree = infix(Expr1.tree, "%", Expr2.tree, Expr.value.addr); }
    | '!' Expr1            { Expr.value = inverted(truth(Expr1.value, Expr1.span));
                             Expr.tree = prefix("!", Expr1.tree, Expr.value.addr); }
    | '-' Expr1 %prec '!'  { Expr.value = negated(number(Expr1.value, "-", Expr.span));
                             Expr.tree = prefix("-", Expr1.tree, Expr.value.addr); }
    | Place '++'           { Expr.value = stepped(Place.value, "+", Expr.span);
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | Place '--'           { Expr.value = stepped(Place.value, "-", Expr.span);
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | Place                { Expr.value = loaded(Place.value);
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | ID '(' Args ')'      { Expr.value = call(Expr.here, ID.text, ID.span, Args.args);
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | INT                  { Expr.value = ready(constant(int_literal(INT.text, INT.span)));
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | FLOAT                { Expr.value = ready(constant(float_literal(FLOAT.text, FLOAT.span)));
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | STRING               { Expr.value = ready(constant(string_literal(STRING.text)));
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | TRUE                 { Expr.value = ready(constant(true));
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | FALSE                { Expr.value = ready(constant(false));
                             Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | '(' Expr1 ')'
    ;

Place
    : ID
      { Place.value = ready(find_variable(Place.here.env, ID.text, ID.span));
        mention(Place.value.addr); }
    | Place1 '[' Expr ']'
      { Place.value = item(Place1.value, fitted(Expr.value, Int, Expr.span), Place1.span); }
    ;

Test : Expr  { Test.value = truth(Expr.value, Expr.span); } ;

Args    : ArgList? ;
ArgList : Expr ++ ','  { ArgList.args = for (x, at) in zip(Expr.value, Expr.span) { [Argument(x, at)] }; } ;
