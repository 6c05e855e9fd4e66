%option case-insensitive noyywrap
%{
#define KEYWORD(name) return yy::parser::make_##name(place)
static int depth;
%}
%x REMARK QUOTE
digit   [[:digit:]]
a-word  [a-z]({digit}|[a-z])*
%%
buy|purchase    KEYWORD(BUY);
"sell"          |
"offer"         { trace(); return T_SELL; }
"&&"            return(T_AND);
{digit}+/"x"    { yylval.count = atoi(yytext); return T_COUNT; }
x               ;
{a-word}        return lookup(yytext);
"(*"            { depth = 1; BEGIN(REMARK); }
<REMARK>{
  "(*"          depth++;
  "*)"          { if (--depth == 0) BEGIN(INITIAL); }
  .             /* nothing */
}
"/*"            { int c; while ((c = input()) != EOF) { if (ends(c)) break; } }
\"              { start(); yy_push_state(QUOTE); }
<QUOTE>\"       { yy_pop_state(); return T_NOTE; }
<QUOTE>\\.      add(yytext[1]);
<QUOTE>\n       { yyerror("a note must end on its line"); }
<QUOTE>.        add(*yytext);
"#"{digit}+     { yyerror("prices are not allowed"); }
[-+;]           return *yytext;
[ \t]+
<<EOF>>         return 0;
.               { fprintf(stderr, "unknown character %c\n", yytext[0]); }
%%
int lookup(const char *text) { return T_ITEM; }
