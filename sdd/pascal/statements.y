// Statements.

// An `else` belongs to the nearest `if`.
%nonassoc THEN
%nonassoc 'else'

%group Stmts = Statements Statement Arms Arm Otherwise

%inh here: Context       for Stmts Test Records %copy
%syn code: code          for Stmts Records %collect
%syn promises: [Promise] for Stmts %collect
%syn readings: [Reading] for Stmts %collect
%syn value: Value        for Test
%syn inside: Context     for Records
%syn step: int           for Direction

%record Case { subject: Term, seen: scope[span], done: label }
%inh case: Case for Arms Arm %copy

fn is_assignable(target: Term) -> bool {
    match target.role {
        Assignable => true,
        Letter(position) => is_assignable(position.string),
        role => {
            if target.type != Bad {
                error(target.span, f"`{source(target.span)}` cannot be assigned");
                help(if role == ReadOnly { "it is a `const` parameter" } else { "only a variable can" });
            }
            false
        }
    }
}

fn assignment(target: Term, new: Term) -> code {
    if is_assignable(target) {
        let v = stored_form(new, target.type);
        match target.role {
            Letter(p) => {
                let s = p.string.value;
                target.value.code ++ assign(s, called(with_letter, [s, ready(p.index), v]))
            }
            _ => assign(target.value, v),
        }
    }
}

// For a target that is read and then assigned: the code that finds it, and the target without code.
fn found_once(target: Term) -> (code, Term) {
    let place = pinned(target.value);
    (place.code, Term(..target, value: ready(place.addr)))
}

// A name or a call as a statement. A function's result is dropped.
fn performed(here: Context, term: Term) -> code {
    match (term.role, term.type) {
        (_, Bad) => ``,
        (_, Uncalled(routine)) => call(here, routine, [], term.span).value.code,
        (Assignable | ReadOnly, Procedural(_, _)) => called_through(here, term, [], term.span).value.code,
        (Computed, _) if has_effects(term.value.code) || term.type == Nothing => term.value.code,
        _ => { error(term.span, f"`{source(term.span)}` is not a procedure, so this does nothing"); `` }
    }
}

fn in_loop(here: Context, loop: Loop) -> Context { Context(..here, loop: Some(loop)) }

// Both bounds are computed once, and the counter ends at the last value.
fn counted_loop(counter: Term, first: Term, step: int, last: Term, body: code, loop: Loop) -> code {
    let ty = widened(ordinal(counter.type, "the counter of a `for`", counter.span));
    if ty != Bad && is_assignable(counter) {
        let to = fixed(fitted(last, ty));
        let from = kept(fitted(first, ty), to.code);
        let (i, again) = (counter.value.addr, newlabel());
        let is_entered = folded(ready(from.addr), if step > 0 { "<=" } else { ">=" }, ready(to.addr));
        let is_last = binary(ready(i), if step > 0 { ">=" } else { "<=" }, ready(to.addr));
        from.code ++ to.code ++ is_entered.code
            ++ (if int_value(is_entered.addr) != Some(1) { `if False is_entered.addr goto loop.exit` })
            ++ (if int_value(is_entered.addr) != Some(0) {
                fitted(literal(from.addr, ty, first.span), counter.type).code
                    ++ fitted(literal(to.addr, ty, last.span), counter.type).code
            })
            ++ assign(ready(i), plus(ready(from.addr), number(-step)))
            ++ `again:` ++ assign(ready(i), plus(loaded(ready(i)), number(step))) ++ body
            ++ `loop.next:` ++ is_last.code ++ `if False is_last.addr goto again; loop.exit:`
    }
}

// Runs `body` for each `i` from 0 up to before `count`, which has no code.
fn repeated(i: addr, count: Value, body: code) -> code {
    `i = 0` ++ while_loop(binary(ready(i), "<", count), body ++ `i = i + 1`, newlabel())
}

// A label, with the `exit` of its block.
%record Target { label: label, block: label, far: Far? }

fn label_of(here: Context, name: Name, is_jump: bool) -> Target? {
    match meaning_of(here, name.text, name.span) {
        Label(target) if target.block == here.exit || is_jump && target.far != None => Some(target),
        Label(_) => { error(name.span, f"the label `{name.text}` belongs to another routine"); None }
        Named(Term(_, Bad, _, _)) => { help(f"declare it first, with `label {name.text};`"); None }
        _ => { error(name.span, f"`{name.text}` is not a label"); None }
    }
}

// A case label as a range. No value can have two.
fn case_range(case: Case, bounds: [Term]) -> Range {
    let ty = widened(case.subject.type);
    let range = range_of(for bound in bounds { [fitted(constant_term(bound), ty)] });
    if fold(range.low, ">", range.high) == Some(constant(true)) {
        error(bounds[0].span, "this range is empty");
    }
    let keys = match (int_value(range.low), int_value(range.high)) {
        (Some(low), Some(high)) => for n in low..min(high, low + 255) + 1 { [f"{n}"] },
        _ => if text_value(range.low) != None { [f"{range.low}"] },
    };
    let earlier = for key in keys {
        if let Some(first) = declare(case.seen, key, bounds[0].span) { [first] }
    };
    if len(earlier) > 0 {
        error(bounds[0].span, "this case label is repeated");
        note(earlier[0], "first used here");
    }
    range
}

// Inside `with`, the fields of a record are names of their own.
fn opened(here: Context, term: Term) -> Context {
    let env = newscope(here.env);
    match term.type {
        Record(fields, _) => for field in entries(fields) {
            introduce(env, field.name, "field", Named(component(term, number(field.offset), field.type)));
        }
        _ => { wrong_kind(term, "a record"); }
    }
    Context(..here, env: env, hides_names: here.hides_names || term.type == Bad)
}

