//! Generates what the runtime's source includes.

#[allow(dead_code)] // Nothing is linked here, so the list of entries is not read.
#[path = "../build/services.rs"]
mod services;

use std::{env, error::Error, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    services::generate(Path::new("../../runtime"), Path::new(&env::var("OUT_DIR")?)).map(drop)
}
