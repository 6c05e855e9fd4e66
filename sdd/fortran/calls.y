// Subroutines and functions. Each argument is passed by its address. A routine can come after its
// caller, so a call leaves a hole in the code, which is filled at the end of the file.

%variant UnitKind { MainProgram, BlockData, Subroutine, Function }
%record Routine { name: text, span: span, kind: UnitKind, dummies: [(text, addr)] }
// A subroutine's `result` is `Null`.
%record Signature { span: span, addr: addr, parameters: [Symbol], result: type }
// `chooser` is the argument that says which routine to call, if there is one.
%record Call {
    name: text, span: span, arguments: [Argument], addresses: [addr], result: addr, hole: code, is_declared: bool, chooser: addr?,
}

fn new_dummies(env: Env, names: [text], places: [span]) -> [(text, addr)] {
    for (name, at) in zip(names, places) {
        let address = newvariable(name, Address);
        give_home(env, name, at, Dummy(address));
        [(name, address)]
    }
}

// The code of a whole unit.
fn defined(env: Env, own: Routine, body: code) -> code {
    let f = newfunction(own.name);
    let result = if own.kind == Function { symbol(env, own.name, own.span).addr } else { null };
    let parameters = for (name, _) in own.dummies { [symbol(env, name, own.span)] };
    let key = match own.kind { MainProgram => "the main program", BlockData => f"{own.span}", _ => own.name };
    if let Some(first) = declare(env.file.routines, key, Signature(own.span, f, parameters, type_of(result))) {
        error(own.span, if own.kind == MainProgram { "this is a second main program" } else { f"{quoted(key)} is defined twice" });
        note(first.span, "the first");
    }
    match own.kind {
        MainProgram | BlockData => body,
        kind => define(f, (for (_, address) in own.dummies { `from_params address` }) ++ body ++ if kind == Function { `return result` }),
    }
}

// The types in the headings of the file's functions. No attribute can bring them to a caller further
// up, so they are read off its text.
fn headings(all: text) -> [text: type] {
    for line in split(replace(replace(lower(all), " ", ""), "\t", ""), "\n") {
        let halves = split(replace(line, "recursive", ""), "function");
        if len(halves) == 2 && contains(halves[1], "(") {
            for (word, ty) in [("integer", Int), ("real", Float), ("double", Float), ("logical", Bool), ("character", String)] {
                if slice(halves[0], 0, len(word)) == word { [split(halves[1], "(")[0]: ty] }
            }
        }
    }
}

fn function_call(env: Env, name: text, at: span, arguments: [Argument]) -> Value {
    mark(env, "called", name);
    let built_in = if is_marked(env, "external", name) || is_dummy(env, name) { None } else { intrinsic(env.file, name, arguments, at) };
    match (built_in, lookup(env.types, name)) {
        (Some(value), _) => value,
        (_, Some((Typed(String, length), _))) if length > 0 => fitted_to(external_call(env, name, at, arguments, String), constant(length)),
        (_, Some((typed, _))) => external_call(env, name, at, arguments, typed.type),
        _ => {
            let implied = match implicit_type(env, name) { Some(typed) => typed.type, None => Invalid };
            let own = match lookup(env.file.routines, name) { Some(f) => Some(f.result), None => get(env.file.headings, name) };
            let ty = match own { Some(ty) if ty != Null => ty, _ if implied == Invalid => Float, _ => implied };
            if ty != implied && own != None && !is_marked(env, "warned", name) {
                mark(env, "warned", name);
                warning(at, f"{quoted(name)} is not declared here, so its own type {type_name(ty)} is used");
                help(f"other compilers need `{type_name(ty)} {upper(name)}` in this unit");
            }
            external_call(env, name, at, arguments, ty)
        }
    }
}

// What is no variable is passed in a variable of its own.
fn by_address(argument: Argument) -> Value {
    let value = argument.value.addr;
    if (is_variable(value) || is_element(value)) && slice(source(argument.span), 0, 1) != "(" || !is_scalar(type_of(value)) {
        address_of(ready(value))
    } else {
        let own = newvariable("argument", type_of(value));
        address_of(Value(`declare own; own = value`, own))
    }
}

fn external_call(env: Env, name: text, at: span, arguments: [Argument], ty: type) -> Value {
    mark(env, "called", name);
    let (result, hole) = (if ty == Null { null } else { newtemp(ty) }, newhole());
    let passing = for argument in arguments { [by_address(argument)] };
    let chooser = if is_dummy(env, name) { Some(symbol(env, name, at).addr) } else { None };
    if type_of(unwrap_or(chooser, constant(""))) != String { error(at, f"{quoted(name)} is a variable, not an array or a routine"); }
    let addresses = for v in passing { [v.addr] };
    declare(env.file.calls, f"{at}", Call(name, at, arguments, addresses, result, hole, lookup(env.types, name) != None, chooser));
    Value((for v in passing { v.code }) ++ hole, result)
}

fn calling(call: Call, f: Signature) -> code {
    let arguments = for address in call.addresses { [ready(address)] };
    if f.result == Null { call_code(f.addr, arguments) } else {
        let v = converted(call_into(newtemp(f.result), f.addr, arguments), type_of(call.result));
        v.code ++ `call.result = v.addr`
    }
}

