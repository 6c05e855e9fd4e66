//! Reading sources, and writing results without putting the user's files at risk.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::Source;

use super::failure::Failure;
use super::system::{is_windows_device, portable};

pub const STANDARD_STREAM: &str = "-";

/// One more than the library takes, so that an endless file is refused instead of read.
const MOST_BYTES_READ: u64 = crate::text::MAX_BYTES as u64 + 1;

const LARGE_FILE_BYTES: u64 = 1 << 17;

/// Where the result of a source goes unless the user says. That of standard input goes to standard output.
pub fn beside(source: &Path, extension: &str) -> PathBuf {
    match source == Path::new(STANDARD_STREAM) {
        true => STANDARD_STREAM.into(),
        false => source.with_extension(extension),
    }
}

pub fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Failure {
    Failure::Call(format!("cannot {verb} `{}`: {error}", path.display()))
}

/// glibc gives a large block back to the kernel, so each phase would pay again for fresh pages. But
/// once it has freed one of up to 32 MiB, it keeps all that are smaller, as mallopt(3) describes.
fn keep_freed_memory() {
    std::hint::black_box(Vec::<u8>::with_capacity(31 << 20));
}

fn read_all(reader: impl Read, expected_length: u64) -> io::Result<Vec<u8>> {
    if expected_length > LARGE_FILE_BYTES {
        keep_freed_memory();
    }
    let mut bytes = Vec::with_capacity(expected_length.min(MOST_BYTES_READ) as usize);
    match reader.take(MOST_BYTES_READ).read_to_end(&mut bytes)? as u64 {
        MOST_BYTES_READ => {
            Err(io::Error::other(format!("it is larger than {} MiB", MOST_BYTES_READ >> 20)))
        }
        _ => Ok(bytes),
    }
}

pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    read_all(&file, file.metadata()?.len())
}

pub fn read(path: &Path) -> Result<Source, Failure> {
    let (name, bytes) = match path == Path::new(STANDARD_STREAM) {
        true => ("<stdin>".into(), read_all(io::stdin(), 0)),
        false => (portable(path), read_bytes(path)),
    };
    Ok(Source::from_bytes(name, bytes.map_err(|error| cannot("read", path, &error))?))
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
        .map_err(|error| crate::Error::Io(error).into())
}

/// Replaces the file in one step, or leaves it as it was. It refuses to replace any of `inputs`.
pub fn write(path: &Path, text: &str, inputs: &[PathBuf]) -> Result<(), Failure> {
    write_pieces(path, inputs, |take| {
        take(text);
        Ok(())
    })
}

/// The same for a text that `make` gives in pieces. If that fails, nothing is written.
pub fn write_pieces(
    path: &Path,
    inputs: &[PathBuf],
    make: impl FnOnce(&mut dyn FnMut(&str)) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if path == Path::new(STANDARD_STREAM) || is_device(path) {
        // What has gone there cannot be taken back.
        let mut text = String::new();
        make(&mut |piece| text.push_str(piece))?;
        return match path == Path::new(STANDARD_STREAM) {
            true => print(&text),
            false => (File::options().write(true).open(path))
                .and_then(|mut device| device.write_all(text.as_bytes()))
                .map_err(|error| cannot("write", path, &error)),
        };
    }
    let cannot_write = |error| cannot("write", path, &error);
    let target = target(path, inputs)?;
    let mut new = replacement(&target).map_err(cannot_write)?;
    let mut written = Ok(());
    make(&mut |piece| {
        if written.is_ok() {
            written = new.as_file_mut().write_all(piece.as_bytes());
        }
    })?;
    written.map_err(cannot_write)?;
    new.persist(target).map(drop).map_err(|error| cannot_write(error.error))
}

/// Or anything else that is there and is not an ordinary file.
fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|existing| !existing.is_file()) || is_windows_device(path)
}

/// This follows a symbolic link, so that the file is replaced and the link stays.
fn target(path: &Path, inputs: &[PathBuf]) -> Result<PathBuf, Failure> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let is_target = |input: &PathBuf| match input == Path::new(STANDARD_STREAM) {
        true => {
            Handle::stdin().is_ok_and(|own| Handle::from_path(&target).is_ok_and(|it| it == own))
        }
        false => fs::canonicalize(input).is_ok_and(|input| input == target),
    };
    if target.is_file() && inputs.iter().any(is_target) {
        return Err(Failure::Call(format!(
            "`{}` is an input, so it is not overwritten; name another file with -o",
            path.display()
        )));
    }
    Ok(target)
}

/// An empty file beside the target, which is deleted unless it is persisted.
fn replacement(target: &Path) -> io::Result<NamedTempFile> {
    let existing = fs::metadata(target).ok();
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    // `File::create_new` gives the usual permissions, where tempfile's own would be private.
    let new = tempfile::Builder::new()
        .prefix(".sdtc")
        .make_in(target.parent().unwrap_or(target), |path| File::create_new(path))?;
    existing.map_or(Ok(()), |existing| new.as_file().set_permissions(existing.permissions()))?;
    Ok(new)
}
