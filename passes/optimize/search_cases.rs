//! Turns a long chain of tests of one variable against constants into a binary search.
//!
//! That is what `case` on characters or fixnums has become. Symbols have no order until the program
//! is laid out, so a chain of those is left as it is.
//!
//!     (procedure f$1 (x.2)
//!       (a$3 (branch (word= x.2 8) yes$11 b$4)) (b$4 (branch (word= x.2 16) yes$11 c$5))
//!       (c$5 (branch (word= x.2 24) yes$11 d$6)) (d$6 (branch (word= x.2 32) yes$11 e$7))
//!       (e$7 (branch (word= x.2 40) yes$11 f$8)) (f$8 (branch (word= x.2 48) yes$11 g$9))
//!       (g$9 (branch (word= x.2 56) yes$11 h$10)) (h$10 (branch (word= x.2 64) yes$11 no$12))
//!       (yes$11 (return 14)) (no$12 (return 6)))
//!  => (procedure f$1 (x.2)
//!       (a$3
//!         (branch (word< x.2 40) case$16 case$20))
//!       (case$16
//!         (branch (word= x.2 8) yes$11 case$15))
//!       (case$15
//!         (branch (word= x.2 16) yes$11 case$14))
//!       (case$14
//!         (branch (word= x.2 24) yes$11 case$13))
//!       (case$13
//!         (branch (word= x.2 32) yes$11 no$12))
//!       (case$20
//!         (branch (word= x.2 40) yes$11 case$19))
//!       (case$19
//!         (branch (word= x.2 48) yes$11 case$18))
//!       (case$18
//!         (branch (word= x.2 56) yes$11 case$17))
//!       (case$17
//!         (branch (word= x.2 64) yes$11 no$12))
//!       (yes$11
//!         (return 14))
//!       (no$12
//!         (return 6)))

use crate::languages::{blocks::*, prelude::*};
use crate::passes::analysis::graph::Graph;
use crate::passes::rewrites::tidy::tidy;
use std::collections::BTreeMap;

/// A test that fails is nearly free, and a halving is hard to predict, so short chains stay.
const SHORTEST_SEARCH: usize = 8;
const LONGEST_CHAIN: usize = 4;

/// # Method
///
/// A chain starts at a block that compares a variable with a constant word, and goes on through the
/// failing arm for as long as the next block does nothing but compare the same variable, and has no
/// other way in. So the variable cannot change along it, and no link is needed for anything else.
///
/// The constants are sorted, and where one is repeated its first test wins. The search compares raw
/// words, which are ordered whatever their types, so the variable needs no type test. It halves the
/// cases until `LONGEST_CHAIN` or fewer are left, and tests those in turn.
///
/// Each block joins at most one chain. A chain of n tests takes n log n steps to sort, and the new
/// code makes about log n tests in place of n.
pub fn search_cases(mut program: Program, names: &mut Names) -> Program {
    for procedure in &mut program.procedures {
        let (graph, blocks) = (Graph::of(&procedure.blocks), &mut procedure.blocks);
        let (mut is_link, mut added) = (vec![false; blocks.len()], Vec::new());
        for first in 0..blocks.len() {
            let Some((key, ..)) = case(&blocks[first]) else { continue };
            let (mut cases, mut next) = (BTreeMap::new(), first);
            while let Some((var, word, target)) = case(&blocks[next]) {
                let has_one_way_in = graph.predecessors[next].len() == 1;
                let can_link =
                    next == first || has_one_way_in && blocks[next].instructions.is_empty();
                if var != key || is_link[next] || !can_link {
                    break;
                }
                cases.entry(word).or_insert(target);
                (is_link[next], next) = (true, graph.successors[next][1]);
            }
            if cases.len() >= SHORTEST_SEARCH {
                let (span, cold) = (blocks[first].exit.span(), blocks[first].cold);
                let (otherwise, cases) = (blocks[next].label, Vec::from_iter(cases));
                let mut search = Search { names, cold, key, otherwise, blocks: &mut added };
                blocks[first].exit = at(span, || exit! { (jump ,(search.among(&cases))) });
            }
        }
        if !added.is_empty() {
            *blocks = tidy(blocks.drain(..).chain(added).collect());
        }
    }
    program
}

/// The variable and the constant that `block` compares, and where it goes if they are equal.
fn case(block: &Block) -> Option<(Var, i64, Label)> {
    let Exit::Branch(branch) = &block.exit else { return None };
    let Test::Compare(test) = &branch.test else { return None };
    match (test.relation, test.left, test.right) {
        (Relation::Equal, Atom::Var(key), Atom::Integer(word)) => Some((key, word, branch.then)),
        _ => None,
    }
}

struct Search<'a> {
    names: &'a mut Names,
    cold: Option<Cold>,
    key: Var,
    otherwise: Label,
    blocks: &'a mut Vec<Block>,
}

impl Search<'_> {
    /// The block that chooses among `cases`, which are in order.
    fn among(&mut self, cases: &[(i64, Label)]) -> Label {
        let (relation, word, then, otherwise) = match cases {
            [] => return self.otherwise,
            [(word, target), rest @ ..] if cases.len() <= LONGEST_CHAIN => {
                (Relation::Equal, *word, *target, self.among(rest))
            }
            _ => {
                let (lower, upper) = cases.split_at(cases.len() / 2);
                (Relation::Less, upper[0].0, self.among(lower), self.among(upper))
            }
        };
        let label = self.names.label("case");
        let exit = exit! { (branch (,relation ,self.key ,word) ,then ,otherwise) };
        let (span, cold) = (here(), self.cold);
        self.blocks.push(Block { span, label, cold, instructions: Vec::new(), exit });
        label
    }
}
