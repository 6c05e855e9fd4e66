// The desk calculator: every value is synthesized from the children's. S-attributed.

%output val
%syn val: int for E T F
%%
E : E1 '+' T   { E.val = E1.val + T.val; }
  | E1 '-' T   { E.val = E1.val - T.val; }
  | T          { E.val = T.val; }
  ;
T : T1 '*' F   { T.val = T1.val * F.val; }
  | T1 '/' F   { T.val = T1.val / F.val; }
  | F          { T.val = F.val; }
  ;
F : '(' E ')'  { F.val = E.val; }
  | DIGITS     { F.val = int(DIGITS.text); }
  ;
