//! Puts a poll wherever code could go round for ever, so that it can be interrupted.
//!
//! Only the REPL's executable has polls. A poll asks whether the runtime wants attention. Unlike a
//! heap check it never collects, so it may stand where the library counts on no collection.
//!
//! Every cycle has a jump back, a tail call or a recursive call. So there is a poll before each
//! jump back, and on entry to each procedure that makes a tail call or a known call. That leaves
//! out a recursion by unknown calls alone, which the evaluator never makes, and which spares most
//! of its procedures. A poll says whose code it is in; `runtime/interrupts.rs` has the reason.
//!
//!     (procedure spin$1 () (entry$2 (jump entry$2)))
//!  => (procedure spin$1 () (entry$2 (poll schist_poll) (jump entry$2)))

use crate::languages::{blocks::*, prelude::*};
use crate::passes::{Context, analysis::graph::Graph, pass::Outcome};

pub fn place_polls(mut program: Program, context: &mut Context) -> Outcome<Program> {
    let poll = |span: Span| {
        let is_users = span != Span::NONE && context.sources.blame.is_users_work(span);
        let routine = if is_users { Routine::Poll } else { Routine::PollInLibrary };
        at(span, || instruction! { (poll ,routine) })
    };
    for procedure in &mut program.procedures {
        let graph = Graph::of(&procedure.blocks);
        for (number, block) in procedure.blocks.iter_mut().enumerate() {
            if graph.successors[number].iter().any(|&next| next <= number) {
                block.instructions.push(poll(block.exit.span()));
            }
        }
        if procedure.blocks.iter().any(may_recur) {
            procedure.blocks[0].instructions.insert(0, poll(procedure.span));
        }
    }
    Ok(program)
}

fn may_recur(block: &Block) -> bool {
    let is_known_call = |instruction: &Instruction| match instruction {
        Instruction::Set(set) if let Operation::Call(call) = &set.value => {
            matches!(call.callee, Callee::Label(_))
        }
        _ => false,
    };
    matches!(block.exit, Exit::TailCall(_)) || block.instructions.iter().any(is_known_call)
}
