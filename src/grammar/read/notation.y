// The grammar of the notation itself. Each action is only a label, which the reader turns into
// syntax. A list is built from `none`, `one` and `more`; `same` and `first` stand for their first
// symbol.
%start Module

%epp NAME "a name"
%epp POSITION "`$1`"
%epp INT "an integer"
%epp FLOAT "a number"
%epp TEXT "a text"
%epp QUOTED "a quoted token"
%epp FORMAT_TEXT "text"
%epp TEMPLATE_START "a template"
%epp TEMPLATE_END "a closing backtick"
%token OPEN_COMMENT OPEN_TEXT OPEN_FORMAT UNKNOWN_DECLARATION RETURN MUT UPDATE WHILE

%nonassoc '..'
%left '||'
%left '&&'
%nonassoc '==' '!=' '<' '<=' '>' '>='
%left '++'
%left '|'
%left '^'
%left '&'
%left '<<' '>>'
%left '+' '-'
%left '*' '/' '%'
%right '!'
%left '.' '['

// As in Rust, a statement or an arm that starts with a braced form ends at its closing brace,
// even if `[`, `-` or `}` follows. The earlier production wins each of these conflicts.
%expect-rr 6
%%

Module : Declarations {module} | Declarations '%%' Rules {rules} | Declarations '%%' Rules '%%' {rules} ;

// Declarations

Declarations : %empty {none} | Declarations Declaration {more} ;
Declaration
    : '%use' Texts {use}
    | '%start' Word {start}
    | '%output' Word {output} | '%output' Word 'NAME' 'NAME' {listing}
    | '%backend' 'NAME' {backend}
    | '%checks' 'NAME' {checks}
    | '%token' Symbols {token}
    | '%left' Symbols {precedence} | '%right' Symbols {precedence} | '%nonassoc' Symbols {precedence}
    | '%precedence' Symbols {precedence}
    | '%expect' 'INT' {expect} | '%expect-rr' 'INT' {expect_rr}
    | '%epp' Symbol 'TEXT' {describe}
    | '%reject' Symbol 'TEXT' {reject}
    | '%mistake' Texts '=>' Texts {mistake}
    | '%verifies' Texts {verifies}
    | '%group' Word '=' Words {group}
    | '%syn' Word ':' Type 'for' Words Traits {syn}
    | '%inh' Word ':' Type 'for' Words Traits {inh}
    | '%chain' Word '->' Word ':' Type 'for' Words Traits {chain}
    | '%record' 'NAME' '{' Fields '}' {record}
    | '%variant' 'NAME' '{' Cases '}' {variant}
    | '%pattern' 'NAME' '=' Pattern {pattern}
    | '%global' 'NAME' ':' Name {global}
    | '%routine' 'NAME' '(' Parameters ')' Gives Template {routine}
    | 'fn' 'NAME' Generics '(' Fields ')' Result Block {function}
    ;
Traits : %empty {none} | Traits Trait {more} ;
Trait : '%copy' {implied} | '%pass' {implied} | '%collect' {implied} | '%circular' '(' Expr ')' {circular} ;
Generics : %empty {none} | '<' NameList '>' {some} ;
Gives : %empty {none} | '->' Name {some} ;
Parameter : 'NAME' ':' Name {parameter} ;
ParameterList : Parameter {one} | ParameterList ',' Parameter {more} ;
Parameters : %empty {none} | ParameterList {same} ;
Result : %empty {none} | '->' Type {some} ;

// Outside expressions, keywords are ordinary names: `L.in`, `B.true`.
Word : 'NAME' {word} | 'else' {word} | 'false' {word} | 'for' {word} | 'if' {word} | 'in' {word}
     | 'let' {word} | 'match' {word} | 'true' {word} ;
Words : Word {one} | Words Word {more} | Words ',' Word {more} ;
Symbol : Word {same} | 'QUOTED' {quoted} | 'TEXT' {quoted} ;
Symbols : Symbol {one} | Symbols Symbol {more} ;
Text : 'TEXT' {quoted} ;
Texts : Text {one} | Texts Text {more} ;
NameList : Word {one} | NameList ',' Word {more} ;

Field : Word ':' Type {field} ;
FieldList : Field {one} | FieldList ',' Field {more} ;
Fields : %empty {none} | FieldList {same} | FieldList ',' {first} ;
Case : 'NAME' {bare} | 'NAME' '(' TypeList ')' {fields} ;
CaseList : Case {one} | CaseList ',' Case {more} ;
Cases : CaseList {same} | CaseList ',' {first} ;

Type : 'NAME' {named} | 'NAME' '[' Type ']' {applied} | Type '?' {option} | '&' Word {reference}
     | '[' Type ']' {list} | '[' Type ':' Type ']' {map} | '(' TypeList ')' {tuple} ;
TypeList : Type {one} | TypeList ',' Type {more} ;

// Rules

// As in Yacc, the `;` after a rule is optional, so the reader cuts this list into rules and groups.
Rules : %empty {none} | Rules Part {more} ;
Part : Symbol {same} | Block {action} | '%prec' Symbol {prec} | '%empty' {empty}
     | Word ':' {head} | Word '->' {head} | Word '→' {head} | Word '::=' {head} | '|' {bar} | ';' {end}
     | '(' {open} | ')' {close} | 'fn' {word} | 'POSITION' {word} | '=>' {forward}
     | '*' {suffix} | '+' {suffix} | '?' {suffix} | '**' {suffix} | '++' {suffix} ;

