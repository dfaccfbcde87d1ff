//! `syntax-case`, `syntax` and `quasisyntax`.
//!
//! Their patterns and templates are checked by the code that checks those of `syntax-rules`, and
//! become constants for two procedures of `lib/schist/syntax.sld` to follow.

use super::syntax_rules::{RuleCompiler, Template};
use crate::common::expander::forms::building::both;
use crate::common::expander::prelude::*;
use crate::common::syntax::datum::Foreign;

pub const SYNTAX: &str = "schist/syntax";
const SHAPE: &str = "(syntax-case expression (literal ...) [pattern [fender] output] ...)";

/// What stands in a template for an `unsyntax`: its code, and its count of ellipses.
type Holes = OrderedMap<Identifier, (Option<Expr>, usize)>;

impl Expander<'_> {
    /// `syntax-rules` or `identifier-syntax`, as an expression.
    pub(crate) fn rules_value(&mut self, span: Span, special: Special, operands: &[Datum]) -> Expr {
        let maker = format!("{}-procedure", special.name());
        let form = self.library_form(span, (SYNTAX, &maker), operands);
        self.expr(&form)
    }

    pub(crate) fn syntax_case(&mut self, form: &Datum) -> Expansion {
        let Some([input, literals, clauses @ ..]) = form.operands() else {
            return Err(malformed(form, SHAPE));
        };
        let (span, literals) = (form.span, literals_of(literals, form, SHAPE)?);
        let (input, var) = (self.expr(input), self.context.names.var("syntax"));
        let mut expanded = Vec::new();
        for clause in clauses {
            let expand = |this: &mut Self| this.syntax_clause(clause, var, &literals);
            expanded.push(self.scoped(ScopeKind::Body, expand)?);
        }
        let subject = vec![Expr::reference(span, var)];
        let mut choice = self.library_call(span, (SYNTAX, "syntax-mismatch"), subject);
        for (binding, test, output) in expanded.into_iter().rev() {
            choice = Expr::bind(span, [binding], Expr::choose(span, test, output, choice));
        }
        Ok(Expr::bind(span, [(var, input)], choice))
    }

    /// The binding of the vector of matches, the test, and the output.
    fn syntax_clause(
        &mut self, clause: &Datum, input: Var, literals: &[Identifier],
    ) -> Expansion<((Var, Expr), Expr, Expr)> {
        let (source, fender, output) = match clause.list() {
            Some([pattern, output]) => (pattern, None, output),
            Some([pattern, fender, output]) => (pattern, Some(fender), output),
            _ => return Err(malformed(clause, SHAPE)),
        };
        self.budget.spend_on(source.span, source)?;
        let mut compiler = RuleCompiler::new(&self.environment, literals);
        let pattern = compiler.pattern(source)?;
        let (variables, mut marks) = (compiler.variables, OrderedSet::default());
        let description = pattern.describe(&mut marks);

        let (span, matches) = (Span::BUILT_IN, self.context.names.var("matches"));
        let operands = vec![
            Expr::reference(span, input),
            self.quote(source.span, &description)?,
            self.contexts(Span::NONE, &marks)?,
            Expr::constant(span, Immediate::index(variables.len())),
        ];
        let search = self.library_call(span, (SYNTAX, "syntax-match"), operands);
        for (index, (name, ellipses)) in (0..).zip(variables) {
            let ellipses = ellipses as u16;
            self.environment.bind(name, Meaning::Pattern { matches, index, ellipses });
        }
        let mut test = Expr::reference(clause.span, matches);
        if let Some(fender) = fender {
            test = both(clause.span, test, self.expr(fender));
        }
        Ok(((matches, search), test, self.expr(output)))
    }

    /// `(file start end)`, in characters, if `span` is in a file of the user's.
    pub fn source_place(&self, span: Span) -> Option<Datum> {
        let file = self.context.sources.file(span).filter(|_| !span.is_library())?;
        let offset = |at: u32| {
            Some(file.text.get(..at.checked_sub(file.start)? as usize)?.chars().count() as i64)
        };
        let [start, end] = [offset(span.start)?, offset(span.end)?].map(Datum::integer);
        Some(Datum::proper(Span::NONE, vec![Datum::word(&file.name), start, end]))
    }

    /// A vector with the context of each of `marks`, for a template at `span`.
    fn contexts(&mut self, span: Span, marks: &OrderedSet<u32>) -> Expansion {
        let (scope, forms) = (self.environment.capture(), self.forms(span));
        let place = self.source_place(span).unwrap_or(forms.boolean(false));
        // Only this expander knows these numbers, and a built-in library is compiled by another.
        let is_shared = self.environment.units[scope.unit].is_built_in;
        let maker = if is_shared { Maker::Library } else { self.maker() };
        // While a syntax object lives, so must the marks and the scope that it has by number.
        let region = (!is_shared && !self.is_compiling())
            .then(|| Datum::from(Kind::Foreign(Foreign::Kept(self.environment.regions.share()))));
        let contexts = forms.vector(marks.iter().map(|&mark| {
            let home = self.environment.home_of(mark, scope);
            let path = self.environment.units[home].path.unwrap_or(Symbol::new(""));
            let colour = if is_shared { 0 } else { self.environment.marks.get(mark).colour };
            let numbers = [2 * colour, mark, scope.unit as u32, scope.rib].map(i64::from);
            let numbers = numbers.into_iter().chain([maker as i64]).map(Datum::integer);
            forms.vector(
                numbers.chain([Datum::symbol(span, path), place.clone()]).chain(region.clone()),
            )
        }));
        self.quote(Span::BUILT_IN, &contexts)
    }

    pub fn maker(&self) -> Maker {
        if self.is_compiling() { Maker::Compiler } else { Maker::Evaluator }
    }

    /// `syntax` or `quasisyntax`.
    pub(crate) fn syntax(&mut self, span: Span, special: Special, template: &Datum) -> Expansion {
        self.budget.spend_on(span, template)?;
        let mut holes = Holes::default();
        let source = match special {
            Special::Quasisyntax => self.with_holes(template, 0, &mut holes)?,
            _ => template.clone(),
        };
        let mut compiler = RuleCompiler::new(&self.environment, &[]);
        let mut meanings = Vec::new();
        compiler.variables.extend(holes.iter().map(|(&name, hole)| (name, hole.1)));
        source.walk(&mut |part| {
            if let Some(name) = part.identifier()
                && let Some(Meaning::Pattern { matches, index, ellipses }) =
                    self.environment.lookup(name)
                && let key = self.environment.marks.key(name)
                && compiler.variables.insert(key, ellipses.into()).is_none()
            {
                meanings.push((matches, index));
            }
        });
        let template = compiler.template(&source)?;
        let mut slots = Vec::new();
        for occurrence in compiler.occurrences {
            slots.push(match occurrence.variable.checked_sub(holes.len()) {
                None => holes[occurrence.variable].0.take().expect("a hole occurs once"),
                Some(variable) => {
                    let (matches, index) = meanings[variable];
                    let index = Expr::constant(span, Immediate::Fixnum(index.into()));
                    let matches = Expr::reference(span, matches);
                    Expr::prim(Span::BUILT_IN, Primitive::VectorRef, [matches, index])
                }
            });
        }
        if let Template::Variable(_) = template {
            return Ok(slots.remove(0));
        }
        let mut marks = OrderedSet::default();
        let description = template.describe(&mut marks);
        let description = self.quote(span, &description)?;
        let contexts = self.contexts(source.span, &marks)?;
        let operands = vec![description, contexts, Expr::prim(span, Primitive::Vector, slots)];
        Ok(self.library_call(span, (SYNTAX, "syntax-fill"), operands))
    }

    /// A `part` of a template, inside `level` more quasisyntaxes, with a hole for each `unsyntax`.
    fn with_holes(&mut self, part: &Datum, level: usize, holes: &mut Holes) -> Expansion<Datum> {
        let span = part.span;
        let (items, tail) = match &part.kind {
            Kind::List(list) => (&list.items[..], list.tail.as_ref()),
            Kind::Vector(items) => {
                let items = self.items_with_holes(items, level, holes)?;
                return Ok(Datum { span, kind: Kind::Vector(items.into()) });
            }
            _ => return Ok(part.clone()),
        };
        // `(a . #,b)` is `(a unsyntax b)`.
        let last_two = items.len().saturating_sub(2);
        let (own, of_tail) = (self.escape(items, tail), self.escape(&items[last_two..], tail));
        let (inner, split) = match (own, of_tail, level) {
            (Some(Special::Unsyntax), _, 0) if items.len() == 2 => {
                return Ok(self.hole(&items[1], 0, holes));
            }
            (Some(Special::Quasisyntax), ..) => (level + 1, items.len()),
            (Some(_), _, 0) => bail!(span, "this can only stand for items of a list or vector"),
            (Some(_), ..) => (level - 1, items.len()),
            (None, Some(_), _) => (level, last_two),
            (None, None, _) => (level, items.len()),
        };
        let rest = (split < items.len()).then(|| Datum::proper(span, items[split..].to_vec()));
        let items = self.items_with_holes(&items[..split], inner, holes)?;
        let tail = rest.as_ref().or(tail).map(|tail| self.with_holes(tail, level, holes));
        Ok(Datum::dotted(span, items, tail.transpose()?))
    }

    fn items_with_holes(
        &mut self, items: &[Datum], level: usize, holes: &mut Holes,
    ) -> Expansion<Vec<Datum>> {
        let mut made = Vec::new();
        for item in items {
            let (parts, tail) = item.items_and_tail();
            match self.escape(parts, tail).filter(|_| level == 0) {
                Some(Special::Unsyntax) => {
                    made.extend(parts[1..].iter().map(|operand| self.hole(operand, 0, holes)));
                }
                Some(Special::UnsyntaxSplicing) => {
                    for operand in &parts[1..] {
                        made.push(self.hole(operand, 1, holes));
                        made.push(self.forms(item.span).word("..."));
                    }
                }
                _ => made.push(self.deeper(|this| this.with_holes(item, level, holes))?),
            }
        }
        Ok(made)
    }

    /// The keyword of a list, if that is one that changes the level of a `quasisyntax`.
    fn escape(&self, items: &[Datum], tail: Option<&Datum>) -> Option<Special> {
        let head = items.first().filter(|_| tail.is_none())?;
        let keywords = [Special::Quasisyntax, Special::Unsyntax, Special::UnsyntaxSplicing];
        keywords.into_iter().find(|&keyword| self.environment.is_keyword(head, keyword))
    }

    fn hole(&mut self, operand: &Datum, ellipses: usize, holes: &mut Holes) -> Datum {
        let mut expr = self.expr(operand);
        if ellipses > 0 {
            expr = self.library_call(operand.span, (SYNTAX, "syntax->list"), vec![expr]);
        }
        let name = self.forms(operand.span).word("hole");
        holes.extend(name.identifier().map(|name| (name, (Some(expr), ellipses))));
        name
    }
}

/// Which expander's numbers the context of a template has. A context of a transformer's input has
/// the number of the call in its place, which is positive.
#[derive(Clone, Copy)]
pub enum Maker {
    Compiler = 0,
    Evaluator = -1,
    Library = -2,
}
