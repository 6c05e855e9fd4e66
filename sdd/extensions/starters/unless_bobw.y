// All of bobw, and one statement more. `sdtc grammar show bobw --as sdd` lists what there is to build on.
%use "bobw"
%%
// The new statement means the sentence after `=>`, so it needs no equations.
Statement : 'unless' Expr '::' Body ':;'
            => 'if' 'not' '(' Expr ')' '::' Body ':;' ;
