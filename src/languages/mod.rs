//! The intermediate languages, generated from `grammar/*.grammar`, and the terminals they are made
//! of.
//!
//! A *terminal* is a leaf of a grammar, such as a variable or a register, and is written by hand
//! here.

mod builders;
pub mod course;
pub mod dialects;
pub mod extras;
pub mod facts;
pub mod glossary;
pub mod machine;
pub mod rules;
pub mod static_type;

use crate::common::syntax::datum::Datum;
use crate::common::syntax::diagnostic::Diagnostic;
use crate::common::terminals::names::{self, Mentions};
use crate::common::terminals::notation::Syntax;

/// Everything that a declaration may name, which is also what most passes need.
pub mod prelude {
    pub use super::Description;
    pub use super::course::*;
    pub use super::dialects::{L4Label, L5Primitive, Numeral, TypedLiteral, TypedPrimitive};
    pub use super::machine::{
        Argument, Arity, Condition, External, Home, Mnemonic, Part, Register, Slot, Width,
    };
    pub use super::static_type::StaticType;
    pub use crate::common::prelude::*;
}

/// A language, for people to read.
pub struct Description {
    pub name: &'static str,
    pub summary: &'static str,
    pub grammar: &'static str,
}

/// The `Program` type of a language.
pub trait Member: Into<Program> {
    const LANGUAGE: Language;

    /// `program`, if it is in this language.
    fn extract(program: Program) -> Option<Self>;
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

            pub fn rules(self) -> &'static [rules::Rule] {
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
                match self { $(Self::$name(program) => $module::Visit::program(&mut mentions, program),)* }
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

            impl $module::Visit for Mentions {
                fn var(&mut self, var: &names::Var) {
                    self.used_vars.insert(*var);
                }

                fn new_var(&mut self, var: &names::Var) {
                    self.bound_vars.push(*var);
                }

                fn label(&mut self, label: &names::Label) {
                    self.used_labels.insert(*label);
                }

                fn new_label(&mut self, label: &names::Label) {
                    self.bound_labels.push(*label);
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

/// A generated walk converts every form alike, even one that is already of the right type.
#[allow(clippy::useless_conversion)]
mod generated {
    use super::*;

    include!(concat!(env!("OUT_DIR"), "/languages.rs"));
}

pub use generated::*;
