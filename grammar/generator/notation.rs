//! Reads a `.grammar` file.

use super::model::{Change, Condition, Count, Declaration, Field, Form, Pattern};

/// An S-expression.
enum Tree {
    Word(String),
    Text(String),
    List { square: bool, items: Vec<Tree> },
}

pub fn parse(text: &str) -> Result<Vec<Declaration>, String> {
    trees(&mut text.chars().peekable(), None)?.iter().map(declaration).collect()
}

fn trees(
    input: &mut std::iter::Peekable<std::str::Chars>, closer: Option<char>,
) -> Result<Vec<Tree>, String> {
    let mut items = Vec::new();
    loop {
        match input.next() {
            next if next == closer => return Ok(items),
            None | Some(')' | ']') => return Err("the brackets do not match".to_owned()),
            Some(';') => while input.next_if(|&next| next != '\n').is_some() {},
            Some('"') => items.push(Tree::Text(input.take_while(|&next| next != '"').collect())),
            Some('(') => items.push(Tree::List { square: false, items: trees(input, Some(')'))? }),
            Some('[') => items.push(Tree::List { square: true, items: trees(input, Some(']'))? }),
            Some(first) if first.is_whitespace() => {}
            Some(first) => {
                let rest = std::iter::from_fn(|| {
                    input.next_if(|&next| !next.is_whitespace() && !"()[]".contains(next))
                });
                items.push(Tree::Word(std::iter::once(first).chain(rest).collect()));
            }
        }
    }
}

/// The first word of a list, and the rest of it.
fn headed(tree: &Tree) -> Option<(&str, &[Tree])> {
    let Tree::List { items, .. } = tree else { return None };
    let (Tree::Word(head), rest) = items.split_first()? else { return None };
    Some((head, rest))
}

fn words(trees: &[Tree]) -> Result<Vec<String>, String> {
    let word = |tree: &Tree| {
        if let Tree::Word(word) = tree { Ok(word.clone()) } else { Err("expected a name") }
    };
    Ok(trees.iter().map(word).collect::<Result<_, _>>()?)
}

fn declaration(tree: &Tree) -> Result<Declaration, String> {
    let Some(("language", [Tree::Word(name), clauses @ ..])) = headed(tree) else {
        return Err("expected (language Name ...)".to_owned());
    };
    let mut declaration = Declaration { name: name.clone(), ..Declaration::default() };
    for tree in clauses {
        clause(tree, &mut declaration).map_err(|cause| format!("in language {name}: {cause}"))?;
    }
    Ok(declaration)
}

fn clause(tree: &Tree, declaration: &mut Declaration) -> Result<(), String> {
    if let Tree::Text(doc) = tree {
        declaration.doc = doc.split_whitespace().collect::<Vec<_>>().join(" ");
        return Ok(());
    }
    match headed(tree).ok_or("expected a clause in parentheses")? {
        ("extends", [Tree::Word(parent)]) => declaration.parent = Some(parent.clone()),
        ("walks", traits) => declaration.walks = words(traits)?,
        ("recasts-from", sources) => declaration.recasts_from = words(sources)?,
        (keyword @ ("only-with" | "optional-with"), [Tree::List { items, .. }, parts @ ..]) => {
            let (extras, parts, is_for_absence) =
                (words(items)?, words(parts)?, keyword == "optional-with");
            declaration.conditions.push(Condition { extras, parts, is_for_absence });
        }
        ("facts", edits) => {
            for edit in edits {
                match headed(edit) {
                    Some(("-", names)) => declaration.facts_removed.extend(words(names)?),
                    Some(("+", names)) => declaration.facts_added.extend(words(names)?),
                    _ => return Err("facts needs `(+ Fact ...)` or `(- Fact ...)`".to_owned()),
                }
            }
        }
        (name, [Tree::Word(equals), rest @ ..]) if equals == "=" => {
            declaration.changes.push((name.to_owned(), Change::Record(patterns(rest)?)));
        }
        (name, edits) => {
            let (mut removed, mut added) = (Vec::new(), Vec::new());
            for edit in edits {
                match headed(edit) {
                    Some(("-", names)) => removed.extend(words(names)?),
                    Some(("+", forms)) => {
                        added.extend(forms.iter().map(form).collect::<Result<Vec<_>, _>>()?)
                    }
                    _ => {
                        return Err(format!(
                            "{name} needs `= pattern`, `(+ form ...)` or `(- Name ...)`"
                        ));
                    }
                }
            }
            declaration.changes.push((name.to_owned(), Change::Choice { removed, added }));
        }
    }
    Ok(())
}

fn form(tree: &Tree) -> Result<Form, String> {
    match (tree, headed(tree)) {
        (Tree::Word(name), _) => Ok(Form { name: name.clone(), pattern: None }),
        (_, Some((name, pattern @ [_]))) => {
            Ok(Form { name: name.to_owned(), pattern: Some(patterns(pattern)?) })
        }
        _ => Err("a form is a type's name or [Name pattern]".to_owned()),
    }
}

fn patterns(trees: &[Tree]) -> Result<Vec<Pattern>, String> {
    let mut result: Vec<Pattern> = Vec::new();
    let mut count = Count::One;
    for tree in trees {
        match tree {
            Tree::Text(_) => return Err("a pattern cannot hold a string".to_owned()),
            Tree::List { square, items } => {
                result.push(Pattern::List { square: *square, items: patterns(items)? })
            }
            Tree::Word(word) => match (word.as_str(), word.split_once(':'), result.last_mut()) {
                ("...", _, Some(Pattern::Field(field))) => field.count = Count::Many,
                ("?", _, Some(Pattern::Field(field))) => field.count = Count::Optional,
                ("..." | "?", ..) => return Err(format!("{word} must follow a field")),
                (".", ..) => count = Count::Tail,
                (_, Some((name, ty)), _) if !name.is_empty() && !ty.is_empty() => {
                    let (name, ty) = (name.to_owned(), ty.to_owned());
                    result.push(Pattern::Field(Field { name, ty, count }));
                }
                _ => result.push(Pattern::Keyword(word.clone())),
            },
        }
    }
    Ok(result)
}
