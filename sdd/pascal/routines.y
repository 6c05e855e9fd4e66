// Procedures and functions, and calls of them.

%variant Passing { ByValue, ByVar, ByConst }
%record Param { name: Name, type: Ty, passing: Passing }
%record Signature { name: Name, addr: addr, params: [Param], result: Ty }

%group Formals = Params ParamList ParamGroup

%inh here: Context        for RoutineDef Heading Formals RoutineType %copy
%syn code: code           for RoutineDef %collect
%syn promises: [Promise]  for RoutineDef %collect
%syn readings: [Reading]  for RoutineDef %collect
%syn signature: Signature for Heading
%syn params: [Param]      for Formals %collect
%syn passing: Passing     for Mode

// Declares a routine, or finds the `forward` declaration that this heading repeats.
fn announce(here: Context, name: Name, params: [Param], result: Ty) -> Signature {
    let new = Signature(name, newfunction(name.text), params, result);
    match lookup_here(here.env, lower(name.text)) {
        Some(Entity(_, _, _, Routine(first))) if lookup(here.placed, lower(name.text)) == None => {
            let pairs = for (a, b) in zip(first.params, params) {
                [same(a.type, b.type) && a.passing == b.passing]
            };
            if len(params) != len(first.params) || contains(pairs, false) || !same(result, first.result) {
                error(name.span, "this heading must repeat the one that is declared `forward`");
                note(first.name.span, "declared here");
            }
            Signature(..new, addr: first.addr)
        }
        _ => {
            introduce(here.env, name, if result == Nothing { "procedure" } else { "function" }, Routine(new));
            new
        }
    }
}

// A `var` parameter comes by address, and so does a `const` array or record.
fn is_by_address(p: Param) -> bool {
    p.passing == ByVar || p.passing == ByConst && !is_scalar(storage(p.type))
}

fn receive(env: scope[Entity], p: Param) -> Formal {
    let cells = storage(p.type);
    let own = newvariable(p.name.text, if is_by_address(p) { Address } else { cells });
    let place = if is_by_address(p) { pointee(ready(own), cells) } else { ready(own) };
    let role = if p.passing == ByConst { ReadOnly } else { Assignable };
    let kind = if p.passing == ByVar { "var parameter" } else { "parameter" };
    introduce(env, p.name, kind, Named(Term(place, p.type, role, p.name.span)));
    value_parameter(own, p.name.text)
}

// The variable that holds a function's result, and the code that makes it and that returns it.
%record Outcome { term: Term?, setup: code, finish: code }

fn outcome(routine: Signature) -> Outcome {
    let cells = storage(routine.result);
    if routine.result == Nothing { Outcome(None, ``, ``) } else {
        let v = newvariable(routine.name.text, if is_scalar(cells) { cells } else { Address });
        let place = if is_scalar(cells) { ready(v) } else { pointee(ready(v), cells) };
        let setup = `declare v` ++ if !is_scalar(cells) { `v = alloc cells` };
        Outcome(Some(Term(place, routine.result, Assignable, routine.name.span)), setup, `return v`)
    }
}

// `Result` has a scope around the parameters, so that a local can hide it.
fn body_context(outer: Context, routine: Signature, result: Term?) -> Context {
    let around = newscope(outer.env);
    let env = newscope(around);
    if let Some(term) = result {
        declare(around, "result", Entity("Result", term.span, "", Named(term)));
        introduce(env, routine.name, "result", OwnName(routine, term));
    }
    Context(..outer, env: env, placed: newscope(), exit: newlabel(), result: result)
}

// An argument, and the code that follows the call for its sake.
fn argument(arg: Term, p: Param) -> (Value, code) {
    match (p.passing, arg.role) {
        (ByVar, Letter(position)) => {
            // A letter has no cell of its own, so it is passed in one, and put back afterwards.
            let (cell, index) = (newvariable("letter", Int), saved(ready(position.index)));
            let stand_in = Term(ready(cell), char(), Assignable, arg.span);
            let letter = Term(ready(cell), char(), Letter(Position(position.string, index.addr)), arg.span);
            let filling = arg.value.code ++ index.code ++ `declare cell` ++ assignment(stand_in, letter);
            (after(filling, reference(stand_in, p)), assignment(letter, stand_in))
        }
        (ByVar, _) => (reference(arg, p), ``),
        _ => (value_argument(stored_form(arg, p.type)), ``),
    }
}

fn reference(arg: Term, p: Param) -> Value {
    let needs = match (arg.role, arg.type, p.type) {
        (_, Bad, _) | (Assignable, Str(_), Str(255)) => "",
        (Assignable, _, _) => if !same(arg.type, p.type) { "a variable of exactly its own type" },
        _ => "a variable",
    };
    if needs != "" {
        error(arg.span, f"the `var` parameter `{p.name.text}` needs {needs}");
        note(p.name.span, "declared here");
    }
    address_of(arg.value)
}

fn call(routine: Signature, args: [Term], at: span) -> Term {
    check_argument_count(routine.name.text, len(routine.params), len(args), at, routine.name.span);
    let pairs = if len(args) == len(routine.params) { zip(args, routine.params) };
    let arguments = for (arg, p) in pairs { [argument(arg, p)] };
    let (values, afterwards) = (for (v, _) in arguments { [v] }, for (_, code) in arguments { code });
    let result = match routine.result {
        Nothing => Value(call_code(routine.addr, values), null),
        ty => call_result(routine.addr, values, storage(ty)),
    };
    computed(Value(result.code ++ afterwards, result.addr), routine.result, at)
}

%%

RoutineDef
    : Heading ';' ID ';'
      { if lower(ID.text) != "forward" {
            error(ID.span, f"expected `forward`, a declaration or `begin`, found `{ID.text}`");
        }
        RoutineDef.promises = [Forward(Heading.signature)]; }
    | Heading ';'
      { let routine = Heading.signature;
        declare(RoutineDef.here.placed, lower(routine.name.text), routine.name.span);
        let result = outcome(routine);
        let inside = body_context(RoutineDef.here, routine, result.term);
        let formals = for p in routine.params { [receive(inside.env, p)] }; }
      Block 'end' ';'
      { Block.here = inside;
        let body = entry_code(formals) ++ result.setup ++ Block.code ++ result.finish;
        RoutineDef.code = define(routine.addr, body); }
    ;

Heading
    : 'procedure' ID Params
      { Heading.signature = announce(Heading.here, Name(ID.text, ID.span), Params.params, Nothing); }
    | 'function' ID Params ':' Type
      { Heading.signature = announce(Heading.here, Name(ID.text, ID.span), Params.params, Type.type); }
    ;

Params    : %empty | '(' ')' | '(' ParamList ')' ;
ParamList : ParamList1 ';' ParamGroup | ParamGroup ;

ParamGroup
    : Mode Names ':' Type
      { ParamGroup.params = for name in Names.names { [Param(name, Type.type, Mode.passing)] }; }
    | 'procedure' ID Params
      { unsupported("procedure parameters", ID.span);
        ParamGroup.params = [Param(Name(ID.text, ID.span), Bad, ByValue)]; }
    | 'function' ID Params ':' Type
      { unsupported("procedure parameters", ID.span);
        ParamGroup.params = [Param(Name(ID.text, ID.span), Bad, ByValue)]; }
    ;

Mode
    : %empty   { Mode.passing = ByValue; }
    | 'var'    { Mode.passing = ByVar; }
    | 'const'  { Mode.passing = ByConst; }
    ;

RoutineType : 'procedure' Params | 'function' Params ':' ID ;
