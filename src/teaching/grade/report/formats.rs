//! Reports for programs to read: JSON, JUnit's XML, and Gradescope's `results.json`.

use super::{MOST_LISTED, Report, UNPROVEN, account, total};
use crate::teaching::grade::score::{Mark, Standing};
use crate::teaching::grade::verdict::{Failure, Verdict};
use serde_json::{Value, json};

/// Each part of a failure is cut to this, but for the few smallest.
const LONGEST_OTHER_PART: usize = 400;

impl Report {
    /// Each program's name and verdict, in a size that suits a list of them all.
    fn brief_cases(&self) -> Vec<(&str, Verdict)> {
        let mut smallest = self.failures();
        smallest.truncate(MOST_LISTED);
        let brief = |failure: &Failure| match smallest.iter().any(|it| std::ptr::eq(it.1, failure))
        {
            true => failure.clone(),
            false => failure.clone().cut_to(LONGEST_OTHER_PART),
        };
        let each = self.cases().map(|(name, verdict)| match verdict {
            Verdict::Failed(failure) => (name, Verdict::Failed(Box::new(brief(failure)))),
            other => (name, other.clone()),
        });
        each.collect()
    }

    fn json(&self) -> Value {
        let program = |(name, verdict): (&str, Verdict)| match verdict {
            Verdict::Passed { .. } => json!({ "name": name, "status": "passed" }),
            Verdict::Skipped(reason) => {
                json!({ "name": name, "status": "skipped", "message": reason })
            }
            Verdict::Failed(failure) => json!({
                "name": name,
                "status": "failed",
                "message": failure.summary,
                "wrong_pass": failure.culprit.map(|it| it.1),
                "detail": failure.detail + &failure.advice,
                "source": failure.source,
                "input": failure.input,
                "output": failure.output,
                "errors": failure.errors,
                "reference": failure.reference,
                "difference": failure.difference,
            }),
        };
        let task = |mark: &Mark| {
            let programs = Vec::from_iter(self.failures_of(mark).into_iter().map(|it| it.0));
            json!({ "name": mark.task, "status": mark.standing.word(), "failures": programs })
        };
        let ([passed, failed, skipped], (score, most)) = (self.counts(), self.score());
        json!({
            "pass": self.title,
            "flags": self.options.to_string(),
            "score": score,
            "max_score": most,
            "passed": passed,
            "failed": failed,
            "skipped": skipped,
            "smallest_failure": self.failures().first().map(|(name, _)| name),
            "tasks": Value::from_iter(self.marks.iter().map(task)),
            "programs": Value::from_iter(self.brief_cases().into_iter().map(program)),
        })
    }

    fn test_suite(&self) -> String {
        let ([_, failed, skipped], pass) = (self.counts(), escaped(&self.title));
        let mut xml = format!(
            "<testsuite name=\"{pass}\" tests=\"{}\" failures=\"{failed}\" errors=\"0\" skipped=\"{skipped}\">\n",
            self.verdicts.len()
        );
        for (name, verdict) in self.brief_cases() {
            let inside = match verdict {
                Verdict::Passed { .. } => String::new(),
                Verdict::Skipped(reason) => format!("<skipped message=\"{}\"/>", escaped(&reason)),
                Verdict::Failed(failure) => {
                    let (message, body) =
                        (escaped(&failure.summary), escaped(&account(&failure, true)));
                    format!("<failure message=\"{message}\">{body}</failure>")
                }
            };
            let name = escaped(name);
            xml +=
                &format!("  <testcase classname=\"{pass}\" name=\"{name}\">{inside}</testcase>\n");
        }
        xml + "</testsuite>\n"
    }

    fn gradescope_test(&self, mark: &Mark) -> Value {
        let output = match (self.failures_of(mark).first(), mark.standing) {
            (Some((name, failure)), _) => format!("{name} fails.\n\n{}", account(failure, false)),
            (_, Standing::Unproven) => UNPROVEN.to_owned(),
            _ => String::new(),
        };
        let rounded = |points: f64| (points * 100.0).round() / 100.0;
        json!({
            "name": format!("{} {}", self.title, mark.task),
            "status": if mark.standing == Standing::Done { "passed" } else { "failed" },
            "score": rounded(mark.earned),
            "max_score": rounded(mark.share),
            "output": output,
        })
    }
}

/// The object for a single report, or else a list of them with their total.
pub fn json(reports: &[Report]) -> String {
    let (score, most) = total(reports);
    let whole = match reports {
        [only] => only.json(),
        _ => {
            json!({ "score": score, "max_score": most, "passes": Value::from_iter(reports.iter().map(Report::json)) })
        }
    };
    format!("{whole:#}\n")
}

pub fn junit(reports: &[Report]) -> String {
    let suites = String::from_iter(reports.iter().map(Report::test_suite));
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n{suites}</testsuites>\n")
}

/// Students see all of it, so it has nothing of the built-in pass's output.
pub fn gradescope(reports: &[Report]) -> String {
    let tests = reports.iter().flat_map(|it| it.marks.iter().map(|mark| it.gradescope_test(mark)));
    let whole = json!({
        "score": total(reports).0,
        "output": String::from_iter(reports.iter().map(Report::last_line)),
        "stdout_visibility": "hidden",
        "tests": Value::from_iter(tests),
    });
    format!("{whole:#}\n")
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
