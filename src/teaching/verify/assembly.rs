//! Checks the assembly of any compiler of Essentials of Compilation, on the interpreter's machine.

use super::{Finding, Input};
use crate::common::syntax::{encoding, source::Sources};
use crate::interpreter::{self, Behaviour, Budget};
use crate::languages::facts::Facts;
use crate::languages::{prelude::*, x86_text};
pub use crate::passes::eoc::assembly::Stage;
use crate::passes::eoc::assembly::read;

const MEMORY_WORDS: usize = 16 << 20;

/// Assembly that has been read, with the text that its faults point into.
pub struct Assembly {
    sources: Sources,
    program: x86_text::Program,
}

impl Assembly {
    pub fn read(name: &str, text: &[u8], stage: Stage) -> Result<Self, Finding> {
        let mut sources = Sources::default();
        let file = sources.add(name, encoding::decode(text)).map_err(super::fault)?;
        match read(file, stage, &mut Names::default()) {
            Ok(program) => Ok(Self { sources, program }),
            Err(faults) => Err(Finding { faults, sources }),
        }
    }

    /// Whether it has preludes and conclusions.
    pub fn is_finished(&self) -> bool {
        self.program.unfinished.is_none()
    }

    pub fn has_variables(&self) -> bool {
        self.program.print().any(Var::starts)
    }

    /// Whether its instructions are as these `facts` say, as well as those of any assembly.
    pub fn obeys(&self, facts: Facts) -> bool {
        interpreter::load_forms(&self.program.print(), x86_text::FACTS.and(facts)).is_ok()
    }

    /// Runs it for up to so many `steps`. Fails if it breaks a rule, or if `judge` finds fault with what it does.
    pub fn run(
        self, input: &Input, steps: u64, judge: impl FnOnce(&Behaviour) -> Option<Diagnostic>,
    ) -> Result<Behaviour, Finding> {
        let forms = self.program.print();
        let outcome = interpreter::load_forms(&forms, x86_text::FACTS).and_then(|checked| {
            let behaviour = checked.interpret(input, Budget { steps, words: MEMORY_WORDS });
            // Whether a program needs a result depends on its language, which only `judge` knows.
            behaviour
                .misdeed()
                .filter(|_| behaviour.caveat.is_none() || !behaviour.output.is_empty())
                .or_else(|| judge(&behaviour))
                .map_or(Ok(behaviour), |fault| Err(fault.into()))
        });
        outcome.map_err(|faults| Finding { faults, sources: self.sources })
    }
}
