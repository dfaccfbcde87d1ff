//! Generates each type's printer and reader, as calls of the helpers in `common/terminals/notation.rs`.

use super::model::{Count, Field, Form, Language, Nonterminal, Pattern, Shape, fields, show};

pub fn generate(language: &Language) -> String {
    let own =
        language.nonterminals.iter().filter(|nonterminal| nonterminal.origin == language.name);
    let each = own.map(|nonterminal| match &nonterminal.shape {
        // A program is a whole file, which is read and printed as the list of its forms.
        Shape::Record(items) if nonterminal.name == "Program" => {
            record(language, "Program", &[Pattern::List { square: false, items: items.clone() }])
        }
        Shape::Record(patterns) => record(language, &nonterminal.name, patterns),
        Shape::Choice(forms) => choice(language, nonterminal, forms),
    });
    each.collect()
}

/// Inlining every form's printer into its nonterminal's would make one large frame, and a browser's
/// stack has room for few of those.
fn implementation(name: &str, print: &str, starts: &str, read: &str) -> String {
    format!(
        "impl Syntax for {name} {{\n\
         #[inline(never)]\nfn print(&self) -> Datum {{ {print} }}\n\
         fn starts(datum: &Datum) -> bool {{ {starts} }}\n\
         fn read(datum: &Datum) -> Result<Self, Diagnostic> {{ {read} }}\n}}\n"
    )
}

fn choice(language: &Language, choice: &Nonterminal, forms: &[Form]) -> String {
    let (mut print, mut starts, mut read, mut structs) =
        (String::new(), Vec::new(), String::new(), String::new());
    // A form that starts with a nonterminal, such as a call, takes what no other form claims.
    let mut forms: Vec<&Form> = forms.iter().collect();
    forms.sort_by_key(|form| {
        form.pattern.as_deref().is_some_and(|pattern| has_open_head(language, pattern))
    });
    for form in forms {
        let ty = language.type_of(choice, form);
        print += &format!("Self::{}(node) => node.print(), ", form.name);
        starts.push(format!("{ty}::starts(datum)"));
        read +=
            &format!("if {ty}::starts(datum) {{ return {ty}::read(datum).map(Self::from); }}\n");
        structs += &form
            .pattern
            .as_deref()
            .map_or(String::new(), |pattern| record(language, &ty, pattern));
    }
    read += &format!("Err(no_such_form(datum, {:?}, &{:?}))", choice.name, choice.alternatives());
    implementation(&choice.name, &format!("match self {{ {print}}}"), &starts.join(" || "), &read)
        + &structs
}

fn has_open_head(language: &Language, patterns: &[Pattern]) -> bool {
    matches!(patterns, [Pattern::List { items, .. }]
        if matches!(items.first(), Some(Pattern::Field(head)) if language.find(&head.ty).is_some()))
}

fn record(language: &Language, name: &str, patterns: &[Pattern]) -> String {
    let names: String = fields(patterns).iter().map(|field| format!("{}, ", field.name)).collect();
    let build = format!("Ok(Self {{ {names}span }})");
    match patterns {
        [Pattern::Field(Field { name: field, ty, .. })] => implementation(
            name,
            &format!("self.{field}.print().at(self.span)"),
            &format!("{ty}::starts(datum)"),
            &format!("let (span, {field}) = (datum.span, {ty}::read(datum)?); {build}"),
        ),
        [Pattern::List { square, items }] => {
            let starts = match items.first() {
                Some(Pattern::Keyword(word)) => format!("datum.is_form({word:?})"),
                Some(Pattern::Field(Field { ty, count: Count::One, .. }))
                    if language.find(ty).is_some() =>
                {
                    format!(
                        "datum.head().is_some_and(|head| head.list().is_some() || {ty}::starts(head))"
                    )
                }
                Some(Pattern::Field(Field { ty, count: Count::One, .. })) => {
                    format!("datum.head().is_some_and({ty}::starts)")
                }
                Some(Pattern::List { .. }) => {
                    "datum.head().and_then(Datum::list).is_some()".to_owned()
                }
                _ => "datum.list().is_some()".to_owned(),
            };
            let shape = if name == "Program" { show(items) } else { show(patterns) };
            let read = format!(
                "let (span, mut items0) = (datum.span, Items::of(datum, {shape:?}));\n{}{build}",
                read_items(items, 0)
            );
            implementation(name, &print_list(*square, items), &starts, &read)
        }
        _ => format!("compile_error!(\"the pattern of {name} must be one field or one list\");\n"),
    }
}

fn print_list(square: bool, items: &[Pattern]) -> String {
    let binds = |ty: &str| matches!(ty, "NewVar" | "NewLabel");
    let each = items.iter().map(|item| match item {
        Pattern::Keyword(word) => format!(".keyword({word:?})"),
        Pattern::List { square, items } => format!(".datum({})", print_list(*square, items)),
        Pattern::Field(Field { name, count, ty }) => match count {
            Count::One if binds(ty) => format!(".binders(&[self.{name}])"),
            Count::Many | Count::Optional if binds(ty) => {
                format!(".binders(self.{name}.as_slice())")
            }
            Count::One => format!(".datum(self.{name}.print())"),
            Count::Many => format!(".many(&self.{name})"),
            Count::Optional => format!(".many(self.{name}.as_slice())"),
            Count::Tail => format!(".tail(self.{name}.as_ref())"),
        },
    });
    format!("Printed::new(){}.finish(self.span, {square})", each.collect::<String>())
}

fn read_items(items: &[Pattern], depth: usize) -> String {
    let count = |item: &Pattern| {
        if let Pattern::Field(field) = item { field.count } else { Count::One }
    };
    let mut code = String::new();
    for (position, item) in items.iter().enumerate() {
        let later = &items[position + 1..];
        let reserved = later.iter().filter(|item| count(item) == Count::One).count();
        let cursor = format!("items{depth}");
        code += &match item {
            Pattern::Keyword(word) => format!("{cursor}.keyword({word:?})?;\n"),
            Pattern::List { items, .. } => {
                format!(
                    "let mut items{} = {cursor}.nested()?;\n{}",
                    depth + 1,
                    read_items(items, depth + 1)
                )
            }
            Pattern::Field(Field { name, count: how_many, .. }) => {
                let call = match how_many {
                    Count::One => "one()".to_owned(),
                    Count::Many if later.iter().any(|item| count(item) == Count::Many) => {
                        "leading()".to_owned()
                    }
                    Count::Many => format!("all_but({reserved})"),
                    Count::Optional => format!("optional({reserved})"),
                    Count::Tail => "tail()".to_owned(),
                };
                format!("let {name} = {cursor}.{call}?;\n")
            }
        };
    }
    code + &format!("items{depth}.finish()?;\n")
}
