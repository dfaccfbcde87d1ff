//! `schist completions`: a script that teaches a shell the commands, the flags and the passes.

use super::arguments::Arguments;
use super::output::{Failure, print};
use clap::builder::PossibleValuesParser;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use schist::common::collections::OrderedSet;
use schist::passes::pipeline::every_pass;

pub fn completions(shell: Shell) -> Result<(), Failure> {
    // A bare `*` would be a pattern to the shell, and the name is accepted without it.
    let passes =
        every_pass().into_iter().map(|(pass, _)| pass.name.trim_end_matches('*').to_owned());
    let mut command = offer_passes(Arguments::command(), &passes.collect());
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "schist", &mut script);
    print(&String::from_utf8_lossy(&script))
}

/// The parser itself takes any word as a pass, so that a mistake gets a better message than clap's.
fn offer_passes(command: Command, passes: &OrderedSet<String>) -> Command {
    command.mut_subcommands(|subcommand| offer_passes(subcommand, passes)).mut_args(|argument| {
        let others = match argument.get_id().as_str() {
            "emit" => &["asm", "all"][..],
            "from" | "pass" => &[],
            _ => return argument,
        };
        let names = passes.iter().cloned().chain(others.iter().map(|&other| other.to_owned()));
        argument.value_parser(PossibleValuesParser::new(names))
    })
}
