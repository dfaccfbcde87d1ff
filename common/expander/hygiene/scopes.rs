//! The local scopes: those that are open, and those that a macro may still refer to.
//!
//! Expansion is depth first, so the open scopes are one chain, and each identifier has one stack
//! of meanings in it. That makes a lookup cheap however deep the chain is. A scope that has closed
//! is searched entry by entry instead, and is remembered only if [`Scopes::keep`] has asked.

use super::{meanings::Meaning, slab::Slab};
use crate::common::collections::HashMap;
use crate::common::syntax::datum::Identifier;

/// The number of a scope.
pub type Rib = u32;
/// It stands for the top level of any unit.
pub const TOP: Rib = 0;

/// A place in the program: a unit (a library or the program itself), and a scope in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope {
    pub unit: usize,
    pub rib: Rib,
}

impl Scope {
    pub const fn top(unit: usize) -> Self {
        Self { unit, rib: TOP }
    }
}

/// The scope of `(schist core)`, where everything built in has its own name.
pub const CORE: Scope = Scope::top(0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    /// Its variables belong to a `lambda` or a `let`.
    Body,
    /// Its names are its own, but its variables belong to the body around it.
    Module,
    /// It has only keywords. What is defined in it is defined around it.
    Splicing,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub meaning: Meaning,
    /// A definition in the same scope may replace it.
    pub is_imported: bool,
    /// How many bindings were made before it.
    pub number: u64,
}

pub(super) struct Local {
    parent: Rib,
    depth: usize,
    /// The scope that gets its definitions.
    defining: Rib,
    /// The innermost body, which owns its variables. If there is none, they are top-level ones.
    body: Rib,
    entries: Vec<(Identifier, Entry)>,
    /// Whether it is remembered after it closes.
    is_kept: bool,
    /// Those of this scope and of the scopes around it.
    barriers: Vec<Barrier>,
}

/// What `import-only` leaves: identifiers of its colour see only the bindings made since.
#[derive(Clone, Copy)]
pub struct Barrier {
    pub colour: u32,
    pub first_binding: u64,
    /// Then it hides all of the top level, even what is defined there later.
    pub is_local: bool,
}

#[derive(Default)]
pub struct Chain {
    ribs: Vec<Rib>,
    /// Each identifier's meanings, with their depths, innermost last.
    stacks: HashMap<Identifier, Vec<(usize, Entry)>>,
}

pub struct Scopes {
    pub(super) all: Slab<Local>,
    pub(super) open: Chain,
    /// Those that have been kept, and are not yet part of a region.
    pub(super) recent: Vec<Rib>,
}

impl Scopes {
    pub fn new() -> Self {
        let (mut all, entries, barriers) = (Slab::default(), Vec::new(), Vec::new());
        let (parent, defining, body) = (TOP, TOP, TOP);
        all.add(Local { parent, depth: 0, defining, body, entries, is_kept: true, barriers });
        Self { all, open: Chain::default(), recent: Vec::new() }
    }

    fn get(&self, rib: Rib) -> &Local {
        &self.all[rib as usize]
    }

    pub fn innermost(&self) -> Rib {
        self.open.ribs.last().copied().unwrap_or(TOP)
    }

    /// The scope that a definition made here goes in.
    pub fn defining(&self) -> Rib {
        self.get(self.innermost()).defining
    }

    /// Whether a variable defined here is a top-level one.
    pub fn is_outermost(&self) -> bool {
        self.get(self.innermost()).body == TOP
    }

    pub fn is_open(&self, rib: Rib) -> bool {
        rib == TOP || self.open.ribs.get(self.get(rib).depth - 1) == Some(&rib)
    }

    /// Remembers the open scopes after they close.
    pub fn keep(&mut self) {
        for &rib in self.open.ribs.iter().rev() {
            if std::mem::replace(&mut self.all[rib as usize].is_kept, true) {
                break;
            }
            self.recent.push(rib);
        }
    }

