// `goto` out of a routine. It raises a flag of its label's block and returns. So does each caller in turn,
// until one finds a flag of its own.

%global is_unwinding: Bool

// `flag` is `variable`, as inner routines reach it.
%record Far { variable: addr, flag: addr, name: text, span: span }

// The routines that came before a label have no code to unwind with, so they cannot be left for it.
fn new_target(here: Context, name: Name) -> Target {
    note_use(here.whole, "labels", name.span);
    let variable = newvariable("is_wanted", Bool);
    let is_first = len(entries(here.placed)) == 0;
    let flag = if is_first { reachable(here, ready(variable), "is_wanted").addr } else { variable };
    let far = Far(variable, flag, name.text, name.span);
    let target = Target(newlabel(), here.exit, if is_first { Some(far) } else { None });
    declare(here.whole.labels, f"{target.label}", target);
    target
}

fn far_jump(here: Context, target: Target, at: span) -> code {
    note_use(here.whole, "far jumps", at);
    if let Some(far) = target.far {
        note_use(here.whole, f"{target.label}", at);
        `far.flag = true; is_unwinding = true; goto here.exit`
    }
}

// The labels of a block that inner routines jump to.
fn far_targets(here: Context) -> [(label, Far)] {
    for target in entries(here.whole.labels) {
        if let Some(far) = target.far {
            if target.block == here.exit && has_used(here.whole, f"{target.label}") { [(target.label, far)] }
        }
    }
}

fn far_flags(here: Context) -> code {
    if has_used(here.whole, "labels") {
        for target in entries(here.whole.labels) {
            if let Some(far) = target.far {
                let is_wanted = has_used(here.whole, f"{target.label}");
                if target.block == here.exit && is_wanted { check_promises(here, [JumpedTo(far.name, far.span)]); }
                if target.block == here.exit && (is_wanted || len(here.frames) > 0) { `declare far.variable` }
            }
        }
    }
}

fn after_call(here: Context) -> code {
    if has_used(here.whole, "labels") {
        let hole = newhole();
        append(here.whole.pending, Landing(hole, here));
        hole
    }
}

fn landing(here: Context) -> code {
    if has_used(here.whole, "far jumps") {
        let own = for (there, far) in far_targets(here) {
            if_then(loaded(ready(far.flag)), `far.flag = false; is_unwinding = false; goto there`)
        };
        if_then(ready(is_unwinding), own ++ `goto here.exit`)
    }
}
