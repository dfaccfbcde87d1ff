//! Makes the order of evaluation explicit, by turning nested expressions into blocks of statements.
//!
//! An expression is compiled for its context: as a result, to assign, for its effect, or as a test.
//! Each is given the code that comes after it, so the program is built from its end. Code that two
//! paths need is put in a block, and not copied.
//!
//!     (let ([x.1 (let ([y.2 (read)]) (if (< y.2 0) (- y.2) y.2))]) (+ x.1 2))
//!  => (procedure (main.3) Integer
//!       (start$4
//!         (assign y.2 (read))
//!         (if (< y.2 0) (goto block$6) (goto block$7)))
//!       (block$6
//!         (assign x.1 (- y.2))
//!         (goto block$5))
//!       (block$7
//!         (assign x.1 y.2)
//!         (goto block$5))
//!       (block$5
//!         (return (+ x.1 2))))

use crate::languages::eoc_monadic::{self as source, Expr};
use crate::languages::{eoc_blocks::*, prelude::*};
use crate::passes::analysis::graph::{Graph, reorder};

pub fn explicate_control(program: source::Program, names: &mut Names) -> Program {
    let body = match program.main {
        source::Main::Defined(main) => main.body,
        source::Main::Expr(body) => body,
    };
    let (span, name, result) = (body.span(), names.var("main"), StaticType::Integer);
    let main = source::Function { span, name, params: Vec::new(), result, body };
    let functions = program.functions.into_iter().chain([main]);
    let procedures = functions.map(|function| at(function.span, || procedure(function, names)));
    Program { span: program.span, procedures: procedures.collect() }
}

fn procedure(function: source::Function, names: &mut Names) -> Procedure {
    let mut explicate = Explicate { names, blocks: Vec::new() };
    let (start, code) = (explicate.names.label("start"), explicate.tail(function.body));
    explicate.blocks.insert(0, code.labelled(start));
    let (f, blocks) = (function.name, reachable(explicate.blocks));
    procedure! { (procedure (,f ,@function.params) ,function.result ,@blocks) }
}

struct Explicate<'a> {
    names: &'a mut Names,
    blocks: Vec<Block>,
}

