// What Free Pascal has and this grammar has not. Each gets one error that says so.

%reject CLASS "classes, objects and interfaces are not supported"
%reject EXCEPTION "exceptions are not supported"
%reject GENERIC "generics are not supported"
%reject OPERATOR "operators of one's own are not supported"
%reject METHOD "records with methods are not supported"
%reject ASSEMBLER "assembler is not supported"

fn unsupported(what: text, at: span) { error(at, f"{what} are not supported"); }

fn missing_names() -> [text] {[
    "class", "object", "pchar", "pansichar", "pwidechar", "variant", "currency", "comp", "tobject", "exception",
    "addr", "ptr", "blockread", "blockwrite", "rename", "getdir", "chdir", "mkdir", "rmdir",
    "reallocmem", "allocmem", "swap", "setstring", "readstr", "writestr", "comparebyte", "comparemem", "strlen",
    "strpas", "exitcode", "typeinfo", "gettime", "getdate", "cmdline", "directoryexists", "findfirst", "tsearchrec",
    "formatdatetime", "datetostr", "timetostr", "encodedate", "decodedate", "dayofweek", "formatfloat",
    "floattostrf", "getenvironmentvariable", "deletefile", "wherex", "wherey", "textattr", "randg", "infinity",
    "nan", "isnan", "isinfinite", "extractword", "wordcount", "splitstring",
]}

// Reports a name that is not declared, if it may come from what is left out.
fn is_left_out(here: Context, name: text, at: span) -> bool {
    let (whole, key) = (here.whole, lower(name));
    let empty_unit = lookup(whole.features, "an empty unit");
    if has_used(whole, "unknown names") || has_used(whole, f"missing {key}") { true }
    else if contains(missing_names(), key) {
        note_use(whole, f"missing {key}", at);
        error(at, f"`{name}` is not declared, and Free Pascal's own `{name}` is not supported");
        true
    } else if contains(["system", "crt", "math", "sysutils", "strutils"], key) {
        note_use(whole, f"missing {key}", at);
        error(at, f"`{name}` is not declared, and names after their unit are not supported");
        true
    } else if let Some(unit) = empty_unit {
        note_use(whole, "unknown names", at);
        error(at, f"`{name}` is not declared, and the names of the unit `{source(unit)}` are not supported");
        true
    } else { false }
}

fn numbered_enumeration(here: Context, at: span) -> Context {
    unsupported("enumerations with explicit values", at);
    note_use(here.whole, "unknown names", at);
    here
}

%%

Type
    : '(' Expr RelOp Sum ',' Actuals ')'
      { Expr.here = numbered_enumeration(Type.here, Type.span); Type.type = Bad; }
    | '(' ID ',' Names '=' Actuals ')'
      { Actuals.here = numbered_enumeration(Type.here, Type.span); Type.type = Bad; }
    ;

ParamGroup
    : Mode Names
      { unsupported("parameters without a type", ParamGroup.span);
        ParamGroup.params = new_params(Names.names, Bad, ByValue, None, Names.span); }
    ;

Variable
    : Names ':' Type ABSOLUTE
      { unsupported("variables at an `absolute` address", ABSOLUTE.span);
        for name in Names.names { new_variable(Variable.here, name, Bad); } }
    ;
