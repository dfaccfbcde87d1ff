//! Datum labels, in data that macros may take apart and put together in another order.
//!
//! In the expander a label's number stands for one object throughout. Each use of the label is the
//! whole `#0=datum` again, so that it means the same wherever a macro moves it. Only a use inside
//! the datum itself, which makes a cycle, stays `#0#`. `program/constants.rs` undoes this.

use crate::common::expander::prelude::*;

/// The supply of numbers.
#[derive(Default)]
pub struct Labels(u32);

impl Labels {
    fn fresh(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(1);
        self.0
    }

    /// `forms`, which have just been read, in the expander's manner.
    pub fn make_unique(&mut self, mut forms: Vec<Datum>) -> Vec<Datum> {
        for form in forms.iter_mut().filter(|form| has_labels(form)) {
            *form = self.renumbered(form, &mut HashMap::default());
        }
        forms
    }

    fn renumbered(&mut self, datum: &Datum, known: &mut HashMap<u32, Kind>) -> Datum {
        let kind = match &datum.kind {
            Kind::Labelled(written, inner) => {
                let label = self.fresh();
                known.insert(*written, Kind::Reference(label));
                let whole = Kind::Labelled(label, self.renumbered(inner, known).into());
                known.insert(*written, whole.clone());
                whole
            }
            Kind::Reference(written) => {
                known.get(written).cloned().unwrap_or_else(|| Kind::Reference(self.fresh()))
            }
            _ => return datum.map_children(|child| self.renumbered(child, known)),
        };
        Datum { span: datum.span, kind }
    }
}

impl Expander<'_> {
    pub fn fresh_label(&mut self) -> u32 {
        self.labels.fresh()
    }
}

fn has_labels(datum: &Datum) -> bool {
    matches!(datum.kind, Kind::Labelled(..) | Kind::Reference(_))
        || datum.children().any(has_labels)
}

/// What a pattern sees of `datum`. Labels are taken off it, and off its tails until it has this
/// many `items` or has come round again.
pub fn opened(datum: &Datum, items: usize) -> Datum {
    let (mut datum, mut seen) = (datum.clone(), Vec::new());
    while let (before, Some(whole @ Datum { kind: Kind::Labelled(label, inner), .. })) =
        datum.items_and_tail()
        && (before.is_empty() || before.len() < items)
        && (items < usize::MAX || !seen.contains(label))
        && !matches!(inner.unlabelled().kind, Kind::Reference(_))
    {
        seen.push(*label);
        datum = Datum::dotted(datum.span, before.to_vec(), Some(tied(inner, *label, whole)));
    }
    datum
}

/// `datum`, with `whole` for each reference to `label`.
fn tied(datum: &Datum, label: u32, whole: &Datum) -> Datum {
    match datum.kind {
        Kind::Reference(other) if other == label => whole.clone(),
        Kind::Labelled(..) if datum.dangling_reference().is_none() => datum.clone(),
        _ => datum.map_children(|child| tied(child, label, whole)),
    }
}