impl Explicate<'_> {
    /// Returns the value of `expr`.
    fn tail(&mut self, expr: Expr) -> Code {
        at(expr.span(), || match expr {
            Expr::Compute(it) => match it.exp {
                Exp::Call(call) => tail! { (tail-call ,call.callee ,@call.operands) }.into(),
                exp => tail! { (return ,exp) }.into(),
            },
            Expr::Let(it) => {
                let body = self.tail(it.body);
                self.assign(it.var, it.init, body)
            }
            Expr::If(it) => {
                let (then, otherwise) = (self.tail(it.then), self.tail(it.otherwise));
                self.predicate(it.test, then, otherwise)
            }
            Expr::Begin(it) => {
                let last = self.tail(it.last);
                self.effects(it.effects, last)
            }
            Expr::Set(_) | Expr::While(_) => self.effect(expr, tail! { (return (void)) }.into()),
        })
    }

    /// Puts the value of `expr` in `x`, and goes on to `next`.
    fn assign(&mut self, x: Var, expr: Expr, next: Code) -> Code {
        at(expr.span(), || match expr {
            Expr::Compute(it) => next.after(statement! { (assign ,x ,it.exp) }),
            Expr::Let(it) => {
                let body = self.assign(x, it.body, next);
                self.assign(it.var, it.init, body)
            }
            Expr::If(it) => {
                let next = self.block(next);
                let then = self.assign(x, it.then, goto(next));
                let otherwise = self.assign(x, it.otherwise, goto(next));
                self.predicate(it.test, then, otherwise)
            }
            Expr::Begin(it) => {
                let last = self.assign(x, it.last, next);
                self.effects(it.effects, last)
            }
            Expr::Set(_) | Expr::While(_) => {
                self.effect(expr, next.after(statement! { (assign ,x (void)) }))
            }
        })
    }

    /// Does what `expr` does, and goes on to `next`.
    fn effect(&mut self, expr: Expr, next: Code) -> Code {
        at(expr.span(), || match expr {
            Expr::Compute(it) if has_effect(&it.exp) => next.after(it.exp.into()),
            Expr::Compute(_) => next,
            Expr::Let(it) => {
                let body = self.effect(it.body, next);
                self.assign(it.var, it.init, body)
            }
            Expr::If(it) => {
                let next = self.block(next);
                let then = self.effect(it.then, goto(next));
                let otherwise = self.effect(it.otherwise, goto(next));
                self.predicate(it.test, then, otherwise)
            }
            Expr::Begin(it) => {
                let last = self.effect(it.last, next);
                self.effects(it.effects, last)
            }
            Expr::Set(it) => self.assign(it.var, it.value, next),
            Expr::While(it) => {
                let top = self.names.label("loop");
                let body = self.effect(it.body, goto(top));
                let test = self.predicate(it.test, body, next);
                self.blocks.push(test.labelled(top));
                goto(top)
            }
        })
    }

    fn effects(&mut self, exprs: Vec<Expr>, next: Code) -> Code {
        exprs.into_iter().rfold(next, |next, expr| self.effect(expr, next))
    }

    /// Goes on to `then` if `test` is true, and to `otherwise` if not.
    fn predicate(&mut self, test: Expr, then: Code, otherwise: Code) -> Code {
        at(test.span(), || match test {
            Expr::Compute(it) => self.branch(it.exp, then, otherwise),
            Expr::Let(it) => {
                let body = self.predicate(it.body, then, otherwise);
                self.assign(it.var, it.init, body)
            }
            Expr::If(it) => {
                let (yes, no) = (self.block(then), self.block(otherwise));
                let then = self.predicate(it.then, goto(yes), goto(no));
                let otherwise = self.predicate(it.otherwise, goto(yes), goto(no));
                self.predicate(it.test, then, otherwise)
            }
            Expr::Begin(it) => {
                let last = self.predicate(it.last, then, otherwise);
                self.effects(it.effects, last)
            }
            Expr::Set(_) | Expr::While(_) => unreachable!("a test is a Boolean"),
        })
    }

    /// The same for a test that has no parts but atoms.
    fn branch(&mut self, test: Exp, then: Code, otherwise: Code) -> Code {
        let (comparison, left, right) = match test {
            Exp::Leaf(it) if it.atom == TypedLiteral::TRUE.into() => return then,
            Exp::Leaf(it) if it.atom == TypedLiteral::FALSE.into() => return otherwise,
            Exp::Leaf(it) => (TypedPrimitive::IsEq, it.atom, TypedLiteral::TRUE.into()),
            Exp::Prim(it) if it.primitive == TypedPrimitive::Not => {
                return self.branch(it.operands[0].into(), otherwise, then);
            }
            Exp::Prim(it) if it.primitive.condition_code().is_some() => {
                (it.primitive, it.operands[0], it.operands[1])
            }
            other => {
                let tmp = self.names.var("tmp");
                let test = self.branch(tmp.into(), then, otherwise);
                return test.after(statement! { (assign ,tmp ,other) });
            }
        };
        let (yes, no) = (self.block(then), self.block(otherwise));
        tail! { (if (,comparison ,left ,right) (goto ,yes) (goto ,no)) }.into()
    }

    /// The label of a block that runs `code`.
    fn block(&mut self, code: Code) -> Label {
        if let (Tail::Goto(it), []) = (&code.tail, &code.reversed[..]) {
            return it.label;
        }
        let label = self.names.label("block");
        self.blocks.push(code.labelled(label));
        label
    }
}

fn has_effect(exp: &Exp) -> bool {
    use TypedPrimitive::{ArraySet, Collect, Exit, Read, VectorSet};
    match exp {
        Exp::Prim(it) => matches!(it.primitive, Read | VectorSet | ArraySet | Collect | Exit),
        other => matches!(other, Exp::Call(_)),
    }
}

/// A block that has no label yet, and may still grow at its start.
struct Code {
    reversed: Vec<Statement>,
    tail: Tail,
}

impl From<Tail> for Code {
    fn from(tail: Tail) -> Self {
        Self { reversed: Vec::new(), tail }
    }
}

impl Code {
    fn after(mut self, statement: Statement) -> Self {
        self.reversed.push(statement);
        self
    }

    fn labelled(self, label: Label) -> Block {
        block! { (,label ,@(self.reversed.into_iter().rev()) ,self.tail) }
    }
}

fn goto(label: Label) -> Code {
    tail! { (goto ,label) }.into()
}

/// Puts `blocks` in the order that they run, and drops those that a constant test has cut off.
fn reachable(blocks: Vec<Block>) -> Vec<Block> {
    let edges = blocks.iter().map(|block| match &block.tail {
        Tail::Goto(it) => (block.label, vec![it.label]),
        Tail::IfStmt(it) => (block.label, vec![it.then, it.otherwise]),
        Tail::Return(_) | Tail::TailCall(_) => (block.label, Vec::new()),
    });
    let order = Graph::with_edges(edges.collect()).reverse_postorder(|_| 0);
    reorder(blocks, &order)
}
