//! Runs someone else's compiler on a file, with no shell in between, and takes its code.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use super::judge::Made;
use super::process::{self, Allowance, Ran};
use super::scratch::{Scratch, Vacancy};
use super::verdict::{Flaw, Kind};
use crate::host::executable::Opened;
use crate::host::failure::{Done, Failure};
use crate::host::{files, system};
use crate::text::words;
use crate::{Backend, Listing, Source};

const SOURCE: &str = "{}";
const OUT: &str = "{out}";
const MOST_LINES_SHOWN: usize = 15;

#[derive(Clone)]
pub struct Compiler {
    program: String,
    arguments: Vec<String>,
    /// The file that it leaves its code in, with `{name}` and `{dir}` for those of the source.
    writes: Option<String>,
}

impl Compiler {
    pub fn parse(command: &str) -> Result<Compiler, &'static str> {
        let mut words = system::split_command(command).ok_or("a quote is not closed")?.into_iter();
        let program = words
            .next()
            .filter(|word| !word.contains(SOURCE) && !word.contains(OUT))
            .ok_or("it has to start with a program")?;
        let arguments = Vec::from_iter(words);
        let is_option =
            |prefix: &str| prefix.chars().all(|c| c.is_ascii_alphanumeric() || "-_=".contains(c));
        let is_plain = |word: &String| {
            let is_whole =
                |mark| !word.contains(mark) || word.strip_suffix(mark).is_some_and(is_option);
            is_whole(SOURCE) && is_whole(OUT)
        };
        if !arguments.iter().all(is_plain) {
            return Err("{} and {out} have to be words of their own, or end one as in --file={}; \
                        a shell can take them as in sh -c 'comp \"$0\"' {}");
        }
        if arguments.iter().any(|word| matches!(word.as_str(), "<" | ">" | "|" | "&&" | "2>&1")) {
            return Err("no shell reads this command; without {}, the file is its standard input");
        }
        Ok(Compiler { program, arguments, writes: None })
    }

    /// In a class, a file outside the submission would be shared with the others.
    pub fn writing(self, file: Option<&str>, is_in_class: bool) -> Result<Compiler, &'static str> {
        let Some(file) = file else { return Ok(self) };
        let is_inward = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if self.has(OUT) {
            Err("a command with {out} writes there, and to no other file")
        } else if is_in_class && !Path::new(file).components().all(is_inward) {
            Err("the file that a compiler writes has to be in its submission's folder")
        } else {
            Ok(Compiler { writes: Some(file.into()), ..self })
        }
    }

    /// Whether two runs in one folder could write the same file.
    pub fn needs_turns(&self) -> bool {
        self.writes.is_some()
    }

    /// Whether its program is one of the system's, and so the same for every submission.
    pub fn is_on_path(&self) -> bool {
        !self.program.contains(std::path::is_separator)
    }

    fn has(&self, mark: &str) -> bool {
        self.arguments.iter().any(|word| word.ends_with(mark))
    }

    /// Without `scratch` it runs where sdtc does. The error is for a command that cannot be started.
    pub fn compile(
        &self,
        source: &Path,
        scratch: Option<&Scratch>,
        allowed: Allowance,
    ) -> Done<Made> {
        let mut call = match self.prepare(source, scratch) {
            Ok(call) => call,
            Err(failure) => return Ok(Flaw::from(failure).into()),
        };
        let written = call.written.as_ref().map(|file| file.path.as_path());
        let Ran { status, stdout, stderr } = process::run(&mut call.command, allowed, written)
            .map_err(|error| files::cannot("run", self.program.as_ref(), &error))?;
        process::check_interrupt()?;

        let name = format!("{} (as .vm)", source.display());
        let [stdout, stderr] = [stdout, stderr].map(|bytes| Source::from_bytes(&name, bytes));
        let code = match written {
            Some(path) if status.is_ok() && path.is_file() => {
                files::read_bytes(path).map(|bytes| Source::from_bytes(&name, bytes))
            }
            Some(_) => Ok(Source::new(&name, "")),
            None => Ok(stdout.clone()),
        };
        let flaw = |message: String| Made::from(Flaw::new(Kind::Compile, message));
        let mut made = match (status, code) {
            (Err(excess), _) => flaw(format!("the compiler {excess}")),
            (Ok(status), _) if !status.success() => {
                // A signal gives no code, a shell gives these for one, and Windows a negative one.
                let is_crash = status.code().is_none_or(|code| matches!(code, ..-255 | 126..=159));
                Made { is_refusal: !is_crash, ..flaw(format!("the compiler failed ({status})")) }
            }
            (_, Err(error)) => flaw(format!("cannot read the compiler's file: {error}")),
            (_, Ok(code)) if code.text().trim().is_empty() => {
                let message = match (&self.writes, written) {
                    (Some(file), _) => format!("the compiler wrote no code to `{file}`"),
                    (None, Some(_)) => format!("the compiler wrote no code to {OUT}"),
                    (None, None) => "the compiler printed no code".into(),
                };
                Made { is_refusal: true, ..flaw(message) }
            }
            (_, Ok(code)) => {
                let made = Made::from(Ok(Opened::Code(Listing::new(Backend::Ewvm, code).into())));
                // What it printed may be a message, but what it wrote to its file is meant as code.
                Made { is_refusal: made.is_refusal && written.is_none(), ..made }
            }
        };
        if written.is_some() || made.opened.is_err() {
            made.said = end_of("output", &stdout);
        }
        made.said += &end_of("error", &stderr);
        Ok(made)
    }

    fn prepare(&self, source: &Path, scratch: Option<&Scratch>) -> Done<Call> {
        let folder = scratch.map_or(Path::new(""), |scratch| &scratch.folder);
        let vacancy = |path: PathBuf| {
            Vacancy::at(path.clone()).map_err(|error| files::cannot("replace", &path, &error))
        };
        // It may write beside its source, and the suite is everyone's.
        let (mut path, mut copy) = (source.to_path_buf(), None);
        if scratch.is_some() {
            path = source.file_name().unwrap_or_default().into();
            let place = copy.insert(vacancy(folder.join(&path))?);
            fs::write(&place.path, files::read(source)?.text())
                .map_err(|error| files::cannot("write", &place.path, &error))?;
        }
        let input =
            File::open(folder.join(&path)).map_err(|it| files::cannot("read", source, &it))?;
        if path.as_os_str().as_encoded_bytes().starts_with(b"-") {
            path = Path::new(".").join(path);
        }

        let own_folder = self.has(OUT).then(tempfile::tempdir).transpose();
        let own_folder = own_folder.map_err(|it| files::cannot("write", &env::temp_dir(), &it))?;
        let out = own_folder.as_ref().map(|folder| folder.path().join("out.vm"));
        let named = self.writes.as_ref().map(|file| folder.join(filled(file, &path)));
        if named.as_ref().is_some_and(|file| is_same(file, &folder.join(&path))) {
            return Err(Failure::Call("the file that the compiler writes is its source".into()));
        }
        let arguments = self.arguments.iter().map(|word| {
            let marks = [(SOURCE, Some(&path)), (OUT, out.as_ref())].into_iter();
            let mut filled = marks.filter_map(|(mark, path)| {
                Some(OsString::from_iter([OsStr::new(word.strip_suffix(mark)?), path?.as_ref()]))
            });
            filled.next().unwrap_or_else(|| word.into())
        });

        let program = if self.is_on_path() { Path::new("") } else { folder }.join(&self.program);
        let mut command = Command::new(program);
        command.args(arguments).stdin(if self.has(SOURCE) { Stdio::null() } else { input.into() });
        if let Some(scratch) = scratch {
            // The copy of the source is in UTF-8, which is not Python's default on Windows.
            command.current_dir(folder).env("PWD", folder).env("PYTHONUTF8", "1");
            command.envs(["TMPDIR", "TEMP", "TMP"].map(|name| (name, scratch.temporary())));
        }
        let written = out.or(named).map(vacancy).transpose()?;
        Ok(Call { command, written, _source: copy, _folder: own_folder })
    }
}

