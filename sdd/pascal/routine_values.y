// Procedures and functions as parameters and as values.
//
// Such a value is the address of a closure, which starts with the routine's number. A call through it chooses
// among the routines of its type that the program uses as values.
//
// A nested routine must find the variables of the call that passed it, which need not be the latest. So once a
// program has a routine as a parameter, a routine with others inside has a `Frame`: each of its variables is
// reached through a global address. The inner routines can then stand outside it, and a closure keeps those addresses.

%record Frame { links: scope[Link], inner: scope[code] }
%record Link { global: addr, place: Value }
%record IndirectCall { hole: code, routine: Signature, arguments: [Value], result: addr, span: span }

fn describe_routine(params: [Param], result: Ty) -> text {
    let list = if len(params) > 0 { f"({join(for p in params { [describe(p.type)] }, ", ")})" };
    if result == Nothing { f"procedure{list}" } else { f"function{list}: {describe(result)}" }
}

// ---- Frames ----

fn with_frame(outer: Context, routine: span, heading: span) -> Context {
    let rest = if has_used(outer.whole, "routine parameters") {
        lower(slice(source(routine), len(source(heading)), len(source(routine))))
    };
    if len(outer.frames) > 0 || contains(rest, "procedure") || contains(rest, "function") {
        Context(..outer, frames: outer.frames ++ [Frame(newscope(), newscope())])
    } else {
        Context(..outer, body: routine)
    }
}

// The place of a variable, as the routines inside its own see it.
fn reachable(here: Context, place: Value, name: text) -> Value {
    if len(here.frames) == 0 { place } else {
        let global = newvariable(name, Address);
        prologue(`declare global`);
        will_change(global);
        append(here.frames[len(here.frames) - 1].links, Link(global, place));
        pointee(ready(global), type_of(place.addr))
    }
}

// Runs `body` with other addresses in some globals.
fn relinked(links: [(addr, Value)], body: code) -> code {
    let olds = for (global, _) in links { [saved(ready(global))] };
    (for old in olds { old.code }) ++ (for (global, address) in links { assign(ready(global), address) }) ++ body
        ++ for ((global, _), old) in zip(links, olds) { `global = old.addr` }
}

fn framed(inside: Context, body: code) -> code {
    if len(inside.frames) == 0 { body } else {
        let links = entries(inside.frames[len(inside.frames) - 1].links);
        relinked(for link in links { [(link.global, address_of(link.place))] }, body)
    }
}

// The definitions that stand where a routine is written. Those inside a frame wait for the outermost.
fn hoisted(outer: Context, inside: Context, definition: code) -> code {
    if len(inside.frames) == 0 { definition } else if len(outer.frames) == 0 {
        definition ++ for inner in entries(inside.frames[0].inner) { inner }
    } else {
        append(outer.frames[0].inner, definition);
        ``
    }
}

fn links_around(routine: Signature) -> [addr] {
    for frame in routine.outer.frames { for link in entries(frame.links) { [link.global] } }
}

// ---- Closures ----

fn routine_number(routine: Signature) -> int {
    let all = entries(routine.outer.whole.passed);
    let found = for (i, other) in enumerate(all) { if other.addr == routine.addr { [i] } };
    if len(found) > 0 { found[0] } else { append(routine.outer.whole.passed, routine); len(all) }
}

fn routine_value(routine: Signature, at: span) -> Term {
    let (ty, whole) = (Procedural(routine.params, routine.result), routine.outer.whole);
    if type_of(routine.addr) == Address { computed(loaded(ready(routine.addr)), ty, at) } else {
        let n = routine_number(routine);
        if len(routine.outer.frames) > 0 {
            let (hole, closure) = (newhole(), newtemp(Address));
            append(whole.pending, Capture(hole, closure, routine));
            computed(Value(hole, closure), ty, at)
        } else {
            // One closure serves for all, so that two values of a routine are equal.
            let own = newvariable(routine.name.text, Address);
            let first = declare(whole.closures, f"{n}", own);
            if first == None { prologue(`declare own` ++ capture(own, routine)); }
            literal(unwrap_or(first, own), ty, at)
        }
    }
}

fn capture(closure: addr, routine: Signature) -> code {
    let globals = links_around(routine);
    `closure = alloc {record([Int] ++ for _ in globals { [Address] })}; closure[0] = {routine_number(routine)}`
        ++ for (i, global) in enumerate(globals) { `closure[{i + 1}] = global` }
}

// Whether it is `@routine`, which can be the first value of a variable.
fn is_fixed_address(term: Term) -> bool {
    match term.type { Procedural(_, _) => slice(source(term.span), 0, 1) == "@", _ => false }
}

