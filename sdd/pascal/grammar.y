// Pascal, as Free Pascal has it in its `objfpc` mode. This file has programs, blocks and names.

%use "std/values" "std/arrays" "std/control" "std/literals" "std/trees" "std/usage"
%use "std/formats" "std/input" "std/math" "std/sets" "std/strings"

// The core, which is what a course asks for.
%use "types" "declarations" "routines" "statements" "expressions" "operators" "standard" "io" "dumps"
// The rest of ISO 7185.
%use "variants" "routine_values" "far_jumps" "files" "file_routines" "packing" "modes"
// What Free Pascal adds, its units, and what is left out.
%use "dynamic_arrays" "for_in" "pointers" "overloads" "bits" "bytes" "random" "conversions" "system"
%use "units" "unit_crt" "unit_math" "unit_sysutils" "unit_strutils" "format" "left_out" "mistakes"

%start Program
%output code

%epp ID "a name"
%epp INT "a number"
%epp HEX "a number"
%epp REAL "a number"
%epp STRING "a string"
%epp CODE "a string"
%epp UPDATE "`+=`"
%epp DIRECTIVES "`inline`"
%epp ABSOLUTE "`absolute`"
%epp UNIT "`unit`"
%epp FINISH "`end.`"
%reject OPEN_STRING "this string is not closed on its line"
%reject OPEN_COMMENT "this comment is never closed"
%reject DOUBLE_QUOTED "a string goes in single quotes, as in 'text'"

// What a construct needs to know about its place.
%record Context {
    env: scope[Entity],
    placed: scope[span],    // the labels and the routine bodies that this block has had so far
    exit: label,            // the end of this block
    result: Term?,
    loop: Loop?,
    hides_names: bool,      // inside a `with` that has an error, any name may be a field
    frames: [Frame],        // of the routines around, if those inside them may be passed as arguments
    body: span,             // of the innermost block that has no such frame
    whole: Whole,
}

// What holds for the whole program.
%record Whole {
    span: span,
    is_iso: bool,
    features: scope[span],  // those that it has used so far, where other code depends on that
    pending: scope[Pending],
    passed: scope[Signature],   // the routines that are used as values
    closures: scope[addr],
    labels: scope[Target],
}

// Code that is known only when the whole program has been seen.
%variant Pending { Dispatch(IndirectCall), Capture(code, addr, Signature), Landing(code, Context) }

fn note_use(whole: Whole, feature: text, at: span) { declare(whole.features, feature, at); }
fn has_used(whole: Whole, feature: text) -> bool { lookup(whole.features, feature) != None }

// A scope as a list that grows.
fn append<T>(list: scope[T], item: T) { declare(list, f"{newlabel()}", item); }

// `kind` is what a symbol table calls it. It is empty for a name that the program does not declare.
%record Entity { name: text, span: span, kind: text, meaning: Meaning }

%variant Meaning {
    Named(Term),                    // a constant, a variable or a type
    Routine(Signature),
    OwnName(Signature, Term),       // inside a function: its result, unless it is called
    Standard(Library),
    Label(Target),
}

// What must turn up before the block ends.
%variant Promise { PointedAt(text, span), Forward(Signature), JumpedTo(text, span) }

%inh here: Context       for Block Uses %copy        // the names in scope, and the loop and the routine around
%syn code: code          for Program Block %collect  // its three-address code
%syn readings: [Reading] for Block %collect          // the calls of `read` and `readln`, whose code is made last
%syn names: [Name]       for Names Mode
%record Name { text: text, span: span }

// Names ignore case.
fn introduce(env: scope[Entity], name: Name, kind: text, meaning: Meaning) {
    if let Some(first) = declare(env, lower(name.text), Entity(name.text, name.span, kind, meaning)) {
        error(name.span, f"`{name.text}` is already declared");
        note(first.span, "first declared here");
    }
}

fn meaning_of(here: Context, name: text, at: span) -> Meaning {
    match lookup(here.env, lower(name)) {
        Some(entity) => entity.meaning,
        None => unknown(here, name, at),
    }
}

fn unknown(here: Context, name: text, at: span) -> Meaning {
    if !here.hides_names && !is_left_out(here, name, at) { report_unknown(here.env, name, at); }
    Named(bad(at))
}

fn report_unknown(env: scope[Entity], name: text, at: span) {
    error(at, f"`{name}` is not declared");
    match (lower(name), closest(env, lower(name))) {
        ("float", _) => help("Pascal calls this type `real`"),
        ("int", _) => help("Pascal calls this type `integer`"),
        ("bool", _) => help("Pascal calls this type `boolean`"),
        ("print" | "println", _) => help("Pascal prints with `write` and `writeln`"),
        ("return", _) => help("assign to the function's name, or use `exit(value)`"),
        (known, _) if len(known) > 4 && unit_with(known, at) != "" => {
            help(f"add `uses {unit_with(known, at)};` after the program's heading")
        }
        (_, Some(near)) => if let Some(entity) = lookup(env, near) { help(f"did you mean `{entity.name}`?") },
        _ => {}
    }
}

fn check_promises(here: Context, promises: [Promise]) {
    for promise in promises {
        match promise {
            PointedAt(name, at) => { type_in(named(here, name, at)); }
            Forward(routine) => if lookup(here.placed, routine.key) == None {
                error(routine.name.span, f"`{routine.name.text}` is declared `forward`, but has no body");
            }
            JumpedTo(name, at) => if lookup(here.placed, name) == None {
                error(at, f"no statement has the label `{name}`");
            }
        }
    }
}

// For a block that has ended.
fn check_variables(here: Context) {
    for entity in entries(here.env) {
        if let Named(Term(Value(_, place), _, Assignable, _)) = entity.meaning {
            if entity.kind == "variable" { check_variable(entity.name, entity.span, place); }
        }
    }
}

fn fill_pending(whole: Whole) {
    for pending in entries(whole.pending) {
        match pending {
            Dispatch(call) => fill(call.hole, dispatch(call, whole)),
            Capture(hole, closure, routine) => fill(hole, capture(closure, routine)),
            Landing(hole, here) => fill(hole, landing(here)),
        }
    }
}

%%

Program
    : Header Uses
      { let is_iso = contains(Header.modes, "iso");
        let whole = Whole(Program.span, is_iso, newscope(), newscope(), newscope(), newscope(), newscope());
        Uses.here = Context(newscope(), newscope(), newlabel(), None, None, false, [], Program.span, whole);
        add_standard_names(Uses.here.env, Header.modes ++ Uses.modes, Program.span); }
      Block Finish
      { Block.here = Context(..Uses.here, env: newscope(Uses.here.env));
        fill_readings(Block.readings, whole);
        fill_pending(whole); }
    | Modes UNIT
      { unsupported("units", UNIT.span); }
    ;

Header : Modes | Modes1 'program' ID ('(' Names ')')? ';' Modes2 ;
Finish : FINISH | 'end' '.' ;

// Without its `end`, which a program has in one token with the full stop.
Block
    : Declarations 'begin' Statements
      { check_promises(Block.here, Declarations.promises ++ Statements.promises);
        Block.code = Declarations.code ++ far_flags(Block.here) ++ Statements.code ++ `Block.here.exit:`;
        check_variables(Block.here); }
    ;

Names : ID ++ ','  { Names.names = for (text, at) in zip(ID.text, ID.span) { [Name(text, at)] }; } ;