    /// Opens a scope, and gives the one to go back to.
    pub fn enter(&mut self, kind: ScopeKind) -> Rib {
        let (parent, rib) = (self.innermost(), self.all.next() as Rib);
        let outer = self.get(parent);
        self.all.add(Local {
            parent,
            depth: outer.depth + 1,
            defining: if kind == ScopeKind::Splicing { outer.defining } else { rib },
            body: if kind == ScopeKind::Body { rib } else { outer.body },
            entries: Vec::new(),
            is_kept: false,
            barriers: outer.barriers.clone(),
        });
        self.open.ribs.push(rib);
        parent
    }

    /// Opens a scope behind `barrier`, which closes with the one around it.
    pub(super) fn enter_behind(&mut self, barrier: Barrier) {
        self.enter(ScopeKind::Splicing);
        let rib = self.innermost() as usize;
        self.all[rib].barriers.push(barrier);
        self.keep();
    }

    pub(super) fn barrier(&self, rib: Rib, colour: u32) -> Option<Barrier> {
        self.get(rib).barriers.iter().rfind(|barrier| barrier.colour == colour).copied()
    }

    /// Closes and opens scopes until `target` is the innermost.
    pub fn go_to(&mut self, target: Rib) {
        let (mut shared, mut closed) = (target, Vec::new());
        while !self.is_open(shared) {
            closed.push(shared);
            shared = self.get(shared).parent;
        }
        while self.innermost() != shared {
            self.leave();
        }
        for rib in closed.into_iter().rev() {
            let Local { depth, entries, .. } = &self.all[rib as usize];
            self.open.ribs.push(rib);
            for &(key, entry) in entries {
                self.open.stacks.entry(key).or_default().push((*depth, entry));
            }
        }
    }

    fn leave(&mut self) {
        let rib = self.open.ribs.pop().expect("a scope is open") as usize;
        for (key, _) in &self.all[rib].entries {
            self.open.stacks.get_mut(key).and_then(Vec::pop);
        }
        if !self.all[rib].is_kept {
            self.all.remove(rib);
        }
    }

    /// `rib` must be open.
    pub fn bind(&mut self, rib: Rib, key: Identifier, entry: Entry) {
        let Local { depth, entries, .. } = &mut self.all[rib as usize];
        entries.push((key, entry));
        let stack = self.open.stacks.entry(key).or_default();
        let deeper = stack.iter().rev().take_while(|(other, _)| other > depth).count();
        stack.insert(stack.len() - deeper, (*depth, entry));
    }

    /// What `key` means in `rib` or in a scope around it.
    pub fn find(&self, key: Identifier, mut rib: Rib) -> Option<&Entry> {
        while !self.is_open(rib) {
            let Local { parent, entries, .. } = self.get(rib);
            if let Some((_, entry)) = entries.iter().rev().find(|(other, _)| *other == key) {
                return Some(entry);
            }
            rib = *parent;
        }
        self.in_chain(key, rib).map(|(_, entry)| entry)
    }

    /// What the open scope `rib` itself says of `key`.
    pub fn own(&self, key: Identifier, rib: Rib) -> Option<&Entry> {
        let (depth, entry) = self.in_chain(key, rib)?;
        (*depth == self.get(rib).depth).then_some(entry)
    }

    fn in_chain(&self, key: Identifier, rib: Rib) -> Option<&(usize, Entry)> {
        if rib == TOP {
            return None;
        }
        let mut stack = self.open.stacks.get(&key)?.iter().rev();
        stack.find(|(depth, _)| *depth <= self.get(rib).depth)
    }

    /// The identifiers that all the scopes which are remembered bind.
    pub fn kept_keys(&self) -> impl Iterator<Item = &Identifier> {
        self.all.iter().flat_map(|(_, scope)| &scope.entries).map(|(key, _)| key)
    }

    /// The identifiers that the open scopes bind.
    pub fn keys(&self) -> impl Iterator<Item = &Identifier> {
        let entries = self.open.ribs.iter().flat_map(|&rib| &self.get(rib).entries);
        entries.map(|(key, _)| key)
    }
}
