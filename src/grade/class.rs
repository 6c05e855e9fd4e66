//! A class: what each submission is, and how it does on a suite.

use std::fs;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use super::cases::{Case, Wanted, by_program, files_below, is_code};
use super::compiler::Compiler;
use super::judge::{Judge, Made};
use super::process::{Allowance, check_interrupt};
use super::scratch::Scratch;
use super::verdict::{Flaw, Kind, Verdict};
use crate::Language;
use crate::grammar::lex_file_paths;
use crate::host::failure::{Done, Failure};
use crate::host::files::{self, extension};
use crate::host::reader::{Reader, load_grammar};
use crate::text::words;

/// In a submission's folder, it says how that compiler is run.
const SETTINGS: &str = "sdtc.txt";

pub struct Submission {
    pub name: String,
    pub folder: PathBuf,
}

/// The subfolders that are no part of the suite, in order, and the names of the files beside them.
pub fn submissions(class: &Path, suite: &[PathBuf]) -> Done<(Vec<Submission>, Vec<String>)> {
    let entries = fs::read_dir(class).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.map_err(|error| files::cannot("read", class, &error))?;
    let suite = Vec::from_iter(suite.iter().filter_map(|path| path.canonicalize().ok()));
    let mut all = Vec::from_iter(entries.iter().map(|entry| Submission {
        name: entry.file_name().to_string_lossy().into(),
        folder: entry.path(),
    }));
    all.retain(|Submission { name, folder }| {
        let is_suite = folder.canonicalize().is_ok_and(|folder| suite.contains(&folder));
        !name.starts_with('.') && name != "__MACOSX" && !is_suite
    });
    all.sort_by_cached_key(|it| (it.name.to_lowercase(), it.folder.clone()));
    let (folders, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| it.folder.is_dir());
    if folders.is_empty() {
        return Err(Failure::Call(format!("`{}` has no folder for each student", class.display())));
    }
    Ok((folders, others.into_iter().map(|other| other.name).collect()))
}

pub struct Class<'a> {
    pub judge: &'a Judge,
    pub cases: &'a [Case],
    /// It has no language of its own.
    pub reader: &'a Reader<'a>,
    pub compiler: Option<&'a Compiler>,
    pub allowed: Allowance,
    /// Where the grammar is in each submission.
    pub grammar: Option<&'a Path>,
}

enum Work<'a> {
    /// And whether its command is the submission's own.
    Compiler(Compiler, bool, Scratch),
    Grammar(Reader<'a>),
    Listings(Vec<PathBuf>),
}

impl<'a> Class<'a> {
    /// A verdict for each case. `advance` gets them as they come.
    pub fn grade(&self, folder: &Path, advance: &dyn Fn(&[Verdict])) -> Done<Vec<Verdict>> {
        let work =
            panic::catch_unwind(AssertUnwindSafe(|| self.work_in(folder).map_err(Flaw::from)))
                .unwrap_or_else(|_| {
                    Err(Flaw::new(Kind::Setup, "sdtc itself failed on this submission"))
                });
        let (mut verdicts, mut has_compiled) = (Vec::new(), false);
        for cases in by_program(self.cases) {
            check_interrupt()?;
            let first = verdicts.len();
            verdicts.extend(self.judge.judge(cases, || {
                let made = work.as_ref().map_or_else(
                    |flaw| Ok(flaw.clone().into()),
                    |work| self.make(work, &cases[0]),
                )?;
                has_compiled |= made.opened.is_ok();
                Ok(made)
            })?);
            advance(&verdicts[first..]);
        }
        let has_valid = self.cases.iter().any(|case| case.wanted == Wanted::Output);
        for (case, verdict) in self.cases.iter().zip(&mut verdicts) {
            if case.wanted != Wanted::Refusal {
                continue;
            } else if matches!(work, Ok(Work::Listings(_))) {
                *verdict = Verdict::skipped("listings cannot show a refusal");
            } else if verdict.failure.is_none() && has_valid && !has_compiled {
                let message = "a refusal does not count, since no program at all compiles";
                *verdict = Flaw::new(Kind::Compile, message).into();
            }
        }
        Ok(verdicts)
    }

