//! Makes the page of `schist explore`: one file that holds every pass's output, and a viewer.
//!
//! This side gathers facts as JSON, whose shapes `page/data.js` declares. `page/` draws them.

mod assembly;
mod closures;
mod listing;
mod procedures;
mod tags;

use crate::diagnostic::Diagnostic;
use crate::difference::Difference;
use crate::encoding::Decoded;
use crate::loader::Loader;
use crate::passes::Context;
use crate::passes::options::Options;
use crate::passes::pass::{Artifact, Pass};
use crate::passes::pipeline::pipeline;
use crate::source::{File, Sources};
use crate::{driver, explain};
use base64::Engine;
use listing::{Listing, Offsets};
use serde_json::{Value, json};

macro_rules! joined {
    ($($file:literal),*) => { concat!($(include_str!(concat!("page/", $file)), "\n"),*) };
}

const STYLE: &str = joined!("page.css", "code.css", "pictures.css");
/// The scripts share one scope, and the last starts the page.
const SCRIPT: &str = joined!(
    "data.js",
    "elements.js",
    "listing.js",
    "marks.js",
    "pane.js",
    "passes.js",
    "dumps.js",
    "objects.js",
    "flow.js",
    "ranges.js",
    "main.js"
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
}

/// The page for `file`, compiled with each of `pipelines`. `command` is the line that asked for it.
pub fn page(
    file: &File,
    loader: &dyn Loader,
    pipelines: &[Options],
    command: &str,
) -> Result<String, String> {
    let route = |&options: &Options| Route {
        title: options.to_string(),
        options,
        passes: pipeline(options),
        from: None,
    };
    page_of(
        file,
        loader,
        &Vec::from_iter(pipelines.iter().map(route)),
        command,
    )
}

/// The same, for pipelines that may have commands in them or start from a dump.
pub fn page_of(
    file: &File,
    loader: &dyn Loader,
    routes: &[Route],
    command: &str,
) -> Result<String, String> {
    let pipelines = routes.iter().map(|route| gather(file, loader, route));
    let pipelines: Vec<Value> = pipelines.collect::<Result<_, _>>()?;
    let data = json!({ "file": file.name, "command": command, "tags": tags::tags(), "pipelines": pipelines });
    // With no `<` in it, nothing in the data can end the element that holds it.
    let data = data.to_string().replace('<', "\\u003c");
    let template = include_str!("page/page.html");
    Ok(template
        .replace("/* style */", STYLE)
        .replace("/* script */", SCRIPT)
        .replace("/* data */", &data))
}

/// Compiles `file`, and keeps what each pass made.
fn gather(file: &File, loader: &dyn Loader, route: &Route) -> Result<Value, String> {
    let mut sources = Sources::default();
    sources.add(
        &file.name,
        Decoded {
            text: file.text.clone(),
            is_lossy: file.is_lossy,
        },
    )?;
    let Route {
        title,
        options,
        passes,
        from,
    } = route;
    let (start, passes) = (
        from.map(|at| &passes[at]),
        &passes[from.map_or(0, |at| at + 1)..],
    );
    let failure = |faults: Vec<Diagnostic>| {
        format!(
            "with {title}: {}",
            faults.first().map_or("", |fault| fault.message.as_str())
        )
    };
    let mut context = Context::new(*options, &mut sources, loader);
    let input = driver::read(start, &mut context).map_err(failure)?;
    let mut artifacts = vec![input.clone()];
    driver::run(passes, input, &mut context, |_, artifact, _| {
        artifacts.push(artifact.clone())
    })
    .map_err(|stop| failure(stop.diagnostics(from.is_some())))?;
    let programs: Vec<_> = artifacts
        .iter()
        .filter_map(|artifact| {
            if let Artifact::Program(program) = artifact {
                Some(program)
            } else {
                None
            }
        })
        .collect();

    let offsets = Offsets::of(&listing::source_text(&sources));
    let source = Listing::of_source(&sources, programs[0]);
    let (packed_source, mut before, mut steps) =
        (pack(&source.to_json(&offsets)), source, Vec::new());
    for (pass, artifact) in passes.iter().zip(&artifacts[1..]) {
        let after = match artifact {
            Artifact::Program(program) => Listing::of_program(program, &sources),
            Artifact::Assembly(text) => assembly::listing(text, programs.last().copied(), &sources),
            Artifact::Source(_) => unreachable!("no pass makes source"),
        };
        steps.push(step(pass, &before, &after, &offsets));
        before = after;
    }
    Ok(json!({
        "flags": title,
        "source": packed_source,
        "steps": steps,
        "objects": pack(&closures::objects(&programs, &sources, &offsets)),
        "procedures": pack(&procedures::procedures(&programs, &sources, &offsets)),
    }))
}

fn step(pass: &Pass, before: &Listing, after: &Listing, offsets: &Offsets) -> Value {
    let header = pass.header();
    // Text and a dump have little in common, and what they do share is chance.
    let change = pass.input.and(pass.output).map(|_| {
        let Difference { hunks, removed, added } = Difference::of(&before.text, &after.text);
        let hunks: Vec<_> =
            hunks.iter().map(|hunk| [hunk.old.start, hunk.old.end, hunk.new.start, hunk.new.end]).collect();
        pack(&json!({ "hunks": hunks, "removed": before.gaps(&removed), "added": after.gaps(&added) }))
    });
    json!({
        "name": pass.name,
        "stage": pass.stage,
        "prose": header.prose,
        "example": [header.before, header.after],
        "languages": explain::languages(pass),
        "grammar": explain::marked_grammar(pass),
        "listing": (before.text != after.text).then(|| pack(&after.to_json(offsets))),
        "change": change,
    })
}

/// Compresses a part of the data, which keeps the file small and lets the page read only what it
/// shows.
fn pack(value: &Value) -> String {
    let bytes =
        miniz_oxide::deflate::compress_to_vec_zlib(value.to_string().as_bytes(), COMPRESSION_LEVEL);
    base64::engine::general_purpose::STANDARD.encode(bytes)
}
