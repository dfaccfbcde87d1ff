//! A pass stands alone: what two of them need lives in a module that is not a pass. And `common/`,
//! which two crates compile, stands alone as a whole.

use crate::support::{Outcome, files, same};
use libtest_mimic::Trial;
use schist::passes::pipeline::every_pass;
use std::fs;
use std::path::{Path, PathBuf};

pub fn trials() -> Vec<Trial> {
    vec![
        Trial::test("layering of passes", no_pass_is_imported),
        Trial::test("layering of the rooms that passes use", || {
            only_imports("passes", &["common", "languages", "passes"])
        }),
        Trial::test("layering of common", || only_imports("common", &["common"])),
    ]
}

/// The Rust in `folder` must mount no other file, and name no module of the crate but `rooms`.
fn only_imports(folder: &str, rooms: &[&str]) -> Outcome {
    let mut strays = String::new();
    for path in files(folder).iter().filter(|path| path.extension().is_some_and(|it| it == "rs")) {
        for line in fs::read_to_string(path)?.lines() {
            let is_allowed = |rest: &str| rooms.iter().any(|room| rest.starts_with(room));
            if line.starts_with("#[path") || !line.split("crate::").skip(1).all(is_allowed) {
                strays += &format!("{}: {line}\n", path.display());
            }
        }
    }
    same("the list of imports from elsewhere", "", &strays)
}

fn no_pass_is_imported() -> Outcome {
    let mut sources = Vec::new();
    for path in files("passes") {
        // The pipeline lists the passes, so it alone may name them.
        if path.extension().is_some_and(|ending| ending == "rs") && !path.ends_with("pipeline.rs") {
            sources.push((fs::read_to_string(&path)?, module_of(&path)));
        }
    }
    let mut passes = Vec::new();
    for (pass, _) in every_pass() {
        let found = sources.iter().find(|(text, _)| text == pass.source);
        passes.push(&found.ok_or_else(|| format!("{} has no file", pass.name))?.1);
    }
    let mut imports = String::new();
    for (text, module) in &sources {
        // Passes of different dialects may share a name.
        let is_own = |name: &str| module.iter().any(|part| part == name);
        let is_pass = |name: &str| passes.iter().any(|pass| pass.ends_with(name));
        for line in text.lines() {
            if modules_named(line).any(|name| is_pass(name) && !is_own(name)) {
                imports += &format!("{}: {line}\n", module.display());
            }
        }
    }
    same("the list of imports from passes", "", &imports)
}

fn module_of(file: &Path) -> PathBuf {
    match file.parent() {
        Some(folder) if file.ends_with("mod.rs") => folder.to_owned(),
        _ => file.with_extension(""),
    }
}

/// The words of `line`, if it has a path, as any use of another module's item must somewhere.
fn modules_named(line: &str) -> impl Iterator<Item = &str> {
    let code = line.split("//").next().filter(|code| code.contains("::"));
    code.unwrap_or_default()
        .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .filter(|word| !word.is_empty())
}
