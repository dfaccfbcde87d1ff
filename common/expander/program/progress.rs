//! Has a program tell `eval` how far it has got, so that `eval` sees each macro as it then is.
//!
//! The expander in the program scans the whole text at once, and then holds back each
//! [change](crate::common::expander::hygiene::Change) until the program has passed its form.

use crate::common::expander::forms::{bodies::Item, bodies::Role, building::void};
use crate::common::expander::prelude::*;
use crate::common::parsed::case_lambda::clauses;

/// The numbers of the forms that each of a program's own bindings is made of, and then its body.
pub struct Layout(Vec<Vec<usize>>);

impl Layout {
    pub fn of(items: &[Item]) -> Self {
        let is_command = |item: &Item| !matches!(item.role, Role::Definition(_));
        let runs = items.chunk_by(|first, second| is_command(first) && is_command(second));
        let mut runs = Vec::from_iter(runs.map(|run| run.iter().map(|it| it.position).collect()));
        if !items.last().is_some_and(is_command) {
            runs.push(Vec::new());
        }
        Self(runs)
    }
}

impl Expander<'_> {
    /// Puts a note before the first code that runs after each change.
    pub(super) fn note_progress(&mut self, layout: Layout, own: &mut [Binding], body: &mut Expr) {
        let changes = self.environment.units[self.environment.unit].changes();
        let mut changes = changes.into_iter().peekable();
        // Any bindings before those give imported values to variables that are defined later.
        let first = own.len() + 1 - layout.0.len();
        let code = own[first..].iter_mut().map(|it| &mut it.init).chain([body]);
        for (positions, code) in layout.0.into_iter().zip(code) {
            let parts = match code {
                Expr::Begin(run) if positions.len() > 1 => {
                    run.effects.iter_mut().chain([&mut run.last]).collect()
                }
                whole => vec![whole],
            };
            for (position, part) in positions.into_iter().zip(parts) {
                let runs_code = !matches!(part, Expr::Lambda(_)) && clauses(part).is_none();
                let passed = std::iter::from_fn(|| changes.next_if(|it| it.form <= position));
                if runs_code && passed.count() > 0 {
                    let position = Expr::constant(Span::BUILT_IN, Immediate::index(position));
                    let name = ("schist/eval", "note-progress!");
                    let note = self.library_call(Span::BUILT_IN, name, vec![position]);
                    *part =
                        Expr::sequence(part.span(), vec![note], replace(part, void(Span::NONE)));
                }
            }
        }
    }
}
