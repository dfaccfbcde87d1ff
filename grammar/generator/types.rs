//! Generates a language's Rust types: an enum for each choice, a struct for each form and record.

use super::model::{Count, Form, Language, Nonterminal, Pattern, Shape, fields, show};
use super::snake_case;

pub fn generate(language: &Language) -> String {
    let each = language.nonterminals.iter().map(|nonterminal| match &nonterminal.shape {
        _ if nonterminal.origin != language.name => borrowed(language, nonterminal),
        Shape::Record(patterns) => structure(&nonterminal.name, patterns),
        Shape::Choice(forms) => enumeration(language, nonterminal, forms),
    });
    each.collect()
}

/// An unchanged nonterminal keeps its type, so a pass carries it over for nothing.
fn borrowed(language: &Language, nonterminal: &Nonterminal) -> String {
    let mut names = vec![nonterminal.name.clone()];
    if let Shape::Choice(forms) = &nonterminal.shape {
        names.extend(
            forms
                .iter()
                .filter(|form| form.pattern.is_some())
                .map(|form| language.type_of(nonterminal, form)),
        );
    }
    format!("pub use super::{}::{{{}}};\n", snake_case(&nonterminal.origin), names.join(", "))
}

fn structure(name: &str, patterns: &[Pattern]) -> String {
    let mut code = format!(
        "/// `{}`\n#[derive(Clone)]\npub struct {name} {{\n    pub span: Span,\n",
        show(patterns)
    );
    for field in fields(patterns) {
        let ty = match field.count {
            Count::One => field.ty.clone(),
            Count::Many => format!("Vec<{}>", field.ty),
            Count::Optional | Count::Tail => format!("Option<{}>", field.ty),
        };
        code += &format!("    pub {}: {ty},\n", field.name);
    }
    code + "}\n"
}

/// Whether `test` holds of every form, looking inside forms that are themselves choices.
fn every_leaf(language: &Language, forms: &[Form], test: &dyn Fn(&Form) -> bool) -> bool {
    forms.iter().all(|form| match language.find(&form.name).map(|inner| &inner.shape) {
        Some(Shape::Choice(inner)) if form.pattern.is_none() => every_leaf(language, inner, test),
        _ => test(form),
    })
}

fn enumeration(language: &Language, choice: &Nonterminal, forms: &[Form]) -> String {
    let name = &choice.name;
    let (mut variants, mut spans, mut rest) = (String::new(), String::new(), String::new());
    for form in forms {
        let (variant, ty) = (&form.name, language.type_of(choice, form));
        let (held, wrapped, span) = if language.is_boxed(form) {
            (format!("Box<{ty}>"), "Box::new(node)", "node.span")
        } else {
            (ty.clone(), "node", "node.span()")
        };
        variants += &format!("    {variant}({held}),\n");
        spans += &format!("Self::{variant}(node) => {span}, ");
        rest += &form.pattern.as_deref().map_or(String::new(), |patterns| structure(&ty, patterns));
        rest += &format!(
            "impl From<{ty}> for {name} {{ fn from(node: {ty}) -> Self {{ Self::{variant}({wrapped}) }} }}\n"
        );
    }
    if every_leaf(language, forms, &|form| language.is_boxed(form)) {
        rest += &format!(
            "impl {name} {{ pub fn span(&self) -> Span {{ match self {{ {spans}}} }} }}\n"
        );
    }
    let only_terminals = every_leaf(language, forms, &|form| !language.is_boxed(form));
    let derives = if only_terminals { "Clone, Copy, Debug, PartialEq, Eq, Hash" } else { "Clone" };
    format!("#[derive({derives})]\npub enum {name} {{\n{variants}}}\n{rest}")
}
