// ConvCC, as an L-attributed definition that translates it to three-address code.
// Edit a copy, and pass it with `--grammar` to change the compiler. docs/writing/notation.md has the notation.

%use "std/scopes" "std/values" "std/arrays" "std/literals" "std/control" "std/trees" "mistakes"
%start Program
%output code
%backend tac

%verifies "every arithmetic expression is well typed"
          "every declaration is valid in its scope"
          "every `break` is inside a loop"

%epp ID "a name"
%epp INT "a number"
%epp FLOAT "a number"
%epp STRING "a string"
%reject OPEN_STRING "this string is not closed on its line"
%reject OPEN_COMMENT "this comment is never closed"

// An `else` belongs to the nearest `if`.
%nonassoc THEN
%nonassoc 'else'

// ---- Attributes. `%copy`, `%pass` and `%collect` imply the equations that are left out. ----

%group Stmts = Block Statements Statement Simple Branch
%group Arith = Sum Term Unary Factor
%group Exprs = Arith Expr Test Lvalue Index Sizes Call Args ArgList Arg
%group Rest  = Items Item Function Params ParamList Param Declaration Assign

%inh env: scope[Symbol] for Stmts Exprs Rest        %copy     // the names in scope
%inh exit: label?       for Stmts                   %copy     // where `break` goes
%syn code: code         for Program Stmts Exprs Rest %collect // its three-address code
%syn addr: addr         for Arith Expr Test Index   %pass     // where the value is
%syn addr: addr         for Lvalue                            // a variable or an element
%syn type: type         for Arith Expr Lvalue       %pass     // the type of the value
%syn type: type         for Type                              // the type that it names
%syn op: text           for RelOp AddOp MulOp                 // the operator
%syn dimensions: [int]  for Dimensions                        // the sizes of a declared array
%syn sizes: [addr]      for Sizes                             // where the sizes of a new array are
%syn tree: Tree         for Arith                   %pass     // the expression tree

// A function may be called before it is defined, and its result has no declared type. So a call
// or a `return` leaves a hole in the code, which is filled once all that it depends on is known.
%syn name: text         for Callee                            // the function's name
%inh target: addr?      for Call                              // where the result goes
%syn params: [addr]     for Params ParamList Param  %collect  // the parameters, in order
%syn args: [Argument]   for Args ArgList Arg        %collect  // the arguments, in order
%syn returns: [Return]  for Stmts Items Item        %collect  // each `return` inside it
%syn calls: [CallSite]  for Stmts Items Item Function Assign Call %collect // each call inside it
%syn functions: [Signature] for Items Item Function %collect  // the functions that it defines

%record Return { hole: code, span: span, value: addr }
%record CallSite { hole: code, span: span, name: text, args: [Argument], target: addr? }
%record Signature { name: text, span: span, addr: addr, params: [addr], result: type }

// ---- Types ----

// The type that both operands are converted to.
fn operand_type(left: type, op: text, right: type) -> type? {
    match (left, op, right) {
        (Int, "/", Int)                       => Some(Float),
        (Int, _, Int)                         => Some(Int),
        (Invalid, _, _) | (_, _, Invalid)     => Some(Invalid),
        (_, "%", _)                           => None,
        (Int | Float, _, Int | Float)         => Some(Float),
        (String, "-" | "*" | "/", String)     => None,
        (String, _, String)                   => Some(String),
        _                                     => None,
    }
}

fn common_type(left: addr, op: text, right: addr, at: span) -> type {
    match operand_type(type_of(left), op, type_of(right)) {
        Some(common) => common,
        None => {
            error(at, f"cannot apply `{op}` to {type_of(left)} and {type_of(right)}");
            Invalid
        }
    }
}

// `left op right`, with the operands converted to `common` first.
fn operation(left: addr, op: text, right: addr, common: type, result: type) -> Value {
    let a = converted(ready(left), common);
    let b = converted(ready(right), common);
    let t = newtemp(result);
    Value(a.code ++ b.code ++ `t = a.addr op b.addr`, t)
}

// The code and the result of `left op right`, after a check of the types.
fn arithmetic(left: addr, op: text, right: addr, at: span) -> Value {
    let common = common_type(left, op, right, at);
    operation(left, op, right, common, common)
}

