//! Which calls to inline, and how.

use super::{Inliner, Round, Step};
use crate::common::syntax::source::Inlining;
use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::census::Census;

/// The largest procedure to copy: anywhere, into a loop, and to a call that gives it a lambda.
const SMALL: usize = 10;
const SMALL_IN_LOOP: usize = 32;
const SMALL_WITH_LAMBDA: usize = 80;
/// The largest procedure to copy into itself.
const SMALL_RECURSIVE: usize = 30;
/// The largest procedure to move to its only call, unless that is in the procedure that binds it.
const MOVABLE: usize = 150;
/// How deeply copies may nest.
const DEEPEST: usize = 8;

pub enum Known {
    /// It has one call, and waits to be simplified there.
    Waiting(Lambda),
    /// It has been simplified, and is small enough that some call might copy it.
    Copyable { lambda: Lambda, size: usize, calls_parameter: Vec<bool> },
    /// It is too large, or recursive, or being copied now.
    Opaque,
}

/// Where the code being simplified will end up.
#[derive(Default)]
pub struct Place {
    /// How many copies it is inside.
    pub copies: usize,
    /// Whether it is in a loop or a recursive procedure.
    pub is_hot: bool,
    /// The name of the source procedure that it is part of, unless that is the program itself.
    procedure: Option<Symbol>,
    /// The inlining that it is part of; see [`Span::inlining`].
    inlining: u32,
    /// What the inlinings that it was already part of have become.
    extended: HashMap<u32, u32>,
}

