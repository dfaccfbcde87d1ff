//! Checks a pass's output that has been written by hand, as `schist verify` would.

use super::messages;
use crate::passes::options::Dialect;
use crate::teaching::explore::{Allowance, Compilation, Route};
use crate::teaching::verify::Verifier;
use serde_json::{Value, json};

/// The faults of `attempt`, and notes on what could not be compared.
pub fn check(
    compilation: &Compilation, route: &Route, index: usize, attempt: &str, allowance: Allowance,
) -> Value {
    let pass = &route.passes[index];
    let (Some(source), Some(language)) = (compilation.after(0), pass.output) else {
        return Value::Null;
    };
    let is_scheme = route.options.dialect == Dialect::Scheme;
    let mut verifier =
        Verifier::new(allowance.input, allowance.budget.steps, is_scheme).following_endless_runs();
    // A fault here is the program's own, and points into another text.
    if let Err(finding) = verifier.start(&route.passes[0].name, source) {
        let causes = Vec::from_iter(finding.faults.iter().map(|fault| &fault.message));
        return json!({ "messages": [], "notes": causes });
    }
    let faults = match verifier.after_text(&pass.name, language, attempt.to_owned()) {
        Ok(()) => json!([]),
        Err(finding) => messages::of(&finding.faults, &finding.sources),
    };
    json!({ "messages": faults, "notes": verifier.notes, "isPartial": verifier.source().is_some_and(|it| it.is_cut_short()) })
}
