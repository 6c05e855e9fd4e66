// All of minigo, and one statement more. `sdtc grammar show minigo --as sdd` lists what there is to build on.
%use "minigo"
%%
// The new statement means the sentence after `=>`, so it needs no equations.
Statement : 'unless' Expr Block
            => 'if' '!' '(' Expr ')' Block ;
