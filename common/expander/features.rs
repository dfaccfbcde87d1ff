//! `cond-expand`, and the features that it can ask about.

use super::environment::{Meaning, Special};
use super::operators::Operator;
use super::shapes::{library_path, malformed};
use super::{Expander, Expansion};
use crate::common::loader;
use crate::common::prelude::*;
use crate::common::terminals::notation::{Terminal, keywords};

const FEATURES: &[&str] = &[
    "r7rs",
    "exact-closed",
    "exact-complex",
    "ieee-float",
    "full-unicode",
    "ratios",
    "posix",
    "unix",
    "linux",
    "gnu-linux",
    "x86-64",
    "lp64",
    "little-endian",
    "schist",
];

fn features() -> impl Iterator<Item = String> {
    let srfis = loader::public_libraries()
        .filter_map(|path| Some(format!("srfi-{}", path.strip_prefix("srfi/")?)));
    FEATURES.iter().map(|&feature| feature.to_owned()).chain(srfis)
}

fn has_feature(name: &str) -> bool {
    features().any(|feature| feature == name)
}

pub fn feature_list() -> Datum {
    Datum::proper(Span::NONE, features().map(|feature| Datum::word(&feature)).collect())
}

keywords! {
    /// The words that requirements are made of.
    Connective, "a connective" {
        Else "else", And "and", Or "or", Not "not", Library "library",
    }
}

impl Expander<'_> {
    /// The forms of the first clause whose requirement holds, if any does.
    pub(super) fn cond_expand(&mut self, form: &Datum) -> Expansion<Option<Vec<Datum>>> {
        for clause in form.children().skip(1) {
            let Some([requirement, forms @ ..]) = clause.list() else {
                return Err(malformed(clause, "(cond-expand [requirement form ...] ...)"));
            };
            self.spend_on(requirement.span, requirement)?;
            if self.holds(requirement)? {
                return Ok(Some(forms.to_vec()));
            }
        }
        Ok(None)
    }

    /// A connective is known by its meaning, so it may be imported under another name. Its own name
    /// serves too, since a library's declarations can come before any import.
    fn connective(&self, word: &Datum) -> Option<Connective> {
        match self.environment.lookup(word.identifier()?) {
            Some(Meaning::Special(Special::Else)) => Some(Connective::Else),
            Some(Meaning::Special(Special::And)) => Some(Connective::And),
            Some(Meaning::Special(Special::Or)) => Some(Connective::Or),
            Some(Meaning::Operator(Operator::Not)) => Some(Connective::Not),
            _ => Connective::from_datum(word),
        }
    }

    fn holds(&self, requirement: &Datum) -> Expansion<bool> {
        if let Some(feature) = requirement.name() {
            let is_else = self.connective(requirement) == Some(Connective::Else);
            // The library has a few macros whose usual expansions only the compiler can take.
            return Ok(is_else || has_feature(feature));
        }
        let all = |parts: &[Datum]| -> Expansion<Vec<bool>> {
            parts.iter().map(|part| self.holds(part)).collect()
        };
        let connective = requirement.head().and_then(|head| self.connective(head));
        match (connective, requirement.list()) {
            (Some(Connective::And), Some([_, parts @ ..])) => Ok(!all(parts)?.contains(&false)),
            (Some(Connective::Or), Some([_, parts @ ..])) => Ok(all(parts)?.contains(&true)),
            (Some(Connective::Not), Some([_, part])) => Ok(!self.holds(part)?),
            (Some(Connective::Library), Some([_, name])) => {
                Ok(self.library_exists(&library_path(name)?))
            }
            _ => Err(Diagnostic::error(
                requirement.span,
                "expected a feature's name, or `and`, `or`, `not` or `library`",
            )),
        }
    }
}
