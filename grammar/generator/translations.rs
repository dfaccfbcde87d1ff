//! Generates the traits that do a pass's unchanged cases for it: `FromSource`, or `Rewrite` if the
//! two languages are the same.
//!
//! | Method | Does |
//! |---|---|
//! | `expr`, `lambda` | Notes the node's span, takes it apart, and calls its case |
//! | `exprs`, `lambdas` | The same for each of a sequence |
//! | `on_if`, `on_lambda` | The case, for a pass to override |
//! | `carry_if`, `carry_lambda` | The case's usual work, for an override to call |
//!
//! A form that cannot be carried into the next language has no default case, so a pass that
//! forgets it does not compile.

use super::model::{Count, Field, Form, Language, NAMES, Nonterminal, Pattern, Shape, fields};
use super::snake_case;

/// Whether a case gets the whole form, because its fields would not fit on a line as parameters.
fn comes_whole(fields: &[&Field]) -> bool {
    fields.len() > 3 || fields.iter().filter(|field| field.count == Count::Many).count() > 1
}

pub fn generate(source: &Language, target: &Language) -> String {
    let walk = Walk { source, target, from: format!("super::{}", snake_case(&source.name)) };
    let mut code = if walk.is_rewrite() {
        "/// Maps a program to another in this language.\npub trait Rewrite {\n".to_owned()
    } else {
        format!("/// Maps a program into this language.\npub trait From{} {{\n", source.name)
    };
    for name in NAMES.iter().filter(|_| walk.is_rewrite()) {
        code += &format!("fn {}(&mut self, name: {name}) -> {name} {{ name }}\n", snake_case(name));
        code += &walk.plural(name);
    }
    for old in &source.nonterminals {
        if let Some(new) = target.find(&old.name).filter(|_| walk.has_method(&old.name)) {
            code += &(walk.nonterminal(old, new) + &walk.plural(&old.name));
        }
    }
    code + "}\n"
}

struct Walk<'a> {
    source: &'a Language,
    target: &'a Language,
    /// The path of the source's module.
    from: String,
}

/// A form or a record of the source, and what becomes of it.
struct Case<'a> {
    ty: &'a str,
    patterns: &'a [Pattern],
    /// The nonterminal that the case gives.
    result: &'a str,
    /// The target's struct of the same name, and its pattern.
    kept: Option<(&'a str, &'a [Pattern])>,
}

