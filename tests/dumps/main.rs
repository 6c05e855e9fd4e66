//! `sdtc dump`, the hand-in files, and what can be checked of `sdtc explore` without a browser.

mod calls;
mod conventions;
mod course;
mod evaluation;
mod formats;
mod growth;
mod hostile;
mod links;
mod steps;
#[path = "../support/mod.rs"]
mod support;

use serde_json::Value;
use support::*;

const DUMPS: [&str; 6] = ["tokens", "tree", "attributes", "dependencies", "symbols", "expressions"];
const FORMATS: [&str; 4] = ["text", "json", "dot", "svg"];

const EXAMPLES: [&str; 6] = [
    "hanoi.ccc",
    "pascal/queens.pas",
    "minigo/matrices.go",
    "enquanto/collatz.enq",
    "bobw/binary.bobw",
    "fortran/sort.f",
];

const AREA: &str = "\
def area(int w, float h) {
  return w * h + 1;
}
def main() {
  int v[2][3];
  int i;
  for (i = 0; i < 3; i = i + 1) {
    float i;
    i = area(-2, -i);
    i = v[1][v[0][0] + 1] * (007 - 0.50);
  }
}
";

const LEXER: &str = "%%\n[0-9]+ \"NUM\"\n[a-zé]+ \"ID\"\n\\s+ ;\n";

/// A folder with this grammar as `g.y`, whose tokens are `NUM` and `ID`.
fn with_grammar(grammar: &str) -> Folder {
    Folder::with(&[("g.y", grammar), ("g.l", LEXER)])
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// Each call, and all that it writes, for a snapshot.
fn dialogue(folder: &Folder, calls: &[&str], input: &str) -> String {
    transcript(calls, |call| {
        let Ended { code, stdout, stderr } =
            folder.sdtc(&format!("{call} --message-format short"), input);
        stdout + &stderr + &if code == 0 { String::new() } else { format!("exit {code}\n") }
    })
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn the_manual_is_right() {
    let folder = Folder::with(&[]);
    assert!(pages::follow("docs/writing/inspecting.md", &folder) >= 8);
    // To draw the pictures again, run the manual's commands in docs/pictures.
    for picture in ["attributes.svg", "dependencies.svg"] {
        assert_eq!(folder.read(picture), repository_text(&format!("docs/pictures/{picture}")));
    }
}
