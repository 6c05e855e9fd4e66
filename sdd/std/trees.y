// Expression trees. `sdtc dump expressions` draws the attributes that are named `tree`.

// Each node has its label, the name of its type, and its operands.
%variant Tree {
    Leaf(text, text),
    Prefix(text, text, Tree),
    Binary(text, text, Tree, Tree),
}

// These take a node's type from the address that holds its value.
fn leaf(at: span, result: addr) -> Tree { Leaf(source(at), f"{type_of(result)}") }

fn prefix(op: text, operand: Tree, result: addr) -> Tree { Prefix(op, f"{type_of(result)}", operand) }

fn infix(left: Tree, op: text, right: Tree, result: addr) -> Tree {
    Binary(op, f"{type_of(result)}", left, right)
}

// The dumps write a tree as `a + (b * c)`.
fn show_tree(tree: Tree) -> text { top_levels(tree, 4) }

fn top_levels(tree: Tree, count: int) -> text {
    match tree {
        Leaf(label, _) => label,
        _ if count == 0 => "…",
        Prefix(op, _, operand) => op ++ (if len(op) > 2 { " " }) ++ bracketed(operand, count - 1),
        Binary(op, _, left, right) => f"{bracketed(left, count - 1)} {op} {bracketed(right, count - 1)}",
    }
}

fn bracketed(tree: Tree, count: int) -> text {
    match tree {
        Leaf(label, _) => label,
        _ => f"({top_levels(tree, count)})",
    }
}
