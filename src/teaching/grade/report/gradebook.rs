//! The scores of a class, as CSV.

use super::{Report, total};
use crate::teaching::grade::Fault;
use csv::{QuoteStyle, WriterBuilder};

/// A spreadsheet keeps no more digits of a number than this.
const MOST_DIGITS: usize = 15;

pub struct Gradebook {
    rows: Vec<Vec<String>>,
}

impl Gradebook {
    pub fn new(assignments: &[String]) -> Self {
        let passes = assignments.iter().map(String::as_str);
        let titles = ["name"].into_iter().chain(passes).chain(["total", "out of", "notes"]);
        Self { rows: vec![titles.map(str::to_owned).collect()] }
    }

    pub fn add(&mut self, name: &str, reports: &[Report]) {
        let (score, most) = total(reports);
        let scores = reports.iter().map(|it| it.score().0).chain([score, most]);
        let notes = reports.iter().filter_map(|report| {
            let (_, failure) = *report.failures().first()?;
            let has_not_run = matches!(failure.fault, Fault::Untried | Fault::Stopped);
            let note = || format!("{}: {}", report.title, failure.summary);
            (has_not_run || failure.culprit.is_some()).then(note)
        });
        let notes = Vec::from_iter(notes).join("; ");
        self.rows.push(
            [as_text(name)]
                .into_iter()
                .chain(scores.map(|it| it.to_string()))
                .chain([notes])
                .collect(),
        );
    }

    /// It starts with a byte-order mark, without which Excel misreads names.
    pub fn csv(&self) -> String {
        let mut writer =
            WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(Vec::new());
        for row in &self.rows {
            writer.write_record(row).expect("the rows are of one length, and go to memory");
        }
        format!("\u{FEFF}{}", String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()))
    }
}

/// `name`, after an apostrophe if a spreadsheet would run it as a formula, or change it as a number
/// or a date.
fn as_text(name: &str) -> String {
    let is_plain_number =
        name.len() <= MOST_DIGITS && name.parse::<u64>().is_ok_and(|it| it.to_string() == name);
    let is_numeric = name.starts_with(|it: char| it.is_ascii_digit() || it == '.')
        && name.chars().all(|it| it.is_ascii_digit() || "eE.,:/+- %".contains(it));
    let is_formula =
        name.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n']);
    if is_formula || is_numeric && !is_plain_number { format!("'{name}") } else { name.to_owned() }
}
