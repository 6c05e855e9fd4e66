//! The user's text stays text, wherever it is written.

use super::*;

const STRING: &str =
    "\"</script><!-- & \\\" \\\\N ]]> {{data}} \u{1b}[2J\u{9b}\u{202e}\u{ffff}😀\"";
/// Windows refuses most of these characters in a name.
const NAME: &str =
    if cfg!(windows) { "&{{script}}.ccc" } else { "<b>&\"\\N{{script}}\u{1b}[2J\n.ccc" };

fn written(arguments: &[&str]) -> String {
    let folder = Folder::with(&[(NAME, &format!("string s;\ns = {STRING} + s;\n"))]);
    let ended = folder.run("sdtc", &[arguments, &[NAME, "-o", "-"]].concat(), "");
    assert_eq!(ended.code, 0, "{ended:?}");
    let is_unsafe = |character: char| {
        character != '\n' && character.is_control() || "\u{202e}\u{ffff}".contains(character)
    };
    assert!(!ended.stdout.contains(is_unsafe), "{arguments:?}: {}", ended.stdout);
    ended.stdout
}

fn dumps(format: &str) -> impl Iterator<Item = String> {
    let all =
        DUMPS.map(|what| vec![what]).into_iter().chain([vec!["attributes", "--why", "2:5:addr"]]);
    all.map(move |what| written(&[&["dump"], &what[..], &["--full", "--format", format]].concat()))
}

#[test]
fn on_the_terminal_and_in_json() {
    assert!(dumps("text").filter(|text| text.contains("\\u{1b}[2J\\u{9b}\\u{202e}")).count() >= 6);
    let documents: Vec<Value> = dumps("json").map(|text| parsed(&text)).collect();
    assert_eq!(documents[0]["tokens"][5]["text"], STRING);
    assert_eq!(documents[5]["expressions"][0]["nodes"][1]["label"], STRING);
}

#[test]
fn in_svg() {
    const TAGS: [&str; 9] =
        ["svg", "title", "style", "rect", "path", "text", "tspan", "marker", "polygon"];
    for svg in dumps("svg") {
        let tags = svg
            .split('<')
            .skip(1)
            .map(|rest| rest.trim_start_matches('/').split([' ', '>']).next().unwrap());
        tags.for_each(|tag| assert!(TAGS.contains(&tag), "{tag}"));
        let entities = svg.split('&').skip(1).map(|rest| rest.split(';').next().unwrap());
        entities.for_each(|name| assert!(["amp", "lt", "gt", "quot"].contains(&name), "{name}"));
        assert!(!svg.contains("]]>"));
    }
}

#[test]
#[ignore = "needs dot"]
fn in_dot() {
    for (index, dot) in dumps("dot").enumerate() {
        let drawn = Folder::with(&[("in.dot", &dot)]).run("dot", &["-Tsvg", "in.dot"], "");
        assert_eq!((drawn.code, &*drawn.stderr), (0, ""), "{dot}");
        // Graphviz would put the node's name in place of a bare `\N`.
        assert!(
            index > 0 || drawn.stdout.contains("\\&quot; \\\\N ]]&gt; {{data}}"),
            "{}",
            drawn.stdout
        );
    }
}

#[test]
fn in_the_page() {
    let page = written(&["explore"]);
    assert_eq!(
        (
            page.matches("</script").count(),
            page.matches("<!--").count(),
            page.matches("<b>").count()
        ),
        (2, 0, 0)
    );
    let data = page.split_once("id=\"data\">").unwrap().1.split_once("</script>").unwrap().0;
    assert!(parsed(data)["source"].as_str().unwrap().contains(STRING));
}

#[test]
#[ignore = "needs pdflatex"]
fn in_latex() {
    let others = ["cfg", "steps"].map(|what| written(&["dump", what, "--format", "latex"]));
    for latex in dumps("latex").chain(others) {
        let arguments = ["-interaction=nonstopmode", "-halt-on-error", "in.tex"];
        let ended = Folder::with(&[("in.tex", &latex)]).run("pdflatex", &arguments, "");
        assert_eq!(ended.code, 0, "{latex}\n{}", ended.stdout);
    }
}
