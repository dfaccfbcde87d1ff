//! The primitives that the runtime provides. `build/services.rs` reads their table from it.

use super::notation::spelled;
use super::signature::{Context, Effects, Signature};
use crate::common::tables::Type;

/// A primitive that the runtime provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Service(u16);

struct ServiceRow {
    name: &'static str,
    symbol: &'static str,
    required: usize,
    parameters: usize,
    context: Context,
    result: Option<Type>,
    returns: bool,
    has_shortcut: bool,
    needs_expander: bool,
    is_internal: bool,
    only_computes: bool,
    reaches_outside: bool,
    numeric: Option<Numeric>,
}

/// What a service does with a number, as far as `speculate-types` cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    /// It gives the nearest flonum.
    ToInexact,
    /// It gives the exact number, which in most programs is an integer.
    ToExact,
    /// It gives a part of a complex number, which in most programs is inexact.
    Part,
    /// Of a flonum that is not negative, it gives what the processor's square root does.
    SquareRoot,
    /// It gives a flonum for the arguments that programs usually pass.
    Transcendental,
    /// It gives a number of the kind that it is given.
    Rounding,
}

/// Sorted by name.
const SERVICES: &[ServiceRow] = include!(concat!(env!("OUT_DIR"), "/service_table.rs"));

include!(concat!(env!("OUT_DIR"), "/service_constants.rs"));

impl Service {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..SERVICES.len() as u16).map(Self)
    }

    /// A service that a pass needs, which the runtime must have.
    pub fn named(name: &str) -> Self {
        Self(
            SERVICES
                .binary_search_by_key(&name, |row| row.name)
                .expect("the runtime has this service") as u16,
        )
    }

    pub const fn name(self) -> &'static str {
        SERVICES[self.0 as usize].name
    }

    /// Whether it ever succeeds, as `raise` does not.
    pub fn returns(self) -> bool {
        SERVICES[self.0 as usize].returns
    }

    /// Whether it is only in the runtime that has the expander.
    pub fn needs_expander(self) -> bool {
        SERVICES[self.0 as usize].needs_expander
    }

    /// Whether only the code that passes make can call it.
    pub fn is_internal(self) -> bool {
        SERVICES[self.0 as usize].is_internal
    }

    /// Whether it does nothing but give a result, or fail.
    pub fn only_computes(self) -> bool {
        SERVICES[self.0 as usize].only_computes
    }

    /// Whether it takes input, or uses files, the clock or other processes.
    pub fn reaches_outside(self) -> bool {
        SERVICES[self.0 as usize].reaches_outside
    }

    pub fn numeric(self) -> Option<Numeric> {
        SERVICES[self.0 as usize].numeric
    }

    /// Whether `routine` is the [entry](Self::entry) of some service.
    pub fn is_entry(routine: &str) -> bool {
        Self::all().any(|service| service.entry() == routine)
    }

    /// The routine to call it through; see `runtime/x86_64/shortcuts.s`.
    pub fn entry(self) -> String {
        if SERVICES[self.0 as usize].has_shortcut {
            format!("{}_shortcut", self.symbol())
        } else {
            "schist_call_service".to_owned()
        }
    }

    /// The linker's name for it.
    pub fn symbol(self) -> &'static str {
        SERVICES[self.0 as usize].symbol
    }

    pub(super) fn signature(self) -> Signature {
        let &ServiceRow { name, required, parameters, context, result, .. } =
            &SERVICES[self.0 as usize];
        Signature {
            name,
            operands: &[],
            least: required,
            most: parameters,
            result,
            context,
            effects: Effects::Anything,
        }
    }
}

spelled!(Service, "a service of the runtime", Service::all());
