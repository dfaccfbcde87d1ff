//! Makes programs of the course's Scheme from a seed.
//!
//! Each expression is made for a type, so no program goes wrong. The course leaves the order of
//! operands open, so an operand may change only the variables that it binds itself.

use super::comparison::laid_out;
use super::dice::Dice;
use super::judge::Assignment;
use super::samples::{Author, Sample};
use crate::passes::options::{Dialect, Options};
use std::rc::Rc;

/// They are few, so that one often shadows another.
const NAMES: [&str; 9] = ["a", "b", "c", "f", "g", "t", "tmp", "x", "y"];
const NUMBERS: [i64; 12] = [0, 1, 2, 3, 5, 6, 7, 8, -1, -4, 100, 1 << 33];
const DEPTH: usize = 5;
const MOST_BYTES: usize = 1500;
const MOST_STEPS: u64 = 2000;

pub fn generated(seed: u64, count: usize, assignment: &Assignment) -> Vec<Sample> {
    let mut generator = Generator { dice: Dice(seed), scope: Vec::new(), first_own: 0 };
    let mut samples = Vec::new();
    while samples.len() < count {
        let result = Type::Pair(Rc::new([Type::Number, generator.data_type(1)]));
        let source = laid_out(generator.expr(&result, DEPTH));
        let name = format!("generated-{seed}-{}.scm", samples.len() + 1);
        let sample = Sample::new(&name, Author::Generator, source.as_bytes());
        if (MOST_BYTES / 10..MOST_BYTES).contains(&source.len()) && is_sound(&sample, assignment) {
            samples.push(sample);
        }
    }
    samples
}

/// Whether the course takes the program, and it soon ends, with no error such as an overflow.
pub fn is_sound(sample: &Sample, assignment: &Assignment) -> bool {
    let options = Options { dialect: Dialect::P423, ..Options::default() };
    let first = Assignment { options, position: 0, most_steps: MOST_STEPS, ..*assignment };
    first.with_trial(sample, |trial| trial.steps().is_some()).unwrap_or(false)
}

#[derive(Clone, PartialEq)]
enum Type {
    Number,
    Truth,
    Pair(Rc<[Type; 2]>),
    /// Of two elements.
    Vector(Rc<Type>),
    Procedure(Vec<Type>, Rc<Type>),
    /// A procedure of a number, which is called for its effects.
    Action,
    /// The variable is bound, but must not be used yet.
    Hidden,
}

#[derive(Clone)]
struct Variable {
    name: &'static str,
    kind: Type,
    /// Whether it is the only way to a pair, which can then be changed.
    owns_pair: bool,
}

struct Generator {
    dice: Dice,
    scope: Vec<Variable>,
    /// The variables from here on may be changed.
    first_own: usize,
}

impl Generator {
    fn data_type(&mut self, depth: usize) -> Type {
        match self.dice.below(if depth == 0 { 4 } else { 6 }) {
            0..3 => Type::Number,
            3 => Type::Truth,
            4 => Type::Pair(Rc::new([self.data_type(depth - 1), self.data_type(depth - 1)])),
            _ => Type::Vector(Rc::new(self.data_type(depth - 1))),
        }
    }

    fn any_type(&mut self) -> Type {
        if self.dice.below(3) > 0 {
            return self.data_type(1);
        }
        let result = if self.dice.below(4) == 0 { self.any_type() } else { Type::Number };
        self.procedure_type(result)
    }

    fn procedure_type(&mut self, result: Type) -> Type {
        Type::Procedure(
            (0..self.dice.below(4)).map(|_| self.data_type(1)).collect(),
            Rc::new(result),
        )
    }

    /// A variable from position `first` on that nothing shadows, and that passes `test`.
    fn variable(&mut self, first: usize, test: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let is_seen =
            |at: usize| self.scope[at + 1..].iter().all(|it| it.name != self.scope[at].name);
        let fitting = Vec::from_iter(
            (first..self.scope.len()).filter(|&at| is_seen(at) && test(&self.scope[at])),
        );
        (!fitting.is_empty()).then(|| self.dice.pick(&fitting)).map(|at| self.scope[at].clone())
    }

    fn variables(&mut self, kinds: &[Type]) -> Vec<Variable> {
        let first = self.dice.below(NAMES.len());
        let names = NAMES.iter().cycle().skip(first);
        names
            .zip(kinds)
            .map(|(name, kind)| Variable { name, kind: kind.clone(), owns_pair: false })
            .collect()
    }

    fn within(&mut self, variables: &[Variable], work: impl FnOnce(&mut Self) -> String) -> String {
        self.scope.extend_from_slice(variables);
        let text = work(self);
        self.scope.truncate(self.scope.len() - variables.len());
        text
    }

