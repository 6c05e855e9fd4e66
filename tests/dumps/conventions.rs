//! Symbols and expressions, of the built-in languages and of grammars that do things their own way.

use super::*;

const PASCAL: &str = "\
program Shapes;
const Most = 3; Mark = 'x';
type Point = record x, y: integer end; Colour = (Red, Green);
var grid: array[1..Most, 0..1] of char; p: Point; x: 0..9;
function Half(var n: integer; const by: real): real;
begin half := N / by end;
begin
  p.x := x;
  with p do if not (y in [1, 2]) and (grid[x + 1, 0] <> Mark) then writeln(Half(y, -1.5) * 2)
end.
";

const MINIGO: &str = "\
func twice(v int[2][3]) float {
    n := v[0][1];
    if n > 0 && !(n == 2) { n := n + 0.5; return -n; }
    return 0;
}
";

#[test]
fn the_built_in_languages() {
    let folder = Folder::with(&[
        ("a.pas", PASCAL),
        ("a.go", MINIGO),
        ("a.enq", "INT n; LINT v[4];\nSE (n = -v[n % 2] / 3) { LER(n); }\n"),
        ("a.bobw", "int n, v[3]\n::void f::\nn = not n < v[n - 1] or 1\n:;\n||main||\nf()\n:;\n"),
    ]);
    let calls = ["pas", "go", "enq", "bobw"]
        .map(|ending| ["symbols", "expressions"].map(|what| format!("dump {what} a.{ending}")));
    snapshot(
        "inspect-languages",
        &dialogue(&folder, &calls.iter().flatten().map(String::as_str).collect::<Vec<_>>(), ""),
    );
}

#[test]
fn a_name_leads_to_its_declaration() {
    let folder = Folder::with(&[
        ("a.pas", PASCAL),
        ("a.go", MINIGO),
        ("a.ccc", AREA),
        ("b.ccc", "def f() { g(); }\ndef g() { }"),
    ]);
    let cases = [
        ("a.pas", "6:15", Some("5:19")), // in another case
        ("a.pas", "8:5", Some("3:21")),  // a field, and not the variable of that name
        ("a.pas", "8:10", Some("4:51")),
        ("a.pas", "9:21", Some("3:24")), // through `with`
        ("a.pas", "9:76", Some("5:10")),
        ("a.pas", "9:68", None),       // a standard name
        ("a.go", "3:34", Some("2:5")), // the new `n` is not in sight yet
        ("a.go", "3:29", Some("3:29")),
        ("a.go", "3:51", Some("3:29")),
        ("a.ccc", "7:8", Some("6:7")),
        ("a.ccc", "9:5", Some("8:11")),
        ("a.ccc", "2:3", None),
        ("b.ccc", "1:11", Some("2:5")), // declared later
    ];
    for (file, place, wanted) in cases {
        let answer = folder.sdtc(&format!("dump symbols {file} --why {place}"), "").stdout;
        let found = answer.strip_prefix("declared at ").and_then(|rest| rest.split(": ").next());
        assert_eq!(found, wanted, "{file}:{place}");
    }
}

/// Declarations and blocks, with `entry` as what a name is declared as.
fn blocks(declarations: &str, ty: &str, entry: &str) -> Folder {
    with_grammar(&format!(
        "{declarations} %inh env: scope[{ty}] for L I %copy %%
         S : L {{ L.env = newscope(); }} ;  L : L1 I | %empty ;
         I : ID NUM {{ declare(I.env, ID.text, {entry}); }} | '{{' L '}}' {{ L.env = newscope(I.env); }} ;"
    ))
}

#[test]
fn scopes_with_any_kind_of_entry() {
    let folders = [
        blocks("", "int", "int(NUM.text)"),
        blocks("", "type", "array(int(NUM.text), Float)"),
        blocks(
            "%record Info { type: text, offset: int }",
            "Info",
            "Info(\"word\", 4 * int(NUM.text))",
        ),
        blocks(
            "%record Row { kind: text } fn listed(n: int) -> Row? { if n > 1 { Some(Row(\"Big\")) } else { None } }",
            "int",
            "int(NUM.text)",
        ),
        blocks("fn listed(n: int) -> int { listed(n) }", "int", "int(NUM.text)"),
    ];
    let dumps = folders.iter().map(|folder| {
        dialogue(folder, &["dump symbols - --grammar g.y"], "a 1\n{ é 2\n{ } }\nc 3")
    });
    snapshot("inspect-scopes", &dumps.collect::<String>());
}

#[test]
fn trees_of_any_shape() {
    let rules = |declaration: &str, sum: &str, number: &str| {
        with_grammar(&format!(
            "{declaration} %syn node: Node for E T %pass %%
             S : S1 ';' E | E ;  E : E1 '+' T {{ E.node = {sum}; }} | T ;  T : NUM {{ T.node = {number}; }} ;"
        ))
    };
    let folders = [
        rules(
            "%variant Node { Num(int), Add(Node, Node) }",
            "Add(E1.node, T.node)",
            "Num(int(NUM.text))",
        ),
        rules(
            "%record Node { type: type, op: text, operands: [Node] }",
            "Node(Float, \"+\", [E1.node, T.node])",
            "Node(Int, NUM.text, [])",
        ),
        rules(
            "%variant Node { Twice(Node, Node), One } fn show_node(n: Node) -> text { \"a tree\" }",
            "Twice(E1.node, E1.node)",
            "One",
        ),
    ];
    let calls =
        ["dump expressions - --grammar g.y", "dump attributes - --grammar g.y --line 3 --fold"];
    let dumps: String =
        folders.iter().map(|folder| dialogue(folder, &calls, "1 + 2 + 3;\n4;\n5 + 6")).collect();
    let neither = dialogue(
        &with_grammar("%% S : NUM ;"),
        &["dump expressions - --grammar g.y", "dump symbols - --grammar g.y --format json"],
        "1",
    );
    snapshot("inspect-trees", &(dumps + &neither));
}

#[test]
fn a_record_has_a_row_for_each_field_and_a_value_its_declared_name() {
    let folder = with_grammar(
        "%variant Ty { Row(int), Many(Ty) }
         %record Typed { size: int, type: Ty }
         %syn own: Typed for S // what it declares
         fn show_ty(ty: Ty) -> text { match ty { Row(n) => f\"row {n}\", Many(of) => f\"many {show_ty(of)}\" } }
         fn named_by(entry: Ty) -> Ty? { Some(entry) }
         %%
         S : ID { let (types, ty) = (newscope(), Row(2));
                  declare(types, ID.text, ty);
                  S.own = Typed(2, Many(ty)); } ;",
    );
    let shown = folder.prints("dump attributes - --grammar g.y", "pair");
    assert!(shown.contains("own = Typed\n│     size = 2\n│     type = many pair\n"), "{shown}");
    let picture = folder.prints("dump attributes - --grammar g.y --format svg", "pair");
    assert!(picture.contains("<title>what it declares</title>"));
}
