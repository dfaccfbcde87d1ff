//! Keeps the sharing in a program's constants.
//!
//! Two data are one object if they have the same [label](crate::common::expander::forms::labels),
//! or if a macro has copied one to make the other. Inside a constant that is written with labels. If
//! several constants share, they are taken out to the top of the program, as parts of one.
//!
//! ```scheme
//! (eq? '#0=(a) (car '(#0#)))
//! (let* ([pool '#(#0=(a) (#0#))] [c (vector-ref pool 0)] [d (vector-ref pool 1)]) (eq? c (car d)))
//! ```

use crate::common::expander::{forms::building::letrec_star, prelude::*};
use crate::common::parsed::{Quote, Rewrite, Visit};
use crate::common::terminals::position::here;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Object {
    Label(u32),
    At(*const ()),
}

/// `None` for a datum whose identity cannot be seen.
fn object(datum: &Datum) -> Option<Object> {
    match &datum.kind {
        Kind::Labelled(label, _) | Kind::Reference(label) => Some(Object::Label(*label)),
        Kind::List(_) | Kind::Vector(_) if datum.children().next().is_none() => None,
        _ => datum.address().map(Object::At),
    }
}

/// The object that a whole constant is. Each use of a string in a template is a string of its own.
fn whole(datum: &Datum) -> Option<Object> {
    object(datum).filter(|_| datum.children().next().is_some())
}

/// Counts how often `datum` leads to each object.
fn count(datum: &Datum, counts: &mut HashMap<Object, usize>) {
    let Some(object) = object(datum) else { return };
    let times = counts.entry(object).or_default();
    *times += 1;
    if *times == 1 {
        for child in datum.children() {
            count(child, counts);
        }
    }
}

/// `datum` as the reader would give it, with labels from zero on just the objects that it shares.
fn as_written(datum: &Datum) -> Datum {
    fn write(
        datum: &Datum, counts: &HashMap<Object, usize>, labels: &mut OrderedSet<Object>,
    ) -> Datum {
        let inside = |labels: &mut OrderedSet<Object>| match &datum.kind {
            Kind::Labelled(_, inner) => write(inner, counts, labels),
            _ => datum.map_children(|child| write(child, counts, labels)),
        };
        let Some(shared) = object(datum).filter(|object| counts[object] > 1) else {
            return inside(labels);
        };
        let kind = match labels.insert_full(shared) {
            (label, true) => Kind::Labelled(label as u32, inside(labels).into()),
            (label, false) => Kind::Reference(label as u32),
        };
        Datum { span: datum.span, kind }
    }
    let mut counts = HashMap::default();
    count(datum, &mut counts);
    write(datum, &counts, &mut OrderedSet::default())
}

#[derive(Default)]
struct Survey {
    /// Each distinct constant, with its labels and how often it is quoted.
    constants: OrderedMap<Object, (Quote, Vec<u32>, usize)>,
    /// How many distinct constants have each label.
    holders: HashMap<u32, usize>,
    has_sharing: bool,
}

impl Visit for Survey {
    fn on_quote(&mut self, quote: &Quote) {
        let Some(whole) = whole(&quote.datum) else { return };
        if let Some((.., times)) = self.constants.get_mut(&whole) {
            (*times, self.has_sharing) = (*times + 1, true);
            return;
        }
        let (mut counts, mut labels) = (HashMap::default(), Vec::new());
        count(&quote.datum, &mut counts);
        for (object, times) in counts {
            if let Object::Label(label) = object {
                *self.holders.entry(label).or_default() += 1;
                labels.push(label);
            }
            self.has_sharing |= times > 1 || !labels.is_empty();
        }
        self.constants.insert(whole, (quote.clone(), labels, 1));
    }
}

/// The variables of the constants that have been taken out.
struct Replacing(HashMap<Object, Var>);

impl Rewrite for Replacing {
    fn on_quote(&mut self, datum: Datum) -> Expr {
        match whole(&datum).and_then(|whole| self.0.get(&whole)) {
            Some(&var) => Expr::reference(here(), var),
            None => self.carry_quote(as_written(&datum)).into(),
        }
    }
}

pub fn with_sharing(program: Expr, names: &mut Names) -> Expr {
    let (span, mut survey) = (program.span(), Survey::default());
    survey.expr(&program);
    if !survey.has_sharing {
        return program;
    }
    let (mut bindings, mut vars) = (Vec::new(), HashMap::default());
    let (mut pool, mut pooled) = (None, Vec::new());
    for (&object, (Quote { span, datum }, labels, times)) in &survey.constants {
        let init = if labels.iter().any(|label| survey.holders[label] > 1) {
            let pool = Expr::reference(*span, *pool.get_or_insert_with(|| names.var("pool")));
            let index = Expr::constant(*span, Immediate::index(pooled.len()));
            pooled.push(datum.clone());
            Expr::prim(*span, Primitive::VectorRef, [pool, index])
        } else if *times > 1 {
            Quote { span: *span, datum: as_written(datum) }.into()
        } else {
            continue;
        };
        let var = names.var("constant");
        vars.insert(object, var);
        bindings.push(Binding { span: *span, var, init });
    }
    if let Some(var) = pool {
        let datum = as_written(&Kind::Vector(pooled.into()).into());
        bindings.insert(0, Binding { span, var, init: Quote { span, datum }.into() });
    }
    match Replacing(vars).expr(program) {
        Expr::Letrec(mut letrec) if letrec.kind == LetrecKind::Sequential => {
            letrec.bindings.splice(..0, bindings);
            Expr::Letrec(letrec)
        }
        body => letrec_star(span, bindings, body),
    }
}
