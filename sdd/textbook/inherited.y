// A calculator without left recursion: what has been computed so far is inherited. L-attributed.

%output value
%syn value: int for Sum Terms Term Factors Factor
%inh so_far: int for Terms Factors
%%
Sum     : Term Terms           { Terms.so_far = Term.value;
                                 Sum.value = Terms.value; }
        ;
Terms   : '+' Term Terms1      { Terms1.so_far = Terms.so_far + Term.value;
                                 Terms.value = Terms1.value; }
        | '-' Term Terms1      { Terms1.so_far = Terms.so_far - Term.value;
                                 Terms.value = Terms1.value; }
        | %empty               { Terms.value = Terms.so_far; }
        ;
Term    : Factor Factors       { Factors.so_far = Factor.value;
                                 Term.value = Factors.value; }
        ;
Factors : '*' Factor Factors1  { Factors1.so_far = Factors.so_far * Factor.value;
                                 Factors.value = Factors1.value; }
        | %empty               { Factors.value = Factors.so_far; }
        ;
Factor  : '(' Sum ')'          { Factor.value = Sum.value; }
        | NUMBER               { Factor.value = int(NUMBER.text); }
        ;
