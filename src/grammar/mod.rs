//! Turns the files of a grammar into a translator. The passes, with what holds after each:
//!
//! 1. `modules`, `base`, `read`: each file is syntax.
//! 2. `resolved`, `lists`, `derivations`: productions are plain, and each nonterminal derives something.
//! 3. `syntax`, `conflicts`: the grammar is LR(1), and has a scanner and tables.
//! 4. `forwards`: each `=>` has a tree, which is finite.
//! 5. `definitions`, `attributes`: each declared name has a type.
//! 6. `check`, `implied`: each expression is well typed, and each attribute has one equation.
//! 7. `outline`, `class`: each statement's needs are known, and each cycle that shows has a circular attribute.
//! 8. `plan`, `lints`: the statements have an order, and are bytecode.

pub mod ast;
mod attributes;
mod base;
mod check;
pub mod class;
mod conflicts;
mod context_free;
mod definitions;
mod derivations;
mod examples;
mod forwards;
mod guide;
mod implied;
mod limits;
mod lints;
mod lists;
mod modules;
pub mod naming;
mod outline;
mod plan;
mod read;
mod resolved;
pub mod states;
mod syntax;
pub mod translator;
mod typed;

use std::path::Path;

pub use context_free::{ContextFree, context_free};
pub use guide::always_fails;
pub use modules::{ReadFile, lex_file_paths};
pub use read::Notation;

use crate::text::{Diagnostic, Report, Source, SourceMap};
use ast::{Name, Setting};
use attributes::Attributes;
use check::Checker;
use definitions::Definitions;
use modules::Modules;
use outline::Rules;
use resolved::{Grammar, Symbol};
use translator::outline::Outline;
use translator::{Class, Defaults, Output, Translator, Ty};

/// Compiles the grammar in `root`. Its lex file and its modules are looked for beside `path`.
pub fn compile(
    notation: &Notation,
    path: &Path,
    root: Source,
    read_file: ReadFile,
) -> Result<(Translator, Outline), Vec<Diagnostic>> {
    let mut files = SourceMap::default();
    match Modules::load(notation, (path, root), read_file, &mut files)
        .and_then(|modules| compile_modules(&modules, &files))
    {
        Ok((translator, outline)) => {
            Ok((Translator { files: files.into(), ..translator }, outline))
        }
        Err(reports) => Err(files.diagnostics(reports)),
    }
}