// Statements

Block : '{' Statements '}' {block} | '{' Statements Simple '}' {block_with_tail} ;
Statements : %empty {none} | Statements Statement {more} ;
// A `&` after a braced form is the operator, so that statement goes on.
Statement : Braced %prec '..' {same} | Simple ';' {terminated} ;
Arm : Guarded '=>' Braced {arm} | Guarded '=>' Expr ',' {arm} ;
Simple
    : Expr {same}
    | Expr '=' Expr {equation}
    | 'let' Pattern '=' Expr {let}
    | 'let' Pattern ':' Type '=' Expr {typed_let}
    ;

// Expressions

Expr
    : Expr '||' Expr {binary} | Expr '&&' Expr {binary}
    | Expr '==' Expr {binary} | Expr '!=' Expr {binary}
    | Expr '<' Expr {binary} | Expr '<=' Expr {binary} | Expr '>' Expr {binary} | Expr '>=' Expr {binary}
    | Expr '++' Expr {binary} | Expr '..' Expr {binary}
    | Expr '|' Expr {binary} | Expr '^' Expr {binary} | Expr '&' Expr {binary}
    | Expr '<<' Expr {binary} | Expr '>>' Expr {binary}
    | Expr '+' Expr {binary} | Expr '-' Expr {binary}
    | Expr '*' Expr {binary} | Expr '/' Expr {binary} | Expr '%' Expr {binary}
    | '-' Expr %prec '!' {unary} | '!' Expr {unary}
    | Expr '.' Word {field}
    | Expr '[' Expr ']' {index}
    | Callee Arguments ')' {call}
    | Name {same}
    | Literal {same}
    | Braced %prec '.' {same} | Braced '&' Expr {binary}
    | '&' Name {reference}
    | '(' ExprList ')' {tuple}
    | '[' Exprs ']' {list}
    | '[' ':' ']' {empty_map} | '[' Entries ']' {map}
    | 'FORMAT_START' FormatParts 'FORMAT_END' {format}
    | Template {same}
    ;
Callee : 'NAME' '(' {callee} ;
Name : 'NAME' {name} | 'POSITION' {name} ;
Literal : 'INT' {int} | 'FLOAT' {float} | 'TEXT' {text} | 'true' {bool} | 'false' {bool} ;

Braced
    : Block {same}
    | If {same}
    | 'match' Expr '{' Arms '}' {match}
    | 'match' Expr '{' Arms LastArm '}' {match_with_tail}
    | 'for' Pattern 'in' Expr Block {for}
    ;
If : 'if' Expr Block Else {if} | 'if' 'let' Pattern '=' Expr Block Else {if_let} ;
Else : %empty {none} | 'else' Block {some} | 'else' If {some} ;
Arms : %empty {none} | Arms Arm {more} ;
LastArm : Guarded '=>' Expr {arm} ;
Guarded : Pattern {unguarded} | Pattern 'if' Expr {guarded} ;

ExprList : Expr {one} | ExprList ',' Expr {more} ;
Exprs : %empty {none} | ExprList {same} | ExprList ',' {first} ;
Entry : Expr ':' Expr {entry} ;
EntryList : Entry {one} | EntryList ',' Entry {more} ;
Entries : EntryList {same} | EntryList ',' {first} ;
Argument : Expr {same} | Word ':' Expr {named_argument} | '..' Expr {rest} ;
ArgumentList : Argument {one} | ArgumentList ',' Argument {more} ;
Arguments : %empty {none} | ArgumentList {same} | ArgumentList ',' {first} ;

FormatParts : %empty {none} | FormatParts FormatPart {more} ;
FormatPart : 'FORMAT_TEXT' {format_text} | 'FORMAT_HOLE' Expr '}' {hole} ;

// The checker matches these against the forms of the instructions.
Template : 'TEMPLATE_START' Pieces 'TEMPLATE_END' {template} ;
Pieces : %empty {none} | Pieces Piece {more} ;
Piece : Path {same} | Literal {same} | '{' Expr '}' {hole} | Mark {same} ;
Path : Name {same} | Path '.' Word {field} ;
Mark : 'if' {mark} | '=' {mark} | ',' {mark} | ';' {mark} | ':' {mark} | '(' {mark} | ')' {mark}
     | '[' {mark} | ']' {mark} | '&' {mark} | '+' {mark} | '-' {mark} | '*' {mark} | '/' {mark}
     | '%' {mark} | '==' {mark} | '!=' {mark} | '<' {mark} | '<=' {mark} | '>' {mark} | '>=' {mark} ;

// Patterns

Pattern : Choices {choices} ;
Choices : Choice {one} | Choices '|' Choice {more} ;
Choice : 'NAME' {name} | 'NAME' '(' PatternList ')' {case} | '(' PatternList ')' {tuple}
       | Literal {same} | '-' 'INT' {negative} ;
PatternList : Pattern {one} | PatternList ',' Pattern {more} ;
