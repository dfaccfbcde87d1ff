//! The assembler's name for each label: as close to the source's as it allows.

use super::{Style, put};
use crate::common::terminals::names::stem;
use crate::languages::framed::{Definition, Program};
use crate::languages::prelude::*;

const LONGEST_NAME: usize = 60;

pub struct Symbols {
    names: HashMap<Label, String>,
    taken: HashSet<String>,
    style: Style,
}

impl Symbols {
    /// Definitions get symbols that a debugger can see.
    pub fn of(program: &Program, style: Style) -> Self {
        let mut symbols = Self { names: HashMap::default(), taken: HashSet::default(), style };
        if style == Style::Divided {
            // A Scheme name cannot be shared between files: it might be one of the C library's.
            for (number, procedure) in program.procedures.iter().enumerate() {
                symbols.names.insert(procedure.label, format!("schist_{number}"));
            }
        }
        let defined = program.definitions.iter().map(|definition| match definition {
            Definition::DefineDatum(datum) => datum.label,
            Definition::DefineGlobal(global) => global.label,
            Definition::DefineClosure(closure) => closure.label,
        });
        for label in defined {
            symbols.add(label, "");
        }
        symbols
    }

    fn add(&mut self, label: Label, prefix: &str) {
        let name =
            stem(label.name.as_str()).replace("->", "_to_").replace('?', "_p").replace('!', "_x");
        let plain = spelled(&name, |letter| letter.is_ascii_alphanumeric());
        let lead = if plain.starts_with(|first: char| !first.is_ascii_digit()) { "" } else { "_" };
        let symbol = self.claim(format!("{prefix}{lead}{plain}${}", label.number));
        self.names.insert(label, symbol);
    }

    /// The symbol, to go in quotes, that tools show for the procedure `label`. It is just `name`,
    /// unless that is in use or has characters that mean something to the assembler or the linker.
    pub fn shown(&mut self, label: Label, name: &str) -> String {
        let is_safe = |letter: char| !letter.is_control() && !"\"\\@$(".contains(letter);
        let mut symbol = spelled(name, is_safe);
        if symbol.is_empty()
            || ["schist_", ".", "_."].iter().any(|reserved| symbol.starts_with(reserved))
        {
            symbol.insert(0, '%');
        }
        if ["main", "_GLOBAL_OFFSET_TABLE_"].contains(&&*symbol) || self.taken.contains(&symbol) {
            symbol += &format!("${}", label.number);
        }
        self.claim(symbol)
    }

    /// Two labels of an edited dump may share a number.
    fn claim(&mut self, mut symbol: String) -> String {
        while !self.taken.insert(symbol.clone()) {
            symbol.push('_');
        }
        symbol
    }

    /// Any other label is local.
    pub fn get(&mut self, label: Label) -> &str {
        if self.style != Style::Commented {
            let number = self.names.len();
            return self.names.entry(label).or_insert_with(|| format!(".L{number}"));
        }
        if !self.names.contains_key(&label) {
            self.add(label, ".L");
        }
        &self.names[&label]
    }
}

impl Style {
    /// Lets the program's other files, if it has any, refer to `symbol`.
    pub(super) fn share(self, symbol: &str, text: &mut String) {
        if self == Self::Divided {
            put!(text, "    .globl {symbol}");
        }
    }
}

/// The start of `name`, with an underscore for each letter that is not allowed.
fn spelled(name: &str, is_allowed: fn(char) -> bool) -> String {
    name.chars().take(LONGEST_NAME).map(|it| if is_allowed(it) { it } else { '_' }).collect()
}
