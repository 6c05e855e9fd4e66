//! Turns the grammars of other tools into the notation.
//!
//! 1. `kind` tells what each file is for.
//! 2. `yacc`, `ply` or `handout` reads the grammar, and `flex`, `lrlex` or `ply` the lexer, into `model`.
//! 3. `repair`, `states`, `tokens` and `names` change what the notation cannot say, each with a note.
//! 4. `write_grammar` and `write_lexer` write it, and `checks` has the engine count its conflicts.

mod checks;
mod code;
mod flex;
mod handout;
pub mod kind;
mod lrlex;
mod model;
mod names;
mod patterns;
mod ply;
mod python;
mod repair;
mod states;
mod tokens;
mod write_grammar;
mod write_lexer;
mod yacc;

use rustc_hash::FxHashMap;

pub use checks::{GRAMMAR, LEXER};

use crate::grammar::Notation;
use crate::text::{Diagnostic, Report, Source, SourceMap, Span, words};
use checks::Checker;
use kind::Kind;
use model::{File, Grammar, Lexer, Notes};

const MAX_FILE_BYTES: usize = 1 << 20;
pub const MAX_FILES: usize = 20;

pub struct Converted {
    pub grammar: String,
    pub lexer: String,
    /// Warnings about the sources, and then any errors that the result still has.
    pub notes: Vec<Diagnostic>,
}

/// There must be from one to `MAX_FILES` sources.
pub fn import(notation: &Notation, sources: &[Source]) -> Result<Converted, Vec<Diagnostic>> {
    let (mut map, mut notes) = (SourceMap::default(), Notes::default());
    // Text that is pasted from a page has spaces that do not break.
    let plain = |it: &Source| Source::new(it.name(), it.text().replace('\u{a0}', " "));
    let (sources, mut files) = (Vec::from_iter(sources.iter().map(plain)), Vec::new());
    for source in &sources {
        source.check_within(MAX_FILE_BYTES).map_err(|error| vec![source.diagnostic(error)])?;
        if kind::is_in_the_notation(source) {
            let error =
                Report::error(Span::default(), "this grammar is in sdtc's notation already");
            return Err(vec![source.diagnostic(error.help("see `sdtc grammar check`"))]);
        }
        files.push((kind::of(source), File { text: source.text(), base: map.add(source.clone()) }));
    }
    let converted = read(&files, &mut notes).and_then(|read| convert(notation, read, &mut notes));
    let (rules, lexer) = converted.map_err(|error| map.diagnostics(vec![error]))?;

    let mut notes = merged(map.diagnostics(notes.0));
    let names = sources.iter().map(|source| words::printable(file_name(source)));
    let mut grammar = format!("// Imported from {}.\n\n{rules}", words::separated(names, ", "));
    if !notes.is_empty() {
        grammar += "\n// ---- Left out or changed by the import ----\n";
    }
    for note in &notes {
        let (file, line) = (file_name(note.location().source()), note.location().line());
        grammar += &(words::printable(&format!("// {file}:{line}: {}", note.message())) + "\n");
    }
    notes.extend(checks::errors(notation, &grammar, &lexer));
    Ok(Converted { grammar, lexer, notes })
}

fn file_name(source: &Source) -> &str {
    source.name().rsplit(['/', '\\']).next().unwrap_or_default()
}

