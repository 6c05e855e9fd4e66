// All of convcc, and one statement more. `sdtc grammar show convcc --as sdd` lists what there is to build on.
%use "convcc"
%%
// The new statement means the sentence after `=>`, so it needs no equations.
Simple : 'unless' '(' Test ')' Block
         => 'if' '(' Test ')' '{' '}' 'else' Block ;
