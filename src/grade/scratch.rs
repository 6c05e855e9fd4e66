//! Keeps a compiler away from files that have to stay as they are.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::process::wait_for_starts;

/// A copy of a submission. The folder above it and the one for temporary files are its own too.
pub struct Scratch {
    root: TempDir,
    pub folder: PathBuf,
}

impl Scratch {
    pub fn copy_of(submission: &Path) -> io::Result<Scratch> {
        let root = tempfile::Builder::new().prefix("sdtc-").tempdir()?;
        let original = submission.canonicalize()?;
        let folder = root.path().join("class").join(original.file_name().unwrap_or("it".as_ref()));
        let scratch = Scratch { root, folder };
        fs::create_dir(scratch.temporary())?;
        let mut waiting = vec![(original.clone(), scratch.folder.clone())];
        while let Some((from, to)) = waiting.pop() {
            fs::create_dir_all(&to)?;
            for entry in fs::read_dir(from)? {
                let entry = entry?;
                let (from, to, kind) =
                    (entry.path(), to.join(entry.file_name()), entry.file_type()?);
                // A link that was kept as it is would lead back to what must not be changed.
                let inner = kind.is_symlink().then(|| from.canonicalize().ok()).flatten();
                let inner = inner
                    .and_then(|it| Some(scratch.folder.join(it.strip_prefix(&original).ok()?)));
                if inner.is_some_and(|target| link(&target, &to).is_ok()) {
                    continue;
                } else if from.is_file() {
                    copy_file(&from, &to)?;
                } else if kind.is_dir() && entry.file_name() != ".git" {
                    waiting.push((from, to));
                }
            }
        }
        wait_for_starts();
        Ok(scratch)
    }

    pub fn temporary(&self) -> PathBuf {
        self.root.path().join("tmp")
    }
}

#[cfg(unix)]
fn link(target: &Path, name: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, name)
}

/// Elsewhere, making one takes special rights.
#[cfg(not(unix))]
fn link(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The copy can be written to. It keeps its time, which `make` and Python's caches go by.
fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    let (mut original, mut copy) = (File::open(from)?, File::create_new(to)?);
    let about = original.metadata()?;
    io::copy(&mut original, &mut copy)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        copy.set_permissions(PermissionsExt::from_mode(
            about.permissions().mode() & 0o777 | 0o600,
        ))?;
    }
    copy.set_modified(about.modified()?)
}

/// A name that no file has until this is dropped. Then it is as it was before.
pub struct Vacancy {
    pub path: PathBuf,
    /// Where the earlier file waits.
    aside: Option<PathBuf>,
}

impl Vacancy {
    pub fn at(path: PathBuf) -> io::Result<Vacancy> {
        let aside = match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
            Ok(about) if !about.is_file() && !about.is_symlink() => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            Ok(_) => {
                let folder = path.parent().unwrap_or(&path);
                let aside = tempfile::Builder::new().prefix(".sdtc").tempfile_in(folder)?;
                let aside = aside.into_temp_path();
                fs::rename(&path, &aside)?;
                Some(aside.keep()?)
            }
        };
        Ok(Vacancy { path, aside })
    }
}

impl Drop for Vacancy {
    fn drop(&mut self) {
        _ = match &self.aside {
            Some(aside) => fs::rename(aside, &self.path),
            None => fs::remove_file(&self.path),
        };
    }
}
