//! Generates the trait `Visit`, which reads a program in the order that it is printed.
//!
//! For a choice `Expr` with a form `If`, it has the methods `expr` and `on_if`, for an analysis to
//! override. Their usual work is in `carry_expr` and `carry_if`, for an override to call.

use super::model::{Count, Language, NAMES, Pattern, Shape, fields};
use super::snake_case;

pub fn generate(language: &Language) -> String {
    let mut code =
        String::from("/// Reads a program. Override the cases of interest.\npub trait Visit {\n");
    for name in NAMES {
        code += &format!("fn {}(&mut self, _name: &{name}) {{}}\n", snake_case(name));
    }
    for nonterminal in &language.nonterminals {
        let name = &nonterminal.name;
        let body = match &nonterminal.shape {
            Shape::Record(patterns) => inside(language, patterns),
            Shape::Choice(forms) => {
                let mut arms = String::new();
                for form in forms {
                    let ty = language.type_of(nonterminal, form);
                    let mut method = snake_case(&ty);
                    if let Some(patterns) = &form.pattern {
                        method.insert_str(0, "on_");
                        code += &methods(&method, &ty, &inside(language, patterns));
                    }
                    arms += &if form.pattern.is_some() || has_method(language, &ty) {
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

fn has_method(language: &Language, ty: &str) -> bool {
    language.find(ty).is_some() || NAMES.contains(&ty)
}

fn methods(method: &str, ty: &str, body: &str) -> String {
    let (carry, node) = (snake_case(ty), if body.is_empty() { "_" } else { "node" });
    format!(
        "fn {method}(&mut self, node: &{ty}) {{ self.carry_{carry}(node) }}\n\
         fn carry_{carry}(&mut self, {node}: &{ty}) {{ {body} }}\n"
    )
}

fn inside(language: &Language, patterns: &[Pattern]) -> String {
    let visited = fields(patterns).into_iter().filter(|field| has_method(language, &field.ty));
    let each = visited.map(|field| {
        let (method, name) = (snake_case(&field.ty), &field.name);
        match field.count {
            Count::One => format!("self.{method}(&node.{name}); "),
            Count::Many => format!("for it in &node.{name} {{ self.{method}(it); }}\n"),
            _ => format!("if let Some(it) = &node.{name} {{ self.{method}(it); }}\n"),
        }
    });
    each.collect()
}
