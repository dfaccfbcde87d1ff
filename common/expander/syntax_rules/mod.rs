//! `syntax-rules` and `identifier-syntax`: each rule is checked and compiled once, where the macro
//! is defined.

mod descriptions;
mod patterns;
mod templates;

use super::environment::{Environment, Scope, Special};
use super::macros::Usage;
use super::shapes::{identifier, malformed};
use super::{Expander, Expansion};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;
use patterns::{MOST_STEPS, Pattern, Search};
use std::ops::Range;

use templates::{Instantiation, Occurrence, Template};

const SHAPE: &str = "(syntax-rules (literal ...) [pattern template] ...)";
/// This many steps of matching cost about as much as making one form.
const STEPS_PER_FORM: usize = 8;

pub struct Rules {
    rules: Vec<Rule>,
    pub scope: Scope,
}

impl Rules {
    pub fn none(scope: Scope) -> Self {
        Self { rules: Vec::new(), scope }
    }

    /// The fault of a `form` that matches no rule.
    pub fn mismatch(&self, form: &Datum) -> Diagnostic {
        let name = form.head().and_then(Datum::name).unwrap_or_default();
        let fault =
            Diagnostic::error(form.span, format!("no rule of the macro `{name}` matches this use"));
        let shape = |rule: &Rule| {
            let (items, tail) = rule.source.items_and_tail();
            let items = form.head().into_iter().chain(&items[1..]).cloned().collect();
            Datum::dotted(form.span, items, tail.cloned()).to_string()
        };
        let calls = self.rules.iter().filter(|rule| rule.usage == Usage::Head);
        let shapes: Vec<String> = calls.map(shape).collect();
        if shapes.is_empty() {
            fault
        } else {
            fault.hint(format!("the form is {}", shapes.join("\nor ")))
        }
    }
}

struct Rule {
    usage: Usage,
    /// Whether the pattern is for the whole form, and not for what follows its first item.
    sees_keyword: bool,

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
pub struct RuleCompiler<'a> {
    environment: &'a Environment,
    custom_ellipsis: Option<Identifier>,
    literals: &'a [Identifier],
    /// The keys of the pattern variables, each with the number of ellipses that it is under.
    pub variables: OrderedMap<Identifier, usize>,
    /// The variables under each ellipsis of the pattern, inner ellipses first.
    repeats: Vec<Range<usize>>,
    pub occurrences: Vec<Occurrence>,
}

impl<'a> RuleCompiler<'a> {
    pub fn new(
        environment: &'a Environment,
        custom_ellipsis: Option<Identifier>,
        literals: &'a [Identifier],
    ) -> Self {
        Self {
            environment,
            custom_ellipsis,
            literals,
            variables: OrderedMap::default(),
            repeats: Vec::new(),
            occurrences: Vec::new(),
        }
    }

    fn key(&self, name: Identifier) -> Identifier {
        self.environment.marks.key(name)
    }

    fn is_literal(&self, name: Identifier) -> bool {
        self.literals.iter().any(|&literal| self.key(literal) == self.key(name))
    }

    /// Whether `datum` is `...` or `_`.
    fn is(&self, datum: &Datum, special: Special) -> bool {
        datum.identifier().filter(|&name| !self.is_literal(name)).is_some_and(|name| {
            match self.custom_ellipsis {
                Some(custom) if special == Special::Ellipsis => self.key(name) == self.key(custom),
                _ => self.environment.is_keyword(datum, special),
            }
        })
    }

    /// Unless the keyword is alone, the first item of `source` is ignored.
    fn rule(mut self, usage: Usage, source: &Datum, template: &Datum) -> Expansion<Rule> {
        let pattern = match (usage, source.items_and_tail()) {
            (Usage::Head | Usage::Assigned, ([_, items @ ..], tail)) => {
                Pattern::List(Box::new(self.sequence_pattern(items, tail, 0)?))
            }
            _ => self.pattern(source, 0)?,
        };
        Ok(Rule {
            usage,
            sees_keyword: usage == Usage::Alone,
            source: source.clone(),
            pattern,
            template: self.template(template, 0, true)?,
            variable_count: self.variables.len(),
            occurrences: self.occurrences,
        })
    }
}

