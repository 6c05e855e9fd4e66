// bobw: global integers and arrays, functions without parameters, and three kinds of `for`.

%use "std/scopes" "std/values" "std/arrays" "std/control" "std/literals" "std/trees"
%use "mistakes"
%output code

%epp ID "a name"
%epp NUM "a number"
%epp STRING "a string"
%epp NEWLINE "a new line"
%epp FORMAT_TEXT "text"
%epp FORMAT_START "an f-string"
%reject OPEN_STRING "this string is not closed on its line"
%reject OPEN_FORMAT "the f-string on this line is not closed"
%reject OPEN_COMMENT "this comment is never closed"

%left 'and' 'or'
%right 'not'
%left '<' '>' '<=' '>=' '==' '!='
%left '+' '-'
%left '*' '/' '%'
%right NEGATE

%group Tops  = Declarations Items Item Functions Function
%group Stmts = Body Statement If For
%group Texts = Text Parts
%group Exprs = Source Expr List Lvalue Counter

%inh env: scope[Symbol] for Tops Stmts Texts Exprs   %copy
%syn code: code         for Program Tops Stmts Texts %collect
%syn value: Value       for Source Expr Lvalue       %pass
%syn tree: Tree         for Expr                     %pass
%syn values: [Value]    for List
%syn size: int          for Size
%syn addr: addr         for Counter

// Functions call each other in any order, so a call is a hole until all of them are declared.
%syn calls: [CallSite]  for Functions Function Stmts %collect
%record CallSite { hole: code, name: text, span: span }

// ---- Names ----

fn kind_of(symbol: Symbol) -> text {
    if symbol.kind == Function {
        "a function"
    } else if len(symbol.dimensions) > 0 {
        "an array"
    } else {
        "an integer"
    }
}

// The symbol of a name that must be of one kind, or `None` after an error.
fn find(env: scope[Symbol], name: text, at: span, kind: text) -> Symbol? {
    match resolve(env, if kind == "a function" { "function" } else { "variable" }, name, at) {
        Some(symbol) if kind_of(symbol) != kind => {
            error(at, f"`{name}` is {kind_of(symbol)}, not {kind}");
            note(symbol.span, "declared here");
            None
        }
        found => found,
    }
}

fn integer(env: scope[Symbol], name: text, at: span) -> addr {
    match find(env, name, at, "an integer") { Some(symbol) => symbol.addr, None => invalid().addr }
}

fn new_array(env: scope[Symbol], name: text, at: span, size: int) -> addr {
    new_variable(env, name, at, Variable, array(size, Int), [size])
}

// The check is written out, so that its error can name the line and the array.
fn item(whole: Symbol, index: Value, line: int) -> Value {
    let size = whole.dimensions[0];
    let complaint = f"line {line}: the index is outside the array {whole.name}";
    let check = match int_value(index.addr) {
        Some(n) if 0 <= n && n < size => ``,
        _ => if checks() {
            let (outside, inside) = (newlabel(), newlabel());
            `if index.addr < 0 goto outside; if index.addr < size goto inside;
             outside: error complaint; inside:`
        }
    };
    Value(index.code ++ check, element(whole.addr, index.addr))
}

// ---- Truth and loops ----

fn truth(v: Value) -> Value {
    if type_of(v.addr) == Bool { v } else { binary(v, "!=", ready(constant(0))) }
}

// A step that is not a constant is computed once in each pass, and gives the direction too.
fn range_loop(i: addr, first: Value, limit: Value, step: Value, body: code) -> code {
    let start = assign(ready(i), first);
    match int_value(step.addr) {
        Some(n) => {
            let test = binary(ready(i), if n < 0 { ">" } else { "<" }, limit);
            start ++ while_loop(test, body ++ `i = i + n`, newlabel())
        }
        None => {
            let (stride, moved, passes) = (newtemp(Int), newtemp(Int), newtemp(Int));
            let advance = step.code
                ++ `stride = step.addr; moved = stride * passes; i = i + moved; passes = 1`;
            let bound = ready(limit.addr);
            let downwards = binary(ready(stride), "<", ready(constant(0)));
            let test = either(downwards, binary(ready(i), ">", bound), binary(ready(i), "<", bound));
            start ++ `passes = 0` ++ while_loop(after(advance ++ limit.code, test), body, newlabel())
        }
    }
}

