// Expression trees, with the type of each node.

%variant Tree {
    Leaf(text, type),
    Prefix(text, type, Tree),
    Binary(text, type, Tree, Tree),
}

%record LineTree { line: int, tree: Tree }

// The tree of a whole expression, if it has an operator.
fn with_operator(tree: Tree, line: int) -> [LineTree] {
    match tree {
        Leaf(_, _) => [],
        _ => [LineTree(line, tree)],
    }
}
