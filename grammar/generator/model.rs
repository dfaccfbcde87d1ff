//! What a language is, and how one is worked out from its parent and a list of changes.

/// The terminals that are names. Walks have a method for each.
pub const NAMES: [&str; 4] = ["Var", "NewVar", "Label", "NewLabel"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    One,
    Many,
    Optional,
    /// Optional, after a dot.
    Tail,
}

#[derive(Clone, PartialEq)]
pub struct Field {
    pub name: String,
    /// A nonterminal, or else a terminal: a type that `language::prelude` provides.
    pub ty: String,
    pub count: Count,
}

#[derive(Clone, PartialEq)]
pub enum Pattern {
    Keyword(String),
    Field(Field),
    List { square: bool, items: Vec<Pattern> },
}

/// One alternative of a choice. Without a pattern, it is simply the type of that name.
#[derive(Clone, PartialEq)]
pub struct Form {
    pub name: String,
    pub pattern: Option<Vec<Pattern>>,
}

#[derive(Clone, PartialEq)]
pub enum Shape {
    Record(Vec<Pattern>),
    Choice(Vec<Form>),
}

#[derive(Clone)]
pub struct Nonterminal {
    pub name: String,
    pub shape: Shape,
    /// The language whose Rust type this one uses: the last to change it or anything inside it.
    pub origin: String,
}

pub enum Change {
    Record(Vec<Pattern>),
    Choice { removed: Vec<String>, added: Vec<Form> },
}

/// Says that some parts of a grammar arise only in the pipelines that have one of some extras.
#[derive(Clone)]
pub struct Condition {
    /// Members of `language::extras::Extra`. With none, the parts are always there.
    pub extras: Vec<String>,
    /// Each is a form or a field, as `Goto` or `sharers`, or as `Callee.Label` or `Lambda.closure`.
    pub parts: Vec<String>,
    /// Whether what needs the extras is leaving the part out.
    pub is_for_absence: bool,
}

#[derive(Default)]
pub struct Declaration {
    pub conditions: Vec<Condition>,
    pub name: String,
    pub doc: String,
    pub parent: Option<String>,
    pub walks: Vec<String>,
    pub recasts_from: Vec<String>,
    pub facts_removed: Vec<String>,
    pub facts_added: Vec<String>,
    pub changes: Vec<(String, Change)>,
}

pub struct Language {
    pub name: String,
    pub doc: String,
    /// The traits to generate: `Visit`, `Rewrite`, or `From` and the name of another language.
    pub walks: Vec<String>,
    /// The languages whose programs can be recast in this one.
    pub recasts_from: Vec<String>,
    /// The members of `language::facts::Fact` that hold of its programs.
    pub facts: Vec<String>,
    /// Its own, after those of its ancestors.
    pub conditions: Vec<Condition>,
    /// `Program` comes first.
    pub nonterminals: Vec<Nonterminal>,
}

pub fn fields(patterns: &[Pattern]) -> Vec<&Field> {
    let each = patterns.iter().flat_map(|pattern| match pattern {
        Pattern::Keyword(_) => Vec::new(),
        Pattern::Field(field) => vec![field],
        Pattern::List { items, .. } => fields(items),
    });
    each.collect()
}

impl Field {
    /// Its Rust type, given that of one item.
    pub fn holding(&self, item: &str) -> String {
        match self.count {
            Count::One => item.to_owned(),
            Count::Many => format!("Vec<{item}>"),
            Count::Optional | Count::Tail => format!("Option<{item}>"),
        }
    }
}

impl Form {
    /// Its pattern, or one with a single field if it is simply a type.
    pub fn patterns(&self) -> Vec<Pattern> {
        let (name, ty) = (super::snake_case(&self.name), self.name.clone());
        self.pattern.clone().unwrap_or(vec![Pattern::Field(Field { name, ty, count: Count::One })])
    }

    /// Its field, if it is written as nothing but that, as a reference is written as its variable.
    pub fn only_field(&self) -> Option<&Field> {
        if let Some([Pattern::Field(field)]) = self.pattern.as_deref() { Some(field) } else { None }
    }
}

impl Nonterminal {
    /// A record has none.
    pub fn forms(&self) -> &[Form] {
        if let Shape::Choice(forms) = &self.shape { forms } else { &[] }
    }

