//! Packs variables into vectors where hundreds are waiting to be used, as generated code can have.
//!
//! Every call lists what is live across it, so n variables that outlive n calls would cost n² in
//! time and in tables. A packed value stays alive until the last of its vector is used. No program
//! of ordinary size is changed, so the example has 800 variables, and leaves most of them out:
//!
//!     (letrec ()
//!       (begin (set! x.1 (read)) ... (set! x.800 (read)) (list x.1 ... x.800)))
//!  => (letrec ()
//!       (begin
//!         (set! x.1 (read)) ... (set! x.768 (read))
//!         (set! pack.802 (vector x.1 ... x.256))
//!         (set! x.769 (read)) ... (set! x.800 (read))
//!         (set! x.803 (vector-ref pack.802 '0)) ... (set! x.1058 (vector-ref pack.802 '255))
//!         (list x.803 ... x.1058 x.257 ... x.800)))

use crate::languages::{normalized::*, prelude::*};

/// When twice this many are waiting, the oldest this many are packed. They are counted only when
/// the list reaches three times this, so that dropping the dead ones from it takes linear time in
/// all.
const PACK_SIZE: usize = 256;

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

struct Rename(HashMap<Var, Var>);

impl Rewrite for Rename {
    fn var(&mut self, var: Var) -> Var {
        self.0.get(&var).copied().unwrap_or(var)
    }
}

impl Pack<'_> {
    fn pack(&mut self, effects: Vec<Effect>) -> Vec<Effect> {
        let uses_of = |effect: &Effect| {
            let mut uses = Uses::default();
            uses.effect(effect);
            uses.0
        };
        let uses: Vec<OrderedSet<Var>> = effects.iter().map(uses_of).collect();
        let mut last_uses: HashMap<Var, usize> = HashMap::default();
        for (now, vars) in uses.iter().enumerate() {
            last_uses.extend(vars.iter().map(|&var| (var, now)));
        }
        let (mut packed, mut waiting) = (Vec::new(), Vec::new());
        let mut places: HashMap<Var, (Var, usize)> = HashMap::default();
        for (now, (effect, uses)) in effects.into_iter().zip(uses).enumerate() {
            let span = effect.span();
            if waiting.len() >= 3 * PACK_SIZE {
                waiting.retain(|var| last_uses.get(var).is_some_and(|&last| last >= now));
                if waiting.len() >= 2 * PACK_SIZE {
                    let pack = self.names.var("pack");
                    let oldest: Vec<Var> = waiting.drain(..PACK_SIZE).collect();
                    places.extend(oldest.iter().enumerate().map(|(slot, &x)| (x, (pack, slot))));
                    packed.push(at(span, || effect! { (set! ,pack (vector ,@oldest)) }));
                }
            }
            let mut rename = Rename(HashMap::default());
            for var in uses {
                if let Some(&(pack, slot)) = places.get(&var) {
                    let (x, slot) = (self.names.named(var.name), Immediate::index(slot));
                    rename.0.insert(var, x);
                    packed.push(at(span, || effect! { (set! ,x (vector-ref ,pack ,slot)) }));
                }
            }
            if let Effect::Set(set) = &effect {
                waiting.push(set.var);
            }
            packed.push(rename.effect(effect));
        }
        packed
    }
}
