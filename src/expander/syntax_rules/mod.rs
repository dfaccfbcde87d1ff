//! `syntax-rules`: each rule is checked and compiled once, where the macro is defined.

mod patterns;
mod templates;

use super::environment::{Environment, Meaning, Scope, Special};
use super::shapes::{identifier, malformed};
use super::{Expander, Expansion};
use crate::datum::Identifier;
use crate::language::prelude::*;
use patterns::{MOST_STEPS, Pattern, Search};
use std::ops::Range;
use std::rc::Rc;
use templates::{Instantiation, Occurrence, Template};

const SHAPE: &str = "(syntax-rules (literal ...) [pattern template] ...)";
/// This many steps of matching cost about as much as making one form.
const STEPS_PER_FORM: usize = 8;

pub struct Macro {
    rules: Vec<Rule>,
    scope: Scope,
}

impl Macro {
    /// The fault of a `form` that matches no rule.
    pub fn mismatch(&self, form: &Datum) -> Diagnostic {
        let name = form.head().and_then(Datum::name).unwrap_or_default();
        let fault = Diagnostic::error(
            form.span,
            format!("no rule of the macro `{name}` matches this use"),
        );
        let shape = |rule: &Rule| {
            let (items, tail) = rule.source.items_and_tail();
            let items = form
                .head()
                .into_iter()
                .chain(&items[1..])
                .cloned()
                .collect();
            Datum::dotted(form.span, items, tail.cloned()).to_string()
        };
        let shapes: Vec<String> = self.rules.iter().map(shape).collect();
        if shapes.is_empty() {
            fault
        } else {
            fault.hint(format!("the form is {}", shapes.join("\nor ")))
        }
    }
}

struct Rule {
    /// The pattern as it was written.
    source: Datum,
    pattern: Pattern,
    template: Template,
    variable_count: usize,
    occurrences: Vec<Occurrence>,
}

/// What a pattern variable has matched.
#[derive(Clone)]
enum Match {
    One(Datum),
    /// One match for each repeat of an ellipsis.
    Many(Vec<Match>),
}

/// Compiles one rule.
struct RuleCompiler<'a> {
    environment: &'a Environment,
    custom_ellipsis: Option<Identifier>,
    literals: &'a [Identifier],
    /// The pattern variables, each with the number of ellipses that it is under.
    variables: OrderedMap<Identifier, usize>,
    /// The variables under each ellipsis of the pattern, inner ellipses first.
    repeats: Vec<Range<usize>>,
    occurrences: Vec<Occurrence>,
}

impl RuleCompiler<'_> {
    /// Whether `datum` is `...` or `_`, which a library need not import in order to use.
    fn is(&self, datum: &Datum, special: Special) -> bool {
        datum
            .identifier()
            .filter(|name| !self.literals.contains(name))
            .is_some_and(|name| match self.custom_ellipsis {
                Some(custom) if special == Special::Ellipsis => name == custom,
                _ if self.environment.lookup(name).is_none() => {
                    name.name.as_str() == special.name()
                }
                _ => self.environment.special(datum) == Some(special),
            })
    }
}

impl Expander<'_> {
    /// Makes the macro that `form` describes, and gives its position among the macros. Its free
    /// identifiers mean what they do in `scope`.
    pub(super) fn transformer(&mut self, form: &Datum, scope: Scope) -> Expansion<usize> {
        let form = &self.expand_head(form, false)?;
        self.spend_on(form.span, form)?;
        let (custom_ellipsis, literals, rules) = match form.list() {
            _ if form.head().and_then(|head| self.environment.special(head))
                != Some(Special::SyntaxRules) =>
            {
                return Err(Diagnostic::error(
                    form.span,
                    "a macro must be defined by `syntax-rules`",
                ));
            }
            Some([_, ellipsis, literals, rules @ ..]) if ellipsis.identifier().is_some() => {
                (ellipsis.identifier(), literals, rules)
            }
            Some([_, literals, rules @ ..]) => (None, literals, rules),
            _ => return Err(malformed(form, SHAPE)),
        };
        let literals = literals.list().ok_or_else(|| malformed(form, SHAPE))?;
        let literals: Vec<Identifier> =
            literals.iter().map(identifier).collect::<Expansion<_>>()?;
        let rules = rules.iter().map(|rule| {
            let Some([source, template]) = rule
                .list()
                .filter(|parts| parts.first().and_then(Datum::head).is_some())
            else {
                return Err(malformed(rule, SHAPE));
            };
            let mut compiler = RuleCompiler {
                environment: &self.environment,
                custom_ellipsis,
                literals: &literals,
                variables: OrderedMap::default(),
                repeats: Vec::new(),
                occurrences: Vec::new(),
            };
            let (items, tail) = source.items_and_tail();
            let pattern = compiler
                .sequence_pattern(&items[1..], tail, 0)
                .map(|sequence| Pattern::List(Box::new(sequence)))?;
            Ok(Rule {
                source: source.clone(),
                pattern,
                template: compiler.template(template, 0, true)?,
                variable_count: compiler.variables.len(),
                occurrences: compiler.occurrences,
            })
        });
        let rules = rules.collect::<Expansion<_>>()?;
        self.macros.push(Rc::new(Macro { rules, scope }));
        Ok(self.macros.len() - 1)
    }

    /// Frees the macro that `name` is about to stop meaning, where nothing else can still use it.
    pub(super) fn forget_macro(&mut self, name: Identifier) {
        let is_open = self.environment.units[self.environment.unit].is_open;
        if is_open
            && self.environment.is_top_level()
            && let Some(&Meaning::Macro(old)) = self.environment.bound_here(name)
        {
            let scope = self.environment.here();
            self.macros[old] = Rc::new(Macro {
                rules: Vec::new(),
                scope,
            });
        }
    }

    /// What `form` expands into, if a rule matches it.
    pub(super) fn use_macro(&mut self, position: usize, form: &Datum) -> Expansion<Option<Datum>> {
        let rules = self.macros[position].clone();
        let (items, tail) = form.items_and_tail();
        let operands = Datum::dotted(form.span, items[1..].to_vec(), tail.cloned());
        let mut search = Search {
            environment: &self.environment,
            scope: rules.scope,
            steps: 0,
        };
        let found = rules.rules.iter().find_map(|rule| {
            let mut matches = vec![Match::Many(Vec::new()); rule.variable_count];
            rule.pattern
                .matches(&operands, &mut matches, &mut search)
                .then_some((rule, matches))
        });
        let steps = search.steps;
        self.spend(
            form.span,
            if steps > MOST_STEPS {
                self.budget()
            } else {
                steps / STEPS_PER_FORM
            },
        )?;
        let Some((rule, matches)) = found else {
            return Ok(None);
        };

        let allowance = self.budget().saturating_sub(self.work);
        let mut instantiation =
            Instantiation::new(&mut self.environment, rules.scope, form.span, allowance);
        let used: Vec<&Match> = rule
            .occurrences
            .iter()
            .map(|used| &matches[used.variable])
            .collect();
        let expansion = instantiation.build(&rule.template, &used);
        let work = instantiation.work();
        self.spend(form.span, work)?;
        expansion.map(Some)
    }
}
