//! Notes how the user's code enters the library, so that an error can name the procedure that was
//! called.
//!
//! `(even? 'a)` fails in `remainder`, perhaps after inlining has dissolved every call. What is
//! noted here is kept by span, which inlining preserves. `common/syntax/source/blame.rs` says how
//! it is used.
//!
//! A call by name says which procedure it enters. A procedure that is passed as a value is known
//! only by its frame, which a tail call of a helper drops. So the helper takes its name. If two
//! procedures have a claim to one helper, `keep-caller-frames` is asked to keep that frame instead.

use crate::common::parsed::case_lambda::Clauses;
use crate::common::syntax::source::{Blame, Inlining, Sources};
use crate::languages::parsed::{Binding, Call, Expr, Lambda, Prim, Program, Ref, Rewrite, Visit};
use crate::languages::prelude::*;

/// The program is the same, but for the spans of the calls whose frames must be kept.
pub fn trace(program: Program, names: &Names, sources: &mut Sources) -> Program {
    let mut survey = Survey { clauses: Clauses::of(&program, names.clone()), ..Survey::default() };
    survey.program(&program);
    let entries = survey.note_calls(sources);
    let claims = survey.claims(&entries);
    survey.note_library(&entries, &claims, sources);
    let calls = survey.contested_calls(&entries, &claims);
    if calls.is_empty() {
        program
    } else {
        KeepFrames { calls, clauses: survey.clauses, sources }.program(program)
    }
}

/// A call, with its callee if that is a variable.
type Link = (Span, Option<Var>);

/// A lambda anywhere in the library.
struct Procedure {
    /// The top-level definition that it is part of.
    definition: Symbol,
    tail_calls: Vec<Link>,
}

impl Procedure {
    fn new(definition: Symbol, lambda: &Lambda, clauses: &Clauses) -> Self {
        let mut tail_calls = Vec::new();
        find_tail_calls(&lambda.body, clauses, &mut tail_calls);
        Self { definition, tail_calls }
    }
}

#[derive(Default)]
struct Survey {
    clauses: Clauses,
    /// The library's definition that is being visited.
    definition: Option<Symbol>,
    /// The variables of those definitions. The clauses of a `case-lambda` share its name.
    top_level: OrderedSet<Var>,
    /// The lambdas that have names.
    procedures: HashMap<Var, Procedure>,
    /// Whether the visit is inside a lambda with no name, which only the library can have passed.
    is_in_callback: bool,
    callbacks: Vec<Procedure>,
    /// The definition that each call and primitive is part of, and whether it is in a callback.
    owners: Vec<(Span, Symbol, bool)>,
    calls: Vec<Link>,
    /// The variables that the user's code uses other than by calling them.
    values: Vec<Var>,
}

/// How the user's code enters a definition, from the easiest to trace to the hardest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    /// By calls that say so, and whose frames stay.
    Traced,
    /// By a call that shares its span with others, or whose frame may be dropped.
    Untraced,
    Passed,
}

type Entries = OrderedMap<Symbol, Entry>;
/// For each definition, the others that may be entered unseen and then tail-call it.
type Claims = HashMap<Symbol, OrderedSet<Symbol>>;

/// Whether an unknown call of the user's choosing may lead straight to `definition`.
fn may_be_entered(definition: Symbol, entries: &Entries, claims: &Claims) -> bool {
    claims.contains_key(&definition) || entries.get(&definition) > Some(&Entry::Traced)
}

impl Survey {
    /// The procedures that may take the place of `start` by tail calls, and itself.
    fn reach(&self, start: impl IntoIterator<Item = Var>) -> Vec<&Procedure> {
        let mut seen: OrderedSet<Var> = start.into_iter().collect();
        let (mut reached, mut next) = (Vec::new(), 0);
        while let Some(var) = seen.get_index(next) {
            next += 1;
            if let Some(procedure) = self.procedures.get(var) {
                seen.extend(procedure.tail_calls.iter().filter_map(|link| link.1));
                reached.push(procedure);
            }
        }
        reached
    }

    fn reach_of_definition(&self, name: Symbol) -> Vec<&Procedure> {
        let clauses = self.top_level.iter().filter(|var| var.name == name);
        self.reach(clauses.copied())
    }

