//! Help, completions, manual pages and colour.

use crate::support::*;

#[test]
fn each_command_has_a_manual_page_and_examples() {
    let folder = Folder::with(&[]);
    folder.prints("man pages", "");
    assert_eq!(folder.prints("man", ""), folder.read("pages/sdtc.1"));
    let pages = files_under(&folder.path("pages"));
    assert!(pages.len() > 12);
    for page in pages {
        let name = page.file_stem().unwrap().to_str().unwrap();
        let words: Vec<&str> = name.split('-').skip(1).chain(["--help"]).collect();
        assert!(folder.run("sdtc", &words, "").stdout.contains("Examples:\n  sdtc "), "{name}");
        assert!(std::fs::read_to_string(&page).unwrap().contains(".SH EXAMPLES"), "{name}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn bash_completes_commands_and_values() {
    let complete = |words: &str| {
        let script = format!(
            "source <(sdtc completions bash); COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _sdtc sdtc \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        Folder::with(&[]).run("bash", &["-c", &script], "").stdout
    };
    assert_eq!([complete("sdtc gra"), complete("sdtc run --lang pa")], ["grammar\n", "pascal\n"]);
}

#[test]
#[ignore = "needs script"]
fn colour_follows_the_terminal_and_no_color() {
    let folder = Folder::with(&[("a.ccc", "print x;")]);
    let is_coloured =
        |command: &str| folder.run("sh", &["-c", command], "").stdout.contains("\x1b[");
    for call in ["check a.ccc", "--help"] {
        assert!(is_coloured(&format!(
            "unset NO_COLOR; TERM=xterm script -qc 'sdtc {call}' /dev/null"
        )));
        assert!(!is_coloured(&format!("NO_COLOR=1 TERM=xterm script -qc 'sdtc {call}' /dev/null")));
        assert!(!is_coloured(&format!("TERM=xterm sdtc {call} 2>&1")));
    }
}
