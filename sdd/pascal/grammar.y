// Pascal, as Free Pascal has it in its `objfpc` mode. This file has programs, blocks and names.

%use "std/values" "std/arrays" "std/control" "std/literals" "std/trees"
%use "std/formats" "std/input" "std/math" "std/sets" "std/strings"
%use "types" "declarations" "routines" "statements" "expressions" "operators" "standard" "io" "dumps"
%start Program
%output code

%epp ID "a name"
%epp INT "a number"
%epp HEX "a number"
%epp REAL "a number"
%epp STRING "a string"
%epp CODE "a string"
%epp UPDATE "`+=`"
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
    eolns: scope[span],     // the whole program's uses of `eoln`, which looks into a line
}

// `kind` is what a symbol table calls it. It is empty for a name that the program does not declare.
%record Entity { name: text, span: span, kind: text, meaning: Meaning }

%variant Meaning {
    Named(Term),                    // a constant, a variable or a type
    Routine(Signature),
    OwnName(Signature, Term),       // inside a function: its result, unless it is called
    Standard,
    Label(label, label),            // with the `exit` of its block
}

// What must turn up before the block ends.
%variant Promise { PointedAt(text, span), Forward(Signature), JumpedTo(text, span) }

%inh here: Context       for Block Uses %copy
%syn code: code          for Program Block %collect
%syn readings: [Reading] for Block %collect
%syn names: [Name]       for Names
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
        None => { if !here.hides_names { report_unknown(here.env, name, at); } Named(bad(at)) }
    }
}

fn report_unknown(env: scope[Entity], name: text, at: span) {
    match lower(name) {
        "text" | "textfile" | "assign" | "reset" | "rewrite" | "close" | "eof" => {
            unsupported("files", at)
        }
        unknown => {
            error(at, f"`{name}` is not declared");
            match (unknown, closest(env, unknown)) {
                ("float", _) => help("Pascal calls this type `real`"),
                ("int", _) => help("Pascal calls this type `integer`"),
                ("bool", _) => help("Pascal calls this type `boolean`"),
                ("print" | "println", _) => help("Pascal prints with `write` and `writeln`"),
                ("clrscr" | "readkey", _) => help("add `uses crt;` after the program's heading"),
                ("return", _) => help("assign to the function's name, or use `exit(value)`"),
                (_, Some(near)) => {
                    if let Some(entity) = lookup(env, near) { help(f"did you mean `{entity.name}`?") }
                }
                _ => {}
            }
        }
    }
}

fn unsupported(what: text, at: span) { error(at, f"{what} are not supported"); }

fn check_promises(here: Context, promises: [Promise]) {
    for promise in promises {
        match promise {
            PointedAt(name, at) => { type_in(named(here, name, at)); }
            Forward(routine) => if lookup(here.placed, lower(routine.name.text)) == None {
                error(routine.name.span, f"`{routine.name.text}` is declared `forward`, but has no body");
            }
            JumpedTo(name, at) => if lookup(here.placed, name) == None {
                error(at, f"no statement has the label `{name}`");
            }
        }
    }
}

%%

Program
    : Header Uses Block Finish
      { let standard = standard_names(Program.span);
        Uses.here = Context(standard, newscope(), newlabel(), None, None, false, newscope());
        Block.here = Context(..Uses.here, env: newscope(standard));
        fill_readings(Block.readings, len(entries(Block.here.eolns)) > 0); }
    | UNIT
      { unsupported("units", UNIT.span); }
    ;

Header : %empty | 'program' ID ';' | 'program' ID '(' Names ')' ';' ;
Finish : FINISH | 'end' '.' ;

Uses
    : %empty
    | 'uses' Names ';'  { for unit in Names.names { use_unit(Uses.here.env, unit); } }
    ;

// Without its `end`, which a program has in one token with the full stop.
Block
    : Declarations 'begin' Statements
      { check_promises(Block.here, Declarations.promises ++ Statements.promises);
        Block.code = Declarations.code ++ Statements.code ++ `Block.here.exit:`; }
    ;

Names
    : ID             { Names.names = [Name(ID.text, ID.span)]; }
    | Names1 ',' ID  { Names.names = Names1.names ++ [Name(ID.text, ID.span)]; }
    ;
