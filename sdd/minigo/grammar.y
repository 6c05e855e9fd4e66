// minigo: a small Go, with four scalar types, arrays that copy, `switch`, and functions.

%use "std/scopes" "std/values" "std/arrays" "std/control" "std/literals" "std/trees" "std/usage"
%use "types" "expressions" "statements" "mistakes"
%start Program
%output code

%epp ID "a name"
%epp INT "a number"
%epp FLOAT "a number"
%epp STRING "a string"
%epp TRUE "`true`"
%epp FALSE "`false`"
%epp UPDATE "`+=`"
%reject OPEN_STRING "this string is not closed on its line"
%reject OPEN_COMMENT "this comment is never closed"

// What a construct needs to know about its place. `result` is `Null` in a void function.
%record Context { env: scope[Symbol], functions: scope[Signature], result: type, exit: label?, next: label? }
%record Signature { symbol: Symbol, parameters: [type], result: type }

fn inner(here: Context) -> Context { Context(..here, env: newscope(here.env)) }

%inh here: Context          for Items Item Function Params ParamList Param Declaration %copy
%syn code: code             for Program Items Item Function Declaration %collect
%syn formals: [Formal]      for Params ParamList Param %collect
%syn type: type             for Result
%syn types: [type]          for Params ParamList Param %collect

// For a scope that has ended.
fn check_variables(here: Context) {
    for symbol in entries(here.env) {
        if symbol.kind == Variable { check_variable(symbol.name, symbol.span, symbol.addr); }
    }
}

// A variable comes into sight only after its first value, so `x := x + 1` can use an outer `x`.
fn declaration(here: Context, name: text, at: span, ty: type, first: Initial?) -> code {
    if ty == Null { error(at, f"`{name}` cannot be void"); }
    let v = new_variable(here.env, name, at, Variable, if ty == Null { Invalid } else { ty }, sizes_of(ty));
    `declare v` ++ if let Some(initial) = first { initialised(ready(v), initial) }
}

%%

Program
    : Items
      { Items.here = Context(newscope(), newscope(), Null, None, None);
        Program.code = Items.code ++ if let Some(main) = lookup(Items.here.functions, "main") {
            if len(main.parameters) > 0 { error(main.symbol.span, "`main` cannot have parameters"); }
            `main.symbol.addr()`
        };
        check_variables(Items.here); }
    ;

Items : Item* ;
Item  : Function | Declaration ';' ;

// ---- Functions ----

Function
    : 'func' ID '(' Params ')' Result
      { Params.here = inner(Function.here);
        let (f, result) = (newfunction(ID.text), Result.type);
        let symbol = Symbol(ID.text, ID.span, Function, result, [], f);
        introduce(Function.here.env, symbol);
        declare(Function.here.functions, ID.text, Signature(symbol, Params.types, result)); }
      '{' Statements '}'
      { Statements.here = Context(..Params.here, result: result);
        if result != Null && result != Invalid && !Statements.ends {
            error($9.span, f"`{ID.text}` can reach its end without returning a value");
        }
        check_variables(Params.here);
        Function.code = define(f, entry_code(Params.formals) ++ Statements.code); }
    ;

Result
    : Type    { Result.type = complete(Type.shape, None, Type.span); }
    | %empty  { error(Result.span, "a function needs a result type; write `void` if it has none");
                Result.type = Invalid; }
    ;

Params    : ParamList? ;
ParamList : Param ++ ',' ;

Param
    : ID Type
      { let ty = complete(Type.shape, None, Type.span);
        if ty == Null { error(Type.span, "a parameter cannot be void"); }
        let own = new_variable(Param.here.env, ID.text, ID.span, Parameter, ty, sizes_of(ty));
        Param.formals = [value_parameter(own, ID.text)];
        Param.types = [ty]; }
    ;

// ---- Variables ----

Declaration
    : 'var' ID Type
      { let ty = complete(Type.shape, None, Type.span);
        Declaration.code = declaration(Declaration.here, ID.text, ID.span, ty, None); }
    | 'var' ID Type '=' Initial
      { let ty = complete(Type.shape, Some(Initial.initial), Type.span);
        Declaration.code = declaration(Declaration.here, ID.text, ID.span, ty, Some(Initial.initial)); }
    | ID ':=' Expr
      { let (ty, first) = (type_of(Expr.value.addr), Single(Expr.value, Expr.span));
        Declaration.code = declaration(Declaration.here, ID.text, ID.span, ty, Some(first)); }
    | ID ':=' Type %prec NO_LIST
      { let ty = complete(Type.shape, None, Type.span);
        Declaration.code = declaration(Declaration.here, ID.text, ID.span, ty, None); }
    | ID ':=' Type List
      { let ty = complete(Type.shape, Some(List.initial), Type.span);
        Declaration.code = declaration(Declaration.here, ID.text, ID.span, ty, Some(List.initial)); }
    ;
