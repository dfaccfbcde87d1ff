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

use crate::languages::normalized::*;
use crate::languages::prelude::*;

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
    fn on_value_begin(&mut self, begin: ValueBegin) -> Value {
        let ValueBegin { span, mut effects, last } = self.carry_value_begin(begin);
        if effects.len() < 2 * PACK_SIZE {
            return ValueBegin { span, effects, last }.into();
        }
        // The last expression is treated as one more assignment, and taken out of it afterwards.
        effects.push(Set { span, var: self.names.var("last"), value: last }.into());
        let mut effects = self.pack(effects);
        let Some(Effect::Set(last)) = effects.pop() else { unreachable!("it was put there") };
        ValueBegin { span, effects, last: last.value }.into()
    }

    fn on_effect_begin(&mut self, begin: EffectBegin) -> Effect {
        let begin = self.carry_effect_begin(begin);
        EffectBegin {
            effects: if begin.effects.len() < 2 * PACK_SIZE {
                begin.effects
            } else {
                self.pack(begin.effects)
            },
            ..begin
        }
        .into()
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
        let last_uses: HashMap<Var, usize> = uses
            .iter()
            .enumerate()
            .flat_map(|(at, vars)| vars.iter().map(move |&var| (var, at)))
            .collect();
        let (mut packed, mut waiting, mut places) =
            (Vec::new(), Vec::new(), HashMap::<Var, (Var, usize)>::default());
        for (at, (effect, uses)) in effects.into_iter().zip(uses).enumerate() {
            let span = effect.span();
            let mut set = |var: Var, primitive: Primitive, operands: Vec<Atom>| {
                packed.push(Effect::from(Set {
                    span,
                    var,
                    value: Prim { span, primitive, operands }.into(),
                }));
            };
            if waiting.len() >= 3 * PACK_SIZE {
                waiting.retain(|var| last_uses.get(var).is_some_and(|&last| last >= at));
                if waiting.len() >= 2 * PACK_SIZE {
                    let vector = self.names.var("pack");
                    places.extend(
                        waiting[..PACK_SIZE]
                            .iter()
                            .enumerate()
                            .map(|(index, &var)| (var, (vector, index))),
                    );
                    set(
                        vector,
                        Primitive::Vector,
                        waiting.drain(..PACK_SIZE).map(Atom::from).collect(),
                    );
                }
            }
            let mut rename = Rename(HashMap::default());
            for (var, &(vector, index)) in
                uses.into_iter().filter_map(|var| Some((var, places.get(&var)?)))
            {
                let unpacked = *rename.0.entry(var).or_insert(self.names.named(var.name));
                set(
                    unpacked,
                    Primitive::VectorRef,
                    vec![vector.into(), Immediate::index(index).into()],
                );
            }
            if let Effect::Set(set) = &effect {
                waiting.push(set.var);
            }
            packed.push(rename.effect(effect));
        }
        packed
    }
}
