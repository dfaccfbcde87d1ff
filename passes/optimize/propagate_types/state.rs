//! What is known of each variable at one point, and what a test adds to that.

use super::facts::{self, FIXNUM, FLONUM, Fact, NUMBER, OTHER_NUMBER, RECORD};
use crate::languages::{blocks::*, prelude::*};

#[derive(Clone)]
pub struct State<'a> {
    /// Any other variable may be anything.
    pub facts: HashMap<Var, Fact>,
    pub statics: &'a HashMap<Label, Fact>,
}

/// What some test's operands must be for it to go one way.
pub type Refinement = [(Atom, Fact); 2];

impl State<'_> {
    pub fn get(&self, atom: Atom) -> Fact {
        match atom {
            Atom::Var(var) => self.facts.get(&var).copied().unwrap_or(Fact::ANYTHING),
            Atom::Integer(word) => Fact::of_word(word),
            Atom::Label(label) => self.statics.get(&label).copied().unwrap_or(Fact::ANYTHING),
            Atom::Immediate(Immediate::Symbol(_)) => Fact::of_type(Type::Symbol),
            Atom::Immediate(constant) => {
                constant.word().map_or(Fact::of_type(Type::Flonum), Fact::of_word)
            }
        }
    }

    /// Adds `fact` to what is known of `atom`.
    pub fn learn(&mut self, atom: Atom, fact: Fact) {
        if let Atom::Var(var) = atom {
            self.facts.insert(var, self.get(atom).and(fact));
        }
    }

    /// A test of words that means the same as `test`, if its operands allow one.
    pub fn cheaper(&self, test: &Test) -> Option<Test> {
        let Test::CompareNumbers(test) = test else { return None };
        let (left, right) = (self.get(test.left), self.get(test.right));
        let is_one_word = |fact: Fact| fact.kinds & (FLONUM | OTHER_NUMBER) == 0;
        let is_enough = match test.relation {
            GenericRelation::Eqv => is_one_word(left) || is_one_word(right),
            _ => left.is(FIXNUM) && right.is(FIXNUM),
        };
        let relation = test.relation.on_fixnums();
        is_enough.then(|| at(test.span, || test! { (,relation ,test.left ,test.right) }))
    }

    /// What follows if `test` has this `outcome`, or `None` if it cannot.
    pub fn given(&self, test: &Test, outcome: bool) -> Option<Refinement> {
        if let Some(cheaper) = self.cheaper(test) {
            return self.given(&cheaper, outcome);
        }
        let one = |atom: Atom, fact: Fact| [(atom, fact); 2];
        let refinement = match test {
            // Ports share their kind with other values.
            Test::Is(is) if is.kind == Type::Port => one(is.operand, Fact::ANYTHING),
            Test::Is(is) => {
                let (fact, tested) = (self.get(is.operand), Fact::of_type(is.kind));
                // Only a test of a whole kind says anything when it fails: a fixnum may still not
                // be a byte.
                let excluded =
                    if tested == Fact::of_kinds(tested.kinds) { tested.kinds } else { 0 };
                // The range of code points has a gap, which starts at 0xD800.
                let always_holds =
                    fact.and(tested) == fact && (is.kind != Type::CodePoint || fact.high < 0xD800);
                let otherwise = if always_holds { Fact::NOTHING } else { fact.without(excluded) };
                one(is.operand, if outcome { fact.and(tested) } else { otherwise })
            }
            Test::Instance(test) => {
                let fact = self.get(test.operand);
                let tested = match test.descriptor {
                    Atom::Label(label) => Fact::identified(RECORD, label),
                    _ => Fact::of_kinds(RECORD),
                };
                let is_only_type = tested.identity.is_some() && fact.identity == tested.identity;
                let otherwise = if is_only_type { fact.without(RECORD) } else { fact };
                one(test.operand, if outcome { fact.and(tested) } else { otherwise })
            }
            Test::Overflows(test) => {
                let result =
                    facts::result(test.operator, self.get(test.left), self.get(test.right));
                let cannot = outcome && result.is(FIXNUM);
                one(test.left, if cannot { Fact::NOTHING } else { Fact::ANYTHING })
            }
            Test::Compare(test) => {
                let (left, right) = (self.get(test.left), self.get(test.right));
                let is_same = test.left == test.right;
                let [left, right] = compare(test.relation, outcome, left, right, is_same);
                let is_constant = |atom: Atom| !matches!(atom, Atom::Var(_));
                let are_constants = is_constant(test.left) && is_constant(test.right);
                let is_equality = matches!(test.relation, Relation::Equal | Relation::NotEqual);
                // Two constants are the same word only if they are the same constant.
                let claims_same = outcome == (test.relation == Relation::Equal);
                let is_wrong = are_constants && is_equality && is_same != claims_same;
                [(test.left, if is_wrong { Fact::NOTHING } else { left }), (test.right, right)]
            }
            Test::CompareNumbers(test) => {
                let is_eqv = test.relation == GenericRelation::Eqv;
                let fact = if is_eqv { Fact::ANYTHING } else { Fact::of_kinds(NUMBER) };
                // An operand that is no number fails when the test runs, so the test must stay.
                return Some([(test.left, fact), (test.right, fact)]);
            }
        };
        refinement.iter().all(|(_, fact)| fact.kinds != 0).then_some(refinement)
    }

    /// The outcome of `test`, if it can have only one.
    pub fn decide(&self, test: &Test) -> Option<bool> {
        [true, false].into_iter().find(|&outcome| self.given(test, !outcome).is_none())
    }
}

fn compare(relation: Relation, outcome: bool, left: Fact, right: Fact, is_same: bool) -> [Fact; 2] {
    use Relation::{Below, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    // `small + gap <= large`
    let ordered = |small: Fact, large: Fact, gap: i64| {
        [small.within(i64::MIN, large.high - gap), large.within(small.low + gap, i64::MAX)]
    };
    let swapped = |[first, second]: [Fact; 2]| [second, first];
    match (relation, outcome) {
        (Equal, true) | (NotEqual, false) => [left.and(right); 2],
        (Equal | NotEqual, _) if is_same => [Fact::NOTHING; 2],
        (Equal | NotEqual, _) => [other_than(left, right), other_than(right, left)],
        _ if !(left.is(FIXNUM) && right.is(FIXNUM)) => [left, right],
        (Less, true) | (GreaterOrEqual, false) => ordered(left, right, 1),
        (LessOrEqual, true) | (Greater, false) => ordered(left, right, 0),
        (Greater, true) | (LessOrEqual, false) => swapped(ordered(right, left, 1)),
        (GreaterOrEqual, true) | (Less, false) => swapped(ordered(right, left, 0)),
        (Below, true) if right.low >= 0 => ordered(left.within(0, i64::MAX), right, 1),
        (Below, false) if left.low >= 0 && right.low >= 0 => swapped(ordered(right, left, 0)),
        _ => [left, right],
    }
}

/// `fact`, given that the value is not `other`.
fn other_than(fact: Fact, other: Fact) -> Fact {
    match other.word() {
        Some(_) if other.is(FIXNUM) => fact.within(
            fact.low + i64::from(fact.low == other.low),
            fact.high - i64::from(fact.high == other.low),
        ),
        Some(_) => fact.without(other.kinds),
        None => fact,
    }
}
