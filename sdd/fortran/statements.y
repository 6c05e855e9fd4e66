// Lines, labels, assignment and control flow.

// A DO ends at a label that several loops can share, which no production can say. So the loops
// that are open go from line to line.
%chain loops -> still_open: [Do] for Lines
%inh loops: [Do]     for Action %copy
%inh next: label     for Otherwise          // where the whole IF ends
%syn loop: Counting  for Control
%syn place: Place    for Target

// `finish` is its code after the body, and `label` is empty for a DO that END DO ends.
%record Do { label: text, span: span, jumps: Loop, finish: code }
%record Counting { jumps: Loop, finish: code }
// The left side of `=`. `from` and `to` are there for a substring.
%variant Place { Whole(Symbol, addr), Substring(addr, addr, addr), NewFunction(Symbol, [Symbol]) }

fn label_name(digits: text, at: span) -> text { f"{int_literal(digits, at)}" }

fn label_of(env: Env, digits: text, at: span) -> label {
    let new = (newlabel(), at);
    let (label, _) = unwrap_or(declare(env.labels, label_name(digits, at), new), new);
    label
}

fn place_label(env: Env, name: text, at: span) {
    if let Some(first) = declare(env.places, name, at) {
        error(at, f"the label {name} is on two statements");
        note(first, "the first");
    }
}

fn check_labels(env: Env) {
    for (name, (_, at)) in zip(names(env.labels), entries(env.labels)) {
        if lookup(env.places, name) == None || is_marked(env, "format", name) {
            error(at, f"no statement that can be jumped to has the label {name}");
            help(f"write `{name} CONTINUE` where this should go on");
        }
    }
    for (name, (_, at)) in zip(names(env.formats), entries(env.formats)) {
        if !is_marked(env, "format", name) { error(at, f"no FORMAT has the label {name}"); }
    }
}

// A tab stands for the six columns. Only a repair can put a statement on a comment's line.
fn check_column(file: File, at: span) {
    if file.is_fixed && column(at) < 7 {
        let margin = slice(file.lines[line(at) - 1], 0, 6);
        if !contains(margin, "\t") && !contains("cC*!", slice(margin, 0, 1)) && declare(file.refused, "column", at) == None {
            error(at, f"this statement starts in column {column(at)}, but in fixed form it must start in column 7 or later");
            help("indent it by six spaces; or, for free form, start each comment with `!`");
        }
    }
}

// The code that ends the loops which have this label, and the loops that stay open.
fn closed(loops: [Do], label: text?, at: span) -> (code, [Do]) {
    let positions = for (i, loop) in enumerate(loops) { if Some(loop.label) == label { [i] } };
    let ending = if len(positions) > 0 { slice(loops, positions[0], len(loops)) };
    for loop in ending { if Some(loop.label) != label { never_ended(loop); } }
    (for loop in reverse(ending) { loop.finish }, slice(loops, 0, len(loops) - len(ending)))
}

fn never_ended(loop: Do) {
    if loop.label == "" { error(loop.span, "this DO has no END DO"); } else {
        error(loop.span, f"no statement with the label {loop.label} ends this DO");
        help(f"write `{loop.label} CONTINUE` after the last statement of the loop");
    }
}

fn innermost(loops: [Do], at: span) -> Loop {
    if len(loops) == 0 { error(at, f"{quoted(source(at))} is not inside a DO"); new_loop() } else { loops[len(loops) - 1].jumps }
}

// Gives the code before the body. The number of passes is fixed at the start.
fn counted(v: addr, first: addr, last: addr, step: addr, jumps: Loop) -> (code, code) {
    let again = newlabel();
    let ending = `jumps.next: v = v + step`;
    match int_value(step) {
        Some(n) => {
            let (limit, beyond) = (fixed(loaded(ready(last))), if n > 0 { ">" } else { "<" });
            (limit.code ++ `v = first; again: if v beyond limit.addr goto jumps.exit`, ending ++ `goto again; jumps.exit:`)
        }
        None => {
            let (by, left) = (saved(ready(step)), newtemp(Int));
            let span = folded(folded(ready(last), "-", ready(first)), "+", ready(by.addr));
            let passes = as_type(folded(span, if type_of(v) == Int { "div" } else { "/" }, ready(by.addr)), Int);
            (by.code ++ passes.code ++ `left = passes.addr; v = first; again: if left <= 0 goto jumps.exit`,
             `jumps.next: v = v + by.addr; left = left - 1; goto again; jumps.exit:`)
        }
    }
}

