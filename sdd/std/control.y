// The jumps of conditionals and loops. A test is false when it is zero.
%use "std/values"

// Where `break` and `continue` go.
%record Loop { exit: label, next: label }

fn new_loop() -> Loop { Loop(newlabel(), newlabel()) }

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

// One of two values. Only the chosen one is computed.
fn either(test: Value, yes: Value, no: Value) -> Value {
    let t = newtemp(type_of(yes.addr));
    Value(if_else(test, yes.code ++ `t = yes.addr`, no.code ++ `t = no.addr`), t)
}

// These two compute `right` only if `left` does not settle the result. Both are 0 or 1.
fn and_then(left: Value, right: Value) -> Value { either(left, right, ready(constant(false))) }
fn or_else(left: Value, right: Value) -> Value { either(left, ready(constant(true)), right) }

// Stops the program if `a op b` is false.
fn assertion(a: addr, op: text, b: addr, complaint: text) -> code {
    let fine = newlabel();
    `if a op b goto fine; error complaint; fine:`
}

// A jump to a label that only an enclosing statement gives, as for `break`.
fn jump_out(target: label?, at: span, complaint: text) -> code {
    match target {
        Some(there) => `goto there`,
        None => { error(at, complaint); `` }
    }
}
