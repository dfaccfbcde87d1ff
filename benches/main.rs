//! Measures the executables that Schist builds: against a peer's, or one closure style against
//! another.

mod comparison;
mod compiler;
mod process;
mod program;
mod statistics;
mod table;

use clap::{Parser, ValueEnum};
use compiler::Compiler;
use program::Program;
use std::path::Path;
use std::process::ExitCode;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Builds each NAME.scm of a folder, runs it there with NAME.in as input, and prints a Markdown
/// table
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Arguments {
    /// A folder [default: benches/programs, benches/c for gcc, benches/ocaml for ocaml], then
    /// which of its programs [default: all]
    #[arg(value_name = "FOLDER | NAME")]
    words: Vec<String>,

    /// How often to run each executable
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,

    /// What to compare with
    #[arg(long, default_value = "chez")]
    peer: Peer,

    /// Leave lines that contain TEXT out when comparing outputs; may be repeated
    #[arg(long, value_name = "TEXT")]
    ignore: Vec<String>,

    /// Count closures and free-variable loads in each closure style, instead of timing
    #[arg(long, conflicts_with_all = ["runs", "peer"])]
    stats: bool,

    /// `cargo bench` passes this, and `cargo test --all-targets` does not.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Peer {
    /// Chez Scheme, on the whole program at its fastest safe level
    Chez,
    /// gcc -O2, on NAME.c
    Gcc,
    /// ocamlopt -O3, on NAME.ml
    Ocaml,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if !arguments.bench {
        eprintln!("The benchmarks run only under `cargo bench`, or with --bench.");
        return ExitCode::SUCCESS;
    }
    match measure(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn measure(arguments: &Arguments) -> Fallible<()> {
    let (peer, usual_folder) = match arguments.peer {
        Peer::Chez => (Compiler::Chez, "benches/programs"),
        Peer::Gcc => (Compiler::Gcc, "benches/c"),
        Peer::Ocaml => (Compiler::Ocaml, "benches/ocaml"),
    };
    let programs = match arguments.words.split_first() {
        Some((folder, names)) if Path::new(folder).is_dir() => {
            Program::find(Path::new(folder), names)?
        }
        _ => Program::find(Path::new(usual_folder), &arguments.words)?,
    };
    if arguments.stats {
        statistics::report(&programs, &arguments.ignore)
    } else {
        comparison::report(&programs, peer, arguments.runs, &arguments.ignore)
    }
}