impl Expander<'_> {
    /// The free identifiers of `form` mean what they do in `scope`.
    pub(super) fn syntax_rules(&mut self, form: &Datum, scope: Scope) -> Expansion<Rules> {
        self.spend_on(form.span, form)?;
        let (custom_ellipsis, literals, rules) = match form.list() {
            Some([_, ellipsis, literals, rules @ ..]) if ellipsis.identifier().is_some() => {
                (ellipsis.identifier(), literals, rules)
            }
            Some([_, literals, rules @ ..]) => (None, literals, rules),
            _ => return Err(malformed(form, SHAPE)),
        };
        let literals = literals.list().ok_or_else(|| malformed(form, SHAPE))?;
        let literals: Vec<Identifier> =
            literals.iter().map(identifier).collect::<Expansion<_>>()?;
        let rules = rules.iter().map(|rule| match rule.list() {
            Some([source, template]) if source.head().is_some() => RuleCompiler::new(
                &self.environment,
                custom_ellipsis,
                &literals,
            )
            .rule(Usage::Head, source, template),
            _ => Err(malformed(rule, SHAPE)),
        });
        Ok(Rules { rules: rules.collect::<Expansion<_>>()?, scope })
    }

    pub(super) fn identifier_syntax(&mut self, form: &Datum, scope: Scope) -> Expansion<Rules> {
        self.spend_on(form.span, form)?;
        let forms = self.forms(form.span);
        let (wildcard, operands) = (forms.word("_"), forms.word("operands"));
        let is_assignment = |pattern: &Datum| matches!(pattern.list(), Some([set, _, _]) if self.environment.is_keyword(set, Special::Set));
        let (name, template, assignment) = match form.list() {
            Some([_, template]) => (&wildcard, template, None),
            Some([_, first, second])
                if let (Some([name, template]), Some([pattern, assigned])) =
                    (first.list(), second.list())
                    && name.identifier().is_some()
                    && is_assignment(pattern) =>
            {
                (name, template, Some((pattern, assigned)))
            }
            _ => {
                let shape = "(identifier-syntax template) or (identifier-syntax [name template] [(set! name pattern) template])";
                return Err(malformed(form, shape));
            }
        };
        let compiler = || RuleCompiler::new(&self.environment, None, &[]);
        let call =
            |head: &Datum| Datum::dotted(form.span, vec![head.clone()], Some(operands.clone()));
        // Here the keyword too may be a pattern variable, so the whole form is matched.
        let whole = compiler().rule(Usage::Alone, &call(name), &call(template))?;
        let mut rules = vec![compiler().rule(Usage::Alone, name, template)?];
        rules.push(Rule { usage: Usage::Head, ..whole });
        if let Some((pattern, template)) = assignment {
            rules.push(compiler().rule(Usage::Assigned, pattern, template)?);
        }
        Ok(Rules { rules, scope })
    }

    /// What `form` expands into, if a rule matches it.
    pub(super) fn use_rules(
        &mut self,
        rules: &Rules,
        form: &Datum,
        usage: Usage,
    ) -> Expansion<Option<Datum>> {
        let (items, tail) = form.items_and_tail();
        let operands =
            Datum::dotted(form.span, items.get(1..).unwrap_or_default().to_vec(), tail.cloned());
        let mut search = Search { environment: &self.environment, scope: rules.scope, steps: 0 };
        let found = rules.rules.iter().filter(|rule| rule.usage == usage).find_map(|rule| {
            let mut matches = vec![Match::Many(Vec::new()); rule.variable_count];
            let subject = if rule.sees_keyword { form } else { &operands };
            rule.pattern.matches(subject, &mut matches, &mut search).then_some((rule, matches))
        });
        let steps = search.steps;
        self.spend(
            form.span,
            if steps > MOST_STEPS { self.budget() } else { steps / STEPS_PER_FORM },
        )?;
        let Some((rule, matches)) = found else {
            return Ok(None);
        };

        let allowance = self.budget().saturating_sub(self.work);
        let mut instantiation =
            Instantiation::new(&mut self.environment.marks, rules.scope, form.span, allowance);
        let used: Vec<&Match> =
            rule.occurrences.iter().map(|used| &matches[used.variable]).collect();
        let expansion = instantiation.build(&rule.template, &used);
        let work = instantiation.work();
        self.spend(form.span, work)?;
        expansion.map(Some)
    }
}
