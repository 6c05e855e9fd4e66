//! Hover, definition and completion in a grammar.

use serde_json::{Value, json};

use super::client::Client;

const SUMS: &str = r#"%use "std/scopes" "parts"
%output total
%group All = Sum
%syn total: int for All
%chain before -> after: [text] for Item
%%
Sum : Sum1 Item { Item.before = []; let size = len(Item.after); Sum.total = twice(size) + Sum1.total; }
    | Item { $1.before = [f"{{a}} {Item.line}"]; $$.total = Pair(1, 2).left; } ;
Item : ID { Item.after = Item.before ++ [ID.text]; } ;
"#;
const PARTS: &str = "%record Pair { left: int, right: int }
// Doubles it.
fn twice(n: int) -> int { n * 2 }";

fn sums() -> Client {
    let files = [("g.y", SUMS), ("g.l", "%%\n[a-z]+  \"ID\"\n\\s+ ;"), ("parts.y", PARTS)];
    let mut client = Client::start(&files, &[]);
    assert_eq!(client.open("g.y", SUMS), [""; 0]);
    client
}

#[test]
fn a_name_in_a_grammar_has_a_type_and_a_definition() {
    let mut client = sums();
    for (needle, shown, defined) in [
        ("Sum1.tot", "%syn total: int", "g.y 3:5"),
        ("$$.tot", "%syn total: int", "g.y 3:5"),
        ("$1.bef", "%inh before: [text]", "g.y 4:7"),
        ("Sum1 It", "Item\n%inh before: [text]\n%syn after: [text]", "g.y 8:0"),
        ("{Item.li", "line: int", ""),
        ("twice(si", "let size: int", "g.y 6:40"),
        ("= twi", "fn twice(n: int) -> int\nDoubles it.", "parts.y 2:3"),
        (".lef", "Pair { left: int }", "parts.y 0:15"),
        ("[I", "[a-z]+ \"ID\"", "g.l 1:9"),
    ] {
        let hover = client.ask_after("hover", ("g.y", SUMS), needle);
        let lines = hover["contents"]["value"].as_str().expect(needle).lines();
        assert_eq!(Vec::from_iter(lines.filter(|it| !it.starts_with("```"))).join("\n"), shown);
        let found = &client.ask_after("definition", ("g.y", SUMS), needle)[0];
        let place = found["uri"].as_str().map(|uri| {
            let start = &found["range"]["start"];
            format!("{} {}:{}", uri.rsplit('/').next().unwrap(), start["line"], start["character"])
        });
        assert_eq!(place.unwrap_or_default(), defined);
    }
    assert!(
        client
            .ask_after("hover", ("g.y", SUMS), "= le")
            .to_string()
            .contains("fn len(text) -> int")
    );
    assert_eq!(
        client.ask_after("definition", ("g.y", SUMS), "\"par")["uri"],
        client.uri("parts.y")
    );
    client.stop();
}

#[test]
fn a_half_typed_grammar_gets_completions() {
    let mut client = sums();
    let text = SUMS
        .replace("Sum1.total; }", "Item. + max(ID.")
        .replace("%%", "%syn new: int for Item\n%%");
    client.change("g.y", &text);
    assert!(!client.published("g.y").is_empty());
    let mut labels = |needle| {
        let items = client.ask_after("completion", ("g.y", &text), needle);
        Vec::from_iter(
            items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap().to_string()),
        )
    };
    assert_eq!(labels("+ Item."), ["before", "after", "new", "line", "span"]);
    assert_eq!(labels("max(ID."), ["text", "line", "span"]);
    assert_eq!(
        labels("2).l"),
        ["left", "right", "name", "span", "kind", "type", "dimensions", "addr"]
    );
    let functions = labels("+ ma");
    assert!(["twice", "introduce", "max"].iter().all(|name| functions.contains(&name.to_string())));
    client.stop();
}

#[test]
fn no_place_in_a_grammar_that_is_cut_short_is_an_error() {
    let mut client = sums();
    let whole =
        format!("{PARTS} %variant V {{ A(int), é }}\n{SUMS}T' → 'ε' T'1 /* \\").replace("std/", "");
    for (end, _) in whole.char_indices().step_by(13) {
        client.change("g.y", &whole[..end]);
        client.published("g.y");
        let position = json!({ "line": whole[..end].matches('\n').count(), "character": 999 });
        let place = json!({ "textDocument": { "uri": client.uri("g.y") }, "position": position });
        for method in ["textDocument/hover", "textDocument/completion"] {
            assert_eq!(client.request(method, place.clone())["error"], Value::Null, "{end}");
        }
    }
    client.stop();
}