fn assigned(env: Env, place: Place, value: addr, at: span) -> code {
    match place {
        Whole(s, cell) if is_scalar(type_of(cell)) => stored(cell, s.length, assignable(ready(value), s.type, at)),
        Whole(s, _) => {
            let (v, (start, cell, finish)) = (fixed(loaded(assignable(ready(value), s.type, at))), each_element(s, at));
            v.code ++ start ++ stored(cell, s.length, ready(v.addr)) ++ finish
        }
        Substring(cell, from, to) => {
            let v = assignable(ready(value), String, at);
            v.code ++ `cell = with_substring(cell, from, to, v.addr)`
        }
        NewFunction(_, _) => ``,
    }
}

%%

Block
    : Line* Label?
      { let after = if len(Line.still_open) == 0 { Block.loops } else { Line.still_open[len(Line.still_open) - 1] };
        let (ends, open) = closed(after, Label.name, Block.span);
        for loop in slice(open, len(Block.loops), len(open)) { never_ended(loop); }
        for loop in slice(Block.loops, len(open), len(Block.loops)) { error(loop.span, "this DO ends inside an IF that starts after it"); }
        Block.still_open = slice(Block.loops, 0, len(open));
        Block.code = (for code in Line.code { code }) ++ unwrap_or(Label.code, ``) ++ ends; }
    ;

Line
    : Label? Statement NL
      { check_column(Line.env.file, Statement.span);
        let (ends, open) = closed(Statement.still_open, Label.name, Line.span);
        Line.still_open = open;
        Line.code = unwrap_or(Label.code, ``) ++ Statement.code ++ ends; }
    | Label? 'enddo' NL
      { let label = if contains(for loop in Line.loops { [Some(loop.label)] }, Label.name) { Label.name } else { None };
        let (ends, open) = closed(Line.loops, label, Line.span);
        let last = if label == None { slice(open, len(open) - 1, len(open)) };
        if label == None && for loop in last { [loop.label] } != [""] { error($2.span, "this END DO has no DO of its own"); }
        Line.still_open = slice(open, 0, len(open) - len(last));
        Line.code = unwrap_or(Label.code, ``) ++ ends ++ for loop in last { loop.finish }; }
    | FORMAT NL    { format_statement(Line.env, FORMAT.text, FORMAT.span); }
    | LEFT_OUT NL  { refuse(Line.env.file, left_out(lower(LEFT_OUT.text)), LEFT_OUT.span); }
    ;

Label
    : INT  { Label.name = label_name(INT.text, INT.span);
             place_label(Label.env, Label.name, INT.span);
             Label.code = `{label_of(Label.env, INT.text, INT.span)}:`; }
    ;

Statement
    : Action
    | Declaration
    | 'if' '(' Expr ')' Action
      { let next = newlabel();
        Statement.code = Expr.code ++ `if False {logical(Expr.addr, Expr.span).addr} goto next` ++ Action.code ++ `next:`; }
    | 'if' '(' Expr ')' 'then' NL Block Otherwise 'endif'
      { let (otherwise, next) = (newlabel(), newlabel());
        Otherwise.next = next;
        Statement.code = Expr.code ++ `if False {logical(Expr.addr, Expr.span).addr} goto otherwise` ++ Block.code
            ++ (if source(Otherwise.span) != "" { `goto next` }) ++ `otherwise:` ++ Otherwise.code ++ `next:`; }
    | 'do' (INT ','?)? Control
      { let label = match INT.text { Some(digits) => label_name(digits, $1.span), None => "" };
        Statement.still_open = Statement.loops ++ [Do(label, Statement.span, Control.loop.jumps, Control.loop.finish)]; }
    | 'do' (INT ','?)? ('while' '(' Expr ')')?
      { let label = match INT.text { Some(digits) => label_name(digits, $1.span), None => "" };
        let jumps = new_loop();
        Statement.still_open = Statement.loops ++ [Do(label, Statement.span, jumps, `goto jumps.next; jumps.exit:`)];
        let goes_on = logical(unwrap_or(Expr.addr, constant(true)), unwrap_or(Expr.span, Statement.span));
        Statement.code = `jumps.next:` ++ unwrap_or(Expr.code, ``) ++ `if False goes_on.addr goto jumps.exit`; }
    ;