/// A command, with the files that last as long as it is needed.
struct Call {
    command: Command,
    written: Option<Vacancy>,
    _source: Option<Vacancy>,
    _folder: Option<tempfile::TempDir>,
}

fn filled(file: &str, source: &Path) -> String {
    let folder = source.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
    let name = source.file_stem().unwrap_or_default().to_string_lossy();
    let parts = file.split("{dir}").map(|part| part.replace("{name}", &name));
    Vec::from_iter(parts).join(&folder.to_string_lossy())
}

fn is_same(one: &Path, other: &Path) -> bool {
    let both = || io::Result::Ok(one.canonicalize()? == other.canonicalize()?);
    both().unwrap_or(false)
}

/// The end of a traceback says the most.
fn end_of(stream: &str, printed: &Source) -> String {
    let mut lines = printed.text().trim_end().lines().rev();
    let shown = Vec::from_iter(lines.by_ref().take(MOST_LINES_SHOWN));
    let title = match (shown.is_empty(), lines.next()) {
        (true, _) => return String::new(),
        (_, Some(_)) => format!("the end of the compiler's standard {stream}:\n"),
        (_, None) => format!("the compiler's standard {stream}:\n"),
    };
    let shown = shown.into_iter().rev().map(|line| words::shortened(&uncoloured(line), 200));
    shown.fold(title, |text, line| text + "  " + &line + "\n")
}

fn uncoloured(line: &str) -> String {
    let mut parts = line.split("\x1b[");
    let first = parts.next().unwrap_or_default().to_string();
    parts.fold(first, |text, part| {
        let rest = part.trim_start_matches(|it: char| it.is_ascii_digit() || it == ';');
        text + &rest.strip_prefix('m').map_or_else(|| format!("\x1b[{part}"), Into::into)
    })
}
