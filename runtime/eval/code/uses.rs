//! Finds which variables are free in each part of the code, without making a set for each.
//!
//! The uses of variables are numbered from left to right, so those in any one part have a range of
//! numbers. A variable from outside the part is free in it if one of its own uses is in that range.
//! The code has no loops but by calls, so those free in a `let`'s body are all that are live there.

use super::{Form, Local, Node, Part};
use std::ops::Range;

#[derive(Default)]
pub struct Uses {
    /// For each variable, in rising order.
    numbers: Vec<Vec<usize>>,
    count: usize,
}

pub fn number(node: &mut Node) -> Uses {
    let mut uses = Uses::default();
    uses.node(node);
    uses
}

impl Uses {
    pub fn is_among(&self, local: Local, range: &Range<usize>) -> bool {
        let Some(numbers) = self.numbers.get(local) else { return false };
        let first = numbers.partition_point(|&number| number < range.start);
        numbers.get(first).is_some_and(|number| range.contains(number))
    }

    fn part(&mut self, part: &mut Part) {
        let start = self.count;
        self.node(&mut part.node);
        part.uses = start..self.count;
    }

    fn node(&mut self, node: &mut Node) {
        match &mut node.form {
            Form::Local(local) => {
                self.numbers.resize(self.numbers.len().max(*local + 1), Vec::new());
                self.numbers[*local].push(self.count);
                self.count += 1;
            }
            Form::Operation { operands, .. } | Form::Call { operands, .. } => {
                operands.iter_mut().for_each(|operand| self.node(operand))
            }
            Form::If(parts) => parts.iter_mut().for_each(|part| self.node(part)),
            Form::Bind { init, body, .. } => {
                self.node(init);
                self.part(body);
            }
            Form::Gather { node, .. } => self.node(node),
            Form::Procedure { clauses, .. } => {
                clauses.iter_mut().for_each(|clause| self.part(&mut clause.body))
            }
        }
    }
}
