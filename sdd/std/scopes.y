// Names that are declared before they are used, and once in each scope.

%variant Kind { Variable, Parameter, Function }

// One row of a symbol table. `dimensions` are the sizes that an array was declared with.
%record Symbol { name: text, span: span, kind: Kind, type: type, dimensions: [int], addr: addr }

// Adds a name to a scope, or reports that the scope has it already.
fn introduce(env: scope[Symbol], symbol: Symbol) {
    if let Some(first) = declare(env, symbol.name, symbol) {
        error(symbol.span, f"`{symbol.name}` is already declared in this scope");
        note(first.span, "first declared here");
    }
}

fn new_variable(env: scope[Symbol], name: text, at: span, kind: Kind, ty: type, sizes: [int]) -> addr {
    let variable = newvariable(name, ty);
    introduce(env, Symbol(name, at, kind, ty, sizes, variable));
    variable
}

fn new_function(env: scope[Symbol], name: text, at: span) -> addr {
    let function = newfunction(name);
    introduce(env, Symbol(name, at, Function, Invalid, [], function));
    function
}

// The entry that a name means here, or `None` after an error.
fn resolve<T>(env: scope[T], kind: text, name: text, at: span) -> T? {
    match lookup(env, name) {
        None => {
            error(at, f"the {kind} `{name}` is not declared");
            if let Some(near) = closest(env, name) { help(f"did you mean `{near}`?"); }
            None
        }
        found => found,
    }
}

// The variable that a name means here. After an error it has the type `Invalid`.
fn find_variable(env: scope[Symbol], name: text, at: span) -> addr {
    match resolve(env, "variable", name, at) {
        Some(symbol) => {
            if let Function = symbol.kind {
                error(at, f"`{name}` is a function, not a variable");
                note(symbol.span, "defined here");
            }
            symbol.addr
        }
        None => newvariable(name, Invalid),
    }
}
