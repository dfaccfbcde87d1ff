//! Versions of the course's passes: the built-in one, with its input or its output edited.

use super::{COURSE, read};
use schist::common::loader::Disk;
use schist::common::syntax::datum::Datum;
use schist::common::syntax::encoding;
use schist::common::syntax::source::{Sources, Span};
use schist::driver;
use schist::driver::replace::{Reply, Silence};
use schist::passes::Context;
use schist::passes::pass::Artifact;
use schist::passes::pipeline::pipeline;
use schist::teaching::grade::patterns::{Matches, matches};
use schist::teaching::grade::{Assignment, Paper, samples::USUAL_GENERATED};

pub fn assignment(pass: &str) -> Assignment {
    Assignment::usual(COURSE, pipeline(COURSE).iter().position(|it| it.name == pass).unwrap())
}

pub fn paper(pass: &str) -> Paper {
    let assignment = assignment(pass);
    Paper::new(assignment, assignment.usual_samples(0, USUAL_GENERATED.into())).unwrap()
}

/// The forms that the built-in pass makes of `input`.
pub fn built_in(assignment: &Assignment, input: &[Datum]) -> Option<Vec<Datum>> {
    let (pass, mut sources, disk) =
        (pipeline(COURSE).remove(assignment.position), Sources::default(), Disk::default());
    sources.add("input", encoding::decode(text(input).as_bytes())).unwrap();
    let mut context = Context::new(COURSE, &mut sources, &disk);
    match driver::read_language(pass.input, &mut context).and_then(|it| pass.run(it, &mut context))
    {
        Ok(Artifact::Program(program)) => Some(program.print().list().unwrap().to_vec()),
        _ => None,
    }
}

fn text(forms: &[Datum]) -> String {
    forms.iter().map(|form| format!("{form}\n")).collect()
}

pub fn reply(output: Option<Vec<Datum>>) -> Reply {
    Reply {
        output: output.map(|it| text(&it).into()).ok_or(Silence::Failed(1)),
        errors: String::new(),
    }
}

/// `edits` has a step, a pattern and a template for each edit; see `mistakes.scm`.
pub fn edited_pass(assignment: &Assignment, edits: &[Datum], input: &str) -> Reply {
    let mut fresh = 9000;
    let mut edit = |step: &str, mut forms: Vec<Datum>| {
        for edit in edits.chunks_exact(3).filter(|edit| edit[0].name() == Some(step)) {
            for form in &mut forms {
                *form = rewritten(form, &mut |it| {
                    Some(fill(&edit[2], &matches(&edit[1], it)?, &mut fresh))
                });
            }
        }
        forms
    };
    let output = built_in(assignment, &edit("before", read(input)));
    reply(output.map(|it| edit("after", it)))
}

/// `datum` with each list that `rule` changes replaced, from the inside out.
pub fn rewritten(datum: &Datum, rule: &mut impl FnMut(&Datum) -> Option<Datum>) -> Datum {
    if datum.list().is_none() {
        return datum.clone();
    }
    let datum = datum.map_children(|it| rewritten(it, rule));
    rule(&datum).unwrap_or(datum)
}

/// `!t` in the `template` stands for a new variable.
fn fill(template: &Datum, found: &Matches, fresh: &mut usize) -> Datum {
    fn parts(template: &Datum, found: &Matches, fresh: usize) -> Vec<Datum> {
        if let Some((_, data)) = found.iter().find(|entry| Some(entry.0) == template.name()) {
            return data.to_vec();
        }
        let (items @ [_, ..], tail) = template.items_and_tail() else {
            let is_new = template.name() == Some("!t");
            return vec![if is_new {
                Datum::word(&format!("t.{fresh}"))
            } else {
                template.clone()
            }];
        };
        let items = items.iter().flat_map(|item| parts(item, found, fresh)).collect();
        vec![Datum::dotted(Span::NONE, items, tail.map(|tail| parts(tail, found, fresh).remove(0)))]
    }
    *fresh += 1;
    parts(template, found, *fresh).remove(0)
}
