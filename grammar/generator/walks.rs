//! Generates the traits that do a pass's unchanged cases for it.
//!
//! For a choice `Expr` with a form `If`, and a record `Lambda`, a walk has the methods `expr`,
//! `on_if` and `lambda`, for a pass to override. Their usual work is in `carry_expr`, `carry_if`
//! and `carry_lambda`, for an override to call. A form that cannot be carried into the next
//! language has no default, so a pass that forgets it does not compile.

use super::model::{Count, Field, Form, Language, Nonterminal, Pattern, Shape, fields};
use super::snake_case;

/// The terminals that walks have a method for.
const NAMES: [&str; 4] = ["Var", "NewVar", "Label", "NewLabel"];

/// The trait `Visit`, which reads a program in the order that it is printed.
pub fn visit(language: &Language) -> String {
    let mut code =
        String::from("/// Reads a program. Override the cases of interest.\npub trait Visit {\n");
    for name in NAMES {
        code += &format!("fn {}(&mut self, _name: &{name}) {{}}\n", snake_case(name));
    }
    let has_method = |ty: &str| language.find(ty).is_some() || NAMES.contains(&ty);
    let methods = |method: &str, ty: &str, body: &str| {
        let (carry, node) = (
            format!("carry_{}", snake_case(ty)),
            if body.contains("node") { "node" } else { "_node" },
        );
        format!(
            "fn {method}(&mut self, node: &{ty}) {{ self.{carry}(node) }}\n\
             fn {carry}(&mut self, {node}: &{ty}) {{ {body} }}\n"
        )
    };
    let inside = |patterns: &[Pattern]| -> String {
        let each =
            fields(patterns).into_iter().filter(|field| has_method(&field.ty)).map(|field| {
                let (method, name) = (snake_case(&field.ty), &field.name);
                match field.count {
                    Count::One => format!("self.{method}(&node.{name}); "),
                    Count::Many => format!("for item in &node.{name} {{ self.{method}(item); }} "),
                    Count::Optional | Count::Tail => {
                        format!("if let Some(item) = &node.{name} {{ self.{method}(item); }} ")
                    }
                }
            });
        each.collect()
    };
    for nonterminal in &language.nonterminals {
        let name = &nonterminal.name;
        let body = match &nonterminal.shape {
            Shape::Record(patterns) => inside(patterns),
            Shape::Choice(forms) => {
                let mut arms = String::new();
                for form in forms {
                    let ty = language.type_of(nonterminal, form);
                    let method = if form.pattern.is_some() {
                        format!("on_{}", snake_case(&ty))
                    } else {
                        snake_case(&ty)
                    };
                    code += &form
                        .pattern
                        .as_deref()
                        .map_or(String::new(), |patterns| methods(&method, &ty, &inside(patterns)));
                    arms += &if form.pattern.is_some() || has_method(&ty) {
                        format!("{name}::{}(node) => self.{method}(node), ", form.name)
                    } else {
                        format!("{name}::{}(_) => {{}} ", form.name)
                    };
                }
                format!("match node {{ {arms}}}")
            }
        };
        code += &methods(&snake_case(name), name, &body);
    }
    code + "}\n"
}

/// The trait `FromSource`, or `Rewrite` if the two languages are the same.
pub fn translate(source: &Language, target: &Language) -> String {
    let walk = Walk { source, target, from: format!("super::{}", snake_case(&source.name)) };
    let mut code = if walk.is_rewrite() {
        "/// Maps a program to another in this language.\npub trait Rewrite {\n".to_owned()
    } else {
        format!("/// Maps a program into this language.\npub trait From{} {{\n", source.name)
    };
    for name in NAMES.iter().filter(|_| walk.is_rewrite()) {
        code += &format!("fn {}(&mut self, name: {name}) -> {name} {{ name }}\n", snake_case(name));
    }
    for old in source.nonterminals.iter().filter(|old| walk.has_method(&old.name)) {
        code += &walk.nonterminal(old);
    }
    code + "}\n"
}