// The routine that is written there by its name alone, which has been taken for a call or for its result.
fn routine_named(here: Context, at: span) -> Signature? {
    match lookup(here.env, lower(source(at))) {
        Some(Entity(_, _, _, Routine(routine))) => Some(routine),
        Some(Entity(_, _, _, OwnName(routine, _))) => Some(routine),
        _ => None,
    }
}

// A value that may outlive the call of the routine around it.
fn lasting_value(routine: Signature, at: span) -> Term {
    if type_of(routine.addr) != Address && is_outermost(routine.outer) {
        routine_value(routine, at)
    } else {
        error(at, f"`{routine.name.text}` belongs to another routine, so it cannot be stored");
        help("it can be passed to a parameter that is written as a heading, as in `procedure p(procedure q)`");
        bad(at)
    }
}

fn is_outermost(here: Context) -> bool { len(here.frames) == 0 && here.body == here.whole.span }

fn routine_argument(here: Context, arg: Term, p: Param) -> Value {
    fitted(match routine_named(here, arg.span) {
        Some(routine) if p.passing == ByName => routine_value(routine, arg.span),
        Some(routine) if !same(routine.result, p.type) => lasting_value(routine, arg.span),
        _ => arg,
    }, p.type)
}

// ---- Calls ----

// What a parameter or a variable holds, as a routine that can be called.
fn held_routine(here: Context, term: Term) -> Signature {
    let name = Name(source(term.span), term.span);
    match term.type {
        Procedural(params, result) => Signature(name, "", term.value.addr, params, result, here),
        _ => Signature(name, "", term.value.addr, [], Bad, here),
    }
}

fn called_through(here: Context, term: Term, actuals: [Actual], at: span) -> Term {
    match term.type {
        Procedural(_, _) => {
            let closure = saved(term.value);
            let routine = held_routine(here, Term(..term, value: closure));
            let result = call(here, routine, unformatted(actuals), at);
            Term(..result, value: after(closure.code, result.value))
        }
        _ => wrong_kind(term, "a procedure or a function"),
    }
}

fn indirect_call(here: Context, routine: Signature, arguments: [Value], at: span) -> Value {
    let (values, cells, hole) = (in_order(arguments), storage(routine.result), newhole());
    let t = if routine.result == Nothing { null } else { newtemp(if is_scalar(cells) { cells } else { Address }) };
    append(here.whole.pending, Dispatch(IndirectCall(hole, routine, for v in values { [ready(v.addr)] }, t, at)));
    let result = Value((for v in values { v.code }) ++ hole, t);
    if is_scalar(cells) { result } else { pointee(result, cells) }
}

fn dispatch(call: IndirectCall, whole: Whole) -> code {
    let (closure, t, done) = (saved(ready(call.routine.addr)), call.result, newlabel());
    let cell = ready(closure.addr);
    let n = loaded(pointee(cell, Int));
    let choices = for (i, one) in enumerate(entries(whole.passed)) {
        let is_in_sight = cover(one.outer.body, call.span) == one.outer.body;
        if is_in_sight && same_params(one.params, call.routine.params) && same(one.result, call.routine.result) {
            let links = for (k, global) in enumerate(links_around(one)) {
                [(global, loaded(part(pointee(cell, Address), number(k + 1), Address)))]
            };
            let calling = if t == null { call_code(one.addr, call.arguments) } else {
                call_into(t, one.addr, call.arguments).code
            };
            if_then(binary(ready(n.addr), "==", number(i)), relinked(links, calling) ++ `goto done`)
        }
    };
    closure.code ++ n.code ++ choices ++ (if t != null { `t = {zero(type_of(t))}` })
        ++ `error "this is not a procedure or a function of the type that is called"; done:`
}

%%

Type : RoutineType ;

RoutineType
    : 'procedure' Params
      { RoutineType.type = Procedural(Params.params, Nothing); }
    | 'function' Params ':' ID
      { RoutineType.type = Procedural(Params.params, type_in(named(RoutineType.here, ID.text, ID.span))); }
    ;

ParamGroup
    : 'procedure' ID Params
      { note_use(ParamGroup.here.whole, "routine parameters", ID.span);
        ParamGroup.params = [Param(Name(ID.text, ID.span), Procedural(Params.params, Nothing), ByName, None)]; }
    | 'function' ID Params ':' Type
      { note_use(ParamGroup.here.whole, "routine parameters", ID.span);
        ParamGroup.params = [Param(Name(ID.text, ID.span), Procedural(Params.params, Type.type), ByName, None)]; }
    ;

Designator : Indirect ;

Indirect
    : Selection '(' Actuals? ')'
      { Indirect.term = called_through(Indirect.here, Selection.term, unwrap_or(Actuals.actuals, []), Indirect.span); }
    ;

Statement
    : Indirect   { Statement.code = performed(Statement.here, Indirect.term); }
    | Selection  { Statement.code = performed(Statement.here, Selection.term); }
    ;
