//! The verdicts on a submission: for a person, as JSON, or as JUnit's XML.

use super::verdict::Verdict::{self, Failed, Passed, Skipped};
use super::{samples::Sample, verdict::Failure};
use crate::passes::options::Options;
use crate::teaching::explain::indented;
use serde_json::{Value, json};

/// After this many failures, the rest are only counted.
const MOST_LISTED: usize = 12;

pub struct Report<'a> {
    pub pass: &'a str,
    pub options: Options,
    pub samples: &'a [Sample],
    pub verdicts: Vec<Verdict>,
}

impl Report<'_> {
    fn cases(&self) -> impl Iterator<Item = (&str, &Verdict)> {
        self.samples.iter().map(|sample| sample.name.as_str()).zip(&self.verdicts)
    }

    /// The failures, smallest program first.
    fn failures(&self) -> Vec<(&str, &Failure)> {
        let mut failures = Vec::new();
        for (name, verdict) in self.cases() {
            if let Failed(failure) = verdict {
                failures.push((name, &**failure));
            }
        }
        failures.sort_by_key(|(_, failure)| (failure.is_untried, size(&failure.source)));
        failures
    }

    /// How many programs passed, failed, and were skipped.
    fn counts(&self) -> [usize; 3] {
        let passed = self.verdicts.iter().filter(|it| matches!(it, Passed)).count();
        let failed = self.failures().len();
        [passed, failed, self.verdicts.len() - passed - failed]
    }

    pub fn is_perfect(&self) -> bool {
        let [passed, failed, _] = self.counts();
        passed > 0 && failed == 0
    }

    /// With `lists_skipped`, it names the programs that could not be used.
    pub fn text(&self, lists_skipped: bool) -> String {
        let (mut text, failures) = (String::new(), self.failures());
        if let Some((name, failure)) = failures.first() {
            text += &format!("The smallest program that fails is {name}.\n\n{}", account(failure));
        }
        for (name, failure) in failures.iter().take(MOST_LISTED) {
            text += &format!("FAILED {name}: {}\n", failure.summary);
        }
        if failures.len() > MOST_LISTED {
            text += &format!("... and {} more\n", failures.len() - MOST_LISTED);
        }
        let skipped = self.cases().filter_map(|(name, verdict)| match verdict {
            Skipped(reason) if lists_skipped => Some(format!("skipped {name}: {reason}\n")),
            _ => None,
        });
        text.extend(skipped.take(MOST_LISTED));
        let [passed, failed, skipped] = self.counts();
        text += &format!("{}: {passed} of {}", self.pass, passed + failed);
        if skipped > 0 && lists_skipped {
            text += &format!(" ({skipped} skipped)");
        }
        text + "\n"
    }

    pub fn json(&self) -> String {
        let program = |(name, verdict): (&str, &Verdict)| match verdict {
            Passed => json!({ "name": name, "status": "passed" }),
            Skipped(reason) => json!({ "name": name, "status": "skipped", "message": reason }),
            Failed(failure) => json!({
                "name": name,
                "status": "failed",
                "message": failure.summary,
                "detail": failure.detail,
                "source": failure.source,
                "input": failure.input,
                "output": failure.output,
                "errors": failure.errors,
                "reference": failure.reference,
                "difference": failure.difference,
            }),
        };
        let [passed, failed, skipped] = self.counts();
        let report = json!({
            "pass": self.pass,
            "flags": self.options.to_string(),
            "score": passed,
            "max_score": passed + failed,
            "skipped": skipped,
            "smallest_failure": self.failures().first().map(|(name, _)| name),
            "programs": Value::from_iter(self.cases().map(program)),
        });
        format!("{report:#}\n")
    }

    pub fn junit(&self) -> String {
        let ([_, failed, skipped], pass) = (self.counts(), escaped(self.pass));
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n\
             <testsuite name=\"{pass}\" tests=\"{}\" failures=\"{failed}\" errors=\"0\" skipped=\"{skipped}\">\n",
            self.verdicts.len()
        );
        for (name, verdict) in self.cases() {
            let inside = match verdict {
                Passed => String::new(),
                Skipped(reason) => format!("<skipped message=\"{}\"/>", escaped(reason)),
                Failed(failure) => {
                    let (message, body) = (escaped(&failure.summary), escaped(&account(failure)));
                    format!("<failure message=\"{message}\">{body}</failure>")
                }
            };
            let name = escaped(name);
            xml +=
                &format!("  <testcase classname=\"{pass}\" name=\"{name}\">{inside}</testcase>\n");
        }
        xml + "</testsuite>\n</testsuites>\n"
    }
}

/// In words, without its comments.
fn size(source: &str) -> usize {
    let code = source.lines().filter_map(|line| line.split(';').next());
    code.flat_map(str::split_whitespace).count()
}

fn account(failure: &Failure) -> String {
    let wrong = if failure.detail.is_empty() { &failure.summary } else { &failure.detail };
    let differs =
        "What differs, from the built-in (-) to yours (+), with made-up names numbered alike";
    let sections = [
        ("The program", &failure.source),
        ("The pass's input", &failure.input),
        ("Your output", &failure.output),
        ("Your standard error", &failure.errors),
        ("The built-in pass's output", &failure.reference),
        (differs, &failure.difference),
        ("What is wrong", wrong),
    ];
    let known = sections.into_iter().filter(|(_, body)| !body.is_empty());
    known.map(|(title, body)| format!("{title}:\n{}\n", indented(body.trim_end()))).collect()
}

/// XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let each = text.chars().map(|character| match character {
        '&' | '<' | '>' | '"' => format!("&#{};", u32::from(character)),
        '\n' | '\t' => character.to_string(),
        '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER.to_string(),
        _ => character.to_string(),
    });
    each.collect()
}
