//! Builds a closure in the executable, not on the heap, if it has nothing to hold.
//!
//! Such a closure is a constant, so no other closure needs a slot for it. Procedures that hold only
//! each other therefore all become static together.
//!
//!     (letrec ([f$1 (lambda (cp.2) (bind-free (cp.2 f.1) f.1))]) (closures ([f.1 f$1 f.1]) f.1))
//!  => (define-closure f$3 f$1)
//!     (letrec ([f$1 (lambda (cp.2) (bind-free (cp.2) (static f$3)))])
//!       (closures () (static f$3)))

use super::substitution::{Substitution, substitute_everywhere};
use crate::languages::{closures_converted::*, prelude::*};

/// # Method
///
/// Each closure of a group is taken to be static until shown otherwise. One needs the heap if it
/// holds a variable from outside the group, or a closure that needs the heap. A search from the
/// outer variables, along the edges from what is held to its holders, finds just those. Starting
/// from the hopeful end is what lets a cycle of procedures be static.
///
/// Outer groups are settled first, and their static closures no longer count as held. A closure
/// joins the search at most once, so the cost is linear in the lists of free variables.
pub fn allocate_static_closures(program: Program, names: &mut Names) -> Program {
    let mut allocate =
        Allocate { names, substitution: Substitution::default(), definitions: Vec::new() };
    let mut program = allocate.program(program);
    program.definitions.append(&mut allocate.definitions);
    program
}

struct Allocate<'a> {
    names: &'a mut Names,
    substitution: Substitution,
    definitions: Vec<Definition>,
}

impl Allocate<'_> {
    /// The closures that hold a variable from outside the group, or a closure that does.
    fn needing_heap(&self, closures: &[Closure]) -> HashSet<Var> {
        let mut holders: OrderedMap<Var, Vec<Var>> = OrderedMap::default();
        for closure in closures {
            for held in self.substitution.captured(&closure.free) {
                holders.entry(held).or_default().push(closure.var);
            }
        }
        let group: HashSet<Var> = closures.iter().map(|closure| closure.var).collect();
        let mut work: Vec<Var> =
            holders.keys().copied().filter(|held| !group.contains(held)).collect();
        let mut needing = HashSet::default();
        while let Some(held) = work.pop() {
            for &holder in holders.get(&held).map_or(&[][..], Vec::as_slice) {
                if needing.insert(holder) {
                    work.push(holder);
                }
            }
        }
        needing
    }
}

impl Rewrite for Allocate<'_> {
    substitute_everywhere!();

    fn on_letrec(&mut self, letrec: Letrec) -> Expr {
        let needing_heap = self.needing_heap(&letrec.closures);
        let (closures, statics): (Vec<_>, Vec<_>) =
            letrec.closures.into_iter().partition(|closure| needing_heap.contains(&closure.var));
        for Closure { span, var, code, .. } in statics {
            let label = self.names.named(var.name).label();
            self.definitions.push(at(span, || definition! { (define-closure ,label ,code) }));
            self.substitution.insert(var, at(span, || expr! { (static ,label) }));
        }
        self.carry_letrec(Letrec { closures, ..letrec }).into()
    }
}
