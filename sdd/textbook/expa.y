// EXPA of the ConvCC course: builds the tree of an arithmetic expression. It is LL(1), so the left
// operand is inherited along each row of operators. L-attributed.

%output answer
%syn answer: text for Line                                       // the tree in prefix form
%syn tree: Tree for Sum Terms Term Unaries Unary Factor Indices  // the tree of the expression, up to its end
%inh left: Tree for Terms Unaries Indices                        // the tree of what stands to the left
%syn op: text for AddOp MulOp                                    // the operator

%variant Tree { Leaf(text), Sign(text, Tree), Node(text, Tree, Tree) }

// Writes a tree with each operator before its operands.
fn show_tree(tree: Tree) -> text {
    match tree {
        Leaf(label) => label,
        Sign(op, operand) => f"({op} {show_tree(operand)})",
        Node(op, left, right) => f"({op} {show_tree(left)} {show_tree(right)})",
    }
}
%%
Line    : Sum                   { Line.answer = show_tree(Sum.tree) ++ "\n"; }
        ;
Sum     : Term Terms            { Terms.left = Term.tree;
                                  Sum.tree = Terms.tree; }
        ;
Terms   : AddOp Term Terms1     { Terms1.left = Node(AddOp.op, Terms.left, Term.tree);
                                  Terms.tree = Terms1.tree; }
        | %empty                { Terms.tree = Terms.left; }
        ;
Term    : Unary Unaries         { Unaries.left = Unary.tree;
                                  Term.tree = Unaries.tree; }
        ;
Unaries : MulOp Unary Unaries1  { Unaries1.left = Node(MulOp.op, Unaries.left, Unary.tree);
                                  Unaries.tree = Unaries1.tree; }
        | %empty                { Unaries.tree = Unaries.left; }
        ;
Unary   : AddOp Factor          { Unary.tree = Sign(AddOp.op, Factor.tree); }
        | Factor                { Unary.tree = Factor.tree; }
        ;
Factor  : INT                   { Factor.tree = Leaf(INT.text); }
        | FLOAT                 { Factor.tree = Leaf(FLOAT.text); }
        | STRING                { Factor.tree = Leaf(STRING.text); }
        | 'null'                { Factor.tree = Leaf("null"); }
        | ID Indices            { Indices.left = Leaf(ID.text);
                                  Factor.tree = Indices.tree; }
        | '(' Sum ')'           { Factor.tree = Sum.tree; }
        ;
Indices : '[' Sum ']' Indices1  { Indices1.left = Node("[]", Indices.left, Sum.tree);
                                  Indices.tree = Indices1.tree; }
        | %empty                { Indices.tree = Indices.left; }
        ;
AddOp   : '+'                   { AddOp.op = "+"; }
        | '-'                   { AddOp.op = "-"; }
        ;
MulOp   : '*'                   { MulOp.op = "*"; }
        | '/'                   { MulOp.op = "/"; }
        | '%'                   { MulOp.op = "%"; }
        ;
