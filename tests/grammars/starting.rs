//! What a student starts from: `sdtc grammar new`, the textbook definitions and the tutorial.

use std::fs;

use crate::support::*;

/// Runs the first command that `grammar new` suggests.
fn try_it(folder: &Folder, arguments: &str) -> String {
    let advice = folder.prints(&format!("grammar new {arguments}"), "");
    folder.prints(advice.lines().nth(1).unwrap().trim().strip_prefix("sdtc ").unwrap(), "")
}

#[test]
fn a_new_grammar_works_and_replaces_nothing() {
    let folder = Folder::with(&[("lexer.l", "mine")]);
    assert_eq!(try_it(&folder, "a/b"), "the sum is 25\n");
    assert_eq!(
        folder.prints("run a/b/example.txt --grammar a/b --backend tac", ""),
        "the sum is 25\n"
    );
    assert!(folder.prints("grammar check a/b", "").starts_with("l-attributed\n"));
    assert_eq!(folder.sdtc("grammar new .", "").code, 2);
    assert_eq!(
        (folder.read("lexer.l").as_str(), folder.path("grammar.y").exists()),
        ("mine", false)
    );
}

#[test]
fn a_copy_of_a_built_in_language_does_what_that_does() {
    let folder = Folder::with(&[]);
    for (name, extension) in LANGUAGES {
        let printed = try_it(&folder, &format!("{name} --from {name}"));
        assert_eq!(printed, folder.prints(&format!("run {name}/example.{extension}"), ""));
    }
}

#[test]
fn each_textbook_definition_gives_its_result() {
    let files =
        fs::read_dir(repository_file("sdd/textbook")).unwrap().map(|entry| entry.unwrap().path());
    let grammars: Vec<_> = files.filter(|path| path.extension().unwrap() == "y").collect();
    assert!(grammars.len() >= 7);
    for path in grammars {
        let language = sdtc::Language::from_grammar(&path, |file| fs::read(file)).unwrap();
        let [rules, input, result] =
            ["y", "txt", "out"].map(|kind| fs::read_to_string(path.with_extension(kind)).unwrap());
        match translate(&language, &input).unwrap() {
            sdtc::Output::Listing(code) => assert_eq!(run(&code, ""), (result, None)),
            _ => assert_eq!(text_of(&language, &input), result),
        }
        assert_eq!(describe(&language.warnings()), "");
        let class = language.class().to_string().replace("ly-", "ly ");
        assert!(rules.to_lowercase().contains(&format!(" {class}.")), "{path:?} is {class}");
    }
    let code = sdtc::Source::new("squares.vm", repository_text("sdd/textbook/ewvm_strings.out"));
    assert_eq!(run(&sdtc::Listing::new(sdtc::Backend::Ewvm, code), ""), ("9\n4\n1\n".into(), None));
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn the_tutorial_can_be_followed() {
    assert!(pages::follow("docs/writing/tutorial.md", &Folder::with(&[])) >= 8);
}
