//! Generates a language's Rust types: an enum for each choice, a struct for each form and record,
//! and a conversion to each choice from whatever can stand for it.

use super::model::{Count, Field, Form, Language, Nonterminal, Pattern, Shape, fields, show};
use super::snake_case;

pub fn generate(language: &Language, derives: &str) -> String {
    let each = language.nonterminals.iter().map(|nonterminal| match &nonterminal.shape {
        _ if nonterminal.origin != language.name => borrowed(language, nonterminal),
        Shape::Record(patterns) => structure(&nonterminal.name, patterns, derives),
        Shape::Choice(forms) => enumeration(language, nonterminal, forms, derives),
    });
    each.collect()
}

/// An unchanged nonterminal keeps its type, so a pass carries it over for nothing.
fn borrowed(language: &Language, nonterminal: &Nonterminal) -> String {
    let mut names = vec![nonterminal.name.clone()];
    if let Shape::Choice(forms) = &nonterminal.shape {
        let structs = forms.iter().filter(|form| form.pattern.is_some());
        names.extend(structs.map(|form| language.type_of(nonterminal, form)));
    }
    format!("pub use super::{}::{{{}}};\n", snake_case(&nonterminal.origin), names.join(", "))
}

fn structure(name: &str, patterns: &[Pattern], derives: &str) -> String {
    let each = fields(patterns).into_iter();
    let fields: String =
        each.map(|it| format!(", pub {}: {}", it.name, it.holding(&it.ty))).collect();
    let shape = show(patterns);
    format!("/// `{shape}`\n#[derive({derives})]\npub struct {name} {{ pub span: Span{fields} }}\n")
}

fn enumeration(language: &Language, choice: &Nonterminal, forms: &[Form], derives: &str) -> String {
    let name = &choice.name;
    let (mut variants, mut spans, mut rest) = (String::new(), String::new(), String::new());
    for form in forms {
        let (variant, ty) = (&form.name, language.type_of(choice, form));
        let (held, span) = match language.is_boxed(form) {
            true => (format!("Box<{ty}>"), "it.span"),
            false => (ty.clone(), "it.span()"),
        };
        variants += &format!("{variant}({held}), ");
        spans += &format!("Self::{variant}(it) => {span}, ");
        if let Some(patterns) = &form.pattern {
            rest += &structure(&ty, patterns, derives);
        }
        if let Some(Field { name: field, ty: inner, .. }) = form.only_field()
            && ["Var", "Immediate"].contains(&inner.as_str())
        {
            let method = if inner == "Var" { "as_var" } else { "as_constant" };
            rest += &format!(
                "impl {name} {{ #[inline] pub fn {method}(&self) -> Option<{inner}> {{ \
                 if let Self::{variant}(it) = self {{ Some(it.{field}) }} else {{ None }} }} }}\n"
            );
        }
        if let Some((sequence, body)) = wrapper(language, choice, form) {
            rest += &format!(
                "impl {ty} {{ #[inline] pub fn unless_empty(self) -> {name} {{ \
                 if self.{sequence}.is_empty() {{ self.{body} }} else {{ self.into() }} }} }}\n"
            );
        }
    }
    for (ty, value) in conversions(language, name) {
        rest += &format!(
            "impl From<{ty}> for {name} {{ #[inline] fn from(it: {ty}) -> Self {{ {value} }} }}\n"
        );
    }
    if language.has_span(name) {
        rest += &format!(
            "impl {name} {{ pub fn span(&self) -> Span {{ match self {{ {spans}}} }} }}\n"
        );
    }
    let more = if language.is_leaf(name) { ", Copy, Debug, PartialEq, Eq, Hash" } else { "" };
    format!("#[derive({derives}{more})]\npub enum {name} {{ {variants}}}\n{rest}")
}

/// If `form` only puts effects or bindings before another of its `choice`, as `begin` and `let`
/// do, the names of those two fields.
pub fn wrapper<'a>(
    language: &Language, choice: &Nonterminal, form: &'a Form,
) -> Option<(&'a str, &'a str)> {
    let [sequence, body] = fields(form.pattern.as_deref()?)[..] else { return None };
    // A lambda with no parameters is still a lambda.
    let has_parts = sequence.count == Count::Many && language.find(&sequence.ty).is_some();
    (has_parts && body.count == Count::One && body.ty == choice.name)
        .then_some((&sequence.name, &body.name))
}

/// Each type that can stand for the nonterminal `name`, and the code that makes one of `it`. Where
/// there are two ways, the shorter is taken.
pub fn conversions(language: &Language, name: &str) -> Vec<(String, String)> {
    let Some(choice @ Nonterminal { shape: Shape::Choice(forms), .. }) = language.find(name) else {
        return Vec::new();
    };
    let (mut found, mut inner) = (Vec::new(), Vec::new());
    for form in forms {
        let ty = language.type_of(choice, form);
        let held = if language.is_boxed(form) { "Box::new(it)" } else { "it" };
        found.push((ty.clone(), format!("Self::{}({held})", form.name)));
        inner.push(form.only_field().map_or(ty, |field| field.ty.clone()));
    }
    for (form, field) in forms.iter().filter_map(|form| Some((form, form.only_field()?))) {
        let ty = language.type_of(choice, form);
        let value = format!("Self::from({ty} {{ span: here(), {}: it }})", field.name);
        found.push((field.ty.clone(), value));
    }
    for through in inner {
        for (ty, _) in conversions(language, &through) {
            if found.iter().all(|(known, _)| *known != ty) {
                found.push((ty, format!("Self::from({through}::from(it))")));
            }
        }
    }
    found
}
