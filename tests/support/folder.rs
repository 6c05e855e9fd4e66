//! Runs the `sdtc` program in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const SDTC: &str = env!("CARGO_BIN_EXE_sdtc");

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Ended {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs any program, with `sdtc` on its path.
    pub fn run(&self, program: &str, arguments: &[&str], input: &str) -> Ended {
        let others = env::var_os("PATH").unwrap();
        let path =
            [Path::new(SDTC).with_file_name("")].into_iter().chain(env::split_paths(&others));
        let mut child = Command::new(program)
            .args(arguments)
            .current_dir(&self.0)
            .env("PATH", env::join_paths(path).unwrap())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        Ended { code: output.status.code().unwrap_or(-1), stdout, stderr }
    }

    /// Splits the arguments at spaces.
    pub fn sdtc(&self, arguments: &str, input: &str) -> Ended {
        self.run(SDTC, &Vec::from_iter(arguments.split(' ')), input)
    }

    /// For a call that must succeed without a message.
    pub fn prints(&self, arguments: &str, input: &str) -> String {
        let ended = self.sdtc(arguments, input);
        assert_eq!((ended.code, ended.stderr.as_str()), (0, ""), "sdtc {arguments}");
        ended.stdout
    }
}