// The code of a comparison, whose result is 0 or 1, after a check of the types.
fn comparison(left: addr, op: text, right: addr, at: span) -> Value {
    match (type_of(left), op, type_of(right)) {
        (Null, "==" | "!=", _) | (_, "==" | "!=", Null) => {
            let t = newtemp(Int);
            Value(`t = left op right`, t)
        }
        _ => {
            let common = common_type(left, op, right, at);
            operation(left, op, right, common, if common == Invalid { Invalid } else { Int })
        }
    }
}

// The type of an operand that must be a number.
fn number_type(value: addr, role: text, at: span) -> type {
    match type_of(value) {
        String | Null => { error(at, f"{role} must be a number, not {type_of(value)}"); Invalid }
        number => number,
    }
}

// A value on its way into a variable, an element or a parameter.
fn stored(value: addr, to: type, at: span) -> Value {
    match (type_of(value), to) {
        (Float, Int) => warning(at, "this float is truncated to an int"),
        (Int | Float, String) | (String, Int | Float) => {
            error(at, f"expected {to}, found {type_of(value)}")
        }
        _ => {}
    }
    converted(ready(value), to)
}

// The code that converts a value and stores it.
fn assignment(target: addr, value: addr, at: span) -> code {
    let v = stored(value, type_of(target), at);
    v.code ++ `target = v.addr`
}

// ---- Functions ----

// The type that all of a function's results fit in, or `Null` if it returns none.
fn result_type(returns: [Return]) -> type {
    let types = for r in returns { [type_of(r.value)] };
    let strings = for r in returns { if type_of(r.value) == String { [r] } };
    let numbers = for r in returns { if contains([Int, Float], type_of(r.value)) { [r] } };
    if len(strings) > 0 && len(numbers) > 0 {
        error(strings[0].span, "a function cannot return both strings and numbers");
        note(numbers[0].span, "it returns a number here");
        Invalid
    } else if contains(types, Invalid) { Invalid }
    else if len(strings) > 0 { String }
    else if contains(types, Float) { Float }
    else if len(numbers) > 0 { Int }
    else { Null }
}

// The code that returns a value, converted to the function's result type.
fn return_code(value: addr, result: type) -> code {
    if value == null { `return` } else {
        let v = converted(ready(value), result);
        v.code ++ `return v.addr`
    }
}

// The code of a call, once its function is known.
fn completed(call: CallSite, callee: Signature) -> code {
    check_argument_count(call.name, len(callee.params), len(call.args), call.span, callee.span);
    let args = if len(call.args) == len(callee.params) {
        for (arg, p) in zip(call.args, callee.params) { [stored(arg.value.addr, type_of(p), arg.span)] }
    };
    match call.target {
        None => call_code(callee.addr, args),
        Some(target) => {
            let t = newtemp(if callee.result == Null { type_of(target) } else { callee.result });
            call_into(t, callee.addr, args).code ++ assignment(target, t, call.span)
        }
    }
}

// What follows the top-level statements: `main`, or else `principal`, with zeros as arguments.
fn start_code(functions: scope[Signature]) -> code {
    let entry = match lookup(functions, "main") { None => lookup(functions, "principal"), main => main };
    if let Some(f) = entry {
        call_code(f.addr, for p in f.params { [ready(zero(type_of(p)))] })
    }
}

%%

// ---- Programs and functions ----

Program
    : Items
      { Items.env = newscope();
        let functions = newscope();
        for f in Items.functions { declare(functions, f.name, f); }
        for call in Items.calls {
            if let Some(callee) = resolve(functions, "function", call.name, call.span) {
                fill(call.hole, completed(call, callee));
            }
        }
        for r in Items.returns { fill(r.hole, start_code(functions) ++ `return`); }
        Program.code = Items.code ++ start_code(functions); }
    ;

Items : Item* ;

Item
    : Function
    | Statement  { Statement.exit = None; }
    ;

