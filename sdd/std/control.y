// The jumps of conditionals and loops. A test is false when it is zero.
%use "std/values"

fn if_then(test: Value, body: code) -> code {
    let done = newlabel();
    test.code ++ `if False test.addr goto done` ++ body ++ `done:`
}

fn if_else(test: Value, yes: code, no: code) -> code {
    let otherwise = newlabel();
    let done = newlabel();
    test.code ++ `if False test.addr goto otherwise`
        ++ yes ++ `goto done; otherwise:`
        ++ no ++ `done:`
}

// `done` comes from the caller, since a `break` in the body needs it first.
fn while_loop(test: Value, body: code, done: label) -> code {
    let again = newlabel();
    `again:` ++ test.code ++ `if False test.addr goto done` ++ body ++ `goto again; done:`
}

// A jump to a label that only an enclosing statement gives, as for `break`.
fn jump_out(target: label?, at: span, complaint: text) -> code {
    match target {
        Some(there) => `goto there`,
        None => { error(at, complaint); `` }
    }
}
