// Array types: the basic type is inherited down the brackets, and the whole type comes back up.
// L-attributed.

%output answer
%syn answer: text for T
%syn type: text for B C
%syn width: int for B C
%inh basic: text for C
%inh basic_width: int for C
%%
T : B C              { C.basic = B.type;
                       C.basic_width = B.width;
                       T.answer = f"{C.type} takes {C.width} bytes\n"; }
  ;
B : 'int'            { B.type = "integer"; B.width = 4; }
  | 'float'          { B.type = "float"; B.width = 8; }
  ;
C : '[' SIZE ']' C1  { C1.basic = C.basic;
                       C1.basic_width = C.basic_width;
                       C.type = f"array({SIZE.text}, {C1.type})";
                       C.width = int(SIZE.text) * C1.width; }
  | %empty           { C.type = C.basic; C.width = C.basic_width; }
  ;