struct Walk<'a> {
    source: &'a Language,
    target: &'a Language,
    /// The path of the source's module.
    from: String,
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

    fn convert(&self, ty: &str, value: &str) -> String {
        if self.has_method(ty) {
            format!("self.{}({value})", snake_case(ty))
        } else {
            value.to_owned()
        }
    }

    fn convert_field(&self, Field { name, ty, count }: &Field) -> String {
        let (value, item) = (format!("node.{name}"), self.convert(ty, "item"));
        match count {
            Count::Many if self.has_method(ty) => {
                format!("{value}.into_iter().map(|item| {item}).collect()")
            }
            Count::Optional | Count::Tail if self.has_method(ty) => {
                format!("{value}.map(|item| {item})")
            }
            _ => self.convert(ty, &value),
        }
    }

    /// The method that copies a struct field by field, if every new field has an old one to come
    /// from.
    fn carry(
        &self,
        old_type: &str,
        old: &[Pattern],
        new_type: &str,
        new: &[Pattern],
    ) -> Option<String> {
        if fields(old) != fields(new) {
            return None;
        }
        let values: String = fields(new)
            .iter()
            .map(|field| format!("{}: {}, ", field.name, self.convert_field(field)))
            .collect();
        let (method, from) = (snake_case(old_type), &self.from);
        Some(format!(
            "fn carry_{method}(&mut self, node: {from}::{old_type}) -> {new_type} {{ {new_type} {{ {values}span: node.span }} }}\n"
        ))
    }

    fn nonterminal(&self, old: &Nonterminal) -> String {
        let (name, method, from) = (&old.name, snake_case(&old.name), &self.from);
        let signature =
            |method: &str| format!("fn {method}(&mut self, node: {from}::{name}) -> {name}");
        let Some(new) = self.target.find(name) else {
            return String::new();
        };
        let carry = match (&old.shape, &new.shape) {
            (Shape::Record(old), Shape::Record(new)) => self.carry(name, old, name, new),
            (Shape::Choice(forms), _) => {
                let (arms, methods): (String, String) =
                    forms.iter().map(|form| self.form(old, form, new)).unzip();
                Some(format!(
                    "{} {{ match node {{ {arms}}} }}\n{methods}",
                    signature(&format!("carry_{method}"))
                ))
            }
            (Shape::Record(_), Shape::Choice(_)) => None,
        };
        match carry {
            Some(carry) => {
                format!("{} {{ self.carry_{method}(node) }}\n{carry}", signature(&method))
            }
            None => signature(&method) + ";\n",
        }
    }

    /// A form's arm in its choice's `match`, and its methods.
    fn form(&self, old: &Nonterminal, form: &Form, new: &Nonterminal) -> (String, String) {
        let (name, from, ty) = (&old.name, &self.from, self.source.type_of(old, form));
        let snake = snake_case(&ty);
        let kept = match &new.shape {
            Shape::Choice(forms) => forms.iter().find(|kept| kept.name == form.name),
            Shape::Record(_) => None,
        };
        let default = kept.and_then(|kept| match (&form.pattern, &kept.pattern) {
            (None, None) => Some((self.convert(&ty, "node"), String::new())),
            (Some(before), Some(after)) => {
                let carry = self.carry(&ty, before, &self.target.type_of(new, kept), after)?;
                Some((format!("self.carry_{snake}(node)"), carry))
            }
            _ => None,
        });
        let is_terminal = form.pattern.is_none() && self.source.find(&ty).is_none();
        let path = if is_terminal { ty.clone() } else { format!("{from}::{ty}") };
        // A type that stands in several choices needs a method for each.
        let method = if form.pattern.is_some() {
            format!("on_{snake}")
        } else {
            format!("on_{snake}_{}", snake_case(name))
        };
        let signature = format!("fn {method}(&mut self, node: {path}) -> {name}");
        let node = if self.source.is_boxed(form) { "*node" } else { "node" };
        let arm = format!("{from}::{name}::{}(node) => self.{method}({node}), ", form.name);
        match default {
            Some((value, carry)) => (arm, format!("{signature} {{ {value}.into() }}\n{carry}")),
            None => (arm, signature + ";\n"),
        }
    }
}
