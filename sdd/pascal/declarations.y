// Labels, constants, types and variables. The sections come in any order.

%group Sections = Declarations Section Labels NewLabel Constants Constant TypeDefs TypeDef Variables Variable

%inh here: Context       for Sections Initial Initials FieldValues %copy
%syn code: code          for Sections %collect
%syn promises: [Promise] for Sections %collect       // what must still turn up before the block ends
%syn readings: [Reading] for Declarations Section %collect
%syn name: Name          for LabelName

// The first value of a variable or of a typed constant.
%variant Initial { Single(Term), Elements([Initial], span), FieldsOf([(Name, Initial)], span) }
%syn initial: Initial          for Initial
%syn initials: [Initial]       for Initials
%syn values: [(Name, Initial)] for FieldValues

// The code that declares a variable, and the variable.
fn new_variable(here: Context, name: Name, ty: Ty) -> (code, Term) {
    let own = newvariable(name.text, storage(ty));
    if width(storage(ty)) > 65536 { check_room(here, name, width(storage(ty))); }
    let variable = Term(reachable(here, ready(own), name.text), ty, Assignable, name.span);
    introduce(here.env, name, "variable", Named(variable));
    (`declare own`, variable)
}

fn check_room(here: Context, name: Name, size: int) {
    let earlier = sum(for entity in entries(here.env) {
        if let ("variable", Named(term)) = (entity.kind, entity.meaning) { [width(storage(term.type))] }
    });
    if earlier <= most_cells() && earlier + size > most_cells() {
        error(name.span, f"with `{name.text}`, the variables of this block are too large to be stored");
        help(f"they take {earlier + size} cells, and can have at most {most_cells()}");
    }
}

fn most_cells() -> int { 16777216 }

fn initialised(target: Term, initial: Initial) -> code {
    match (initial, target.type) {
        (Single(term), Array(Ordinal(_, low, high), _, _)) if low == high && is_parenthesised(term) => {
            initialised(target, Elements([initial], term.span))
        }
        (Single(term), _) => assignment(target, term),
        (Elements(items, at), Slice(item, _)) => {
            resized(target, [number(len(items))]) ++ for (i, one) in enumerate(items) {
                initialised(slice_item(target, item, number(i)), one)
            }
        }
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

fn is_parenthesised(term: Term) -> bool { slice(source(term.span), 0, 1) == "(" }

fn is_known(term: Term) -> bool {
    match term.role {
        Members(ranges) => !contains(for r in ranges { [is_constant(r.low) && is_constant(r.high)] }, false),
        Computed => is_constant(term.value.addr) || is_fixed_address(term),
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

Declarations : (Section LateModes)* ;

Section
    : 'label' Labels ';'
    | 'const' Constants
    | 'type' TypeDefs
    | 'var' Variables
    | RoutineDef
    ;

Labels   : NewLabel ++ ',' ;
NewLabel : LabelName  {
    introduce(NewLabel.here.env, LabelName.name, "label", Label(new_target(NewLabel.here, LabelName.name)));
} ;

LabelName
    : ID   { LabelName.name = Name(lower(ID.text), ID.span); }
    | INT  { LabelName.name = Name(f"{int_literal(INT.text, INT.span)}", INT.span); }
    ;

Constants : Constant+ ;
TypeDefs  : TypeDef+ ;
Variables : Variable+ ;

// A typed constant is a variable that lasts for the whole run, even in a routine.
Constant
    : ID '=' Expr ';'
      { introduce(Constant.here.env, Name(ID.text, ID.span), "constant", Named(constant_term(Expr.term))); }
    | ID ':' Type '=' Initial ';'
      { let (declaring, v) = new_variable(Context(..Constant.here, frames: []), Name(ID.text, ID.span), Type.type);
        mention(v.value.addr);
        prologue(declaring ++ initialised(v, Initial.initial)); }
    ;

TypeDef
    : ID '=' Type ';'
      { introduce(TypeDef.here.env, Name(ID.text, ID.span), "type", Named(type_name(Type.type, ID.span))); }
    ;

Variable
    : Names ':' Type ';'
      { Variable.code = for name in Names.names {
            let (declaring, _) = new_variable(Variable.here, name, Type.type);
            declaring
        }; }
    | Names ':' Type '=' Initial ';'
      { if len(Names.names) > 1 { error($4.span, "only one variable at a time can have a first value"); }
        let all = for name in Names.names { [new_variable(Variable.here, name, Type.type)] };
        let (declaring, v) = all[0];
        Variable.code = declaring ++ initialised(v, Initial.initial); }
    ;

Initial
    : Expr                           { Initial.initial = Single(constant_term(Expr.term)); }
    | '(' Initial1 ',' Initials ')'
      { Initial.initial = Elements([Initial1.initial] ++ Initials.initials, Initial.span); }
    | '(' ')'                        { Initial.initial = Elements([], Initial.span); }
    | '(' FieldValues ')'            { Initial.initial = FieldsOf(FieldValues.values, Initial.span); }
    ;

Initials : Initial ++ ','  { Initials.initials = Initial.initial; } ;

FieldValues
    : ID ':' Initial
      { FieldValues.values = [(Name(ID.text, ID.span), Initial.initial)]; }
    | FieldValues1 ';' ID ':' Initial
      { FieldValues.values = FieldValues1.values ++ [(Name(ID.text, ID.span), Initial.initial)]; }
    | FieldValues1 ';'
      { FieldValues.values = FieldValues1.values; }
    ;
