//! Makes a failing program smaller, one edit at a time.
//!
//! The edits know nothing of Scheme. One that breaks the program changes how it fails, and is
//! dropped.

use super::form::Form;
use std::time::{Duration, Instant};

/// The smallest program found within `patience` for which `still_fails` holds.
pub fn shrink(
    program: Vec<Form>, patience: Duration, still_fails: impl Fn(&[Form]) -> bool,
) -> Vec<Form> {
    let mut shrinker =
        Shrinker { best: Form::List(program), deadline: Instant::now() + patience, still_fails };
    loop {
        let before = shrinker.best.clone();
        // Each try costs a build, so large forms go first and take their parts with them.
        for least_parts in [40, 8, 1] {
            shrinker.shrink_inside(&[], least_parts);
        }
        if shrinker.best == before {
            return before.items().to_vec();
        }
    }
}

struct Shrinker<Test> {
    best: Form,
    deadline: Instant,
    still_fails: Test,
}

impl<Test: Fn(&[Form]) -> bool> Shrinker<Test> {
    /// Edits the items of the form at `path`: last first, so that uses go before their definitions.
    fn shrink_inside(&mut self, path: &[usize], least_parts: usize) {
        let paths: Vec<Vec<usize>> =
            (0..self.at(path).items().len()).rev().map(|index| [path, &[index]].concat()).collect();
        let is_large = |form: &Form| path.is_empty() || form.parts().len() >= least_parts;
        for item in &paths {
            let is_keyword =
                !path.is_empty() && item.ends_with(&[0]) && !self.at(item).text().is_empty();
            if is_large(self.at(item)) && !is_keyword {
                self.try_edit(item, None);
            }
        }
        for index in (0..self.at(path).items().len()).rev() {
            let item = [path, &[index]].concat();
            if self.at(&item).parts().len() >= least_parts.max(2) {
                while replacements(self.at(&item)).iter().any(|new| self.try_edit(&item, Some(new)))
                {
                }
                self.shrink_inside(&item, least_parts);
            }
        }
    }

    fn at(&self, path: &[usize]) -> &Form {
        path.iter().fold(&self.best, |form, &index| &form.items()[index])
    }

    /// Replaces or removes the form at `path`, if the program still fails then.
    fn try_edit(&mut self, path: &[usize], new: Option<&Form>) -> bool {
        if Instant::now() >= self.deadline {
            return false;
        }
        let smaller = edit(&self.best, path, new).expect("the path leads inside the program");
        let is_kept = (self.still_fails)(smaller.items());
        if is_kept {
            self.best = smaller;
        }
        is_kept
    }
}

/// What a list might give way to: a constant, or one of its operands.
fn replacements(form: &Form) -> Vec<Form> {
    let Some((_, operands)) = form.items().split_first() else {
        return Vec::new();
    };
    std::iter::once(Form::atom(1)).chain(operands.iter().rev().cloned()).collect()
}

fn edit(form: &Form, path: &[usize], new: Option<&Form>) -> Option<Form> {
    let Some((&index, rest)) = path.split_first() else {
        return new.cloned();
    };
    let mut items = form.items().to_vec();
    items.splice(index..=index, edit(&form.items()[index], rest, new));
    Some(Form::List(items))
}
