//! Which variable each name in the source means, at one point of a parser's walk.
//!
//! A binding hides a keyword or a primitive of the same name, as it would in Scheme.

use crate::common::syntax::printer::brief;
use crate::languages::prelude::*;

pub struct Scope<'a> {
    names: &'a mut Names,
    /// The variables of each name, innermost last.
    bindings: HashMap<Symbol, Vec<Var>>,
    pub faults: Vec<Diagnostic>,
}

impl<'a> Scope<'a> {
    pub fn new(names: &'a mut Names) -> Self {
        Self { names, bindings: HashMap::default(), faults: Vec::new() }
    }

    /// Makes a variable for each of `binders`, which lasts until [`Self::leave`].
    pub fn enter<'d>(&mut self, binders: impl IntoIterator<Item = &'d Datum>) -> Vec<Var> {
        let mut earlier: HashMap<Symbol, Span> = HashMap::default();
        let bind = |binder: &Datum| {
            let Some(name) = binder.identifier().map(|identifier| identifier.name) else {
                let message = format!("expected a name, but found `{}`", brief(binder));
                self.faults.push(Diagnostic::error(binder.span, message));
                return self.names.var("");
            };
            if let Some(first) = earlier.insert(name, binder.span) {
                let fault = Diagnostic::error(binder.span, format!("`{name}` is bound twice"));
                self.faults.push(fault.related(first, "it is first bound here"));
            }
            let var = self.names.named(name);
            self.bindings.entry(name).or_default().push(var);
            var
        };
        binders.into_iter().map(bind).collect()
    }

    /// A variable that no name in the source means.
    pub fn temporary(&mut self) -> Var {
        self.names.var("t")
    }

    pub fn leave(&mut self, vars: &[Var]) {
        for var in vars {
            self.bindings.get_mut(&var.name).and_then(Vec::pop);
        }
    }

    pub fn find(&self, name: &Datum) -> Option<Var> {
        self.bindings.get(&name.identifier()?.name)?.last().copied()
    }

    /// The name that `datum` is, unless a binding hides what the language means by it.
    pub fn unbound_name(&self, datum: &Datum) -> Option<&'static str> {
        datum.name().filter(|_| self.find(datum).is_none())
    }

    /// Keeps the fault, if `result` is one, so that the walk can go on.
    pub fn note<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.faults.push(fault)).ok()
    }

    /// The fault of a name that is neither bound nor one of the language's own `words`.
    pub fn unbound(&self, span: Span, name: &str, words: Vec<&'static str>) -> Diagnostic {
        let visible = self.bindings.values().filter_map(|vars| vars.last());
        let known = visible.map(|var| var.name.as_str()).chain(words);
        Diagnostic::error(span, format!("`{name}` is not bound")).suggest(name, known)
    }
}

/// The fault of a use of `keyword` that does not have its `shape`.
pub fn malformed(span: Span, keyword: &str, shape: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this is not how `{keyword}` is used"))
        .hint(format!("the form is {shape}"))
}

/// The name and the expression in `([name init])`.
pub fn single_binding(bindings: &Datum) -> Option<(&Datum, &Datum)> {
    let [binding] = bindings.list()? else { return None };
    if let [name, init] = binding.list()? { Some((name, init)) } else { None }
}
