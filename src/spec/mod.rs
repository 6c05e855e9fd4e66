//! Turns the files of a grammar into a translator. The passes, with what holds after each:
//!
//! 1. `modules`, `read`: each file is syntax.
//! 2. `grammar`, `derivations`: each symbol is a token or a nonterminal that derives something.
//! 3. `definitions`, `attributes`: each declared name has a type.
//! 4. `check`, `implied`: each expression is well typed, and each attribute has one equation.
//! 5. `syntax`: the grammar is LR(1), and has a scanner and tables.
//! 6. `plan`: the grammar is L-attributed, and its equations are bytecode.

mod ast;
mod attributes;
mod check;
mod definitions;
mod derivations;
mod grammar;
mod implied;
mod modules;
mod plan;
mod read;
mod syntax;
pub mod translator;
mod typed;

use std::path::Path;

pub use modules::ReadFile;
pub use read::Notation;

use crate::text::{Diagnostic, Report, Source, SourceMap};
use ast::{Name, Setting};
use attributes::Attributes;
use check::Checker;
use definitions::Definitions;
use grammar::{Grammar, Symbol};
use modules::Modules;
use translator::{Defaults, Output, Translator};

/// Compiles the grammar in `root`. Its lex file and its modules are looked for beside `path`.
pub fn compile(
    notation: &Notation,
    path: &Path,
    root: Source,
    read_file: ReadFile,
) -> Result<Translator, Vec<Diagnostic>> {
    let mut files = SourceMap::default();
    match Modules::load(notation, (path, root), read_file, &mut files)
        .and_then(|modules| compile_modules(&modules))
    {
        Ok(translator) => Ok(Translator { files, ..translator }),
        Err(reports) => Err(files.diagnostics(reports)),
    }
}

fn compile_modules(modules: &Modules) -> Result<Translator, Vec<Report>> {
    let mut reports = Vec::new();
    let grammar = Grammar::resolve(modules, &mut reports);
    stop_on(&mut reports)?;

    derivations::check(&grammar, &mut reports);
    let built = match reports.is_empty() {
        true => syntax::build(&grammar, modules).map_err(|errors| reports.extend(errors)).ok(),
        false => None,
    };

    let definitions = Definitions::collect(modules, &mut reports);
    let attributes = Attributes::collect(modules, &grammar, &definitions, &mut reports);
    let defaults = defaults(modules, &mut reports);
    let output = modules.setting(Setting::Output).and_then(|name| {
        let slot =
            output_slot(name, &grammar, &attributes).map_err(|error| reports.push(error)).ok()?;
        Some((slot, name.span))
    });

    let mut checker = Checker::new(&grammar, &definitions, &attributes, &mut reports);
    let mut functions: Vec<_> =
        definitions.functions.iter().map(|function| checker.function(function)).collect();
    functions.extend((0..definitions.supports.len()).map(|number| checker.support(number)));
    let steps =
        grammar.productions.iter().map(|production| checker.production(production)).collect();
    let types = checker.finish();

    let rules = plan::Rules {
        grammar: &grammar,
        attributes: &attributes,
        functions: &functions,
        types: &types,
    };
    let plans = plan::schedule(&rules, steps).map_err(|errors| reports.extend(errors));
    let (Some(syntax::Built { mut syntax, numbers }), Ok(plans), true) =
        (built, plans, reports.is_empty())
    else {
        return Err(reports);
    };
    let compiled =
        plan::compile(&rules, plans, output.map(|(slot, _)| slot)).map_err(|error| vec![error])?;

    let mut bytecode = compiled.bytecode;
    let entries = std::mem::replace(&mut bytecode.productions, vec![0; numbers.len() + 1]);
    numbers
        .iter()
        .zip(entries)
        .for_each(|(&number, entry)| bytecode.productions[number as usize] = entry);
    compiled
        .transparent
        .iter()
        .for_each(|&production| syntax.tables.make_transparent(numbers[production]));
    let output = output.zip(compiled.output).map(|((slot, declared_at), register)| Output {
        register,
        ty: attributes.of(Symbol::Nonterminal(grammar.start))[slot].ty.clone(),
        declared_at,
    });
    let (has_inherited, files) = (attributes.has_inherited(), SourceMap::default());
    Ok(Translator {
        syntax,
        bytecode,
        definitions: definitions.types,
        types,
        output,
        has_inherited,
        defaults,
        files,
    })
}

fn stop_on(reports: &mut Vec<Report>) -> Result<(), Vec<Report>> {
    if reports.is_empty() { Ok(()) } else { Err(std::mem::take(reports)) }
}

fn output_slot(name: &Name, grammar: &Grammar, attributes: &Attributes) -> Result<usize, Report> {
    let names = || {
        attributes
            .of(Symbol::Nonterminal(grammar.start))
            .iter()
            .map(|attribute| attribute.name.text.as_str())
    };
    names().position(|known| known == name.text).ok_or_else(|| {
        let start = &grammar.nonterminals[grammar.start].text;
        Report::error(
            name.span,
            format!("the start symbol `{start}` has no attribute `{}`", name.text),
        )
        .suggest(&name.text, names())
    })
}

fn defaults(modules: &Modules, reports: &mut Vec<Report>) -> Defaults {
    let mut is_second = |setting, choices: [&str; 2]| {
        let Some(given) = modules.setting(setting) else { return false };
        if !choices.contains(&given.text.as_str()) {
            reports.push(Report::error(
                given.span,
                format!("expected `{}` or `{}`", choices[0], choices[1]),
            ));
        }
        given.text == choices[1]
    };
    Defaults {
        prefers_tac: is_second(Setting::Backend, ["ewvm", "tac"]),
        checks: !is_second(Setting::Checks, ["on", "off"]),
    }
}
