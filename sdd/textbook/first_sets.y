// Nullable and FIRST of a context-free grammar, as their definitions say. A nonterminal refers to its
// rule, and recursion makes cycles, so the class is circular.

%output report
%syn report: text         for Grammar Rule %collect
%syn own: [text: &Rule]   for Grammar Rule %collect
%inh rules: [text: &Rule] for Rule Body Symbol %copy
%syn nullable: bool       for Rule %circular(false)
%syn first: [text]        for Rule %circular([])
%syn nullable: bool       for Body Symbol
%syn first: [text]        for Body Symbol
%%
Grammar : Rule*  { Rule.rules = Grammar.own; } ;

Rule : NONTERMINAL '->' Body ++ '|' ';'
       { Rule.own = [NONTERMINAL.text: &Rule];
         if get(Rule.rules, NONTERMINAL.text) != Some(&Rule) { error(NONTERMINAL.span, "it has another rule further down"); }
         Rule.nullable = contains(Body.nullable, true);
         Rule.first = set(for first in Body.first { first });
         Rule.report = f"FIRST({NONTERMINAL.text}) = {{ {join(Rule.first ++ if Rule.nullable { ["ε"] }, " ")} }}\n"; } ;

Body : Symbol Body1  { Body.nullable = Symbol.nullable && Body1.nullable;
                       Body.first = if Symbol.nullable { union(Symbol.first, Body1.first) } else { Symbol.first }; }
     | %empty        { Body.nullable = true;
                       Body.first = []; }
     ;

Symbol : TERMINAL     { Symbol.nullable = false;
                        Symbol.first = [TERMINAL.text]; }
       | NONTERMINAL  { let found = get(Symbol.rules, NONTERMINAL.text);
                        if found == None { error(NONTERMINAL.span, "it has no rule"); }
                        Symbol.nullable = match found { Some(rule) => rule.nullable, None => false };
                        Symbol.first = if let Some(rule) = found { rule.first }; }
       ;