    /// Whether the frame of `var` may give way to code that is not known.
    fn leaves(&self, var: Var) -> bool {
        let is_known = |link: &Link| link.1.is_some_and(|var| self.procedures.contains_key(&var));
        let stays = |procedure: &&Procedure| procedure.tail_calls.iter().all(is_known);
        !self.reach([var]).iter().all(stays)
    }

    /// Notes what each of the user's calls enters. The calls that a macro makes share one span, so
    /// it names a procedure only if they agree.
    fn note_calls(&self, sources: &mut Sources) -> Entries {
        let library_callee = |link: &Link| link.1.filter(|var| self.top_level.contains(var));
        let users = || self.calls.iter().filter(|link| !link.0.is_library());
        let mut agreed: HashMap<Span, Option<Var>> = HashMap::default();
        for link in users() {
            let callee = library_callee(link);
            if *agreed.entry(link.0).or_insert(callee) != callee {
                agreed.insert(link.0, None);
            }
        }
        let mut entries = Entries::default();
        let mut leaves: HashMap<Var, bool> = HashMap::default();
        for link in users() {
            let Some(callee) = library_callee(link) else { continue };
            let stays = !*leaves.entry(callee).or_insert_with(|| self.leaves(callee));
            let is_agreed = agreed[&link.0].is_some();
            if is_agreed {
                sources.blame.note(link.0, Blame::of_call(callee.name, stays));
            }
            let entry = if is_agreed && stays { Entry::Traced } else { Entry::Untraced };
            let hardest = entries.entry(callee.name).or_insert(entry);
            *hardest = entry.max(*hardest);
        }
        for var in self.values.iter().filter(|&var| self.top_level.contains(var)) {
            entries.insert(var.name, Entry::Passed);
        }
        entries
    }

    fn claims(&self, entries: &Entries) -> Claims {
        let mut claims = Claims::default();
        for (&name, _) in entries.iter().filter(|entry| *entry.1 != Entry::Traced) {
            for procedure in self.reach_of_definition(name) {
                if procedure.definition != name {
                    claims.entry(procedure.definition).or_default().insert(name);
                }
            }
        }
        claims
    }

    fn note_library(&self, entries: &Entries, claims: &Claims, sources: &mut Sources) {
        let is_known = |var| self.procedures.contains_key(&var) || self.top_level.contains(&var);
        let is_unknown = |link: &&Link| link.0.is_library() && !link.1.is_some_and(is_known);
        let unknown_calls = HashSet::from_iter(self.calls.iter().filter(is_unknown).map(|it| it.0));
        // A callback is not what the user passed, but it may have taken that procedure's frame.
        let leavers: HashSet<Symbol> =
            (self.top_level.iter()).filter(|&&var| self.leaves(var)).map(|var| var.name).collect();
        // The definitions that one use of a macro makes share its span, which then names none.
        let last_owners: HashMap<_, _> = self.owners.iter().map(|it| (it.0, it.1)).collect();
        let shared: HashSet<Span> =
            self.owners.iter().filter(|it| last_owners[&it.0] != it.1).map(|it| it.0).collect();
        for &(span, owner, is_in_callback) in &self.owners {
            let claimants = claims.get(&owner);
            let name = match claimants {
                _ if shared.contains(&span) => None,
                _ if entries.contains_key(&owner) => Some(owner),
                Some(claimants) if claimants.len() == 1 => Some(claimants[0]),
                _ => None,
            };
            let calls_by_name = !unknown_calls.contains(&span);
            let may_be_entered = (!is_in_callback || leavers.contains(&owner))
                && may_be_entered(owner, entries, claims);
            let blame =
                Blame { name, calls_by_name, defers: true, may_be_entered, runs_user_code: false };
            sources.blame.note(span, blame);
        }
    }

