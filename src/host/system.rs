//! What Windows leaves to a program, and Unix does for it.

use std::ffi::OsString;
use std::path::{MAIN_SEPARATOR, Path};
use std::{panic, thread};

/// What a main thread has on Linux and macOS, and the limits on depth count on. Windows gives it 1 MiB.
const STACK_BYTES: usize = 8 << 20;

pub fn with_usual_stack<T: Send>(work: fn() -> T) -> T {
    let builder = thread::Builder::new().name("main".into()).stack_size(STACK_BYTES);
    thread::scope(|scope| match cfg!(windows).then(|| builder.spawn_scoped(scope, work)) {
        Some(Ok(worker)) => worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
        _ => work(),
    })
}

/// Neither cmd nor PowerShell expands `*.pas`.
pub fn arguments() -> impl Iterator<Item = OsString> {
    wild::args_os()
}

/// The old console of Windows shows escape codes as text until it is told otherwise.
pub fn terminal_has_colours() -> bool {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(true) && !anstyle_query::no_color()
}

/// With `/` on every system, so that a file has one name in everyone's messages and reports.
pub fn portable(path: &Path) -> String {
    path.display().to_string().replace(MAIN_SEPARATOR, "/")
}

/// The path as a shell takes it. cmd knows no single quotes, and a name on Windows has no double one.
pub fn quoted(path: &Path) -> String {
    let text = portable(path);
    match shlex::try_quote(&text).unwrap_or_default() {
        quoted if cfg!(windows) && quoted != text => format!("\"{text}\""),
        quoted => quoted.into(),
    }
}

/// Splits a command as a POSIX shell does, except that on Windows a backslash is part of a path.
pub fn split_command(command: &str) -> Option<Vec<String>> {
    // No command line can have this character.
    const STAND_IN: &str = "\0";
    let hidden = if cfg!(windows) { command.replace('\\', STAND_IN) } else { command.into() };
    Some(shlex::split(&hidden)?.iter().map(|word| word.replace(STAND_IN, "\\")).collect())
}

/// Such as `NUL`, which has no metadata to say so.
pub fn is_windows_device(path: &Path) -> bool {
    cfg!(windows)
        && std::path::absolute(path).is_ok_and(|it| it.to_string_lossy().starts_with(r"\\.\"))
}
