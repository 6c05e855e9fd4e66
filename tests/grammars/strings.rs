//! Code that a grammar builds as text.

use crate::support::{Folder, LEXER, repository_text};

const RULES: &str = r#"%output code as ewvm %syn code: text for Top S
fn push(digits: text) -> text { f"pushi {digits} " }
%%
Top : S { Top.code = replace("start\n" ++ S.code, "PLUS", "add"); } ;
S : S1 NUM { S.code = S1.code ++ push(NUM.text); }
  | S1 '+' { S.code = S1.code ++ "PLUS writei\n"; }
  | S1 '/' { S.code = S1.code ++ "div\n"; }
  | S1 ID  { S.code = S1.code ++ upper(ID.text) ++ "\n"; }
  | %empty { S.code = ""; } ;"#;

fn folder(source: &str) -> Folder {
    Folder::with(&[("g.y", RULES), ("g.l", LEXER), ("a.txt", source), ("a.out", "5")])
}

#[test]
fn each_command_takes_it_as_code() {
    let folder = folder("2\n3 +");
    assert_eq!(folder.prints("run a.txt --grammar g.y", ""), "5");
    assert!(folder.prints("test a.txt --grammar g.y", "").contains("1 passed"));
    assert!(folder.prints("debug a.txt --grammar g.y", "step\n").contains("3 +"));
    assert!(
        folder
            .prints("explore a.txt --grammar g.y -o -", "")
            .contains(r#"["pushi 2 pushi 3 add writei",1,"#)
    );
    folder.prints("build a.txt --grammar g.y", "");
    assert_eq!(folder.read("a.vm"), "start\npushi 2 pushi 3 add writei\n");
    assert_eq!(folder.sdtc("build a.txt --grammar g.y -o a.gic", "").code, 2);
    assert!(folder.sdtc("run a.txt --grammar g.y -O", "").stderr.contains("`-O` does nothing"));
}

#[test]
fn a_fault_shows_its_line_and_the_literal_that_wrote_it() {
    let places = |command: &str, source: &str| {
        let folder = folder(source);
        let ended =
            folder.sdtc(&format!("{command} a.txt --grammar g.y --message-format json"), "");
        let json: serde_json::Value =
            serde_json::from_str(ended.stderr.lines().next().unwrap()).unwrap();
        let writer =
            json["notes"].as_array().unwrap().iter().find(|note| note["file"] == "g.y").unwrap();
        assert!(!folder.path("a.vm").exists());
        (ended.code, json["line"].as_u64().unwrap(), writer["line"].as_u64().unwrap())
    };
    assert_eq!(places("run", "1\n0\n\n/ 7"), (3, 4, 7));
    assert_eq!(places("check", "1\n/\n2"), (0, 2, 7));
    assert_eq!(places("build", "1\n\nswop 2"), (1, 3, 8));
}

#[test]
fn three_address_code_can_be_text_too() {
    let rules = "%output c as tac %syn c: text for S %% S : NUM { S.c = f\"x = {NUM.text} * 2\\nprint x\\n\"; } ;";
    let folder = Folder::with(&[("g.y", rules), ("g.l", LEXER)]);
    assert_eq!(folder.prints("run - --grammar g.y", "21"), "42");
}

#[test]
fn the_forth_gives_each_use_of_a_word_its_own_labels() {
    let files = ["y", "l"].map(|kind| repository_text(&format!("sdd/textbook/forth.{kind}")));
    let folder = Folder::with(&[("g.y", &files[0]), ("g.l", &files[1])]);
    assert_eq!(
        folder.prints("run - --grammar g.y", ": a if 1 else 2 then ; : b a . ; 0 b 5 b"),
        "2 1 "
    );
}
