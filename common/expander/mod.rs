//! The expander: from the forms of a Scheme program to one expression of the language `Parsed`.
//!
//! All the breadth of Scheme's syntax is here, so that no pass has to meet it.
//!
//! | File | Job |
//! |---|---|
//! | `environment`, `meanings`, `marks`, `scopes` | What each identifier means. Start here |
//! | `top_level`, `redefinitions` | The whole program, and as much of the library as it uses |
//! | `libraries`, `library_files`, `instances` | Finding, expanding and running libraries |
//! | `imports`, `modules`, `features` | `import`, `export`, `module`, `cond-expand` |
//! | `loading`, `unbound` | `include` and `load`, and the names that nothing defines |
//! | `bodies`, `expressions`, `binding_forms` | Definitions, and the forms that `Parsed` keeps |
//! | `derived`, `quasiquote`, `records`, `forms` | The forms that it does not keep |
//! | `macros`, `syntax_rules`, `syntax_case` | Defining and using macros |
//! | `evaluator`, `phases`, `reach` | Running transformers, and leaving them out of the program |
//! | `properties`, `remaking` | What transformers look up, and the records that they quote |
//! | `linkage`, `manifest`, `session` | What is left for `eval`, and expanding at run time |
//! | `wire` | What the compiler and the process that runs transformers say to each other |
//! | `operators`, `primitives` | Built-in procedures, in calls and as values |
//! | `shapes`, `advice`, `argument_counts` | What to say about a program that is wrong |

mod advice;
mod argument_counts;
mod binding_forms;
mod bodies;
mod derived;
mod environment;
pub mod evaluator;
mod expressions;
mod features;
mod forms;
mod imports;
mod instances;
mod libraries;
mod library_files;
mod linkage;
mod loading;
mod macros;
mod manifest;
mod marks;
mod meanings;
mod modules;
mod operators;
mod phases;
mod primitives;
mod properties;
mod quasiquote;
mod reach;
mod records;
mod redefinitions;
mod remaking;
mod scopes;
pub mod session;
mod shapes;
mod syntax_case;
mod syntax_rules;
mod top_level;
mod unbound;
pub mod wire;

use crate::common::loader::Loader;
use crate::common::parsed::{Binding, Expr, Program};
use crate::common::prelude::*;
use crate::common::syntax::source::Sources;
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

impl Surroundings<'_> {
    pub fn reborrow(&mut self) -> Surroundings<'_> {
        Surroundings { names: self.names, sources: self.sources, warnings: self.warnings, ..*self }
    }
}

/// Why there is no program.
pub struct Refusal {
    /// All that could be found.
    pub faults: Vec<Diagnostic>,
    /// The form at which expansion stopped, if that was for want of an evaluator.
    pub needs_evaluator: Option<Span>,
}

/// The program that `forms` make, unless they use procedural macros.
pub fn expand(forms: &[Datum], context: Surroundings) -> Result<Program, Refusal> {
    let mut expander = Expander::new(context);
    expander
        .compile(forms)
        .map_err(|faults| Refusal { faults, needs_evaluator: expander.phases.first_need })
}

type Expansion<T = Expr> = Result<T, Diagnostic>;

pub struct Expander<'a> {
    context: Surroundings<'a>,
    environment: Environment,
    libraries: libraries::Libraries,
    /// Every macro, by the position that its `Meaning` holds.
    macros: Vec<macros::Macro>,
    modules: Vec<Rc<modules::Module>>,
    record_types: Vec<records::RecordType>,
    /// What was imported under the name of each top-level variable of the unit being expanded.
    shadowed: HashMap<Var, Meaning>,
    /// The standard library's definitions, which are expanded only if they are used.
    deferred: Vec<top_level::Deferred>,
    /// Those of them that are used and not yet expanded.
    wanted: Vec<usize>,
    /// Those that have been expanded early, for the evaluator.
    expanded: Vec<(usize, Binding)>,
    /// The variables of those that are used.
    deferred_vars: HashSet<Var>,
    instances: instances::Instances,
    phases: phases::Phases,
    /// The built-in operators that are used as values.
    wrappers: OrderedMap<operators::Operator, primitives::Wrapper>,
    unbound: unbound::Unbound,
    /// The unit of the program's own top level, once that has been begun.
    program: Option<usize>,
    /// Whether the program sees the standard names without importing them.
    is_script: bool,
    linkage: linkage::Needs,
    /// Only where there is an evaluator.
    session: Option<session::State>,
    errors: Vec<Diagnostic>,
    depth: usize,
    /// How deep that may go.
    deepest: usize,
    work: usize,
    /// What the output of transformers has added to the budget.
    earned: usize,
    /// The latest form of the user's that has been worked on.
    latest: Span,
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
            expanded: Vec::new(),
            deferred_vars: HashSet::default(),
            instances: instances::Instances::default(),
            phases: phases::Phases::default(),
            modules: Vec::new(),
            record_types: Vec::new(),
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
            earned: 0,
            latest: Span::NONE,
            exhausted: None,
        }
    }

    /// The program that `forms` make, or all the faults that could be found in it.
    pub fn compile(&mut self, forms: &[Datum]) -> Result<Program, Vec<Diagnostic>> {
        let body = self.program(forms);
        let mut errors = std::mem::take(&mut self.errors);
        match body {
            Ok(body) if errors.is_empty() => {
                let program = Program { span: body.span(), body };
                self.context.warnings.extend(argument_counts::check(&program));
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

    /// Whether what is expanded will be compiled, and not just evaluated.
    pub fn is_compiling(&self) -> bool {
        self.session.as_ref().is_none_or(|session| session.is_for_compiler)
    }

    /// Notes a fault and goes on, so that one run reports several.
    fn recover<T>(&mut self, outcome: Expansion<T>) -> Option<T> {
        outcome.map_err(|error| self.errors.push(error)).ok()
    }

    fn budget(&self) -> usize {
        EXPANSION_BUDGET
            + self.earned
            + self.context.sources.user_files().last().map_or(0, |file| file.span().end as usize)
    }

    /// Counts work, so that a macro that never ends is an error and not a hang.
    fn spend(&mut self, span: Span, work: usize) -> Expansion<()> {
        self.work += work;
        if !span.is_library() && span != Span::NONE {
            self.latest = span;
        }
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
                self.latest,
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
        self.within(scopes::Kind::Body, work)
    }

    fn within<T>(&mut self, kind: scopes::Kind, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.environment.enter(kind);
        let result = work(self);
        self.environment.scopes.go_to(outer);
        result
    }
}

fn void(span: Span) -> Expr {
    Expr::constant(span, Immediate::Void)
}
