//! Makes `letrec` right when a continuation returns to one of its inits a second time.
//!
//! Later passes treat `letrec` as `letrec*`, and bind most variables with `let`. Only `call/cc` can
//! tell: R7RS says that each variable has one location, and that all of them are assigned after
//! the last init. So in a program that captures continuations, this pass says that in code. A
//! top-level definition that runs again assigns its variable too.
//!
//!     (letrec ([x.1 (call-with-frames (lambda (k.2) k.2))]) x.1)
//!  => (letrec ([x.1 (void)]
//!              [x.3 (call-with-frames (lambda (k.2) k.2))]
//!              [effect.4 (set! x.1 x.3)])
//!       x.1)

use crate::common::parsed::early_uses::is_inert;
use crate::languages::{parsed::*, prelude::*};
use crate::passes::{Context, options::HIGHEST_LEVEL, pass::Outcome};

pub fn protect_letrec(program: Program, context: &mut Context) -> Outcome<Program> {
    let mut survey = Survey::default();
    survey.program(&program);
    if !survey.captures {
        return Ok(program);
    }
    let mut protect = Protect { names: &mut context.names, survey };
    let mut program = protect.program(program);
    // At the highest level, `allocate-globals` gives the top-level variables their locations.
    if context.options.level < HIGHEST_LEVEL
        && let Expr::Letrec(top) = &mut program.body
        && top.kind == LetrecKind::Sequential
    {
        top.bindings = protect.definitions(std::mem::take(&mut top.bindings));
    }
    Ok(program)
}

#[derive(Default)]
struct Survey {
    captures: bool,
    assigned: HashSet<Var>,
    referenced: HashSet<Var>,
    /// The flags of `check-letrec`. Once a variable has had a value, it keeps one.
    flags: HashSet<Var>,
}

impl Survey {
    /// Whether a continuation could be captured while `init` is evaluated.
    fn may_capture(&self, init: &Expr) -> bool {
        !is_inert(init) && !matches!(init, Expr::Set(set) if self.flags.contains(&set.var))
    }

    /// Whether anything could tell if `binding` were not assigned again. A constant or a procedure
    /// would only get the value that it has, unless `set!` has changed that.
    fn needs_location(&self, Binding { var, init, .. }: &Binding) -> bool {
        self.may_capture(init) || self.assigned.contains(var) && !self.flags.contains(var)
    }
}

impl Visit for Survey {
    fn on_prim(&mut self, prim: &Prim) {
        match (prim.primitive, &prim.operands[..]) {
            (Primitive::CallWithFrames, _) => self.captures = true,
            (Primitive::CheckDefined, [Expr::Ref(flag), _]) => _ = self.flags.insert(flag.var),
            _ => {}
        }
        self.carry_prim(prim);
    }

    fn on_ref(&mut self, reference: &Ref) {
        self.referenced.insert(reference.var);
    }

    fn on_set(&mut self, set: &Set) {
        self.assigned.insert(set.var);
        self.carry_set(set);
    }
}

struct Protect<'a> {
    names: &'a mut Names,
    survey: Survey,
}

impl Protect<'_> {
    /// Makes every location before the first definition runs.
    fn definitions(&mut self, definitions: Vec<Binding>) -> Vec<Binding> {
        let (mut locations, mut steps) = (Vec::new(), Vec::new());
        for binding in definitions {
            if self.survey.referenced.contains(&binding.var) && self.survey.needs_location(&binding)
            {
                let (Binding { span, var, init }, effect) = (binding, self.names.var("effect"));
                locations.push(at(span, || binding! { [,var ,Immediate::Void] }));
                steps.push(at(span, || binding! { [,effect (set! ,var ,init)] }));
            } else {
                steps.push(binding);
            }
        }
        locations.append(&mut steps);
        locations
    }
}

impl Rewrite for Protect<'_> {
    fn on_letrec(&mut self, kind: LetrecKind, bindings: Vec<Binding>, body: Expr) -> Expr {
        let letrec = self.carry_letrec(kind, bindings, body);
        let may_capture = |binding: &Binding| self.survey.may_capture(&binding.init);
        if kind == LetrecKind::Sequential || !letrec.bindings.iter().any(may_capture) {
            return letrec.into();
        }
        let (mut locations, mut steps, mut assignments) = (Vec::new(), Vec::new(), Vec::new());
        for binding in letrec.bindings {
            if !self.survey.needs_location(&binding) {
                steps.push(binding);
                continue;
            }
            let Binding { span, var, init } = binding;
            let (value, effect) = (self.names.named(var.name), self.names.var("effect"));
            at(span, || {
                locations.push(binding! { [,var ,Immediate::Void] });
                steps.push(binding! { [,value ,init] });
                // A later init may still read it, as it may in a program without `call/cc`.
                steps.push(binding! { [,effect (set! ,var ,value)] });
                assignments.push(expr! { (set! ,var ,value) });
            });
        }
        // A return to any init runs the last one's assignment again, so only the others are
        // repeated.
        assignments.pop();
        let mut body = letrec.body;
        if !assignments.is_empty() {
            // The first time through, repeating them could only undo an init's own `set!`.
            let again = self.names.var("again");
            locations.push(binding! { [,again ,Immediate::FALSE] });
            let repeat = expr! { (begin ,@assignments ,Immediate::Void) };
            body = expr! { (begin (if ,again ,repeat (set! ,again ,Immediate::TRUE)) ,body) };
        }
        locations.append(&mut steps);
        Letrec { bindings: locations, body, ..letrec }.into()
    }
}