impl Inliner<'_> {
    /// `span`, with a record of the calls that have been inlined to bring it here.
    pub(super) fn span(&mut self, span: Span) -> Span {
        if self.place.inlining == 0 {
            return span;
        }
        let inlining = match self.place.extended.get(&span.inlining) {
            _ if span.inlining == 0 => self.place.inlining,
            Some(&extended) => extended,
            None => {
                let inner = *self.sources.inlining(span.inlining);
                let call = self.span(inner.call);
                let extended = self.sources.add_inlining(Inlining { call, ..inner });
                self.place.extended.insert(span.inlining, extended);
                extended
            }
        };
        Span { inlining, ..span }
    }

    fn should_wait(&self, Procedure { var, lambda, .. }: &Procedure) -> bool {
        let uses = self.census.uses(*var);
        let (operands, caller) = uses.latest_call;
        // The census counted the code as this round found it, so it says nothing of a copy.
        let has_one_call = self.place.copies == 0
            && (uses.as_value, uses.calls, uses.recursive) == (0, 1, 0)
            && lambda.formals.accepts(operands);
        // The top level runs once, so nothing is gained by making it longer.
        has_one_call
            && (self.census.sizes[var] <= SMALL
                || caller.is_some()
                    && (self.census.parents[var] == caller || self.census.sizes[var] <= MOVABLE))
    }

    pub(super) fn procedures(&mut self, procedures: Vec<Procedure>) {
        let mut kept = Vec::new();
        for procedure in procedures {
            let (waits, var) = (self.should_wait(&procedure), self.declare(procedure.var));
            if waits {
                self.known.insert(var, Known::Waiting(procedure.lambda));
            } else {
                self.known.insert(var, Known::Opaque);
                kept.push((procedure, var));
            }
        }
        // The small ones first, so that the others can copy them.
        kept.sort_by_key(|(procedure, _)| self.census.sizes.get(&procedure.var).copied());
        let kept: Vec<Procedure> =
            kept.into_iter().map(|(procedure, var)| self.procedure(procedure, var)).collect();
        if !kept.is_empty() {
            self.steps.push(Step::Procedures(here(), kept));
        }
    }

    fn procedure(&mut self, procedure: Procedure, var: Var) -> Procedure {
        let Procedure { span, var: original, lambda } = procedure;
        let is_recursive = self.census.uses(original).recursive > 0;
        let is_large =
            self.census.sizes.get(&original).is_some_and(|&size| size > 4 * SMALL_WITH_LAMBDA);
        // The user's lambda will have a frame of its own, whose callers are not known here.
        let (copies, procedure) = (self.place.copies, Some(var.name));
        let mut place = Place { copies, is_hot: is_recursive, procedure, ..Place::default() };
        // The same goes for any lambda that is a value, which may be called from elsewhere.
        if lambda.span.is_library() && self.census.uses(original).as_value == 0 {
            place.inlining = self.place.inlining;
        }
        let (span, outer) = (self.span(span), std::mem::replace(&mut self.place, place));
        let mut lambda = self.lambda(lambda);
        if !is_large && let Some(known) = self.copyable(var, &lambda) {
            self.known.insert(var, known);
        } else if !is_large && self.round == Round::Unrolling && self.place.copies == 0 {
            lambda = self.unroll(var, lambda);
        }
        self.place = outer;
        Procedure { span, var, lambda }
    }

    fn lambda(&mut self, Lambda { span, formals, body }: Lambda) -> Lambda {
        let span = self.span(span);
        let required = formals.required.iter().map(|&var| self.declare(var)).collect();
        let formals = Formals { span, required, rest: formals.rest.map(|var| self.declare(var)) };
        Lambda { span, formals, body: self.expr(body) }
    }

    fn copyable(&self, var: Var, lambda: &Lambda) -> Option<Known> {
        let census = Census::up_to(&lambda.body, SMALL_WITH_LAMBDA)?;
        let (size, own) = (census.total_size, census.uses(var));
        let is_called = |&parameter: &Var| census.uses(parameter).calls > 0;
        let calls_parameter = lambda.formals.required.iter().map(is_called).collect();
        let known = || Known::Copyable { lambda: lambda.clone(), size, calls_parameter };
        (own.calls + own.as_value == 0).then(known)
    }

    /// Copies a small procedure into its own calls, once, so that one call does two levels of
    /// recursion.
    fn unroll(&mut self, var: Var, lambda: Lambda) -> Lambda {
        let census = Census::up_to(&lambda.body, SMALL_RECURSIVE);
        let is_plain_recursion = |it: &Census| it.uses(var).calls > 0 && it.sizes.is_empty();
        let Some(census) = census.filter(is_plain_recursion) else { return lambda };
        // The template needs names of its own, since copying it redefines them.
        self.place.copies += 1;
        let template = self.lambda(lambda.clone());
        let (size, calls_parameter) = (census.total_size, Vec::new());
        self.known.insert(var, Known::Copyable { lambda: template, size, calls_parameter });
        let unrolled = self.lambda(lambda);
        self.place.copies -= 1;
        self.known.insert(var, Known::Opaque);
        unrolled
    }

    /// Whether `operand`, not yet simplified, is a procedure whose code is known.
    fn is_lambda(&self, operand: &Expr) -> bool {
        let replaced = |var: Var| self.replacements.get(&var).map_or(Some(var), Expr::as_var);
        let var = operand.as_var().and_then(replaced);
        matches!(operand, Expr::Letrec(_)) || var.is_some_and(|var| self.known.contains_key(&var))
    }

    pub(super) fn call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let callee = self.rest_of(callee);
        let size = match callee.as_var().and_then(|var| self.known.get(&var)) {
            Some(Known::Waiting(_)) => Some(0),
            Some(Known::Copyable { lambda, size, calls_parameter })
                if lambda.formals.accepts(operands.len()) =>
            {
                let mut pairs = operands.iter().zip(calls_parameter);
                let gets_lambda = pairs.any(|(it, &is_called)| is_called && self.is_lambda(it));
                let usual = if self.place.is_hot { SMALL_IN_LOOP } else { SMALL };
                let limit = if gets_lambda { SMALL_WITH_LAMBDA } else { usual };
                // Nothing grows by a copy that is no larger than the call.
                let growth = size.saturating_sub(SMALL / 2);
                (*size <= limit && growth <= self.budget && self.place.copies < DEEPEST)
                    .then_some(growth)
            }
            _ => None,
        };
        let Some((var, growth)) = callee.as_var().zip(size) else {
            return expr! { (,callee ,@(self.exprs(operands))) };
        };
        self.budget -= growth;
        self.inline(var, operands)
    }

    fn inline(&mut self, var: Var, operands: Vec<Expr>) -> Expr {
        // The operands come first, since they may copy the same procedure.
        let name_of = |known: &Known, at: usize| match known {
            Known::Waiting(lambda) | Known::Copyable { lambda, .. } => {
                lambda.formals.required.get(at).map(|parameter| parameter.name)
            }
            Known::Opaque => None,
        };
        let mut values = Vec::new();
        for (at, operand) in operands.into_iter().enumerate() {
            let name = name_of(&self.known[&var], at).unwrap_or_else(|| Symbol::new("t"));
            let (value, var) = (self.rest_of(operand), self.names.named(name));
            values.push(self.name(var, value));
        }
        let (lambda, known) = match self.known.insert(var, Known::Opaque) {
            Some(Known::Waiting(lambda)) => (lambda, Known::Opaque),
            Some(Known::Copyable { lambda, size, calls_parameter }) => {
                (lambda.clone(), Known::Copyable { lambda, size, calls_parameter })
            }
            _ => unreachable!("the call was found to be inlinable"),
        };
        if let Some(rest) = lambda.formals.rest {
            let items = values.split_off(lambda.formals.required.len());
            let (list, var) = (self.fold(Primitive::List, items), self.names.like(rest));
            if matches!(known, Known::Opaque) {
                self.note_list(rest, &list);
            }
            values.push(self.name(var, list));
        }
        self.replacements.extend(lambda.formals.vars().zip(values));

        let (caller, callee) = (self.place.procedure, var.name);
        let inlining = self.sources.add_inlining(Inlining { call: here(), caller, callee });
        let copies = self.place.copies + usize::from(matches!(known, Known::Copyable { .. }));
        let (is_hot, procedure) = (self.place.is_hot, Some(var.name));
        let place = Place { copies, is_hot, procedure, inlining, extended: HashMap::default() };
        let outer = std::mem::replace(&mut self.place, place);
        let result = self.rest_of(lambda.body);
        self.place = outer;
        self.known.insert(var, known);
        result
    }
}
