//! Expands macros and derived forms, and gives every variable a unique name.
//!
//! After this pass nothing is shadowed, so later passes can move code without renaming it. The
//! definitions of a program, and of the libraries that it uses, become one `letrec*`.
//!
//!     (let ([x 1]) (let ([x (+ x 2 3)]) (and x (not x))))
//!  => (let ([x.1 '1]) (let ([x.2 (+ (+ x.1 '2) '3)]) (if x.2 (if x.2 '#f '#t) '#f)))

mod advice;
mod arity;
mod bodies;
mod derived;
mod environment;
mod expressions;
mod imports;
mod libraries;
mod primitives;
mod quasiquote;
mod records;
mod syntax_rules;
mod top_level;

use crate::datum::Identifier;
use crate::language::parsed::{Binding, Expr, Program};
use crate::language::prelude::*;
use crate::passes::Context;
use environment::Environment;

/// How deeply expressions may nest once macros are expanded.
const DEEPEST_EXPANSION: usize = 60_000;
/// How much work expansion may do beyond the size of the source, in forms made or visited.
const EXPANSION_BUDGET: usize = 10_000_000;

pub fn parse_scheme(forms: Vec<Datum>, context: &mut Context) -> Result<Program, Vec<Diagnostic>> {
    let mut expander = Expander {
        environment: Environment::new(),
        libraries: libraries::Libraries::default(),
        deferred: Vec::new(),
        wanted: Vec::new(),
        bindings: Vec::new(),
        wrappers: OrderedMap::default(),
        unbound: OrderedMap::default(),
        errors: Vec::new(),
        depth: 0,
        work: 0,
        exhausted: None,
        context,
    };
    let body = expander.program(&forms);
    let mut errors = expander.finish_errors(!forms.iter().any(|form| form.is_form("import")));
    match body {
        Ok(body) if errors.is_empty() => {
            let program = Program {
                span: body.span(),
                body,
            };
            context.warnings.extend(arity::check(&program));
            Ok(program)
        }
        body => {
            errors.extend(body.err());
            errors.sort_by_key(|error| error.span.start);
            errors.dedup();
            Err(errors)
        }
    }
}

type Expansion<T = Expr> = Result<T, Diagnostic>;

struct Expander<'a, 'b> {
    context: &'a mut Context<'b>,
    environment: Environment,
    libraries: libraries::Libraries,
    /// The standard library's definitions, which are expanded only if they are used.
    deferred: Vec<top_level::Deferred>,
    /// Those of them that are used and not yet expanded.
    wanted: Vec<usize>,
    /// The top-level bindings of the user's libraries and program, so far.
    bindings: Vec<Binding>,
    /// The built-in operators that are used as values.
    wrappers: OrderedMap<primitives::Operator, primitives::Wrapper>,
    unbound: OrderedMap<Symbol, Diagnostic>,
    errors: Vec<Diagnostic>,
    depth: usize,
    work: usize,
    /// The fault, once the work is over its budget.
    exhausted: Option<Diagnostic>,
}

impl Expander<'_, '_> {
    /// Notes a fault and goes on, so that one run reports several.
    fn recover<T>(&mut self, outcome: Expansion<T>) -> Option<T> {
        outcome.map_err(|error| self.errors.push(error)).ok()
    }

    fn budget(&self) -> usize {
        EXPANSION_BUDGET
            + self
                .context
                .sources
                .user_files()
                .last()
                .map_or(0, |file| file.span().end as usize)
    }

    /// Counts work, so that a macro that never ends is an error and not a hang.
    fn spend(&mut self, span: Span, work: usize) -> Expansion<()> {
        self.work += work;
        if self.depth > DEEPEST_EXPANSION {
            self.work += self.budget();
        }
        if self.work <= self.budget() {
            return Ok(());
        }
        // Everything still to be expanded fails here too, and repeats the first report.
        let report = self.exhausted.get_or_insert_with(|| {
            let limits = format!("{EXPANSION_BUDGET} steps and a depth of {DEEPEST_EXPANSION}");
            Diagnostic::error(
                span,
                format!("macro expansion does not finish within the limits of {limits}"),
            )
            .hint("look for a macro that always expands into another use of itself")
        });
        Err(report.clone())
    }

    /// Pays for a whole datum, which macros can make vast by sharing its parts.
    fn spend_on(&mut self, span: Span, datum: &Datum) -> Expansion<()> {
        self.deeper(|this| {
            this.spend(span, 1).and_then(|()| {
                datum
                    .children()
                    .try_for_each(|child| this.spend_on(span, child))
            })
        })
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// Does `work` in a new scope.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.environment.enter();
        let result = work(self);
        self.environment.leave_to(depth);
        result
    }

    fn finish_errors(mut self, is_script: bool) -> Vec<Diagnostic> {
        for (name, error) in std::mem::take(&mut self.unbound) {
            let hint = self.advice_for(name, is_script).or(error.hint.clone());
            self.errors.push(Diagnostic { hint, ..error });
        }
        self.errors
    }
}

fn void(span: Span) -> Expr {
    Expr::constant(span, Immediate::Void)
}

fn identifier(datum: &Datum) -> Expansion<Identifier> {
    let fault = || {
        Diagnostic::error(
            datum.span,
            format!(
                "expected a name, but found `{}`",
                crate::printer::brief(datum)
            ),
        )
    };
    datum.identifier().ok_or_else(fault)
}

/// The fault of a form that does not have the `shape` that its keyword needs.
fn malformed(form: &Datum, shape: &str) -> Diagnostic {
    let keyword = shape
        .trim_start_matches('(')
        .split([' ', ')'])
        .next()
        .unwrap_or(shape);
    Diagnostic::error(form.span, format!("this `{keyword}` is malformed"))
        .hint(format!("the form is {shape}"))
}
