//! Wrong calls, and where the results go.

use super::*;

#[test]
fn wrong_calls_say_what_is_wrong() {
    let calls = [
        "dump tree a.ccc --line 13",
        "dump tree b.ccc --line 2",
        "dump tree a.ccc --symbol Statment",
        "dump tree a.ccc --symbol Sizes",
        "dump tokens a.ccc --symbol Sum",
        "dump attributes a.ccc --attributes code,value",
        "dump symbols a.ccc --symbol nobody",
        "dump symbols a.ccc --fold",
        "dump tree a.ccc --why 1:1:code",
        "dump tree a.ccc -o tree.png",
        "dump attributes a.ccc --why 2:99:addr",
        "dump attributes a.ccc --why 40:1:addr",
        "dump attributes a.ccc --why 2:10:value",
        "dump attributes a.gic",
        "dump tree a.ccc -o a.ccc",
        "explore page.html --lang convcc",
    ];
    let folder = Folder::with(&[
        ("a.ccc", AREA),
        ("b.ccc", ";\n// nothing\n;"),
        ("a.gic", "halt"),
        ("page.html", ";"),
    ]);
    snapshot("inspect-calls", &dialogue(&folder, &calls, ""));
    assert_eq!((folder.read("a.ccc"), folder.read("page.html")), (AREA.into(), ";".into()));
    for flags in
        ["--line 0", "--line 3-2", "--why 3", "--why 0:1:a", "--why 1:1:env --depth 0", "--depth 2"]
    {
        assert_eq!(folder.sdtc(&format!("dump attributes a.ccc {flags}"), "").code, 2, "{flags}");
    }
}

#[test]
fn the_format_follows_the_extension_and_the_page_lies_beside_its_source() {
    let folder = Folder::with(&[("in/a.ccc", "print 1;")]);
    folder.prints("dump tree in/a.ccc -o tree.svg", "");
    assert_eq!(folder.read("tree.svg"), folder.prints("dump tree in/a.ccc --format svg", ""));
    folder.prints("explore in/a.ccc", "");
    let page = folder.read("in/a.html");
    assert_eq!(page, folder.prints("explore in/a.ccc -o -", ""));
    assert!(!page.contains("src=") && !page.contains("\nimport "));
}

#[test]
fn an_empty_source_has_every_dump() {
    let folder = Folder::with(&[("a.ccc", "")]);
    for what in DUMPS {
        FORMATS.iter().for_each(|format| {
            _ = folder.prints(&format!("dump {what} a.ccc --format {format}"), "")
        });
        assert_eq!(
            parsed(&folder.prints(&format!("dump {what} a.ccc --format json"), ""))["version"],
            1
        );
    }
}
