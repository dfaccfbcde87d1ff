//! Removes the pure instructions whose results are never read.
//!
//! It counts the reads of each variable, and then sweeps backwards, taking away the reads of each
//! instruction that it removes. So one linear sweep removes a whole chain. A variable that is read
//! anywhere keeps all of its assignments; `save-call-live` drops more, with liveness to hand.

use crate::languages::{blocks::Block, prelude::*};
use crate::passes::analysis::liveness::{Access, Steps};

pub fn remove_unread(blocks: &mut [Block]) {
    let mut reads: HashMap<Var, usize> = HashMap::default();
    for step in blocks.iter().flat_map(Steps::steps) {
        step.reads(&mut |var| *reads.entry(var).or_default() += 1);
    }
    for block in blocks.iter_mut().rev() {
        block.instructions.reverse();
        block.instructions.retain(|instruction| {
            let is_unread = |var: Var| reads.get(&var).is_none_or(|&count| count == 0);
            let is_dead = instruction.is_pure() && instruction.written().is_some_and(is_unread);
            if is_dead {
                instruction.reads(&mut |var| *reads.entry(var).or_default() -= 1);
            }
            !is_dead
        });
        block.instructions.reverse();
    }
}
