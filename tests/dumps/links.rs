//! Dumps of grammars that link one part of a tree to another: forwards, references and cycles.

use super::*;

const FORWARDS: &str = "%output v %syn v: int for S E %pass %inh sign: int for E %copy %left '-' %%
S : E { E.sign = 1; } ;
E : E1 '-' E2 { E.v = E1.v - E2.v; } | NUM { E.v = E.sign * int(NUM.text); } | '[' E1+ ']' { E.v = sum(E1.v); }
  | '<' E1 '>' => '7' '-' E1
  | '{' E1 '}' => '<' E1 '>' '-' E1
  | '!' '(' E1+ ')' => '[' E1+ '2' ']' ;";

const REFERENCES: &str =
    "%output v %syn v: int for S %syn own: [text: &D] for S D %collect %inh all: [text: &D] for D
%syn to: &D? for D %syn v: int for D %%
S : D+ { D.all = S.own; S.v = sum(D.v); } ;
D : ID1 ID2 NUM { D.own = [ID1.text: &D]; D.to = get(D.all, ID2.text);
                  D.v = max(int(NUM.text), match D.to { Some(d) => d.v, None => 0 }); } ;";

#[test]
fn a_forward_is_shown_beside_what_was_written() {
    let folder = with_grammar(FORWARDS);
    let dump =
        |call: &str, input| dialogue(&folder, &[&format!("dump {call} --grammar g.y")], input);
    let all = [
        dump("attributes -", "{3}"),
        dump("tree -", "!(4 5)"),
        dump("attributes - --why 1:1:v --depth 3", "<3>"),
    ];
    snapshot("inspect-forwards", &all.concat());

    let tree = parsed(&folder.prints("dump tree - --grammar g.y --format json", "<3>"));
    let with = |key: &str| {
        Vec::from_iter(items(&tree["nodes"]).iter().filter(|node| !node[key].is_null()))
    };
    let texts = Vec::from_iter(with("text").into_iter().map(|node| node["text"].as_str().unwrap()));
    assert_eq!(texts, ["<", "3", ">", "7", "-", "3"]);
    assert_eq!((with("forward").len(), &with("stands_for")[0]["stands_for"]), (1, &3.into()));
}

#[test]
fn a_reference_is_an_arrow_and_what_it_reads_is_a_need() {
    let folder = with_grammar(REFERENCES);
    let dump = |call: &str| folder.prints(&format!("dump {call} --grammar g.y"), "a b 1\nb z 5");
    let nodes = parsed(&dump("attributes - --attributes to,v --format json"));
    let own = Vec::from_iter(items(&nodes["nodes"]).iter().filter(|node| node["symbol"] == "D"));
    let [to, v] = [0, 1].map(|index| &own[0]["attributes"][index]);
    assert_eq!((&to["value"], &to["refers_to"][0]), (&"Some(&D@2:1)".into(), &own[1]["id"]));
    assert!(items(&v["needs"]).contains(&serde_json::json!([own[1]["id"], "v"])), "{v}");
    for kind in ["attributes", "dependencies"] {
        for (format, arrow) in
            [("svg", "class=\"pointer\""), ("dot", "constraint=false"), ("latex", "as pointer]")]
        {
            assert_eq!(
                dump(&format!("{kind} - --attributes to --format {format}")).matches(arrow).count(),
                1
            );
        }
    }
    assert!(dump("attributes - --why 1:1:v").contains("of  b z 5"));
}

#[test]
fn a_cycle_shows_its_last_round_or_its_failure() {
    let input = "a b 1 b c 2 c a 3";
    let circular = with_grammar(&REFERENCES.replace("v: int for D", "v: int for D %circular(0)"));
    let list = circular.prints("dump dependencies - --grammar g.y --attributes v", input);
    assert_eq!((list.matches("D.v = 3").count(), list.lines().count()), (3, 4), "{list}");
    let wrong = with_grammar(REFERENCES);
    for (folder, code) in [(&circular, 0), (&wrong, 1)] {
        for call in [
            "dump attributes -",
            "dump dependencies - --format svg",
            "dump attributes - --why 1:1 --depth 9",
            "explore - -o page.html",
        ] {
            assert_eq!(folder.sdtc(&format!("{call} --grammar g.y"), input).code, code, "{call}");
        }
    }
    assert!(
        wrong
            .sdtc("dump attributes - --grammar g.y", input)
            .stdout
            .contains("<fails: `D.v` needs itself")
    );
}

#[test]
fn every_dump_takes_an_extension() {
    for name in ["starters/unless_pascal.pas", "starters/unless_convcc.ccc", "enquanto_plus.enq"] {
        let path = repository_file(&format!("sdd/extensions/{name}"));
        let files = ["y", "l"]
            .map(|kind| std::fs::read_to_string(path.with_extension(kind)).unwrap_or("%%".into()));
        let folder = Folder::with(&[("g.y", &files[0]), ("g.l", &files[1])]);
        for dump in DUMPS {
            let shown = folder.prints(
                &format!("dump {dump} - --grammar g.y --format json"),
                &std::fs::read_to_string(&path).unwrap(),
            );
            assert!(
                parsed(&shown)
                    .as_object()
                    .unwrap()
                    .values()
                    .any(|list| list.as_array().is_some_and(|it| !it.is_empty()))
            );
        }
    }
}
