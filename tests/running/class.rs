//! `sdtc test --class`, on submissions of every kind.

use crate::support::Folder;

const SUITE: [(&str, &str); 7] = [
    ("suite/twice.src", "twice"),
    ("suite/twice.1.in", "4"),
    ("suite/twice.1.out", "8"),
    ("suite/twice.2.in", "50"),
    ("suite/twice.2.out", "100"),
    ("suite/wrong.src", "wrong"),
    ("suite/wrong.refused", ""),
];
const TWICE: &str = "read atoi pushi 2 mul writei";

fn class(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[&SUITE, files].concat())
}

#[cfg(unix)]
fn contents(folder: &Folder) -> Vec<(std::path::PathBuf, Option<Vec<u8>>)> {
    let files = ["class", "suite"]
        .into_iter()
        .flat_map(|name| crate::support::files_under(&folder.path(name)));
    files.map(|path| (path.clone(), std::fs::read(path).ok())).collect()
}

/// The rows of the CSV file, without its header.
fn marks(folder: &Folder) -> Vec<String> {
    folder.read("marks.csv").split_terminator("\r\n").skip(1).map(Into::into).collect()
}

#[cfg(unix)]
#[test]
fn compilers_are_marked_on_what_they_have_just_written() {
    let good = format!("grep -q twice \"$1\" && echo '{TWICE}' > out.vm || echo 'Syntax error'");
    let careless = format!(
        "echo spoilt > log; rm -rf ../ana \"$1\"; mkdir -p ../out; echo '{TWICE}' > ../out/a; cp ../out/a out.vm"
    );
    let folder = class(&[
        ("class/ana/main.sh", &good),
        ("class/bia/main.sh", "echo 'Syntax error'; echo 'a warning' >&2"),
        ("class/bia/out.vm", TWICE),
        ("class/careless/main.sh", &careless),
        ("class/careless/real.log", "kept"),
        ("class/own/src/c.sh", &good.replace("out.vm", "\"${1%.src}.txt\"")),
        ("class/own/sdtc.txt", "\u{feff}Compiler: sh src/c.sh {}\r\nwrites: {name}.txt\r\n"),
        ("class/own way/sdtc.txt", "compiler: ./missing {}"),
        ("class/late.zip", ""),
    ]);
    let link = folder.path("class/careless/log");
    std::os::unix::fs::symlink(folder.path("class/careless/real.log"), link).unwrap();
    let before = contents(&folder);
    let call = "sdtc test suite --class class --compiler 'sh main.sh {}' --writes out.vm";
    let ended = folder.run("sh", &["-c", &format!("{call} --csv marks.csv --json r.json")], "");
    assert_eq!((ended.code, contents(&folder)), (1, before));
    let table = "
student   passed  twice.1  twice.2    wrong
ana          3/3        5        5       ok
bia          0/3  COMPILE  COMPILE  COMPILE
careless     2/3        5        5  COMPILE
own          3/3        5        5       ok
own way      0/3    SETUP    SETUP    SETUP

Only folders are graded, and not: late.zip

8 passed, 7 failed
";
    let streams = "FAIL  bia: suite/twice.src [1]: the compiler wrote no code to `out.vm`
  the compiler's standard output:
    Syntax error
  the compiler's standard error:
    a warning
";
    assert!(ended.stdout.ends_with(table) && ended.stdout.contains(streams), "{}", ended.stdout);
    assert_eq!(marks(&folder)[..2], ["\"ana\",3,0,1,1,1,5,5,", "\"bia\",0,3,0,0,0,,,"]);
    let report: serde_json::Value = folder.read("r.json").parse().unwrap();
    let test = &report["tests"][4];
    assert_eq!(
        [&test["submission"], &test["file"], &test["variant"]],
        ["bia", "suite/twice.src", "2"]
    );
}

#[test]
fn grammars_and_listings_are_told_by_their_files() {
    let grammar = "%output code %syn code: code for S %% S : 'twice'
        { let n = newtemp(Int); S.code = `read n; n = n * 2; print n`; } ;";
    let folder = class(&[
        ("class/broken/grammar.y", "%% S : T ;"),
        ("class/broken/lexer.l", "%%\n"),
        ("class/grammar/work/mine.y", grammar),
        ("class/grammar/work/mine.l", "%%\n\\s+ ;"),
        ("class/listings/out/Twice.VM", TWICE),
        ("class/misnamed/double.vm", TWICE),
        ("class/two/a/twice.vm", TWICE),
        ("class/two/b/twice.vm", "stop"),
    ]);
    let ended = folder.sdtc("test suite --class class --csv marks.csv", "");
    let without_counts =
        marks(&folder).into_iter().map(|row| row.rsplitn(4, ',').last().unwrap().to_string());
    assert_eq!(
        Vec::from_iter(without_counts),
        [
            "\"broken\",0,3,0,0,0",
            "\"grammar\",3,0,1,1,1",
            "\"listings\",2,0,1,1,",
            "\"misnamed\",0,2,0,0,",
            "\"two\",0,2,0,0,",
        ],
        "{ended:?}"
    );
    assert!(ended.stdout.contains("there is no `twice.vm` or `twice.gic`"));

    std::fs::remove_file(folder.path("suite/twice.src")).unwrap();
    folder.sdtc("test suite --class class --csv marks.csv", "");
    assert_eq!(marks(&folder)[2], "\"listings\",2,0,1,1,,5,5,");
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let folder = class(&[]);
    for name in ["007", "=1+1", "João, Inês", "mar-2", "Marta 2"] {
        folder.write(&format!("class/{name}/twice.vm"), TWICE);
    }
    folder.prints("test suite/twice.src --class class --csv marks.csv --semicolons", "");
    let header = r#""student";"passed";"failed";"twice.1";"twice.2";"twice.1 instructions";"#;
    assert!(folder.read("marks.csv").starts_with(&format!("\u{feff}{header}")));
    let names = ["'007", "'=1+1", "João, Inês", "'mar-2", "Marta 2"];
    assert_eq!(marks(&folder), names.map(|name| format!("\"{name}\";2;0;1;1;5;5")));
}

#[test]
fn a_wrong_call_marks_nobody() {
    let folder = class(&[("class/ana/twice.vm", TWICE)]);
    for (flags, said) in [
        ("--csv r --json suite/../r", "--json and --csv need a file each"),
        ("--csv class/ana/twice.vm", "is in a submission"),
        ("--csv nowhere/r", "its own folder is missing"),
        ("--compiler no-such-compiler", "cannot run `no-such-compiler`"),
        ("--compiler cat --writes ../out.vm", "has to be in its submission's folder"),
        ("--grammar ../grammar.y", "a path in each submission"),
    ] {
        let ended = folder.sdtc(&format!("test suite --class class {flags}"), "");
        assert!(
            (ended.code, &*ended.stdout) == (2, "") && ended.stderr.contains(said),
            "{ended:?}"
        );
    }
}
