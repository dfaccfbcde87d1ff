//! The sections and symbols of the object that is being assembled.
//!
//! The length of a jump or of padding depends on addresses, so each is left out of its section as a
//! *gap*. A place is then a position among the other bytes and a count of the gaps before it.

mod layout;

use crate::common::collections::HashMap;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Section {
    #[default]
    Text,
    Data,
    ReadOnly,
}

#[derive(Clone, Copy)]
pub struct SymbolId(u32);

#[derive(Clone, Copy, Default)]
pub struct Value {
    pub symbol: Option<SymbolId>,
    pub offset: i64,
}

/// How a value is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Byte,
    Unsigned32,
    /// The processor extends its sign.
    Signed32,
    Whole64,
    /// A distance from the end of the field, to data.
    Relative,
    /// The same, to code.
    Branch,
}

#[derive(Default)]
pub struct Symbol<'a> {
    name: &'a str,
    definition: Option<Definition>,
    pub is_global: bool,
    pub is_function: bool,
    /// Its size is the distance between these.
    pub extent: Option<(SymbolId, SymbolId)>,
}

#[derive(Clone, Copy)]
enum Definition {
    At(Section, Place),
    As(Value),
}

#[derive(Clone, Copy)]
struct Place {
    position: u32,
    gaps: u32,
}

struct Gap {
    position: u32,
    /// The total length of this gap and those before it.
    total: u32,
    filling: Filling,
}

#[derive(Clone, Copy)]
enum Filling {
    /// Up to a multiple of this.
    Padding(u32),
    Jump {
        condition: Option<u8>,
        target: SymbolId,
        is_long: bool,
    },
}

#[derive(Default)]
struct Contents {
    bytes: Vec<u8>,
    gaps: Vec<Gap>,
    /// The fields whose values have symbols in them.
    holes: Vec<(Place, Field, Value)>,
    alignment: u32,
}

#[derive(Default)]
pub struct Object<'a> {
    /// The one that is being added to.
    pub section: Section,
    contents: [Contents; 3],
    symbols: Vec<Symbol<'a>>,
    by_name: HashMap<&'a str, SymbolId>,
}

impl From<i64> for Value {
    fn from(offset: i64) -> Self {
        let symbol = None;
        Self { symbol, offset }
    }
}

impl From<SymbolId> for Value {
    fn from(symbol: SymbolId) -> Self {
        let symbol = Some(symbol);
        Self { symbol, offset: 0 }
    }
}

impl Value {
    pub fn number(self) -> Option<i64> {
        self.symbol.is_none().then_some(self.offset)
    }

    /// Whether it fits in a byte whose sign is extended.
    pub fn is_small(self) -> bool {
        self.number().is_some_and(|it| i8::try_from(it).is_ok())
    }
}

impl Field {
    pub fn bytes(self) -> usize {
        match self {
            Self::Byte => 1,
            Self::Whole64 => 8,
            Self::Unsigned32 | Self::Signed32 | Self::Relative | Self::Branch => 4,
        }
    }

    fn holds(self, number: i64) -> bool {
        match self {
            Self::Byte => (i8::MIN.into()..=u8::MAX.into()).contains(&number),
            Self::Unsigned32 => (i32::MIN.into()..=u32::MAX.into()).contains(&number),
            Self::Signed32 | Self::Relative | Self::Branch => i32::try_from(number).is_ok(),
            Self::Whole64 => true,
        }
    }
}

impl Contents {
    fn end(&self) -> Place {
        Place { position: self.bytes.len() as u32, gaps: self.gaps.len() as u32 }
    }
}

impl<'a> Index<SymbolId> for Object<'a> {
    type Output = Symbol<'a>;

    fn index(&self, symbol: SymbolId) -> &Symbol<'a> {
        &self.symbols[symbol.0 as usize]
    }
}

impl IndexMut<SymbolId> for Object<'_> {
    fn index_mut(&mut self, symbol: SymbolId) -> &mut Self::Output {
        &mut self.symbols[symbol.0 as usize]
    }
}

impl<'a> Object<'a> {
    fn current(&mut self) -> &mut Contents {
        &mut self.contents[self.section as usize]
    }

    pub fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.current().bytes
    }

    pub fn symbol(&mut self, name: &'a str) -> SymbolId {
        *self.by_name.entry(name).or_insert_with(|| {
            self.symbols.push(Symbol { name, ..Symbol::default() });
            SymbolId(self.symbols.len() as u32 - 1)
        })
    }

    /// A symbol with no name, for the next byte.
    pub fn here(&mut self) -> SymbolId {
        let definition = Some(Definition::At(self.section, self.current().end()));
        self.symbols.push(Symbol { definition, ..Symbol::default() });
        SymbolId(self.symbols.len() as u32 - 1)
    }

    pub fn define_here(&mut self, symbol: SymbolId) -> Option<()> {
        let definition = Definition::At(self.section, self.current().end());
        self.define(symbol, definition)
    }

    pub fn define_as(&mut self, symbol: SymbolId, value: Value) -> Option<()> {
        self.define(symbol, Definition::As(value))
    }

    fn define(&mut self, symbol: SymbolId, definition: Definition) -> Option<()> {
        let old = self[symbol].definition.replace(definition);
        old.is_none().then_some(())
    }

    pub fn put(&mut self, field: Field, value: Value) -> Option<()> {
        let contents = self.current();
        if value.symbol.is_some() {
            contents.holes.push((contents.end(), field, value));
        }
        let number = value.number().unwrap_or(0);
        let end = contents.bytes.len() + field.bytes();
        contents.bytes.extend(number.to_le_bytes());
        contents.bytes.truncate(end);
        field.holds(number).then_some(())
    }

    pub fn align(&mut self, bits: i64) -> Option<()> {
        let bytes = (0..=6).contains(&bits).then(|| 1 << bits)?;
        self.current().alignment = self.current().alignment.max(bytes);
        self.leave_gap(Filling::Padding(bytes));
        Some(())
    }

    pub fn jump(&mut self, condition: Option<u8>, target: SymbolId) -> Option<()> {
        self.leave_gap(Filling::Jump { condition, target, is_long: false });
        (self.section == Section::Text).then_some(())
    }

    fn leave_gap(&mut self, filling: Filling) {
        let contents = self.current();
        contents.gaps.push(Gap { position: contents.bytes.len() as u32, total: 0, filling });
    }
}
