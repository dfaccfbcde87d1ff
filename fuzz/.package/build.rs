//! Generates what the runtime's source includes, as the compiler's own build script does.

#[path = "../../grammar/generator/mod.rs"]
mod generator;
#[allow(dead_code)] // Nothing is linked here, so the list of entries is not read.
#[path = "../../build/services.rs"]
mod services;

use std::{env, error::Error, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    env::set_current_dir("../..")?;
    let (root, out) = (env::current_dir()?, PathBuf::from(env::var("OUT_DIR")?));
    println!("cargo::rustc-env=SCHIST_ROOT={}", root.display());
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()?;
    generator::generate(&out)?;
    services::generate(&root.join("runtime"), &out).map(drop)
}
