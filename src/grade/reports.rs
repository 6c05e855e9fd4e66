//! The results as text, as JUnit XML and as JSON. None has a time in it, so that runs can be compared.

use serde_json::{Value, json};

use super::cases::Case;
use super::judge::{Flaw, Kind, Verdict};
use crate::host::screen::as_text;
use crate::text::words::printable;
use crate::text::xml::Xml;

pub type Results<'a> = [(&'a Case, &'a Verdict)];

fn name(case: &Case) -> String {
    case.program.display().to_string()
}

fn status(verdict: &Verdict) -> &'static str {
    match verdict.failure {
        Some(_) => "failed",
        None if verdict.is_skipped => "skipped",
        None => "passed",
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Setup => "setup",
        Kind::Compile => "compile",
        Kind::Run => "run",
        Kind::Limit => "limit",
        Kind::Output => "output",
    }
}

/// How many passed, failed and were skipped.
fn counts(results: &Results) -> [usize; 3] {
    ["passed", "failed", "skipped"]
        .map(|wanted| results.iter().filter(|(_, verdict)| status(verdict) == wanted).count())
}

pub fn line(case: &Case, verdict: &Verdict) -> String {
    let line = match &verdict.failure {
        Some(flaw) => format!("FAIL  {}: {}", name(case), flaw.message),
        None if verdict.is_skipped => format!("skip  {}: it has no .out file", name(case)),
        None => format!("ok    {}", name(case)),
    };
    printable(&line) + "\n"
}

/// The details of each failure, and then the counts.
pub fn summary(results: &Results) -> String {
    let mut text = String::new();
    for (case, verdict) in results {
        if let Some(flaw) = verdict.failure.as_ref().filter(|flaw| !flaw.details.is_empty()) {
            text += &format!("\n{}", line(case, verdict));
            text.extend(flaw.details.lines().map(|line| format!("  {}\n", as_text(line))));
        }
    }
    let [passed, failed, skipped] = counts(results);
    let skipped = if skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
    text + &format!("\n{passed} passed, {failed} failed{skipped}\n")
}

pub fn json(results: &Results) -> String {
    let tests = results.iter().map(|(case, verdict)| {
        let failure = verdict.failure.as_ref().map(|Flaw { kind, message, details }| {
            json!({ "kind": kind_name(*kind), "message": as_text(message), "details": as_text(details) })
        });
        json!({ "file": name(case), "status": status(verdict), "instructions": verdict.executed, "failure": failure })
    });
    let ([passed, failed, skipped], tests) = (counts(results), Value::from_iter(tests));
    let report = json!({ "version": 1, "passed": passed, "failed": failed, "skipped": skipped, "tests": tests });
    format!("{report:#}\n")
}

pub fn junit(results: &Results) -> String {
    let [_, failed, skipped] = counts(results);
    let totals = format!(
        r#"name="sdtc" tests="{}" failures="{failed}" errors="0" skipped="{skipped}""#,
        results.len()
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n"
    );
    for (case, verdict) in results {
        let folder =
            case.program.parent().map(|folder| folder.display().to_string()).unwrap_or_default();
        let folder = if folder.is_empty() { "." } else { &folder };
        xml += &format!(
            r#"    <testcase name="{}" classname="{}""#,
            attribute(&name(case)),
            attribute(folder)
        );
        xml += &match &verdict.failure {
            Some(Flaw { kind, message, details }) => {
                let (kind, message, details) =
                    (kind_name(*kind), attribute(message), escaped(&as_text(details)));
                format!(
                    ">\n      <failure type=\"{kind}\" message=\"{message}\">{details}</failure>\n    </testcase>\n"
                )
            }
            None if verdict.is_skipped => ">\n      <skipped/>\n    </testcase>\n".into(),
            None => "/>\n".into(),
        };
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

fn attribute(text: &str) -> String {
    escaped(&printable(text))
}

/// For text that has no control characters but tab and line feed.
fn escaped(text: &str) -> String {
    Xml(text).to_string().replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}
