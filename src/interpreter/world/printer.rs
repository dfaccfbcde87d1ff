//! Writes values as the runtime does, except that a procedure has no name: passes may change that.

use super::{Attempt, Memory, Trap, Word, World, tag};
use crate::common::layout::{self, Kind, PAYLOAD_SHIFT};
use crate::common::syntax::lexical;
use crate::languages::prelude::*;

const BRIEF_BYTES: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Display,
    Write,
}

enum Task {
    Value(Word),
    /// The cdr of a list that has been opened.
    Tail(Word),
    Text(&'static str),
}

impl World<'_> {
    /// Prints on standard output.
    pub(super) fn print(&mut self, value: Word, style: Style) -> Attempt<()> {
        let text = self.spelling(value, style)?;
        self.emit(&text)
    }

    /// It is cut short only if printing it would use up the budget.
    pub(super) fn spelling(&self, value: Word, style: Style) -> Attempt<String> {
        let mut text = String::new();
        let longest =
            self.budget.steps.saturating_sub(self.steps).min(self.budget.words as u64) as usize;
        self.memory.spell(value, style, longest, &mut text)?;
        Ok(text)
    }

    pub(super) fn emit(&mut self, text: &str) -> Attempt<()> {
        self.output += text;
        self.spend(text.len())?;
        self.has_room_for(self.output.len())
    }
}

impl Memory {
    /// `value`, for a message.
    pub fn brief(&self, value: Word) -> String {
        let mut text = String::new();
        if self.is_error(value)
            && let Ok(message) = self.field(value, 1)
            && self.has_kind(message, Kind::String)
        {
            text = format!("the error {:?} about ", self.text(message).unwrap_or_default());
            let _ = self.field(value, 2).and_then(|irritants| {
                self.spell(irritants, Style::Write, 2 * BRIEF_BYTES, &mut text)
            });
        } else if self.spell(value, Style::Write, BRIEF_BYTES, &mut text).is_err()
            || text.len() > BRIEF_BYTES
        {
            text += "...";
        }
        text
    }

    /// An error's message and then its irritants, as an executable reports them.
    pub fn report(&self, raised: Word) -> String {
        let described = || {
            let message = self.field(raised, 1).ok().filter(|_| self.is_error(raised))?;
            let mut text = String::new();
            self.spell(message, Style::Display, 4 * BRIEF_BYTES, &mut text).ok()?;
            for irritant in self.items(self.field(raised, 2).ok()?).ok()?? {
                text = text + " " + &self.brief(irritant);
            }
            Some(text)
        };
        described().unwrap_or_else(|| format!("raised {}", self.brief(raised)))
    }

    /// Whether a word that is not a pointer can be printed.
    pub fn is_value(&self, word: Word) -> bool {
        self.atom(word, Style::Write, &mut String::new()).is_ok()
    }

    pub fn is_error(&self, value: Word) -> bool {
        self.has_kind(value, Kind::Error)
    }

    /// Stops once `text` is longer than `longest`.
    fn spell(&self, value: Word, style: Style, longest: usize, text: &mut String) -> Attempt<()> {
        let (cyclic, mut numbered) = (self.cyclic_parts(value)?, OrderedSet::default());
        let mut tasks = vec![Task::Value(value)];
        while let Some(task) = tasks.pop().filter(|_| text.len() <= longest) {
            match task {
                Task::Text(piece) => *text += piece,
                Task::Tail(layout::NULL) => text.push(')'),
                Task::Tail(pair) if tag(pair) == layout::PAIR_TAG && !cyclic.contains(&pair) => {
                    tasks.extend([
                        Task::Tail(self.field(pair, 1)?),
                        Task::Value(self.field(pair, 0)?),
                        Task::Text(" "),
                    ]);
                }
                Task::Tail(tail) => {
                    tasks.extend([Task::Text(")"), Task::Value(tail), Task::Text(" . ")])
                }
                Task::Value(value) => {
                    if cyclic.contains(&value) {
                        let (number, is_first) = numbered.insert_full(value);
                        *text += &format!("#{number}{}", if is_first { '=' } else { '#' });
                        if !is_first {
                            continue;
                        }
                    }
                    self.open(value, style, &mut tasks, text)?;
                }
            }
        }
        Ok(())
    }

