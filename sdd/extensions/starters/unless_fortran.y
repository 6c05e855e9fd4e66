// All of fortran, and one statement more. `sdtc grammar show fortran --as sdd` lists what there is to build on.
%use "fortran"
%%
// The new statement means the sentence after `=>`, so it needs no equations.
Statement : 'unless' '(' Expr ')' Action
            => 'if' '(' '.not.' '(' Expr ')' ')' Action ;
