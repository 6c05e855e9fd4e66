//! What the back ends write gets no warning from the checker.

use std::fs;

use sdtc::{Language, Options, Output, Source};

use crate::support::*;

#[test]
fn our_own_listings_get_no_warnings() {
    let on_disk = program_files().into_iter().filter(|path| has_output(path)).filter_map(|path| {
        let language = Language::for_extension(path.extension()?.to_str()?)?;
        Some((language, Source::from_bytes(path.file_name()?.to_str()?, fs::read(&path).unwrap())))
    });
    let generated = (0..5).flat_map(|seed| {
        let programs = [
            ("convcc", generator::program(seed, 150)),
            ("pascal", pascal_generator::program(seed)),
        ];
        programs.map(|(name, text)| {
            (Language::built_in(name).unwrap(), Source::new(format!("{name}{seed}"), text))
        })
    });
    let (folder, mut files) = (Folder::with(&[]), Vec::new());
    for (language, source) in on_disk.chain(generated) {
        for optimise in [false, true] {
            let mut options = Options::default();
            options.optimise = optimise;
            let Output::Program(program) = language.translate(&source, &options).unwrap().output
            else {
                panic!("{source:?} gives no code")
            };
            for backend in BACKENDS {
                let name = format!(
                    "{}{}.{}",
                    source.name(),
                    if optimise { "-O" } else { "" },
                    backend.extension()
                );
                folder.write(&name, program.emit(backend).unwrap().text());
                files.push(name);
            }
        }
    }
    assert!(files.len() > 150);
    let ended = folder.sdtc(&format!("check --message-format short {}", files.join(" ")), "");
    // Some of the generated programs are too long for EWVM's page.
    let is_about_size =
        |line: &str| line.starts_with("pascal") && line.contains("would refuse this code");
    assert!(ended.code == 0 && ended.stderr.lines().all(is_about_size), "{}", ended.stderr);
}
