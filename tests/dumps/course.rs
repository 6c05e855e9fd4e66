//! The hand-in files.

use serde_json::json;

use super::*;

fn row(name: &str, datatype: &str, dimensions: &[u32], line: u32) -> Value {
    json!({ "identifier_label": name, "datatype": datatype, "dimesions": dimensions, "line": line })
}

fn scope(table: &[Value], inner: &[Value]) -> Value {
    json!({ "table": table, "inner_scopes": inner })
}

fn node(value: impl Into<Value>, left: Value, right: Value) -> Value {
    json!({ "value": value.into(), "left": left, "right": right })
}

fn leaf(value: impl Into<Value>) -> Value {
    node(value, Value::Null, Value::Null)
}

#[test]
fn the_three_files() {
    let folder = Folder::with(&[("a.ccc", AREA)]);
    assert_eq!(folder.sdtc("build a.ccc --course-files new/out", "").code, 0);
    assert_eq!(
        folder.read("new/out/intermediary_code.gic"),
        folder.sdtc("build a.ccc -o -", "").stdout
    );

    let area = scope(&[row("w", "int", &[], 1), row("h", "float", &[], 1)], &[]);
    let body = scope(&[row("i", "float", &[], 8)], &[]);
    let main = scope(&[row("v", "int", &[2, 3], 5), row("i", "int", &[], 6)], &[body]);
    let functions = [row("area", "function", &[], 1), row("main", "function", &[], 4)];
    assert_eq!(
        parsed(&folder.read("new/out/symbol_tables.json")),
        scope(&functions, &[area, main])
    );

    let expressions = parsed(&folder.read("new/out/expressions.json"));
    let found: Vec<Value> =
        items(&expressions).iter().map(|entry| json!([entry["lineno"], entry["tree"]])).collect();
    let wanted = [
        json!([2, node("+", node("*", leaf("w"), leaf("h")), leaf(1))]),
        json!([7, node("+", leaf("i"), leaf(1))]),
        json!([9, node("-", leaf("i"), Value::Null)]),
        json!([10, node("*", leaf("v[1][v[0][0] + 1]"), node("-", leaf(7), leaf(0.5)))]),
        json!([10, node("+", leaf("v[0][0]"), leaf(1))]),
    ];
    assert_eq!(found, wanted);
}

#[test]
fn their_layout() {
    let folder = Folder::with(&[("a.ccc", "int v[2];\nv[0] = -1 * 2;")]);
    let said = folder.sdtc("build a.ccc --course-files out", "").stderr;
    let verified = folder.prints("check a.ccc --verbose", "");
    assert!(verified.contains("\n  every `break` is inside a loop\n"), "{verified}");
    assert!(said.starts_with(&verified) && said.ends_with("\nwrote out/expressions.json\n"));
    folder.prints("build a.ccc --course-files . --message-format json", "");
    snapshot(
        "inspect-course",
        &(folder.read("symbol_tables.json") + &folder.read("expressions.json")),
    );
}

#[test]
fn a_source_with_errors_gives_none() {
    let folder = Folder::with(&[("a.ccc", "n = 1;"), ("empty.ccc", ""), ("taken", "a file")]);
    assert_eq!(folder.sdtc("build a.ccc --course-files out", "").code, 1);
    assert!(!folder.path("out").exists());
    assert_eq!(
        (folder.sdtc("build empty.ccc --course-files taken", "").code, &*folder.read("taken")),
        (2, "a file")
    );
    assert_eq!(folder.sdtc("check a.ccc --verbose", "").stdout, "");
    assert_eq!(folder.sdtc("build empty.ccc --course-files out", "").code, 0);
    assert_eq!(parsed(&folder.read("out/symbol_tables.json")), scope(&[], &[]));
    assert_eq!(folder.read("out/expressions.json"), "[]\n");
}
