// Use before declaration: the declarations are threaded through the whole program, and only then
// handed to each use. Strongly non-circular.

%output report
%syn report: text for Program Items Item %collect
%syn name: text for Type
%chain before -> after: [text: text] for Items Item
%inh declared: [text: text] for Items Item %copy
%%
Program : Items         { Items.before = [:];
                          Items.declared = Items.after; }
        ;
Items   : Items1 Item | %empty ;
Item    : Type ID ';'   { if get(Item.before, ID.text) != None { error(ID.span, "it is declared twice"); }
                          Item.after = insert(Item.before, ID.text, Type.name); }
        | 'use' ID ';'  { Item.report = match get(Item.declared, ID.text) {
                              Some(type) => f"line {ID.line}: {ID.text} is {type}\n",
                              None => { error(ID.span, "it is declared nowhere"); "" }
                          }; }
        ;
Type    : 'int'         { Type.name = "int"; }
        | 'float'       { Type.name = "float"; }
        ;