    pub fn form(&self, name: &str) -> Option<&Form> {
        self.forms().iter().find(|form| form.name == name)
    }

    pub fn mentions(&self) -> Vec<&str> {
        fn types(patterns: &[Pattern]) -> Vec<&str> {
            fields(patterns).iter().map(|field| field.ty.as_str()).collect()
        }
        fn mentions(form: &Form) -> Vec<&str> {
            form.pattern.as_deref().map_or(vec![form.name.as_str()], types)
        }
        match &self.shape {
            Shape::Record(patterns) => types(patterns),
            Shape::Choice(forms) => forms.iter().flat_map(mentions).collect(),
        }
    }
}

impl Language {
    pub fn find(&self, name: &str) -> Option<&Nonterminal> {
        self.nonterminals.iter().find(|nonterminal| nonterminal.name == name)
    }

    /// The nonterminals whose Rust types it declares. It shares the others with an ancestor.
    pub fn own(&self) -> impl Iterator<Item = &Nonterminal> {
        self.nonterminals.iter().filter(|nonterminal| nonterminal.origin == self.name)
    }

    pub fn is_terminal(&self, name: &str) -> bool {
        self.find(name).is_none()
            && self.nonterminals.iter().any(|it| it.mentions().contains(&name))
    }

    pub fn has_sequence_of(&self, ty: &str) -> bool {
        let patterns = self.nonterminals.iter().flat_map(|one| match &one.shape {
            Shape::Record(patterns) => vec![patterns],
            Shape::Choice(forms) => forms.iter().filter_map(|form| form.pattern.as_ref()).collect(),
        });
        patterns.flat_map(|it| fields(it)).any(|it| it.ty == ty && it.count == Count::Many)
    }

    /// Whether every form of the type `name` is a struct, and so has a span.
    pub fn has_span(&self, name: &str) -> bool {
        self.find(name).is_some_and(|nonterminal| match &nonterminal.shape {
            Shape::Record(_) => true,
            Shape::Choice(forms) => {
                forms.iter().all(|form| form.pattern.is_some() || self.has_span(&form.name))
            }
        })
    }

    /// Whether the type `name` is a terminal, or a choice among nothing else.
    pub fn is_leaf(&self, name: &str) -> bool {
        self.find(name).is_none_or(|nonterminal| match &nonterminal.shape {
            Shape::Record(_) => false,
            Shape::Choice(forms) => {
                forms.iter().all(|form| form.pattern.is_none() && self.is_leaf(&form.name))
            }
        })
    }

    /// The latest condition on the `part` of `owner`.
    pub fn condition(&self, owner: &str, part: &str, is_for_absence: bool) -> Option<&Condition> {
        let names_it = |name: &String| name == part || *name == format!("{owner}.{part}");
        let mut conditions = self.conditions.iter().rev();
        conditions.find(|it| it.is_for_absence == is_for_absence && it.parts.iter().any(names_it))
    }

    /// The Rust type that a form holds. A name that several choices use gets theirs in front.
    pub fn type_of(&self, owner: &Nonterminal, form: &Form) -> String {
        let has_it = |other: &&Nonterminal| match &other.shape {
            Shape::Choice(forms) => {
                forms.iter().any(|other| other.name == form.name && other.pattern.is_some())
            }
            Shape::Record(_) => false,
        };
        let is_shared =
            form.pattern.is_some() && self.nonterminals.iter().filter(has_it).count() > 1;
        if is_shared { format!("{}{}", owner.name, form.name) } else { form.name.clone() }
    }

    /// Whether a form holds a struct, which its enum then boxes.
    pub fn is_boxed(&self, form: &Form) -> bool {
        form.pattern.is_some()
            || self.find(&form.name).is_some_and(|inner| matches!(inner.shape, Shape::Record(_)))
    }
}

/// Works out every language, each after its parent.
pub fn resolve(mut declarations: Vec<Declaration>) -> Result<Vec<Language>, String> {
    let mut languages: Vec<Language> = Vec::new();
    while let Some(first) = declarations.first() {
        let parent = |declaration: &Declaration| {
            languages.iter().find(|known| Some(&known.name) == declaration.parent.as_ref())
        };
        let ready =
            declarations.iter().position(|next| next.parent.is_none() || parent(next).is_some());
        let declaration =
            ready.ok_or_else(|| format!("{} extends an unknown language", first.name))?;
        let declaration = declarations.remove(declaration);
        let language = extend(parent(&declaration), &declaration);
        languages
            .push(language.map_err(|cause| format!("in language {}: {cause}", declaration.name))?);
    }
    Ok(languages)
}

