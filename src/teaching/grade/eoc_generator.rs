//! Makes programs of one chapter of Essentials of Compilation from a seed.
//!
//! Each expression is made for a type. A program starts by binding many variables and ends by adding
//! up all that they hold, so they are live at once, and a wrong one shows in the result.

use super::comparison::laid_out;
use super::dice::Dice;
use super::samples::{Author, Sample};
use crate::interpreter::Input;
use crate::languages::eoc::Chapter::{self, *};
use crate::languages::prelude::StaticType::{self, Array, Boolean, Function, Integer, Vector};
use crate::teaching::verify::Expectation;

/// They are few, so that one often shadows another.
const NAMES: [&str; 6] = ["a", "b", "c", "x", "y", "tmp"];
const NUMBERS: [i64; 9] = [0, 1, 2, 3, 5, 7, -1, -4, 100];
const DEPTH: usize = 3;
const MOST_VARIABLES: usize = 16;
const ARRAY_LENGTH: usize = 3;
const MOST_BYTES: usize = 4000;
const MOST_STEPS: u64 = 5000;

pub fn generated(seed: u64, count: usize, chapter: Chapter) -> Vec<Sample> {
    let mut generator =
        Generator { dice: Dice(seed), chapter, scope: Vec::new(), functions: Vec::new() };
    let mut samples = Vec::new();
    while samples.len() < count {
        let name = format!("generated-{seed}-{}.rkt", samples.len() + 1);
        let mut sample =
            Sample::new(&name, Author::Generator, laid_out(generator.program()).as_bytes());
        sample.input =
            String::from_iter((0..100).map(|_| format!("{}\n", generator.dice.below(50)))).into();
        if sample.source.len() < MOST_BYTES && is_sound(&sample, chapter) {
            samples.push(sample);
        }
    }
    samples
}

/// Whether the chapter takes the program, and it soon ends, with input to spare.
pub fn is_sound(sample: &Sample, chapter: Chapter) -> bool {
    let input = Input::of(sample.input.clone());
    let expectation =
        Expectation::of_racket(&sample.name, &sample.source, chapter, &input, MOST_STEPS);
    matches!(expectation, Ok(Expectation::Racket(source)) if source.complaints.is_empty())
}

struct Generator {
    dice: Dice,
    chapter: Chapter,
    /// Innermost last.
    scope: Vec<(String, StaticType)>,
    functions: Vec<(String, StaticType)>,
}

impl Generator {
    fn program(&mut self) -> String {
        let mut text = String::new();
        self.functions.clear();
        for number in 0..if self.chapter.includes(Functions) { self.dice.below(4) } else { 0 } {
            let count = self.dice.pick(&[0, 1, 2, 2, 3, 6, 8]);
            let (params, result) =
                (Vec::from_iter((0..count).map(|_| self.any_type(1))), self.any_type(1));
            let (declared, body) = self.function(&params, &result, DEPTH);
            text += &format!("(define (f{number} {declared}) : {result} {body})\n");
            self.functions.push((format!("f{number}"), StaticType::function(params, result)));
        }
        let count = 1 + self.dice.below(MOST_VARIABLES);
        for number in 0..count {
            let kind = self.any_type(2);
            text += &format!(
                "(let ([v{number} {}]) ",
                self.expr(&kind, 1 + 2 * usize::from(count < 6))
            );
            self.scope.push((format!("v{number}"), kind));
        }
        let mut sum = self.expr(&Integer, DEPTH);
        for (name, kind) in std::mem::take(&mut self.scope) {
            sum = format!("(+ {sum} {})", self.digest(&name, &kind));
        }
        text + &sum + &")".repeat(count)
    }

    /// An integer that depends on all that is in `value`.
    fn digest(&mut self, value: &str, kind: &StaticType) -> String {
        match kind {
            Boolean => format!("(if {value} 1 2)"),
            Vector(slots) => slots.iter().enumerate().fold(
                format!("(vector-length {value})"),
                |sum, (at, slot)| {
                    format!(
                        "(- {} {sum})",
                        self.digest(&format!("(vector-ref {value} {at})"), slot)
                    )
                },
            ),
            Array(element) => self.digest(&format!("(vector-ref {value} 1)"), element),
            Function(params, result) => {
                let call = format!("({value} {})", self.exprs(params, 0));
                self.digest(&call, result)
            }
            _ => value.to_owned(),
        }
    }

    fn any_type(&mut self, depth: usize) -> StaticType {
        let (chapter, count) = (self.chapter, 1 + self.dice.below(3));
        match self.dice.below(if depth == 0 { 5 } else { 10 }) {
            4 if chapter.includes(Conditionals) => Boolean,
            5 | 6 if chapter.includes(Tuples) => {
                StaticType::vector(Vec::from_iter((0..count).map(|_| self.any_type(depth - 1))))
            }
            7 if chapter.includes(Arrays) => Array(self.any_type(depth - 1).into()),
            8 if chapter.includes(Lambda) => StaticType::function(
                Vec::from_iter((1..count).map(|_| self.any_type(0))),
                self.any_type(depth - 1),
            ),
            9 if !self.functions.is_empty() => self.dice.pick(&self.functions).1,
            _ => Integer,
        }
    }

