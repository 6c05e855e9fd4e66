// Repmin: a tree of the same shape, with its least leaf in place of each. The minimum goes up to the
// root, and then down again. Strongly non-circular.

%output copy
%syn copy: text for Root Tree
%syn least: int for Tree
%inh overall: int for Tree %copy
%%
Root : Tree                 { Tree.overall = Tree.least;
                              Root.copy = Tree.copy ++ "\n"; }
     ;
Tree : '(' Tree1 Tree2 ')'  { Tree.least = min(Tree1.least, Tree2.least);
                              Tree.copy = f"({Tree1.copy} {Tree2.copy})"; }
     | LEAF                 { Tree.least = int(LEAF.text);
                              Tree.copy = f"{Tree.overall}"; }
     ;
