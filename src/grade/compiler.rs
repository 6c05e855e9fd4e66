//! Runs someone else's compiler on a file, with no shell in between.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

const PLACEHOLDER: &str = "{}";
pub const MAX_CODE_BYTES: u64 = 64 << 20;
const MAX_MESSAGE_BYTES: u64 = 64 << 10;
/// How long the pipes of a compiler that has ended get to be read, at least.
const GRACE: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub struct Compiler {
    pub program: String,
    arguments: Vec<String>,
}

pub struct Compiled {
    /// `None` if it ran out of time.
    pub status: Option<ExitStatus>,
    pub code: Vec<u8>,
    pub messages: Vec<u8>,
}

impl Compiler {
    pub fn parse(command: &str) -> Result<Compiler, &'static str> {
        // On Windows a backslash is part of a path.
        let escaped = if cfg!(windows) { command.replace('\\', "/") } else { command.into() };
        let mut words = shlex::split(&escaped).ok_or("a quote is not closed")?.into_iter();
        let program = words
            .next()
            .filter(|word| !word.contains(PLACEHOLDER))
            .ok_or("it has to start with a program")?;
        let arguments = Vec::from_iter(words);
        let is_option =
            |prefix: &str| prefix.chars().all(|c| c.is_ascii_alphanumeric() || "-_=".contains(c));
        let is_plain = |word: &String| {
            !word.contains(PLACEHOLDER) || word.strip_suffix(PLACEHOLDER).is_some_and(is_option)
        };
        if !arguments.iter().all(is_plain) {
            return Err("{} has to be a word of its own, or end one as in --file={}; \
                        a shell can take it as in sh -c 'comp \"$0\"' {}");
        }
        if arguments.iter().any(|word| matches!(word.as_str(), "<" | ">" | "|" | "&&" | "2>&1")) {
            return Err("no shell reads this command; without {}, the file is its standard input");
        }
        Ok(Compiler { program, arguments })
    }

    /// `source` is the file, opened. The error is for a command that cannot be started.
    pub fn compile(&self, path: &Path, source: File, timeout: Duration) -> io::Result<Compiled> {
        let is_like_option = path.as_os_str().as_encoded_bytes().starts_with(b"-");
        let path = if is_like_option { Path::new(".").join(path) } else { path.into() };
        let arguments = self.arguments.iter().map(|word| match word.strip_suffix(PLACEHOLDER) {
            Some(prefix) => OsString::from_iter([prefix.as_ref(), path.as_os_str()]),
            None => word.into(),
        });
        let is_named = self.arguments.iter().any(|word| word.ends_with(PLACEHOLDER));
        let deadline = Instant::now() + timeout;
        let mut child = Command::new(&self.program)
            .args(arguments)
            .stdin(if is_named { Stdio::null() } else { source.into() })
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let code = collect(child.stdout.take(), MAX_CODE_BYTES, false);
        let messages = collect(child.stderr.take(), MAX_MESSAGE_BYTES, true);
        let status = child.wait_timeout(timeout)?;
        if status.is_none() {
            kill_with_descendants(&mut child)?;
        }
        // Something that it started may hold a pipe open for ever.
        let code = code.recv_timeout(deadline.saturating_duration_since(Instant::now()).max(GRACE));
        let messages = messages.recv_timeout(GRACE).unwrap_or_default();
        Ok(Compiled {
            status: status.filter(|_| code.is_ok()),
            code: code.unwrap_or_default(),
            messages,
        })
    }
}

/// Reads the start of a pipe on a thread of its own. The rest is thrown away, or else refused.
fn collect(pipe: Option<impl Read + Send + 'static>, most: u64, drains: bool) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    _ = thread::Builder::new().spawn(move || {
        let (mut pipe, mut bytes) = (pipe?, Vec::new());
        _ = pipe.by_ref().take(most).read_to_end(&mut bytes);
        sender.send(bytes).ok()?;
        drains.then(|| io::copy(&mut pipe, &mut io::sink()))
    });
    receiver
}

/// A compiler is often a script that starts another program. It gets no process group of its own,
/// because Ctrl-C would then not reach it.
fn kill_with_descendants(child: &mut Child) -> io::Result<()> {
    let descendants = descendants_of(child.id());
    child.kill()?;
    if !descendants.is_empty() {
        let mut kill = Command::new("sh");
        kill.args(["-c", "kill -KILL \"$@\"", "kill"]).args(descendants.iter().map(u32::to_string));
        _ = kill.stderr(Stdio::null()).status();
    }
    child.wait().map(drop)
}

/// Empty on a system that has no `/proc`.
fn descendants_of(ancestor: u32) -> Vec<u32> {
    let with_parent = |entry: fs::DirEntry| {
        let id: u32 = entry.file_name().to_str()?.parse().ok()?;
        let status = fs::read_to_string(entry.path().join("stat")).ok()?;
        let parent: u32 = status.rsplit_once(')')?.1.split_whitespace().nth(1)?.parse().ok()?;
        Some((id, parent))
    };
    let mut others = Vec::from_iter(
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(with_parent),
    );
    let mut family = vec![ancestor];
    while let Some(index) = others.iter().position(|(_, parent)| family.contains(parent)) {
        family.push(others.swap_remove(index).0);
    }
    family.split_off(1)
}
