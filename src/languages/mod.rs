//! The intermediate languages, which are generated from `grammar/*.grammar`.
//!
//! A *terminal* is a leaf of a grammar, and is written by hand. Those that the expander needs are
//! in `common/terminals/`. The back end's and the dialects' are here.

mod builders;
pub mod course;
pub mod dialects;
pub mod eoc;
pub mod extras;
pub mod facts;
pub mod glossary;
pub mod machine;
pub mod rules;
pub mod static_type;
pub mod template;

use crate::common::prelude::*;
use crate::common::terminals::{names::Mentions, printing::Show};

/// Everything that a declaration may name, which is also what most passes need.
pub mod prelude {
    pub use super::course::*;
    pub use super::dialects::{L4Label, L5Primitive, Numeral, TypedLiteral, TypedPrimitive};
    pub use super::eoc::{
        ByteRegister, Conclusion, ConditionCode, Name, Opcode, RuntimeFunction, RuntimeVariable,
        Suffixed, Unfinished,
    };
    pub use super::machine::{
        Argument, Arity, Condition, External, Home, Mnemonic, Part, Register, Slot, Width,
    };
    pub use super::static_type::StaticType;
    pub use crate::common::prelude::*;
    pub use crate::common::terminals::position::{at, here};
}

/// A language, for people to read.
pub struct Description {
    pub name: &'static str,
    pub summary: &'static str,
}

/// The `Program` type of a language.
pub trait Member: Into<Program> {
    const LANGUAGE: Language;

    /// `program`, if it is in this language.
    fn extract(program: Program) -> Option<Self>;
}

impl Program {
    /// The same program in `language`, which must be able to say it in the same words.
    pub fn retold_in(self, language: Language) -> Result<Self, Diagnostic> {
        if self.language() == language { Ok(self) } else { language.read(&self.print()) }
    }
}

/// Converts a node to another language in which it is written nearly alike; see `recasts-from`.
pub trait Recast<T> {
    fn recast(self) -> T;
}

impl<A: Recast<B>, B> Recast<Vec<B>> for Vec<A> {
    fn recast(self) -> Vec<B> {
        self.into_iter().map(A::recast).collect()
    }
}

/// The generated code calls this once, with the list of languages.
macro_rules! every_language {
    ($($name:ident $module:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Language { $($name,)* }

        /// A program in any language.
        #[derive(Clone)]
        pub enum Program { $($name($module::Program),)* }

        impl Language {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn description(self) -> Description {
                match self { $(Self::$name => $module::DESCRIPTION,)* }
            }

            pub fn rules(self) -> &'static [&'static rules::Rule] {
                match self { $(Self::$name => $module::RULES,)* }
            }

            pub fn facts(self) -> facts::Facts {
                match self { $(Self::$name => $module::FACTS,)* }
            }

            /// Reads a program, given the list of its top-level forms.
            pub fn read(self, forms: &Datum) -> Result<Program, Diagnostic> {
                match self { $(Self::$name => $module::Program::read(forms).map(Program::$name),)* }
            }
        }

        impl Program {
            pub fn language(&self) -> Language {
                match self { $(Self::$name(_) => Language::$name,)* }
            }

            /// The list of the program's top-level forms.
            pub fn print(&self) -> Datum {
                match self { $(Self::$name(program) => program.print(),)* }
            }

            pub fn mentions(&self) -> Mentions {
                let mut mentions = Mentions::default();
                match self { $(Self::$name(program) => program.show(&mut mentions),)* }
                mentions
            }
        }

        $(
            impl From<$module::Program> for Program {
                fn from(program: $module::Program) -> Self {
                    Self::$name(program)
                }
            }

            impl Member for $module::Program {
                const LANGUAGE: Language = Language::$name;

                fn extract(program: Program) -> Option<Self> {
                    if let Program::$name(program) = program { Some(program) } else { None }
                }
            }
        )*
    };
}

/// The generated code calls this once too, with the terminals that the languages have.
macro_rules! every_terminal {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum TerminalKind { $($name,)* }

        impl TerminalKind {
            /// Whether `datum` is one of these.
            pub fn admits(self, datum: &Datum) -> bool {
                match self { $(Self::$name => <prelude::$name as Syntax>::read(datum).is_ok(),)* }
            }
        }
    };
}

/// Generated code treats every form alike, even one that is already of the right type.
#[allow(clippy::useless_conversion, unused_braces)]
mod generated {
    use super::{prelude::at, *};

    /// What the code of each language uses.
    mod support {
        pub use crate::common::terminals::printing::{Page, Show, print};
        pub use crate::common::terminals::reading::{no_such_form, read_form};
        pub use crate::languages::facts::{Fact, Facts};
        pub use crate::languages::{Description, prelude::*, rules::Rule, template::Head};
    }

    include!(concat!(env!("OUT_DIR"), "/languages.rs"));
}

pub use generated::*;
