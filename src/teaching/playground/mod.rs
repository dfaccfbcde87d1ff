//! The compiler's side of the playground: the page of [`explore`], with its questions answered as
//! they are asked. `playground/` has the browser's side, and declares these messages.

mod exports;
mod messages;
mod practice;
mod writing;

use crate::common::collections::{HashMap, OrderedSet};
use crate::common::{loader::Loader, syntax::encoding};
use crate::interpreter::{Budget, Input};
use crate::passes::options::{ClosureStyle, Dialect, Options};
use crate::teaching::explore::{self, Allowance, Compilation, Question, Route};
use crate::teaching::verify::Finding;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// The page may load the editor and the worker, and the worker may load the compiler.
const POLICY: &str = " 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'";

const MEMORY_WORDS: usize = 16 << 20;

/// Answers requests, and keeps the compilations of the latest program.
#[derive(Default)]
pub struct Playground {
    text: String,
    /// By their flags.
    routes: HashMap<String, Route>,
    compilations: HashMap<String, Result<Compilation, Finding>>,
    grading: Option<writing::Grading>,
}

impl Playground {
    /// Fails if the request is not one that the page makes.
    pub fn answer(&mut self, request: &Value) -> Result<Value, String> {
        let text = |name: &str| request[name].as_str().unwrap_or_default();
        if text("ask") == "page" {
            return Ok(page(text("style"), text("script"), &request["examples"]).into());
        }
        if self.routes.is_empty() {
            self.routes.extend(routes().map(|route| (route.title.clone(), route)));
        }
        let route = self.routes.get(text("flags")).ok_or("no such pipeline")?;
        let number = |name: &str| request[name].as_u64().unwrap_or_default();
        let all = route.passes.len();
        let index = (number("index") as usize).min(all - 1);
        match text("ask") {
            "kit" => return Ok(writing::exercise(route, index)),
            "try" => {
                return Ok(writing::try_on(
                    route,
                    index,
                    text("code"),
                    text("program"),
                    text("input"),
                ));
            }
            "grade" | "grade more" => {
                let grading = match self.grading.take().filter(|_| text("ask") == "grade more") {
                    Some(grading) => Ok(grading),
                    None => writing::Grading::start(route, index, text("code"), number("seed")),
                };
                let answer;
                (answer, self.grading) =
                    grading.map_or_else(|it| (it, None), writing::Grading::go_on);
                return Ok(answer);
            }
            _ if self.text != text("program") => {
                (self.text, self.compilations) = (text("program").to_owned(), HashMap::default());
            }
            _ => {}
        }
        let needed = match text("ask") {
            "idle" | "objects" | "procedures" => all,
            _ => passes_to_show(route, index),
        };
        let compile = |passes: usize| {
            let name = format!("program.{}", route.options.dialect.extensions()[0]);
            let text = encoding::decode(self.text.as_bytes());
            Compilation::of(&name, text, &NoFiles, route, passes)
        };
        // A keystroke costs only the passes that are in view. Any question beyond them gets all.
        let compilation =
            self.compilations.entry(route.title.clone()).or_insert_with(|| compile(needed));
        if compilation.as_ref().is_ok_and(|it| it.passes_run() < needed) {
            *compilation = compile(all);
        }
        let (faults, sources) = match &*compilation {
            Ok(compiled) => (&compiled.warnings, &compiled.sources),
            Err(finding) => (&finding.faults, &finding.sources),
        };
        if text("ask") == "messages" {
            return Ok(messages::of(faults, sources));
        }
        let compilation = compilation.as_ref().map_err(|_| faults[0].message.clone())?;
        let input = Input::of(text("input").into());
        let mut allowance = Allowance::to_record(&input, number("moments") as usize);
        allowance.budget =
            Budget { steps: allowance.budget.steps.max(number("steps")), words: MEMORY_WORDS };
        Ok(match text("ask") {
            // Assembly has no exercise, since only a native host can run it.
            "exercise" => compilation
                .before_and_after(index)
                .map_or(Value::Null, |[given, made]| json!({ "given": given, "made": made })),
            "check" => practice::check(compilation, route, index, text("attempt"), allowance),
            _ if let Ok(question) = Question::deserialize(&request["ask"]) => {
                compilation.answer(route, question, index, allowance)
            }
            _ => return Err("no such question".to_owned()),
        })
    }
}

/// How many passes must run to show the one at `index`. The first stage always does, since it is
/// the one that has messages about the program.
fn passes_to_show(route: &Route, index: usize) -> usize {
    (index + 1).max(route.first_stage().len())
}

/// Every dialect, at every level and in every closure style and chapter that it has.
fn routes() -> impl Iterator<Item = Route> {
    let has_style =
        |it: &Options| it.dialect == Dialect::Scheme || it.closures == ClosureStyle::Flat;
    let has_level = |it: &Options| it.level == 0 || !it.dialect.is_the_books();
    let all = Options::default().variations().filter(|it| !it.statistics);
    let all = all.filter(has_style).filter(has_level);
    OrderedSet::from_iter(all).into_iter().map(Route::plain)
}

fn page(style: &str, script: &str, examples: &Value) -> String {
    let outline = |route: Route| {
        let request = |ask, index| json!({ "flags": route.title, "ask": ask, "index": index });
        explore::outline(&route, request)
    };
    let pipelines = Value::from_iter(routes().map(outline));
    let data = json!({ "file": "Playground", "command": "", "pipelines": pipelines, "examples": examples });
    explore::fill(data, POLICY, style, script)
}

struct NoFiles;

impl Loader for NoFiles {
    fn library_folders(&self) -> &[PathBuf] {
        &[]
    }

    fn exists(&self, _: &Path) -> bool {
        false
    }

    fn read(&self, _: &Path) -> Result<Vec<u8>, String> {
        Err("the playground has no files; that needs Schist on your own machine".to_owned())
    }
}
