//! The choices that decide which passes run.

use clap::ValueEnum;
use std::fmt;

pub const HIGHEST_LEVEL: u8 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub level: u8,
    pub dialect: Dialect,
    pub closures: ClosureStyle,
    /// Whether the executable counts its closures.
    pub statistics: bool,
    /// Whether the assembly describes its lines and frames for a debugger. It changes no other
    /// pass.
    pub debug: bool,
    /// Whether the executable can be interrupted in any loop, as the REPL's must.
    pub polls: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum)]
pub enum Dialect {
    #[default]
    Scheme,
    L5,
    L4,
    /// The typed language of Essentials of Compilation
    #[value(alias = "rkt")]
    Typed,
    /// The Scheme of the Indiana course, through the passes of its handouts
    #[value(alias = "p523")]
    P423,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum)]
pub enum ClosureStyle {
    /// A closure holds its code and its free variables
    #[default]
    Flat,
    /// A closure holds its code and an environment of its free variables
    EnvFlat,
    /// Environments are linked to the enclosing one, and copy nothing from it
    EnvShared,
    /// Known calls pass only an environment
    EnvKnown,
}

impl Options {
    /// Every set of options that asks for at least as much, those most like these first.
    pub fn variations(self) -> impl Iterator<Item = Self> {
        let dialects =
            std::iter::once(self.dialect).chain(Dialect::value_variants().iter().copied());
        dialects.flat_map(move |dialect| {
            let styles = std::iter::once(self.closures)
                .chain(ClosureStyle::value_variants().iter().copied());
            styles.flat_map(move |closures| {
                [self.statistics, true].into_iter().flat_map(move |statistics| {
                    let options = Self { dialect, closures, statistics, ..self };
                    (self.level..=HIGHEST_LEVEL).map(move |level| Self { level, ..options })
                })
            })
        })
    }
}

impl Dialect {
    pub fn of_extension(extension: &str) -> Self {
        let has_it = |dialect: &Self| {
            dialect.extensions().iter().any(|it| it.eq_ignore_ascii_case(extension))
        };
        Self::value_variants().iter().copied().find(has_it).unwrap_or_default()
    }

    /// As `--lang` has it.
    pub fn name(self) -> String {
        self.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
    }

    /// Whether it takes every program of the Indiana course.
    pub fn has_courses_programs(self) -> bool {
        matches!(self, Self::Scheme | Self::P423)
    }

    /// What the names of its files end in.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Scheme | Self::P423 => &["scm", "ss"],
            Self::L5 => &["L5"],
            Self::L4 => &["L4"],
            Self::Typed => &["rkt"],
        }
    }
}

/// As flags of the command line.
impl fmt::Display for Options {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fn flag<T: ValueEnum + Default + PartialEq>(name: &str, value: &T) -> String {
            let given = value.to_possible_value().filter(|_| *value != T::default());
            given.map_or(String::new(), |value| format!(" --{name}={}", value.get_name()))
        }
        let statistics = if self.statistics { " --stats" } else { "" };
        let (lang, closures) = (flag("lang", &self.dialect), flag("closures", &self.closures));
        write!(out, "-O{}{lang}{closures}{statistics}", self.level)
    }
}