Function
    : 'def' ID   { let f = new_function(Function.env, ID.text, ID.span); }
      '(' Params ')' '{' Statements '}'
      { Params.env = newscope(Function.env);
        Statements.env = Params.env;
        Statements.exit = None;
        let result = result_type(Statements.returns);
        for r in Statements.returns { fill(r.hole, return_code(r.value, result)); }
        Function.code = define(f, Params.code ++ Statements.code);
        Function.functions = [Signature(ID.text, ID.span, f, Params.params, result)]; }
    ;

Params    : ParamList? ;
ParamList : Param ++ ',' ;

Param
    : Type ID
      { let p = new_variable(Param.env, ID.text, ID.span, Parameter, Type.type, []);
        Param.code = `from_params p`;
        Param.params = [p]; }
    ;

// ---- Declarations ----

Declaration
    : Type ID Dimensions
      { let sizes = Dimensions.dimensions;
        let v = new_variable(Declaration.env, ID.text, ID.span, Variable, Type.type, sizes);
        Declaration.code = `declare v[{for size in sizes { [constant(size)] }}]`; }
    | Declaration1 '=' Expr
      { error($2.span, "a declaration cannot give a value");
        help("declare the variable, and then assign to it: `int n; n = 1;`"); }
    ;

Dimensions
    : ('[' INT ']')*  { Dimensions.dimensions = int_literals(INT.text, INT.span); } ;

Type
    : 'int'     { Type.type = Int; }
    | 'float'   { Type.type = Float; }
    | 'string'  { Type.type = String; }
    ;

// ---- Statements ----

Statements : Statement* ;
Statement  : Block | Simple ;

Block : '{' Statements '}'  { Statements.env = newscope(Block.env); } ;

// The body of an `if` or a `for` is one scope, with or without braces.
Branch
    : Block
    | Simple  { Simple.env = newscope(Branch.env); }
    ;

Simple
    : Declaration ';'
    | Assign ';'
    | ';'
    | Call ';'
      { Call.target = None; }
    | 'print' Expr ';'
      { if Expr.type == Null { error(Expr.span, "`null` cannot be printed"); }
        Simple.code = Expr.code ++ `print Expr.addr`; }
    | 'read' Lvalue ';'
      { Simple.code = Lvalue.code ++ `read Lvalue.addr`; }
    | 'return' ';'
      { Simple.code = newhole();
        Simple.returns = [Return(Simple.code, Simple.span, null)]; }
    | 'return' Expr ';'
      { let hole = newhole();
        Simple.code = Expr.code ++ hole;
        Simple.returns = [Return(hole, Expr.span, Expr.addr)]; }
    | 'break' ';'
      { Simple.code = jump_out(Simple.exit, $1.span, "`break` is not inside a `for`"); }
    | 'if' '(' Test ')' Branch %prec THEN
      { Simple.code = if_then(Value(Test.code, Test.addr), Branch.code); }
    | 'if' '(' Test ')' Branch1 'else' Branch2
      { Simple.code = if_else(Value(Test.code, Test.addr), Branch1.code, Branch2.code); }
    | 'for' '(' Assign1 ';' Test ';' Assign2 ')' Branch
      { let done = newlabel();
        Branch.exit = Some(done);
        Simple.code = Assign1.code
            ++ while_loop(Value(Test.code, Test.addr), Branch.code ++ Assign2.code, done); }
    ;

Test : Expr  { number_type(Expr.addr, "a condition", Expr.span); } ;

Assign
    : Lvalue '=' Expr
      { Assign.code = Lvalue.code ++ Expr.code ++ assignment(Lvalue.addr, Expr.addr, Expr.span); }
    | Lvalue '=' Call
      { let target = pinned(Value(Lvalue.code, Lvalue.addr));
        Call.target = Some(target.addr);
        Assign.code = target.code ++ Call.code; }
    | Lvalue '=' 'new' Type Sizes
      { require(Lvalue.addr, Type.type, f"the target of `new {Type.type}`", Lvalue.span);
        let t = newtemp(Type.type);
        Assign.code = Lvalue.code ++ Sizes.code ++ `t = new Type.type[Sizes.sizes]; Lvalue.addr = t`; }
    ;

Sizes : Index+  { Sizes.sizes = Index.addr; } ;

Call
    : Callee '(' Args ')'
      { let hole = newhole();
        Call.code = Args.code ++ hole;
        Call.calls = [CallSite(hole, Callee.span, Callee.name, Args.args, Call.target)]; }
    ;