/// Gives the kind of the grammar too.
fn read(
    files: &[(Kind, File)],
    notes: &mut Notes,
) -> Result<(Kind, Grammar, Option<Lexer>), Report> {
    let of = |kinds: &[Kind]| {
        Vec::from_iter(files.iter().copied().filter(|file| kinds.contains(&file.0)))
    };
    let start = |file: &File| Span::at(file.base);
    let python = Vec::from_iter(of(&[Kind::Python]).into_iter().map(|(_, file)| file));
    let (mut from_python, mut lexer) = ply::read(&python, notes)?;
    let (kind, mut grammar) = match of(&[Kind::Yacc, Kind::Handout])[..] {
        [] if !from_python.productions.is_empty() => {
            (Kind::Python, std::mem::take(&mut from_python))
        }
        [] => {
            let error = Report::error(Span::default(), "there is no grammar in these files");
            return Err(error.help(
                "name the file of the parser too: a `.y`, or the Python with the `p_` functions",
            ));
        }
        [(Kind::Yacc, file)] if from_python.productions.is_empty() => {
            (Kind::Yacc, yacc::read(file, notes)?)
        }
        [(kind, file)] if from_python.productions.is_empty() => (kind, handout::read(file, notes)?),
        [.., (_, file)] => {
            return Err(Report::error(
                start(&file),
                "only one grammar can be imported at a time, and this is a second",
            ));
        }
    };
    if grammar.productions.is_empty() {
        let error = Report::error(start(&of(&[kind])[0].1), "there are no rules in this file");
        return Err(error.help(
            "sdtc reads Yacc, Bison, grmtools, PLY, and BNF or EBNF such as `E -> E + T | T`",
        ));
    }
    repair::repair(&mut grammar, notes)?;
    for (kind, file) in of(&[Kind::Flex, Kind::Lrlex]) {
        if lexer.is_some() {
            return Err(Report::error(
                start(&file),
                "only one lexer can be imported at a time, and this is a second",
            ));
        }
        lexer = Some(match kind {
            Kind::Flex => flex::read(file, &grammar, notes)?,
            _ => lrlex::read(file, &mut grammar, notes),
        });
    }
    Ok((kind, grammar, lexer))
}

/// Gives the texts of the grammar and of the lex file.
fn convert(
    notation: &Notation,
    (kind, mut grammar, lexer): (Kind, Grammar, Option<Lexer>),
    notes: &mut Notes,
) -> Result<(String, String), Report> {
    let aliases = tokens::aliases(&grammar, lexer.as_ref());
    let (has_lexer, mut lexer) = (lexer.is_some(), lexer.unwrap_or_default());
    tokens::check_count(
        lexer.rules.len().max(lexer.states.len()).max(grammar.tokens().len()),
        Span::default(),
    )?;
    states::stack_counters(&mut lexer);
    states::join_strings(&mut lexer, notes);
    tokens::settle(&mut lexer, &grammar, notes);
    if lexer.is_too_large() {
        let span = lexer.rules.first().map_or(Span::default(), |rule| rule.span);
        return Err(Report::error(span, "the patterns of this lexer are too large"));
    }
    grammar.rename(&mut lexer, &aliases);
    if !has_lexer {
        grammar.rename(&mut lexer, &tokens::twins(&grammar));
        lexer = tokens::by_names(&grammar);
    }
    let names = names::renamed(&grammar, &lexer, has_lexer);
    grammar.rename(&mut lexer, &names);
    if has_lexer {
        tokens::declare_layout(&mut lexer, &grammar, notes);
        checks::drop_refused(notation, &mut lexer, &grammar, notes);
        tokens::add_missing(&mut lexer, &grammar, notes);
        tokens::drop_implied(&mut lexer, &grammar);
    }

    let written = write_lexer::write(&lexer, &grammar);
    let checker = Checker { notation, lexer: &lexer, written: &written };
    let with_groups = checker.conflicts(&grammar, true);
    let has_groups = with_groups.is_some();
    let mut conflicts =
        with_groups.or_else(|| checker.conflicts(&grammar, false)).unwrap_or_default();
    match kind {
        Kind::Python => checker.rank_as_ply(&mut grammar, &mut conflicts, notes),
        _ => checker.mark_actions(&mut grammar, &mut conflicts, notes),
    }
    Ok((checker.text(&grammar, has_groups, &conflicts), written.text.clone()))
}

/// One note for all that say the same of one file, which names their lines.
fn merged(notes: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let (mut all, mut places) = (Vec::<(Diagnostic, Vec<usize>)>::new(), FxHashMap::default());
    for note in notes {
        let (file, line) = (note.location().source().name().to_string(), note.location().line());
        match *places.entry((file, note.message().to_string())).or_insert(all.len()) {
            at if at < all.len() => all[at].1.push(line),
            _ => all.push((note, vec![line])),
        }
    }
    let with_lines = |(mut note, mut lines): (Diagnostic, Vec<usize>)| {
        lines.dedup();
        let runs = lines[1..].chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        if lines.len() > 1 {
            let noun = if lines.len() == 2 { "line" } else { "lines" };
            note.message += &format!(" (also {noun} {})", words::separated(runs, ", "));
        }
        note
    };
    all.into_iter().map(with_lines).collect()
}
