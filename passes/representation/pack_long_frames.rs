//! Packs variables into vectors where very many are waiting to be used, as generated code can have.
//!
//! Every call and branch lists what is live there, so n variables that outlive n of those would cost
//! n² in time and in tables. A packed value stays alive until the last of its vector is used. No
//! program of ordinary size is changed, so the example has 200 variables, and leaves most out:
//!
//!     (letrec ()
//!       (begin (set! x.1 (read)) ... (set! x.200 (read)) (list x.1 ... x.200)))
//!  => (letrec ()
//!       (begin
//!         (set! x.1 (read)) ... (set! x.192 (read))
//!         (set! pack.202 (vector x.1 ... x.64))
//!         (set! x.193 (read)) ... (set! x.200 (read))
//!         (begin
//!           (set! x.203 (vector-ref pack.202 '0)) ... (set! x.266 (vector-ref pack.202 '63))
//!           (list x.203 ... x.266 x.65 ... x.200))))

use crate::languages::{normalized::*, prelude::*};

/// When twice this many are waiting, the oldest this many are packed. They are counted only when
/// the list reaches three times this, so that dropping the dead ones from it takes linear time in
/// all.
const PACK_SIZE: usize = 64;

pub fn pack_long_frames(program: Program, names: &mut Names) -> Program {
    Pack { names }.program(program)
}

struct Pack<'a> {
    names: &'a mut Names,
}

impl Rewrite for Pack<'_> {
    fn on_value_begin(&mut self, effects: Vec<Effect>, last: Value) -> Value {
        let (mut effects, last) = (self.effects(effects), self.value(last));
        if effects.len() < 2 * PACK_SIZE {
            return value! { (begin ,@effects ,last) };
        }
        // The last expression is treated as one more assignment, and taken out of it afterwards.
        effects.push(effect! { (set! ,(self.names.var("last")) ,last) });
        let mut effects = self.pack(effects);
        let Some(Effect::Set(last)) = effects.pop() else { unreachable!("it was put there") };
        value! { (begin ,@effects ,last.value) }
    }

    fn on_effect_begin(&mut self, effects: Vec<Effect>) -> Effect {
        let effects = self.effects(effects);
        let effects = if effects.len() < 2 * PACK_SIZE { effects } else { self.pack(effects) };
        effect! { (begin ,@effects) }
    }
}

#[derive(Default)]
struct Uses(OrderedSet<Var>);

impl Visit for Uses {
    fn var(&mut self, var: &Var) {
        self.0.insert(*var);
    }
}

/// Loads each packed variable just before the form that uses it.
struct Unpack<'a> {
    names: &'a mut Names,
    places: HashMap<Var, (Var, usize)>,
    loads: Vec<Effect>,
}

impl Unpack<'_> {
    /// What `rewrite` gives, and the loads that must come first.
    fn gathering<T>(&mut self, rewrite: impl FnOnce(&mut Self) -> T) -> (Vec<Effect>, T) {
        let outer = std::mem::take(&mut self.loads);
        let form = rewrite(self);
        (std::mem::replace(&mut self.loads, outer), form)
    }
}

impl Rewrite for Unpack<'_> {
    fn var(&mut self, var: Var) -> Var {
        let Some(&(pack, slot)) = self.places.get(&var) else { return var };
        let x = self.names.like(var);
        self.loads.push(effect! { (set! ,x (vector-ref ,pack ,(Immediate::index(slot)))) });
        x
    }

    fn value(&mut self, value: Value) -> Value {
        let (loads, value) = self.gathering(|this| this.carry_value(value));
        at(value.span(), || value! { (begin ,@loads ,value) })
    }

    fn predicate(&mut self, test: Predicate) -> Predicate {
        let (loads, test) = self.gathering(|this| this.carry_predicate(test));
        at(test.span(), || predicate! { (begin ,@loads ,test) })
    }

    fn effect(&mut self, effect: Effect) -> Effect {
        match self.gathering(|this| this.carry_effect(effect)) {
            (loads, effect) if loads.is_empty() => effect,
            (loads, effect) => at(effect.span(), || effect! { (begin ,@loads ,effect) }),
        }
    }
}

impl Pack<'_> {
    fn pack(&mut self, effects: Vec<Effect>) -> Vec<Effect> {
        let mut last_uses: HashMap<Var, usize> = HashMap::default();
        for (now, effect) in effects.iter().enumerate() {
            let mut uses = Uses::default();
            uses.effect(effect);
            last_uses.extend(uses.0.into_iter().map(|var| (var, now)));
        }
        let (mut packed, mut waiting) = (Vec::new(), Vec::new());
        let mut unpack =
            Unpack { names: self.names, places: HashMap::default(), loads: Vec::new() };
        for (now, effect) in effects.into_iter().enumerate() {
            let span = effect.span();
            if waiting.len() >= 3 * PACK_SIZE {
                waiting.retain(|var| last_uses.get(var).is_some_and(|&last| last >= now));
                if waiting.len() >= 2 * PACK_SIZE {
                    let pack = unpack.names.var("pack");
                    let oldest: Vec<Var> = waiting.drain(..PACK_SIZE).collect();
                    unpack
                        .places
                        .extend(oldest.iter().enumerate().map(|(slot, &x)| (x, (pack, slot))));
                    packed.push(at(span, || effect! { (set! ,pack (vector ,@oldest)) }));
                }
            }
            if let Effect::Set(set) = &effect {
                waiting.push(set.var);
            }
            packed.push(unpack.effect(effect));
        }
        packed
    }
}
