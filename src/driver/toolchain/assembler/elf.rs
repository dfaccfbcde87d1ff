//! Writes a relocatable ELF file, as the System V ABI and its x86-64 supplement describe.

use super::object::{Field, Section};
use crate::common::collections::OrderedSet;

#[derive(Default)]
pub struct File<'a> {
    /// In the order of [`Section`].
    pub sections: [Contents<'a>; 3],
    /// Those that the file defines.
    pub symbols: Vec<Symbol<'a>>,
}

#[derive(Default)]
pub struct Contents<'a> {
    pub bytes: Vec<u8>,
    pub alignment: u32,
    pub relocations: Vec<Relocation<'a>>,
}

/// What an address is counted from.
#[derive(Clone, Copy)]
pub enum Home<'a> {
    Nowhere,
    Section(Section),
    /// The runtime's symbol of this name.
    Runtime(&'a str),
}

pub struct Symbol<'a> {
    pub name: &'a str,
    pub is_global: bool,
    pub is_function: bool,
    pub home: Home<'a>,
    pub value: i64,
    pub size: i64,
}

/// A field for the linker to fill.
pub struct Relocation<'a> {
    at: u32,
    kind: u32,
    home: Home<'a>,
    offset: i64,
}

impl<'a> Relocation<'a> {
    pub fn new(at: usize, field: Field, home: Home<'a>, offset: i64) -> Option<Self> {
        let kind = match field {
            Field::Whole64 => 1,     // R_X86_64_64
            Field::Relative => 2,    // R_X86_64_PC32
            Field::Branch => 4,      // R_X86_64_PLT32
            Field::Unsigned32 => 10, // R_X86_64_32
            Field::Signed32 => 11,   // R_X86_64_32S
            Field::Byte => return None,
        };
        Some(Self { at: at.try_into().ok()?, kind, home, offset })
    }
}

/// The name and the flags of each [`Section`]: 1 to write, 2 to load and 4 to execute.
const SECTIONS: [(&str, u64); 3] = [(".text", 6), (".data", 3), (".rodata", 2)];
/// The numbers of the section headers that follow the null one and those.
const SYMBOL_TABLE: u32 = 4;
const STRING_TABLE: u32 = 5;
const UNDEFINED: u16 = 0;
const ABSOLUTE: u16 = 0xFFF1;

// The kinds of section.
const PROGRAM_BITS: u32 = 1;
const SYMBOLS: u32 = 2;
const STRINGS: u32 = 3;
const RELOCATIONS: u32 = 4;

// The kinds of symbol, and the bit that makes one global.
const PLAIN: u8 = 0;
const FUNCTION: u8 = 2;
const SECTION_START: u8 = 3;
const FILE_NAME: u8 = 4;
const GLOBAL: u8 = 0x10;

const HEADER_BYTES: usize = 64;
/// The size of a symbol, and of a relocation.
const ENTRY_BYTES: usize = 24;

/// Adds each number to `bytes`, in the width of its type.
macro_rules! put {
    ($bytes:expr, $($number:expr),*) => {{ $($bytes.extend($number.to_le_bytes());)* }};
}

#[derive(Default)]
struct Header<'a> {
    name: u32,
    kind: u32,
    flags: u64,
    bytes: &'a [u8],
    link: u32,
    info: u32,
    alignment: u32,
}

/// The names of sections share the symbols' table of strings.
struct Tables {
    symbols: Vec<u8>,
    strings: Vec<u8>,
}

impl Tables {
    fn string(&mut self, text: &str) -> u32 {
        if text.is_empty() {
            return 0;
        }
        let start = self.strings.len() as u32;
        self.strings.extend(text.as_bytes());
        self.strings.push(0);
        start
    }

    fn symbol(&mut self, name: &str, kind: u8, section: u16, value: i64, size: i64) {
        let name = self.string(name);
        put!(self.symbols, name, kind, 0_u8, section, value, size);
    }

    fn definition(&mut self, symbol: &Symbol) {
        let kind = if symbol.is_function { FUNCTION } else { PLAIN };
        let scope = if symbol.is_global { GLOBAL } else { 0 };
        let section = match symbol.home {
            Home::Section(section) => section as u16 + 1,
            Home::Nowhere => ABSOLUTE,
            Home::Runtime(_) => UNDEFINED,
        };
        self.symbol(symbol.name, kind | scope, section, symbol.value, symbol.size);
    }

