//! Keywords that programs define: making their transformers, and using them.

mod properties;
mod records;
mod syntax_case;
mod syntax_rules;

pub use records::DESCRIPTOR;
pub use syntax_case::{Maker, SYNTAX};
pub use syntax_rules::Rules;

use super::forms::modules::Module;
use super::phases::evaluator::{Evaluated, Sort};
use super::{hygiene::Slab, phases::Source, prelude::*};

/// What keywords stand for. A [`Meaning`] holds a position in one of the lists.
#[derive(Default)]
pub struct Macros {
    transformers: Slab<Macro>,
    record_types: Slab<records::RecordType>,
    pub modules: Slab<Module>,
    pub properties: properties::Properties,
}

#[derive(Clone)]
enum Macro {
    Rules(Rc<Rules>),
    /// An expression with no effect, which is evaluated when the keyword is first used. It can
    /// then call the procedures that are defined after it.
    Waiting(Source),
    /// Its expression is being expanded or run.
    Unfinished,
    Broken(Rc<Diagnostic>),
    /// With the scope of its definition.
    Evaluated(Evaluated, Scope),
}

impl Macros {
    /// Where the macro or the record type that `meaning` stands for was defined.
    pub fn scope_of(&self, meaning: Meaning) -> Option<Scope> {
        match meaning {
            Meaning::RecordType(index) => Some(self.record_types[index].scope),
            Meaning::Macro(index) => match &self.transformers[index] {
                Macro::Rules(rules) => Some(rules.scope),
                Macro::Waiting(Source { scope, .. }) | Macro::Evaluated(_, scope) => Some(*scope),
                Macro::Unfinished | Macro::Broken(_) => None,
            },
            _ => None,
        }
    }

    /// Frees what `meaning` stands for, if it is syntax.
    pub fn remove(&mut self, meaning: Meaning) {
        match meaning {
            Meaning::Macro(index) => _ = self.transformers.remove(index),
            Meaning::RecordType(index) => _ = self.record_types.remove(index),
            Meaning::Module(index) => _ = self.modules.remove(index),
            _ => {}
        }
    }
}

