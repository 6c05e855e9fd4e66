//! The manual's examples do what their pages say, and its links lead somewhere.

use crate::support::*;
use sdtc::Language;

fn first_example(page: &str) -> String {
    let text = repository_text(&format!("docs/{page}.md"));
    text.split("```").nth(1).unwrap().split_once('\n').unwrap().1.into()
}

#[test]
fn languages() {
    let pages = [
        ("convcc", "nine\n"),
        ("pascal", " 1  1.0000\n 2  1.4142\n 3  1.7321\n"),
        ("minigo", "total 6\n"),
        ("enquanto", "quatro: 4"),
        ("bobw", "total 15\n"),
        ("fortran", "last: 9\n  1  4  9  3.50\n"),
    ];
    for (name, expected) in pages {
        let program =
            compile(&Language::built_in(name).unwrap(), &first_example(&format!("using/{name}")));
        assert_eq!(run_on_both(&program, ""), (expected.into(), false));
    }
}

#[test]
fn notation_and_listing() {
    assert_eq!(text_of(&grammar(&first_example("writing/notation")).unwrap(), "()(()(()))"), "3\n");
    let listing = sdtc::Listing::new(
        sdtc::Backend::Tac,
        sdtc::Source::new("page", first_example("using/gic")),
    );
    assert_eq!(run(&listing, ""), ("49".into(), None));
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn the_pages_about_commands() {
    let folder = Folder::with(&[
        ("class/ana/double.pas", "begin writeln(21 * 2) end."),
        ("class/ana/double.out", "42\n"),
        ("class/rui/double.pas", "begin writeln(21 + 2) end."),
        ("class/rui/double.out", "42\n"),
    ]);
    for (page, commands) in [
        ("using/command-line", 3),
        ("using/running", 3),
        ("using/syntax-errors", 1),
        ("writing/mistakes", 1),
        ("using/debugging", 1),
        ("writing/importing", 3),
        ("teaching/testing", 1),
    ] {
        assert_eq!(pages::follow(&format!("docs/{page}.md"), &folder), commands);
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn grading_a_class() {
    let folder = Folder::with(&[
        ("suite/double.pas", "var n: integer; begin readln(n); writeln(2 * n) end."),
        ("suite/double.1.in", "2"),
        ("suite/double.2.in", "21"),
        ("class/ana/double.vm", "read atoi pushi 2 mul writei"),
        ("class/rui/double.vm", "read atoi dup 1 mul writei"),
    ]);
    assert_eq!(pages::follow("docs/teaching/grading.md", &folder), 2);
}

#[test]
fn the_debuggers_dialogue() {
    let example = first_example("using/debugging");
    let (command, dialogue) = example.strip_prefix("$ sdtc ").unwrap().split_once('\n').unwrap();
    let typed: String =
        dialogue.split_inclusive('\n').filter_map(|line| line.strip_prefix("(sdtc) ")).collect();
    let folder = Folder::with(&[("examples/hanoi.ccc", &repository_text("examples/hanoi.ccc"))]);
    assert_eq!(folder.prints(command, &typed), format!("{dialogue}(sdtc) \n"));
}

#[test]
fn the_readmes_commands_succeed() {
    let folder = Folder::with(&[]);
    for path in files_under(&repository_file("examples")) {
        let name = path.strip_prefix(repository_file("")).unwrap();
        folder.write(name.to_str().unwrap(), std::fs::read(&path).unwrap());
    }
    let readme = repository_text("README.md").replace("cargo run --release --", "sdtc");
    let commands: Vec<&str> =
        readme.lines().filter(|line| line.starts_with("sdtc ") && line.contains('#')).collect();
    assert!(commands.len() >= 10);
    for command in commands {
        let words = command.split('#').next().unwrap().strip_prefix("sdtc ").unwrap();
        let ended = folder.sdtc(words.trim(), "");
        assert_eq!(ended.code, 0, "{command}: {ended:?}");
    }
}

#[test]
fn links() {
    let pages = files_under(&repository_file("docs"))
        .into_iter()
        .chain(["README.md", "CONTRIBUTING.md"].map(repository_file));
    for page in pages.filter(|path| path.extension().unwrap() == "md") {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let slug = |heading: &str| {
                let kept = heading.chars().filter(|c| c.is_alphanumeric() || " -".contains(*c));
                kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
            };
            let has_anchor = || {
                let linked = std::fs::read_to_string(&target).unwrap();
                linked.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(target.exists() && (anchor.is_empty() || has_anchor()), "{page:?}: {link}");
        }
    }
}

fn report() -> Folder {
    let folder = Folder::with(&[]);
    assert!(pages::follow("docs/writing/reports.md", &folder) >= 15);
    folder
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn from_a_handout_to_its_report() {
    assert!(report().read("tree.tex").contains("\\begin{forest}"));
}

#[test]
#[ignore = "needs pdflatex"]
fn the_report_compiles() {
    let folder = report();
    let script =
        "for f in *.tex; do pdflatex -interaction=nonstopmode -halt-on-error $f || exit; done";
    let ended = folder.run("sh", &["-c", script], "");
    assert_eq!(
        (ended.code, ended.stdout.matches("Output written").count()),
        (0, 12),
        "{}",
        ended.stdout
    );
}
