//! The expander: from the forms of a Scheme program to one expression of the language `Parsed`.
//!
//! All the breadth of Scheme's syntax is here, so that no pass has to meet it.
//!
//! | File | Job |
//! |---|---|
//! | `environment` | What each identifier means, hygienically. Start here |
//! | `top_level`, `redefinitions` | The whole program, and as much of the library as it uses |
//! | `libraries`, `imports`, `features` | `define-library`, `import`, `cond-expand` |
//! | `loading`, `unbound` | `include` and `load`, and the names that nothing defines |
//! | `linkage`, `manifest`, `session` | What is left for `eval`, and expanding at run time |
//! | `bodies`, `expressions` | Definitions, and the forms that `Parsed` keeps |
//! | `derived`, `quasiquote`, `records`, `syntax_rules` | The forms that it does not keep |
//! | `operators`, `primitives` | Built-in procedures, in calls and as values |
//! | `shapes`, `advice`, `argument_counts` | What to say about a program that is wrong |

mod advice;
mod argument_counts;
mod bodies;
mod derived;
mod environment;
mod expressions;
mod features;
mod imports;
mod libraries;
mod linkage;
mod loading;
mod manifest;
mod operators;
mod primitives;
mod quasiquote;
mod records;
mod redefinitions;
pub mod session;
mod shapes;
mod syntax_rules;
mod top_level;
mod unbound;

use crate::language::parsed::{Binding, Expr, Program};
use crate::language::prelude::*;
use crate::loader::Loader;
use crate::source::Sources;
use environment::{Environment, Meaning};
use std::rc::Rc;

/// How deeply expressions may nest once macros are expanded.
const DEEPEST_EXPANSION: usize = 60_000;
/// How much work expansion may do beyond the size of the source, in forms made or visited.
const EXPANSION_BUDGET: usize = 10_000_000;

/// What the expander needs of whoever runs it.
pub struct Surroundings<'a> {
    pub names: &'a mut Names,
    /// The program's own file comes first. Each library and included file is added.
    pub sources: &'a mut Sources,
    pub loader: &'a dyn Loader,
    pub warnings: &'a mut Vec<Diagnostic>,
    /// Whether an unbound variable is only a warning, and an error if it is reached.
    pub allows_unbound: bool,
}

/// The program that `forms` make, or all the faults that could be found in it.
pub fn expand(forms: &[Datum], context: Surroundings) -> Result<Program, Vec<Diagnostic>> {
    let mut expander = Expander::new(context);
    let body = expander.program(forms);
    let mut errors = std::mem::take(&mut expander.errors);
    match body {
        Ok(body) if errors.is_empty() => {
            let program = Program {
                span: body.span(),
                body,
            };
            expander
                .context
                .warnings
                .extend(argument_counts::check(&program));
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

struct Expander<'a> {
    context: Surroundings<'a>,
    environment: Environment,
    libraries: libraries::Libraries,
    /// Every macro, by the position that its `Meaning` holds.
    macros: Vec<Rc<syntax_rules::Macro>>,
    /// What was imported under the name of each top-level variable of the unit being expanded.
    shadowed: HashMap<Var, Meaning>,
    /// The standard library's definitions, which are expanded only if they are used.
    deferred: Vec<top_level::Deferred>,
    /// Those of them that are used and not yet expanded.
    wanted: Vec<usize>,
    /// The top-level bindings of the user's libraries and program, so far.
    bindings: Vec<Binding>,
    /// The built-in operators that are used as values.
    wrappers: OrderedMap<operators::Operator, primitives::Wrapper>,
    unbound: unbound::Unbound,
    /// The unit of the program's own top level, once that has been begun.
    program: Option<usize>,
    /// Whether the program has no `import`.
    is_script: bool,
    linkage: linkage::Needs,
    /// Only at run time.
    session: Option<session::State>,
    errors: Vec<Diagnostic>,
    depth: usize,
    /// How deep that may go.
    deepest: usize,
    work: usize,
    /// The fault, once the work is over its budget.
    exhausted: Option<Diagnostic>,
}

impl<'a> Expander<'a> {
    fn new(context: Surroundings<'a>) -> Self {
        Self {
            context,
            environment: Environment::new(),
            libraries: libraries::Libraries::default(),
            macros: Vec::new(),
            shadowed: HashMap::default(),
            deferred: Vec::new(),
            wanted: Vec::new(),
            bindings: Vec::new(),
            wrappers: OrderedMap::default(),
            unbound: unbound::Unbound::default(),
            program: None,
            is_script: false,
            linkage: linkage::Needs::default(),
            session: None,
            errors: Vec::new(),
            depth: 0,
            deepest: DEEPEST_EXPANSION,
            work: 0,
            exhausted: None,
        }
    }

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
        if self.depth > self.deepest {
            self.work += self.budget();
        }
        if self.work <= self.budget() {
            return Ok(());
        }
        // Everything still to be expanded fails here too, and repeats the first report.
        let report = self.exhausted.get_or_insert_with(|| {
            let limits = format!("{EXPANSION_BUDGET} steps and a depth of {}", self.deepest);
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
            this.spend(span, 1)?;
            for child in datum.children() {
                this.spend_on(span, child)?;
            }
            Ok(())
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
}

fn void(span: Span) -> Expr {
    Expr::constant(span, Immediate::Void)
}
