// Names and inheritance in a small Java. A use refers to its declaration, wherever that is, and reads
// what it needs from there. Classes may extend each other in a ring, so the class is circular.

%variant Type { Boolean, Instance(&Decl), Unknown }

%output report
%syn report: text            for Program Block Stmt Decl Exp Access %collect
%syn declared: [text: &Decl] for Block Stmt Decl %collect
%inh block: &Block           for Stmt Decl Exp Access %copy
%inh outer: &Block?          for Block
%inh super: &Decl?           for Block
%syn name: text              for Decl
%syn body: &Block?           for Decl              // a variable has none
%syn parent: &Decl?          for Decl
%syn is_in_ring: bool        for Decl %circular(true)
%syn decl: &Decl?            for Access
%syn type: Type              for Decl Exp Access %pass

// A block's own name, or one that it inherits.
fn member(block: &Block, name: text) -> &Decl? {
    match (get(block.declared, name), block.super) {
        (None, Some(class)) => member_of(class, name),
        (own, _) => own,
    }
}

fn member_of(class: &Decl, name: text) -> &Decl? {
    match class.body { Some(body) => member(body, name), None => None }
}

fn visible(block: &Block, name: text) -> &Decl? {
    match (member(block, name), block.outer) {
        (None, Some(outer)) => visible(outer, name),
        (found, _) => found,
    }
}

fn class_only(found: &Decl?) -> &Decl? {
    match found { Some(decl) if decl.body != None => found, _ => None }
}

fn is_subtype(sub: Type, of: Type) -> bool {
    sub == of || sub == Unknown || of == Unknown || match sub {
        Instance(class) if !class.is_in_ring => match class.parent { Some(parent) => is_subtype(Instance(parent), of), None => false },
        _ => false,
    }
}

fn show_type(ty: Type) -> text {
    match ty { Boolean => "boolean", Instance(class) => class.name, Unknown => "?" }
}

fn binding(at: span, name: text, found: &Decl?) -> text {
    f"{at}: {name} is " ++ match found { Some(decl) => f"declared on line {decl.line}\n", None => "not declared\n" }
}

fn mismatch(at: span, found: Type, wanted: Type) -> text {
    if !is_subtype(found, wanted) { f"{at}: {show_type(found)} is no {show_type(wanted)}\n" }
}

fn type_of(found: &Decl?) -> Type { match found { Some(decl) => decl.type, None => Unknown } }
%%
Program : Block            { Block.outer = None; Block.super = None; } ;
Block   : '{' Stmt* '}'    { Stmt.block = &Block; } ;

Stmt : Decl
     | Access '=' Exp ';'         { Stmt.report = Access.report ++ Exp.report ++ mismatch(Exp.span, Exp.type, Access.type); }
     | 'while' '(' Exp ')' Stmt1  { Stmt.report = Exp.report ++ mismatch(Exp.span, Exp.type, Boolean) ++ Stmt1.report; }
     ;

Decl : 'class' ID1 ('extends' ID2)? Block
       { Decl.name = ID1.text;
         Decl.declared = [ID1.text: &Decl];
         Decl.body = Some(&Block);
         Decl.type = Instance(&Decl);
         Decl.parent = match ID2.text { Some(name) => class_only(visible(Decl.block, name)), None => None };
         Decl.is_in_ring = match Decl.parent { Some(parent) => parent.is_in_ring, None => false };
         Block.outer = Some(Decl.block);
         Block.super = if Decl.is_in_ring { None } else { Decl.parent };
         Decl.report = (if ID2.text != None && Decl.parent == None { f"{ID1.span}: {ID1.text} extends no class\n" })
             ++ (if Decl.is_in_ring { f"{ID1.span}: the superclasses of {ID1.text} form a ring\n" }) ++ Block.report; }
     | ('boolean' | Access) ID ';'
       { Decl.name = ID.text;
         Decl.declared = [ID.text: &Decl];
         Decl.body = None;
         Decl.type = match Access.decl { Some(found) => type_of(class_only(found)), None => Boolean };
         Decl.parent = None;
         Decl.is_in_ring = false; }
     ;

Exp : Access | ('true' | 'false')  { Exp.type = Boolean; } ;

Access : ID              { Access.decl = visible(Access.block, ID.text);
                           Access.type = type_of(Access.decl);
                           Access.report = binding(ID.span, ID.text, Access.decl); }
       | Access1 '.' ID  { Access.decl = match Access1.type { Instance(class) => member_of(class, ID.text), _ => None };
                           Access.type = type_of(Access.decl);
                           Access.report = Access1.report ++ binding(ID.span, ID.text, Access.decl); }
       ;
