// DEC of the ConvCC course: enters variables, arrays, functions and parameters in the symbol table.
// It is LL(1), and the base type is inherited along the brackets of an array. L-attributed.

%output answer
%verifies "every declaration is valid in its scope"

%syn answer: text for Program                                  // the outermost table, a line for each name
%inh env: scope[Symbol] for Items Item Params MoreParams Param // the symbol table of this scope
%inh base: text for Dimensions                                 // the type of an array's elements
%syn type: text for Type Dimensions Param                      // the type that is declared
%syn types: [text] for Params MoreParams                       // the types of the parameters

%record Symbol { name: text, span: span, kind: text, type: text }

// Adds a symbol to the table, or reports that this scope has its name already.
fn enter(env: scope[Symbol], symbol: Symbol) {
    if let Some(first) = declare(env, symbol.name, symbol) {
        error(symbol.span, f"`{symbol.name}` is already declared in this scope");
        note(first.span, "first declared here");
    }
}

// Writes a table, with a line for each name.
fn table(env: scope[Symbol]) -> text { for s in entries(env) { f"{s.name}: {s.type}\n" } }
%%
Program    : Items
             { Items.env = newscope();
               Program.answer = table(Items.env); }
           ;
Items      : Item Items1
             { Item.env = Items.env;
               Items1.env = Items.env; }
           | %empty
           ;
Item       : Type ID Dimensions ';'
             { Dimensions.base = Type.type;
               enter(Item.env, Symbol(ID.text, ID.span, "variable", Dimensions.type)); }
           | 'def' ID '(' Params ')'
             { Params.env = newscope(Item.env);
               let type = f"function({join(Params.types, ", ")})";
               enter(Item.env, Symbol(ID.text, ID.span, "function", type)); }
             '{' Items '}'
             { Items.env = Params.env; }
           | '{' Items '}'
             { Items.env = newscope(Item.env); }
           ;
Params     : Param MoreParams
             { Param.env = Params.env;
               MoreParams.env = Params.env;
               Params.types = [Param.type] ++ MoreParams.types; }
           | %empty
             { Params.types = []; }
           ;
MoreParams : ',' Param MoreParams1
             { Param.env = MoreParams.env;
               MoreParams1.env = MoreParams.env;
               MoreParams.types = [Param.type] ++ MoreParams1.types; }
           | %empty
             { MoreParams.types = []; }
           ;
Param      : Type ID
             { Param.type = Type.type;
               enter(Param.env, Symbol(ID.text, ID.span, "parameter", Type.type)); }
           ;
Dimensions : '[' INT ']' Dimensions1
             { Dimensions1.base = Dimensions.base;
               Dimensions.type = f"array({INT.text}, {Dimensions1.type})"; }
           | %empty
             { Dimensions.type = Dimensions.base; }
           ;
Type       : 'int'     { Type.type = "int"; }
           | 'float'   { Type.type = "float"; }
           | 'string'  { Type.type = "string"; }
           ;