    /// The tail calls that would lose the name of a procedure that is passed as a value.
    fn contested_calls(&self, entries: &Entries, claims: &Claims) -> HashMap<Link, Symbol> {
        let is_contested = |procedure: &&Procedure| {
            let helper = procedure.definition;
            entries.contains_key(&helper) || claims[&helper].len() > 1
        };
        let mut calls = HashMap::default();
        for (&name, _) in entries.iter().filter(|entry| *entry.1 == Entry::Passed) {
            let is_own = |procedure: &&Procedure| procedure.definition == name;
            for procedure in self.reach_of_definition(name).into_iter().filter(is_own) {
                for &link in &procedure.tail_calls {
                    // A call that may come back must stay a tail call.
                    let reach = self.reach(link.1);
                    if !reach.iter().any(is_own) && reach.iter().any(is_contested) {
                        calls.insert(link, name);
                    }
                }
            }
        }
        // What a callback tail-calls would look like something that the user had passed.
        let misleads = |called: &&Procedure| may_be_entered(called.definition, entries, claims);
        for callback in &self.callbacks {
            for &link in &callback.tail_calls {
                if self.reach(link.1).iter().any(misleads) {
                    calls.insert(link, callback.definition);
                }
            }
        }
        calls
    }

    fn define(&mut self, span: Span, var: Var, init: &Expr) {
        let outer = self.definition;
        if outer.is_none() && span.is_library() && span != Span::BUILT_IN {
            self.definition = Some(var.name);
            self.top_level.insert(var);
        }
        if let (Some(definition), Expr::Lambda(lambda)) = (self.definition, init) {
            self.procedures.insert(var, Procedure::new(definition, lambda, &self.clauses));
            self.expr(&lambda.body);
        } else {
            self.expr(init);
        }
        self.definition = outer;
    }

    fn note_owner(&mut self, span: Span) {
        if let Some(definition) = self.definition
            && span != Span::BUILT_IN
        {
            self.owners.push((span, definition, self.is_in_callback));
        }
    }
}

impl Visit for Survey {
    fn binding(&mut self, Binding { span, var, init }: &Binding) {
        if let Some(clauses) = self.clauses.named(*var, init) {
            for (var, init) in clauses {
                self.define(*span, var, init);
            }
            self.define(*span, *var, &Expr::constant(*span, Immediate::Void));
        } else {
            self.define(*span, *var, init);
        }
    }

    fn lambda(&mut self, lambda: &Lambda) {
        if let Some(definition) = self.definition {
            self.callbacks.push(Procedure::new(definition, lambda, &self.clauses));
        }
        let outer = std::mem::replace(&mut self.is_in_callback, true);
        self.expr(&lambda.body);
        self.is_in_callback = outer;
    }

    fn on_ref(&mut self, reference: &Ref) {
        if !reference.span.is_library() {
            self.values.push(reference.var);
        }
    }

    fn on_call(&mut self, call: &Call) {
        self.note_owner(call.span);
        self.calls.push((call.span, self.clauses.callee(call)));
        if call.callee.as_var().is_none() {
            self.expr(&call.callee);
        }
        for operand in &call.operands {
            self.expr(operand);
        }
    }

    fn on_prim(&mut self, prim: &Prim) {
        self.note_owner(prim.span);
        if prim.primitive.transfers_control() {
            let applied = prim.operands.first().and_then(Expr::as_var);
            let is_librarys = prim.primitive == Primitive::Apply && prim.span.is_library();
            self.calls.push((prim.span, applied.filter(|_| is_librarys)));
        }
        self.carry_prim(prim);
    }
}

fn find_tail_calls(expr: &Expr, clauses: &Clauses, calls: &mut Vec<Link>) {
    match expr {
        Expr::If(form) => {
            find_tail_calls(&form.then, clauses, calls);
            find_tail_calls(&form.otherwise, clauses, calls);
        }
        Expr::Begin(form) => find_tail_calls(&form.last, clauses, calls),
        Expr::Let(form) => find_tail_calls(&form.body, clauses, calls),
        Expr::Letrec(form) => find_tail_calls(&form.body, clauses, calls),
        Expr::Call(call) => calls.push((call.span, clauses.callee(call))),
        Expr::Prim(prim) if prim.primitive.transfers_control() => calls.push((prim.span, None)),
        _ => {}
    }
}

/// Marks calls as inlined into their own procedure, since inlined code keeps its frame.
struct KeepFrames<'a> {
    calls: HashMap<Link, Symbol>,
    clauses: Clauses,
    sources: &'a mut Sources,
}

impl Rewrite for KeepFrames<'_> {
    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let mut call = self.carry_call(callee, operands);
        if let Some(&name) = self.calls.get(&(call.span, self.clauses.callee(&call))) {
            let into_itself = Inlining { call: call.span, caller: Some(name), callee: name };
            call.span.inlining = self.sources.add_inlining(into_itself);
        }
        call.into()
    }
}
