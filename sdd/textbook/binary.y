// Knuth's binary fractions: each bit inherits its power of two. After the point, that depends on how
// long the list is, so the list inherits from its own synthesized attribute. Strongly non-circular.

%output v
%syn v: float for N L
%syn length: int for L
%inh power: int for L     // of its last bit

fn worth(bit: text, power: int) -> float { float(bit) * pow(2.0, power) }
%%
N : L          { L.power = 0;
                 N.v = L.v; }
  | L1 '.' L2  { L1.power = 0;
                 L2.power = -L2.length;
                 N.v = L1.v + L2.v; }
  ;
L : L1 BIT     { L1.power = L.power + 1;
                 L.length = L1.length + 1;
                 L.v = L1.v + worth(BIT.text, L.power); }
  | BIT        { L.length = 1;
                 L.v = worth(BIT.text, L.power); }
  ;