fn compile_modules(
    modules: &Modules,
    files: &SourceMap,
) -> Result<(Translator, Outline), Vec<Report>> {
    let mut reports = Vec::from_iter(modules.missing_lex.clone());
    let mut grammar = Grammar::resolve(modules, &mut reports);
    if !reports.is_empty() {
        return Err([reports, modules.lex.warnings.clone()].concat());
    }
    let bnf = grammar.bnf();
    derivations::check(&grammar, &bnf, &mut reports);
    let built = reports.is_empty().then(|| syntax::build(&grammar, &bnf, modules, &mut reports));
    let built = built.and_then(|built| built.map_err(|error| reports.push(error)).ok());
    let heads = grammar.nonterminals.iter().map(|name| name.span);
    let mut warnings =
        if built.is_some() { lints::unreachable_rules(&bnf, heads) } else { Vec::new() };
    // A grammar is free to use only a part of its base.
    let is_own = |warning: &Report| !modules.is_in_base(warning.span);
    warnings.retain(is_own);
    warnings.extend(built.iter().flat_map(|built| built.warnings.clone()));
    warnings.extend(modules.lex.warnings.iter().cloned());
    let syntax_errors = reports.len();
    let syntax = built.as_ref().map(|built| &built.syntax).filter(|_| syntax_errors == 0);
    let made_texts = syntax.map(|syntax| forwards::resolve(&mut grammar, syntax, &mut reports));

    let definitions = Definitions::collect(modules, &mut reports);
    let mut attributes = Attributes::collect(modules, &grammar, &definitions, &mut reports);
    let defaults = defaults(modules, &mut reports);
    let output = modules.setting(Setting::Output).and_then(|name| {
        let slot =
            output_slot(name, &grammar, &attributes).map_err(|error| reports.push(error)).ok()?;
        let ty = &attributes.of(Symbol::Nonterminal(grammar.start))[slot].ty;
        if defaults.is_listing && ![Ty::Text, Ty::Error].contains(ty) {
            let error = Report::error(name.span, "only a `text` can be taken as a listing");
            reports.push(
                error.help("for a `code`, remove the `as`, and choose the machine with `%backend`"),
            );
        }
        Some((slot, name.span))
    });
    let mut checker = Checker::new(&grammar, &definitions, &mut attributes, &mut reports);
    checker.signs_texts = defaults.is_listing;
    let mut functions: Vec<_> =
        definitions.functions.iter().map(|function| checker.function(function)).collect();
    functions.extend((0..definitions.supports.len()).map(|number| checker.support(number)));
    // A list is given its equations after all those that can ask for its attributes.
    let (own, of_lists) =
        grammar.productions.split_at(bnf.productions.partition_point(|it| !bnf.lists[it.head]));
    let mut steps =
        Vec::from_iter(own.iter().chain(of_lists.iter().rev()).map(|it| checker.production(it)));
    steps[own.len()..].reverse();
    let types = checker.finish();
    let has_forwards = grammar.productions.iter().any(|it| it.written.forward.is_some());
    let allowed = if has_forwards { 0 } else { syntax_errors };
    let Some(mut built) = built.filter(|_| reports.len() == allowed) else {
        return Err([reports, warnings].concat());
    };

    let rules = Rules {
        grammar: &grammar,
        attributes: &attributes,
        definitions: &definitions,
        functions: &functions,
        steps: &steps,
        types: &types,
    };
    let mut outline = outline::describe(&rules, files);
    outline.verified = outline::verified(modules);
    outline.output = output.map(|(slot, _)| slot);
    let (class, why_not_simpler) = class::classify(&outline, &built.examples(&outline.bnf))
        .map_err(|cycles| [&reports[..], &cycles, &warnings].concat())?;
    let has_one_pass = matches!(class, Class::SAttributed | Class::LAttributed);
    let needed =
        plan::on_demand(&rules, &mut outline, !has_one_pass).map_err(|error| vec![error])?;
    let attribute = |owner, slot: usize| &attributes.of(Symbol::Nonterminal(owner))[slot];
    let unused = lints::unused_attributes(&outline, |of, slot| attribute(of, slot).is_listed);
    warnings.extend(unused.into_iter().filter(is_own));
    warnings.extend(lints::late_effects(&outline));
    warnings.extend(lints::hidden_functions(&definitions));
    let idle_backend =
        lints::idle_backend(modules, output.map(|(slot, _)| &attribute(grammar.start, slot).ty));
    warnings.extend(idle_backend.clone());
    if !reports.is_empty() {
        return Err([reports, warnings].concat());
    }
    let one_pass = has_one_pass
        .then(|| plan::one_pass(&rules, &outline, &needed, &mut built.syntax.tables))
        .transpose()
        .map_err(|error| vec![error])?;

    let output = output.map(|(slot, declared_at)| Output {
        ty: attribute(grammar.start, slot).ty.clone(),
        declared_at,
        idle_backend,
    });
    warnings.sort_by_key(|warning| warning.span.start);
    let translator = Translator {
        syntax: built.syntax,
        class,
        one_pass,
        definitions: definitions.types,
        types,
        made_texts: made_texts.unwrap_or_default(),
        output,
        defaults,
        files: Default::default(),
    };
    Ok((translator, Outline { why_not_simpler, warnings, ..outline }))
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
    let is_listing = modules.setting(Setting::Listing).is_some();
    Defaults {
        prefers_tac: is_second(
            if is_listing { Setting::Listing } else { Setting::Backend },
            ["ewvm", "tac"],
        ),
        is_listing,
        checks: !is_second(Setting::Checks, ["on", "off"]),
    }
}