    /// Code that changes none of the variables around it.
    fn sealed(&mut self, work: impl FnOnce(&mut Self) -> String) -> String {
        let outer = std::mem::replace(&mut self.first_own, self.scope.len());
        let text = work(self);
        self.first_own = outer;
        text
    }

    fn operands(&mut self, kinds: &[Type], depth: usize) -> String {
        let each = kinds.iter().map(|kind| self.sealed(|this| this.expr(kind, depth)));
        Vec::from_iter(each).join(" ")
    }

    fn expr(&mut self, kind: &Type, depth: usize) -> String {
        let choice = self.dice.below(if depth == 0 { 3 } else { 20 });
        let depth = depth.saturating_sub(1 + self.dice.below(2));
        match choice {
            0 | 1 if let Some(it) = self.variable(0, |it| it.kind == *kind) => it.name.to_owned(),
            0..3 if let Some(datum) = self.datum(kind) => {
                let is_bare = matches!(kind, Type::Number | Type::Truth) && self.dice.below(4) > 0;
                if is_bare { datum } else { format!("'{datum}") }
            }
            3 | 4 => {
                let tested = if self.dice.below(4) > 0 { Type::Truth } else { self.data_type(1) };
                let test = self.expr(&tested, depth);
                format!("(if {test} {} {})", self.expr(kind, depth), self.expr(kind, depth))
            }
            5 => format!("(begin {} {})", self.effect(depth), self.expr(kind, depth)),
            6..10 => self.let_form(|this| this.body(kind, depth + 1), depth),
            10 => self.letrec_form(kind, depth),
            11 => self.loop_form(kind, depth),
            12..15 => {
                let gives = |it: &Variable| matches!(&it.kind, Type::Procedure(_, result) if **result == *kind);
                let known = self.variable(0, gives).map(|it| it.kind);
                let callee = known.unwrap_or_else(|| self.procedure_type(kind.clone()));
                let Type::Procedure(parameters, _) = &callee else {
                    unreachable!("it was chosen so")
                };
                format!(
                    "({})",
                    self.operands(&[std::slice::from_ref(&callee), parameters].concat(), depth)
                )
            }
            15 => match self.dice.below(3) {
                0 => format!(
                    "(car {})",
                    self.expr(&Type::Pair(Rc::new([kind.clone(), Type::Number])), depth)
                ),
                1 => format!(
                    "(cdr {})",
                    self.expr(&Type::Pair(Rc::new([Type::Number, kind.clone()])), depth)
                ),
                _ => format!(
                    "(vector-ref {} {})",
                    self.expr(&Type::Vector(Rc::new(kind.clone())), depth),
                    self.dice.below(2)
                ),
            },
            _ => self.maker(kind, depth),
        }
    }

    fn datum(&mut self, kind: &Type) -> Option<String> {
        Some(match kind {
            Type::Number => self.dice.pick(&NUMBERS).to_string(),
            Type::Truth => self.dice.pick(&["#t", "#f"]).to_owned(),
            Type::Pair(parts) => {
                format!("({} . {})", self.datum(&parts[0])?, self.datum(&parts[1])?)
            }
            Type::Vector(part) => format!("#({} {})", self.datum(part)?, self.datum(part)?),
            _ => return None,
        })
    }

    /// A form that makes values of this `kind` only.
    fn maker(&mut self, kind: &Type, depth: usize) -> String {
        const TWO: [Type; 2] = [Type::Number, Type::Number];
        match kind {
            Type::Number => {
                format!("({} {})", self.dice.pick(&["+", "-", "*"]), self.operands(&TWO, depth))
            }
            Type::Truth => match self.dice.below(4) {
                0 => {
                    let tests =
                        ["boolean?", "fixnum?", "null?", "pair?", "vector?", "procedure?", "not"];
                    let tested = self.any_type();
                    format!("({} {})", self.dice.pick(&tests), self.expr(&tested, depth))
                }
                1 => {
                    let tests =
                        Vec::from_iter((0..self.dice.below(4)).map(|_| self.expr(kind, depth)));
                    format!("({} {})", self.dice.pick(&["and", "or"]), tests.join(" "))
                }
                _ => format!(
                    "({} {})",
                    self.dice.pick(&["<", "<=", "=", ">=", ">", "eq?"]),
                    self.operands(&TWO, depth)
                ),
            },
            Type::Pair(parts) => format!("(cons {})", self.operands(&parts[..], depth)),
            Type::Vector(part) => {
                let vector = self.variables(&[Type::Hidden]);
                let v = vector[0].name;
                self.within(&vector, |this| {
                    let fills = [0, 1]
                        .map(|at| format!("(vector-set! {v} {at} {})", this.expr(part, depth)));
                    format!("(let ([{v} (make-vector 2)]) {} {v})", fills.join(" "))
                })
            }
            Type::Procedure(parameters, result) => {
                self.sealed(|this| this.lambda(parameters, |this| this.body(result, depth)))
            }
            Type::Action => self.lambda(&[Type::Number], |this| this.effect(depth)),
            Type::Hidden => unreachable!("nothing of this type is asked for"),
        }
    }