%%

// ---- Programs ----

Program
    : Declarations Functions '||' 'main' '||' Body ':;' Ends
      { Declarations.env = newscope();
        Functions.env = Declarations.env;
        Body.env = Declarations.env;
        for call in Functions.calls ++ Body.calls {
            if let Some(f) = find(Body.env, call.name, call.span, "a function") {
                fill(call.hole, `f.addr()`);
            }
        } }
    ;

End  : NEWLINE | ';' ;
Ends : End* ;

Declarations : ('int' Items End | End)* ;
Items        : Item ++ ',' ;

Item
    : ID
      { Item.code = `declare {new_variable(Item.env, ID.text, ID.span, Variable, Int, [])}`; }
    | ID '=' Source
      { let v = new_variable(Item.env, ID.text, ID.span, Variable, Int, []);
        Item.code = `declare v` ++ assign(ready(v), Source.value); }
    | ID Size
      { Item.code = `declare {new_array(Item.env, ID.text, ID.span, Size.size)}`; }
    | ID Size '=' '[' List ']'
      { let size = Size.size;
        let v = new_array(Item.env, ID.text, ID.span, size);
        if size > 0 && len(List.values) != size {
            error(List.span, f"`{ID.text}` has size {size}, but this list has length {len(List.values)}");
        }
        Item.code = `declare v` ++ for (i, x) in enumerate(List.values) { x.code ++ `v[i] = x.addr` }; }
    | ID Size '=' Source
      { new_array(Item.env, ID.text, ID.span, Size.size);
        error(Source.span, "an array starts from a list, such as `[1, 2, 3]`"); }
    ;

Size
    : '[' NUM ']'
      { Size.size = int_literal(NUM.text, NUM.span);
        if Size.size == 0 { error(NUM.span, "an array cannot have size 0"); } }
    ;

List : Expr ++ ','  { List.values = Expr.value; } ;

Functions : (Function Ends)* ;

Function
    : '::' 'void' ID  { let f = new_function(Function.env, ID.text, ID.span); }
      '::' Body ':;'  { Function.code = define(f, Body.code); }
    ;

// ---- Statements ----

Body : Statement ++ End ;

Statement
    : %empty
    | If
    | For
    | Lvalue '=' Source     { Statement.code = assign(Lvalue.value, Source.value); }
    | 'write' '(' Text ')'
    | ID '(' ')'            { Statement.code = newhole();
                              Statement.calls = [CallSite(Statement.code, ID.text, ID.span)]; }
    ;

If
    : 'if' Expr '::' Body ':;'
      { If.code = if_then(Expr.value, Body.code); }
    | 'if' Expr '::' Body1 '::' 'else' '::' Body2 ':;'
      { If.code = if_else(Expr.value, Body1.code, Body2.code); }
    | 'if' Expr '::' Body '::' 'else' If1
      { If.code = if_else(Expr.value, Body.code, If1.code); }
    ;

For
    : 'for' '(' Counter ',' Expr1 ',' Expr2 ')' '::' Body ':;'
      { For.code = range_loop(Counter.addr, Expr1.value, Expr2.value, ready(constant(1)), Body.code); }
    | 'for' '(' Counter ',' Expr1 ',' Expr2 ',' Expr3 ')' '::' Body ':;'
      { For.code = range_loop(Counter.addr, Expr1.value, Expr2.value, Expr3.value, Body.code); }
    | 'for' '(' Counter '=' Expr1 ',' Expr2 ',' ID '=' Expr3 ')' '::' Body ':;'
      { if ID.text != source(Counter.span) {
            error(ID.span, f"this loop must update `{source(Counter.span)}`, which it starts");
        }
        let i = ready(Counter.addr);
        let pass = Body.code ++ assign(i, Expr3.value);
        For.code = assign(i, Expr1.value) ++ while_loop(Expr2.value, pass, newlabel()); }
    | 'for' '(' Counter1 ',' Counter2 ')' '->' ID '::' Body ':;'
      { For.code = if let Some(whole) = find(For.env, ID.text, ID.span, "an array") {
            let k = newtemp(Int);
            let visit = `Counter1.addr = k; Counter2.addr = whole.addr[k]` ++ Body.code;
            range_loop(k, ready(constant(0)), ready(constant(whole.dimensions[0])), ready(constant(1)), visit)
        }; }
    ;