Callee
    : ID         { Callee.name = ID.text; }
    | 'call' ID  { Callee.name = ID.text; }
    ;

Args    : ArgList? ;
ArgList : Arg ++ ',' ;
Arg     : Expr  { Arg.args = [Argument(ready(Expr.addr), Expr.span)]; } ;

// ---- Expressions ----

Expr
    : Sum
    | Sum1 RelOp Sum2
      { let v = comparison(Sum1.addr, RelOp.op, Sum2.addr, Expr.span);
        Expr.addr = v.addr;
        Expr.type = type_of(v.addr);
        Expr.code = Sum1.code ++ Sum2.code ++ v.code; }
    ;

Sum
    : Term
    | Sum1 AddOp Term
      { let v = arithmetic(Sum1.addr, AddOp.op, Term.addr, AddOp.span);
        Sum.addr = v.addr;
        Sum.type = type_of(v.addr);
        Sum.code = Sum1.code ++ Term.code ++ v.code;
        Sum.tree = infix(Sum1.tree, AddOp.op, Term.tree, v.addr); }
    ;

Term
    : Unary
    | Term1 MulOp Unary
      { let v = arithmetic(Term1.addr, MulOp.op, Unary.addr, MulOp.span);
        Term.addr = v.addr;
        Term.type = type_of(v.addr);
        Term.code = Term1.code ++ Unary.code ++ v.code;
        Term.tree = infix(Term1.tree, MulOp.op, Unary.tree, v.addr); }
    ;

Unary
    : Factor
    | '+' Factor
      { number_type(Factor.addr, "the operand of `+`", Factor.span); }
    | '-' Factor
      { Unary.type = number_type(Factor.addr, "the operand of `-`", Factor.span);
        Unary.addr = newtemp(Unary.type);
        Unary.code = Factor.code ++ `Unary.addr = - Factor.addr`;
        Unary.tree = prefix("-", Factor.tree, Unary.addr); }
    ;

Factor
    : '(' Sum ')'
    | INT     { Factor.addr = constant(int_literal(INT.text, INT.span));
                Factor.type = Int;
                Factor.tree = leaf(INT.span, Factor.addr); }
    | FLOAT   { Factor.addr = constant(float_literal(FLOAT.text, FLOAT.span));
                Factor.type = Float;
                Factor.tree = leaf(FLOAT.span, Factor.addr); }
    | STRING  { Factor.addr = constant(string_literal(STRING.text));
                Factor.type = String;
                Factor.tree = leaf(STRING.span, Factor.addr); }
    | 'null'  { Factor.addr = null;
                Factor.type = Null;
                Factor.tree = leaf($1.span, null); }
    | Lvalue  { let v = loaded(Value(Lvalue.code, Lvalue.addr));
                Factor.addr = v.addr;
                Factor.code = v.code;
                Factor.tree = leaf(Lvalue.span, v.addr); }
    ;

// An array of arrays is indexed one level at a time.
Lvalue
    : ID
      { Lvalue.addr = find_variable(Lvalue.env, ID.text, ID.span);
        Lvalue.type = type_of(Lvalue.addr); }
    | Lvalue1 Index
      { let row = loaded(Value(Lvalue1.code, Lvalue1.addr));
        Lvalue.addr = element(row.addr, Index.addr);
        Lvalue.type = type_of(Lvalue.addr);
        Lvalue.code = row.code ++ Index.code; }
    ;

Index : '[' Sum ']'  { require(Sum.addr, Int, "an index or a size", Sum.span); } ;

RelOp : '<'  { RelOp.op = "<"; }  | '>'  { RelOp.op = ">"; }  | '==' { RelOp.op = "=="; }
      | '<=' { RelOp.op = "<="; } | '>=' { RelOp.op = ">="; } | '!=' { RelOp.op = "!="; } ;
AddOp : '+'  { AddOp.op = "+"; }  | '-'  { AddOp.op = "-"; } ;
MulOp : '*'  { MulOp.op = "*"; }  | '/'  { MulOp.op = "/"; }  | '%'  { MulOp.op = "%"; } ;
