//! Joins the protocols of an R6RS record type and its ancestors into one expression.
//!
//! Each protocol is given a lambda, which takes its own type's fields and calls the parent's part.
//! The innermost has all the fields in scope, and makes the record. Inlining leaves only that.

use super::r6rs::RecordType;
use crate::common::expander::forms::building::Forms;
use crate::common::expander::prelude::*;

impl Expander<'_> {
    /// There is none if the fields that some protocol deals with are not known until run time.
    pub(super) fn constructor(&mut self, forms: &Forms, own: &RecordType) -> Option<Datum> {
        self.constructor_part(forms, own.descriptor, own, Vec::new())
    }

    /// A procedure that takes the arguments of `part`. Its subtypes have given the `later` fields.
    fn constructor_part(
        &mut self, forms: &Forms, descriptor: Identifier, part: &RecordType, later: Vec<Datum>,
    ) -> Option<Datum> {
        let parent = part.named_parent();
        let (size, inherited) = (part.size?, parent.map_or(Some(0), |parent| parent.size)?);
        // Each has a mark of its own.
        let all = Vec::from_iter((0..size).map(|_| self.forms(forms.span).word("field")));
        let (theirs, ours) = (all[..inherited].to_vec(), all[inherited..].to_vec());
        let record =
            forms.call("record", [&[forms.identifier(descriptor)], &all[..], &later].concat());
        if part.is_plain {
            return Some(forms.lambda(all, [record]));
        }
        let protocol = self.hidden(forms.span, part, part.protocol?);
        let maker = match parent {
            None => forms.lambda(ours, [record]),
            Some(parent) if parent.is_plain => forms.lambda(theirs, [forms.lambda(ours, [record])]),
            Some(parent) => {
                let later = [&ours[..], &later].concat();
                let above = self.constructor_part(forms, descriptor, parent, later)?;
                let arguments = self.forms(forms.span).word("arguments");
                let call = forms.call("apply-to-list", [above, arguments.clone()]);
                forms.variadic(arguments, [forms.lambda(ours, [call])])
            }
        };
        Some(forms.list([protocol, maker]))
    }
}
