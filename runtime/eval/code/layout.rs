//! Gives each variable a register or a slot, and writes out the evaluator's nodes.
//!
//! A procedure starts with its arguments in the registers, and its flat closure as the vector of
//! slots. Across a call it keeps only the registers that are live. No vector is ever changed, since a
//! continuation may come back to it. So if some of the slots are dead, or the registers are full, a
//! new one is made of the live variables.

use super::{Clause, Form, Local, Node, Part, list, symbol, uses::Uses};
use crate::common::values::value::Value;
use std::rc::Rc;

const REGISTERS: [&str; 4] = ["a", "b", "c", "d"];
/// With this many live slots, code lists only what has changed. Or else a body with thousands of
/// definitions would list them all again at each.
const LEAST_AMENDED: usize = 16;
/// What a slot has once it is emptied. No variable has this number.
const CLEARED: Local = 0;

/// What waits for the value of a node. A backtrace can show a call only if a frame has its place.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// Nothing does that needs to be shown, or else it has the place already.
    Tail,
    /// A frame that does not know which call it waits for.
    Inner,
    /// The same, and it takes any number of values.
    Last,
}

/// Where the variables are.
#[derive(Clone, Default)]
struct Layout {
    registers: Vec<Local>,
    slots: Rc<[Local]>,
    /// Whether the slots are a closure that starts with its own procedure.
    is_own_closure: bool,
}

pub fn lay_out(node: &Node, uses: &Uses, position: Position) -> Value {
    Writer { uses }.node(node, &Layout::default(), position)
}

impl Layout {
    fn find(&self, local: Local) -> Value {
        match self.registers.iter().position(|&it| it == local) {
            Some(index) => symbol(REGISTERS[index]),
            None => self.slots.iter().position(|&it| it == local).expect("it is live").into(),
        }
    }

    /// The node that makes a vector of `locals`, after `blanks` empty slots.
    fn vector_of(&self, blanks: usize, locals: &[Local]) -> Value {
        let blanks = std::iter::repeat_n(list([symbol("constant"), Value::FALSE]), blanks);
        let slots = blanks.chain(locals.iter().map(|&local| self.find(local)));
        list(std::iter::once(symbol("vector")).chain(slots))
    }
}

struct Writer<'a> {
    uses: &'a Uses,
}

