// bobw, with parameters, results and local variables.
//
//     :: int twice(n) ::
//         int sum = n + n
//         return sum
//     :;

%use "bobw"

%record Signature { parameters: int, has_result: bool }
// As in the base, a call is a hole until all functions are declared.
%record Call { hole: code, name: text, span: span, arguments: int, result: addr? }

%inh env: scope[Symbol]            for Parameter Arguments %copy
%inh has_result: bool              for Stmts %copy
%syn code: code                    for Parameter
%syn signatures: [text: Signature] for Functions Function %collect
%syn pending: [Call]               for Tops Stmts Texts Exprs Arguments %collect
%syn values: [Value]               for Arguments

fn complete(call: Call, f: Symbol, signature: Signature) {
    check_argument_count(f.name, signature.parameters, call.arguments, call.span, f.span);
    if call.result != None && !signature.has_result { error(call.span, f"`{f.name}` is void, so it gives no value"); }
    fill(call.hole, match call.result {
        Some(t) => `t = call f.addr, call.arguments`,
        None => `call f.addr, call.arguments`,
    });
}

%%

Program
    : Declarations Functions '||' 'main' '||' Body ':;' Ends
      { Body.has_result = false;
        for call in Declarations.pending ++ Functions.pending ++ Body.pending {
            if let Some(f) = find(Body.env, call.name, call.span, "a function") {
                complete(call, f, unwrap_or(get(Functions.signatures, call.name), Signature(0, false)));
            }
        } }
    ;

Function
    : '::' 'void' ID '::' Body ':;'
      { Body.env = newscope(Function.env);
        Body.has_result = false; }
    | '::' ('void' | 'int') ID '('
      { let f = new_function(Function.env, ID.text, ID.span);
        let own = newscope(Function.env); }
      Parameter ** ',' ')' '::' Body ':;'
      { Parameter.env = own;
        Body.env = own;
        Body.has_result = $2.text == "int";
        Function.signatures = [ID.text: Signature(len(Parameter.code), Body.has_result)];
        Function.code = define(f, (for code in Parameter.code { code }) ++ Body.code); }
    ;

Parameter : ID  { Parameter.code = `from_params {new_variable(Parameter.env, ID.text, ID.span, Parameter, Int, [])}`; } ;

Statement
    : 'int' Items
    | 'return' Source?
      { if Statement.has_result != (Source.span != None) {
            error(Statement.span, if Statement.has_result { "this function must return a value" } else { "only an `int` function returns a value" });
        }
        Statement.code = match Source.value { Some(v) => v.code ++ `return v.addr`, None => `return` }; }
    | ID '(' ')'
      { Statement.calls = [];
        Statement.pending = [Call(Statement.code, ID.text, ID.span, 0, None)]; }
    | ID '(' Arguments ')'
      { let hole = newhole();
        Statement.code = passed(Arguments.values) ++ hole;
        Statement.pending = Arguments.pending ++ [Call(hole, ID.text, ID.span, len(Arguments.values), None)]; }
    ;

Expr
    : ID '(' Arguments? ')'
      { let (hole, t, values) = (newhole(), newtemp(Int), unwrap_or(Arguments.values, []));
        Expr.value = Value(passed(values) ++ hole, t);
        Expr.tree = leaf(Expr.span, t);
        Expr.pending = unwrap_or(Arguments.pending, []) ++ [Call(hole, ID.text, ID.span, len(values), Some(t))]; }
    ;

Arguments : Expr ++ ','  { Arguments.values = Expr.value; } ;
