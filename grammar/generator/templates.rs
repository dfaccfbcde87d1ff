//! Generates a macro for each nonterminal, such as `expr!`, with a rule for each of its forms.
//!
//! `src/languages/template.rs` has the notation, and what these macros call. A rule sees each item
//! of a template as one token: `{w word}`, `{h hole}`, `{s splice}`, or a list of such items.

use super::model::{Count, Field, Language, NAMES, Nonterminal, Pattern, Shape, fields};
use super::snake_case;
use super::types::{conversions, wrapper};

pub fn generate(language: &Language) -> String {
    let mut code = String::new();
    for nonterminal in language.nonterminals.iter().filter(|it| !language.is_leaf(&it.name)) {
        let sort = snake_case(&nonterminal.name);
        if nonterminal.origin == language.name {
            let (name, rules, items) = (&nonterminal.name, String::new(), String::new());
            let context = format!("{} {name}", snake_case(&language.name));
            let mut template = Template { language, name, context, rules, items };
            template.add_rules(nonterminal);
            let Template { rules, items, .. } = template;
            let unique = format!("{}_{sort}", snake_case(&language.name));
            code += &format!("{items}#[doc(hidden)] #[macro_export]\n");
            code += &format!("macro_rules! {unique} {{\n{rules}}}\npub use {unique} as {sort};\n");
        } else {
            code += &format!("pub use super::{}::{sort};\n", snake_case(&nonterminal.origin));
        }
    }
    code
}

/// A struct that can stand for a nonterminal.
struct Alternative<'a> {
    ty: String,
    patterns: &'a [Pattern],
    /// Whether it is just its body when its sequence is empty.
    is_wrapper: bool,
}

impl Alternative<'_> {
    /// Its fields, if it starts with one rather than with a keyword, as a call does.
    fn open_fields(&self) -> Option<Vec<&Field>> {
        let [Pattern::List { items, .. }] = self.patterns else { return None };
        matches!(items.first()?, Pattern::Field(_)).then(|| fields(items))
    }
}

/// The forms of `nonterminal`, and those of the nonterminals that can stand for it.
fn alternatives<'a>(language: &'a Language, nonterminal: &'a Nonterminal) -> Vec<Alternative<'a>> {
    let forms = match &nonterminal.shape {
        Shape::Record(patterns) => {
            return vec![Alternative { ty: nonterminal.name.clone(), patterns, is_wrapper: false }];
        }
        Shape::Choice(forms) => forms,
    };
    let mut all = Vec::new();
    for form in forms {
        match (&form.pattern, form.only_field()) {
            (Some(patterns), None) => all.push(Alternative {
                ty: language.type_of(nonterminal, form),
                patterns,
                is_wrapper: wrapper(language, nonterminal, form).is_some(),
            }),
            (_, field) => {
                if let Some(inner) = language.find(field.map_or(&form.name, |field| &field.ty)) {
                    all.extend(alternatives(language, inner));
                }
            }
        }
    }
    all
}

struct Template<'a> {
    language: &'a Language,
    name: &'a str,
    /// The module and the type, as the supporting macros take them.
    context: String,
    rules: String,
    /// What the rules need beside them.
    items: String,
}