impl Writer<'_> {
    fn node(&self, node: &Node, layout: &Layout, position: Position) -> Value {
        match &node.form {
            Form::Local(local) => layout.find(*local),
            Form::Operation { head, operands } => self.operation(head, operands, layout),
            Form::Call { place, head, operands } => {
                let call = self.operation(head, operands, layout);
                match position {
                    Position::Inner if *place != Value::FALSE => {
                        list([symbol("wait"), *place, call])
                    }
                    Position::Last if *place != Value::FALSE => {
                        list([symbol("values"), list([symbol("gather"), *place, call])])
                    }
                    _ => call,
                }
            }
            Form::If(parts) => list(
                [symbol("if")]
                    .into_iter()
                    .chain(parts.iter().map(|it| self.node(it, layout, position))),
            ),
            Form::Bind { local, init, body } => self.bind(*local, init, body, layout, position),
            Form::Gather { place, count, node } => {
                let call = if let Form::Call { place, .. } = &node.form { place } else { place };
                let all = list([symbol("gather"), *call, self.node(node, layout, Position::Tail)]);
                count.map_or(all, |count| list([symbol("counted"), *place, count.into(), all]))
            }
            Form::Procedure { name, own, clauses } => self.procedure(*name, *own, clauses, layout),
        }
    }

    fn operation(&self, head: &[Value], operands: &[Node], layout: &Layout) -> Value {
        let operands = operands.iter().map(|it| self.node(it, layout, Position::Inner));
        list(head.iter().copied().chain(operands))
    }

    fn live(&self, locals: &[Local], part: &Part) -> Vec<Local> {
        locals.iter().copied().filter(|&local| self.uses.is_among(local, &part.uses)).collect()
    }

    /// A register that `body` does not need, and the layout with `local` in it.
    fn with_spare_register(
        &self, local: Local, body: &Part, layout: &Layout,
    ) -> Option<(Value, Layout)> {
        let is_live = |local: &&Local| self.uses.is_among(**local, &body.uses);
        let (spare, mut inner) =
            (layout.registers.iter().take_while(is_live).count(), layout.clone());
        let register = symbol(REGISTERS.get(spare)?);
        inner.registers.resize(layout.registers.len().max(spare + 1), local);
        inner.registers[spare] = local;
        Some((register, inner))
    }

    fn bind(
        &self, local: Local, init: &Node, body: &Part, layout: &Layout, position: Position,
    ) -> Value {
        if let Form::Operation { operands, .. } = &init.form
            && operands.is_empty()
            && let Some((register, inner)) = self.with_spare_register(local, body, layout)
        {
            let init = self.node(init, layout, Position::Inner);
            return list([symbol("load"), register, init, self.node(&body.node, &inner, position)]);
        }
        let mut registers = self.live(&layout.registers, body);
        let is_used = self.uses.is_among(local, &body.uses);
        let is_full = is_used && registers.len() == REGISTERS.len();
        let spilled = if is_full { std::mem::take(&mut registers) } else { Vec::new() };
        let (keep, mut inner) = self.kept_slots(layout, init.calls, body, &spilled);
        let survivors = list(registers.iter().map(|&it| layout.find(it)));
        registers.extend(is_used.then_some(local));
        inner.registers = registers;
        let (place, init) = match init.form {
            Form::Call { place, .. } => (place, self.node(init, layout, Position::Tail)),
            _ => (Value::FALSE, self.node(init, layout, Position::Inner)),
        };
        list([
            symbol("bind"),
            place,
            survivors,
            keep,
            init,
            self.node(&body.node, &inner, position),
        ])
    }

    /// What a `bind` keeps of the slots, with the `spilled` registers, and the layout that has them.
    fn kept_slots(
        &self, layout: &Layout, calls: bool, body: &Part, spilled: &[Local],
    ) -> (Value, Layout) {
        let live = self.live(&layout.slots, body);
        // While a procedure is live so is all its closure. And a dead slot costs nothing until a call.
        let is_whole = live.len() == layout.slots.iter().filter(|&&it| it != CLEARED).count()
            || layout.is_own_closure && live.first() == layout.slots.first()
            || !calls;
        if spilled.is_empty() && live.is_empty() {
            return (Value::FALSE, Layout::default());
        } else if spilled.is_empty() && is_whole {
            return (Value::TRUE, layout.clone());
        }
        let (keep, slots) = if live.len() < LEAST_AMENDED.max(layout.slots.len() / 2) {
            let slots = [&live, spilled].concat();
            (layout.vector_of(0, &slots), slots)
        } else {
            let (mut slots, mut dead) = (layout.slots.to_vec(), Vec::new());
            for (index, slot) in slots.iter_mut().enumerate() {
                if *slot != CLEARED && !self.uses.is_among(*slot, &body.uses) {
                    *slot = CLEARED;
                    dead.push(index.into());
                }
            }
            slots.extend(spilled);
            let added = spilled.iter().map(|&local| layout.find(local));
            (list([symbol("amend"), list(dead)].into_iter().chain(added)), slots)
        };
        (keep, Layout { slots: slots.into(), ..Layout::default() })
    }

    fn procedure(
        &self, name: Value, own: Option<Local>, clauses: &[Clause], layout: &Layout,
    ) -> Value {
        let is_free =
            |local: &Local| clauses.iter().any(|it| self.uses.is_among(*local, &it.body.uses));
        let own = own.filter(is_free);
        let free =
            Vec::from_iter(layout.registers.iter().chain(&*layout.slots).copied().filter(is_free));
        let closure = match (own, &free[..]) {
            (None, []) => list([symbol("constant"), Value::FALSE]),
            _ => layout.vector_of(own.iter().len(), &free),
        };
        let clauses = clauses.iter().map(|Clause { formals, has_rest, body }| {
            let (registers, others) = formals.split_at(formals.len().min(REGISTERS.len()));
            let inner = Layout {
                registers: registers.to_vec(),
                slots: own.iter().chain(&free).chain(others).copied().collect(),
                is_own_closure: own.is_some() && others.is_empty(),
            };
            let count = formals.len() - usize::from(*has_rest);
            list([count.into(), (*has_rest).into(), self.node(&body.node, &inner, Position::Tail)])
        });
        list([symbol("procedure"), name, own.is_some().into(), closure].into_iter().chain(clauses))
    }
}
