%{
#include <stdio.h> /* } */
%}
%code requires { struct item { char *name; }; }
%define api.token.prefix {T_}
%union { int count; char *text; }
%token <text> ITEM 300 "an item" NOTE
%token <std::vector<int>> COUNT
%token AND "&&" BUY SELL UNUSED GHOST END 0 "end of file"
%destructor { free($$); } <text>
%left "&&"
%left '+'
%precedence SIGN
%%
order-list: %empty | order-list order ;
/* One line of the till. */
order
  : BUY { open('{'); } goods[g] ';' { printf("}%d", $g); /* } */ }
  | SELL goods opt.note ';'
  | GHOST ';'
  | error ';' { yyerrok; }
  | endless
opt.note: /* empty */ | NOTE
goods: goods "&&" goods | amount "an item" ;
amount: amount '+' amount | '-' amount %prec SIGN | COUNT ;
endless: '(' endless ')' ;
%%
int main(void) { return yyparse(); }
