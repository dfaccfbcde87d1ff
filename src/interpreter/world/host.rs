//! The interpreter as the [`Host`] of the code that it shares with executables.
//!
//! That code runs during a *loan* of a memory to this thread. It works on the memory's words where
//! they are, so they must not move: what it allocates is kept apart until the loan is over. Nothing
//! can stop it part of the way, so a [`Trap`] waits until then too.

use super::claims::{Maker, damage};
use super::memory::Role;
use super::surroundings::{Input, Surroundings};
use super::{Attempt, Memory, Trap, Word, tag};
use crate::common::layout::WORD;
use crate::common::syntax::lexical::GENSYM_SEPARATOR;
use crate::common::values::gensyms::{Gensyms, Stem};
use crate::common::values::host::{Descriptor, Host};
use crate::common::values::value::Value;
use crate::languages::prelude::Symbol;
use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind, SeekFrom};

/// About how many bytes a service goes through in the time of a step.
const BYTES_IN_A_STEP: usize = 4096;
/// What a look at an object counts as, however small it is.
const BYTES_IN_A_LOOK: usize = BYTES_IN_A_STEP / 8;

/// What shared code has done during a loan.
#[derive(Default)]
pub(super) struct Deeds {
    /// In order of address: each new object, and its words.
    made: RefCell<Vec<(Word, Vec<Cell<Word>>)>>,
    bytes_seen: Cell<u64>,
    bytes_written: Cell<usize>,
    pub trap: Cell<Option<Trap>>,
}

impl Deeds {
    pub fn steps(&self) -> usize {
        (self.bytes_seen.get() / BYTES_IN_A_STEP as u64) as usize + self.bytes_written.get()
    }
}

struct Loan<'a> {
    memory: &'a Memory,
    surroundings: &'a Surroundings<'a>,
    /// How many bytes may be written to ports.
    allowance: usize,
    deeds: Deeds,
}

thread_local! {
    static LOAN: Cell<*const Loan<'static>> = const { Cell::new(std::ptr::null()) };
}

/// Puts back the loan that was in force, however the newer one ends.
struct Earlier(*const Loan<'static>);

impl Drop for Earlier {
    fn drop(&mut self) {
        LOAN.set(self.0);
    }
}

fn loan() -> &'static Loan<'static> {
    // SAFETY: the pointer is null but while `lend` has the loan, and shared code keeps no reference
    // after it has returned.
    unsafe { LOAN.get().as_ref() }.expect("values are used only while a memory is lent")
}

impl Memory {
    /// Runs `work`, whose values must have been claimed, and whose result must borrow from none.
    pub(super) fn lend<T>(
        &self, surroundings: &Surroundings, allowance: usize, work: impl FnOnce() -> T,
    ) -> (T, Deeds) {
        let loan = Loan { memory: self, surroundings, allowance, deeds: Deeds::default() };
        let earlier = Earlier(LOAN.replace(std::ptr::from_ref(&loan).cast()));
        let result = work();
        drop(earlier);
        (result, loan.deeds)
    }

    /// The same, for work that uses no port.
    fn lend_alone<T>(&self, work: impl FnOnce() -> T) -> (T, Deeds) {
        self.lend(&Surroundings::new(&Input::of(Vec::new())), usize::MAX, work)
    }

    /// Takes in the objects that were made during the latest loan.
    pub(super) fn adopt(&mut self, deeds: &Deeds) -> Attempt<()> {
        let made = deeds.made.take();
        for (object, cells) in &made {
            self.object(tag(*object), &Vec::from_iter(cells.iter().map(Cell::get)));
        }
        made.iter().try_for_each(|(object, _)| self.claim(*object, Maker::Service))
    }

    /// Runs `work`, and forgets whatever it makes.
    pub(super) fn inspect<T>(&self, work: impl FnOnce() -> T) -> T {
        self.lend_alone(work).0
    }

    /// Keeps what `work` makes.
    pub(super) fn make(&mut self, work: impl FnOnce() -> Value) -> Word {
        let (value, deeds) = self.lend_alone(work);
        self.adopt(&deeds).expect("a constant or an error object is whole");
        value.word()
    }
}

/// Runs `work`, which may make and use the values of `common::values`, with no program.
///
/// # Safety
/// No reference into an object may outlast `work`.
pub unsafe fn with_empty_memory<T>(work: impl FnOnce() -> T) -> T {
    Memory::default().inspect(work)
}

impl Loan<'_> {
    fn charge_for_writing(&self, bytes: usize) -> io::Result<()> {
        let written = self.deeds.bytes_written.get().saturating_add(bytes);
        self.deeds.bytes_written.set(written);
        if written <= self.allowance {
            return Ok(());
        }
        self.deeds.trap.set(Some(Trap::OutOfMemory));
        Err(ErrorKind::OutOfMemory.into())
    }
}

struct Interpreter;

#[unsafe(export_name = "schist_host")]
static HOST: &dyn Host = &Interpreter;

