//! `schist verify`: a verdict on each file, and then a count.

use super::output::{Failure, print, render};
use super::{flags::Flags, job::Job, verify_assembly};
use clap::Args;
use schist::common::loader::{Disk, Loader};
use schist::common::syntax::diagnostic::counted;
use schist::passes::options::{Dialect, HIGHEST_LEVEL};
use schist::passes::pass::Artifact;
use schist::teaching::verify::{Finding, Input, Verifier};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct VerifyArguments {
    /// The programs. NAME.in beside one is its standard input. NAME.s is assembly from a compiler of
    /// Essentials of Compilation, and is compared with the .rkt or .py file after it, or else beside it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Give up interpreting a source program after this many steps
    #[arg(long, value_name = "COUNT", default_value_t = 10_000_000)]
    steps: u64,

    #[command(flatten)]
    flags: Flags,
}

enum Verdict {
    /// With what could not be compared.
    Passed { passes: usize, notes: Vec<String> },
    /// For assembly, with what it has done.
    Ran(String),
    /// With where, and the diagnostics as text.
    Failed(String, String),
}

pub fn verify(arguments: &VerifyArguments) -> Result<(), Failure> {
    let (standard_input, mut failed, mut partial) = (Input::default(), 0, 0);
    let (mut files, mut count) = (arguments.files.iter().peekable(), 0);
    while let Some(file) = files.next() {
        let name = file.display();
        count += 1;
        let verdict = if arguments.is_assembly(file) {
            let source = files.next_if(|it| verify_assembly::is_source(it)).cloned();
            judge_assembly(file, source, arguments.steps, &standard_input)
        } else {
            judge(file, arguments, &standard_input)
        };
        let verdict = match verdict {
            Err(Failure::Usage(message)) if arguments.files.len() > 1 => {
                Verdict::Failed("to start".to_owned(), format!("error: {message}\n"))
            }
            verdict => verdict?,
        };
        print(&match verdict {
            Verdict::Passed { passes, notes } => {
                partial += usize::from(!notes.is_empty());
                let notes: String = notes.iter().map(|note| format!("  note: {note}\n")).collect();
                let plural = if passes == 1 { "" } else { "es" };
                format!("{name}: ok, {passes} pass{plural} checked\n{notes}")
            }
            Verdict::Ran(deeds) => format!("{name}: ok, {deeds}\n"),
            Verdict::Failed(place, faults) => {
                failed += 1;
                format!("{name}: FAILED {place}\n{faults}")
            }
        })?;
    }
    if partial > 0 {
        let files = counted(partial, "file");
        print(&format!("{files} passed with a part of the comparison left out, as noted\n"))?;
    }
    print(&format!("{} passed, {failed} failed\n", count - failed))?;
    if failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}

impl VerifyArguments {
    fn is_assembly(&self, file: &Path) -> bool {
        let dialect =
            Dialect::of_extension(&file.extension().unwrap_or_default().to_string_lossy());
        let is_named = self.flags.pipeline.lang == Some(Dialect::X86);
        (is_named || dialect == Dialect::X86) && self.flags.from.is_none()
    }
}

fn judge_assembly(
    file: &Path, source: Option<PathBuf>, steps: u64, standard_input: &Input,
) -> Result<Verdict, Failure> {
    let source = source.or_else(|| verify_assembly::source_beside(file));
    let beside_source = source.as_deref().map(input_beside).transpose()?.flatten();
    let own_input = input_beside(file)?.or(beside_source).map(Input::of);
    let outcome = verify_assembly::judge(
        file,
        source.as_deref(),
        own_input.as_ref().unwrap_or(standard_input),
        steps,
    )?;
    Ok(outcome
        .map_or_else(|faults| Verdict::Failed("on the machine".to_owned(), faults), Verdict::Ran))
}

fn judge(
    file: &Path, arguments: &VerifyArguments, standard_input: &Input,
) -> Result<Verdict, Failure> {
    let mut job = Job::new(file, &arguments.flags, "asm", HIGHEST_LEVEL)?;
    let own_input = input_beside(file)?.map(Input::of);
    let input = own_input.as_ref().unwrap_or(standard_input);
    let mut verifier =
        Verifier::new(input, arguments.steps, job.options.dialect == Dialect::Scheme);
    let replacements = &arguments.flags.replacements;
    let at = |pass: &str, Finding { faults, sources }| {
        Verdict::Failed(format!("at {pass}"), render(&faults, &sources, &std::io::stdout()))
    };

    // The built-in passes say whether the source is a program at all, and what it means.
    let mut first = None;
    let built_in = job.attempt(false, |pass, artifact| {
        _ = first.get_or_insert_with(|| (pass.name.clone(), artifact.clone()))
    });
    if let Err((_, faults)) = &built_in.outcome {
        let place = "to compile, so there is nothing to verify";
        return Ok(Verdict::Failed(place.to_owned(), job.render(faults)));
    }
    if let Some((pass, Artifact::Program(program))) = &first
        && let Err(finding) = verifier.start(pass, program)
    {
        return Ok(at(pass, finding));
    }

    let (mut failure, mut passes) = (None, 0);
    let attempt = job.attempt(true, |pass, artifact| {
        passes += 1;
        if failure.is_none() {
            let outcome = match artifact {
                Artifact::Program(program) => verifier.after(&pass.name, program),
                Artifact::Assembly(text) => verifier.finish(text, replacements.time_limit()),
                Artifact::Source(_) => Ok(()),
            };
            failure = outcome.err().map(|finding| at(&pass.name, finding));
        }
    });
    if let (None, Ok(Artifact::Assembly(assembly)), Ok(Artifact::Assembly(reference))) =
        (&failure, &attempt.outcome, &built_in.outcome)
    {
        let outcome = verifier.compare_executables(assembly, reference, replacements.time_limit());
        let suspects = Vec::from_iter(replacements.names()).join(" or ");
        failure = outcome.err().map(|finding| at(&suspects, finding));
    }
    // The source's own warnings are not verify's business, but a command's are.
    let warnings = attempt.warnings.into_iter().filter(|it| !built_in.warnings.contains(it));
    print(&job.render(&Vec::from_iter(warnings)))?;
    Ok(match (failure, attempt.outcome) {
        (Some(verdict), _) => verdict,
        (None, Err((pass, faults))) => Verdict::Failed(format!("at {pass}"), job.render(&faults)),
        (None, Ok(_)) => Verdict::Passed { passes, notes: verifier.notes },
    })
}

/// The input for a run of `file`, if there is a file of the same name that ends in `.in`.
pub fn input_beside(file: &Path) -> Result<Option<Vec<u8>>, Failure> {
    let path = file.with_extension("in");
    let bytes = path.is_file().then(|| Disk::default().read(&path)).transpose();
    bytes.map_err(|cause| Failure::Usage(format!("cannot read {}: {cause}", path.display())))
}
