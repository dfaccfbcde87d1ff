//! Makes the page of `schist explore`: one file that holds every pass's output, and a viewer.
//!
//! This side gathers facts as JSON, whose shapes `page/data.js` declares. `page/` draws them. Each
//! fact is the answer to a [`Question`]. This page holds all the answers, and the
//! [playground](crate::teaching::playground), which is the same page, asks for them as it needs them.

mod assembly;
mod closures;
mod compilation;
mod eoc_procedures;
pub(crate) mod listing;
mod procedures;
mod runs;
mod tags;
mod trail;

pub(crate) use compilation::{Compilation, Question};
pub(crate) use runs::Allowance;

use crate::common::syntax::{encoding::Decoded, source::File};
use crate::common::{collections::OrderedSet, expander::MacroLimits, loader::Loader};
use crate::interpreter::Input;
use crate::passes::{options::Options, pass::Pass, pipeline::pipeline};
use base64::Engine;
use clap::ValueEnum;
use serde_json::{Value, json};

macro_rules! joined {
    ($($file:literal),*) => { concat!($(include_str!(concat!("page/", $file)), "\n"),*) };
}

const STYLE: &str = joined!("page.css", "code.css", "pictures.css", "running.css");
/// The scripts share one scope.
const SCRIPT: &str = joined!(
    "data.js",
    "address.js",
    "elements.js",
    "listing.js",
    "marks.js",
    "pane.js",
    "passes.js",
    "difference.js",
    "dumps.js",
    "objects.js",
    "forms.js",
    "blocks.js",
    "flow.js",
    "ranges.js",
    "conflicts.js",
    "trace.js",
    "alignment.js",
    "memory.js",
    "stepping.js",
    "main.js",
    "keys.js"
);

/// Dumps repeat themselves so much that a quick search for matches is enough.
const COMPRESSION_LEVEL: u8 = 3;

/// One way of compiling the page's file.
pub struct Route {
    pub title: String,
    pub options: Options,
    pub passes: Vec<Pass>,
    /// The position of the pass that the file is a dump of. It must not be the last.
    pub from: Option<usize>,
    pub macro_limits: MacroLimits,
}

/// The whole page for `file`, compiled by each of `routes`. `command` is the line that asked for it.
/// After each pass it records up to `most_steps` of a run that is given `input`.
pub fn with_all_answers(
    file: &File, loader: &dyn Loader, routes: &[Route], command: &str, input: &Input,
    most_steps: usize,
) -> Result<String, String> {
    let allowance = Allowance::to_record(input, most_steps);
    let mut shared = OrderedSet::default();
    let mut pipelines = Vec::new();
    for route in routes {
        let text = Decoded { text: file.text.clone(), is_lossy: file.is_lossy };
        let compilation = Compilation::of(&file.name, text, loader, route, route.shown().len())
            .map_err(|finding| {
                let cause = finding.faults.first().map_or("", |fault| &fault.message);
                format!("with {}: {cause}", route.title)
            })?;
        let answer = |question, index| pack(&compilation.answer(route, question, index, allowance));
        pipelines.push(outline(route, |question, index| match question {
            Question::Listing | Question::Trace if compilation.is_idle(index) => Value::Null,
            // Most passes are in every pipeline.
            Question::About => shared.insert_full(answer(question, index)).0.into(),
            _ => answer(question, index).into(),
        }));
    }
    let shared = Vec::from_iter(shared);
    let data =
        json!({ "file": file.name, "command": command, "pipelines": pipelines, "shared": shared });
    Ok(fill(data, "", "", "start();"))
}

/// The page that shows `data`, with more for its security `policy`, its `style` and its `script`.
pub(crate) fn fill(mut data: Value, policy: &str, style: &str, script: &str) -> String {
    data["tags"] = tags::tags();
    // With no `<` in it, nothing in the data can end the element that holds it.
    let data = data.to_string().replace('<', "\\u003c");
    include_str!("page/page.html")
        .replace("/* policy */", policy)
        .replace("/* style */", &[STYLE, style].concat())
        .replace("/* script */", &[SCRIPT, script].concat())
        .replace("/* data */", &data)
}

/// The passes of `route`, with what `hold` makes of each question about them.
pub(crate) fn outline(route: &Route, mut hold: impl FnMut(Question, usize) -> Value) -> Value {
    let step = |(index, pass): (usize, &Pass)| {
        json!({
            "name": pass.name,
            "stage": pass.stage,
            "summary": pass.summary(),
            "about": hold(Question::About, index),
            "listing": hold(Question::Listing, index),
            "trace": hold(Question::Trace, index),
        })
    };
    let steps = Value::from_iter(route.shown().iter().enumerate().map(step));
    json!({
        "flags": route.title,
        "dialect": spelling(&route.options.dialect),
        "level": format!("-O{}", route.options.level),
        "closures": spelling(&route.options.closures),
        "chapter": spelling(&route.options.chapter),
        "steps": steps,
        "source": hold(Question::Source, 0),
        "idle": hold(Question::Idle, 0),
        "objects": hold(Question::Objects, 0),
        "procedures": hold(Question::Procedures, 0),
    })
}

fn spelling(choice: &impl ValueEnum) -> Option<String> {
    choice.to_possible_value().map(|value| value.get_name().to_owned())
}

impl Route {
    pub(crate) fn plain(options: Options) -> Self {
        let (title, passes) = (options.to_string(), pipeline(options));
        Self { title, options, passes, from: None, macro_limits: MacroLimits::default() }
    }

    pub(crate) fn first_stage(&self) -> &[Pass] {
        self.passes.chunk_by(|one, next| one.stage == next.stage).next().unwrap_or_default()
    }

    /// The passes that run.
    pub(crate) fn shown(&self) -> &[Pass] {
        &self.passes[self.from.map_or(0, |at| at + 1)..]
    }
}

/// Compresses a part of the data, which keeps the file small and lets the page read only what it
/// shows.
fn pack(value: &Value) -> String {
    let bytes =
        miniz_oxide::deflate::compress_to_vec_zlib(value.to_string().as_bytes(), COMPRESSION_LEVEL);
    base64::engine::general_purpose::STANDARD.encode(bytes)
}