fn complete_calls(file: File) {
    for (name, at) in zip(names(file.passed), entries(file.passed)) {
        if lookup(file.routines, name) == None { error(at, f"the file has no routine {quoted(name)}"); }
    }
    for call in entries(file.calls) {
        match call.chooser { Some(chooser) => fill(call.hole, chosen_call(file, call, chooser)), None => complete_call(file, call) }
    }
}

// Tries each routine that is passed anywhere, and that this call fits.
fn chosen_call(file: File, call: Call, chooser: addr) -> code {
    let done = newlabel();
    let given = for argument in call.arguments { [cell_type(argument.value.addr)] };
    let tries = for name in names(file.passed) {
        if let Some(f) = lookup(file.routines, name) {
            if f.result == type_of(call.result) && given == for s in f.parameters { [s.type] } {
                let other = newlabel();
                `if chooser != name goto other` ++ calling(call, f) ++ `goto done; other:`
            }
        }
    };
    tries ++ `error {f"the routine that is passed as {upper(call.name)} does not fit this call"}`
        ++ (if call.result != null { `call.result = {zero(type_of(call.result))}` }) ++ `done:`
}

fn complete_call(file: File, call: Call) {
    let (name, wanted, count) = (quoted(call.name), type_of(call.result), len(call.arguments));
    match lookup(file.routines, call.name) {
        None => if declare(file.refused, call.name, call.span) == None && wanted != Invalid {
            error(call.span, if wanted == Null { f"the file has no subroutine {name}" } else { f"{name} is neither an array nor a function of this file" });
            if let Some(near) = closest(file.routines, call.name) { help(f"did you mean {quoted(near)}?"); }
        },
        Some(f) if (f.result == Null) != (wanted == Null) => {
            error(call.span, if wanted == Null { f"{name} is a function, so it needs no CALL" } else { f"{name} is a subroutine, so it needs CALL" });
            note(f.span, "defined here");
        }
        Some(f) => {
            check_argument_count(upper(call.name), len(f.parameters), count, call.span, f.span);
            for (argument, parameter) in zip(call.arguments, f.parameters) { check_argument(argument, parameter); }
            if f.result != wanted && f.result != Invalid && wanted != Invalid {
                let message = f"{name} is {type_name(wanted)} here, but the function is {type_name(f.result)}";
                if call.is_declared || !is_number(wanted) || !is_number(f.result) { error(call.span, message); } else { warning(call.span, message); }
                help(f"declare it here as `{type_name(f.result)} {upper(call.name)}`");
            }
            fill(call.hole, calling(call, f));
        }
    }
}

fn cell_type(value: addr) -> type { if is_scalar(type_of(value)) { type_of(value) } else { element_type(type_of(value)) } }

// No cell can be read as another type.
fn check_argument(argument: Argument, parameter: Symbol) {
    let (whole, ty) = (type_of(argument.value.addr), cell_type(argument.value.addr));
    if ty != parameter.type && ty != Invalid && parameter.type != Invalid {
        let own = if parameter.kind == Procedure { "used as a routine" } else { type_name(parameter.type) };
        error(argument.span, f"this is {type_name(ty)}, but the argument {quoted(parameter.name)} is {own}");
        note(parameter.span, "declared here");
        if parameter.kind == Procedure { help("name a routine in EXTERNAL before passing it, or give an array its DIMENSION"); }
    } else if len(parameter.bounds) > 0 && is_scalar(whole) && !is_element(argument.value.addr) && count_of(parameter.bounds) != Some(1) {
        warning(argument.span, f"this is no array, but the argument {quoted(parameter.name)} is one");
    }
}

// ---- Statement functions, which take their arguments by value ----

fn new_function(env: Env, name: text, at: span, arguments: [Argument]) -> Place {
    let formals = for argument in arguments {
        if let Some(s) = lookup(env.symbols, lower(source(argument.span))) {
            [Symbol(..s, kind: Variable, bounds: [], addr: newvariable(s.name, s.type))]
        }
    };
    if len(formals) < len(arguments) || lookup(env.own, name) != None || is_marked(env, "started", "") {
        error(at, f"{quoted(name)} is not an array");
        help(f"give it bounds, as in `DIMENSION {upper(name)}(10)`");
        Whole(Symbol(name, at, Variable, Invalid, 0, [], null), invalid().addr)
    } else {
        let Typed(ty, length) = type_of_name(env, name, at);
        NewFunction(Symbol(name, at, StatementFunction, ty, length, [], newfunction(name)), formals)
    }
}

fn with_formals(env: Env, formals: [Symbol]) -> Env {
    let inner = newscope(env.own);
    for s in formals { declare(inner, s.name, s); }
    Env(..env, symbols: inner)
}

fn statement_function(env: Env, f: Symbol, formals: [Symbol], body: Value, at: span) -> code {
    declare(env.own, f.name, f);
    declare(env.formals, f.name, formals);
    let v = assignable(body, f.type, at);
    let v = if f.length > 0 { fitted_to(v, constant(f.length)) } else { v };
    define(f.addr, (for s in formals { `from_params s.addr` }) ++ v.code ++ `return v.addr`)
}

fn statement_call(env: Env, f: Symbol, arguments: [Argument], at: span) -> Value {
    let formals = unwrap_or(lookup(env.formals, f.name), []);
    check_argument_count(upper(f.name), len(formals), len(arguments), at, f.span);
    call_into(newtemp(f.type), f.addr, for (argument, s) in zip(arguments, formals) { [assignable(argument.value, s.type, argument.span)] })
}