    fn lambda(&mut self, kinds: &[Type], body: impl FnOnce(&mut Self) -> String) -> String {
        let parameters = self.variables(kinds);
        let names = Vec::from_iter(parameters.iter().map(|it| it.name));
        format!("(lambda ({}) {})", names.join(" "), self.within(&parameters, body))
    }

    fn body(&mut self, kind: &Type, depth: usize) -> String {
        let effects =
            String::from_iter((0..self.dice.below(3)).map(|_| self.effect(depth / 2) + " "));
        effects + &self.expr(kind, depth)
    }

    fn let_form(&mut self, body: impl FnOnce(&mut Self) -> String, depth: usize) -> String {
        let kinds = (0..=self.dice.below(3))
            .map(|_| if self.dice.below(6) == 0 { Type::Action } else { self.any_type() });
        let kinds = Vec::from_iter(kinds);
        let (mut variables, mut bindings) = (self.variables(&kinds), Vec::new());
        for variable in &mut variables {
            variable.owns_pair = matches!(variable.kind, Type::Pair(_)) && self.dice.below(2) == 0;
            let init = match &variable.kind {
                kind if variable.owns_pair || *kind == Type::Action => self.maker(kind, depth),
                kind if kinds.len() == 1 => self.expr(kind, depth),
                kind => self.operands(std::slice::from_ref(kind), depth),
            };
            bindings.push(format!("[{} {init}]", variable.name));
        }
        format!("(let ({}) {})", bindings.join(" "), self.within(&variables, body))
    }

    /// A lambda may use any value of the group, and the lambdas before it.
    fn letrec_form(&mut self, kind: &Type, depth: usize) -> String {
        let kinds = Vec::from_iter((0..=self.dice.below(3)).map(|_| self.any_type()));
        let variables = self.variables(&kinds);
        let is_lambda = |it: &Variable| matches!(it.kind, Type::Procedure(..));
        let binding = |(at, variable): (usize, &Variable)| {
            let mut seen = variables.clone();
            for (position, other) in seen.iter_mut().enumerate() {
                if !is_lambda(variable) || is_lambda(other) && position >= at {
                    other.kind = Type::Hidden;
                }
            }
            let init =
                self.within(&seen, |this| this.sealed(|this| this.maker(&variable.kind, depth)));
            format!("[{} {init}]", variable.name)
        };
        let bindings = Vec::from_iter(variables.iter().enumerate().map(binding));
        format!(
            "(letrec ({}) {})",
            bindings.join(" "),
            self.within(&variables, |this| this.body(kind, depth))
        )
    }

    fn loop_form(&mut self, kind: &Type, depth: usize) -> String {
        let variables = self.variables(&[Type::Hidden, Type::Number, kind.clone()]);
        let [again, n, value] = [0, 1, 2].map(|at| variables[at].name);
        let kinds = std::slice::from_ref(kind);
        let next = self.within(&variables, |this| this.operands(kinds, depth));
        let first = self.within(&variables[..1], |this| this.operands(kinds, depth));
        let body = format!("(if (<= {n} 0) {value} ({again} (- {n} 1) {next}))");
        format!(
            "(letrec ([{again} (lambda ({n} {value}) {body})]) ({again} {} {first}))",
            self.dice.below(4)
        )
    }

    fn effect(&mut self, depth: usize) -> String {
        let (first, inner) = (self.first_own, depth.saturating_sub(1));
        let is_assignable =
            |it: &Variable| !it.owns_pair && !matches!(it.kind, Type::Action | Type::Hidden);
        match self.dice.below(if depth == 0 { 6 } else { 10 }) {
            0 if let Some(it) = self.variable(first, |it| it.kind == Type::Action) => {
                format!("({} {})", it.name, self.operands(&[Type::Number], inner))
            }
            0 | 1
                if let Some(Variable { name, kind: Type::Pair(parts), .. }) =
                    self.variable(first, |it| it.owns_pair) =>
            {
                let side = self.dice.below(2);
                format!(
                    "({} {name} {})",
                    ["set-car!", "set-cdr!"][side],
                    self.expr(&parts[side], inner)
                )
            }
            0..6 if let Some(it) = self.variable(first, is_assignable) => {
                format!("(set! {} {})", it.name, self.expr(&it.kind, inner))
            }
            6 => format!("(if {} {})", self.expr(&Type::Truth, inner), self.effect(inner)),
            7 => self.let_form(|this| this.effect(inner), inner),
            _ => {
                let kind = self.data_type(1);
                self.expr(&kind, inner)
            }
        }
    }
}
