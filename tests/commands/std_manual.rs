//! The page of the standard modules is made from their comments.

use crate::support::*;

const PAGE: &str = "docs/writing/std.md";
const OPENING: &str = "\
# The standard modules

`%use \"std/NAME\"` brings one in. This page is made from the comments in [sdd/std](../../sdd/std). A `fn` runs while a
source is translated. A `%routine` is [three-address code](primitives.md#run-time-routines) that a program gets if it calls it.
";

/// A declaration without its body. The lines after its first may have more of its head, or its cases.
fn head(lines: &[&str]) -> String {
    let text = String::from_iter(
        lines.iter().flat_map(|line| [line.split("//").next().unwrap().trim(), " "]),
    );
    let end = match lines[0].split(' ').next().unwrap() {
        "fn" => text.find(" {"),
        "%routine" => text.find(" `"),
        "%global" => Some(lines[0].len()),
        _ => text.find('}').map(|at| at + 1),
    };
    text[..end.unwrap()].replace(", }", " }").replace("( ", "(").replace(", )", ")")
}

fn section(name: &str, text: &str) -> String {
    let lines = Vec::from_iter(text.lines());
    let prose =
        |comment: &[&str]| Vec::from_iter(comment.iter().map(|line| line[2..].trim())).join(" ");
    let opening = lines.iter().take_while(|line| line.starts_with("//")).count();
    let mut section = format!(
        "\n## `std/{name}`\n\n{}\n\n```\n",
        prose(&lines[..opening]).trim_end().replace("  ", "\n\n")
    );
    let is_declaration =
        |line: &str| line.starts_with("fn ") || line.starts_with('%') && !line.starts_with("%use");
    for at in (0..lines.len()).filter(|&at| is_declaration(lines[at])) {
        let comment =
            lines[opening..at].iter().rev().take_while(|line| line.starts_with("//")).count();
        let gap = if lines[at - comment - 1].is_empty() && !section.ends_with("```\n") {
            "\n"
        } else {
            ""
        };
        section += gap;
        section.extend(lines[at - comment..at].iter().flat_map(|line| [line, "\n"]));
        section += &(head(&lines[at..]) + "\n");
    }
    section + "```\n"
}

#[test]
fn it_is_up_to_date() {
    let modules = files_under(&repository_file("sdd/std")).into_iter().map(|path| {
        section(
            path.file_stem().unwrap().to_str().unwrap(),
            &std::fs::read_to_string(&path).unwrap(),
        )
    });
    let page = OPENING.to_string() + &String::from_iter(modules);
    if std::env::var("INSTA_UPDATE").is_ok_and(|it| it == "always") {
        std::fs::write(repository_file(PAGE), &page).unwrap();
    }
    assert!(
        repository_text(PAGE) == page,
        "`INSTA_UPDATE=always cargo test --test commands manual` renews {PAGE}"
    );
}
