//! Generates the reader's parser and the intermediate languages, and builds the runtime.

#[path = "build/runtime.rs"]
mod runtime;
#[path = "build/services.rs"]
mod services;

use std::{env, error::Error, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    runtime::build(&out)
}
