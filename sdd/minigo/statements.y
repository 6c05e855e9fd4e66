// Statements.

%group Compound = Statements Statement Block If Cases Default

%inh here: Context  for Compound Simple Step %copy
%syn code: code     for Compound Simple Step %collect
%syn ends: bool     for Compound %pass       // no path leads past its end
%syn breaks: [span] for Compound %collect    // the `break`s that can be reached, and leave it

%record Switch { subject: addr, seen: scope[span], done: label }
%inh switch: Switch for Cases %copy

fn in_loop(here: Context, loop: Loop) -> Context {
    Context(..here, exit: Some(loop.exit), next: Some(loop.next))
}

fn returned(result: type, v: Value, at: span) -> code {
    if result == Null {
        if type_of(v.addr) != Invalid { error(at, "a void function returns no value"); }
        ``
    } else {
        let value = fitted(v, result, at);
        let given = if is_scalar(result) { value } else { heap_copy(value) };
        given.code ++ `return given.addr`
    }
}

// A whole float prints like the int, so the two count as one case.
fn check_repeat(seen: scope[span], case: addr, at: span) {
    let key = match float_value(case) { Some(x) => f"{x}", None => if is_constant(case) { f"{case}" } };
    if let Some(first) = if key != "" { declare(seen, key, at) } else { None } {
        error(at, "this case is repeated");
        note(first, "first used here");
    }
}

%%

Statements
    : Statements1 Statement
      { Statements.ends = Statements1.ends || Statement.ends;
        Statements.breaks = Statements1.breaks ++ if !Statements1.ends { Statement.breaks }; }
    | %empty
      { Statements.ends = false; }
    ;

Block : '{' Statements '}'  { Statements.here = inner(Block.here); check_variables(Statements.here); } ;

Simple
    : Declaration
    | Expr
      { Simple.code = Expr.value.code; }
    | Place '=' Expr
      { Simple.code = assign(Place.value, fitted(Expr.value, type_of(Place.value.addr), Expr.span)); }
    | Place '=' List
      { let whole = newvariable("list", type_of(Place.value.addr));
        let built = Value(`declare whole` ++ initialised(ready(whole), List.initial), whole);
        Simple.code = assign(Place.value, built); }
    | Place UPDATE Expr
      { let target = pinned_before(Place.value, Expr.value.code);
        let result = operation(loaded(ready(target.addr)), slice(UPDATE.text, 0, 1), Expr.value, UPDATE.span);
        let stored = fitted(result, type_of(target.addr), Expr.span);
        Simple.code = target.code ++ stored.code ++ `target.addr = stored.addr`; }
    ;

Step : Simple | Simple ';' ;

Statement
    : If
    | Simple ';'
      { Statement.ends = false; }
    | 'return' ';'
      { let result = Statement.here.result;
        if result != Null && result != Invalid {
            error($1.span, f"this function must return {name_of(result)}");
        }
        Statement.code = `return`;
        Statement.ends = true; }
    | 'return' Expr ';'
      { Statement.code = returned(Statement.here.result, Expr.value, Expr.span);
        Statement.ends = true; }
    | 'break' ';'
      { Statement.code = jump_out(Statement.here.exit, $1.span, "`break` is not in a `for` or a `switch`");
        Statement.ends = true;
        Statement.breaks = [$1.span]; }
    | 'continue' ';'
      { Statement.code = jump_out(Statement.here.next, $1.span, "`continue` is not in a `for`");
        Statement.ends = true; }
    | 'for' Block
      { let loop = new_loop();
        Block.here = in_loop(Statement.here, loop);
        Statement.code = `loop.next:` ++ Block.code ++ `goto loop.next; loop.exit:`;
        Statement.ends = len(Block.breaks) == 0;
        Statement.breaks = []; }
    | 'for' Test Block
      { let loop = new_loop();
        Block.here = in_loop(Statement.here, loop);
        Statement.code = while_loop(Test.value, Block.code ++ `loop.next:`, loop.exit);
        Statement.ends = int_value(Test.value.addr) == Some(1) && len(Block.breaks) == 0;
        Statement.breaks = []; }
    | 'for' Simple ';' Test ';' Step Block
      { let loop = new_loop();
        Simple.here = inner(Statement.here);
        Test.here = Simple.here;
        Step.here = inner(Simple.here);
        Block.here = in_loop(Simple.here, loop);
        Statement.code = Simple.code
            ++ while_loop(Test.value, Block.code ++ `loop.next:` ++ Step.code, loop.exit);
        check_variables(Simple.here);
        Statement.ends = false;
        Statement.breaks = []; }
    | 'switch' Expr '{' Cases Default '}'
      { let subject = fixed(Expr.value);
        Cases.switch = Switch(subject.addr, newscope(), newlabel());
        Cases.here = Context(..Statement.here, exit: Some(Cases.switch.done));
        Default.here = Cases.here;
        Statement.code = subject.code ++ Cases.code ++ Default.code ++ `Cases.switch.done:`;
        Statement.ends = Cases.ends && Default.ends && len(Cases.breaks ++ Default.breaks) == 0;
        Statement.breaks = []; }
    ;

If
    : 'if' Test Block
      { If.code = if_then(Test.value, Block.code);
        If.ends = false; }
    | 'if' Test Block1 'else' Block2
      { If.code = if_else(Test.value, Block1.code, Block2.code);
        If.ends = Block1.ends && Block2.ends; }
    | 'if' Test Block 'else' If1
      { If.code = if_else(Test.value, Block.code, If1.code);
        If.ends = Block.ends && If1.ends; }
    ;

Cases
    : %empty
      { Cases.ends = true; }
    | Cases1 'case' Expr ':' Statements
      { Statements.here = inner(Cases.here);
        check_repeat(Cases.switch.seen, Expr.value.addr, Expr.span);
        let matches = is_case(ready(Cases.switch.subject), Expr.value, Expr.span);
        Cases.code = Cases1.code ++ if_then(matches, Statements.code ++ `goto Cases.switch.done`);
        check_variables(Statements.here);
        Cases.ends = Cases1.ends && Statements.ends; }
    ;

Default
    : %empty                    { Default.ends = false; }
    | 'default' ':' Statements  { Statements.here = inner(Default.here); check_variables(Statements.here); }
    ;
