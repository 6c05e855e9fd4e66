// Expression trees, with the type of each node. `sdtc dump expressions` draws an attribute named `tree`.

%variant Tree {
    Leaf(text, type),
    Prefix(text, type, Tree),
    Binary(text, type, Tree, Tree),
}

// Each of these takes the node's type from the address that holds its value.
fn leaf(at: span, result: addr) -> Tree { Leaf(source(at), type_of(result)) }
fn prefix(op: text, operand: Tree, result: addr) -> Tree { Prefix(op, type_of(result), operand) }
fn infix(left: Tree, op: text, right: Tree, result: addr) -> Tree { Binary(op, type_of(result), left, right) }
