//! Shows the machine to a recorder: its registers, both stacks, and the one or two spaces of its heap.

use super::heap::Space;
use super::memory::stack_index;
use super::word::{Cause, Kind, Word};
use super::{Machine, ROOT_STACK, STACK_TOP};
use crate::common::terminals::names::stem;
use crate::interpreter::trace::{Described, MOST_FRAMES, Nature, Role, Shown};
use crate::interpreter::world::Attempt;
use crate::languages::eoc::contract::{Header, WORD};
use crate::languages::prelude::*;

/// A picture has only the newest objects of each space, and so many words of each thing.
const MOST_OBJECTS: usize = 16;
const MOST_WORDS: usize = 16;

fn named(text: &str) -> &'static str {
    Symbol::new(text).as_str()
}

fn plain(text: String) -> Shown {
    Shown { word: None, text, nature: Nature::Value }
}

impl Machine<'_, '_, '_> {
    /// Records the moment before the running instruction, or the next one in its collection.
    pub(super) fn watch(&mut self) -> Attempt<()> {
        let Some(recorder) = self.recorder.as_deref_mut() else { return Ok(()) };
        let form = self.code.instructions[self.at].form;
        if !recorder.comes_to(form, self.world) {
            return Ok(());
        }
        let mut groups = vec![self.register_group()];
        groups.extend(self.frames());
        groups.extend(self.root_stack());
        if let Some(heap) = &self.heap {
            groups.extend(heap.old.iter().flat_map(|old| self.objects(old, Role::OldObject)));
            groups.extend(self.objects(&heap.space, Role::Object));
        }
        let is_deeper = self.activations.len() > MOST_FRAMES;
        self.recorder
            .as_deref_mut()
            .map_or(Ok(()), |it| it.record_described(form, groups, is_deeper, self.world))
    }

    fn shown(&self, word: Word) -> Shown {
        let spaces = self.heap.iter().flat_map(|heap| heap.old.iter().chain([&heap.space]));
        let text = match word.kind {
            Kind::Pointer(age) => match spaces.into_iter().find(|space| space.age == age) {
                Some(space)
                    if space
                        .allocations()
                        .rev()
                        .take(MOST_OBJECTS)
                        .any(|it| space.pointer(it.start).bits == word.bits) =>
                {
                    return Shown {
                        word: Some(word.bits),
                        text: "tuple".to_owned(),
                        nature: Nature::Link,
                    };
                }
                Some(space) => format!("heap{:+}", word.bits.wrapping_sub(space.pointer(0).bits)),
                None => "stale".to_owned(),
            },
            Kind::Link => "link".to_owned(),
            Kind::Junk(junk) if junk.set_bytes & 1 == 1 => {
                format!("junk, but for {}", word.bits as u8)
            }
            Kind::Junk(junk) => match junk.cause {
                Cause::NeverSet => "",
                Cause::Inherited => "the caller's",
                Cause::Moved(_) => "stale",
                Cause::CallerSaved(_) | Cause::BeneathStackPointer(_) => "junk",
            }
            .to_owned(),
            Kind::Number if let Some(position) = self.code.position_at(word.bits) => {
                self.name_at(position).to_owned()
            }
            Kind::Number => {
                match (word.bits.wrapping_sub(ROOT_STACK), word.bits.wrapping_sub(STACK_TOP)) {
                    (offset @ 0..0x100_0000, _) => format!("roots{offset:+}"),
                    (_, offset @ -0x100_0000..=0) => format!("stack{offset:+}"),
                    _ => word.bits.to_string(),
                }
            }
        };
        plain(text)
    }

    fn name_at(&self, position: usize) -> &'static str {
        self.code.labels.get(&position).map_or("main", |label| stem(label.name.as_str()))
    }

    fn group(
        &self, role: Role, title: &'static str, words: Vec<(&'static str, Word)>, size: usize,
    ) -> Described {
        let left_out = size.saturating_sub(words.len());
        Described {
            role,
            title,
            words: words.into_iter().map(|(name, word)| (name, self.shown(word))).collect(),
            left_out,
        }
    }

    /// A register is left out while there is nothing to be had from it.
    fn register_group(&self) -> Described {
        let has_something = |word: &Word| !matches!(word.kind, Kind::Junk(junk) if junk.set_bytes & 1 == 0 && junk.first_read.is_none());
        let all = Register::ALL
            .iter()
            .zip(self.registers)
            .map(|(register, word)| (register.name(), word));
        let mut words = Vec::from_iter(all.filter(|(_, word)| has_something(word)));
        if let Some(heap) = &self.heap {
            words.push((RuntimeVariable::FreePointer.name(), heap.space.pointer(heap.space.free)));
        }
        self.group(Role::Aside, "registers", words, 0)
    }

    /// Each word is named by its offset from the top of the stack, as the registers that point there are.
    fn frames(&self) -> Vec<Described> {
        let mut end = self.stack.len();
        let newest = self.activations.iter().rev().take(MOST_FRAMES).map(|activation| {
            let first = stack_index(activation.link).min(end);
            let slots = first..std::mem::replace(&mut end, first);
            let slots = slots.filter(
                |&at| !matches!(self.stack[at].kind, Kind::Junk(it) if it.cause == Cause::NeverSet),
            );
            let slots =
                slots.filter(|&at| self.code.frame.is_none() || self.stack[at].kind != Kind::Link);
            let slots = slots
                .map(|at| (named(&format!("stack{}", -WORD * (1 + at as i64))), self.stack[at]));
            let variables =
                activation.variables.iter().map(|(var, &word)| (named(&var.to_string()), word));
            let words = Vec::from_iter(slots.chain(variables));
            let shown = words[words.len().saturating_sub(MOST_WORDS)..].to_vec();
            self.group(Role::Frame, self.name_at(activation.entry), shown, words.len())
        });
        newest.collect()
    }

    fn root_stack(&self) -> Option<Described> {
        let each = self.roots.iter().enumerate().skip(self.roots.len().saturating_sub(MOST_WORDS));
        let words = Vec::from_iter(
            each.map(|(at, &word)| (named(&format!("roots+{}", WORD * at as i64)), word)),
        );
        (!words.is_empty()).then(|| self.group(Role::Aside, "root stack", words, self.roots.len()))
    }

    fn objects(&self, space: &Space, role: fn(i64) -> Role) -> Vec<Described> {
        let newest =
            space.allocations().skip(space.allocations().len().saturating_sub(MOST_OBJECTS));
        let each = newest.map(|range| {
            let (first, header) = (space.words[range.start], Header(space.words[range.start].bits));
            let slots = space.words[range.start + 1..range.end].iter().take(MOST_WORDS).enumerate();
            let slots = slots.map(|(slot, &word)| (named(&slot.to_string()), word));
            let (title, name) = match first.kind {
                Kind::Pointer(_) => ("copied", "now at"),
                Kind::Number if header.is_array() => ("array", "header"),
                _ => ("tuple", "header"),
            };
            let words = [(name, first)].into_iter().chain(slots).collect();
            let mut group =
                self.group(role(space.pointer(range.start).bits), title, words, range.len());
            if first.kind == Kind::Number {
                group.words[0].1 = plain(format!("{:#x}", first.bits));
            }
            group
        });
        each.collect()
    }
}
