//! The things that a pass must do, each of which has a share of the score.
//!
//! `teaching/tasks.scm` names those of the course's passes. Those of any other pass are the kinds of
//! form that the built-in one adds or removes.

use super::comparison::read;
use super::judge::{Trial, text_of};
use super::patterns::{expressions, matches};
use super::work::{changes, kind_of};
use crate::languages::prelude::*;
use crate::passes::pass::Pass;

/// Every pass has these three, as well as its own.
pub const CARRIES: &str = "keeps the meaning of all other forms";
pub const KEEPS_TAIL_CALLS: &str = "keeps tail calls in tail position";
pub const SPARES_MEMORY: &str = "allocates no more than it needs to";

/// For a program that no other task describes.
const WORKS: &str = "does the rest of its work";
const REFUSES: &str = "refuses other wrong programs";

/// What a program asks of a pass.
#[derive(Default)]
pub struct Demands {
    pub tasks: Vec<String>,
    /// The kinds of form that are in the input.
    pub forms: OrderedSet<&'static str>,
}

pub struct Tasks(Vec<Datum>);

impl Tasks {
    pub fn of(pass: &Pass) -> Self {
        let all =
            read(include_str!("../../../teaching/tasks.scm")).expect("the file is well formed");
        let own = all.children().find_map(|entry| entry.operands_of(&pass.name));
        Self(own.filter(|_| pass.is_the_courses()).unwrap_or_default().to_vec())
    }

    /// The name of each that the file lists, and what a program must have to ask for it.
    pub fn listed(&self) -> impl Iterator<Item = (String, &Datum)> {
        self.0.iter().filter_map(|task| Some((text(task.head()?), task.children().nth(1)?)))
    }

    /// A program `is_demanding` if its input would not do as its output.
    pub fn demands(&self, trial: &Trial, is_demanding: bool) -> Demands {
        let mut demands = Demands::default();
        if let Some(faults) = &trial.refusal {
            let says = |phrase: &Datum| faults[0].message.contains(&text(phrase));
            let mut fitting = self.listed().filter(|(_, test)| {
                test.operands_of("?refused").is_some_and(|it| it.iter().any(says))
            });
            demands.tasks.push(fitting.next().map_or(REFUSES.to_owned(), |task| task.0));
            return demands;
        }
        let Some(input) = read(&trial.input()) else { return demands };
        if self.0.is_empty() {
            input.walk(&mut |form| demands.forms.extend(kind_of(form)));
            let reference = trial.reference().and_then(|it| read(&text_of(it)));
            for (kind, change) in reference.iter().flat_map(|it| changes(&input, it)) {
                let verb = if change < 0 { "removes" } else { "makes" };
                demands.tasks.push(format!("{verb} `{kind}` where it should"));
            }
        } else {
            let all = Vec::from_iter(input.children().flat_map(expressions));
            demands.forms.extend(all.iter().filter_map(|it| kind_of(it)));
            let is_asked = |pattern| all.iter().any(|it| matches(pattern, it).is_some());
            demands.tasks.extend(self.listed().filter(|task| is_asked(task.1)).map(|task| task.0));
        }
        if is_demanding && demands.tasks.is_empty() && self.0.is_empty() {
            demands.tasks.push(WORKS.to_owned());
        }
        demands
    }
}

fn text(string: &Datum) -> String {
    string.to_string().trim_matches('"').to_owned()
}
