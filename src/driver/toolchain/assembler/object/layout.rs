//! Gives each gap its length, and so each symbol its address.
//!
//! Every jump starts short, and is made long when its target is out of reach. None shrinks again,
//! so this ends (Szymanski, "Assembling Code for Machines with Span-Dependent Instructions").

use super::super::elf::{self, Relocation};
use super::{Contents, Definition, Field, Filling, Object, Place, Section, SymbolId, Value};

const SHORT_JUMP_BYTES: u32 = 2;
/// A longer chain of `.set` is taken for a circle.
const MOST_ALIASES: usize = 16;
/// The instruction of each length that does nothing.
const NO_OPERATIONS: [&[u8]; 11] = [
    b"\x90",
    b"\x66\x90",
    b"\x0F\x1F\0",
    b"\x0F\x1F\x40\0",
    b"\x0F\x1F\x44\0\0",
    b"\x66\x0F\x1F\x44\0\0",
    b"\x0F\x1F\x80\0\0\0\0",
    b"\x0F\x1F\x84\0\0\0\0\0",
    b"\x66\x0F\x1F\x84\0\0\0\0\0",
    b"\x66\x2E\x0F\x1F\x84\0\0\0\0\0",
    b"\x66\x66\x2E\x0F\x1F\x84\0\0\0\0\0",
];

impl Contents {
    fn address(&self, place: Place) -> u32 {
        let before = self.gaps[..place.gaps as usize].last();
        place.position + before.map_or(0, |gap| gap.total)
    }
}

impl<'a> Object<'a> {
    pub fn finish(mut self) -> Option<elf::File<'a>> {
        let sections = [Section::Text, Section::Data, Section::ReadOnly];
        for section in sections {
            self.measure_gaps(section);
            while self.lengthen_jumps(section) {
                self.measure_gaps(section);
            }
        }
        let mut file = elf::File::default();
        for (index, symbol) in self.symbols.iter().enumerate() {
            let is_private = symbol.name.is_empty() || symbol.name.starts_with(".L");
            if symbol.definition.is_none() || is_private && !symbol.is_global {
                continue;
            }
            let (home, value) = self.resolve(SymbolId(index as u32).into())?;
            let size = match symbol.extent {
                Some((start, end)) => self.resolve(end.into())?.1 - self.resolve(start.into())?.1,
                None => 0,
            };
            if let elf::Home::Runtime(_) = home {
                return None;
            }
            file.symbols.push(elf::Symbol {
                name: symbol.name,
                is_global: symbol.is_global,
                is_function: symbol.is_function,
                home,
                value,
                size,
            });
        }
        for section in sections {
            file.sections[section as usize] = self.fill(section)?;
        }
        Some(file)
    }

    fn measure_gaps(&mut self, section: Section) {
        let mut total = 0;
        for gap in &mut self.contents[section as usize].gaps {
            let start = gap.position + total;
            total += match gap.filling {
                Filling::Padding(bytes) => start.next_multiple_of(bytes) - start,
                Filling::Jump { is_long: false, .. } => SHORT_JUMP_BYTES,
                Filling::Jump { condition, .. } => 5 + u32::from(condition.is_some()),
            };
            gap.total = total;
        }
    }

    /// Whether any needed it.
    fn lengthen_jumps(&mut self, section: Section) -> bool {
        let mut has_grown = false;
        let contents = &mut self.contents[section as usize];
        for at in 0..contents.gaps.len() {
            let gap = &contents.gaps[at];
            let Filling::Jump { condition, target, is_long: false } = gap.filling else {
                continue;
            };
            if let Some(Definition::At(home, place)) = self.symbols[target.0 as usize].definition
                && home == section
                && i8::try_from(
                    i64::from(contents.address(place)) - i64::from(gap.position + gap.total),
                )
                .is_ok()
            {
                continue;
            }
            has_grown = true;
            contents.gaps[at].filling = Filling::Jump { condition, target, is_long: true };
        }
        has_grown
    }

    /// What `value` is an offset from, and that offset.
    fn resolve(&self, mut value: Value) -> Option<(elf::Home<'a>, i64)> {
        for _ in 0..MOST_ALIASES {
            let Some(symbol) = value.symbol else {
                return Some((elf::Home::Nowhere, value.offset));
            };
            match self[symbol].definition {
                Some(Definition::At(section, place)) => {
                    let address = self.contents[section as usize].address(place);
                    let offset = value.offset.checked_add(address.into())?;
                    return Some((elf::Home::Section(section), offset));
                }
                Some(Definition::As(other)) => {
                    value.symbol = other.symbol;
                    value.offset = value.offset.checked_add(other.offset)?;
                }
                // Any other name may be a register or a keyword that is not known here.
                None if self[symbol].name.starts_with("schist_") => {
                    return Some((elf::Home::Runtime(self[symbol].name), value.offset));
                }
                None => return None,
            }
        }
        None
    }

    /// Fills the gaps, and the holes that need no linker.
    fn fill(&self, section: Section) -> Option<elf::Contents<'a>> {
        let contents = &self.contents[section as usize];
        let (mut bytes, mut holes, mut copied) = (Vec::new(), Vec::new(), 0);
        for gap in &contents.gaps {
            bytes.extend(&contents.bytes[copied..gap.position as usize]);
            copied = gap.position as usize;
            let end = (gap.position + gap.total) as usize;
            match gap.filling {
                Filling::Padding(_) if section == Section::Text => {
                    while bytes.len() < end {
                        bytes.extend(NO_OPERATIONS[NO_OPERATIONS.len().min(end - bytes.len()) - 1]);
                    }
                }
                Filling::Padding(_) => bytes.resize(end, 0),
                Filling::Jump { condition, target, is_long: false } => {
                    let distance = self.resolve(target.into())?.1 - end as i64;
                    bytes.extend([condition.map_or(0xEB, |it| 0x70 + it), distance as u8]);
                }
                Filling::Jump { condition, target, .. } => {
                    match condition {
                        Some(condition) => bytes.extend([0x0F, 0x80 + condition]),
                        None => bytes.push(0xE9),
                    }
                    holes.push((bytes.len(), Field::Branch, target.into()));
                    bytes.resize(end, 0);
                }
            }
        }
        bytes.extend(&contents.bytes[copied..]);
        for &(place, field, value) in &contents.holes {
            holes.push((contents.address(place) as usize, field, value));
        }
        // Two runs that are each in order, and the linker is quickest with one.
        holes.sort_by_key(|&(at, ..)| at);

        let mut relocations = Vec::new();
        for (at, field, value) in holes {
            let (home, mut offset) = self.resolve(value)?;
            let is_relative = matches!(field, Field::Relative | Field::Branch);
            if is_relative {
                offset = offset.checked_sub(field.bytes() as i64)?;
            }
            let number = match home {
                elf::Home::Section(it) if is_relative && it == section => {
                    offset.checked_sub(at as i64)?
                }
                elf::Home::Nowhere if !is_relative => offset,
                elf::Home::Nowhere => return None,
                _ => {
                    relocations.push(Relocation::new(at, field, home, offset)?);
                    continue;
                }
            };
            field.holds(number).then_some(())?;
            bytes[at..][..field.bytes()].copy_from_slice(&number.to_le_bytes()[..field.bytes()]);
        }
        Some(elf::Contents { bytes, alignment: contents.alignment.max(1), relocations })
    }
}
