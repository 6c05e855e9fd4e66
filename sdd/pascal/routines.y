// Procedures and functions, and calls of them.

%variant Passing { ByValue, ByVar, ByConst, ByName }      // `ByName` is for a procedure or a function
%record Param { name: Name, type: Ty, passing: Passing, default: Term? }

// `addr` is a function, or a variable that holds one. `key` tells it from others of its name.
%record Signature { name: Name, key: text, addr: addr, params: [Param], result: Ty, outer: Context }

%group Formals = Params ParamList ParamGroup

%inh here: Context        for RoutineDef Heading Formals Default RoutineType %copy
%syn code: code           for RoutineDef %collect
%syn promises: [Promise]  for RoutineDef %collect
%syn readings: [Reading]  for RoutineDef %collect
%syn signature: Signature for Heading                // the name, the parameters and the result
%syn params: [Param]      for Formals %collect
%syn passing: Passing     for Mode
%syn default: Term?       for Default

fn same_params(these: [Param], those: [Param]) -> bool {
    let pairs = for (a, b) in zip(these, those) { [same(a.type, b.type) && a.passing == b.passing] };
    len(these) == len(those) && !contains(pairs, false)
}

// Declares a routine, or finds the `forward` declaration that this heading repeats or shortens.
// `result` is `None` if a function leaves it out.
fn announce(here: Context, name: Name, params: [Param], result: Ty?) -> Signature {
    let earlier = namesakes(here.env, lower(name.text));
    let open = for first in earlier { if lookup(here.placed, first.key) == None { [first] } };
    let repeated = for first in open { if same_params(first.params, params) { [first] } };
    let new = Signature(name, lower(name.text), newfunction(name.text), params, unwrap_or(result, Bad), here);
    if len(open) > 0 {
        let first = (repeated ++ open)[0];
        let is_short = len(params) == 0 && (result == None || result == Some(Nothing))
            && same(new.result, first.result);
        if !is_short && (len(repeated) == 0 || !same(new.result, first.result)) {
            error(name.span, "this heading must repeat the one that is declared `forward`");
            note(first.name.span, "declared here");
        }
        if is_short { Signature(..first, name: name) } else { Signature(..new, key: first.key, addr: first.addr) }
    } else {
        if result == None { error(name.span, f"the function `{name.text}` needs a result type, as in `: integer`"); }
        let own = Signature(..new, key: overload_key(new, earlier));
        let kind = if own.result == Nothing { "procedure" } else { "function" };
        if own.key == new.key { introduce(here.env, name, kind, Routine(own)); } else {
            declare(here.env, own.key, Entity(name.text, name.span, kind, Routine(own)));
        }
        own
    }
}

// A `var` parameter comes by address, and so does a `const` array or record.
fn is_by_address(p: Param) -> bool {
    p.passing == ByVar || p.passing == ByConst && !is_scalar(storage(p.type))
}

fn receive(here: Context, p: Param) -> Formal {
    let cells = storage(p.type);
    let own = newvariable(p.name.text, if is_by_address(p) { Address } else { cells });
    let place = if is_by_address(p) { pointee(ready(own), cells) } else { ready(own) };
    let role = if p.passing == ByConst { ReadOnly } else { Assignable };
    let term = Term(reachable(here, place, p.name.text), p.type, role, p.name.span);
    let kind = if p.passing == ByVar { "var parameter" } else { "parameter" };
    let meaning = if p.passing == ByName { Routine(held_routine(here, term)) } else { Named(term) };
    introduce(here.env, p.name, kind, meaning);
    let formal = value_parameter(own, p.name.text);
    match (p.passing, p.type) {
        (ByValue, Slice(_, true)) => Formal(formal.receive, formal.setup ++ made_own(Term(..term, value: place))),
        _ => formal,
    }
}

// The variable that holds a function's result, and the code that makes it and that returns it.
%record Outcome { term: Term?, setup: code, finish: code }

fn outcome(here: Context, routine: Signature) -> Outcome {
    let cells = storage(routine.result);
    if routine.result == Nothing { Outcome(None, ``, ``) } else {
        let v = newvariable(routine.name.text, if is_scalar(cells) { cells } else { Address });
        let place = reachable(here, if is_scalar(cells) { ready(v) } else { pointee(ready(v), cells) }, "result");
        let setup = `declare v` ++ if !is_scalar(cells) { `v = alloc cells` };
        Outcome(Some(Term(place, routine.result, Assignable, routine.name.span)), setup, `return v`)
    }
}

// `Result` has a scope around the parameters, so that a local can hide it. So has the function's own name, if
// it is declared again inside, as ISO Pascal allows.
fn body_context(outer: Context, routine: Signature, result: Term?) -> Context {
    let around = newscope(outer.env);
    let env = newscope(around);
    if let Some(term) = result {
        declare(around, "result", Entity("Result", term.span, "", Named(term)));
        introduce(if outer.whole.is_iso { around } else { env }, routine.name, "result", OwnName(routine, term));
    }
    Context(..outer, env: env, placed: newscope(), exit: newlabel(), result: result)
}

