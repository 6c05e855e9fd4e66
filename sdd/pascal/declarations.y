// Labels, constants, types and variables. The sections come in any order.

%group Sections = Declarations Section Labels NewLabel Constants Constant TypeDefs TypeDef Variables Variable

%inh here: Context       for Sections Initial Initials FieldValues %copy
%syn code: code          for Sections %collect
%syn promises: [Promise] for Sections %collect
%syn readings: [Reading] for Declarations Section %collect
%syn name: Name          for LabelName

// The first value of a variable or of a typed constant.
%variant Initial { Single(Term), Elements([Initial], span), FieldsOf([(Name, Initial)], span) }
%syn initial: Initial          for Initial
%syn initials: [Initial]       for Initials
%syn values: [(Name, Initial)] for FieldValues

fn new_variable(here: Context, name: Name, ty: Ty) -> Term {
    let variable = Term(ready(newvariable(name.text, storage(ty))), ty, Assignable, name.span);
    introduce(here.env, name, "variable", Named(variable));
    variable
}

fn initialised(target: Term, initial: Initial) -> code {
    match (initial, target.type) {
        (Single(term), _) => assignment(target, term),
        (Elements(items, at), Array(Ordinal(_, low, high), item, _)) => {
            if len(items) != high - low + 1 {
                error(at, f"expected {high - low + 1} values, found {len(items)}");
            }
            for (i, one) in enumerate(items) {
                initialised(component(target, number(i * width(storage(item))), item), one)
            }
        }
        (FieldsOf(values, _), Record(_, _)) => {
            for (name, one) in values { initialised(field_of(target, name), one) }
        }
        (_, Bad) => ``,
        (Elements(_, at), ty) => { error(at, f"expected {describe(ty)}, found a list"); `` }
        (FieldsOf(_, at), ty) => { error(at, f"expected {describe(ty)}, found fields"); `` }
    }
}

fn is_known(term: Term) -> bool {
    match term.role {
        Members(ranges) => !contains(for r in ranges { [is_constant(r.low) && is_constant(r.high)] }, false),
        Computed => is_constant(term.value.addr),
        _ => false,
    }
}

// The term, or `bad` after an error if its value is not known while compiling.
fn constant_term(term: Term) -> Term {
    if term.type == Bad || is_known(term) { term } else {
        error(term.span, "this must be a constant");
        bad(term.span)
    }
}

fn ordinal_constant(term: Term) -> int? {
    let known = constant_term(term);
    if ordinal(known.type, "this", term.span) != Bad { int_value(known.value.addr) } else { None }
}

%%

Declarations : Declarations1 Section | %empty ;

Section
    : 'label' Labels ';'
    | 'const' Constants
    | 'type' TypeDefs
    | 'var' Variables
    | RoutineDef
    ;

Labels   : Labels1 ',' NewLabel | NewLabel ;
NewLabel : LabelName  {
    introduce(NewLabel.here.env, LabelName.name, "label", Label(newlabel(), NewLabel.here.exit));
} ;

LabelName
    : ID   { LabelName.name = Name(lower(ID.text), ID.span); }
    | INT  { LabelName.name = Name(f"{int_literal(INT.text, INT.span)}", INT.span); }
    ;

Constants : Constants1 Constant | Constant ;
TypeDefs  : TypeDefs1 TypeDef | TypeDef ;
Variables : Variables1 Variable | Variable ;

// A typed constant is a variable that lasts for the whole run, even in a routine.
Constant
    : ID '=' Expr ';'
      { introduce(Constant.here.env, Name(ID.text, ID.span), "constant", Named(constant_term(Expr.term))); }
    | ID ':' Type '=' Initial ';'
      { let v = new_variable(Constant.here, Name(ID.text, ID.span), Type.type);
        prologue(`declare v.value.addr` ++ initialised(v, Initial.initial)); }
    ;

TypeDef
    : ID '=' Type ';'
      { introduce(TypeDef.here.env, Name(ID.text, ID.span), "type", Named(type_name(Type.type, ID.span))); }
    ;

Variable
    : Names ':' Type ';'
      { Variable.code = for name in Names.names {
            `declare {new_variable(Variable.here, name, Type.type).value.addr}`
        }; }
    | Names ':' Type '=' Initial ';'
      { if len(Names.names) > 1 { error($4.span, "only one variable at a time can have a first value"); }
        let all = for name in Names.names { [new_variable(Variable.here, name, Type.type)] };
        Variable.code = `declare {all[0].value.addr}` ++ initialised(all[0], Initial.initial); }
    ;

Initial
    : Expr                           { Initial.initial = Single(constant_term(Expr.term)); }
    | '(' Initial1 ',' Initials ')'
      { Initial.initial = Elements([Initial1.initial] ++ Initials.initials, Initial.span); }
    | '(' FieldValues ')'            { Initial.initial = FieldsOf(FieldValues.values, Initial.span); }
    ;

Initials
    : Initial                { Initials.initials = [Initial.initial]; }
    | Initials1 ',' Initial  { Initials.initials = Initials1.initials ++ [Initial.initial]; }
    ;

FieldValues
    : ID ':' Initial
      { FieldValues.values = [(Name(ID.text, ID.span), Initial.initial)]; }
    | FieldValues1 ';' ID ':' Initial
      { FieldValues.values = FieldValues1.values ++ [(Name(ID.text, ID.span), Initial.initial)]; }
    | FieldValues1 ';'
      { FieldValues.values = FieldValues1.values; }
    ;