// The record by an address that stays the same, so that its fields need no code.
fn held(term: Term) -> (code, Term) {
    if !is_element(term.value.addr) { (``, term) } else {
        let p = address_of(term.value);
        (p.code, Term(..term, value: pointee(ready(p.addr), storage(term.type))))
    }
}

%%

Statements
    : Statement
    | Statements1 ';' Statement
    | Statements1 ';' 'else' Statement
      { error($2.span, "there is no `;` before `else`");
        help("remove it: it ends the `if`, which leaves `else` without one"); }
    ;

Test : Expr  { Test.value = fitted(Expr.term, boolean()); } ;

Statement
    : %empty
    | 'begin' Statements 'end'
    | Designator ':=' Expr
      { let (whole, new) = (Statement.here.whole, Expr.term);
        let target = if whole.is_iso { iso_target(Statement.here, Designator.term) } else { Designator.term };
        let may_move = has_effects(new.value.code) && is_element(target.value.addr)
            && has_used(whole, "dynamic arrays");
        Statement.code = if may_move { stored_after_call(target, new) } else { assignment(target, new) }; }
    | Designator UPDATE Expr
      { let (finding, target) = found_once(Designator.term);
        let result = operation(target, slice(UPDATE.text, 0, 1), Expr.term, UPDATE.span);
        Statement.code = finding ++ assignment(target, result); }
    | Designator Equals Expr
    | ID
      { Statement.readings = reading(Statement.here, Name(ID.text, ID.span), []);
        Statement.code = if len(Statement.readings) > 0 { Statement.readings[0].hole } else {
            performed(Statement.here, named(Statement.here, ID.text, ID.span))
        }; }
    | Call
      { Statement.readings = reading(Statement.here, Call.name, Call.actuals);
        Statement.code = if len(Statement.readings) > 0 { Statement.readings[0].hole } else {
            performed(Statement.here, applied(Statement.here, Call.name, Call.actuals, Call.span))
        }; }
    | 'if' Test 'then' Statement1 %prec THEN
      { Statement.code = if_then(Test.value, Statement1.code); }
    | 'if' Test 'then' Statement1 'else' Statement2
      { Statement.code = if_else(Test.value, Statement1.code, Statement2.code); }
    | 'while' Test 'do' Statement1
      { let loop = new_loop();
        Statement1.here = in_loop(Statement.here, loop);
        Statement.code = while_loop(Test.value, Statement1.code ++ `loop.next:`, loop.exit); }
    | 'repeat' Statements 'until' Test
      { let (loop, again) = (new_loop(), newlabel());
        Statements.here = in_loop(Statement.here, loop);
        Statement.code = `again:` ++ Statements.code ++ `loop.next:`
            ++ Test.value.code ++ `if False Test.value.addr goto again; loop.exit:`; }
    | 'for' ID Becomes Expr1 Direction Expr2 'do' Statement1
      { let loop = new_loop();
        Statement1.here = in_loop(Statement.here, loop);
        let i = named(Statement.here, ID.text, ID.span);
        Statement.code = counted_loop(i, Expr1.term, Direction.step, Expr2.term, Statement1.code, loop); }
    | 'case' Expr 'of' Arms Otherwise 'end'
      { let ty = match Expr.term.type {
            Str(_) => string(),
            other => ordinal(other, "what `case` chooses by", Expr.span)
        };
        let subject = value(Expr.term);
        Arms.case = Case(literal(subject.addr, ty, Expr.span), newscope(), newlabel());
        Statement.code = subject.code ++ Arms.code ++ Otherwise.code ++ `Arms.case.done:`; }
    | 'with' Records 'do' Statement1
      { Statement1.here = Records.inside; }
    | 'goto' LabelName
      { let target = label_of(Statement.here, LabelName.name, true);
        let is_near = match target { Some(there) => there.block == Statement.here.exit, None => false };
        Statement.code = if let Some(there) = target {
            if is_near { `goto there.label` } else { far_jump(Statement.here, there, LabelName.span) }
        };
        Statement.promises = if is_near { [JumpedTo(LabelName.name.text, LabelName.span)] }; }
    | LabelName ':' Statement1
      { if let Some(first) = declare(Statement.here.placed, LabelName.name.text, LabelName.span) {
            error(LabelName.span, "this label is on two statements");
            note(first, "the first one");
        }
        let mark = if let Some(own) = label_of(Statement.here, LabelName.name, false) { `own.label:` };
        Statement.code = mark ++ Statement1.code; }
    ;

Becomes : ':=' | Equals ;
Equals  : '='  { error($1.span, "`=` compares; it does not assign"); help("assign with `:=`"); } ;

Direction : 'to' { Direction.step = 1; } | 'downto' { Direction.step = -1; } ;

Arms      : Arm | Arms1 ';' Arm | Arms1 ';' ;
Otherwise : %empty | 'else' Statements | 'otherwise' Statements ;

Arm
    : Ranges ':' Statement
      { let ranges = for bounds in Ranges.spans { [case_range(Arm.case, bounds)] };
        let is_chosen = among(Arm.case.subject.value.addr, ranges);
        Arm.code = if_then(is_chosen, Statement.code ++ `goto Arm.case.done`); }
    ;

Records
    : Designator
      { let (finding, term) = held(Designator.term);
        Records.code = finding;
        Records.inside = opened(Records.here, term); }
    | Records1 ',' Designator
      { Designator.here = Records1.inside;
        let (finding, term) = held(Designator.term);
        Records.code = Records1.code ++ finding;
        Records.inside = opened(Records1.inside, term); }
    ;
