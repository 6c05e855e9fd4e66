// `uses`. Each unit that is supported has a module of its own.

fn use_unit(here: Context, unit: Name) {
    match replace(lower(unit.text), "system.", "") {
        "crt" | "wincrt" => add_crt_names(here.env, unit.span),
        "math" => add_math_names(here.env, unit.span),
        "sysutils" => add_sysutils_names(here.env, unit.span),
        "strutils" => add_strutils_names(here.env, unit.span),
        "types" => for (name, item) in [("integer", integer()), ("double", Real), ("string", long_string()),
            ("boolean", boolean())] {
            add_types(here.env, [f"t{name}dynarray"], Slice(item, false), unit.span);
        }
        // Programs name these out of habit, and often take nothing from them.
        "classes" | "dos" | "dateutils" | "strings" | "cthreads" | "cmem" | "cwstring" | "variants" => {
            note_use(here.whole, "an empty unit", unit.span)
        }
        _ => if !has_used(here.whole, "unknown names") {
            note_use(here.whole, "unknown names", unit.span);
            error(unit.span, f"the unit `{unit.text}` is not supported");
            help("only `crt`, `math`, `sysutils` and `strutils` are");
        }
    }
}

// The unit that has a name, or "".
fn unit_with(name: text, at: span) -> text {
    let (crt, math, sysutils, strutils) = (newscope(), newscope(), newscope(), newscope());
    add_crt_names(crt, at);
    add_math_names(math, at);
    add_sysutils_names(sysutils, at);
    add_strutils_names(strutils, at);
    let units = for (unit, env) in [("crt", crt), ("math", math), ("sysutils", sysutils), ("strutils", strutils)] {
        if let Some(Entity(_, _, _, Standard(_))) = lookup(env, name) { [unit] }
    };
    (units ++ [""])[0]
}

%inh here: Context for Unit %copy

%%

Uses : %empty | 'uses' Unit ++ ',' ';' Modes ;

Unit
    : ID           { use_unit(Unit.here, Name(ID.text, ID.span)); }
    | ID1 '.' ID2  { use_unit(Unit.here, Name(source(Unit.span), Unit.span)); }
    ;
