//! The library gives what the commands give, and a run can be driven from outside.

mod support;

use sdtc::{
    Backend, Dump, DumpFormat, Error, Filter, Language, Listing, Options, Pause, Question,
    RunOptions, Source, View, ViewFormat, ViewOptions,
};
use support::*;

const PROGRAM: &str = "int n;\nprint \"n? \";\nread n;\nprint 10 % n;\n";

#[test]
fn dumps_and_the_page_are_those_of_the_commands() {
    let (folder, source) = (Folder::with(&[("p.ccc", PROGRAM)]), Source::new("p.ccc", PROGRAM));
    let (options, mut filter) = (Options::default(), Filter::default());
    filter.lines = Some(4..=4);
    use Dump::*;
    for what in [Tokens, Tree, Attributes, Dependencies, Symbols, Expressions, Cfg] {
        for format in [DumpFormat::Text, DumpFormat::Json, DumpFormat::Dot, DumpFormat::Svg] {
            let command =
                format!("dump {what:?} p.ccc --line 4 --format {format:?}").to_lowercase();
            let shown = CONVCC.dump(&source, &options, what, &filter, format).unwrap();
            assert_eq!(shown.content, folder.prints(&command, ""), "{command}");
        }
    }
    let page = CONVCC.explore(&source, &options).unwrap().content;
    assert_eq!(page, folder.prints("explore p.ccc -o -", ""));
}

#[test]
fn a_dump_comes_with_the_errors_of_its_source_or_says_why_it_cannot() {
    let source = Source::new("p", "print x;");
    let dump = |filter: &Filter| {
        CONVCC.dump(&source, &Options::default(), Dump::Attributes, filter, DumpFormat::Text)
    };
    let mut filter = Filter::default();
    let shown = dump(&filter).unwrap();
    assert!(shown.content.contains("print") && shown.diagnostics[0].message().contains("`x`"));
    filter.lines = Some(7..=7);
    let error = dump(&filter).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.diagnostics().len()),
        ("there is no line 7: the file ends at line 1", 1)
    );
    filter.lines = Some(0..=1);
    assert!(matches!(dump(&filter), Err(Error::Request { .. })));
    (filter.lines, filter.why) = (None, Some(Question::at(1, 0)));
    assert!(matches!(dump(&filter), Err(Error::Request { .. })));
}

#[test]
fn a_grammar_with_a_conflict_has_the_views_of_its_productions() {
    const RULES: &str =
        "%output v %syn v: int for E %% E : E1 '+' E2 { E.v = 1; } | NUM { E.v = 0; } ;";
    let mut options = ViewOptions::default();
    options.format = ViewFormat::Markdown;
    let read =
        |path: &std::path::Path| Ok(if path.ends_with("g.y") { RULES } else { LEXER }.into());
    assert!(matches!(
        Language::view_grammar("g.y", read, View::Sdd, &options),
        Err(Error::Invalid(_))
    ));
    let shown = Language::view_grammar("g.y", read, View::FirstFollow, &options).unwrap();
    let settled = grammar(&format!("%left '+' {RULES}")).unwrap();
    assert_eq!(settled.view(View::FirstFollow, &options).unwrap(), shown);
    assert!(shown.contains("| `E` | `NUM` |"), "{shown}");
}

#[test]
fn a_run_waits_for_its_input_and_keeps_its_error() {
    for backend in BACKENDS {
        let listing = compile(&CONVCC, PROGRAM).emit(backend).unwrap();
        let waiting = || {
            let mut run = listing.start(&RunOptions::default()).unwrap();
            assert_eq!(
                (run.advance(1000).unwrap(), run.take_output()),
                (Pause::NeedsInput, "n? ".into())
            );
            let executed = run.executed();
            assert_eq!(
                (run.advance(1).unwrap(), run.executed(), run.line()),
                (Pause::NeedsInput, executed, Some(3))
            );
            let place = run.instruction().unwrap();
            assert!(listing.text()[place.range()].starts_with("read"));
            run
        };
        let mut run = waiting();
        run.give_line("7\r\n");
        assert_eq!((run.advance(1000).unwrap(), run.take_output()), (Pause::Ended, "3".into()));
        assert!(run.instruction().is_none() && run.advance(1).is_ok_and(|it| it == Pause::Ended));

        let mut run = waiting();
        run.give_line("0");
        let [first, again] = [(); 2].map(|()| run.advance(1000).unwrap_err().to_string());
        assert!(first.contains("division by zero") && first == again && run.line() == Some(4));

        let mut run = waiting();
        run.end_input();
        assert!(run.advance(1000).unwrap_err().to_string().contains("the input has ended"));
    }
}

#[test]
fn single_steps_print_what_a_whole_run_prints() {
    let program = compile(
        &Language::built_in("pascal").unwrap(),
        &repository_text("examples/pascal/words.pas"),
    );
    for backend in BACKENDS {
        let listing = program.emit(backend).unwrap();
        let (mut run, mut printed) =
            (listing.start(&RunOptions::default()).unwrap(), String::new());
        run.give_line(&repository_text("examples/pascal/words.in"));
        while run.advance(1).unwrap() == Pause::OutOfSteps {
            printed += &run.take_output();
        }
        assert_eq!(printed + &run.take_output(), repository_text("examples/pascal/words.out"));
    }
}

#[test]
fn a_character_is_whole_across_steps_and_the_limit_of_steps_holds() {
    let code = "pushi 55357 writechr pushi 56832 writechr again: jump again";
    let (listing, mut options) =
        (Listing::new(Backend::Ewvm, Source::new("c", code)), RunOptions::default());
    options.max_steps = Some(9);
    let mut run = listing.start(&options).unwrap();
    let printed =
        String::from_iter((0..4).map(|_| run.advance(1).map(|_| run.take_output()).unwrap()));
    assert_eq!(printed, "😀");
    assert!(run.advance(u64::MAX).unwrap_err().to_string().contains("limit of 9"));
}
