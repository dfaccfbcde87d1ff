//! What generated printers are made of.
//!
//! A node shows its parts to a [`Page`], in the order that they are written. One page makes a datum
//! of them, and another only collects the names.

use crate::common::prelude::*;
use crate::common::syntax::datum::{Kind, List};
use crate::common::terminals::{names::Mentions, notation::BINDING_MARK};
use std::rc::Rc;

pub trait Show {
    fn show(&self, page: &mut dyn Page);
}

/// A terminal of any type.
pub trait Leaf {
    fn datum(&self) -> Datum;
}

impl<T: Syntax> Leaf for T {
    fn datum(&self) -> Datum {
        self.print()
    }
}

pub trait Page {
    fn node(&mut self, node: &dyn Show);
    fn var(&mut self, var: &Var);
    fn new_var(&mut self, var: &Var);
    fn label(&mut self, label: &Label);
    fn new_label(&mut self, label: &Label);
    fn terminal(&mut self, _terminal: &dyn Leaf) {}
    fn keyword(&mut self, _word: &str) {}
    fn open(&mut self) {}
    /// The next part is the tail of its list.
    fn dot(&mut self) {}
    fn close(&mut self, _span: Span, _square: bool) {}
    /// Gives the latest part this span.
    fn place(&mut self, _span: Span) {}
}

pub fn print(node: &dyn Show) -> Datum {
    let mut printer = Printer::default();
    node.show(&mut printer);
    printer.items.pop().expect("a node is one datum")
}

#[derive(Default)]
struct Printer {
    /// Those of all the lists that are open.
    items: Vec<Datum>,
    /// Where each of those lists starts.
    starts: Vec<usize>,
    has_tail: bool,
}

impl Printer {
    fn binder(&mut self, mut name: Datum) {
        if let Kind::Identifier(identifier) = &mut name.kind {
            identifier.mark = BINDING_MARK;
        }
        self.items.push(name);
    }
}

impl Page for Printer {
    fn node(&mut self, node: &dyn Show) {
        node.show(self);
    }

    fn var(&mut self, var: &Var) {
        self.terminal(var);
    }

    fn new_var(&mut self, var: &Var) {
        self.binder(var.print());
    }

    fn label(&mut self, label: &Label) {
        self.terminal(label);
    }

    fn new_label(&mut self, label: &Label) {
        self.binder(label.print());
    }

    fn terminal(&mut self, terminal: &dyn Leaf) {
        self.items.push(terminal.datum());
    }

    fn keyword(&mut self, word: &str) {
        self.items.push(Datum::word(word));
    }

    fn open(&mut self) {
        self.starts.push(self.items.len());
    }

    fn dot(&mut self) {
        self.has_tail = true;
    }

    fn close(&mut self, span: Span, square: bool) {
        let mut items = self.items.split_off(self.starts.pop().expect("a list is open"));
        let tail = if std::mem::take(&mut self.has_tail) { items.pop() } else { None };
        self.items.push(match tail {
            Some(tail) if items.is_empty() => tail,
            tail => Datum { span, kind: Kind::List(Rc::new(List { items, tail, square })) },
        });
    }

    fn place(&mut self, span: Span) {
        let latest = self.items.pop().expect("a part has been shown");
        self.items.push(latest.at(span));
    }
}

impl Page for Mentions {
    fn node(&mut self, node: &dyn Show) {
        node.show(self);
    }

    fn var(&mut self, var: &Var) {
        self.used_vars.insert(*var);
    }

    fn new_var(&mut self, var: &Var) {
        self.bound_vars.push(*var);
    }

    fn label(&mut self, label: &Label) {
        self.used_labels.insert(*label);
    }

    fn new_label(&mut self, label: &Label) {
        self.bound_labels.push(*label);
    }
}
