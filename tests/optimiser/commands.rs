//! `sdtc dump cfg`, `sdtc build --passes`, and the counts of `sdtc run --stats`.

use serde_json::{Value, json};

use crate::support::*;

const PROGRAM: &str = "\
def half(int n) { return n / 2; print \"<never>\"; }
int i;
for (i = 0; i < 3; i = i + 1)
  if (i > 1) print i;
";

fn folder() -> Folder {
    Folder::with(&[("p.ccc", PROGRAM)])
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn the_manual_is_right() {
    assert!(pages::follow("docs/using/optimiser.md", &Folder::with(&[])) >= 4);
}

#[test]
fn the_graph_has_its_edges() {
    let dump: Value =
        serde_json::from_str(&folder().prints("dump cfg p.ccc --format json", "")).unwrap();
    let [top, half] = [0, 1].map(|index| &dump["functions"][index]);
    let targets = |block: &Value| {
        let edges = block["successors"].as_array().unwrap().iter();
        Value::from_iter(edges.map(|edge| json!([edge["block"], edge["when"], edge["back"]])))
    };
    assert_eq!(
        Value::from_iter(top["blocks"].as_array().unwrap().iter().map(targets)),
        json!([
            [[2, null, false]],
            [[6, false, false], [3, true, false]],
            [[5, false, false], [4, true, false]],
            [[5, null, false]],
            [[2, null, true]],
            [[null, null, false]]
        ])
    );
    assert_eq!((&half["name"], &half["blocks"][1]["reachable"]), (&json!("half"), &json!(false)));
}

#[test]
fn the_picture_has_each_block_and_edge() {
    let svg = folder().prints("dump cfg p.ccc --format svg", "");
    assert_eq!((svg.matches(">B").count(), svg.matches("marker-end").count()), (8, 12));
    assert!(svg.contains("&lt;never&gt;"));
}

#[test]
#[ignore = "needs dot"]
fn graphviz_takes_the_graph() {
    let folder = folder();
    let drawn = folder.run("dot", &["-Tplain"], &folder.prints("dump cfg p.ccc --format dot", ""));
    assert_eq!((drawn.stderr.as_str(), drawn.stdout.matches("\nedge ").count()), ("", 12));
}

#[test]
fn a_function_is_chosen_by_name_or_line() {
    let folder = folder();
    let half = folder.prints("dump cfg p.ccc --symbol half", "");
    assert!(half.starts_with("function half\n") && !half.contains("top level"), "{half}");
    assert_eq!(folder.prints("dump cfg p.ccc --line 1", ""), half);
    let misspelt = folder.sdtc("dump cfg p.ccc --symbol halv", "");
    assert!(misspelt.code == 2 && misspelt.stderr.contains("did you mean `half`"), "{misspelt:?}");
}

#[test]
fn the_listing_after_each_pass_runs_and_the_last_is_the_result() {
    let folder = Folder::with(&[("p.pas", &repository_text("examples/pascal/statistics.pas"))]);
    let [input, output] =
        ["in", "out"].map(|it| repository_text(&format!("examples/pascal/statistics.{it}")));
    let all = folder.prints("build p.pas --passes", "");
    let listings =
        Vec::from_iter(all.split("// ---- ").skip(1).map(|it| it.split_once('\n').unwrap().1));
    assert!(listings.len() > 10);
    for listing in &listings {
        folder.write("step.gic", listing);
        assert_eq!(folder.prints("run step.gic", &input), output);
    }
    assert_eq!(*listings.last().unwrap(), folder.prints("build p.pas -O --backend tac -o -", ""));
}

#[test]
fn every_example_runs_fewer_instructions() {
    let folder = Folder::with(&[]);
    let is_example = |path: &std::path::PathBuf| {
        let is_source =
            path.extension().and_then(|it| sdtc::Language::for_extension(it.to_str()?)).is_some();
        is_source && has_output(path) && path.starts_with(repository_file("examples"))
    };
    for path in program_files().into_iter().filter(is_example) {
        for backend in ["tac", "ewvm"] {
            let [plain, optimised] = [&[][..], &["-O"]].map(|flag| {
                let arguments =
                    [&["run", path.to_str().unwrap(), "--stats", "--backend", backend], flag]
                        .concat();
                let ended = folder.run(env!("CARGO_BIN_EXE_sdtc"), &arguments, &input_of(&path));
                let count = ended
                    .stderr
                    .lines()
                    .find_map(|line| line.strip_prefix("instructions executed: "));
                count.unwrap().parse::<u64>().unwrap()
            });
            assert!(
                optimised < plain,
                "{}, {backend}: {optimised} against {plain}",
                path.display()
            );
        }
    }
}
