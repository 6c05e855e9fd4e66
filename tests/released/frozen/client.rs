//! A program written against the library of c0941d4. It names all that was public there.

use std::io;
use std::path::Path;

use sdtc::{
    Backend, Class, Diagnostic, Error, Language, Listing, Location, Options, Output, Program,
    RunOptions, Severity, Source, Timings, Translation,
};

fn can_be_shared<T: Send + Sync + std::fmt::Debug>() {}

#[test]
fn a_built_in_language_translates_and_runs() -> Result<(), Box<dyn std::error::Error>> {
    let source = Source::from_bytes("double.ccc", b"int n;\r\nread n; print n * 2;".to_vec());
    assert!(Language::built_in_names().any(|name| name == "convcc"));
    assert!(Language::detect(&source).is_some() && Language::for_extension("pas").is_some());
    let language = Language::built_in("convcc").unwrap();
    assert_eq!((language.class(), language.default_backend()), (Class::LAttributed, Backend::Tac));

    let mut options = Options::default();
    (options.checks, options.optimise) = (Some(true), true);
    let Translation { output, warnings, timings, .. } = language.translate(&source, &options)?;
    let Timings { lexing, parsing, evaluation, .. } = timings;
    assert!(warnings.is_empty() && (lexing + parsing + evaluation).as_secs() < 3600);
    let Output::Program(program) = output else { panic!("ConvCC gives code") };
    let program: Program = program;
    for backend in [Backend::Tac, Backend::Ewvm] {
        assert_eq!(Backend::for_extension(backend.extension()), Some(backend));
        let listing = Listing::new(backend, Source::new("code", program.emit(backend)?.text()));
        listing.check()?;
        let (mut limits, mut printed) = (RunOptions::default(), Vec::new());
        (limits.ewvm_limits, limits.max_steps) = (true, Some(100));
        let warnings: Vec<Diagnostic> = listing.run(&mut &b"21\n"[..], &mut printed, &limits)?;
        assert_eq!((&printed[..], warnings.len()), (&b"42"[..], 0));
        let ended = listing.run(&mut io::empty(), &mut io::sink(), &limits);
        assert!(matches!(ended, Err(Error::Stopped(_))));
    }
    Ok(())
}

#[test]
fn a_grammar_gives_text_or_diagnostics() {
    let read = |path: &Path| match path.to_str() {
        Some("n.y") => Ok(b"%output n %syn n: int for S %% S : 'x' { S.n = 1; } ;".to_vec()),
        Some("n.l") => Ok(b"%%\n\\s+ ;".to_vec()),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    assert!(matches!(Language::from_grammar("other.y", read), Err(Error::Io(_))));
    let language = Language::from_grammar("n.y", read).unwrap();
    assert!(language.warnings().is_empty() && language.class() == Class::SAttributed);
    let translate = |text: &str| language.translate(&Source::new("in", text), &Options::default());
    assert!(matches!(translate("x").unwrap().output, Output::Text(text) if text == "1\n"));

    let error = translate("x\n x").unwrap_err();
    let (Error::Invalid(_), [first]) = (&error, error.diagnostics()) else { panic!("{error}") };
    let place: &Location = first.location();
    assert_eq!((place.source().name(), place.line(), place.column()), ("in", 2, 2));
    assert_eq!((&place.source().text()[place.range()], first.severity()), ("x", Severity::Error));
    assert_eq!(first.to_string(), format!("{place}: error: {}", first.message()));
    let _: (Option<&str>, Vec<(&Location, &str)>) = (first.help(), first.notes().collect());
}

#[test]
fn results_can_go_to_other_threads() {
    can_be_shared::<(Language, Listing, Source, Diagnostic, Error, Options, RunOptions)>();
}
