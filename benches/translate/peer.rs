//! lrlex and lrpar as they come, which only recognise a ConvCC program.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::RTParserBuilder;

pub fn recognise(text: &str) {
    let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
    let grammar = YaccGrammar::<u32>::new(kind, include_str!("convcc.y")).unwrap();
    let (_, table) = lrtable::from_yacc(&grammar, lrtable::Minimiser::Pager).unwrap();
    let mut lexer =
        LRNonStreamingLexerDef::<DefaultLexerTypes<u32>>::from_str(include_str!("convcc.l"))
            .unwrap();
    lexer.set_rule_ids(
        &grammar.tokens_map().into_iter().map(|(name, token)| (name, token.0)).collect(),
    );
    let (_, errors) =
        RTParserBuilder::new(&grammar, &table).parse_map(&lexer.lexer(text), &|_| (), &|_, _| ());
    assert!(errors.is_empty());
}
