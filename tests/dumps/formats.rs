//! What each dump looks like, in each format and under each filter.

use super::*;

const SMALL: &str = "int n[2];\nn[0] = n[1] + 1;\n";

#[test]
fn each_dump_in_each_format() {
    let folder = Folder::with(&[("a.ccc", SMALL)]);
    for format in FORMATS {
        let calls = DUMPS.map(|what| {
            let part = match what {
                "tokens" | "tree" => " --line 1",
                "attributes" | "dependencies" => " --symbol Declaration",
                _ => "",
            };
            format!("dump {what} a.ccc{part} --format {format}")
        });
        let why = format!("dump attributes a.ccc --why 2:13:addr --format {format}");
        let calls: Vec<&str> = calls.iter().chain([&why]).map(String::as_str).collect();
        snapshot(&format!("inspect-{format}"), &dialogue(&folder, &calls, ""));
    }
}

#[test]
fn filters() {
    let calls = [
        "dump tokens a.ccc --line 2-3 --symbol ID,},+",
        "dump tree a.ccc --line 7 --fold",
        "dump tree a.ccc --symbol Param,Declaration --line 1-5 --fold",
        "dump tree a.ccc --symbol Branch --line 8 --fold --format json",
        "dump attributes a.ccc --line 2 --fold --attributes addr,code",
        "dump attributes a.ccc --line 9 --fold --no-copies",
        "dump dependencies a.ccc --line 2 --attributes env,addr --no-copies",
        "dump symbols a.ccc",
        "dump symbols a.ccc --line 2",
        "dump symbols a.ccc --symbol i",
        "dump expressions a.ccc --line 9-10",
        "dump expressions a.ccc --symbol h",
        "dump attributes a.ccc --symbol Function --line 1 --attributes functions,params --fold --full",
    ];
    snapshot("inspect-filters", &dialogue(&Folder::with(&[("a.ccc", AREA)]), &calls, ""));
}

#[test]
fn why() {
    let calls = [
        "dump attributes a.ccc --why 2:16:addr --depth 2",
        "dump attributes a.ccc --why 2:10:Expr.code",
        "dump attributes a.ccc --why 9:19:env",
        "dump attributes a.ccc --why 6:8:dimensions",
        "dump attributes a.ccc --why 2:12",
        "dump symbols a.ccc --why 9:19",
    ];
    snapshot("inspect-why", &dialogue(&Folder::with(&[("a.ccc", AREA)]), &calls, ""));
}

#[test]
fn long_lists_are_flat_and_deep_nesting_starts_again() {
    let folder = with_grammar(
        "%% S : L R N ; L : L1 'l' | %empty ; R : 'r' R1 | %empty ; N : '(' N1 ')' | NUM ;",
    );
    let input =
        format!("{} {} {}0{}", "l ".repeat(7), "r ".repeat(7), "(".repeat(42), ")".repeat(42));
    let text = folder.prints("dump tree - --grammar g.y", &input);
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(
        lines[1..6].join("\n"),
        "├─ L  (8 nested, listed in source order)\n│  ├─ L  → ε\n│  ├─ L\n│  │  ├─ L  (the one above)\n│  │  └─ 'l'"
    );
    assert!(
        text.contains("│  ├─ R\n│  │  ├─ 'r'\n│  │  └─ R  (the one below)\n│  └─ R  → ε\n"),
        "{text}"
    );
    assert!(lines.contains(&"[+40] │  │  │  └─ NUM  0"), "{text}");
}

#[test]
#[ignore = "needs dot"]
fn graphviz_takes_the_dot_of_every_language() {
    let folder = Folder::with(&[]);
    for program in EXAMPLES.map(|name| repository_file(&format!("examples/{name}"))) {
        for what in DUMPS {
            let arguments =
                ["dump", what, program.to_str().unwrap(), "--line", "8-10", "-o", "out.dot"];
            assert_eq!(folder.run("sdtc", &arguments, "").code, 0, "{what} of {program:?}");
            let drawn = folder.run("dot", &["-Tsvg", "out.dot"], "");
            assert_eq!((drawn.code, &*drawn.stderr), (0, ""), "{what} of {program:?}");
        }
    }
}
