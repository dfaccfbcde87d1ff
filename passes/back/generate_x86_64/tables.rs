//! The tables that `runtime/shared/tables.rs` describes.

use super::{Generator, put};
use crate::language::framed::{Location, Site};
use crate::language::prelude::*;

#[derive(Default)]
pub struct Tables {
    sites: String,
    pub site_count: usize,
    /// Each distinct map or string, with where it starts in its table.
    frame_maps: OrderedMap<Vec<u32>, usize>,
    strings: OrderedMap<String, u32>,
}

impl Tables {
    pub fn string(&mut self, text: &str) -> u32 {
        if let Some(&offset) = self.strings.get(text) {
            return offset;
        }
        let offset =
            self.strings.last().map_or(0, |(last, start)| start + (size_of::<u32>() + last.len()) as u32);
        self.strings.insert(text.to_owned(), offset);
        offset
    }

    fn frame_map(&mut self, words: i64, live: &[Location]) -> usize {
        let (mut registers, mut slots) = (0, Vec::new());
        for location in live {
            match location {
                Location::Register(register) => registers |= 1 << *register as u32,
                Location::Slot(slot) => slots.push(slot.0),
                Location::Argument(_) => {}
            }
        }
        slots.sort_unstable();
        let next = self.frame_maps.last().map_or(0, |(last, start)| start + last.len());
        *self
            .frame_maps
            .entry([vec![words as u32, registers, slots.len() as u32, 0], slots].concat())
            .or_insert(next)
    }
}

/// Any byte but the plainest is written as an escape, so no name can be read as assembly.
fn quoted(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_graphic() && !b"\"\\".contains(&byte) || byte == b' ';
    text.bytes()
        .map(|byte| if plain(byte) { char::from(byte).to_string() } else { format!("\\{byte:03o}") })
        .collect()
}

impl Generator<'_> {
    pub(super) fn site(&mut self, Site { span, words, live, complaint, who }: &Site) {
        let tables = &mut self.tables;
        let position = self.sources.position(*span).filter(|_| !span.is_library());
        let (file, line, column) =
            position.map_or((0, 0, 0), |at| (tables.string(&at.file.name), at.line, at.column));
        let (map, operation) =
            (tables.frame_map(*words, live), tables.string(who.map_or("", Symbol::as_str)));
        let (number, procedure, complaint) =
            (tables.site_count, self.procedure, complaint.map_or(0, Complaint::code));
        put!(self.text, ".Lsite{number}:");
        put!(
            tables.sites,
            "    .long .Lsite{number}, {map}, {file}, {line}, {column}, {procedure}, {operation}, {complaint}"
        );
        tables.site_count += 1;
    }

    pub(super) fn tables(&mut self, main: Label, reports_statistics: bool) {
        let Self { text, tables, data, symbols, .. } = self;
        put!(text, "\n    .section .rodata\n    .p2align 3\n# The tables, for the runtime\n.Lprogram:");
        put!(
            text,
            "    .quad {}, .Lsites, {}, .Lframe_maps, .Lstrings",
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
            "# Return address, frame map, file, line, column, procedure, operation, complaint\n.Lsites:\n{}",
            tables.sites
        );
        put!(
            text,
            "# Frame size, live registers, number of values, number of floats, their slots\n.Lframe_maps:"
        );
        for map in tables.frame_maps.keys() {
            put!(text, "    .long {}", map.iter().map(u32::to_string).collect::<Vec<_>>().join(", "));
        }
        put!(text, ".Lsymbols:");
        for symbol in &data.symbols {
            put!(text, "    .long {}", tables.string(symbol.as_str()));
        }
        put!(text, ".Lstrings:");
        for string in tables.strings.keys() {
            put!(text, "    .long {}\n    .ascii \"{}\"", string.len(), quoted(string));
        }
        put!(
            text,
            "\n    .text\n    .globl main\nmain:\n    mov edi, offset .Lprogram\n    jmp schist_start"
        );
        put!(text, "\n    .section .note.GNU-stack, \"\", @progbits");
    }
}
