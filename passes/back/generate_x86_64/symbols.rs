//! The assembler's name for each label: as close to the source's as it allows.

use crate::language::framed::{Definition, Program};
use crate::language::names::stem;
use crate::language::prelude::*;

const LONGEST_NAME: usize = 60;

#[derive(Default)]
pub struct Symbols {
    names: HashMap<Label, String>,
    taken: HashSet<String>,
}

impl Symbols {
    /// Procedures and definitions get symbols that debuggers and profilers can see.
    pub fn of(program: &Program) -> Self {
        let mut symbols = Self::default();
        let defined = program.definitions.iter().map(|definition| match definition {
            Definition::DefineDatum(datum) => datum.label,
            Definition::DefineGlobal(global) => global.label,
            Definition::DefineClosure(closure) => closure.label,
        });
        for label in program.procedures.iter().map(|procedure| procedure.label).chain(defined) {
            symbols.add(label, "");
        }
        symbols
    }

    fn add(&mut self, label: Label, prefix: &str) {
        let name = stem(label.name.as_str()).replace("->", "_to_").replace('?', "_p").replace('!', "_x");
        let plain: String = name
            .chars()
            .take(LONGEST_NAME)
            .map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' })
            .collect();
        let lead = if plain.starts_with(|first: char| !first.is_ascii_digit()) { "" } else { "_" };
        let mut symbol = format!("{prefix}{lead}{plain}${}", label.number);
        // Two labels of an edited dump may share a number.
        while !self.taken.insert(symbol.clone()) {
            symbol.push('_');
        }
        self.names.insert(label, symbol);
    }

    /// Any other label is local.
    pub fn get(&mut self, label: Label) -> &str {
        if !self.names.contains_key(&label) {
            self.add(label, ".L");
        }
        &self.names[&label]
    }
}
