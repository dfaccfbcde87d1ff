//! How large each procedure is, and how each variable is used.

use crate::languages::prelude::*;
use crate::languages::sanitized::{Call, Expr, Procedure, Ref, Visit};

#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub as_value: usize,
    pub calls: usize,
    /// Those from inside the procedure itself.
    pub recursive: usize,
    /// Of the latest call: its number of operands, and the procedure that it is in.
    pub latest_call: (usize, Option<Var>),
}

#[derive(Default)]
pub struct Census {
    uses: HashMap<Var, Uses>,
    pub sizes: HashMap<Var, usize>,
    /// The procedure that each procedure is directly inside.
    pub parents: HashMap<Var, Option<Var>>,
    pub total_size: usize,
    open: OrderedSet<Var>,
    /// The size past which counting stops.
    limit: usize,
}

impl Census {
    pub fn of(expr: &Expr) -> Self {
        Self::up_to(expr, usize::MAX).expect("nothing is that large")
    }

    /// Gives up as soon as `expr` proves larger than `limit`.
    pub fn up_to(expr: &Expr, limit: usize) -> Option<Self> {
        let mut census = Self { limit, ..Self::default() };
        census.expr(expr);
        (census.total_size <= limit).then_some(census)
    }

    pub fn uses(&self, var: Var) -> Uses {
        self.uses.get(&var).copied().unwrap_or_default()
    }

    fn note(&mut self, var: Var) -> &mut Uses {
        let uses = self.uses.entry(var).or_default();
        uses.recursive += usize::from(self.open.contains(&var));
        uses
    }
}

impl Visit for Census {
    /// A size is roughly a number of instructions.
    fn expr(&mut self, expr: &Expr) {
        use Expr::*;
        self.total_size += match expr {
            Ref(_) | Constant(_) | Static(_) | Begin(_) | Let(_) | Loop(_) => 0,
            // The operation that follows would have to test its operands anyway.
            Prim(prim) if prim.primitive.checked_type().is_some() => 0,
            Prim(prim) => 1 + prim.operands.len() / 2,
            Call(call) => 2 + call.operands.len() / 2,
            Letrec(_) => 4,
            If(_) | Global(_) | SetGlobal(_) | Goto(_) => 1,
        };
        if self.total_size <= self.limit {
            self.carry_expr(expr);
        }
    }

    fn on_ref(&mut self, reference: &Ref) {
        self.note(reference.var).as_value += 1;
    }

    fn on_call(&mut self, call: &Call) {
        let Some(callee) = call.callee.as_var() else { return self.carry_call(call) };
        let latest_call = (call.operands.len(), self.open.last().copied());
        let uses = self.note(callee);
        (uses.calls, uses.latest_call) = (uses.calls + 1, latest_call);
        for operand in &call.operands {
            self.expr(operand);
        }
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let start = self.total_size;
        self.parents.insert(procedure.var, self.open.last().copied());
        self.open.insert(procedure.var);
        self.lambda(&procedure.lambda);
        self.open.pop();
        self.sizes.insert(procedure.var, self.total_size - start);
    }
}
