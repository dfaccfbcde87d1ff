//! `schist exercise`.

use super::flags::PipelineFlags;
use super::output::{Failure, print};
use super::selection;
use clap::Args;
use schist::common::loader::cause;
use schist::driver::toolchain;
use schist::passes::options::Dialect;
use schist::teaching::exercise::{Starter, kit};
use std::path::PathBuf;

#[derive(Args)]
pub struct Request {
    /// The pass; `schist passes --lang=p423` lists the course's
    pass: String,

    /// The folder to write [default: the pass's name]
    #[arg(short, value_name = "FOLDER")]
    output: Option<PathBuf>,

    /// The language that the pass is to be written in
    #[arg(long, value_name = "LANGUAGE", default_value = "scheme")]
    starter: Starter,

    #[command(flatten)]
    pipeline: PipelineFlags,
}

pub fn exercise(request: &Request) -> Result<(), Failure> {
    let options = request.pipeline.options(Dialect::P423, 0, &[&request.pass]);
    let passes = selection::passes(options)?;
    let position = selection::position(&passes, &request.pass, options)?;
    let files = kit(options, position, request.starter).map_err(Failure::Usage)?;
    let name = passes[position].name.trim_end_matches('*');
    let folder = request.output.clone().unwrap_or_else(|| name.into());
    // Whatever is there may be somebody's answer.
    let mut paths = files.iter().map(|(name, _)| folder.join(name));
    if let Some(path) = paths.find(|path| path.symlink_metadata().is_ok()) {
        let message = format!("{} is there already; choose another folder with -o", path.display());
        return Err(Failure::Usage(message));
    }
    for (name, text) in &files {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(&folder);
        std::fs::create_dir_all(parent).map_err(|error| {
            Failure::Build(format!("cannot make {}: {}", parent.display(), cause(&error)))
        })?;
        toolchain::install(&path, text.as_bytes(), false).map_err(Failure::Build)?;
    }
    print(&format!("Start with {}\n", folder.join(&files[0].0).display()))
}
