// All of pascal, and one statement more. `sdtc grammar show pascal --as sdd` lists what there is to build on.
%use "pascal"
%%
// The new statement means the sentence after `=>`, so it needs no equations.
Statement : 'unless' Expr 'do' Statement1
            => 'if' 'not' '(' Expr ')' 'then' Statement1 ;
