// Warnings about variables that a program declares and then neglects.
//
// Call `mention` wherever the source names a variable, and these once all the code that can reach it
// is made. After an error they say nothing, since the mistake may hide a use.

fn check_variable(name: text, at: span, variable: addr) {
    if !is_mentioned(variable) && !has_errors() {
        warning(at, f"the variable `{name}` is never used");
    } else if !is_changed(variable) && !has_errors() {
        warning(at, f"the variable `{name}` is used, but never given a value");
        help("assign it, or read it from the input, before it is used");
    }
}

// `result` is the variable that the function returns.
fn check_result(name: text, at: span, result: addr, how: text) {
    if !(is_mentioned(result) && is_changed(result)) && !has_errors() {
        warning(at, f"the function `{name}` never sets its result");
        help(how);
    }
}
