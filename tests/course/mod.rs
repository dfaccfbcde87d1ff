//! `--lang=p423`, and the kit for teaching with it.

mod editing;
mod mistakes;
mod mutants;
mod scores;

use crate::support::{Outcome, files, finish, same, schist};
use libtest_mimic::Trial;
use schist::common::syntax::datum::Datum;
use schist::common::syntax::encoding;
use schist::common::syntax::source::Sources;
use schist::driver::dump;
use schist::passes::options::{Chapter, ClosureStyle, Dialect, Options};
use schist::passes::pipeline::pipeline;
use std::path::Path;

pub const COURSE: Options = Options {
    level: 0,
    dialect: Dialect::P423,
    chapter: Chapter::All,
    closures: ClosureStyle::Flat,
    statistics: false,
    debug: false,
    polls: false,
};

pub fn trials() -> Vec<Trial> {
    let mut paths = files("teaching/programs");
    paths.retain(|path| !path.iter().any(|folder| folder == "eoc" || folder == "python"));
    let programs = paths.into_iter().enumerate().map(|(index, path)| {
        Trial::test(format!("course {}", path.display()), move || program(&path, index % 3))
    });
    let examples = Trial::test("course examples are in the course's languages", examples);
    let others = [mistakes::trials(), scores::trials(), mutants::trials()].into_iter().flatten();
    programs.chain([examples]).chain(others).collect()
}

pub fn read(text: &str) -> Vec<Datum> {
    let mut sources = Sources::default();
    let forms = dump::forms(sources.add("text", encoding::decode(text.as_bytes())).unwrap());
    forms.unwrap().list().unwrap().to_vec()
}

/// The first line of a program gives its value, or says that it must be refused. One in a folder
/// is in the dialect of that name.
fn program(path: &Path, level: usize) -> Outcome {
    let source = std::fs::read_to_string(path)?;
    let mut command = schist();
    let folder = path.parent().unwrap().file_name().unwrap().to_string_lossy();
    let dialect = folder.replace("programs", "p423");
    command.args(["run", &format!("--lang={dialect}"), &format!("-O{level}")]).arg(path);
    let run = finish(command.env("SCHIST_GC_STRESS", "1"), b"");
    match source.lines().next().and_then(|line| line.strip_prefix(";; => ")) {
        Some(value) => {
            same("the output", &format!("{value} "), &(run.stdout + &run.stderr).replace('\n', " "))
        }
        None if run.status == Some(1)
            && run.stderr.contains(&format!("{}:{}:", path.display(), source.lines().count())) =>
        {
            Ok(())
        }
        None => Err(format!("it is not refused at its place:\n{}", run.stderr).into()),
    }
}

/// The header of a borrowed pass is shown to the course's students too.
fn examples() -> Outcome {
    for pass in pipeline(COURSE).iter().filter(|pass| pass.stage == "course") {
        let header = pass.header();
        for (language, text) in [(pass.input, header.before), (pass.output, header.after)] {
            let forms = Datum::proper(schist::common::syntax::source::Span::NONE, read(&text));
            if let Some(Err(fault)) = language.map(|language| language.read(&forms)) {
                return Err(format!("{}: {}", pass.name, fault.message).into());
            }
        }
    }
    Ok(())
}
