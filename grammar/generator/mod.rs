//! Turns the language declarations in `grammar/*.grammar` into Rust.
//!
//! `docs/architecture.md` describes the notation and what each language gets.

mod model;
mod notation;
mod rules;
mod syntax;
mod types;
mod walks;

use crate::services::write_if_changed;
use model::Language;
use std::{error::Error, fs, path::Path};

/// Writes `languages.rs` into `out`: a module for each language, and the list of them all.
pub fn generate(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    let mut paths: Vec<_> =
        fs::read_dir("grammar")?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "grammar"));
    paths.sort();
    let mut declarations = Vec::new();
    for path in paths {
        let parsed = notation::parse(&fs::read_to_string(&path)?);
        declarations.extend(parsed.map_err(|cause| format!("{}: {cause}", path.display()))?);
    }
    let languages = model::resolve(declarations)?;
    // The expander is also built without the rest of the compiler, and needs only its own output.
    let parsed =
        languages.iter().find(|it| it.name == "Parsed").ok_or("there is no language Parsed")?;
    let alone = own(parsed)
        .replace("#[derive(Clone", "#[derive(serde::Serialize, serde::Deserialize, Clone");
    write_if_changed(&out.join("parsed.rs"), &alone)?;
    let mut code: String = languages.iter().map(|language| module(language, &languages)).collect();
    code += &rules::leaves(&languages);
    code += "every_language! {\n";
    for language in &languages {
        code += &format!("    {} {},\n", language.name, snake_case(&language.name));
    }
    Ok(write_if_changed(&out.join("languages.rs"), &(code + "}\n"))?)
}

fn own(language: &Language) -> String {
    [
        types::generate(language),
        syntax::generate(language),
        walks::visit(language),
        walks::translate(language, language),
    ]
    .concat()
}

fn module(language: &Language, languages: &[Language]) -> String {
    let sources = languages.iter().filter(|source| language.sources.contains(&source.name));
    format!(
        "#[doc = {doc:?}]\npub mod {module} {{\nuse crate::languages::{{facts, prelude::*, rules}};\n\
         pub const DESCRIPTION: Description = \
         Description {{ name: {name:?}, summary: {doc:?}, grammar: {grammar:?} }};\n\
         pub const FACTS: facts::Facts = facts::Facts::NONE{facts};\n\
         {rules}{own}{translations}}}\n",
        doc = language.doc,
        module = snake_case(&language.name),
        name = language.name,
        grammar = language.to_string(),
        facts = language
            .facts
            .iter()
            .map(|fact| format!(".with(facts::Fact::{fact})"))
            .collect::<String>(),
        rules = rules::generate(language),
        own = if language.name == "Parsed" {
            "pub use crate::common::parsed::*;".to_owned()
        } else {
            own(language)
        },
        translations = sources.map(|source| walks::translate(source, language)).collect::<String>(),
    )
}

fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}
