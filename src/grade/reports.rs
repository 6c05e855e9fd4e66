//! The results as text, as JUnit XML and as JSON. None has a time in it, so that runs can be compared.

use serde_json::{Value, json};

use super::cases::Case;
use super::verdict::{self, Flaw, Verdict};
use crate::host::screen::as_text;
use crate::host::system::portable;
use crate::text::words::printable;
use crate::text::xml::Xml;

#[derive(Clone, Copy)]
pub struct Outcome<'a> {
    /// In a class, whose it is.
    pub submission: Option<&'a str>,
    pub case: &'a Case,
    pub verdict: &'a Verdict,
}

impl Outcome<'_> {
    pub fn line(&self) -> String {
        let owner = self.submission.map(|name| format!("{name}: ")).unwrap_or_default();
        let name = owner + &self.case.name();
        let line = match self.verdict {
            Verdict { failure: Some(flaw), .. } => format!("FAIL  {name}: {}", flaw.message),
            Verdict { skipped: Some(why), .. } => format!("skip  {name}: {why}"),
            Verdict { is_blessed: true, .. } => format!("wrote {}", portable(&self.case.output)),
            _ => format!("ok    {name}"),
        };
        printable(&line) + "\n"
    }
}

fn counts(results: &[Outcome]) -> [usize; 3] {
    verdict::counts(results.iter().map(|outcome| outcome.verdict))
}

/// Each failure that has more to say than its line, or has had no line. In a class, details that
/// one submission gives again and again are shown once.
pub fn failures(results: &[Outcome]) -> String {
    let (mut text, mut last) = (String::new(), None);
    for outcome in results {
        let Some(Flaw { details, .. }) = &outcome.verdict.failure else { continue };
        let own = outcome.submission.map(|name| (name, details));
        if own.is_some() && own == last {
            text += &outcome.line();
        } else if own.is_some() || !details.is_empty() {
            text += &format!("\n{}", outcome.line());
            text.extend(details.lines().map(|line| format!("  {}\n", as_text(line))));
        }
        last = own;
    }
    text
}

pub fn totals(results: &[Outcome]) -> String {
    let [passed, failed, skipped] = counts(results);
    let skipped = if skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
    format!("\n{passed} passed, {failed} failed{skipped}\n")
}

pub fn json(results: &[Outcome]) -> String {
    let tests = results.iter().map(|Outcome { submission, case, verdict }| {
        let failure = verdict.failure.as_ref().map(|Flaw { kind, message, details }| {
            json!({ "kind": kind.name(), "message": as_text(message), "details": as_text(details) })
        });
        json!({
            "file": portable(&case.program), "variant": case.variant, "submission": submission,
            "status": verdict.status(), "instructions": verdict.executed, "failure": failure,
        })
    });
    let ([passed, failed, skipped], tests) = (counts(results), Value::from_iter(tests));
    let report = json!({ "version": 1, "passed": passed, "failed": failed, "skipped": skipped, "tests": tests });
    format!("{report:#}\n")
}

pub fn junit(results: &[Outcome]) -> String {
    let [_, failed, skipped] = counts(results);
    let totals = format!(
        r#"name="sdtc" tests="{}" failures="{failed}" errors="0" skipped="{skipped}""#,
        results.len()
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n"
    );
    for Outcome { submission, case, verdict } in results {
        let folder = case.program.parent().map(portable).unwrap_or_default();
        let folder = if folder.is_empty() { "." } else { &folder };
        xml += &format!(
            r#"    <testcase name="{}" classname="{}""#,
            attribute(&case.name()),
            attribute(submission.unwrap_or(folder))
        );
        xml += &match &verdict.failure {
            Some(Flaw { kind, message, details }) => {
                let (kind, message, details) =
                    (kind.name(), attribute(message), escaped(&as_text(details)));
                format!(
                    ">\n      <failure type=\"{kind}\" message=\"{message}\">{details}</failure>\n    </testcase>\n"
                )
            }
            None if verdict.skipped.is_some() => ">\n      <skipped/>\n    </testcase>\n".into(),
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
