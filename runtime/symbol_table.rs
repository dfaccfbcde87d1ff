//! The symbol table. The program's own symbols come first, and then those made at run time.

use crate::common::layout::SYMBOL_BYTE;
use crate::common::values::value::Value;
use crate::global::{Borrowed, Globals, borrowed, unshared};
use crate::program;
use std::cell::Cell;

static MADE_AT_RUN_TIME: Borrowed<Vec<&str>> = borrowed(Vec::new());
/// Built on first use, so that a program that makes no symbols pays nothing at start-up.
static BY_NAME: Borrowed<Vec<Entry>> = borrowed(Vec::new());

/// A place in an open-addressed table, whose size is a power of two and which is never full. It keeps
/// the hash, so that growing the table reads no names.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    position: u32,
}

const VACANT: Entry = Entry { hash: 0, position: u32::MAX };

/// A short name as a string holds it, which the shortcut for `symbol->string` copies.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Spelling {
    symbol: Value,
    bytes: usize,
    characters: [char; 28],
}

pub const SPELLING_COUNT: usize = 512;

/// The spellings that were asked for most lately, by the low bits of the symbol's position.
#[unsafe(export_name = "schist_spellings")]
static SPELLINGS: Globals<Spelling, SPELLING_COUNT> = unshared(
    [const { Cell::new(Spelling { symbol: Value::fixnum(0), bytes: 0, characters: ['\0'; _] }) };
        _],
);

pub fn intern(name: &str) -> usize {
    find_or_make(name.chars(), |other| other == name)
}

/// [`intern`], for the characters of a string. They are encoded only if the name is new.
pub fn intern_characters(cells: &[Cell<char>]) -> usize {
    let characters = cells.iter().map(Cell::get);
    find_or_make(characters.clone(), |name| {
        if name.len() == cells.len() {
            let agree = |(byte, it): (u8, char)| byte.is_ascii() && it == char::from(byte);
            name.bytes().zip(characters.clone()).all(agree)
        } else {
            name.chars().eq(characters.clone())
        }
    })
}

#[inline(always)]
fn find_or_make(
    characters: impl Iterator<Item = char> + Clone, is_name: impl Fn(&str) -> bool,
) -> usize {
    let mut table = BY_NAME.borrow_mut();
    let count = program::symbols().len() + MADE_AT_RUN_TIME.borrow().len();
    if 4 * count >= 3 * table.len() {
        grow(&mut table, count);
    }
    let hash = hash(characters.clone());
    let place = probe(&table, hash, |it| it.hash == hash && is_name(name(it.position as usize)));
    if table[place].position == VACANT.position {
        MADE_AT_RUN_TIME.borrow_mut().push(keep(characters));
        table[place] = Entry { hash, position: count as u32 };
    }
    table[place].position as usize
}

/// Keeps what `symbol->string` has given, if it is short.
pub fn note_spelling(position: usize, text: &[Cell<char>]) {
    let symbol = Value::immediate(SYMBOL_BYTE, position);
    let mut spelling = Spelling { symbol, bytes: size_of_val(text), characters: ['\0'; _] };
    if let Some(characters) = spelling.characters.get_mut(..text.len()) {
        for (character, cell) in characters.iter_mut().zip(text) {
            *character = cell.get();
        }
        SPELLINGS[position % SPELLING_COUNT].set(spelling);
    }
}

pub fn name(position: usize) -> &'static str {
    let known = program::symbols();
    match known.get(position) {
        Some(&offset) => program::string(offset),
        None => MADE_AT_RUN_TIME.borrow()[position - known.len()],
    }
}

#[inline(always)]
fn hash(characters: impl Iterator<Item = char>) -> u32 {
    let mut sum = 0_u64;
    for character in characters {
        sum = sum.wrapping_mul(257).wrapping_add(character.into());
    }
    ((sum ^ sum >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

/// The place of the first entry for `hash` that `is_wanted`, or else of a vacant one.
#[inline(always)]
fn probe(table: &[Entry], hash: u32, is_wanted: impl Fn(Entry) -> bool) -> usize {
    let mut place = hash as usize & (table.len() - 1);
    while table[place].position != VACANT.position && !is_wanted(table[place]) {
        place = (place + 1) & (table.len() - 1);
    }
    place
}

/// Makes room for more than `count` symbols. The first time, it enters the program's own.
#[cold]
fn grow(table: &mut Vec<Entry>, count: usize) {
    let mut old = std::mem::replace(table, vec![VACANT; (2 * count + 64).next_power_of_two()]);
    if old.is_empty() {
        let entry = |at| Entry { hash: hash(name(at).chars()), position: at as u32 };
        old.extend((0..count).map(entry));
    }
    for entry in old.into_iter().filter(|it| it.position != VACANT.position) {
        let place = probe(table, entry.hash, |_| false);
        table[place] = entry;
    }
}

/// Stores a name for good. Names share blocks, since most are smaller than the least allocation.
fn keep(characters: impl Iterator<Item = char> + Clone) -> &'static str {
    static FREE: Borrowed<&mut [u8]> = borrowed(&mut []);
    let length = characters.clone().map(char::len_utf8).sum();
    let mut free = FREE.take();
    if free.len() < length {
        free = vec![0; length.max(4096)].leak();
    }
    let (name, rest) = free.split_at_mut(length);
    FREE.replace(rest);
    let mut end = 0;
    for character in characters {
        end += character.encode_utf8(&mut name[end..]).len();
    }
    str::from_utf8(name).expect("characters were encoded")
}
