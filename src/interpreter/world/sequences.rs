//! The services on strings, vectors and bytevectors, each of which is taken as a list of values.

use super::{Attempt, Trap, Word, World, boolean, fixnum};
use crate::common::layout::{self, CHAR_BYTES, Kind, PAYLOAD_SHIFT, TAG_BITS, VOID};
use crate::common::syntax::lexical::{fold_case, pretty_name};
use crate::languages::prelude::*;
use std::ops::Range;

const STRING: Unit = Unit::Char;
const VECTOR: Unit = Unit::Word;
const BYTES: Unit = Unit::Byte;

impl World<'_> {
    /// `None` if `service` is not one of these.
    pub(super) fn on_sequences(
        &mut self,
        service: Service,
        who: &str,
        arguments: &[Word],
    ) -> Attempt<Option<Word>> {
        use Service as S;
        Ok(Some(match (service, arguments) {
            (S::MAKE_STRING, _) => self.filled(who, STRING, arguments, character(' '))?,
            (S::MAKE_BYTEVECTOR, _) => self.filled(who, BYTES, arguments, fixnum(0))?,
            (S::STRING_COPY | S::SUBSTRING, _) => self.convert(who, STRING, STRING, arguments)?,
            (S::VECTOR_COPY, _) => self.convert(who, VECTOR, VECTOR, arguments)?,
            (S::BYTEVECTOR_COPY, _) => self.convert(who, BYTES, BYTES, arguments)?,
            (S::STRING_TO_VECTOR, _) => self.convert(who, STRING, VECTOR, arguments)?,
            (S::VECTOR_TO_STRING, _) => self.convert(who, VECTOR, STRING, arguments)?,
            (S::STRING_TO_LIST | S::VECTOR_TO_LIST, _) => {
                let unit = if service == S::STRING_TO_LIST { STRING } else { VECTOR };
                let items = self.part(who, unit, arguments)?;
                self.memory.list(&items)
            }
            (S::LIST_TO_STRING, &[list]) => self.sequence(who, STRING, &self.list(who, list)?)?,
            (S::LIST_TO_VECTOR, &[list]) => self.sequence(who, VECTOR, &self.list(who, list)?)?,
            (S::BYTEVECTOR, &[list]) => self.sequence(who, BYTES, &self.list(who, list)?)?,
            (S::STRING_APPEND, _) => self.append(who, STRING, arguments)?,
            (S::STRING_APPEND_LIST, &[list]) => self.append(who, STRING, &self.list(who, list)?)?,
            (S::VECTOR_APPEND, &[list]) => self.append(who, VECTOR, &self.list(who, list)?)?,
            (S::BYTEVECTOR_APPEND, &[list]) => self.append(who, BYTES, &self.list(who, list)?)?,
            (S::STRING_FILL, _) => self.fill(who, STRING, arguments)?,
            (S::VECTOR_FILL, _) => self.fill(who, VECTOR, arguments)?,
            (S::BYTEVECTOR_FILL, _) => self.fill(who, BYTES, arguments)?,
            (S::STRING_COPY_INTO, _) => self.copy_into(who, STRING, arguments)?,
            (S::VECTOR_COPY_INTO, _) => self.copy_into(who, VECTOR, arguments)?,
            (S::BYTEVECTOR_COPY_INTO, _) => self.copy_into(who, BYTES, arguments)?,

            (S::STRINGS_ARE_EQUAL, &[first, second]) => {
                boolean(self.text(who, &[first])? == self.text(who, &[second])?)
            }
            (S::STRING_COMPARE | S::STRING_CI_COMPARE, &[first, second]) => {
                let mut texts = [self.text(who, &[first])?, self.text(who, &[second])?];
                if service == S::STRING_CI_COMPARE {
                    texts = texts.map(|text| fold_case(&text));
                }
                fixnum(texts[0].cmp(&texts[1]) as i64)
            }
            (S::STRING_UPCASE, _) => self.recased(who, arguments, str::to_uppercase)?,
            (S::STRING_DOWNCASE, _) => self.recased(who, arguments, str::to_lowercase)?,
            (S::STRING_FOLDCASE, _) => self.recased(who, arguments, fold_case)?,
            (S::STRING_TO_UTF8, _) => {
                let text = self.text(who, arguments)?;
                self.memory.raw(Kind::Bytevector, text.as_bytes())
            }
            (S::UTF8_TO_STRING, _) => {
                let items = self.part(who, BYTES, arguments)?.into_iter();
                let bytes = Vec::from_iter(items.map(|byte| (byte >> TAG_BITS) as u8));
                self.memory.string(&String::from_utf8_lossy(&bytes))
            }
            (S::STRING_TO_SYMBOL, _) => {
                let name = Symbol::new(&self.text(who, arguments)?);
                self.memory.immediate(Immediate::Symbol(name))
            }
            (S::SYMBOL_TO_STRING, &[symbol]) => {
                let symbol = self.memory.symbol(self.checked(who, Type::Symbol, symbol)?);
                self.memory.string(pretty_name(symbol.map_or("", Symbol::as_str)))
            }
            _ => return Ok(None),
        }))
    }

    /// The characters that `string [start [end]]` selects.
    pub(super) fn text(&mut self, who: &str, arguments: &[Word]) -> Attempt<String> {
        let codes = self.part(who, STRING, arguments)?.into_iter();
        Ok(codes.filter_map(|word| char::from_u32((word >> PAYLOAD_SHIFT) as u32)).collect())
    }

    fn recased(&mut self, who: &str, arguments: &[Word], change: fn(&str) -> String) -> Attempt {
        let text = change(&self.text(who, arguments)?);
        Ok(self.memory.string(&text))
    }

    fn list(&self, who: &str, list: Word) -> Attempt<Vec<Word>> {
        let items = self.memory.items(list)?;
        items.ok_or_else(|| self.blame(who, "expected a list", Some(list)))
    }

    pub(super) fn count(&self, who: &str, word: Word) -> Attempt<i64> {
        if Type::Fixnum.admits(word) && word >= 0 {
            Ok(word >> TAG_BITS)
        } else {
            Err(self.blame(who, "expected a non-negative fixnum", Some(word)))
        }
    }

    /// The indexes of `sequence` that `[start [end]]` select.
    fn range(
        &mut self,
        who: &str,
        unit: Unit,
        sequence: Word,
        bounds: &[Word],
    ) -> Attempt<Range<i64>> {
        let (kind, length) = match unit {
            STRING => (Type::String, UnaryOperator::StringLength),
            VECTOR => (Type::Vector, UnaryOperator::VectorLength),
            BYTES => (Type::Bytevector, UnaryOperator::BytevectorLength),
        };
        let length = self.unary(length, self.checked(who, kind, sequence)?)? >> TAG_BITS;
        let bound = |at: usize, usual| bounds.get(at).map_or(Ok(usual), |&it| self.count(who, it));
        let (start, end) = (bound(0, 0)?, bound(1, length)?);
        if start > end || end > length {
            return Err(self.blame(who, "index out of range", Some(fixnum(start.max(end)))));
        }
        self.spend((end - start) as usize)?;
        Ok(start..end)
    }

    /// The elements that `sequence [start [end]]` selects.
    fn part(&mut self, who: &str, unit: Unit, arguments: &[Word]) -> Attempt<Vec<Word>> {
        let &[sequence, ref bounds @ ..] = arguments else {
            return Err(Trap::wrong_operands(who));
        };
        let indexes = self.range(who, unit, sequence, bounds)?;
        indexes.map(|index| self.element(who, unit, &[sequence, fixnum(index)])).collect()
    }

    fn store(&mut self, who: &str, unit: Unit, sequence: Word, at: i64, items: &[Word]) -> Attempt {
        for (index, &item) in (at..).zip(items) {
            match unit {
                STRING => self.checked(who, Type::Char, item)?,
                BYTES => self.checked(who, Type::Byte, item)?,
                VECTOR => item,
            };
            self.element(who, unit, &[sequence, fixnum(index), item])?;
        }
        Ok(VOID)
    }

    fn sequence(&mut self, who: &str, unit: Unit, items: &[Word]) -> Attempt {
        self.spend(items.len())?;
        self.has_room_for(items.len())?;
        let sequence = match unit {
            VECTOR => return Ok(self.memory.vector(items)),
            STRING => self.memory.raw(Kind::String, &vec![0; items.len() * CHAR_BYTES as usize]),
            BYTES => self.memory.raw(Kind::Bytevector, &vec![0; items.len()]),
        };
        self.store(who, unit, sequence, 0, items).map(|_| sequence)
    }

    fn filled(&mut self, who: &str, unit: Unit, arguments: &[Word], usual: Word) -> Attempt {
        let length = arguments.first().ok_or_else(|| Trap::wrong_operands(who))?;
        let length = usize::try_from(self.count(who, *length)?).unwrap_or(usize::MAX);
        self.has_room_for(length)?;
        self.sequence(who, unit, &vec![*arguments.get(1).unwrap_or(&usual); length])
    }

    fn convert(&mut self, who: &str, from: Unit, to: Unit, arguments: &[Word]) -> Attempt {
        let items = self.part(who, from, arguments)?;
        self.sequence(who, to, &items)
    }

    fn append(&mut self, who: &str, unit: Unit, sequences: &[Word]) -> Attempt {
        let mut items = Vec::new();
        for &sequence in sequences {
            items.extend(self.part(who, unit, &[sequence])?);
        }
        self.sequence(who, unit, &items)
    }

    fn fill(&mut self, who: &str, unit: Unit, arguments: &[Word]) -> Attempt {
        let &[sequence, fill, ref bounds @ ..] = arguments else {
            return Err(Trap::wrong_operands(who));
        };
        let range = self.range(who, unit, sequence, bounds)?;
        self.store(who, unit, sequence, range.start, &vec![fill; range.count()])
    }

    fn copy_into(&mut self, who: &str, unit: Unit, arguments: &[Word]) -> Attempt {
        let &[to, at, ref from @ ..] = arguments else {
            return Err(Trap::wrong_operands(who));
        };
        let items = self.part(who, unit, from)?;
        let end = fixnum(self.count(who, at)?.wrapping_add(items.len() as i64));
        let range = self.range(who, unit, to, &[at, end])?;
        self.store(who, unit, to, range.start, &items)
    }
}

pub(super) fn character(character: char) -> Word {
    Word::from(u32::from(character)) << PAYLOAD_SHIFT | layout::CHAR_BYTE
}