    /// The parameters as they are declared, and the body.
    fn function(
        &mut self, params: &[StaticType], result: &StaticType, depth: usize,
    ) -> (String, String) {
        let outer = self.scope.len();
        self.scope
            .extend(params.iter().enumerate().map(|(at, kind)| (format!("p{at}"), kind.clone())));
        let declared =
            self.scope[outer..].iter().map(|(name, kind)| format!("[{name} : {kind}] ")).collect();
        let body = self.expr(result, depth);
        self.scope.truncate(outer);
        (declared, body)
    }

    fn visible(&self) -> Vec<(String, StaticType)> {
        let is_visible = |&(at, entry): &(usize, &(String, _))| {
            self.scope[at + 1..].iter().all(|it| it.0 != entry.0)
        };
        self.scope.iter().enumerate().filter(is_visible).map(|(_, entry)| entry.clone()).collect()
    }

    fn exprs(&mut self, kinds: &[StaticType], depth: usize) -> String {
        kinds.iter().map(|kind| self.expr(kind, depth) + " ").collect()
    }

    fn expr(&mut self, kind: &StaticType, depth: usize) -> String {
        let known = [self.visible(), self.functions.clone()].concat();
        let fitting = Vec::from_iter(known.iter().filter(|it| it.1.agrees_with(kind)));
        let (chapter, inner) = (self.chapter, depth.saturating_sub(1));
        let can_make = chapter.includes(Lambda) || !matches!(kind, Function(..));
        match if depth == 0 { self.dice.below(3) } else { self.dice.below(14) } {
            0 | 1 if !fitting.is_empty() => self.dice.pick(&fitting).0.clone(),
            3 | 4 => {
                let (name, held) = (self.dice.pick(&NAMES), self.any_type(1));
                let init = self.expr(&held, inner);
                self.scope.push((name.to_owned(), held));
                let body = self.expr(kind, inner);
                self.scope.pop();
                format!("(let ([{name} {init}]) {body})")
            }
            5 | 6 if chapter.includes(Conditionals) => {
                format!("(if {})", self.exprs(&[Boolean, kind.clone(), kind.clone()], inner))
            }
            7 | 8 if chapter.includes(Loops) => {
                format!("(begin {} {})", self.effect(inner), self.expr(kind, inner))
            }
            9..12 if let Some(part) = self.part_of(&known, kind, inner) => part,
            _ if can_make => self.make(kind, depth),
            _ => self.dice.pick(&fitting).0.clone(),
        }
    }

    /// A slot or a result of one of the things `known`.
    fn part_of(
        &mut self, known: &[(String, StaticType)], kind: &StaticType, depth: usize,
    ) -> Option<String> {
        let first = self.dice.below(known.len().max(1));
        known[first..].iter().chain(known).find_map(|(name, whole)| match whole {
            Vector(slots) => Some(format!(
                "(vector-ref {name} {})",
                slots.iter().position(|it| it.agrees_with(kind))?
            )),
            Array(element) if element.agrees_with(kind) => {
                Some(format!("(vector-ref {name} (- 2 1))"))
            }
            Function(params, result) if result.agrees_with(kind) => {
                Some(format!("({name} {})", self.exprs(params, depth)))
            }
            _ => None,
        })
    }

    fn make(&mut self, kind: &StaticType, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match (kind, self.dice.below(if depth == 0 { 2 } else { 7 })) {
            (Vector(slots), _) => format!("(vector {})", self.exprs(slots, inner)),
            (Array(element), _) => {
                format!("(make-vector {ARRAY_LENGTH} {})", self.expr(element, inner))
            }
            (Function(params, result), _) => {
                let (declared, body) = self.function(params, result, inner);
                format!("(lambda: ({declared}) : {result} {body})")
            }
            (Boolean, 0 | 1) => self.dice.pick(&["#t", "#f"]).to_owned(),
            (Boolean, 2) => format!("(not {})", self.expr(kind, inner)),
            (Boolean, 3) => format!(
                "({} {})",
                self.dice.pick(&["and", "or", "eq?"]),
                self.exprs(&[Boolean, Boolean], inner)
            ),
            (Boolean, _) => format!(
                "({} {})",
                self.dice.pick(&["<", "<=", ">", ">=", "eq?"]),
                self.exprs(&[Integer, Integer], inner)
            ),
            (_, 0) => self.dice.pick(&NUMBERS).to_string(),
            (_, 1) => "(read)".to_owned(),
            (_, 2) => format!("(- {})", self.expr(kind, inner)),
            (_, 3) if self.chapter.includes(Arrays) => {
                format!("(* {})", self.exprs(&[Integer, Integer], inner))
            }
            _ => format!(
                "({} {})",
                self.dice.pick(&["+", "-"]),
                self.exprs(&[Integer, Integer], inner)
            ),
        }
    }

    fn effect(&mut self, depth: usize) -> String {
        let visible = self.visible();
        if visible.is_empty() {
            return "(void)".to_owned();
        }
        match (self.dice.pick(&visible), self.dice.below(4)) {
            (_, 0) => format!(
                "(let ([i 0]) (while (< i 3) (begin {} (set! i (+ i 1)))))",
                self.effect(depth.saturating_sub(1))
            ),
            ((name, Vector(slots)), 1 | 2) => {
                format!("(vector-set! {name} 0 {})", self.expr(&slots[0], depth))
            }
            ((name, Array(element)), 1 | 2) => {
                format!("(vector-set! {name} 1 {})", self.expr(&element, depth))
            }
            ((name, kind), _) => format!("(set! {name} {})", self.expr(&kind, depth)),
        }
    }
}