impl Walk<'_> {
    fn is_rewrite(&self) -> bool {
        self.source.name == self.target.name
    }

    fn has_method(&self, ty: &str) -> bool {
        match (self.source.find(ty), self.target.find(ty)) {
            (Some(old), Some(new)) => self.is_rewrite() || old.origin != new.origin,
            _ => self.is_rewrite() && NAMES.contains(&ty),
        }
    }

    /// The source's type `ty`, as the target's module must write it.
    fn path(&self, ty: &str) -> String {
        let is_foreign = self.source.find(ty).is_some() && !self.is_rewrite();
        if is_foreign { format!("{}::{ty}", self.from) } else { ty.to_owned() }
    }

    fn plural(&self, ty: &str) -> String {
        if !self.source.has_sequence_of(ty) {
            return String::new();
        }
        let (method, old) = (snake_case(ty), self.path(ty));
        format!(
            "fn {method}s(&mut self, all: Vec<{old}>) -> Vec<{ty}> {{ \
             let mut done = Vec::with_capacity(all.len()); \
             for it in all {{ done.push(self.{method}(it)); }} done }}\n"
        )
    }

    fn convert(&self, ty: &str, count: Count, value: &str) -> String {
        let method = snake_case(ty);
        match count {
            _ if !self.has_method(ty) => value.to_owned(),
            Count::One => format!("self.{method}({value})"),
            Count::Many => format!("self.{method}s({value})"),
            Count::Optional | Count::Tail => format!("{value}.map(|it| self.{method}(it))"),
        }
    }

    fn nonterminal(&self, old: &Nonterminal, new: &Nonterminal) -> String {
        let (name, method) = (&old.name, snake_case(&old.name));
        let signature = format!("(&mut self, node: {}) -> {name}", self.path(name));
        match &old.shape {
            Shape::Record(patterns) => {
                let kept = match &new.shape {
                    Shape::Record(kept) => Some((name.as_str(), &kept[..])),
                    Shape::Choice(_) => None,
                };
                let (call, methods) =
                    self.case(&Case { ty: name, patterns, result: name, kept }, "");
                format!("fn {method}{signature} {{ at(node.span, || {call}) }}\n{methods}")
            }
            Shape::Choice(forms) => {
                let (arms, methods): (String, String) =
                    forms.iter().map(|form| self.form(old, form, new)).unzip();
                let mut body = format!("match node {{ {arms}}}");
                if self.source.has_span(name) {
                    body = format!("at(node.span(), || {body})");
                }
                format!(
                    "fn {method}{signature} {{ self.carry_{method}(node) }}\n\
                     fn carry_{method}{signature} {{ {body} }}\n{methods}"
                )
            }
        }
    }

    /// A form's arm in its choice's `match`, and its methods.
    fn form(&self, old: &Nonterminal, form: &Form, new: &Nonterminal) -> (String, String) {
        let (name, ty) = (&old.name, self.source.type_of(old, form));
        let kept = new.form(&form.name);
        let (mut call, methods) = match &form.pattern {
            Some(patterns) => {
                let kept_type = kept.map(|kept| self.target.type_of(new, kept));
                let kept = kept_type.as_deref().zip(kept.and_then(|kept| kept.pattern.as_deref()));
                self.case(&Case { ty: &ty, patterns, result: name, kept }, "*")
            }
            // A type that stands in several choices needs a method for each.
            None => {
                let method = format!("on_{}_{}", snake_case(&ty), snake_case(name));
                let body = match kept.filter(|kept| kept.pattern.is_none()) {
                    Some(_) => format!(" {{ {}.into() }}", self.convert(&ty, Count::One, "node")),
                    None => ";".to_owned(),
                };
                let star = if self.source.is_boxed(form) { "*" } else { "" };
                let signature = format!("(&mut self, node: {}) -> {name}", self.path(&ty));
                (format!("self.{method}({star}node)"), format!("fn {method}{signature}{body}\n"))
            }
        };
        if self.source.is_boxed(form) && !self.source.has_span(name) {
            call = format!("at(node.span, || {call})");
        }
        let node = if call.contains("node") { "node" } else { "_" };
        (format!("{}::{}({node}) => {call}, ", self.path(name), form.name), methods)
    }

    /// The call of the case for `node`, which `star` takes out of any box, and the case's methods.
    fn case(&self, &Case { ty, patterns, result, kept }: &Case, star: &str) -> (String, String) {
        let (method, old) = (snake_case(ty), fields(patterns));
        let list = |each: &dyn Fn(&Field) -> String| {
            old.iter().map(|field| each(field)).collect::<Vec<_>>().join(", ")
        };
        let (given, parameters, passed, prefix) = if comes_whole(&old) {
            (format!("{star}node"), format!("node: {}::{ty}", self.from), "node".into(), "node.")
        } else {
            let typed = list(&|it| format!("{}: {}", it.name, it.holding(&self.path(&it.ty))));
            (list(&|it| format!("node.{}", it.name)), typed, list(&|it| it.name.clone()), "")
        };
        let case = format!("fn on_{method}(&mut self, {parameters}) -> {result}");
        let methods = match kept.filter(|(_, new)| fields(new) == old) {
            Some((kept, _)) => {
                let values = list(&|Field { name, ty, count }| {
                    let value = self.convert(ty, *count, &format!("{prefix}{name}"));
                    if value == *name { value } else { format!("{name}: {value}") }
                });
                format!(
                    "{case} {{ self.carry_{method}({passed}).into() }}\n\
                     fn carry_{method}(&mut self, {parameters}) -> {kept} \
                     {{ {kept} {{ span: here(), {values} }} }}\n"
                )
            }
            None => case + ";\n",
        };
        (format!("self.on_{method}({given})"), methods)
    }
}
