//! The first example of each language's page, and of the notation's, does what the page says.

use crate::support::*;
use sdtc::Language;

fn first_example(page: &str) -> String {
    let text = repository_text(&format!("docs/{page}.md"));
    text.split("```").nth(1).unwrap().split_once('\n').unwrap().1.into()
}

#[test]
fn languages() {
    let pages = [
        ("convcc", "nine\n"),
        ("pascal", " 1  1.0000\n 2  1.4142\n 3  1.7321\n"),
        ("minigo", "total 6\n"),
        ("enquanto", "quatro: 4"),
        ("bobw", "total 15\n"),
    ];
    for (name, expected) in pages {
        let program = compile(&Language::built_in(name).unwrap(), &first_example(name));
        assert_eq!(run_on_both(&program, ""), (expected.into(), false));
    }
}

#[test]
fn notation_and_listing() {
    assert_eq!(text_of(&grammar(&first_example("notation")).unwrap(), "()(()(()))"), "3\n");
    let listing =
        sdtc::Listing::new(sdtc::Backend::Tac, sdtc::Source::new("page", first_example("gic")));
    assert_eq!(run(&listing, ""), ("49".into(), None));
}