    /// Writes an atom, or opens a container and leaves its parts as tasks.
    fn open(
        &self,
        value: Word,
        style: Style,
        tasks: &mut Vec<Task>,
        text: &mut String,
    ) -> Attempt<()> {
        match (tag(value), &self.parts(value)?[..]) {
            (layout::PAIR_TAG, &[car, cdr]) => {
                tasks.extend([Task::Tail(cdr), Task::Value(car), Task::Text("(")])
            }
            (layout::VECTOR_TAG, elements) => {
                *text += "#(";
                tasks.push(Task::Text(")"));
                let spaced = elements
                    .iter()
                    .rev()
                    .flat_map(|&element| [Task::Text(" "), Task::Value(element)]);
                tasks.extend(spaced.skip(1));
            }
            (layout::RECORD_TAG, fields) => {
                *text += &format!("#<{}", self.type_name(value)?);
                tasks.push(Task::Text(">"));
                let spaced = fields.iter().rev();
                tasks.extend(spaced.flat_map(|&field| [Task::Value(field), Task::Text(" ")]));
            }
            _ => self.atom(value, style, text)?,
        }
        Ok(())
    }

    fn atom(&self, value: Word, style: Style, text: &mut String) -> Attempt<()> {
        let is_plain = style == Style::Display;
        let character =
            char::from_u32((value >> PAYLOAD_SHIFT) as u32).filter(|_| Type::Char.admits(value));
        if let Some(number) = self.number(value)? {
            *text += &number.to_string();
        } else if let Some(name) = self.symbol(value).map(Symbol::as_str) {
            if is_plain {
                *text += lexical::pretty_name(name)
            } else {
                lexical::write_symbol(name, text)
            }
        } else if let Some(character) = character {
            if is_plain { text.push(character) } else { lexical::write_char(character, text) }
        } else if self.has_kind(value, Kind::String) {
            let string = self.text(value)?;
            if is_plain { *text += &string } else { lexical::write_string(string.chars(), text) }
        } else if self.has_kind(value, Kind::Bytevector) {
            let bytes: Vec<String> = self.bytes(value)?.iter().map(u8::to_string).collect();
            *text += &format!("#u8({})", bytes.join(" "));
        } else {
            *text += match value {
                layout::FALSE => "#f",
                layout::TRUE => "#t",
                layout::NULL => "()",
                layout::VOID => "#<void>",
                layout::EOF => "#<eof>",
                _ if Type::Values.admits(value) => "#<values>",
                _ if Type::Procedure.admits(value) => "#<procedure>",
                _ if self.has_kind(value, Kind::Port) => {
                    return Err(Trap::Needs("to print a port".to_owned()));
                }
                _ if self.is_error(value) => {
                    return Err(Trap::Needs("to print an error object".to_owned()));
                }
                _ => {
                    return Err(Trap::Stuck(format!(
                        "it prints the word {value:#x}, which is not a value"
                    )));
                }
            };
        }
        Ok(())
    }

    pub(super) fn parts(&self, value: Word) -> Attempt<Vec<Word>> {
        match tag(value) {
            layout::PAIR_TAG => Ok(vec![self.field(value, 0)?, self.field(value, 1)?]),
            layout::VECTOR_TAG => self.elements(value),
            layout::RECORD_TAG => {
                let about = self.elements(self.field(value, 0)?)?;
                let opaque = about.get(layout::RECORD_TYPE_OPAQUE);
                let size = about.get(layout::RECORD_TYPE_SIZE);
                let size = size.filter(|_| opaque.is_none_or(|&it| it == layout::FALSE));
                let positions = 1..=size.map_or(0, |size| size >> layout::TAG_BITS);
                positions.map(|position| self.field(value, position)).collect()
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Without the angle brackets that it often has.
    pub fn type_name(&self, record: Word) -> Attempt<&'static str> {
        let name = self.field(self.field(record, 0)?, 1 + layout::RECORD_TYPE_NAME as i64)?;
        let name = self.symbol(name).map_or("record", Symbol::as_str);
        let inside = name.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
        Ok(inside.unwrap_or(name))
    }

    /// The containers that are met again inside themselves.
    fn cyclic_parts(&self, root: Word) -> Attempt<HashSet<Word>> {
        let (mut cyclic, mut is_open) = (HashSet::default(), HashMap::from_iter([(root, true)]));
        let mut path = vec![(root, self.parts(root)?.into_iter())];
        while let Some((container, parts)) = path.last_mut() {
            let Some(part) = parts.next() else {
                is_open.insert(*container, false);
                path.pop();
                continue;
            };
            match is_open.get(&part) {
                Some(true) => _ = cyclic.insert(part),
                Some(false) => {}
                None => {
                    is_open.insert(part, true);
                    path.push((part, self.parts(part)?.into_iter()));
                }
            }
        }
        Ok(cyclic)
    }
}
