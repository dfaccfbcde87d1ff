//! The tables that `common/tables.rs` describes.

use super::rows::{Row, row};
use super::{Generator, STACK_NOTE, comments, put};
use crate::common::syntax::lexical::pretty_name;
use crate::common::syntax::source::{Blame, Inlining};
use crate::common::tables::{self, FrameMapHeader, Place, Program, SiteFlag, StringHeader};
use crate::languages::framed::{Location, Site};
use crate::languages::prelude::*;

#[derive(Default)]
pub struct Tables {
    /// The rows that have not gone into an earlier unit.
    sites: String,
    /// Where the rows of each earlier unit start.
    earlier_sites: Vec<String>,
    pub site_count: usize,
    /// The file, line, column, procedure and caller of each.
    places: OrderedSet<[u32; 5]>,
    place_numbers: HashMap<(Span, u32), u32>,
    /// Each distinct map or string, with where it starts in its table.
    frame_maps: OrderedMap<FrameMap, usize>,
    strings: OrderedMap<String, u32>,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct FrameMap {
    words: u32,
    registers: u32,
    values: Vec<u32>,
    floats: Vec<u32>,
}

impl FrameMap {
    /// In the units that index the table.
    fn length(&self) -> usize {
        size_of::<FrameMapHeader>() / size_of::<u32>() + self.values.len() + self.floats.len()
    }

    fn row(&self) -> Row {
        let header = row!(FrameMapHeader {
            words: self.words,
            registers: self.registers,
            value_count: self.values.len(),
            float_count: self.floats.len(),
        });
        header.followed_by("value slots", &self.values).followed_by("float slots", &self.floats)
    }
}

impl Tables {
    /// The rows so far, and the symbol that their unit must put before them.
    pub fn take_sites(&mut self) -> (String, String) {
        let symbol = format!("schist_sites_{}", self.earlier_sites.len());
        self.earlier_sites.push(symbol.clone());
        (symbol, std::mem::take(&mut self.sites))
    }

    pub fn string(&mut self, text: &str) -> u32 {
        if let Some(&offset) = self.strings.get(text) {
            return offset;
        }
        let size = |text: &str| (size_of::<StringHeader>() + text.len()) as u32;
        let offset = self.strings.last().map_or(0, |(last, start)| start + size(last));
        self.strings.insert(text.to_owned(), offset);
        offset
    }

