//! The definitions of the built-in libraries, each of which is expanded only if it is used.

use crate::common::expander::forms::bodies::Init;
use crate::common::expander::phases::evaluator::{Global, Step};
use crate::common::expander::{macros::Rules, prelude::*};

/// Its init must have no effect, since it may be left out.
pub struct Deferred {
    span: Span,
    name: Symbol,
    unit: usize,
    init: Init,
    /// The macro that replaces the calls it matches; see `define-open-coded` in
    /// `lib/schist/values.sld`.
    pub open_coding: Option<Rc<Rules>>,
    /// Set once something refers to it.
    var: Option<Var>,
    /// Where the evaluator has it compiled, if it does.
    pub linked: Option<Global>,
    pub is_assigned: bool,
}

#[derive(Default)]
pub struct Standard {
    /// By the positions that their meanings hold.
    pub all: Vec<Deferred>,
    /// The positions of those that are used, by their variables.
    used: HashMap<Var, usize>,
    /// Those that are used and not yet expanded.
    wanted: Vec<usize>,
    /// Those that have been expanded early, for the evaluator.
    pub early: Vec<Binding>,
}

impl Standard {
    /// The variable that `meaning` stands for, unless that is a definition which nothing uses.
    pub fn variable(&self, meaning: Meaning) -> Option<Var> {
        match meaning {
            Meaning::Variable(var) => Some(var),
            Meaning::Deferred(index) => self.all[index].var,
            _ => None,
        }
    }

    pub fn has(&self, var: Var) -> bool {
        self.used.contains_key(&var)
    }

    /// Notes the assignments in the definitions that are not used, since `eval` may yet run those.
    pub fn note_possible_assignments(&mut self) {
        let mut targets = HashSet::default();
        for Deferred { unit, init, .. } in self.all.iter().filter(|it| it.var.is_none()) {
            let forms = match init {
                Init::Expression(form) => std::slice::from_ref(form),
                Init::Lambda { body, .. } => body,
            };
            for form in forms {
                form.walk(&mut |part| {
                    if let Some([target, _]) = part.operands_of("set!") {
                        targets.extend(target.identifier().map(|it| (*unit, it.name)));
                    }
                });
            }
        }
        for it in self.all.iter_mut().filter(|it| matches!(it.init, Init::Expression(_))) {
            it.is_assigned |= targets.contains(&(it.unit, it.name));
        }
    }

    /// Puts `bindings` in the order in which the libraries have them.
    pub fn sort(&self, bindings: &mut [Binding]) {
        bindings.sort_by_cached_key(|binding| self.used[&binding.var]);
    }

    /// The steps for those of `bindings` that the evaluator lacks. It `keeps` them all if asked.
    pub fn steps(&mut self, mut bindings: Vec<Binding>, keeps: bool) -> Vec<Step> {
        self.sort(&mut bindings);
        let lacking = bindings.iter().filter(|it| self.all[self.used[&it.var]].linked.is_none());
        let steps = lacking.map(|it| Step::Define(it.var, it.init.clone())).collect();
        if keeps {
            self.early.append(&mut bindings);
        }
        steps
    }
}

impl Expander<'_> {
    pub(crate) fn defer(
        &mut self, span: Span, name: &Datum, init: Init, open_coding: Option<Rc<Rules>>,
    ) -> Expansion<()> {
        let (name, unit) = (identifier(name)?, self.environment.unit);
        let all = &mut self.libraries.standard.all;
        self.environment.bind(name, Meaning::Deferred(all.len()));
        self.environment.units[unit].definitions.push(Meaning::Deferred(all.len()));
        let (name, var, linked) = (name.name, None, None);
        all.push(Deferred { span, name, unit, init, open_coding, var, linked, is_assigned: false });
        Ok(())
    }

    /// The variable of a deferred definition, which is now part of the program.
    pub(crate) fn demand(&mut self, index: usize) -> Var {
        let is_compiling = self.is_compiling();
        let Standard { all, used, wanted, .. } = &mut self.libraries.standard;
        let Deferred { name, var, linked, .. } = &mut all[index];
        *var.get_or_insert_with(|| {
            let var = self.context.names.named(*name);
            used.insert(var, index);
            if let Some(place) = *linked {
                self.session.links.put(var, place);
            }
            if linked.is_none() || is_compiling {
                wanted.push(index);
            }
            var
        })
    }

    /// Expands the deferred definitions that are used.
    pub(crate) fn expand_wanted(&mut self) -> Vec<Binding> {
        let mut bindings = Vec::new();
        while let Some(index) = self.libraries.standard.wanted.pop() {
            let Deferred { span, unit, ref init, .. } = self.libraries.standard.all[index];
            let init = init.clone();
            let init = self.at(Scope::top(unit), usize::MAX, |this| this.init(span, &init));
            bindings.push(Binding { span, var: self.demand(index), init });
        }
        bindings
    }
}
