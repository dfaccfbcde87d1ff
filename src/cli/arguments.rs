//! The command line.

use super::json::MessageFormat;
use clap::{Args, Parser, Subcommand};
use schist::passes::options::{ClosureStyle, Dialect, HIGHEST_LEVEL};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  schist fib.scm                          Build ./fib
  schist run fib.scm 30                   Build it out of sight and run it
  schist check fib.scm                    Report its faults, and build nothing
  schist --emit=convert-closures fib.scm  Print the program after a pass
  schist --emit=all -o dumps fib.scm      Write every pass's output to a folder
  schist --from=convert-closures dump     Check a dump, and build from there
  schist explain uncover-free fib.scm     Describe a pass, and show what it changes
  schist explore fib.scm                  Write fib.html, to step through the passes
  schist passes -O0                       List the textbook pipeline";

/// A nanopass compiler from Scheme to x86-64 executables
#[derive(Parser)]
#[command(name = "schist", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// The program, or - for standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,

    /// Where to write the executable or the dump [default: FILE without its extension]
    #[arg(short, value_name = "OUT", allow_hyphen_values = true)]
    pub output: Option<PathBuf>,

    /// Print the program after PASS; also `asm`, or `all` with -o FOLDER
    #[arg(long, value_name = "PASS")]
    pub emit: Option<String>,

    /// Include in a dump the library code that the program uses
    #[arg(long, requires = "emit")]
    pub with_library: bool,

    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report a program's faults and warnings, without building it
    Check {
        #[command(flatten)]
        flags: Flags,

        /// The program, or - for standard input
        file: PathBuf,
    },
    /// Print a script that completes this command in a shell
    Completions { shell: clap_complete::Shell },
    /// Build a program out of sight and run it
    Run {
        #[command(flatten)]
        flags: Flags,

        /// The program, then its own arguments
        #[arg(value_name = "FILE [ARGS]", required = true, trailing_var_arg = true)]
        words: Vec<OsString>,
    },
    /// Say what a pass does and why, and show what it does to a program
    Explain(super::explain::Request),
    /// Write a web page that shows a program after every pass
    Explore(super::explore::Request),
    /// Check and interpret programs after each pass, and name the first pass that goes wrong
    Verify(super::verify::VerifyArguments),
    /// List the passes that run, in order
    Passes {
        #[command(flatten)]
        pipeline: PipelineFlags,
    },
}

/// The flags that decide which passes run. A dump's first line records them.
#[derive(Args, Clone, Copy, Default)]
pub struct PipelineFlags {
    /// 0: the textbook passes; 1: closure optimisations too; 2: everything [default: 2, or 0 with
    /// --emit, explain and explore]
    #[arg(short = 'O', value_name = "LEVEL", overrides_with = "level", value_parser = clap::value_parser!(u8).range(..=i64::from(HIGHEST_LEVEL)))]
    pub level: Option<u8>,

    /// The program's language [default: by its extension]
    #[arg(long, value_name = "DIALECT", ignore_case = true)]
    pub lang: Option<Dialect>,

    /// How closures are represented [default: flat]
    #[arg(long, value_name = "STYLE")]
    pub closures: Option<ClosureStyle>,

    /// Make the executable report its closures and collections when it exits
    #[arg(long)]
    pub stats: bool,

    /// Describe source lines and frames for a debugger
    #[arg(short = 'g')]
    pub debug: bool,
}

/// Reads the flags in a dump's first line.
#[derive(Parser)]
#[command(no_binary_name = true)]
pub struct RecordedFlags {
    #[command(flatten)]
    pub pipeline: PipelineFlags,
}

#[derive(Args, Default)]
pub struct Flags {
    #[command(flatten)]
    pub pipeline: PipelineFlags,

    /// FILE is a dump made after PASS: check it and carry on from there
    #[arg(long, value_name = "PASS")]
    pub from: Option<String>,

    #[command(flatten)]
    pub replacements: super::replacements::Replacements,

    /// Look for libraries in this folder too
    #[arg(short = 'I', value_name = "FOLDER")]
    pub include: Vec<PathBuf>,

    /// Link the C library in, so that the executable needs no shared object
    #[arg(long = "static")]
    pub is_static: bool,

    /// How to show faults and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,

    /// Report on standard error how long each pass takes
    #[arg(long)]
    pub time_passes: bool,
}