    fn frame_map(&mut self, words: i64, live: &[Location]) -> usize {
        let mut map = FrameMap { words: words as u32, ..FrameMap::default() };
        for location in live {
            match location {
                Location::Register(register) if !register.is_float() => {
                    map.registers |= 1 << *register as u32
                }
                Location::Slot(slot) if slot.is_float => map.floats.push(slot.number),
                Location::Slot(slot) => map.values.push(slot.number),
                Location::Register(_) | Location::Argument(_) => {}
            }
        }
        map.values.sort_unstable();
        let next = self.frame_maps.last().map_or(0, |(last, start)| start + last.length());
        *self.frame_maps.entry(map).or_insert(next)
    }
}

/// Any byte but the plainest is written as an escape, so no name can be read as assembly.
pub fn quoted(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_graphic() && !b"\"\\".contains(&byte) || byte == b' ';
    let spell =
        |byte| if plain(byte) { char::from(byte).to_string() } else { format!("\\{byte:03o}") };
    text.bytes().map(spell).collect()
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
            let Inlining { call, caller, callee } = *self.sources.inlining(span.inlining);
            let caller = self.tables.string(pretty_name(caller.map_or("", Symbol::as_str)));
            (number, procedure) =
                (self.place(call, caller), self.tables.string(pretty_name(callee.as_str())));
        }
        if let Some(at) = self.sources.position(span).filter(|_| !span.is_library()) {
            let file = self.tables.string(&at.file.name);
            let place = [file, at.line as u32, at.column as u32, procedure, number];
            number = 1 + self.tables.places.insert_full(place).0 as u32;
        }
        *self.tables.place_numbers.entry(key).or_insert(number)
    }

    /// The bits of [`tables::Site::complaint`].
    fn complaint(&mut self, site: &Site, values_wait: bool) -> u32 {
        // A primitive of the user's names itself, though a macro may give it the span of a call.
        let is_primitive = site.who.is_some() || site.complaint.is_some();
        let blame = if is_primitive && !site.span.is_library() {
            Blame::default()
        } else {
            self.sources.blame_at(site.span)
        };
        let mut bits = site.complaint.map_or(0, Complaint::code);
        for (flag, holds) in [
            (SiteFlag::RunsUserCode, blame.runs_user_code),
            (SiteFlag::NeedsNoValues, !values_wait),
            (SiteFlag::CallsByName, blame.calls_by_name),
            (SiteFlag::Defers, blame.defers),
            (SiteFlag::MayBeEntered, blame.may_be_entered),
        ] {
            if holds {
                bits |= flag as u32;
            }
        }
        if let Some(name) = blame.name {
            bits |= tables::Site::name_bits(self.tables.string(name.as_str()));
        }
        bits
    }

    pub(super) fn site(&mut self, site: &Site, values_wait: bool) {
        let label = format!(".Lsite{}", self.tables.site_count);
        put!(self.text, "{label}:");
        let row = row!(tables::Site {
            return_address: label,
            place: self.place(site.span, self.procedure),
            frame_map: self.tables.frame_map(site.words, &site.live),
            operation: self.tables.string(site.who.map_or("", Symbol::as_str)),
            complaint: self.complaint(site, values_wait),
        });
        row.write_in_table(self.tables.site_count == 0, &mut self.tables.sites);
        self.tables.site_count += 1;
    }

    pub(super) fn tables(&mut self) {
        let (text, tables) = (&mut self.text, &mut self.tables);
        put!(text, "\n# ==== Tables for the runtime ====");
        put!(text, "    .section .rodata\n    .p2align 3");
        put!(text, "\n# The root, from which the runtime finds the rest\n.Lprogram:");
        let program = row!(Program {
            entry: self.symbols.get(self.main),
            sites: tables.earlier_sites.first().map_or(".Lsites", String::as_str),
            site_count: tables.site_count,
            places: ".Lplaces",
            frame_maps: ".Lframe_maps",
            strings: ".Lstrings",
            symbols: ".Lsymbols",
            symbol_count: self.data.symbols.len(),
            globals: ".Lglobals, .Ldata",
            data: ".Ldata, .Ldata_end",
            reports_statistics: u8::from(self.reports_statistics),
        });
        program.write_field_by_field(text);
        // The linker would drop a unit's rows if nothing referred to them.
        for symbol in &tables.earlier_sites {
            put!(text, "    .quad {symbol}");
        }

        put!(text, "\n# Sites: a row for each call, for the collector and for error messages");
        put!(text, ".Lsites:\n{}", tables.sites);

        put!(text, "# Places: the lines of backtraces, numbered from 1\n.Lplaces:");
        for (at, &[file, line, column, procedure, caller]) in tables.places.iter().enumerate() {
            let place = row!(Place {
                file: file,
                line: line,
                column: column,
                procedure: procedure,
                caller: caller
            });
            place.write_in_table(at == 0, text);
        }

        put!(
            text,
            "\n# Frame maps: the size of a frame at a site, then its live registers and slots"
        );
        put!(text, ".Lframe_maps:");
        for (at, map) in tables.frame_maps.keys().enumerate() {
            map.row().write_in_table(at == 0, text);
        }

        put!(text, "\n# Symbols: where the name of each is among the strings\n.Lsymbols:");
        for symbol in &self.data.symbols {
            put!(text, "    .long {}", tables.string(symbol.as_str()));
            comments::append(text, &comments::on_datum(&Datum::word(symbol.as_str())));
        }

        put!(text, "\n# Strings: each after its length. The other tables give offsets from here.");
        put!(text, ".Lstrings:");
        for string in tables.strings.keys() {
            row!(StringHeader { bytes: string.len() }).write(text);
            put!(text, "    .ascii \"{}\"", quoted(string));
        }

        put!(text, "\n# C's entry point, which hands the tables to the runtime");
        put!(text, "    .text\n    .globl main\nmain:");
        put!(text, "    mov edi, offset .Lprogram\n    jmp schist_start");
        put!(text, "\n{STACK_NOTE}");
    }
}