impl Template<'_> {
    fn add(&mut self, matcher: &str, support: &str, arguments: &str) {
        let context = &self.context;
        self.rules += &format!("({matcher}) => {{ $crate::{support}!({context} {arguments}) }};\n");
    }

    fn add_rules(&mut self, nonterminal: &Nonterminal) {
        let (language, name, sort) = (self.language, self.name, snake_case(self.name));
        let is_choice = matches!(nonterminal.shape, Shape::Choice(_));
        let (open, plain): (Vec<_>, Vec<_>) = (alternatives(language, nonterminal).into_iter())
            .partition(|it| is_choice && it.open_fields().is_some());
        for alternative in &plain {
            self.add_form(alternative);
        }
        self.add("@ {h $it:expr}", "hole", "$it");
        // This is how an immediate is printed.
        if conversions(language, name).iter().any(|(ty, _)| ty == "Immediate") {
            self.add("@ ({w quote} {h $it:expr})", "quoted", "$it");
        }
        self.add_open_forms(&open);
        let forms = nonterminal.alternatives().join("\n    ");
        let help = format!("{name} in {}, which is one of\n    {forms}", language.name);
        self.rules += &format!("(@help) => {{ {help:?} }};\n");
        self.add("@ $($wrong:tt)*", "refuse", &sort);
        self.add("$($text:tt)*", "start", &format!("{sort} $($text)*"));
    }

    /// The macro that builds a field of type `ty`. `_` takes only a hole.
    fn sort(&self, ty: &str) -> String {
        if self.language.is_leaf(ty) { "_".to_owned() } else { snake_case(ty) }
    }

    fn add_form(&mut self, Alternative { ty, patterns, is_wrapper }: &Alternative) {
        let support = if *is_wrapper { "wrapper" } else { "build" };
        let (matcher, values) = self.items(patterns, true);
        self.add(&format!("@ {matcher}"), support, &format!("{ty} {values}"));
        // A rule can repeat only at the end of a list. So the items of a sequence elsewhere, as in
        // `(begin effect ... last)`, are first gathered two at a time into one `{g item item}`.
        if let [Pattern::List { square: false, items }] = patterns
            && let Some(at) = items.iter().position(|item| !matches!(item, Pattern::Keyword(_)))
            && let [Pattern::Field(sequence), Pattern::Field(_)] = &items[at..]
            && sequence.count == Count::Many
        {
            let (start, _) = self.items(&items[..at], true);
            let again = format!("{} ({start}{{g $a $b}} $($rest)+)", snake_case(self.name));
            self.add(&format!("@ ({start}$a:tt $b:tt $($rest:tt)+)"), "part", &again);
        }
        if fields(patterns).iter().any(|field| field.count == Count::Tail) {
            let (matcher, values) = self.items(patterns, false);
            self.add(&format!("@ {matcher}"), support, &format!("{ty} {values}"));
        }
    }

    /// What matches `patterns`, with or without a dotted tail, and the fields that it gives.
    fn items(&self, patterns: &[Pattern], has_tail: bool) -> (String, String) {
        let (mut matcher, mut values) = (String::new(), String::new());
        let is_written = |item: &Pattern| {
            has_tail || !matches!(item, Pattern::Field(Field { count: Count::Tail, .. }))
        };
        for (position, pattern) in patterns.iter().enumerate() {
            let is_last = !patterns[position + 1..].iter().any(is_written);
            match pattern {
                // Rust's tokens do not show where one word ends and the next begins.
                Pattern::Keyword(word) => match &patterns[..position] {
                    [.., Pattern::Keyword(_)] => {
                        matcher.insert_str(matcher.len() - "} ".len(), word)
                    }
                    _ => matcher += &format!("{{w {word}}} "),
                },
                Pattern::List { square, items } => {
                    let (inner, more) = self.items(items, has_tail);
                    matcher += &if *square { format!("[{inner}] ") } else { format!("({inner}) ") };
                    values += &more;
                }
                Pattern::Field(Field { name, ty, count }) => {
                    let (takes, gives) = match count {
                        Count::Many
                            if self.language.condition(self.name, name, false).is_some() =>
                        {
                            (String::new(), "{g}".to_owned())
                        }
                        Count::One => (format!("${name}:tt"), format!("${name}")),
                        Count::Many if is_last => {
                            (format!("$(${name}:tt)*"), format!("{{g $(${name})*}}"))
                        }
                        Count::Many => (format!("${name}:tt"), format!("{{g ${name}}}")),
                        Count::Optional if is_last => {
                            (format!("$(${name}:tt)?"), format!("{{o $(${name})?}}"))
                        }
                        Count::Optional => (format!("${name}:tt"), format!("{{o ${name}}}")),
                        Count::Tail if has_tail => {
                            (format!("{{w .}} ${name}:tt"), format!("{{o ${name}}}"))
                        }
                        Count::Tail => (String::new(), "{o}".to_owned()),
                    };
                    matcher += &format!("{takes} ");
                    values += &format!("{name} {} {gives} ", self.sort(ty));
                }
            }
        }
        (matcher, values)
    }

    /// Forms such as calls have no keyword, so the Rust type of the first item chooses among them.
    /// If any of them takes a sequence, a template can make only those that do.
    fn add_open_forms(&mut self, open: &[Alternative]) {
        let mut forms: Vec<_> =
            open.iter().filter_map(|it| Some((it, it.open_fields()?))).collect();
        let is_variadic =
            |fields: &[&Field]| matches!(fields, [_, rest] if rest.count == Count::Many);
        if forms.iter().any(|(_, fields)| is_variadic(fields)) {
            forms.retain(|(_, fields)| is_variadic(fields));
        }
        // A terminal at the head of one form is not also a way to write the head of another.
        let claimed: Vec<&String> = forms.iter().map(|(_, fields)| &fields[0].ty).collect();
        for (Alternative { ty, .. }, fields) in &forms {
            let (head, rest) = (fields[0], &fields[1..]);
            let patterns: Vec<_> =
                rest.iter().map(|&field| Pattern::Field(field.clone())).collect();
            let (matcher, values) = self.items(&patterns, true);
            let (sort, help) = (self.sort(&head.ty), snake_case(self.name));
            if sort != "_" {
                let values = format!("head {sort} ($($head)*) {values}");
                self.add(&format!("@ (($($head:tt)*) {matcher})"), "headed", &values);
            } else if !NAMES.contains(&head.ty.as_str()) {
                let values = format!("head {help} {{t {} $($word)*}} {values}", head.ty);
                self.add(&format!("@ ({{w $($word:tt)*}} {matcher})"), "headed", &values);
            }
            let values = format!("$head; {values}");
            self.add(&format!("@ ({{h $head:expr}} {matcher})"), "headed", &values);

            let others = conversions(self.language, &head.ty).into_iter().map(|(ty, _)| ty);
            let others =
                others.filter(|it| self.language.is_terminal(it) && !claimed.contains(&it));
            let names: String = rest.iter().map(|field| format!("{}, ", field.name)).collect();
            let types: String = rest.iter().map(|it| it.holding(&it.ty) + ", ").collect();
            for first in std::iter::once(head.ty.clone()).chain(others) {
                self.items += &format!(
                    "impl Head<{name}> for {first} {{ type Rest = ({types}); #[inline] \
                     fn before(self, ({names}): Self::Rest) -> {name} \
                     {{ {ty} {{ {names}{field}: self.into(), span: here() }}.into() }} }}\n",
                    name = self.name,
                    field = head.name,
                );
            }
        }
    }
}
