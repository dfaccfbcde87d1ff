//! The parts of a language that only some pipelines use.
//!
//! One language serves every level and several dialects, so its grammar has forms that a given
//! pipeline never makes. A grammar says which *extra* such a form needs, and `passes/pipeline.rs`
//! which pass brings each extra in. `schist explain` then shows only what can be there. The readers
//! take no notice of this: they accept the whole of a language.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    /// The constants, primitives and rest parameters of full Scheme.
    Scheme,
    /// The primitives that L5 and L4 come down to.
    L5,
    /// The primitives that the typed language comes down to.
    Typed,
    /// The operators and services of the Indiana course's raw words.
    RawWords,
    LetrecChecks,
    Data,
    Globals,
    Boxes,
    Loops,
    DirectCalls,
    StaticClosures,
    NoClosures,
    SharedClosures,
    /// The primitives that read and fill closures.
    ClosureSlots,
    /// The primitives that make, read and fill environments.
    Environments,
    /// The counters of `--stats`.
    Counters,
    /// Tagged values, with their checks and their collector.
    Values,
    /// What comes of guessing and inferring types: cold blocks, and raw floats.
    Guesses,
    HeapChecks,
    /// The places at which the REPL can stop a form.
    Polls,
    /// Variables that wait in the frame during a call.
    Saves,
    /// The registers and the runtime of Essentials of Compilation. Its chapters add the next six.
    Eoc,
    Booleans,
    While,
    Tuples,
    Arrays,
    Functions,
    Lambdas,
    /// `vectorof-ref` and its kin.
    ResolvedArrays,
    /// These two take primitives away.
    Shrunk,
    ExposedAllocation,
}

impl Extra {
    /// A word that shows in a grammar with this extra, and what someone who meets it must know.
    pub fn note(self) -> Option<(&'static str, &'static str)> {
        Some(match self {
            Self::Data => (
                "define-datum",
                "define-datum gives a quoted datum a label, by which the program refers to it.",
            ),
            Self::Globals => (
                "define-global",
                "define-global gives a variable a fixed address, which global reads and set-global! assigns.",
            ),
            Self::Loops => (
                "goto",
                "A loop is like a letrec whose procedures are only ever jumped to, by goto in tail position.",
            ),
            Self::StaticClosures => (
                "define-closure",
                "define-closure gives a label to a closure that holds nothing but the code at another.",
            ),
            Self::NoClosures => {
                ("bind-free", "A procedure that needs no closure has none in its bind-free form.")
            }
            Self::SharedClosures => (
                "closures",
                "A procedure that uses the closure of another is listed there after the code.",
            ),
            _ => return None,
        })
    }
}
