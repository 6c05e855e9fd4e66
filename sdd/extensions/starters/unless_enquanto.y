// All of enquanto, and one statement more. `sdtc grammar show enquanto --as sdd` lists what there is to build on.
%use "enquanto"
%%
// The new statement means the sentence after `=>`, so it needs no equations.
Statement : 'SALVO' '(' Test ')' Block
            => 'SE' '(' Test ')' '{' '}' Block ;