Counter : ID  { Counter.addr = integer(Counter.env, ID.text, ID.span); } ;

// ---- Input and output ----

Source
    : Expr
    | 'read' '(' Text ')'  { let t = newtemp(Int); Source.value = Value(Text.code ++ `read t`, t); }
    ;

// The code that writes it.
Text
    : %empty
    | STRING  { Text.code = `print {string_literal(STRING.text)}`; }
    | FORMAT_START Parts FORMAT_END
    ;

Parts
    : %empty
    | Parts1 FORMAT_TEXT
      { let plain = unescape(replace(replace(FORMAT_TEXT.text, "{{", "{"), "}}", "}"));
        Parts.code = Parts1.code ++ `print plain`; }
    | Parts1 '{' Expr '}'
      { Parts.code = Parts1.code ++ Expr.value.code ++ `print Expr.value.addr`; }
    ;

// ---- Expressions ----

Expr
    : Expr1 'and' Expr2       { Expr.value = and_then(Expr1.value, truth(Expr2.value));
                                Expr.tree = infix(Expr1.tree, "and", Expr2.tree, Expr.value.addr); }
    | Expr1 'or' Expr2        { Expr.value = or_else(Expr1.value, truth(Expr2.value));
                                Expr.tree = infix(Expr1.tree, "or", Expr2.tree, Expr.value.addr); }
    | 'not' Expr1             { Expr.value = inverted(Expr1.value);
                                Expr.tree = prefix("not", Expr1.tree, Expr.value.addr); }
    | Expr1 '<' Expr2         { Expr.value = binary(Expr1.value, "<", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "<", Expr2.tree, Expr.value.addr); }
    | Expr1 '>' Expr2         { Expr.value = binary(Expr1.value, ">", Expr2.value);
                                Expr.tree = infix(Expr1.tree, ">", Expr2.tree, Expr.value.addr); }
    | Expr1 '<=' Expr2        { Expr.value = binary(Expr1.value, "<=", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "<=", Expr2.tree, Expr.value.addr); }
    | Expr1 '>=' Expr2        { Expr.value = binary(Expr1.value, ">=", Expr2.value);
                                Expr.tree = infix(Expr1.tree, ">=", Expr2.tree, Expr.value.addr); }
    | Expr1 '==' Expr2        { Expr.value = binary(Expr1.value, "==", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "==", Expr2.tree, Expr.value.addr); }
    | Expr1 '!=' Expr2        { Expr.value = binary(Expr1.value, "!=", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "!=", Expr2.tree, Expr.value.addr); }
    | Expr1 '+' Expr2         { Expr.value = binary(Expr1.value, "+", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "+", Expr2.tree, Expr.value.addr); }
    | Expr1 '-' Expr2         { Expr.value = binary(Expr1.value, "-", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "-", Expr2.tree, Expr.value.addr); }
    | Expr1 '*' Expr2         { Expr.value = binary(Expr1.value, "*", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "*", Expr2.tree, Expr.value.addr); }
    | Expr1 '/' Expr2         { Expr.value = binary(Expr1.value, "div", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "/", Expr2.tree, Expr.value.addr); }
    | Expr1 '%' Expr2         { Expr.value = binary(Expr1.value, "%", Expr2.value);
                                Expr.tree = infix(Expr1.tree, "%", Expr2.tree, Expr.value.addr); }
    | '-' Expr1 %prec NEGATE  { Expr.value = negated(Expr1.value);
                                Expr.tree = prefix("-", Expr1.tree, Expr.value.addr); }
    | '(' Expr1 ')'
    | NUM                     { Expr.value = ready(constant(int_literal(NUM.text, NUM.span)));
                                Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | Lvalue                  { Expr.value = loaded(Lvalue.value);
                                Expr.tree = leaf(Expr.span, Expr.value.addr); }
    ;

Lvalue
    : ID
      { Lvalue.value = ready(integer(Lvalue.env, ID.text, ID.span)); }
    | ID '[' Expr ']'
      { Lvalue.value = match find(Lvalue.env, ID.text, ID.span, "an array") {
            Some(whole) => item(whole, Expr.value, ID.line),
            None => invalid(),
        }; }
    ;
