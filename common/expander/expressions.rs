//! Expressions: variables, constants, calls and assignments, and the dispatch of every special form.

use super::environment::{Meaning, Special};
use super::macros::Usage;
use super::shapes::{identifier, misuse};
use super::{Expander, Expansion, advice, void};
use super::{scopes, syntax_case};
use crate::common::parsed::{Call, Expr, Quote, Set};
use crate::common::prelude::*;
use crate::common::syntax::datum::{Foreign, Identifier, Kind};
use crate::common::terminals::immediate::dangling_reference;

/// How many times over one form may expand into another use of a macro.
const LONGEST_CHAIN: usize = 1_000_000;

impl Expander<'_> {
    pub(super) fn expr(&mut self, datum: &Datum) -> Expr {
        let expansion = self.deeper(|this| this.try_expr(datum));
        self.recover(expansion).unwrap_or_else(|| void(datum.span))
    }

    pub(super) fn exprs(&mut self, data: &[Datum]) -> Vec<Expr> {
        data.iter().map(|datum| self.expr(datum)).collect()
    }

    /// The expressions in order, with the value of the last.
    pub(super) fn sequence(&mut self, span: Span, data: &[Datum]) -> Expr {
        let mut effects = self.exprs(data);
        let last = effects.pop().unwrap_or_else(|| void(span));
        Expr::sequence(span, effects, last)
    }

    fn try_expr(&mut self, datum: &Datum) -> Expansion {
        let form = &self.expand_head(datum, true)?;
        let span = form.span;
        match &form.kind {
            Kind::Identifier(name) => self.reference(form, *name),
            Kind::List(_) => {
                let fault = || Diagnostic::error(span, "a dotted list is not an expression");
                let Some((head, operands)) = form.list().ok_or_else(fault)?.split_first() else {
                    return Err(Diagnostic::error(span, "`()` is not an expression")
                        .hint("the empty list is `'()`"));
                };
                match head.identifier().and_then(|name| self.meaning(name, true)) {
                    Some(Meaning::Special(special)) => self.special_form(special, form, operands),
                    Some(Meaning::Operator(operator)) => {
                        let operands = self.exprs(operands);
                        Ok(self.operate(span, operator, operands))
                    }
                    None if head.name().is_some_and(advice::is_misplaced_keyword) => {
                        Ok(self.expr(head))
                    }
                    _ => Ok(Call { span, callee: self.expr(head), operands: self.exprs(operands) }
                        .into()),
                }
            }
            Kind::Labelled(..) if let Some(foreign) = Foreign::of(form) => match foreign.is_code {
                true => Err(Diagnostic::error(span, "this code is circular, or nested too deeply")),
                false => self.quote(span, form),
            },
            Kind::Labelled(..) | Kind::Reference(_) => {
                Err(Diagnostic::error(span, "a datum label can only be quoted"))
            }
            _ => self.quote(span, form),
        }
    }

    /// Expands `form` for as long as it is a use of a macro. Only one that `is_expression` can use
    /// an everyday name, since the scope's own definitions are all known by then.
    pub(super) fn expand_head(&mut self, form: &Datum, is_expression: bool) -> Expansion<Datum> {
        let mut form = form.clone();
        for _ in 0..LONGEST_CHAIN {
            self.spend(form.span, 1)?;
            let head = form.head().and_then(Datum::identifier);
            let expansion = match head.and_then(|name| self.meaning(name, is_expression)) {
                Some(Meaning::Macro(index)) => self.use_macro(index, &form, Usage::Head)?,
                Some(Meaning::Deferred(index)) if is_expression => {
                    match self.deferred[index].open_coding.clone() {
                        Some(rules) => self.use_rules(&rules, &form, Usage::Head)?,
                        None => None,
                    }
                }
                Some(Meaning::Special(Special::DefineRecordType)) if !is_expression => {
                    Some(self.define_record_type(&form)?)
                }
                Some(Meaning::Special(Special::CondExpand)) => {
                    self.cond_expand(&form)?.map(|forms| self.core_form(form.span, "begin", forms))
                }
                Some(Meaning::Special(special @ (Special::Include | Special::IncludeCi))) => {
                    let forms = self.include(&form, special == Special::IncludeCi)?;
                    Some(self.core_form(form.span, "begin", forms))
                }
                _ => None,
            };
            match expansion {
                Some(expansion) => form = expansion,
                None => return Ok(form),
            }
        }
        self.spend(form.span, self.budget()).map(|()| form)
    }

    fn reference(&mut self, form: &Datum, name: Identifier) -> Expansion {
        let span = form.span;
        let meaning = match self.meaning(name, true) {
            Some(Meaning::Deferred(index)) if let Some(var) = self.own_copy(name, index) => {
                Meaning::Variable(var)
            }
            Some(Meaning::Macro(index))
                if let Some(expansion) = self.use_macro(index, form, Usage::Alone)? =>
            {
                return Ok(self.expr(&expansion));
            }
            Some(meaning) => meaning,
            None => return self.unbound_reference(span, name).map(|(_, check)| check),
        };
        let fault = || {
            let message = format!("`{}` is {}, so it has no value", name.name, meaning.phrase());
            match meaning {
                Meaning::Pattern { .. } => {
                    Diagnostic::error(span, message).hint(format!("its syntax is #'{}", name.name))
                }
                _ => Diagnostic::error(span, message),
            }
        };
        self.value_of(span, meaning).ok_or_else(fault)
    }

    /// `None` for syntax.
    pub(super) fn value_of(&mut self, span: Span, meaning: Meaning) -> Option<Expr> {
        match meaning {
            Meaning::Variable(var) => Some(Expr::reference(span, var)),
            Meaning::Deferred(index) => Some(Expr::reference(span, self.demand(index))),
            Meaning::Operator(operator) => Some(self.operator_value(span, operator)),
            _ => None,
        }
    }

    pub(super) fn quote(&mut self, span: Span, datum: &Datum) -> Expansion {
        self.spend_on(span, datum)?;
        if let Some(reference) = dangling_reference(datum) {
            return Err(Diagnostic::error(
                reference,
                "this refers to no label earlier in the same quotation",
            ));
        }
        if let Some(code) = self.remake(span, datum)? {
            return Ok(code);
        }
        let mut unlabelled = datum;
        while let Kind::Labelled(_, inner) = &unlabelled.kind
            && Immediate::of_quoted(unlabelled).is_none()
        {
            unlabelled = inner;
        }
        let complex = || Quote { span, datum: datum.clone() }.into();
        Ok(Immediate::of_quoted(unlabelled)
            .map_or_else(complex, |value| Expr::constant(span, value)))
    }

    fn special_form(&mut self, special: Special, form: &Datum, operands: &[Datum]) -> Expansion {
        let span = form.span;
        match (special, operands) {
            (Special::Quote, [datum]) => self.quote(span, datum),
            (Special::Quasiquote, [template]) => self.quasiquote(template),
            (Special::Lambda, [formals, body @ ..]) if !body.is_empty() => {
                Ok(self.lambda(span, formals, body)?.into())
            }
            (Special::CaseLambda, clauses) => self.case_lambda(form, clauses),
            (Special::If, [test, then]) => {
                Ok(Expr::choose(span, self.expr(test), self.expr(then), void(span)))
            }
            (Special::If, [test, then, otherwise]) => {
                Ok(Expr::choose(span, self.expr(test), self.expr(then), self.expr(otherwise)))
            }
            (Special::Set, [name, value]) => self.assignment(form, name, value),
            (Special::Begin, forms) => Ok(self.sequence(span, forms)),
            (Special::Let, [name, bindings, body @ ..])
                if name.identifier().is_some() && !body.is_empty() =>
            {
                self.named_let(span, name, bindings, body)
            }
            (Special::Let, [bindings, body @ ..]) if !body.is_empty() => {
                self.plain_let(span, bindings, body)
            }
            (Special::LetStar, [bindings, body @ ..]) if !body.is_empty() => {
                self.let_star(span, bindings, body)
            }
            (Special::Letrec, [bindings, body @ ..]) if !body.is_empty() => {
                self.letrec(span, LetrecKind::Parallel, bindings, body)
            }
            (Special::LetrecStar, [bindings, body @ ..]) if !body.is_empty() => {
                self.letrec(span, LetrecKind::Sequential, bindings, body)
            }
            (
                Special::LetSyntax
                | Special::LetrecSyntax
                | Special::SplicingLetSyntax
                | Special::SplicingLetrecSyntax,
                [bindings, body @ ..],
            ) if !body.is_empty() => {
                let is_recursive =
                    matches!(special, Special::LetrecSyntax | Special::SplicingLetrecSyntax);
                self.with_keywords(bindings, (scopes::Kind::Body, is_recursive), |this| {
                    this.body(span, body)
                })
            }
            (Special::SyntaxCase, _) => self.syntax_case(form, operands),
            (Special::Syntax, [template]) => self.syntax(span, template),
            (Special::Quasisyntax, [template]) => self.quasisyntax(span, template),
            (Special::SyntaxRules | Special::IdentifierSyntax, _) => {
                let maker = format!("{}-procedure", special.name());
                let form = self.library_form(
                    span,
                    (syntax_case::SYNTAX, &maker),
                    operands.iter().cloned(),
                );
                Ok(self.expr(&form))
            }
            (Special::RecordTypeDescriptor, [name]) => {
                self.type_descriptor_form(span, name).map(|form| self.expr(&form))
            }
            (Special::RecordConstructorDescriptor, [name]) => {
                self.constructor_descriptor_form(span, name).map(|form| self.expr(&form))
            }
            (Special::Primitive, [name] | [_, name]) => self.chez_primitive(name),
            (Special::Do, [steps, exit, body @ ..]) => self.do_loop(form, steps, exit, body),
            (Special::And, tests) => Ok(self.and(span, tests)),
            (Special::Or, tests) => Ok(self.or(span, tests)),
            (Special::When, [test, body @ ..]) if !body.is_empty() => {
                Ok(Expr::choose(span, self.expr(test), self.sequence(span, body), void(span)))
            }
            (Special::Unless, [test, body @ ..]) if !body.is_empty() => {
                Ok(Expr::choose(span, self.expr(test), void(span), self.sequence(span, body)))
            }
            (Special::Cond, clauses @ [_, ..]) => self.cond(span, clauses),
            (Special::Case, [key, clauses @ ..]) if !clauses.is_empty() => {
                self.case(span, key, clauses)
            }
            (Special::Features, []) => self.quote(span, &super::features::feature_list()),
            (Special::Linkage, operands) => Ok(self.linkage(span, operands)),
            // `expand_head` leaves only one in which no requirement holds.
            (Special::CondExpand, _) => {
                let warning = Diagnostic::warning(
                    span,
                    "no clause of this `cond-expand` applies, so its value is void",
                );
                self.context.warnings.push(warning.hint("add an `else` clause"));
                Ok(void(span))
            }
            (Special::SyntaxError, [Datum { kind: Kind::String(message), .. }, irritants @ ..]) => {
                let irritants: String = irritants
                    .iter()
                    .map(|irritant| format!(" {}", crate::common::syntax::printer::brief(irritant)))
                    .collect();
                Err(Diagnostic::error(span, format!("{message}{irritants}")))
            }
            // Chez Scheme's is a procedure, whose first operand is the form.
            (Special::SyntaxError, [_, ..]) if self.is_for_chez() => {
                let operands = self.exprs(operands);
                Ok(self.library_call(span, (crate::common::loader::CHEZ, "syntax-error"), operands))
            }
            _ => Err(misuse(special, form)),
        }
    }

    /// `#%name`
    fn chez_primitive(&mut self, name: &Datum) -> Expansion {
        let meaning =
            self.built_in(crate::common::loader::CHEZ).get(&identifier(name)?.name).copied();
        if let Some(value) = meaning.and_then(|meaning| self.value_of(name.span, meaning)) {
            return Ok(value);
        }
        let missing = Identifier { name: Symbol::new(&format!("#%{name}")), ..identifier(name)? };
        self.unbound_reference(name.span, missing).map(|(_, check)| check)
    }

    fn assignment(&mut self, form: &Datum, name: &Datum, value: &Datum) -> Expansion {
        let (span, target) = (form.span, identifier(name)?);
        if let Some(Meaning::Macro(index)) = self.meaning(target, true)
            && let Some(expansion) = self.use_macro(index, form, Usage::Assigned)?
        {
            return Ok(self.expr(&expansion));
        }
        let value = self.expr(value);
        let fault = |what: &str| {
            Diagnostic::error(
                name.span,
                format!("`{}` is {what}, so it cannot be assigned", target.name),
            )
        };
        let var = match self.meaning(target, true) {
            Some(Meaning::Variable(var)) => var,
            Some(Meaning::Deferred(index)) if span.is_library() => {
                self.deferred[index].is_assigned = true;
                self.demand(index)
            }
            Some(Meaning::Deferred(index)) if let Some(var) = self.own_copy(target, index) => var,
            Some(Meaning::Deferred(_) | Meaning::Operator(_)) => {
                return Err(fault("built in").hint("`define` it to have your own"));
            }
            Some(other) => return Err(fault(other.phrase())),
            None => {
                let (var, check) = self.unbound_reference(name.span, target)?;
                // In Chez Scheme this defines it.
                if self.is_script
                    && self.program == Some(self.environment.home(target))
                    && self.is_for_chez()
                {
                    self.unbound.assigned.insert(var);
                    return Ok(Set { span, var, value }.into());
                }
                return Ok(Expr::sequence(span, vec![check], Set { span, var, value }.into()));
            }
        };
        Ok(Set { span, var, value }.into())
    }
}
