//! Keywords that programs define: making their transformers, and using them.

use super::environment::{Meaning, Scope, Special};
use super::evaluator::{Evaluated, Sort};
use super::scopes::Kind;
use super::shapes::{binding_pairs, identifier, malformed};
use super::syntax_rules::Rules;
use super::{Expander, Expansion};
use crate::common::prelude::*;
use std::rc::Rc;

#[derive(Clone)]
pub enum Macro {
    Rules(Rc<Rules>),
    /// An expression with no effect, which is evaluated when the keyword is first used. It can
    /// then call the procedures that are defined after it.
    Waiting {
        expression: Datum,
        scope: Scope,
        position: usize,
    },
    /// Its expression is being expanded or run.
    Unfinished,
    Broken(Rc<Diagnostic>),
    /// With the scope of its definition.
    Evaluated(Evaluated, Scope),
}

/// Where a keyword stands in a form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Head,
    Alone,
    /// `(set! keyword expression)`
    Assigned,
}

impl Usage {
    pub fn keyword(self, form: &Datum) -> &Datum {
        match self {
            Self::Head => &form.items_and_tail().0[0],
            Self::Alone => form,
            Self::Assigned => &form.items_and_tail().0[1],
        }
    }
}

impl Expander<'_> {
    pub(super) fn define_syntax(&mut self, form: &Datum, operands: &[Datum]) -> Expansion<()> {
        let (name, expression) = match operands {
            [header, body @ ..] if let Some([name, formal]) = header.list() => {
                let formals = Datum::proper(header.span, vec![formal.clone()]);
                (name, self.core_form(form.span, "lambda", [&[formals], body].concat()))
            }
            [name, expression] => (name, expression.clone()),
            _ => return Err(malformed(form, "(define-syntax name transformer)")),
        };
        let (name, scope) = (identifier(name)?, self.environment.capture());
        let index = self.transformer(&expression, scope)?;
        // Where forms come one at a time, nothing else can still use the macro that this replaces.
        if self.environment.is_open()
            && self.environment.is_top_level()
            && let Some(&Meaning::Macro(old)) = self.environment.bound_here(name)
        {
            self.macros[old] = Macro::Rules(Rc::new(Rules::none(scope)));
        }
        self.environment.bind(name, Meaning::Macro(index));
        Ok(())
    }

    /// Does `work` in a scope of this `kind` that has the keywords of a `let-syntax`.
    pub(super) fn with_keywords<T>(
        &mut self,
        bindings: &Datum,
        (kind, is_recursive): (Kind, bool),
        work: impl FnOnce(&mut Self) -> Expansion<T>,
    ) -> Expansion<T> {
        let (outer, pairs) = (self.environment.here(), binding_pairs(bindings)?);
        self.within(kind, |this| {
            let inner = this.environment.capture();
            let mut macros = Vec::new();
            for (name, expression) in pairs {
                let index =
                    this.transformer(expression, if is_recursive { inner } else { outer })?;
                match is_recursive {
                    true => this.environment.bind_keyword(identifier(name)?, Meaning::Macro(index)),
                    false => macros.push((identifier(name)?, index)),
                }
            }
            for (name, index) in macros {
                this.environment.bind_keyword(name, Meaning::Macro(index));
            }
            work(this)
        })
    }

    /// Makes the macro that `expression` describes, and gives its position among the macros. Its
    /// free identifiers mean what they do in `scope`.
    pub(super) fn transformer(&mut self, expression: &Datum, scope: Scope) -> Expansion<usize> {
        let expression = self.expand_head(expression, false)?;
        let head = expression.head().and_then(Datum::identifier);
        let made = match head.and_then(|head| self.meaning(head, true)) {
            Some(Meaning::Special(Special::SyntaxRules)) if !has_fender(&expression) => {
                Macro::Rules(Rc::new(self.syntax_rules(&expression, scope)?))
            }
            Some(Meaning::Special(Special::IdentifierSyntax)) => {
                Macro::Rules(Rc::new(self.identifier_syntax(&expression, scope)?))
            }
            _ if head.is_none()
                && expression.identifier().is_none()
                && expression.head().is_none() =>
            {
                return Err(Diagnostic::error(expression.span, NOT_A_TRANSFORMER));
            }
            meaning => {
                let position = self.environment.position;
                let may_wait =
                    self.environment.scopes.is_outermost() && !self.environment.is_open();
                if may_wait && self.has_no_effect(&expression, meaning) {
                    Macro::Waiting { expression, scope, position }
                } else {
                    self.evaluate_transformer(&expression, scope, position)
                }
            }
        };
        // Its uses then fail with the same fault, and not as unbound variables.
        if let Macro::Broken(fault) = &made {
            self.errors.push(Diagnostic::clone(fault));
        }
        self.macros.push(made);
        Ok(self.macros.len() - 1)
    }

    /// Whether `expression`, whose head has this meaning, is a `lambda`, or gives one to a
    /// procedure such as `er-macro-transformer`.
    fn has_no_effect(&self, expression: &Datum, head: Option<Meaning>) -> bool {
        let is_lambda = |form: &Datum| {
            form.head().and_then(|head| self.environment.special(head)) == Some(Special::Lambda)
        };
        is_lambda(expression)
            || matches!((head, expression.list()),
                (Some(Meaning::Deferred(_)), Some([_, operand])) if is_lambda(operand))
    }

    fn evaluate_transformer(&mut self, expression: &Datum, scope: Scope, position: usize) -> Macro {
        match self.evaluate(expression, scope, position) {
            Ok(value) if value.sort != Sort::Other => Macro::Evaluated(value, scope),
            Ok(_) => Macro::Broken(Rc::new(Diagnostic::error(expression.span, NOT_A_TRANSFORMER))),
            Err(fault) => Macro::Broken(Rc::new(fault)),
        }
    }

    /// The macro `index`, which then no longer waits.
    pub(super) fn ready_macro(&mut self, index: usize) -> Macro {
        if let Macro::Waiting { expression, scope, position } = self.macros[index].clone() {
            self.macros[index] = Macro::Unfinished;
            self.macros[index] = self.evaluate_transformer(&expression, scope, position);
        }
        self.macros[index].clone()
    }

    /// Finds the faults in the user's transformers that nothing has used.
    pub(super) fn check_unused_macros(&mut self) {
        for index in 0..self.macros.len() {
            if let Macro::Waiting { expression, scope, position } = self.macros[index].clone()
                && !expression.span.is_library()
            {
                let outcome = self.expand_for_evaluator(&expression, scope, position);
                self.recover(outcome);
            }
        }
    }

    /// What `form` expands into, or `None` if the macro cannot be used in that way.
    pub(super) fn use_macro(
        &mut self,
        index: usize,
        form: &Datum,
        usage: Usage,
    ) -> Expansion<Option<Datum>> {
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
                (_, Usage::Head) => {
                    let message =
                        format!("`{}` is a compile-time value, not a macro", usage.keyword(form));
                    Err(Diagnostic::error(form.span, message))
                }
                _ => Ok(None),
            },
            Macro::Broken(fault) => Err(Diagnostic::clone(&fault)),
            Macro::Waiting { .. } | Macro::Unfinished => {
                let message =
                    format!("the macro `{}` is used by its own transformer", usage.keyword(form));
                Err(Diagnostic::error(form.span, message))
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