Otherwise
    : 'elseif' '(' Expr ')' 'then' NL Block Otherwise1
      { let otherwise = newlabel();
        Otherwise1.next = Otherwise.next;
        Otherwise.code = Expr.code ++ `if False {logical(Expr.addr, Expr.span).addr} goto otherwise` ++ Block.code
            ++ `goto Otherwise.next; otherwise:` ++ Otherwise1.code; }
    | 'else' NL Block
    | %empty
    ;

Control
    : Name '=' Expr1 ',' Expr2 (',' Expr3)?
      { let v = number(variable(symbol(Control.env, Name.name, Name.span), Name.span), Name.span).addr;
        let ty = type_of(v);
        let first = assignable(ready(Expr1.addr), ty, Expr1.span);
        let last = assignable(ready(Expr2.addr), ty, Expr2.span);
        let step = assignable(ready(unwrap_or(Expr3.addr, constant(1))), ty, Control.span);
        if int_value(step.addr) == Some(0) || float_value(step.addr) == Some(0.0) { error(Control.span, "the step of a DO cannot be zero"); }
        mark(Control.env, "started", "");
        let jumps = new_loop();
        let (start, finish) = counted(v, first.addr, last.addr, step.addr, jumps);
        Control.loop = Counting(jumps, finish);
        Control.code = Expr1.code ++ Expr2.code ++ unwrap_or(Expr3.code, ``) ++ first.code ++ last.code ++ step.code ++ start; }
    ;

Action
    : Target '=' Expr
      { Expr.env = match Target.place { NewFunction(_, formals) => with_formals(Action.env, formals), _ => Action.env };
        Action.code = match Target.place {
            NewFunction(f, formals) => statement_function(Action.env, f, formals, Value(Expr.code, Expr.addr), Expr.span),
            place => Target.code ++ Expr.code ++ assigned(Action.env, place, Expr.addr, Expr.span),
        }; }
    | 'goto' INT
      { Action.code = `goto {label_of(Action.env, INT.text, INT.span)}`; }
    | 'goto' '(' INT ++ ',' ')' ','? Expr
      { let choice = integer(Expr.addr, "what a GO TO chooses by", Expr.span);
        Action.code = Expr.code ++ for (i, (digits, at)) in enumerate(zip(INT.text, INT.span)) {
            `if choice.addr == {i + 1} goto {label_of(Action.env, digits, at)}`
        }; }
    | 'if' '(' Expr ')' INT1 ',' INT2 ',' INT3
      { let (env, x) = (Action.env, number(Expr.addr, Expr.span).addr);
        Action.code = Expr.code ++ `if x < {zero(type_of(x))} goto {label_of(env, INT1.text, INT1.span)};
            if x == {zero(type_of(x))} goto {label_of(env, INT2.text, INT2.span)}; goto {label_of(env, INT3.text, INT3.span)}`; }
    | 'call' Name ('(' Arguments? ')')?
      { let arguments = unwrap_or(unwrap_or(Arguments.arguments, None), []);
        Action.code = unwrap_or(unwrap_or(Arguments.code, None), ``) ++ external_call(Action.env, Name.name, Name.span, arguments, Null).code; }
    | 'return'                { Action.code = `goto Action.env.exit`; }
    | 'stop' (INT | STRING)?  { Action.code = `halt`; }
    | 'exit'                  { Action.code = `goto {innermost(Action.loops, Action.span).exit}`; }
    | 'cycle'                 { Action.code = `goto {innermost(Action.loops, Action.span).next}`; }
    | 'continue'
    | Transfer
    ;

Target
    : Word ('(' Arguments? ')')? Range?
      { let (env, arguments) = (Target.env, unwrap_or(unwrap_or(Arguments.arguments, None), []));
        let defines = Arguments.arguments != None && lookup(env.shapes, Word.name) == None;
        let (place, code) = if defines { (new_function(env, Word.name, Word.span, arguments), ``) } else {
            let s = symbol(env, Word.name, Word.span);
            let cell = if Arguments.arguments == None { ready(variable(s, Word.span)) } else { subscripted(s, arguments, Target.span) };
            match Range.range {
                Some(range) => { let (from, to) = ends_of(cell.addr, range, Target.span); (Substring(cell.addr, from, to.addr), cell.code ++ to.code) }
                None => (Whole(s, cell.addr), cell.code),
            }
        };
        if !defines { mark(env, "started", ""); }
        Target.place = place;
        Target.code = unwrap_or(unwrap_or(Arguments.code, None), ``) ++ unwrap_or(Range.code, ``) ++ code; }
    ;