    fn count(&self) -> u32 {
        (self.symbols.len() / ENTRY_BYTES) as u32
    }
}

pub fn write(file: File) -> Vec<u8> {
    let mut tables = Tables { symbols: vec![0; ENTRY_BYTES], strings: vec![0] };
    tables.symbol("program", FILE_NAME, ABSOLUTE, 0, 0);
    let first_section = tables.count();
    for number in 1..=SECTIONS.len() as u16 {
        tables.symbol("", SECTION_START, number, 0, 0);
    }
    for symbol in file.symbols.iter().filter(|symbol| !symbol.is_global) {
        tables.definition(symbol);
    }
    let first_global = tables.count();
    for symbol in file.symbols.iter().filter(|symbol| symbol.is_global) {
        tables.definition(symbol);
    }

    let (first_wanted, mut wanted) = (tables.count(), OrderedSet::default());
    let relocations = file.sections.each_ref().map(|contents| {
        let mut bytes: Vec<u8> = Vec::with_capacity(contents.relocations.len() * ENTRY_BYTES);
        for it in &contents.relocations {
            let symbol = match it.home {
                Home::Nowhere => 0,
                Home::Section(section) => first_section + section as u32,
                Home::Runtime(name) => first_wanted + wanted.insert_full(name).0 as u32,
            };
            put!(bytes, u64::from(it.at), it.kind, symbol, it.offset);
        }
        bytes
    });
    for name in wanted {
        tables.symbol(name, GLOBAL, UNDEFINED, 0, 0);
    }

    let (mut headers, mut later) = (vec![Header::default()], Vec::new());
    for (at, (name, flags)) in SECTIONS.into_iter().enumerate() {
        headers.push(Header {
            name: tables.string(name),
            kind: PROGRAM_BITS,
            flags,
            bytes: &file.sections[at].bytes,
            alignment: file.sections[at].alignment,
            ..Header::default()
        });
        later.push(Header {
            name: tables.string(&format!(".rela{name}")),
            kind: RELOCATIONS,
            bytes: &relocations[at],
            link: SYMBOL_TABLE,
            info: at as u32 + 1,
            alignment: 8,
            ..Header::default()
        });
    }
    later.push(Header {
        name: tables.string(".note.GNU-stack"),
        kind: PROGRAM_BITS,
        ..Header::default()
    });
    let names = [".symtab", ".strtab"].map(|name| tables.string(name));
    headers.push(Header {
        name: names[0],
        kind: SYMBOLS,
        bytes: &tables.symbols,
        link: STRING_TABLE,
        info: first_global,
        alignment: 8,
        ..Header::default()
    });
    headers.push(Header {
        name: names[1],
        kind: STRINGS,
        bytes: &tables.strings,
        ..Header::default()
    });
    headers.extend(later);
    lay_out(&headers)
}

/// The file's header, then those of the sections, and then their bytes.
fn lay_out(headers: &[Header]) -> Vec<u8> {
    // Of 64 bits, little-endian, version 1; relocatable, for x86-64, version 1.
    let mut out = b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x01\0\x3E\0\x01\0\0\0".to_vec();
    let (no_entry, no_segments, no_flags, size) = (0_u64, 0_u64, 0_u32, HEADER_BYTES as u16);
    put!(out, no_entry, no_segments, u64::from(size), no_flags, size);
    put!(out, 0_u16, 0_u16, size, headers.len() as u16, STRING_TABLE as u16);
    let mut start = HEADER_BYTES * (1 + headers.len());
    out.resize(2 * HEADER_BYTES, 0);
    for it in &headers[1..] {
        let is_table = matches!(it.kind, SYMBOLS | RELOCATIONS);
        let entry_bytes = if is_table { ENTRY_BYTES as u64 } else { 0 };
        put!(out, it.name, it.kind, it.flags, 0_u64, start as u64, it.bytes.len() as u64);
        put!(out, it.link, it.info, u64::from(it.alignment), entry_bytes);
        start += it.bytes.len().next_multiple_of(8);
    }
    out.reserve(start);
    for header in headers {
        out.extend(header.bytes);
        out.resize(out.len().next_multiple_of(8), 0);
    }
    out
}
