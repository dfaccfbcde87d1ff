//! The symbol table. The program's own symbols come first, and then those made at run time.
//!
//! The latter count as old objects. A major collection notes which it meets, and [`sweep`] frees
//! the others, whose positions are then used again.

use crate::common::layout::SYMBOL_BYTE;
use crate::common::values::gensyms::{Gensyms, Stem};
use crate::common::values::value::Value;
use crate::global::{Borrowed, Global, Globals, Unshared, borrowed, global, unshared};
use crate::heap::weak::symbols;
use crate::program;
use std::cell::{Cell, OnceCell};

pub static GENSYMS: Unshared<Gensyms> = unshared(Gensyms::with_origin(OnceCell::new()));

enum Slot {
    Named { name: Box<str>, lasting_hash: u32 },
    Unnamed(Stem),
    Free { next: Option<usize> },
}

static MADE_AT_RUN_TIME: Borrowed<Vec<Slot>> = borrowed(Vec::new());
/// A sweep leaves room for this many, since a program that has made them will make as many again.
const LASTING_SLOTS: usize = 1 << 19;
static FIRST_FREE: Global<Option<usize>> = global(None);
/// [`christen`], once there is a gensym. A program that makes none is linked without it.
static CHRISTEN: Global<Option<fn(usize)>> = global(None);
static ENTRY_COUNT: Global<usize> = global(0);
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
static SPELLINGS: Globals<Spelling, SPELLING_COUNT> =
    unshared([const { Cell::new(NO_SPELLING) }; _]);

const NO_SPELLING: Spelling =
    Spelling { symbol: Value::fixnum(0), bytes: 0, characters: ['\0'; _] };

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
    let hash = hash(characters.clone());
    let is_wanted = |it: Entry| it.hash == hash && is_name(name(it.position as usize));
    find_or_enter(hash, is_wanted, || {
        let mut name = String::with_capacity(characters.clone().map(char::len_utf8).sum());
        name.extend(characters);
        add(Slot::Named { name: name.into(), lasting_hash: hash })
    })
}

/// The position in the entry that `is_wanted`, or else in a new one for the symbol from `make`.
#[inline(always)]
fn find_or_enter(
    hash: u32, is_wanted: impl Fn(Entry) -> bool, make: impl FnOnce() -> usize,
) -> usize {
    let mut table = BY_NAME.borrow_mut();
    if 4 * ENTRY_COUNT.get() >= 3 * table.len() {
        rebuild(&mut table, &|_| true);
    }
    let place = probe(&table, hash, is_wanted);
    if table[place].position == VACANT.position {
        table[place] = Entry { hash, position: make() as u32 };
        ENTRY_COUNT.set(ENTRY_COUNT.get() + 1);
    }
    table[place].position as usize
}

pub fn generate(stem: Stem) -> usize {
    CHRISTEN.set(Some(std::hint::black_box(christen)));
    add(Slot::Unnamed(stem))
}

/// Gives the position of the new symbol.
fn add(slot: Slot) -> usize {
    symbols::count(slot.bytes(), sweep);
    let mut slots = MADE_AT_RUN_TIME.borrow_mut();
    let index = FIRST_FREE.get().unwrap_or(slots.len());
    match slots.get_mut(index) {
        Some(free) => {
            let Slot::Free { next } = std::mem::replace(free, slot) else { unreachable!() };
            FIRST_FREE.set(next);
        }
        None => slots.push(slot),
    }
    program::symbols().len() + index
}

/// Names the gensym at `position`, so that it can be read back.
fn christen(position: usize) {
    let index = position - program::symbols().len();
    let name: Box<str> = match &MADE_AT_RUN_TIME.borrow()[index] {
        Slot::Unnamed(stem) => GENSYMS.name(stem).into(),
        _ => return,
    };
    find_or_enter(hash(name.chars()), |_| false, || position);
    let named = Slot::Named { name, lasting_hash: position as u32 };
    symbols::count(named.bytes(), sweep);
    MADE_AT_RUN_TIME.borrow_mut()[index] = named;
}

impl Slot {
    fn lasting_hash(&self) -> Option<u32> {
        if let Self::Named { lasting_hash, .. } = self { Some(*lasting_hash) } else { None }
    }

    /// About what it costs, with `malloc`'s header and its share of [`BY_NAME`].
    fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Named { name, .. } => name.len() + 32,
                Self::Unnamed(Stem::Chez(text) | Stem::Everyday(text)) => {
                    text.as_ref().map_or(0, |text| text.len() + 16)
                }
                Self::Free { .. } => 0,
            }
    }
}

/// Frees each symbol made at run time unless it `is_live`, and says how many bytes are left.
fn sweep(is_live: &dyn Fn(usize) -> bool) -> usize {
    let first = program::symbols().len();
    if ENTRY_COUNT.get() > 0 {
        rebuild(&mut BY_NAME.borrow_mut(), is_live);
    }
    for spelling in SPELLINGS.iter() {
        if spelling.get().symbol.payload(SYMBOL_BYTE).is_some_and(|position| !is_live(position)) {
            spelling.set(NO_SPELLING);
        }
    }
    let mut slots = MADE_AT_RUN_TIME.borrow_mut();
    let last = (0..slots.len()).rfind(|index| is_live(first + index));
    let length = last.map_or(0, |index| index + 1);
    slots.truncate(length);
    if slots.capacity() > LASTING_SLOTS.max(4 * length) {
        slots.shrink_to(2 * length);
    }
    // The lowest positions are used first, so that the table can shrink from its end.
    FIRST_FREE.set(None);
    for (index, slot) in slots.iter_mut().enumerate().rev() {
        if !is_live(first + index) {
            *slot = Slot::Free { next: FIRST_FREE.replace(Some(index)) };
        }
    }
    slots.iter().map(Slot::bytes).sum()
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

/// It lasts until the next collection.
pub fn name(position: usize) -> &'static str {
    let known = program::symbols();
    if let Some(&offset) = known.get(position) {
        return program::string(offset);
    }
    if let Some(christen) = CHRISTEN.get() {
        christen(position);
    }
    let Slot::Named { name, .. } = &MADE_AT_RUN_TIME.borrow()[position - known.len()] else {
        unreachable!("a symbol is used after it was freed")
    };
    // SAFETY: the text is in a box of its own, which only `sweep` frees, and no service collects.
    unsafe { &*std::ptr::from_ref::<str>(name) }
}

/// A hash that a name keeps, at whatever position it is interned.
#[inline(always)]
pub fn lasting_hash(position: usize) -> usize {
    let index = position.checked_sub(program::symbols().len());
    match index.and_then(|index| MADE_AT_RUN_TIME.borrow()[index].lasting_hash()) {
        Some(hash) => hash as usize,
        None => position,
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

/// Makes a table with room to spare, of the symbols that `is_kept`. The first time, it enters the
/// program's own.
#[cold]
fn rebuild(table: &mut Vec<Entry>, is_kept: &dyn Fn(usize) -> bool) {
    let mut entries = std::mem::take(table);
    if entries.is_empty() {
        let entry = |at| Entry { hash: hash(name(at).chars()), position: at as u32 };
        entries.extend((0..program::symbols().len()).map(entry));
    }
    entries.retain(|it| it.position != VACANT.position && is_kept(it.position as usize));
    ENTRY_COUNT.set(entries.len());
    *table = vec![VACANT; (2 * entries.len() + 64).next_power_of_two()];
    for entry in entries {
        let place = probe(table, entry.hash, |_| false);
        table[place] = entry;
    }
}
