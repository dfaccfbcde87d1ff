//! Works out the pipeline from the flags and from the passes that the user names.

use super::{flags::PipelineFlags, output::Failure};
use schist::common::collections::OrderedSet;
use schist::common::syntax::diagnostic::did_you_mean;
use schist::passes::options::{Chapter, ClosureStyle, Dialect, HIGHEST_LEVEL, Options};
use schist::passes::pass::Pass;
use schist::passes::pipeline::{every_pass, pipeline};

/// Other names that `--emit` and `--from` take.
const ALIASES: [(&str, &str); 7] = [
    ("l4", "convert-to-l4"),
    ("l4", "parse-l4"),
    ("asm", "generate-x86-64"),
    ("asm", "print-x86"),
    ("remove-complex-opera", "remove-complex-opera*"),
    ("remove-complex-opera*", "remove-complex-operands"),
    ("uncover-get", "uncover-get!"),
];

impl PipelineFlags {
    /// These flags, with `other` for those not given.
    pub fn or(self, other: Self) -> Self {
        Self {
            level: self.level.or(other.level),
            lang: self.lang.or(other.lang),
            chapter: self.chapter.or(other.chapter),
            closures: self.closures.or(other.closures),
            stats: self.stats || other.stats,
            debug: self.debug || other.debug,
        }
    }

    /// The one that the flags name or imply.
    pub fn dialect(self) -> Option<Dialect> {
        self.lang.or(self.chapter.map(|_| Dialect::Eoc))
    }

    /// With no level given, it is `usual`, or the lowest that runs all the passes `named`.
    pub fn options(self, dialect: Dialect, usual: u8, named: &[&str]) -> Options {
        let (dialect, closures) =
            (self.dialect().unwrap_or(dialect), self.closures.unwrap_or_default());
        let (chapter, statistics, debug) =
            (self.chapter.unwrap_or_default(), self.stats, self.debug);
        let options = Options {
            level: HIGHEST_LEVEL,
            dialect,
            closures,
            chapter,
            statistics,
            debug,
            polls: false,
        };
        let is_named = |pass: &Pass| named.iter().any(|name| is_called(pass, name));
        let needed = pipeline(options).into_iter().filter(is_named).map(|pass| pass.level);
        Options { level: self.level.unwrap_or_else(|| needed.fold(usual, u8::max)), ..options }
    }
}

/// The pipeline for `options`, unless they contradict each other.
pub fn passes(options: Options) -> Result<Vec<Pass>, Failure> {
    let message = match options.dialect {
        dialect if dialect != Dialect::Scheme && options.closures != ClosureStyle::Flat => {
            "--closures is for Scheme; the other dialects have closures of their own"
        }
        dialect if dialect != Dialect::Eoc && options.chapter != Chapter::All => {
            "--chapter is for --lang=eoc"
        }
        dialect if dialect.is_the_books() && (options.statistics || options.debug) => {
            "--stats and -g need Schist's own back end, which --lang=typed has"
        }
        _ => return Ok(pipeline(options)),
    };
    Err(Failure::Usage(message.to_owned()))
}

pub fn is_called(pass: &Pass, name: &str) -> bool {
    pass.name == name || ALIASES.contains(&(name, &pass.name))
}

/// Where the pass called `name` is in `passes`, which is the pipeline for `options`.
pub fn position(passes: &[Pass], name: &str, options: Options) -> Result<usize, Failure> {
    passes.iter().position(|pass| is_called(pass, name)).ok_or_else(|| {
        let runs_it = |other: &Options| pipeline(*other).iter().any(|pass| is_called(pass, name));
        Failure::Usage(match options.variations().find(runs_it) {
            Some(other) => {
                format!("the pass `{name}` does not run with {options}; it runs with {other}")
            }
            None => format!("there is no pass `{name}`; {}", suggestion(name)),
        })
    })
}

fn suggestion(name: &str) -> String {
    let passes: OrderedSet<String> = every_pass().into_iter().map(|(pass, _)| pass.name).collect();
    let names = || passes.iter().map(String::as_str).chain(["asm", "all"]);
    let longer = names().filter(|other| name.len() > 2 && other.contains(name));
    let longer: Vec<String> = longer.map(|other| format!("`{other}`")).collect();
    did_you_mean(name, names()).unwrap_or_else(|| match longer[..] {
        [] => "`schist passes` lists them".to_owned(),
        _ => format!("did you mean {}?", longer.join(" or ")),
    })
}
