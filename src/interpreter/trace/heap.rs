//! The part of a picture that comes from memory: what a word means, and the objects that are
//! reached.

use super::{Binding, Group, Nature, Reading, Recorder, Role, Shown};
use crate::common::layout::{self, TAG_MASK};
use crate::common::values::printer;
use crate::interpreter::world::memory::{CASE_LAMBDA, UNSET};
use crate::interpreter::world::words::float;
use crate::interpreter::world::{Memory, Word};
use crate::languages::prelude::*;

/// A picture has only the nearest objects, and the first words of each.
const MOST_OBJECTS: usize = 40;
const MOST_WORDS: usize = 10;
/// A raw word from here up is likelier to be an address than a number.
const LEAST_ADDRESS: u64 = 1 << 20;

impl Recorder<'_> {
    /// The objects that `bindings` point to are added to those `reached`.
    pub(super) fn cells(
        &mut self, bindings: Vec<Binding>, memory: &Memory, reached: &mut OrderedSet<Word>,
    ) -> Vec<(&'static str, usize)> {
        let mut cells = Vec::new();
        for (name, reading) in bindings {
            let position = self.known.get(&reading).copied().unwrap_or_else(|| {
                let shown = self.describe(reading, memory);
                let position = self.trace.values.insert_full(shown).0;
                if !matches!(reading, Reading::Value(word) | Reading::Raw(word) if layout::is_pointer(word)) {
                    self.known.insert(reading, position);
                }
                position
            });
            let shown = &self.trace.values[position];
            reached.extend(shown.word.filter(|_| shown.nature == Nature::Link));
            cells.push((name, position));
        }
        cells
    }

    fn describe(&self, reading: Reading, memory: &Memory) -> Shown {
        let blank = |text: &str| Shown { word: None, text: text.to_owned(), nature: Nature::Value };
        let (word, is_raw) = match reading {
            Reading::Text(text) => return blank(text),
            Reading::Value(UNSET) | Reading::Float(UNSET) | Reading::Raw(UNSET) => {
                return blank("");
            }
            Reading::Float(bits) => {
                let text = format!("{:?}", float(bits));
                return Shown { word: Some(bits), text, nature: Nature::Float };
            }
            Reading::Address(address) => {
                return Shown {
                    word: Some(address),
                    text: format!("{address:#x}"),
                    nature: Nature::Raw,
                };
            }
            Reading::Value(word) => (word, false),
            Reading::Raw(word) => (word, true),
        };
        let frame_at = |code| memory.procedure_at(code).ok().map(|(it, _)| self.frame_of(it));
        let is_object = layout::is_pointer(word) && memory.extent(word).is_some();
        let (nature, text) = match word & TAG_MASK {
            _ if word == CASE_LAMBDA => (Nature::Code, "case-lambda".to_owned()),
            _ if let Some((_, name)) = frame_at(word) => (Nature::Code, name.to_owned()),
            _ if !is_raw && memory.is_immediate(word) => (Nature::Value, memory.brief(word)),
            _ if !is_object && word.unsigned_abs() < LEAST_ADDRESS => {
                (Nature::Raw, word.to_string())
            }
            _ if !is_object => (Nature::Raw, format!("{word:#x}")),
            layout::OBJECT_TAG => (Nature::Value, memory.brief(word)),
            layout::PROCEDURE_TAG
                if let Some((Role::LibraryFrame, name)) =
                    memory.field(word, 0).ok().and_then(frame_at) =>
            {
                (Nature::Value, format!("#<library {name}>"))
            }
            _ => (Nature::Link, kind(word, memory).to_owned()),
        };
        Shown { word: Some(word), text, nature }
    }

    /// Those `reached` already, and those that they lead to, nearest first.
    pub(super) fn objects(
        &mut self, mut reached: OrderedSet<Word>, memory: &Memory,
        captured: impl Fn(Word) -> Option<Vec<Binding>>,
    ) -> Vec<usize> {
        let mut objects = Vec::new();
        while let Some(&object) = reached.iter().take(MOST_OBJECTS).nth(objects.len()) {
            let size = memory.extent(object).unwrap_or(0);
            let word = |at: usize| {
                let address = Memory::address(object, at as i64);
                Reading::Value(memory.load_unchecked(address).unwrap_or(UNSET))
            };
            let mut words =
                Vec::from_iter((0..size.min(MOST_WORDS)).map(|at| (label(object, at), word(at))));
            let mut left_out = size - words.len();
            if let Some(variables) = captured(object) {
                left_out = (1 + variables.len()).saturating_sub(MOST_WORDS);
                words.splice(1.., variables.into_iter().take(MOST_WORDS - 1));
            } else if let Some(name) = type_name(object, memory) {
                words[0].1 = Reading::Text(name);
            }
            if Type::Procedure.admits(object)
                && let Ok((procedure, _)) =
                    memory.field(object, 0).and_then(|it| memory.procedure_at(it))
            {
                let names = self.legend.slots.get(&procedure).into_iter().flatten();
                for (word, name) in words[1..].iter_mut().zip(names) {
                    word.0 = name.name().unwrap_or(word.0);
                }
            } else if Type::Pair.admits(object) && size == 1 {
                words[0].0 = "value";
            }
            let cells = self.cells(words, memory, &mut reached);
            let group =
                Group { role: Role::Object(object), title: kind(object, memory), cells, left_out };
            objects.push(self.trace.groups.insert_full(group).0);
        }
        objects
    }
}

/// The name of a record's type. The record need not be whole yet.
fn type_name(object: Word, memory: &Memory) -> Option<&'static str> {
    let record_type = memory.field(object, 0).ok().filter(|_| Type::Record.admits(object))?;
    let name = memory.field(record_type, 1 + layout::RECORD_TYPE_NAME as i64).ok()?;
    Some(printer::bare_name(memory.symbol(name)?.as_str()))
}

fn kind(object: Word, memory: &Memory) -> &'static str {
    match object & TAG_MASK {
        layout::PAIR_TAG if memory.extent(object) == Some(1) => "box",
        layout::PAIR_TAG => "pair",
        layout::PROCEDURE_TAG => "closure",
        layout::VECTOR_TAG => "vector",
        _ => "record",
    }
}

/// What word number `position` of `object` is called.
fn label(object: Word, position: usize) -> &'static str {
    const SLOTS: [&str; MOST_WORDS - 1] = ["0", "1", "2", "3", "4", "5", "6", "7", "8"];
    match (object & TAG_MASK, position) {
        (layout::PAIR_TAG, 0) => "car",
        (layout::PAIR_TAG, 1) => "cdr",
        (layout::PROCEDURE_TAG, 0) => "code",
        (layout::VECTOR_TAG, 0) => "length",
        (_, 0) => "type",
        _ => SLOTS[position - 1],
    }
}
