// Fortran 77, as an L-attributed definition that translates it to three-address code. The attributes
// have the Dragon Book's names: `env` is the symbol table, `addr` is where a value is, and `code` puts it there.

%use "std/values" "std/arrays" "std/control" "std/literals" "std/trees"
%use "symbols" "declarations" "statements" "expressions" "calls" "intrinsics" "characters" "io" "formats" "mistakes"
%start Program
%output code

%epp ID "a name"
%epp INT "a number"
%epp REAL "a number"
%epp STRING "a string"
%epp TRUTH "`.TRUE.`"
%epp RELATION "a comparison"
%epp FIXED_FORM "a statement"
%epp 'else' "`ELSE`"
%epp NL "the end of the line"
%epp FORMAT "`FORMAT`"
%epp 'end' "`END`"
%epp 'endif' "`END IF`"
%epp 'enddo' "`END DO`"
%epp 'elseif' "`ELSE IF`"
%epp 'goto' "`GO TO`"
%epp DOUBLE "`DOUBLE PRECISION`"
%reject OPEN_STRING "this string is not closed on its line"

%group Lines = Block Line Statement Otherwise
%group Specifications = Declaration Declarator Bounds Dimensions Bound Definition Common Member
%group Actions = Action Label Control Target Transfer Specifier Items Item
%group Exprs = Expr Reference Arguments Range

%inh file: File  for Unit
%inh env: Env    for Heading Lines Specifications Actions Exprs Type Length Rule DataSet Datum Initial Constant %copy
%syn code: code  for Program Unit Lines Specifications Actions Exprs %collect
%syn data: code  for Unit Lines Declaration DataSet %collect    // runs once, before the program
%syn own: Routine for Heading
%syn name: text  for Name Word Label %pass

// At the start of a statement, `IF (` is no array.
%precedence NAMED
%precedence '('

%%

Program
    : FIXED_FORM? Unit+ NL?
      { let file = new_file(source(Program.span), FIXED_FORM.line != None);
        Unit.file = file;
        complete_calls(file);
        Program.code = common_blocks(file) ++ (for data in Unit.data { data }) ++ for code in Unit.code { code }; }
    ;

Unit
    : Heading? Block 'end' NL
      { let env = new_env(Unit.file);
        Heading.env = env;
        Block.env = env;
        Block.loops = [];
        let own = unwrap_or(Heading.own, Routine("", Block.span, MainProgram, []));
        let (statics, locals) = storage(env, own);
        check_labels(env);
        Unit.data = statics ++ Block.data;
        Unit.code = defined(env, own, locals ++ Block.code ++ `env.exit:`); }
    ;

Heading
    : 'program' Name NL   { Heading.own = Routine(Name.name, Name.span, MainProgram, []); }
    | BLOCK_DATA Name? NL { Heading.own = Routine("", Heading.span, BlockData, []); }
    | 'recursive'? 'subroutine' Name ('(' Name1 ** ',' ')')? NL
      { let dummies = new_dummies(Heading.env, unwrap_or(Name1.name, []), unwrap_or(Name1.span, []));
        Heading.own = Routine(Name.name, Name.span, Subroutine, dummies); }
    | 'recursive'? Type? 'function' Name '(' Name1 ** ',' ')' NL
      { if let Some(type) = Type.type { give_type(Heading.env, Name.name, Name.span, type); }
        declare(Heading.env.homes, Name.name, Result);
        Heading.own = Routine(Name.name, Name.span, Function, new_dummies(Heading.env, Name1.name, Name1.span)); }
    ;

// No word is reserved. The two that can end a block cannot start a statement, where the lexer makes them an ID.
Name : Word | ('end' | 'else')  { Name.name = lower($1.text); } ;

Word
    : (ID | 'call' | 'character' | 'common' | 'complex' | 'continue' | 'cycle' | 'data' | 'dimension' | 'do' | 'exit'
      | 'external' | 'function' | 'if' | 'implicit' | 'integer' | 'intrinsic' | 'logical' | 'parameter' | 'print'
      | 'program' | 'read' | 'real' | 'recursive' | 'return' | 'save' | 'stop' | 'subroutine' | 'then' | 'while' | 'write')
      %prec NAMED  { Word.name = lower($1.text); }
    ;
