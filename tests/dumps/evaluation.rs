//! The dumps show the evaluation that really took place.

use std::collections::{HashMap, HashSet};

use super::*;

/// Checks that it is one tree, and that each value comes after all that it needs.
fn check_annotated_tree(dump: &Value, is_whole: bool) {
    let nodes: HashMap<&Value, &Value> =
        items(&dump["nodes"]).iter().map(|node| (&node["id"], node)).collect();
    let children: HashSet<&Value> =
        nodes.values().flat_map(|node| items(&node["children"])).collect();
    assert!(
        children.iter().all(|child| nodes.contains_key(child)) && !children.contains(&dump["root"])
    );
    assert_eq!(children.len() + 1, nodes.len());
    let mut orders = HashSet::new();
    for node in nodes.values() {
        for attribute in items(&node["attributes"]) {
            assert!(orders.insert(&attribute["order"]));
            for need in items(&attribute["needs"]) {
                let other = nodes[&need[0]];
                match items(&other["attributes"]).iter().find(|used| used["name"] == need[1]) {
                    Some(used) => assert!(used["order"].as_u64() < attribute["order"].as_u64()),
                    None => assert!(other["text"].is_string(), "{attribute}"),
                }
                let is_parent_of = |a: &Value, b: &Value| items(&a["children"]).contains(&b["id"]);
                let is_near =
                    other == *node || is_parent_of(node, other) || is_parent_of(other, node);
                assert!(!is_whole || is_near || attribute["kind"] == "inherited", "{attribute}");
            }
        }
    }
}

#[test]
fn each_value_comes_after_what_it_needs() {
    let folder = Folder::with(&[]);
    let programs = EXAMPLES.map(|name| vec![format!("examples/{name}")]);
    let textbook = ["binary", "repmin", "short_circuit", "forward_names"]
        .map(|name| vec![format!("sdd/textbook/{name}.txt"), format!("sdd/textbook/{name}.y")]);
    for files in programs.into_iter().chain(textbook) {
        let paths: Vec<String> =
            files.iter().map(|file| repository_file(file).display().to_string()).collect();
        for filter in [&[][..], &["--fold"], &["--no-copies", "--fold"]] {
            let mut arguments =
                [&["dump", "attributes", "--format", "json", &paths[0]], filter].concat();
            arguments.extend(paths.get(1).into_iter().flat_map(|grammar| ["--grammar", grammar]));
            check_annotated_tree(
                &parsed(&folder.run("sdtc", &arguments, "").stdout),
                filter.is_empty(),
            );
        }
    }
}

#[test]
fn the_whole_code_of_the_root_is_the_listing() {
    let text = "print 0; int n; n = f(2); def f(int k) { if (k > 0) print k * 2; else k = f(k - 1); return k; }";
    let folder = Folder::with(&[("a.ccc", text)]);
    let dump =
        parsed(&folder.prints("dump attributes a.ccc --full --attributes code --format json", ""));
    let listing = folder.prints("build a.ccc -o -", "");
    assert_eq!(
        dump["nodes"][0]["attributes"][0]["value"],
        format!("`{}`", listing.trim_end().replace('\n', "; "))
    );
}

#[test]
fn values_of_every_type_are_short_or_whole() {
    let folder = with_grammar(
        r#"%record Point { x: int, y: float }  %variant Nest { End, In(Nest) }
        %syn few: (Point, bool, text?, [int], [text: int], [int: int], span, type) for S
        %syn list: [int] for S  %syn text: text for S  %syn map: [int: int] for S
        %syn nest: Nest for S  %syn code: code for S  %syn loop: code for S  %syn names: scope[int] for S
        fn nested(n: int) -> Nest { if n == 0 { End } else { In(nested(n - 1)) } }
        fn squares(n: int) -> [int: int] { if n == 0 { [:] } else { insert(squares(n - 1), n, n * n) } }
        %%
        S : NUM { let n = int(NUM.text);
            S.few = (Point(1, 0.5), true, Some("a\n"), [], ["k": 1], [:], NUM.span, array(2, array(3, Int)));
            S.list = for i in 0..n { [i] ++ [-i] };
            S.text = for i in 0..n { f"é{i} " };
            S.map = squares(n);
            S.nest = nested(n);
            S.code = for i in 0..n { `print i` } ++ newhole();
            S.loop = newhole();
            fill(S.loop, if n > 2 { S.loop ++ `halt` });
            let names = newscope();
            for i in 0..n { declare(names, f"name{i}", i); }
            S.names = names; } ;"#,
    );
    let short = dialogue(&folder, &["dump attributes - --grammar g.y"], "100");
    snapshot(
        "inspect-values",
        &(short + &dialogue(&folder, &["dump attributes - --grammar g.y --full"], "2")),
    );
}

#[test]
fn a_source_with_errors_still_dumps() {
    let folder = Folder::with(&[("a.ccc", "int a\na = b + \"x\" * 2;\nint a; @\n")]);
    for (what, format) in DUMPS.into_iter().flat_map(|what| FORMATS.map(|format| (what, format))) {
        let ended = folder.sdtc(&format!("dump {what} a.ccc --format {format}"), "");
        assert!(
            ended.code == 1 && ended.stdout.lines().count() > 2,
            "{what} as {format}: {ended:?}"
        );
    }
    let calls = ["dump expressions a.ccc", "dump tree a.ccc --line 1 --fold", "dump symbols a.ccc"];
    let failing = with_grammar(
        "%output v %syn v: int for S N %% S : N1 N2 { S.v = N1.v + N2.v; } ; N : NUM { N.v = 6 / int(NUM.text); } ;",
    );
    let failures = dialogue(
        &failing,
        &["dump attributes - --grammar g.y", "dump attributes - --grammar g.y --why 1:1:v"],
        "0 2",
    );
    snapshot("inspect-errors", &(dialogue(&folder, &calls, "") + &failures));
    assert_eq!(folder.sdtc("explore a.ccc", "").code, 1);
    assert!(folder.read("a.html").contains("cannot apply `*` to string and int"));
}