// An argument, and the code that follows the call for its sake.
fn argument(here: Context, arg: Term, p: Param) -> (Value, code) {
    match (p.passing, arg.role, p.type) {
        (_, _, Slice(item, true)) => (address_of(open_argument(arg, item)), ``),
        (ByValue | ByConst | ByName, _, Procedural(_, _)) => (routine_argument(here, arg, p), ``),
        (ByVar, Letter(position), _) => {
            // A letter has no cell of its own, so it is passed in one, and put back afterwards.
            let (cell, index) = (newvariable("letter", Int), saved(ready(position.index)));
            let stand_in = Term(ready(cell), char(), Assignable, arg.span);
            let letter = Term(ready(cell), char(), Letter(Position(position.string, index.addr)), arg.span);
            let filling = arg.value.code ++ index.code ++ `declare cell` ++ assignment(stand_in, letter);
            (after(filling, reference(stand_in, p)), assignment(letter, stand_in))
        }
        (ByVar | ByConst, _, File(Nothing)) if arg.type == Stream => (console_as_file(), ``),
        (ByVar, _, _) => (reference(arg, p), ``),
        _ => (value_argument(stored_form(arg, p.type)), ``),
    }
}

fn reference(arg: Term, p: Param) -> Value {
    let needs = match (arg.role, arg.type, p.type) {
        (_, Bad, _) => "",
        (Assignable, Str(_), Str(longest)) if longest >= 255 => "",
        (Assignable, _, _) => if !same(arg.type, p.type) { "a variable of exactly its own type" },
        _ => "a variable",
    };
    if needs != "" {
        error(arg.span, f"the `var` parameter `{p.name.text}` needs {needs}");
        note(p.name.span, "declared here");
    }
    address_of(arg.value)
}

fn with_defaults(routine: Signature, args: [Term]) -> [Term] {
    if len(args) >= len(routine.params) { args } else {
        let rest = slice(routine.params, len(args), len(routine.params));
        let defaults = for p in rest { if let Some(term) = p.default { [term] } };
        if len(defaults) == len(rest) { args ++ defaults } else { args }
    }
}

fn call(here: Context, routine: Signature, given: [Term], at: span) -> Term {
    let args = with_defaults(routine, given);
    check_argument_count(routine.name.text, len(routine.params), len(args), at, routine.name.span);
    let pairs = if len(args) == len(routine.params) { zip(args, routine.params) };
    let arguments = for (arg, p) in pairs { [argument(here, arg, p)] };
    let (values, afterwards) = (for (v, _) in arguments { [v] }, for (_, code) in arguments { code });
    let result = match routine.result {
        _ if type_of(routine.addr) == Address => indirect_call(here, routine, values, at),
        Nothing => Value(call_code(routine.addr, values), null),
        ty => call_result(routine.addr, values, storage(ty)),
    };
    computed(Value(result.code ++ afterwards ++ after_call(here), result.addr), routine.result, at)
}

fn new_params(names: [Name], ty: Ty, passing: Passing, default: Term?, written: span) -> [Param] {
    for name in names { [Param(name, as_parameter(ty, written), passing, default)] }
}

%%

RoutineDef
    : Heading (';' | DIRECTIVES) ID ';'
      { if lower(ID.text) != "forward" {
            error(ID.span, f"expected `forward`, a declaration or `begin`, found `{ID.text}`");
        }
        RoutineDef.promises = [Forward(Heading.signature)]; }
    | Heading (';' | DIRECTIVES)
      { let routine = Heading.signature;
        declare(RoutineDef.here.placed, routine.key, routine.name.span);
        let outer = with_frame(RoutineDef.here, RoutineDef.span, Heading.span);
        let result = outcome(outer, routine);
        let inside = body_context(outer, routine, result.term);
        let formals = for p in routine.params { [receive(inside, p)] }; }
      Block 'end' ';'
      { Block.here = inside;
        if let Some(term) = result.term {
            check_result(routine.name.text, routine.name.span, term.value.addr, f"write `{routine.name.text} := ...`");
        }
        let body = entry_code(formals) ++ result.setup ++ framed(inside, Block.code) ++ result.finish;
        RoutineDef.code = hoisted(RoutineDef.here, inside, define(routine.addr, body)); }
    ;

Heading
    : 'procedure' ID Params
      { Heading.signature = announce(Heading.here, Name(ID.text, ID.span), Params.params, Some(Nothing)); }
    | 'function' ID Params ':' Type
      { Heading.signature = announce(Heading.here, Name(ID.text, ID.span), Params.params, Some(Type.type)); }
    | 'function' ID Params
      { Heading.signature = announce(Heading.here, Name(ID.text, ID.span), Params.params, None); }
    ;

Params    : %empty | '(' ParamList? ')' ;
ParamList : ParamGroup ++ ';' ;

ParamGroup
    : Names ':' Type Default
      { ParamGroup.params = new_params(Names.names, Type.type, ByValue, Default.default, Type.span); }
    | Mode Names ':' Type Default
      { ParamGroup.params = new_params(Mode.names ++ Names.names, Type.type, Mode.passing, Default.default, Type.span); }
    ;

Default
    : %empty    { Default.default = None; }
    | '=' Expr  { Default.default = Some(constant_term(Expr.term)); }
    ;

// `out` and `constref` are not reserved. Any other name has lost its comma.
Mode
    : 'var'    { Mode.passing = ByVar; Mode.names = []; }
    | 'const'  { Mode.passing = ByConst; Mode.names = []; }
    | ID       { Mode.passing = match lower(ID.text) {
                     "out" => ByVar,
                     "constref" => ByConst,
                     _ => { error(ID.span, f"expected `,` or `:` after `{ID.text}`"); ByValue }
                 };
                 Mode.names = if Mode.passing == ByValue { [Name(ID.text, ID.span)] }; }
    ;