fn extend(parent: Option<&Language>, declaration: &Declaration) -> Result<Language, String> {
    let mut all = parent.map_or(Vec::new(), |parent| parent.nonterminals.clone());
    for (name, change) in &declaration.changes {
        let old = all.iter().position(|old| old.name == *name).map(|at| all.remove(at).shape);
        let shape =
            apply(old, change).map_err(|form| format!("{name} has no form {form} to remove"))?;
        all.push(Nonterminal { name: name.clone(), shape, origin: declaration.name.clone() });
    }

    // Keep what a program can contain, in the order that a reader meets it.
    let mut wanted = vec!["Program".to_owned()];
    let mut nonterminals: Vec<Nonterminal> = Vec::new();
    while !wanted.is_empty() {
        let name = wanted.remove(0);
        if let Some(at) = all.iter().position(|candidate| candidate.name == name) {
            wanted.extend(all[at].mentions().into_iter().map(str::to_owned));
            nonterminals.push(all.remove(at));
        }
    }
    // A type that contains a new type is new too.
    let is_new = |list: &[Nonterminal], name: &str| {
        list.iter().any(|one| one.name == name && one.origin == declaration.name)
    };
    while let Some(at) = nonterminals.iter().position(|outer| {
        outer.origin != declaration.name
            && outer.mentions().iter().any(|inner| is_new(&nonterminals, inner))
    }) {
        nonterminals[at].origin.clone_from(&declaration.name);
    }
    if !is_new(&nonterminals, "Program") {
        return Err("it does not change what a Program can be".to_owned());
    }
    let mut facts = parent.map_or(Vec::new(), |parent| parent.facts.clone());
    for fact in &declaration.facts_removed {
        let position = facts.iter().position(|held| held == fact);
        facts.remove(position.ok_or_else(|| format!("there is no fact {fact} to remove"))?);
    }
    facts.extend_from_slice(&declaration.facts_added);
    let inherited = parent.map_or(&[][..], |parent| &parent.conditions);
    Ok(Language {
        facts,
        conditions: [inherited, &declaration.conditions].concat(),
        name: declaration.name.clone(),
        doc: declaration.doc.clone(),
        walks: declaration.walks.clone(),
        recasts_from: declaration.recasts_from.clone(),
        nonterminals,
    })
}

/// Fails with the name of a form that is not there to remove.
fn apply(old: Option<Shape>, change: &Change) -> Result<Shape, String> {
    match change {
        Change::Record(patterns) => Ok(Shape::Record(patterns.clone())),
        Change::Choice { removed, added } => {
            let mut forms = if let Some(Shape::Choice(forms)) = old { forms } else { Vec::new() };
            for name in removed {
                forms.remove(forms.iter().position(|form| form.name == *name).ok_or(name)?);
            }
            forms.extend(added.iter().cloned());
            Ok(Shape::Choice(forms))
        }
    }
}

/// Patterns as a grammar shows them: with types, and without field names.
pub fn show(patterns: &[Pattern]) -> String {
    let each = patterns.iter().map(|pattern| match pattern {
        Pattern::Keyword(word) => word.clone(),
        Pattern::Field(Field { ty, count, .. }) => match count {
            Count::One => ty.clone(),
            Count::Many => format!("{ty} ..."),
            Count::Optional => format!("{ty}?"),
            Count::Tail => format!(". {ty}?"),
        },
        Pattern::List { square: true, items } => format!("[{}]", show(items)),
        Pattern::List { square: false, items } => format!("({})", show(items)),
    });
    each.collect::<Vec<_>>().join(" ")
}

impl Nonterminal {
    pub fn alternatives(&self) -> Vec<String> {
        match &self.shape {
            Shape::Record(patterns) => vec![show(patterns)],
            Shape::Choice(forms) => forms.iter().map(|form| show(&form.patterns())).collect(),
        }
    }
}
