//! The tables that `runtime/shared/tables.rs` describes.

use super::{Generator, put};
use crate::language::framed::{Location, Site};
use crate::language::prelude::*;
use crate::source::Inlining;

#[derive(Default)]
pub struct Tables {
    sites: String,
    pub site_count: usize,
    places: OrderedSet<[u32; 5]>,
    place_numbers: HashMap<(Span, u32), u32>,
    /// Each distinct map or string, with where it starts in its table.
    frame_maps: OrderedMap<Vec<u32>, usize>,
    strings: OrderedMap<String, u32>,
}

impl Tables {
    pub fn string(&mut self, text: &str) -> u32 {
        if let Some(&offset) = self.strings.get(text) {
            return offset;
        }
        let offset = self.strings.last().map_or(0, |(last, start)| {
            start + (size_of::<u32>() + last.len()) as u32
        });
        self.strings.insert(text.to_owned(), offset);
        offset
    }

    fn frame_map(&mut self, words: i64, live: &[Location]) -> usize {
        let (mut registers, mut values, mut floats) = (0, Vec::new(), Vec::new());
        for location in live {
            match location {
                Location::Register(register) if !register.is_float() => {
                    registers |= 1 << *register as u32
                }
                Location::Slot(slot) if slot.is_float => floats.push(slot.number),
                Location::Slot(slot) => values.push(slot.number),
                Location::Register(_) | Location::Argument(_) => {}
            }
        }
        values.sort_unstable();
        let next = self
            .frame_maps
            .last()
            .map_or(0, |(last, start)| start + last.len());
        *self
            .frame_maps
            .entry(
                [
                    vec![
                        words as u32,
                        registers,
                        values.len() as u32,
                        floats.len() as u32,
                    ],
                    values,
                    floats,
                ]
                .concat(),
            )
            .or_insert(next)
    }
}

/// Any byte but the plainest is written as an escape, so no name can be read as assembly.
pub fn quoted(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_graphic() && !b"\"\\".contains(&byte) || byte == b' ';
    text.bytes()
        .map(|byte| {
            if plain(byte) {
                char::from(byte).to_string()
            } else {
                format!("\\{byte:03o}")
            }
        })
        .collect()
}

impl Generator<'_> {
    /// The number of the place of `span`, in a procedure with the name at `procedure`. Library code
    /// has no place of its own, and is blamed on the call that it was inlined at.
    fn place(&mut self, span: Span, mut procedure: u32) -> u32 {
        if let Some(&number) = self.tables.place_numbers.get(&(span, procedure)) {
            return number;
        }
        let (key, mut number) = ((span, procedure), 0);
        if span.inlining != 0 {
            let Inlining {
                call,
                caller,
                callee,
            } = *self.sources.inlining(span.inlining);
            let caller = self.tables.string(caller.map_or("", Symbol::as_str));
            (number, procedure) = (
                self.place(call, caller),
                self.tables.string(callee.as_str()),
            );
        }
        if let Some(at) = self.sources.position(span).filter(|_| !span.is_library()) {
            let place = [
                self.tables.string(&at.file.name),
                at.line as u32,
                at.column as u32,
                procedure,
                number,
            ];
            number = 1 + self.tables.places.insert_full(place).0 as u32;
        }
        *self.tables.place_numbers.entry(key).or_insert(number)
    }

    pub(super) fn site(
        &mut self,
        Site {
            span,
            words,
            live,
            complaint,
            who,
        }: &Site,
    ) {
        let (place, tables) = (self.place(*span, self.procedure), &mut self.tables);
        let (map, operation) = (
            tables.frame_map(*words, live),
            tables.string(who.map_or("", Symbol::as_str)),
        );
        let (number, complaint) = (tables.site_count, complaint.map_or(0, Complaint::code));
        put!(self.text, ".Lsite{number}:");
        put!(
            tables.sites,
            "    .long .Lsite{number}, {map}, {place}, {operation}, {complaint}"
        );
        tables.site_count += 1;
    }

    pub(super) fn tables(&mut self, main: Label, reports_statistics: bool) {
        let Self {
            text,
            tables,
            data,
            symbols,
            ..
        } = self;
        put!(
            text,
            "\n    .section .rodata\n    .p2align 3\n# The tables, for the runtime\n.Lprogram:"
        );
        put!(
            text,
            "    .quad {}, .Lsites, {}, .Lplaces, .Lframe_maps, .Lstrings",
            symbols.get(main),
            tables.site_count
        );
        put!(
            text,
            "    .quad .Lsymbols, {}, .Lglobals, .Ldata, .Ldata, .Ldata_end, {}",
            data.symbols.len(),
            u8::from(reports_statistics)
        );
        put!(
            text,
            "# Return address, frame map, place, operation, complaint\n.Lsites:\n{}",
            tables.sites
        );
        put!(
            text,
            "# File, line, column, procedure, the place that it was inlined at\n.Lplaces:"
        );
        for [file, line, column, procedure, caller] in &tables.places {
            put!(
                text,
                "    .long {file}, {line}, {column}, {procedure}, {caller}"
            );
        }
        put!(
            text,
            "# Frame size, live registers, number of values, number of floats, their slots\n.Lframe_maps:"
        );
        for map in tables.frame_maps.keys() {
            put!(
                text,
                "    .long {}",
                map.iter()
                    .map(u32::to_string)
                    .collect::<Vec<_>>()
                    .join(", ")
            );
        }
        put!(text, ".Lsymbols:");
        for symbol in &data.symbols {
            put!(text, "    .long {}", tables.string(symbol.as_str()));
        }
        put!(text, ".Lstrings:");
        for string in tables.strings.keys() {
            put!(
                text,
                "    .long {}\n    .ascii \"{}\"",
                string.len(),
                quoted(string)
            );
        }
        put!(
            text,
            "\n    .text\n    .globl main\nmain:\n    mov edi, offset .Lprogram\n    jmp schist_start"
        );
        put!(text, "\n    .section .note.GNU-stack, \"\", @progbits");
    }
}
