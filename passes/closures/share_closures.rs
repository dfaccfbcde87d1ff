//! Gives the well-known procedures of a strongly connected group one closure between them.
//!
//! They never need a closure's code pointer, so they can borrow the closure of a member that does.
//! This is safe for space: each member could already reach everything that the others hold.
//!
//!     (let ([n.1 (cons '1 '2)])
//!       (letrec ([f$2 (lambda (cp.4) (bind-free (cp.4 g.3) (g$3 g.3)))]
//!                [g$3 (lambda (cp.5) (bind-free (cp.5 n.1 f.2) (cons n.1 f.2)))])
//!         (closures ([f.2 f$2 g.3] [g.3 g$3 n.1 f.2]) f.2)))
//!  => (let ([n.1 (cons '1 '2)])
//!       (letrec ([f$2 (lambda (cp.4) (bind-free (cp.4 f.2 n.1) (g$3 f.2)))]
//!                [g$3 (lambda (cp.5) (bind-free (cp.5 f.2 n.1) (cons n.1 f.2)))])
//!         (closures ([f.2 f$2 g$3 f.2 n.1]) f.2)))

use super::substitution::{Escaping, Substitution, substitute_everywhere};
use crate::languages::{closures_converted::*, prelude::*};
use crate::passes::analysis::components::components;

/// Each sharer lists every slot, so sharing among thousands with variables of their own is
/// quadratic.
const MOST_SLOTS_LISTED: usize = 100_000;

/// # Method
///
/// The closures of a `letrec` form a graph, with an edge to each one that is held. Tarjan's
/// algorithm finds its strongly connected components, in linear time. In each, the *host* is the
/// first closure that escapes, or the first of all if none does. Every member that does not escape
/// becomes an alias of the host, which takes over its variables. Other members that escape keep
/// their own closures, since a closure has only one code pointer.
///
/// Each sharer then lists all of the host's slots, so a group costs its size times its variables.
/// `MOST_SLOTS_LISTED` bounds that.
pub fn share_closures(program: Program) -> Program {
    let escaping = Escaping::of(&program).vars;
    Share { escaping, substitution: Substitution::default() }.program(program)
}

struct Share {
    escaping: HashSet<Var>,
    substitution: Substitution,
}

impl Share {
    /// The closures that one strongly connected group is left with.
    fn merge(&mut self, group: Vec<Closure>) -> Vec<Closure> {
        let held: HashSet<Var> = group.iter().flat_map(|closure| &closure.free).copied().collect();
        if group.len() * held.len().saturating_sub(group.len()) > MOST_SLOTS_LISTED {
            return group;
        }
        let (mut kept, mut guests): (Vec<_>, Vec<_>) =
            group.into_iter().partition(|closure| self.escaping.contains(&closure.var));
        if kept.is_empty() {
            kept.push(guests.remove(0));
        }
        let host = &mut kept[0];
        for guest in guests {
            self.substitution.alias(guest.var, host.var);
            host.sharers.extend(guest.users());
            host.free.extend(guest.free);
        }
        kept
    }
}

impl Rewrite for Share {
    substitute_everywhere!();

    fn on_letrec(&mut self, mut letrec: Letrec) -> Expr {
        let vars: OrderedSet<Var> = letrec.closures.iter().map(|closure| closure.var).collect();
        let holds = |closure: &Closure| {
            closure.free.iter().filter_map(|var| vars.get_index_of(var)).collect()
        };
        let groups = components(&letrec.closures.iter().map(holds).collect::<Vec<_>>());
        let mut merged = Vec::new();
        for group in groups {
            merged
                .extend(self.merge(group.iter().map(|&at| letrec.closures[at].clone()).collect()));
        }
        letrec.closures = merged;

        // Each procedure must see the whole layout of the closure that it shares.
        let mut layouts: HashMap<Label, Vec<Var>> = HashMap::default();
        for closure in &letrec.closures {
            let free = self.substitution.captured(&closure.free);
            layouts.extend(closure.users().map(|label| (label, free.clone())));
        }
        for procedure in &mut letrec.procedures {
            if let Some(free) = layouts.get(&procedure.label) {
                procedure.lambda.free.clone_from(free);
            }
        }
        self.carry_letrec(letrec).into()
    }
}
