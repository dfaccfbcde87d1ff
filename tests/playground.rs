//! The playground's answers, from the native compiler. `tests/browser/` tests the site itself.

use crate::support::{Outcome, each_file, files, is_source, same};
use libtest_mimic::{Failed, Trial};
use schist::passes::options::{Dialect, HIGHEST_LEVEL, Options};
use schist::passes::pipeline::pipeline;
use schist::teaching::playground::Playground;
use serde_json::{Value, json};
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    let examples = files("playground/examples").into_iter().filter(|path| is_source(path));
    let others = ["examples/counter.scm", "tests/verify/sound/recursion.scm"].map(Into::into);
    each_file("playground", examples.chain(others), |path| {
        schist::driver::with_large_stack(|| every_pass(path))?
    })
}

/// After each pass, the trace ends as the source does, and Schist's own output passes the check.
fn every_pass(path: &Path) -> Outcome {
    let (program, mut playground) = (std::fs::read_to_string(path)?, Playground::default());
    let dialect = Dialect::of_extension(&path.extension().unwrap().to_string_lossy());
    for level in [0, HIGHEST_LEVEL] {
        let options = Options { level, dialect, ..Options::default() };
        let mut ask = |ask: &str, index: usize, attempt: &Value| -> Result<Value, Failed> {
            Ok(playground.answer(&json!({
                "ask": ask, "index": index, "attempt": attempt,
                "program": program, "flags": options.to_string(), "moments": 5000,
            }))?)
        };
        let source = ask("output", 0, &Value::Null)?;
        same("the ending", "\"end\"", &source["kind"].to_string())?;
        for (index, pass) in pipeline(options).iter().enumerate() {
            let trace = ask("trace", index, &Value::Null)?;
            same(&pass.name, &source.to_string(), &trace["outcome"].to_string())?;
            let moments = trace["moments"].as_array().unwrap();
            if let Some(moment) = moments.iter().find(|moment| moment[0] == moment[1]) {
                return Err(format!("after {}, {moment} has no place", pass.name).into());
            }
            if moments.is_empty() && level == 0 {
                return Err(format!("after {} there are no steps", pass.name).into());
            }
            if pass.output.is_some() {
                let made = ask("exercise", index, &Value::Null)?["made"].take();
                let verdict = ask("check", index, &made)?.to_string();
                same(&pass.name, r#"{"messages":[],"notes":[]}"#, &verdict)?;
            }
        }
    }
    Ok(())
}
