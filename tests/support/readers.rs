//! Takes any bytes through one of the product's readers, and on through what follows it. The fuzzer
//! and the mutation test share this. Only a panic is a failure.

use std::io;

use sdtc::{Backend, Diagnostic, Error, Language, Listing, Options, Output, RunOptions, Source};

const LEXER: &str = "%%\n[0-9]+ \"NUM\"\n[a-z]+ \"ID\"\n\\s+ ;\n";
const RULES: &str = "%% S : S ID | S NUM | S '+' | %empty ;";
const SAMPLES: [&str; 3] = ["", "1 + 2 * 3", "x = 1; print (x);"];

pub enum Reader {
    Grammar,
    LexFile,
    /// Another tool's grammar or lexer, with this extension.
    Foreign(String),
    Code(Backend),
    Program(Box<Language>),
}

impl Reader {
    pub fn new(extension: &str) -> Reader {
        match (extension, Backend::for_extension(extension)) {
            ("y", _) => Reader::Grammar,
            ("l", _) => Reader::LexFile,
            ("yy" | "ll" | "py" | "bnf", _) => Reader::Foreign(extension.into()),
            (_, Some(backend)) => Reader::Code(backend),
            _ => Reader::Program(
                Language::for_extension(extension).expect("a known extension").into(),
            ),
        }
    }

    pub fn read(&self, bytes: &[u8]) {
        let source = || Source::from_bytes("input", bytes.into());
        let outcome = match self {
            Reader::Grammar => use_grammar(bytes, LEXER.as_bytes()),
            Reader::LexFile => use_grammar(RULES.as_bytes(), bytes),
            Reader::Foreign(extension) => import(extension, bytes),
            Reader::Code(backend) => run(&Listing::new(*backend, source())),
            Reader::Program(language) => translate(language, &source()),
        };
        outcome.err().iter().for_each(|error| show(error.diagnostics()));
    }
}

/// Showing a place slices its text, which fails if it is not a real one.
fn show(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        for place in diagnostic.notes().map(|note| note.0).chain([diagnostic.location()]) {
            std::hint::black_box((place.to_string(), &place.source().text()[place.range()]));
        }
    }
}

fn use_grammar(rules: &[u8], lexer: &[u8]) -> Result<(), Error> {
    let language = Language::from_grammar("g.y", |path| match path.to_str() {
        Some("g.y") => Ok(rules.into()),
        Some("g.l") => Ok(lexer.into()),
        _ => Err(io::ErrorKind::NotFound.into()),
    })?;
    show(&language.warnings());
    SAMPLES.map(|text| translate(&language, &Source::new("input", text))).into_iter().collect()
}

fn import(extension: &str, bytes: &[u8]) -> Result<(), Error> {
    let mut sources = vec![Source::from_bytes(format!("input.{extension}"), bytes.into())];
    sources.extend(
        (extension == "ll").then(|| Source::new("rules.y", format!("%token ID NUM\n{RULES}"))),
    );
    show(&sdtc::import(&sources)?.notes);
    Ok(())
}

fn translate(language: &Language, source: &Source) -> Result<(), Error> {
    for optimise in [false, true] {
        let mut options = Options::default();
        options.optimise = optimise;
        let translation = language.translate(source, &options)?;
        show(&translation.warnings);
        let Output::Program(program) = translation.output else { return Ok(()) };
        for backend in [Backend::Tac, Backend::Ewvm] {
            let listing = program.emit(backend)?;
            assert!(listing.check().is_ok(), "our own code does not load:\n{}", listing.text());
            _ = run(&listing);
        }
    }
    Ok(())
}

fn run(listing: &Listing) -> Result<(), Error> {
    listing.check()?;
    let mut options = RunOptions::default();
    options.max_steps = Some(2_000);
    show(&listing.run(&mut "3\n2.5\nword\n".as_bytes(), &mut io::sink(), &options)?);
    Ok(())
}
