//! Keeps in each environment only what its code uses, and makes no closure that nothing uses.
//!
//! A procedure that only calls another needs that one's environment and not its closure. One that
//! only passes it on needs the closure and not the environment. None needs to hold its own.
//!
//!     (proc h$1 (env.3) (case env.3 of () '0))
//!     (proc f$2 (env.4) (case env.4 of (env-h.5 h.1) (h$1 env-h.5)))
//!     (in (CLO ([h.1 (CLOSURE h$1 env-h.5 [])] [f.2 (CLOSURE f$2 env-f.6 [env-h.5 h.1])]) f.2))
//!  => (proc h$1 (env.3) (case env.3 of () '0))
//!     (proc f$2 (env.4) (case env.4 of (env-h.5) (h$1 env-h.5)))
//!     (in (CLO ([(CLOSURE h$1 env-h.5 [])] [f.2 (CLOSURE f$2 env-f.6 [env-h.5])])
//!              f.2))

use crate::languages::{known_environments::*, prelude::*};

pub fn drop_captures(mut program: Program) -> Program {
    let order: Vec<Label> = program.codes.iter().map(|code| code.label).collect();
    let codes = program.codes.drain(..).map(|code| (code.label, code)).collect();
    let mut drop = Drop { codes, used: HashSet::default(), parameters: HashMap::default() };
    let mut program = drop.program(program);
    program.codes = order.iter().filter_map(|label| drop.codes.remove(label)).collect();
    program
}

struct Drop {
    codes: HashMap<Label, Code>,
    /// What the code being walked mentions.
    used: HashSet<Var>,
    /// Inside a procedure, its environment goes by the name of its parameter.
    parameters: HashMap<Var, Var>,
}

impl Rewrite for Drop {
    fn var(&mut self, var: Var) -> Var {
        let var = self.parameters.get(&var).copied().unwrap_or(var);
        self.used.insert(var);
        var
    }

    fn on_member(&mut self, member: Member) -> Member {
        let Some(mut code) = self.codes.remove(&member.code) else {
            panic!("{} is its own member", member.code);
        };
        let outer = std::mem::take(&mut self.used);
        self.parameters.insert(member.environment, code.environment);
        code.body = self.expr(code.body);
        self.parameters.remove(&member.environment);
        let used = std::mem::replace(&mut self.used, outer);
        let renamed = code.held.iter().map(|var| *self.parameters.get(var).unwrap_or(var));
        let held: Vec<Var> = renamed.filter(|var| used.contains(var)).collect();
        self.used.extend(&held);
        self.codes.insert(member.code, Code { held: held.clone(), ..code });
        Member { held, ..member }
    }

    fn on_group(&mut self, members: Vec<Member>, body: Expr) -> Expr {
        let mut group = self.carry_group(members, body);
        for member in &mut group.members {
            member.closure = member.closure.filter(|closure| self.used.contains(closure));
        }
        group.into()
    }
}
