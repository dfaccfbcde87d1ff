//! The choices that decide which passes run.

pub use crate::languages::eoc::Chapter;
use clap::ValueEnum;
use std::fmt;

pub const HIGHEST_LEVEL: u8 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub level: u8,
    pub dialect: Dialect,
    pub closures: ClosureStyle,
    /// Of Essentials of Compilation.
    pub chapter: Chapter,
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
    /// The typed language of Essentials of Compilation, through Schist's own back end
    #[value(alias = "rkt")]
    Typed,
    /// The Scheme of the Indiana course, through the passes of its handouts
    #[value(alias = "p523")]
    P423,
    /// The typed language, through the passes of Essentials of Compilation
    Eoc,
    /// The assembly that a compiler of that book writes
    X86,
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
        fn from<T: ValueEnum + Copy + 'static>(own: T) -> impl Iterator<Item = T> {
            std::iter::once(own).chain(T::value_variants().iter().copied())
        }
        let languages = from(self.dialect).flat_map(move |dialect| {
            let chapters = from(self.chapter).filter(move |_| dialect == Dialect::Eoc);
            let only = (dialect != Dialect::Eoc).then(Chapter::default);
            chapters.chain(only).map(move |chapter| (dialect, chapter))
        });
        languages.flat_map(move |(dialect, chapter)| {
            let styles =
                from(self.closures).take(if dialect.is_the_books() { 1 } else { usize::MAX });
            styles.flat_map(move |closures| {
                let counting = [self.statistics, true].into_iter();
                counting.take(if dialect.is_the_books() { 1 } else { 2 }).flat_map(
                    move |statistics| {
                        let options = Self { dialect, closures, chapter, statistics, ..self };
                        (self.level..=HIGHEST_LEVEL).map(move |level| Self { level, ..options })
                    },
                )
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

    /// Whether it ends in the x86 of Essentials of Compilation, and links with that book's runtime.
    /// Such a dialect has the same passes at every level.
    pub fn is_the_books(self) -> bool {
        matches!(self, Self::Eoc | Self::X86)
    }

    /// What the names of its files end in.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Scheme | Self::P423 => &["scm", "ss"],
            Self::L5 => &["L5"],
            Self::L4 => &["L4"],
            Self::Typed | Self::Eoc => &["rkt"],
            Self::X86 => &["s"],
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
        let chapter = flag("chapter", &self.chapter);
        write!(out, "-O{}{lang}{chapter}{closures}{statistics}", self.level)
    }
}
