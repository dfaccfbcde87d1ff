//! Generates the reader's parser and the intermediate languages, and builds the runtime.

#[path = "build/command.rs"]
mod command;
#[path = "grammar/generator/mod.rs"]
mod generator;
#[path = "build/objects.rs"]
mod objects;
#[path = "build/runtime.rs"]
mod runtime;
#[path = "build/services.rs"]
mod services;

use std::{env, error::Error, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()?;
    generator::generate(&out)?;
    runtime::build(&out)
}