impl Expander<'_> {
    pub(crate) fn define_syntax(&mut self, form: &Datum) -> Expansion<()> {
        let (name, expression) = match form.operands().unwrap_or_default() {
            [header, body @ ..] if let Some([name, formal]) = header.list() => {
                let formals = Datum::proper(header.span, vec![formal.clone()]);
                (name, self.forms(form.span).call("lambda", [&[formals], body].concat()))
            }
            [name, expression] => (name, expression.clone()),
            _ => return Err(malformed(form, "(define-syntax name transformer)")),
        };
        let (name, scope) = (identifier(name)?, self.environment.capture());
        if !self.environment.is_top_level() && self.environment.bound_here(name).is_some() {
            bail!(form.span, "`{}` is bound twice in the same scope", name.name);
        }
        let meaning = self.transformer(&expression, scope)?;
        self.environment.bind(name, meaning);
        if self.environment.scopes.is_outermost() {
            self.phases.timeline.note_binding(name.name);
        }
        Ok(())
    }

    /// Does `work` in a scope of this `kind` that has the keywords of a `let-syntax`.
    pub(crate) fn with_keywords<T>(
        &mut self, bindings: &Datum, (kind, is_recursive): (ScopeKind, bool),
        work: impl FnOnce(&mut Self) -> Expansion<T>,
    ) -> Expansion<T> {
        let (outer, (names, expressions)) = (self.environment.here(), binding_pairs(bindings)?);
        self.scoped(kind, |this| {
            let inner = this.environment.capture();
            let (scope, mut macros) = (if is_recursive { inner } else { outer }, Vec::new());
            for (name, expression) in names.iter().zip(&expressions) {
                let meaning = this.transformer(expression, scope)?;
                match is_recursive {
                    true => this.environment.bind_keyword(identifier(name)?, meaning),
                    false => macros.push((identifier(name)?, meaning)),
                }
            }
            for (name, meaning) in macros {
                this.environment.bind_keyword(name, meaning);
            }
            work(this)
        })
    }

    /// Makes the macro that `expression` describes. Its free identifiers mean what they do in
    /// `scope`.
    fn transformer(&mut self, expression: &Datum, scope: Scope) -> Expansion<Meaning> {
        let expression = self.expand_head(expression, false)?;
        let made = match self.head_meaning(&expression, true) {
            Some(Meaning::Special(Special::SyntaxRules)) if !has_fender(&expression) => {
                Macro::Rules(Rc::new(self.syntax_rules(&expression, scope)?))
            }
            Some(Meaning::Special(Special::IdentifierSyntax)) => {
                Macro::Rules(Rc::new(self.identifier_syntax(&expression, scope)?))
            }
            _ if expression.identifier().is_none() && expression.head().is_none() => {
                return Err(Diagnostic::error(expression.span, NOT_A_TRANSFORMER));
            }
            head => {
                let may_wait = self.environment.scopes.is_outermost()
                    && !self.environment.is_open()
                    && self.has_no_effect(&expression, head);
                let source = Source { expression, scope, position: self.environment.position };
                if may_wait { Macro::Waiting(source) } else { self.evaluate_transformer(&source) }
            }
        };
        // Its uses then fail with the same fault, and not as unbound variables.
        if let Macro::Broken(fault) = &made {
            self.faults.add(Diagnostic::clone(fault));
        }
        Ok(Meaning::Macro(self.macros.transformers.add(made)))
    }

    /// Whether `expression`, whose head has this meaning, is a `lambda`, or gives one to a
    /// procedure such as `er-macro-transformer`.
    fn has_no_effect(&self, expression: &Datum, head: Option<Meaning>) -> bool {
        let is_lambda = |form| self.environment.is_form(form, Special::Lambda);
        is_lambda(expression)
            || matches!((head, expression.list()),
                (Some(Meaning::Deferred(_)), Some([_, operand])) if is_lambda(operand))
    }

    fn evaluate_transformer(&mut self, source: &Source) -> Macro {
        let span = source.expression.span;
        match self.evaluate(source) {
            Ok(value) if value.sort != Sort::Other => Macro::Evaluated(value, source.scope),
            Ok(_) => Macro::Broken(Diagnostic::error(span, NOT_A_TRANSFORMER).into()),
            Err(fault) => Macro::Broken(fault.into()),
        }
    }

    /// The macro `index`, which then no longer waits.
    fn ready_macro(&mut self, index: usize) -> Macro {
        let owner = self.environment.regions.handle_of(Meaning::Macro(index));
        self.environment.regions.need(owner);
        if !matches!(self.macros.transformers[index], Macro::Rules(_)) {
            self.keep_order();
        }
        if let Macro::Waiting(source) = self.macros.transformers[index].clone() {
            self.macros.transformers[index] = Macro::Unfinished;
            // It lasts as long as its keyword, and not as long as the form that uses it first.
            self.macros.transformers[index] = self.in_region(|this| {
                let regions = &mut this.environment.regions;
                regions.hold(owner, regions.innermost());
                this.evaluate_transformer(&source)
            });
        }
        self.macros.transformers[index].clone()
    }

    /// Finds the faults in the user's transformers that nothing has used.
    pub(crate) fn check_unused_macros(&mut self) {
        for index in Vec::from_iter(self.macros.transformers.iter().map(|it| it.0)) {
            if let Macro::Waiting(source) = self.macros.transformers[index].clone()
                && !source.expression.span.is_library()
            {
                let outcome = self.expand_for_evaluator(&source);
                self.faults.recover(outcome);
            }
        }
    }

    /// What `form` expands into, or `None` if the macro cannot be used in that way.
    pub(crate) fn use_macro(
        &mut self, index: usize, form: &Datum, usage: Usage,
    ) -> Expansion<Option<Datum>> {
        let (span, keyword) = (form.span, usage.keyword(form));
        match self.ready_macro(index) {
            Macro::Rules(rules) => match self.use_rules(&rules, form, usage)? {
                None if usage == Usage::Head => Err(rules.mismatch(form)),
                expansion => Ok(expansion),
            },
            Macro::Evaluated(value, scope) => match (value.sort, usage) {
                (Sort::VariableTransformer, _)
                | (Sort::Transformer, Usage::Head | Usage::Alone) => {
                    self.transform(value, scope, form, usage).map(Some)
                }
                (_, Usage::Head) => bail!(span, "`{keyword}` is a compile-time value, not a macro"),
                _ => Ok(None),
            },
            Macro::Broken(fault) => Err(Diagnostic::clone(&fault)),
            Macro::Waiting(_) | Macro::Unfinished => {
                bail!(span, "the macro `{keyword}` is used by its own transformer")
            }
        }
    }
}

const NOT_A_TRANSFORMER: &str = "a macro must be defined by `syntax-rules`, or by a procedure";

/// Whether a rule of this `syntax-rules` has a test before its template, as Chez Scheme allows.
fn has_fender(form: &Datum) -> bool {
    let is_fenced =
        |rule: &Datum| matches!(rule.list(), Some([pattern, _, _]) if pattern.head().is_some());
    form.children().skip(2).any(is_fenced)
}
