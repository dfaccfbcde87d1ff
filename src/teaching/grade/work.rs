//! Whether an output that means the right thing has also done what its pass is for.
//!
//! Doing nothing keeps a program's meaning. So does losing every tail call, or boxing every variable.

use super::verdict::Fault;
use crate::common::syntax::printer::brief;
use crate::driver;
use crate::interpreter::Costs;
use crate::languages::{Program, prelude::*};
use crate::passes::Context;
use crate::passes::pass::{Artifact, Pass};

/// An output may cost half as much again as the built-in pass's, and this much more. Honest passes
/// differ by less, and the built-in programs multiply any waste until it shows.
const SPARE: Costs = Costs { depth: 20, words: 1000 };

/// What is wrong, and what would be right.
pub struct Shortfall {
    pub fault: Fault,
    pub message: String,
    pub advice: String,
}

/// `of_built_in` is asked only if the answer could matter.
pub fn waste(costs: Costs, of_built_in: impl FnOnce() -> Option<Costs>) -> Option<Shortfall> {
    if costs.depth <= SPARE.depth && costs.words <= SPARE.words {
        return None;
    }
    let (usual, exceeds) = (of_built_in()?, |own, usual, spare| own > usual + usual / 2 + spare);
    let (fault, deed, own, usual) = if exceeds(costs.depth, usual.depth, SPARE.depth) {
        (Fault::Depth, "a tail call is lost: calls waiting at once", costs.depth, usual.depth)
    } else if exceeds(costs.words, usual.words, SPARE.words) {
        (Fault::Allocation, "it allocates too much: words, with boxes", costs.words, usual.words)
    } else {
        return None;
    };
    let message = format!("{deed}, {own} for your output and {usual} for the built-in pass's");
    Some(Shortfall { fault, message, advice: String::new() })
}

/// Whether `output` has half as many words as the `input`, or as the built-in pass's `own` output. One
/// with fewer may be just the program's value, by luck or because the submission has run it.
pub fn is_whole(output: &str, input: &str, own: &str) -> bool {
    let words = |text: &str| text.split_whitespace().count();
    2 * words(output) >= words(input).min(words(own))
}

/// Whatever a second run of an exhaustive `pass` would change in `output`.
pub fn leftover(pass: &Pass, output: &Program, context: &mut Context) -> Option<Shortfall> {
    let Ok(Artifact::Program(again)) =
        pass.run_again(Artifact::Program(output.clone()), context)?
    else {
        return None;
    };
    let (before, after) = (output.print(), again.print());
    let (left, done) = first_change(&before, &after)?;
    let message = format!("`{}` is left as it was", brief(left));
    Some(Shortfall {
        fault: Fault::Wrong,
        message,
        advice: format!("it should become `{}`", brief(done)),
    })
}

/// Any other optimisation must do half of what the built-in one does. That is measured by how much
/// the built-in one still finds to do in its `input`, in its `own` output, and in `output`.
pub fn idleness(
    pass: &Pass, [input, own, output]: [&Program; 3], context: &mut Context,
) -> Option<Shortfall> {
    let mut work_in = |program: &Program| {
        let forms = program.print();
        let program = pass.input?.read(&forms).ok()?;
        context.names = Names::after(&program.mentions());
        let Ok(Artifact::Program(again)) = driver::step(pass, Artifact::Program(program), context)
        else {
            return None;
        };
        Some(changes(&forms, &again.print()).values().map(|it| it.unsigned_abs()).sum::<usize>())
    };
    let (left, all, least) = (work_in(output)?, work_in(input)?, work_in(own).unwrap_or(0));
    (all > least && 2 * left > all + least).then(|| Shortfall {
        fault: Fault::Wrong,
        message: format!("most of the work is left: the built-in pass changes {all} forms of the input, and would still change {left} of your output"),
        advice: String::new(),
    })
}

/// How many more forms of each kind there are `after` than `before`, where that is not zero.
pub fn changes(before: &Datum, after: &Datum) -> OrderedMap<&'static str, isize> {
    let mut counts = OrderedMap::default();
    for (forms, sign) in [(before, -1), (after, 1)] {
        forms.walk(&mut |form| {
            if let Some(kind) = kind_of(form) {
                *counts.entry(kind).or_default() += sign;
            }
        });
    }
    counts.retain(|_, count| *count != 0);
    counts
}

/// The keyword or the primitive that `form` starts with, or else what sort of name.
pub fn kind_of(form: &Datum) -> Option<&'static str> {
    match form.head()? {
        head if Var::starts(head) => Some("(variable ...)"),
        head if Label::starts(head) => Some("(label ...)"),
        head => head.name(),
    }
}

/// The outermost form whose head differs, the first time that the two differ at all.
fn first_change<'a>(before: &'a Datum, after: &'a Datum) -> Option<(&'a Datum, &'a Datum)> {
    let outline = |form: &Datum| (form.head().map(Datum::name), form.children().count());
    if outline(before) != outline(after) {
        return Some((before, after));
    }
    before.children().zip(after.children()).find_map(|(before, after)| first_change(before, after))
}
