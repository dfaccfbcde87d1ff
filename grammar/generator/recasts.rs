//! Generates the conversions between two languages that are written nearly alike.
//!
//! A form is converted field by field if the other language has one of its name, with the same
//! terminals. Any other needs its own `Recast`, and the build fails until someone writes that.

use super::model::{Count, Field, Language, NAMES, Nonterminal, Pattern, Shape, fields};
use super::snake_case;
use std::collections::BTreeSet;

/// The pairs of types that have their conversion. Several languages may share a type.
#[derive(Default)]
pub struct Recasts(BTreeSet<(String, String)>);

impl Recasts {
    pub fn between(&mut self, source: &Language, target: &Language) -> String {
        let mut code = String::new();
        for old in &source.nonterminals {
            let Some(new) = target.find(&old.name) else { continue };
            let (from, to) = (path(old, &old.name), path(new, &new.name));
            let body = match (&old.shape, &new.shape) {
                (Shape::Record(old), Shape::Record(new)) => {
                    format!("let it = self; {}", structure(source, old, &to, new))
                }
                _ => format!("match self {{ {}}}", arms(source, old, target, new)),
            };
            if self.0.insert((from.clone(), to.clone())) {
                code += &format!(
                    "impl Recast<{to}> for {from} {{ fn recast(self) -> {to} {{ {body} }} }}\n"
                );
            }
        }
        code
    }
}

fn path(nonterminal: &Nonterminal, ty: &str) -> String {
    format!("{}::{ty}", snake_case(&nonterminal.origin))
}

fn arms(source: &Language, old: &Nonterminal, target: &Language, new: &Nonterminal) -> String {
    let terminals = |language: &Language, patterns: &[Pattern]| -> Vec<String> {
        let types = fields(patterns).into_iter().map(|field| field.ty.clone());
        types.filter(|ty| language.find(ty).is_none() && !NAMES.contains(&ty.as_str())).collect()
    };
    let each = old.forms().iter().map(|form| {
        let it = if source.is_boxed(form) { "*it" } else { "it" };
        let kept = new.form(&form.name);
        let value = match kept.map(|kept| (kept, &form.pattern, &kept.pattern)) {
            Some((kept, Some(before), Some(after)))
                if terminals(source, before) == terminals(target, after) =>
            {
                let ty = path(new, &target.type_of(new, kept));
                format!("{{ {}.into() }}", structure(source, before, &ty, after))
            }
            Some((kept, None, None)) => {
                let inner = target.find(&kept.name).map(|inner| path(inner, &inner.name));
                format!("Recast::<{}>::recast({it}).into()", inner.unwrap_or(kept.name.clone()))
            }
            _ => format!("Recast::recast({it})"),
        };
        format!("Self::{}(it) => {value},\n", form.name)
    });
    each.collect()
}

/// Fields pair off by name. A sequence that one side lacks is empty, and other fields that are left
/// over, such as a lambda's `formals` and `params`, pair off with each other.
fn structure(source: &Language, old: &[Pattern], ty: &str, new: &[Pattern]) -> String {
    let (old, new) = (fields(old), fields(new));
    let named = |all: &[&Field], name: &str| all.iter().position(|field| field.name == name);
    let mut spare: Vec<_> = old.iter().filter(|it| named(&new, &it.name).is_none()).collect();
    let mut values = String::new();
    for field in &new {
        let partner = named(&old, &field.name).map(|at| &old[at]).or_else(|| spare.pop());
        let value = match partner {
            Some(same) if same == field && source.find(&same.ty).is_none() => {
                format!("it.{}", same.name)
            }
            Some(other) => format!("it.{}.recast()", other.name),
            None => "Vec::new()".to_owned(),
        };
        values += &format!(", {}: {value}", field.name);
    }
    let checks = spare.iter().map(|field| match field.count {
        Count::Many => format!("assert!(it.{}.is_empty()); ", field.name),
        _ => format!("compile_error!(\"{ty} has no {}\"); ", field.name),
    });
    format!("{}at(it.span, || {ty} {{ span: it.span{values} }})", checks.collect::<String>())
}
