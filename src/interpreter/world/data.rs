//! Puts constants, lists, vectors and strings into memory, and gets them out again.

use super::memory::UNSET;
use super::{Attempt, Memory, Trap, Word, fixnum, tag};
use crate::common::layout::{self, CHAR_BYTES, Kind, PAYLOAD_SHIFT, TAG_BITS, WORD};
use crate::common::syntax::datum::Kind as Written;
use crate::languages::prelude::*;

impl Memory {
    pub fn immediate(&mut self, constant: Immediate) -> Word {
        match constant {
            Immediate::Symbol(name) => {
                (self.symbols.insert_full(name).0 as i64) << PAYLOAD_SHIFT | layout::SYMBOL_BYTE
            }
            Immediate::Flonum(bits) => self.flonum(f64::from_bits(bits)),
            _ => constant.word().expect("only symbols and flonums may lack a word"),
        }
    }

    pub fn symbol(&self, word: Word) -> Option<Symbol> {
        self.symbols
            .get_index((word >> PAYLOAD_SHIFT) as usize)
            .copied()
            .filter(|_| Type::Symbol.admits(word))
    }

    pub fn quoted(&mut self, datum: &Datum) -> Word {
        self.labelled(datum, &[], &mut HashMap::default())
    }

    /// A container is made before its parts, which may refer to it by one of its `labels`.
    fn labelled(&mut self, datum: &Datum, labels: &[u32], known: &mut HashMap<u32, Word>) -> Word {
        let mut places = Vec::new();
        let word = match (&datum.kind, Immediate::of_quoted(datum)) {
            (_, Some(constant)) => self.immediate(constant),
            (Written::Labelled(label, inner), _) => {
                return self.labelled(inner, &[labels, &[*label]].concat(), known);
            }
            (Written::Reference(label), _) => known.get(label).copied().unwrap_or(UNSET),
            (Written::String(text), _) => self.string(text),
            (Written::Bytevector(bytes), _) => self.raw(Kind::Bytevector, bytes),
            (Written::Number(number), _) => self.any_number(number),
            (Written::Vector(items), _) => {
                let vector = self.vector(&vec![UNSET; items.len()]);
                places.extend(
                    (1..=items.len() as i64).map(|position| Self::address(vector, position)),
                );
                vector
            }
            _ => {
                let mut list = layout::NULL;
                for _ in datum.items_and_tail().0 {
                    list = self.object(layout::PAIR_TAG, &[UNSET, list]);
                    if places.is_empty() {
                        places.push(Self::address(list, 1));
                    }
                    places.push(Self::address(list, 0));
                }
                places.reverse();
                list
            }
        };
        known.extend(labels.iter().map(|&label| (label, word)));
        for (part, place) in datum.children().zip(places) {
            let part = self.labelled(part, &[], known);
            self.store(place, part).expect("the container has just been made");
        }
        word
    }

    pub fn list(&mut self, items: &[Word]) -> Word {
        items.iter().rfold(layout::NULL, |rest, &item| self.object(layout::PAIR_TAG, &[item, rest]))
    }

    /// The items of `list`, if it is a proper one.
    pub fn items(&self, mut list: Word) -> Attempt<Option<Vec<Word>>> {
        let mut items = Vec::new();
        // A list with more items than memory has words must be a cycle.
        while tag(list) == layout::PAIR_TAG && items.len() < self.size() {
            items.push(self.field(list, 0)?);
            list = self.field(list, 1)?;
        }
        Ok((list == layout::NULL).then_some(items))
    }

    /// The arguments, closure first, of `(apply closure list)`.
    pub fn spread(&self, closure: Word, list: Word) -> Attempt<Vec<Word>> {
        let items = self.items(list)?.ok_or_else(|| Trap::error("apply", "expected a list"))?;
        Ok([vec![closure], items].concat())
    }

    pub fn vector(&mut self, elements: &[Word]) -> Word {
        self.object(layout::VECTOR_TAG, &[&[fixnum(elements.len() as i64)], elements].concat())
    }

    pub fn elements(&self, vector: Word) -> Attempt<Vec<Word>> {
        (1..=self.field(vector, 0)? >> TAG_BITS)
            .map(|position| self.field(vector, position))
            .collect()
    }

    /// An object whose payload is bits, not values.
    pub fn raw(&mut self, kind: Kind, bytes: &[u8]) -> Word {
        let pack =
            |chunk: &[u8]| chunk.iter().rfold(0, |word: Word, &byte| word << 8 | Word::from(byte));
        let words: Vec<Word> = [kind.header(bytes.len())]
            .into_iter()
            .chain(bytes.chunks(WORD as usize).map(pack))
            .collect();
        self.object(layout::OBJECT_TAG, &words)
    }

    pub fn payload_bytes(&self, object: Word) -> Attempt {
        Ok(self.field(object, 0)? >> PAYLOAD_SHIFT)
    }

    pub fn bytes(&self, object: Word) -> Attempt<Vec<u8>> {
        let start = Self::address(object, 1);
        (0..self.payload_bytes(object)?)
            .map(|offset| Ok(self.load_part(start + offset, 1)? as u8))
            .collect()
    }

    pub fn string(&mut self, text: &str) -> Word {
        let bytes: Vec<u8> =
            text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
        self.raw(Kind::String, &bytes)
    }

    pub fn text(&self, string: Word) -> Attempt<String> {
        let bytes = self.bytes(string)?;
        let codes = bytes
            .as_chunks::<{ CHAR_BYTES as usize }>()
            .0
            .iter()
            .map(|code| u32::from_le_bytes(*code));
        Ok(codes.map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
    }

    /// The `message` is [`layout::ABSENT`] if the wording is the runtime's own.
    pub fn error_object(&mut self, message: Word, irritants: Word) -> Word {
        self.object(
            layout::OBJECT_TAG,
            &[Kind::Error.header(2 * WORD as usize), message, irritants],
        )
    }
}