    fn work_in(&self, folder: &Path) -> Done<Work<'a>> {
        let own = self.own_compiler(&folder.join(SETTINGS))?;
        let is_own = own.is_some();
        if let Some(compiler) = own.or_else(|| self.compiler.cloned()) {
            let scratch =
                Scratch::copy_of(folder).map_err(|it| files::cannot("copy", folder, &it))?;
            return Ok(Work::Compiler(compiler, is_own, scratch));
        }
        let root = match self.grammar {
            Some(named) => folder.join(named),
            None => {
                let all = files_below(folder)?;
                let roots = all.iter().filter(|path| {
                    extension(path).eq_ignore_ascii_case("y")
                        && (lex_file_paths(path).iter().any(|lexer| all.contains(lexer))
                            || extends_a_language(path))
                });
                match highest(roots, "its grammar")? {
                    Some(root) => root.clone(),
                    None => {
                        return Ok(Work::Listings(
                            all.into_iter().filter(|it| is_code(it)).collect(),
                        ));
                    }
                }
            }
        };
        let named = Some(load_grammar(&root, &mut Vec::new())?.into());
        let options = self.reader.options.clone();
        Ok(Work::Grammar(Reader { named, options, inputs: Vec::new(), ..*self.reader }))
    }

    fn own_compiler(&self, path: &Path) -> Done<Option<Compiler>> {
        if !path.is_file() {
            return Ok(None);
        }
        let settings = files::read(path)?;
        let wrong = |why: &str| Failure::Call(format!("`{}`: {why}", path.display()));
        let (mut compiler, mut writes) = (self.compiler.cloned(), None);
        let lines = settings.text().lines().map(str::trim);
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (key, value) = line.split_once(':').unwrap_or_default();
            match key.trim().to_lowercase().as_str() {
                "compiler" => compiler = Some(Compiler::parse(value).map_err(wrong)?),
                "writes" => writes = Some(value.trim()),
                _ => {
                    let line = words::quoted(line);
                    return Err(wrong(&format!(
                        "{line} starts with neither `compiler:` nor `writes:`"
                    )));
                }
            }
        }
        let compiler = compiler.ok_or_else(|| wrong("it has no line with `compiler:`"))?;
        compiler.writing(writes, true).map(Some).map_err(wrong)
    }

    fn make(&self, work: &Work, case: &Case) -> Done<Made> {
        match work {
            Work::Listings(listings) => Ok(match self.listing_for(case, listings) {
                Ok(path) => self.judge.open(path, self.reader),
                Err(failure) => Flaw::from(failure).into(),
            }),
            _ if !case.has_program() => Ok(Made::missing()),
            Work::Grammar(reader) => Ok(self.judge.open(&case.program, reader)),
            Work::Compiler(compiler, is_own, scratch) => {
                match compiler.compile(&case.program, Some(scratch), self.allowed) {
                    // Otherwise it is the teacher's command that is wrong.
                    Err(failure @ Failure::Call(_)) if *is_own || !compiler.is_on_path() => {
                        Ok(Flaw::from(failure).into())
                    }
                    other => other,
                }
            }
        }
    }

    /// The one with the program's name, and as many of its folders as tell it from the suite's others.
    fn listing_for<'l>(&self, case: &Case, listings: &'l [PathBuf]) -> Done<&'l PathBuf> {
        let key =
            |path: &Path| PathBuf::from(path.with_extension("").to_string_lossy().to_lowercase());
        let own = key(&case.program);
        let others =
            Vec::from_iter(self.cases.iter().map(|it| key(&it.program)).filter(|it| *it != own));
        let parts = Vec::from_iter(own.iter());
        let mut ends = (0..parts.len()).rev().map(|start| PathBuf::from_iter(&parts[start..]));
        let end =
            ends.find(|end| !others.iter().any(|it| it.ends_with(end))).unwrap_or(own.clone());
        let mut found = Vec::from_iter(listings.iter().filter(|it| key(it).ends_with(&end)));
        if found.is_empty() && !case.has_program() {
            // With no program in the suite, `NAME.1.out` has not been told to be one of several.
            let shorter = end.with_extension("");
            found.extend(listings.iter().filter(|it| key(it).ends_with(&shorter)));
        }
        highest(found.into_iter(), "the listing")?.ok_or_else(|| {
            Failure::Call(format!("there is no `{0}.vm` or `{0}.gic`", end.display()))
        })
    }
}

/// The one that is in the fewest folders. To guess between two would risk a wrong mark.
fn highest<'p>(paths: impl Iterator<Item = &'p PathBuf>, role: &str) -> Done<Option<&'p PathBuf>> {
    let mut paths = Vec::from_iter(paths.map(|path| (path.components().count(), path)));
    paths.sort();
    match paths[..] {
        [(depth, one), (same, other), ..] if depth == same => Err(Failure::Call(format!(
            "both `{}` and `{}` could be {role}",
            one.display(),
            other.display()
        ))),
        _ => Ok(paths.first().map(|(_, path)| *path)),
    }
}

/// Such a grammar needs no lex file.
fn extends_a_language(grammar: &Path) -> bool {
    let Ok(source) = files::read(grammar) else { return false };
    let uses = source.text().lines().filter(|line| line.trim_start().starts_with("%use"));
    uses.flat_map(|line| line.split('"'))
        .any(|name| Language::built_in_names().any(|it| it == name))
}
