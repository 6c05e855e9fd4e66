// enquanto, with floats, a counting loop and functions.
//
//     FUNCAO REAL metade(INT n) { DEVOLVER n / 2.0; }
//     REAL x; LREAL v[3];
//     PARA (i <- 0 ATE 2) { v[i] <- metade(i); }

%use "enquanto"

%epp FLOAT "a number"
%mistake "for ..." => "enquanto has no `for`" "write `PARA (i <- 1 ATE n) { ... }`"
%mistake "def ..." "func ..." => "a function starts with `FUNCAO`" "as in `FUNCAO INT dobro(INT n) { DEVOLVER 2 * n; }`"
%mistake "return ..." => "enquanto has no `return`" "write `DEVOLVER n;`"

%inh env: scope[Symbol]        for Parameter Call %copy
%inh parameters: scope[[type]] for Declarations Declaration Stmts Exprs Call %copy    // of each function
%inh result: type?             for Declarations Declaration Stmts %copy               // of the function around
%syn addr: addr                for Parameter
%syn type: type                for Type
%syn value: Value              for Call

// An INT widens to a REAL, and nothing narrows.
fn fitted(v: Value, ty: type, at: span) -> Value {
    if ty == Int && type_of(v.addr) == Float { error(at, "this is a REAL, but an INT is needed"); }
    converted(v, ty)
}

// These three replace the base's. Inside each, its own name is the base's function.

fn operation(left: Value, op: text, right: Value, at: span) -> Value {
    if type_of(left.addr) != Float && type_of(right.addr) != Float { operation(left, op, right, at) } else {
        if op == "%" { error(at, "`%` takes two INTs"); }
        binary(converted(left, Float), if op == "div" { "/" } else { op }, converted(right, Float))
    }
}

fn assignment(target: Value, value: Value, at: span) -> code {
    assignment(target, fitted(value, type_of(target.addr), at), at)
}

fn place(symbol: Symbol, indices: [Value], at: span) -> Value {
    if symbol.kind != Function { place(symbol, indices, at) } else {
        error(at, f"`{symbol.name}` is a function, not a variable");
        invalid()
    }
}

fn call(f: Symbol, types: [type], arguments: [(Value, span)], at: span) -> Value {
    check_argument_count(f.name, len(types), len(arguments), at, f.span);
    call_into(newtemp(f.type), f.addr, for ((v, at), ty) in zip(arguments, types) { [fitted(v, ty, at)] })
}

%%

Program
    : Declarations Statements
      { Declarations.parameters = newscope();
        Statements.parameters = Declarations.parameters;
        Declarations.result = None;
        Statements.result = None; }
    ;

Declaration
    : 'REAL' ID ';'
      { Declaration.code = `declare {new_variable(Declaration.env, ID.text, ID.span, Variable, Float, [])}`; }
    | 'LREAL' ID Sizes ';'
      { let ty = array_of(Float, Sizes.sizes);
        Declaration.code = `declare {new_variable(Declaration.env, ID.text, ID.span, Variable, ty, Sizes.sizes)}`; }
    | 'FUNCAO' Type ID '('
      { let (f, own) = (newfunction(ID.text), newscope(Declaration.env));
        introduce(Declaration.env, Symbol(ID.text, ID.span, Function, Type.type, [], f));
        if Declaration.result != None { error($1.span, "a function cannot be inside another"); } }
      Parameter ** ',' ')'
      { declare(Declaration.parameters, ID.text, for p in Parameter.addr { [type_of(p)] }); }
      '{' Declarations Statements '}'
      { Parameter.env = own;
        Declarations.env = own;
        Statements.env = own;
        Declarations.result = Some(Type.type);
        Statements.result = Declarations.result;
        let entry = for p in Parameter.addr { `from_params p` };
        Declaration.code = define(f, entry ++ Declarations.code ++ Statements.code ++ `return {zero(Type.type)}`); }
    ;

Type      : 'INT' { Type.type = Int; } | 'REAL' { Type.type = Float; } ;
Parameter : Type ID  { Parameter.addr = new_variable(Parameter.env, ID.text, ID.span, Parameter, Type.type, []); } ;

Statement
    : 'PARA' '(' Lvalue '<' '-' Expr1 'ATE' Expr2 ')' Block
      { let (i, last) = (pinned(Lvalue.value), fixed(Expr2.value));
        let counter = ready(i.addr);
        let step = assignment(counter, operation(counter, "+", ready(constant(1)), Lvalue.span), Lvalue.span);
        Statement.code = i.code ++ assignment(counter, Expr1.value, Expr1.span) ++ last.code
            ++ while_loop(operation(counter, "<=", ready(last.addr), Expr2.span), Block.code ++ step, newlabel()); }
    | 'DEVOLVER' Expr ';'
      { if Statement.result == None { error($1.span, "`DEVOLVER` is not inside a function"); }
        let v = fitted(Expr.value, unwrap_or(Statement.result, Invalid), Expr.span);
        Statement.code = v.code ++ `return v.addr`; }
    | Call ';'
      { Statement.code = Call.value.code; }
    ;

Expr
    : FLOAT  { Expr.value = ready(constant(float_literal(FLOAT.text, FLOAT.span)));
               Expr.tree = leaf(Expr.span, Expr.value.addr); }
    | Call   { Expr.tree = leaf(Expr.span, Expr.value.addr); }
    ;

Call
    : ID '(' Expr ** ',' ')'
      { Call.value = match (resolve(Call.env, "function", ID.text, ID.span), lookup(Call.parameters, ID.text)) {
            (Some(f), Some(types)) if f.kind == Function => call(f, types, zip(Expr.value, Expr.span), ID.span),
            (Some(_), _) => { error(ID.span, f"`{ID.text}` is a variable, not a function"); invalid() }
            (None, _) => invalid(),
        }; }
    ;

Indices : ('[' Expr ']')*  { Indices.indices = for (v, at) in zip(Expr.value, Expr.span) { [fitted(v, Int, at)] }; } ;
