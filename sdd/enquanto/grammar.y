// enquanto: integers, arrays, `SE` and `ENQUANTO`.

%use "std/scopes" "std/values" "std/arrays" "std/control" "std/literals" "std/trees"
%use "mistakes"
%output code
%checks off

%epp ID "a name"
%epp NUM "a number"
%epp STRING "a string"
%reject OPEN_STRING "this string is not closed on its line"

%left '+' '-'
%left '*' '/' '%'
%right NEGATE

%group Stmts = Statements Statement Block
%group Exprs = Test Expr Lvalue Indices

%inh env: scope[Symbol] for Declarations Declaration Stmts Exprs    %copy
%syn code: code         for Program Declarations Declaration Stmts  %collect
%syn value: Value       for Test Expr Lvalue                        %pass
%syn tree: Tree         for Test Expr                               %pass
%syn indices: [Value]   for Indices
%syn sizes: [int]       for Sizes
%syn op: text           for Relation

fn declaration(env: scope[Symbol], name: text, at: span, sizes: [int]) -> code {
    `declare {new_variable(env, name, at, Variable, array_of(Int, sizes), sizes)}`
}

// With one type, these have nothing to check. A language that adds a type replaces them.
fn operation(left: Value, op: text, right: Value, at: span) -> Value { binary(left, op, right) }
fn assignment(target: Value, value: Value, at: span) -> code { assign(target, value) }

fn all_indexed(whole: Value, indices: [Value]) -> Value {
    if len(indices) == 0 { whole } else {
        all_indexed(indexed(whole, indices[0]), slice(indices, 1, len(indices)))
    }
}

// What a name with these indices stands for.
fn place(symbol: Symbol, indices: [Value], at: span) -> Value {
    let whole = ready(symbol.addr);
    match (len(symbol.dimensions), len(indices)) {
        (wanted, given) if wanted == given => all_indexed(whole, indices),
        (0, _) => {
            warning(at, f"`{symbol.name}` is an INT, so its index is ignored");
            whole
        }
        (_, 0) => {
            warning(at, f"`{symbol.name}` is an array and has no index, so element 0 is used");
            all_indexed(whole, for _ in symbol.dimensions { [ready(constant(0))] })
        }
        (wanted, given) => {
            let indices = if wanted == 1 { "index" } else { "indices" };
            error(at, f"`{symbol.name}` takes {wanted} {indices}, not {given}");
            note(symbol.span, "declared here");
            invalid()
        }
    }
}

%%

Program
    : Declarations Statements
      { Declarations.env = newscope();
        Statements.env = Declarations.env;
        if source(Declarations.span) == "" { warning(Statements.span, "the program has no variables"); }
        if source(Statements.span) == "" { warning(Statements.span, "the program has no statements"); } }
    ;

// ---- Declarations ----

Declarations : Declaration* ;

Declaration
    : 'INT' ID ';'         { Declaration.code = declaration(Declaration.env, ID.text, ID.span, []); }
    | 'LINT' ID Sizes ';'  { Declaration.code = declaration(Declaration.env, ID.text, ID.span, Sizes.sizes); }
    ;

Sizes : ('[' NUM ']')+  { Sizes.sizes = int_literals(NUM.text, NUM.span); } ;

// ---- Statements ----

Statements
    : %empty
    | Statement Statements1
    | Statement Declaration Statements1
      { error(Declaration.span, "a declaration must come before all statements"); }
    ;

Block : '{' Statements '}' ;

// The arrow is two tokens, so that `a<-1` in a test can be "less than minus one".
Statement
    : Lvalue '<' '-' Expr ';'
      { Statement.code = assignment(Lvalue.value, Expr.value, Expr.span); }
    | Lvalue '=' Expr ';'
      { error($2.span, "`=` compares; it does not assign");
        help("assign with `<-`"); }
    | 'LER' '(' Lvalue ')' ';'
      { Statement.code = Lvalue.value.code ++ `read Lvalue.value.addr`; }
    | 'ESCREVER' '(' Expr ')' ';'
      { Statement.code = Expr.value.code ++ `print Expr.value.addr`; }
    | 'ESCREVER' '(' STRING ')' ';'
      { Statement.code = `print {string_literal(STRING.text)}`; }
    | 'ESCREVER' '(' STRING ',' Expr ')' ';'
      { Statement.code = `print {string_literal(STRING.text)}` ++ Expr.value.code
            ++ `print Expr.value.addr`; }
    | 'SE' '(' Test ')' Block
      { Statement.code = if_then(Test.value, Block.code); }
    | 'SE' '(' Test ')' Block1 Block2
      { Statement.code = if_else(Test.value, Block1.code, Block2.code); }
    | 'ENQUANTO' '(' Test ')' Block
      { Statement.code = while_loop(Test.value, Block.code, newlabel()); }
    ;

// ---- Expressions ----

Test
    : Expr1 Relation Expr2
      { Test.value = operation(Expr1.value, Relation.op, Expr2.value, Test.span);
        Test.tree = infix(Expr1.tree, source(Relation.span), Expr2.tree, Test.value.addr); }
    ;

Relation
    : '<'  { Relation.op = "<"; }  | '>'  { Relation.op = ">"; }  | '='  { Relation.op = "=="; }
    | '<=' { Relation.op = "<="; } | '>=' { Relation.op = ">="; } | '!=' { Relation.op = "!="; }
    | '<' '=' { Relation.op = "<="; } | '>' '=' { Relation.op = ">="; } | '!' '=' { Relation.op = "!="; }
    ;

Expr
    : Expr1 '+' Expr2         { Expr.value = operation(Expr1.value, "+", Expr2.value, Expr.span);
                                Expr.tree = infix(Expr1.tree, "+", Expr2.tree, Expr.value.addr); }
    | Expr1 '-' Expr2         { Expr.value = operation(Expr1.value, "-", Expr2.value, Expr.span);
                                Expr.tree = infix(Expr1.tree, "-", Expr2.tree, Expr.value.addr); }
    | Expr1 '*' Expr2         { Expr.value = operation(Expr1.value, "*", Expr2.value, Expr.span);
                                Expr.tree = infix(Expr1.tree, "*", Expr2.tree, Expr.value.addr); }
    | Expr1 '/' Expr2         { Expr.value = operation(Expr1.value, "div", Expr2.value, Expr.span);
                                Expr.tree = infix(Expr1.tree, "/", Expr2.tree, Expr.value.addr); }
    | Expr1 '%' Expr2         { Expr.value = operation(Expr1.value, "%", Expr2.value, Expr.span);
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
    : ID Indices
      { Lvalue.value = match resolve(Lvalue.env, "variable", ID.text, ID.span) {
            Some(symbol) => place(symbol, Indices.indices, Lvalue.span),
            None => invalid(),
        }; }
    ;

Indices : ('[' Expr ']')*  { Indices.indices = Expr.value; } ;