// SAFETY: `claims.rs` checks every value first, and the memory is borrowed for the whole loan.
unsafe impl Host for Interpreter {
    fn locate(&self, object: Value, first: usize, bytes: usize) -> *const u8 {
        let Loan { memory, surroundings, deeds, .. } = loan();
        deeds.bytes_seen.set(deeds.bytes_seen.get() + (BYTES_IN_A_LOOK + bytes) as u64);
        if surroundings.wordings.contains(&object.word()) {
            surroundings.note_use_of_wording();
        }
        let (address, made) = (Memory::address(object.word(), 0), deeds.made.borrow());
        let cells = if address < memory.next() {
            &memory.words[Memory::position(address)..]
        } else {
            &made[made.partition_point(|&(other, _)| other < address)].1
        };
        cells[first..][..bytes.div_ceil(WORD as usize)].as_ptr().cast()
    }

    fn allocate(&self, tag: i64, bytes: usize) -> i64 {
        let mut made = loan().deeds.made.borrow_mut();
        // As in memory, a word follows each object.
        let address = made.last().map_or(loan().memory.next(), |(last, cells)| {
            Memory::address(*last, cells.len() as i64 + 1)
        });
        made.push((address + tag, vec![Cell::new(0); bytes / WORD as usize]));
        address + tag
    }

    fn allow(&self, bytes: usize) -> io::Result<()> {
        loan().charge_for_writing(bytes / 2)
    }

    fn needs_barrier(&self, _value: Value) -> bool {
        true
    }

    fn note_store(&self, slot: &Cell<Value>) {
        self.note_stores(std::slice::from_ref(slot));
    }

    /// A record type is a vector, so a service may have been told to overwrite one.
    fn note_stores(&self, slots: &[Cell<Value>]) {
        let Loan { memory, deeds, .. } = loan();
        let offset = slots.as_ptr().addr().wrapping_sub(memory.words.as_ptr().addr());
        let roles = memory.roles.get(offset / WORD as usize..).unwrap_or_default();
        if roles.iter().take(slots.len()).any(|role| role.get() == Role::Shape) {
            deeds.trap.set(Some(damage()));
        }
    }

    fn root(&self, index: usize) -> &Cell<Value> {
        let cell = &loan().memory.words[Memory::position(Memory::root(index))];
        // SAFETY: a value is a word, and a root is claimed before shared code reads it.
        unsafe { &*std::ptr::from_ref(cell).cast() }
    }

    fn intern(&self, name: &str) -> usize {
        loan().memory.symbols.borrow_mut().insert_full(Symbol::new(name)).0
    }

    fn intern_characters(&self, name: &[Cell<char>]) -> usize {
        self.intern(&String::from_iter(name.iter().map(Cell::get)))
    }

    /// Until it is named, it goes by its position.
    fn generate_symbol(&self, stem: Stem) -> usize {
        let Memory { symbols, stems, .. } = loan().memory;
        let position = symbols.borrow().len();
        stems.borrow_mut().insert(position, stem);
        self.intern(&format!("gensym{GENSYM_SEPARATOR}unnamed-{position}"))
    }

    fn symbol_name(&self, position: usize) -> &'static str {
        let Memory { symbols, stems, .. } = loan().memory;
        if let Some(stem) = stems.borrow_mut().remove(&position) {
            let name = Symbol::new(&self.gensyms().name(&stem));
            // If the program has guessed the name, the one that it has will do.
            _ = symbols.borrow_mut().replace_index(position, name);
        }
        symbols.borrow()[position].as_str()
    }

    fn symbol_hash(&self, position: usize) -> usize {
        position
    }

    fn note_spelling(&self, _position: usize, _spelling: &[Cell<char>]) {}

    fn gensyms(&self) -> &Gensyms {
        &loan().surroundings.gensyms
    }

    fn procedure_name(&self, procedure: Value) -> &'static str {
        loan().memory.name_of(procedure.word()).unwrap_or_default()
    }

    fn blamed_call(&self) -> Value {
        Value::FALSE
    }

    fn read(&self, _file: Descriptor, into: &[Cell<u8>]) -> io::Result<usize> {
        Ok(loan().surroundings.read(into))
    }

    fn is_ready(&self, _file: Descriptor) -> bool {
        true
    }

    /// What goes to standard error is not compared, and so not kept.
    fn write_all(&self, file: Descriptor, bytes: &mut &[Cell<u8>]) -> io::Result<()> {
        loan().charge_for_writing(bytes.len())?;
        if file == Descriptor::OUTPUT {
            loan().surroundings.write(bytes);
        } else {
            loan().surroundings.complain(bytes);
        }
        Ok(())
    }

    /// The only files are the standard streams, which behave as pipes and are never closed.
    fn seek(&self, _file: Descriptor, _place: SeekFrom) -> io::Result<usize> {
        Err(ErrorKind::NotSeekable.into())
    }

    fn close(&self, _file: Descriptor) -> io::Result<()> {
        Ok(())
    }

    fn watch_port(&self, _port: Value) {}

    fn forget_port(&self, _port: Value) {}

    #[cfg(not(all(unix, target_pointer_width = "64")))]
    fn note_missing_libm(&self) {
        let wanted = "the C library's functions on complex numbers";
        loan().deeds.trap.set(Some(Trap::Needs(wanted.to_owned())));
    }
}
