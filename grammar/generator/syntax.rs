//! Generates each type's printer and reader, as calls of `common/terminals/{printing,reading}.rs`.

use super::model::{
    Count, Field, Form, Language, NAMES, Nonterminal, Pattern, Shape, fields, show,
};
use super::snake_case;

pub fn generate(language: &Language) -> String {
    let each = language.own().map(|nonterminal| {
        let name = &nonterminal.name;
        let Code { print, starts, read } = match &nonterminal.shape {
            Shape::Record(patterns) => record(language, name, patterns),
            Shape::Choice(forms) => choice(language, nonterminal, forms),
        };
        format!(
            "impl Show for {name} {{ fn show(&self, page: &mut dyn Page) \
             {{ let it = self; {print} }} }}\n\
             impl Syntax for {name} {{\nfn print(&self) -> Datum {{ print(self) }}\n\
             fn starts(datum: &Datum) -> bool {{ {starts} }}\n\
             fn read(datum: &Datum) -> Result<Self, Diagnostic> {{ {read} }}\n}}\n"
        )
    });
    each.collect()
}

/// The code that prints `it`, that recognises `datum`, and that reads `datum` as `Self`.
struct Code {
    print: String,
    starts: String,
    read: String,
}

fn choice(language: &Language, choice: &Nonterminal, forms: &[Form]) -> Code {
    let (mut print, mut starts, mut read) = (String::new(), Vec::new(), String::new());
    // A form that starts with a nonterminal, such as a call, takes what no other form claims.
    let mut forms: Vec<&Form> = forms.iter().collect();
    forms.sort_by_key(|form| {
        let Some([Pattern::List { items, .. }]) = form.pattern.as_deref() else { return false };
        matches!(items.first(), Some(Pattern::Field(head)) if language.find(&head.ty).is_some())
    });
    for form in forms {
        let ty = language.type_of(choice, form);
        let code = match &form.pattern {
            Some(patterns) => record(language, &ty, patterns),
            None => {
                let node = if language.is_boxed(form) { "&**it" } else { "it" };
                let read = format!("{ty}::read(datum).map(Self::from)");
                Code {
                    print: print_one(language, &ty, node),
                    starts: format!("{ty}::starts(datum)"),
                    read,
                }
            }
        };
        print += &format!("Self::{}(it) => {{ {} }}\n", form.name, code.print);
        read += &format!("if {} {{ return {}; }}\n", code.starts, code.read);
        starts.push(code.starts);
    }
    read += &format!("Err(no_such_form(datum, {:?}, &{:?}))", choice.name, choice.alternatives());
    Code { print: format!("match it {{ {print}}}"), starts: starts.join(" || "), read }
}

fn record(language: &Language, name: &str, patterns: &[Pattern]) -> Code {
    let (square, items) = match patterns {
        // A program is a whole file, which is read and printed as the list of its forms.
        items if name == "Program" => (false, items),
        [Pattern::List { square, items }] => (*square, &items[..]),
        [Pattern::Field(Field { name: field, ty, .. })] => {
            let print = print_one(language, ty, &format!("&it.{field}"));
            let node = format!("{name} {{ span: datum.span, {field} }}.into()");
            let read = format!("{ty}::read(datum).map(|{field}| {node})");
            let starts = format!("{ty}::starts(datum)");
            return Code { print: print + "page.place(it.span);", starts, read };
        }
        _ => panic!("the pattern of {name} must be one field or one list"),
    };
    let starts = match items.first() {
        Some(Pattern::Keyword(word)) => format!("datum.is_form({word:?})"),
        Some(Pattern::Field(Field { ty, count: Count::One, .. })) => match language.find(ty) {
            Some(_) => {
                format!("datum.head().is_some_and(|it| it.list().is_some() || {ty}::starts(it))")
            }
            None => format!("datum.head().is_some_and({ty}::starts)"),
        },
        Some(Pattern::List { .. }) => "datum.head().and_then(Datum::list).is_some()".to_owned(),
        _ => "datum.list().is_some()".to_owned(),
    };
    let names: String = fields(patterns).iter().map(|field| format!(", {}", field.name)).collect();
    let steps = read_items(items) + &format!("Some({name} {{ span: it.span(){names} }}.into())");
    let read = format!("read_form(datum, {:?}, |it| {{ {steps} }})", show(patterns));
    Code { print: print_list(language, square, items), starts, read }
}

fn print_one(language: &Language, ty: &str, value: &str) -> String {
    match language.find(ty) {
        Some(_) => format!("page.node({value}); "),
        None if NAMES.contains(&ty) => format!("page.{}({value}); ", snake_case(ty)),
        None => format!("page.terminal({value}); "),
    }
}

fn print_list(language: &Language, square: bool, items: &[Pattern]) -> String {
    let each = items.iter().map(|item| match item {
        Pattern::Keyword(word) => format!("page.keyword({word:?}); "),
        Pattern::List { square, items } => print_list(language, *square, items),
        Pattern::Field(Field { name, count, ty }) => {
            let item = print_one(language, ty, "item");
            match count {
                Count::One => print_one(language, ty, &format!("&it.{name}")),
                Count::Many => format!("for item in &it.{name} {{ {item}}}\n"),
                Count::Optional => format!("if let Some(item) = &it.{name} {{ {item}}}\n"),
                Count::Tail => format!("if let Some(item) = &it.{name} {{ page.dot(); {item}}}\n"),
            }
        }
    });
    format!("page.open(); {}page.close(it.span, {square}); ", each.collect::<String>())
}

fn read_items(items: &[Pattern]) -> String {
    let count =
        |item: &Pattern| if let Pattern::Field(field) = item { field.count } else { Count::One };
    let mut code = String::new();
    for (position, item) in items.iter().enumerate() {
        let later = &items[position + 1..];
        let reserved = later.iter().filter(|item| count(item) == Count::One).count();
        let is_before_another =
            later.iter().any(|item| matches!(count(item), Count::Many | Count::Optional));
        code += &match item {
            Pattern::Keyword(word) => format!("it.keyword({word:?})?; "),
            Pattern::List { items, .. } => {
                format!("it.open()?; {}it.close()?; ", read_items(items))
            }
            Pattern::Field(Field { name, count, .. }) => match count {
                Count::One => format!("let {name} = it.one()?; "),
                Count::Many if is_before_another => format!("let {name} = it.leading()?; "),
                Count::Many => format!("let {name} = it.all_but({reserved})?; "),
                Count::Optional => format!("let {name} = it.optional({reserved})?; "),
                Count::Tail => format!("let {name} = it.tail()?; "),
            },
        };
    }
    code
}
