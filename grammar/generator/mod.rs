//! Turns the language declarations in `grammar/*.grammar` into Rust.
//!
//! `docs/architecture.md` describes the notation and what each language gets.

mod model;
mod notation;
mod recasts;
mod rules;
mod syntax;
mod templates;
mod translations;
mod types;
mod visits;

use crate::services::write_if_changed;
use model::Language;
use std::{error::Error, fs, path::Path};

/// The language that the expander makes. Its types are in `common/`, since `eval` needs them too.
const PARSED: &str = "Parsed";

/// Writes into `out` the types of `Parsed`, and a module for each language.
pub fn generate(out: &Path) -> Result<(), Box<dyn Error>> {
    let languages = model::resolve(declarations()?)?;
    let (mut code, mut rules) = (String::new(), rules::Rules::default());
    let mut recasts = recasts::Recasts::default();
    for language in &languages {
        let is_parsed = language.name == PARSED;
        let derives =
            if is_parsed { "Clone, serde::Serialize, serde::Deserialize" } else { "Clone" };
        let mut items = types::generate(language, derives) + &syntax::generate(language);
        items += &walks(language, &languages)?;
        if is_parsed {
            write_if_changed(&out.join("parsed.rs"), &items)?;
            items = "pub use crate::common::parsed::*;\n".to_owned();
        }
        items += &(templates::generate(language) + &rules.of(language));
        code += &module(language, &items);
        for source in &language.recasts_from {
            code += &recasts.between(find(&languages, source)?, language);
        }
    }
    code += &rules.finish(&languages);
    let names = languages.iter().map(|it| format!("{} {}, ", it.name, snake_case(&it.name)));
    code += &format!("every_language! {{ {} }}\n", names.collect::<String>());
    Ok(write_if_changed(&out.join("languages.rs"), &code)?)
}

fn declarations() -> Result<Vec<model::Declaration>, Box<dyn Error>> {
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
    Ok(declarations)
}

fn find<'a>(languages: &'a [Language], name: &str) -> Result<&'a Language, String> {
    languages.iter().find(|it| it.name == name).ok_or(format!("there is no language {name}"))
}

/// The traits that `language` asks for.
fn walks(language: &Language, languages: &[Language]) -> Result<String, String> {
    let each = language.walks.iter().map(|name| match (name.as_str(), name.strip_prefix("From")) {
        ("Visit", _) => Ok(visits::generate(language)),
        ("Rewrite", _) => Ok(translations::generate(language, language)),
        (_, Some(source)) => Ok(translations::generate(find(languages, source)?, language)),
        _ => Err(format!("the walk {name} is not Visit, Rewrite, or From and a language")),
    });
    each.collect()
}

fn module(language: &Language, items: &str) -> String {
    let Language { name, doc, facts, .. } = language;
    format!(
        "#[doc = {doc:?}]\npub mod {module} {{\nuse super::support::*;\n\
         pub const DESCRIPTION: Description = Description {{ name: {name:?}, summary: {doc:?} }};\n\
         pub const FACTS: Facts = Facts::NONE{facts};\n{items}}}\n",
        module = snake_case(name),
        facts = facts.iter().map(|fact| format!(".with(Fact::{fact})")).collect::<String>(),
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
