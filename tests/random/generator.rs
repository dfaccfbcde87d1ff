//! Makes a program from a seed, by filling in the templates that `rules.rs` describes.

use super::dice::Dice;
use super::form::Form;
use super::rules::{GRAMMAR, Rule, is_directive};

/// Sections are added until the program has this many atoms and lists, taken in turn by seed. In a
/// small program most procedures have one call, and the inliner treats them differently.
const PROGRAM_PARTS: [usize; 4] = [200, 300, 400, 900];

/// The size that each section shares out among its expressions.
const SECTION_SIZE: usize = 26;

/// Limits on how often one expression runs, and on the work of one call in all its runs. Without
/// them, loops that call procedures that loop would take exponential time.
const MOST_REPEATS: usize = 300;
const MOST_WORK: usize = 3000;

type Kind = &'static str;

/// The forms of a program, but for its `import`.
pub fn generate(seed: u64) -> Vec<Form> {
    let mut generator = Generator {
        dice: Dice::new(seed),
        variables: Vec::new(),
        procedures: Vec::new(),
        repeats: 1,
        work: 0,
        instances: 0,
    };
    let parts = PROGRAM_PARTS[seed as usize % PROGRAM_PARTS.len()];
    let mut program = generator.make("opening", SECTION_SIZE);
    while program.iter().map(|form| form.parts().len()).sum::<usize>() < parts {
        program.extend(generator.make("section", SECTION_SIZE));
    }
    program.extend(generator.make("ending", SECTION_SIZE / 4));
    [Form::read_all(include_str!("rules/prelude.scm")), program].concat()
}

struct Generator {
    dice: Dice,
    variables: Vec<Variable>,
    procedures: Vec<Procedure>,
    /// How often the expression being made will run.
    repeats: usize,
    /// An estimate of how many expressions those made so far will evaluate.
    work: usize,
    instances: usize,
}

#[derive(Clone)]
struct Variable {
    name: Form,
    kind: Kind,
    is_assignable: bool,
}

#[derive(Clone)]
struct Procedure {
    name: Form,
    result: Kind,
    parameters: Vec<Kind>,
    work: usize,
}

/// One use of a template.
struct Instance {
    /// Makes its names fresh.
    number: usize,
    /// What `T`, `A` and `B` stand for.
    kinds: [Kind; 3],
    parameters: Vec<Kind>,
    /// The mean size of a hole.
    share: usize,
    work_before: usize,
}

impl Instance {
    fn kinds(&self, word: Kind) -> Vec<Kind> {
        match ["T", "A", "B"].iter().position(|variable| *variable == word) {
            Some(index) => vec![self.kinds[index]],
            None if word == "P" => self.parameters.clone(),
            None => vec![word],
        }
    }

    fn names(&self, word: &str) -> Vec<Form> {
        let fresh = |stem: &str| Form::atom(format!("{stem}.{}", self.number));
        match word.strip_prefix('%') {
            Some("P") => {
                (0..self.parameters.len()).map(|index| fresh(&format!("p{index}"))).collect()
            }
            Some(stem) => vec![fresh(stem)],
            None => vec![Form::atom(word)],
        }
    }
}

impl Generator {
    fn make(&mut self, kind: Kind, size: usize) -> Vec<Form> {
        self.work += self.repeats;
        if size > 0 {
            if self.dice.percent(25)
                && let Some(call) = self.affordable_call(kind, size - 1)
            {
                return vec![call];
            }
            let is_general =
                kind == "effect" || GRAMMAR.kinds.iter().any(|(_, known)| known == kind);
            // The rules for any kind are large, so they are rare where little size is left.
            let wanted =
                if is_general && self.dice.percent((8 * size).min(55)) { "T" } else { kind };
            if let Some(rule) = self.pick_rule(&GRAMMAR.rules, wanted) {
                return self.apply(rule, kind, size - 1);
            }
        }
        let variables = self.variables.iter().filter(|known| known.kind == kind);
        if self.dice.percent((30 + 15 * variables.clone().count()).min(80))
            && let Some(variable) = self.dice.pick_late(variables)
        {
            return vec![variable.name.clone()];
        }
        let leaf =
            self.pick_rule(&GRAMMAR.leaves, kind).unwrap_or_else(|| panic!("`{kind}` has no leaf"));
        self.apply(leaf, kind, 0)
    }

    fn pick_rule(&mut self, rules: &'static [Rule], kind: Kind) -> Option<&'static Rule> {
        let fits = |rule: &&Rule| {
            rule.kind == kind && (rule.repeats == 1 || rule.repeats * self.repeats <= MOST_REPEATS)
        };
        self.dice.pick_weighted(rules.iter().filter(fits).map(|rule| (rule.weight, rule)))
    }

    fn pick_kind(&mut self) -> Kind {
        self.dice
            .pick_weighted(GRAMMAR.kinds.iter().map(|(weight, kind)| (*weight, kind.as_str())))
            .unwrap()
    }

    fn apply(&mut self, rule: &'static Rule, kind: Kind, size: usize) -> Vec<Form> {
        self.instances += 1;
        let arity =
            1 + if self.dice.percent(20) { self.dice.below(12) } else { self.dice.below(3) };
        let instance = Instance {
            number: self.instances,
            kinds: [kind, self.pick_kind(), self.pick_kind()],
            parameters: (0..arity).map(|_| self.pick_kind()).collect(),
            share: size.div_ceil(rule.holes.max(1)),
            work_before: self.work,
        };
        self.fill(&rule.template, &instance)
    }

    /// An expression of each of `kinds`, with sizes that add up to about `size`.
    fn make_each(&mut self, kinds: &[Kind], size: usize) -> Vec<Form> {
        let mean = size / kinds.len().max(1);
        let make = |kind: &Kind| {
            let size = mean / 2 + self.dice.below(mean + 1);
            self.make(kind, size)
        };
        kinds.iter().flat_map(make).collect()
    }

    fn fill(&mut self, template: &'static Form, instance: &Instance) -> Vec<Form> {
        match template {
            Form::Atom(word) => match word.strip_prefix('?') {
                Some(kind) => self.make_each(&instance.kinds(kind), instance.share),
                None => instance.names(word),
            },
            Form::List(items) if items.first().is_some_and(|head| is_directive(head.text())) => {
                self.obey(items[0].text(), &items[1..], instance)
            }
            Form::List(items) => {
                let (variables, procedures, repeats) =
                    (self.variables.len(), self.procedures.len(), self.repeats);
                let list = Form::List(self.fill_each(items, instance));
                self.variables.truncate(variables);
                self.procedures.truncate(procedures);
                self.repeats = repeats;
                vec![list]
            }
        }
    }

    fn fill_each(&mut self, templates: &'static [Form], instance: &Instance) -> Vec<Form> {
        templates.iter().flat_map(|template| self.fill(template, instance)).collect()
    }

    fn obey(
        &mut self, directive: &str, operands: &'static [Form], instance: &Instance,
    ) -> Vec<Form> {
        match (directive, operands) {
            ("?leaf", [kind]) => self.make_each(&instance.kinds(kind.text()), 0),
            ("?bindings", []) => {
                let values = self.make_each(&instance.parameters, instance.share);
                let names = instance.names("%P").into_iter();
                names.zip(values).map(|(name, value)| Form::List(vec![name, value])).collect()
            }
            ("?one", choices) => {
                let choice = self.dice.pick(choices);
                self.fill(choice, instance)
            }
            ("?between", [low, high]) => {
                let (low, high) = (low.number::<i64>(), high.number::<i64>());
                vec![Form::atom(low + self.dice.below((high - low + 1) as usize) as i64)]
            }
            ("?splice", templates) => self.fill_each(templates, instance),
            ("?assign", []) => vec![self.assignment(instance.share / 2)],
            ("?call", []) => {
                let newest = self.procedures.last().expect("a procedure is in scope").clone();
                vec![self.call(newest, instance.share / 4)]
            }
            _ => {
                self.declare(directive, operands, instance);
                Vec::new()
            }
        }
    }

    fn declare(&mut self, directive: &str, operands: &'static [Form], instance: &Instance) {
        match (directive, operands) {
            ("?bind" | "?fix", [name, kind]) => {
                for (name, kind) in
                    instance.names(name.text()).into_iter().zip(instance.kinds(kind.text()))
                {
                    // Most optimisations apply only to variables that are never assigned.
                    let is_assignable = directive == "?bind" && self.dice.percent(40);
                    self.variables.push(Variable { name, kind, is_assignable });
                }
            }
            ("?callable", [name, result, parameters @ ..]) => self.procedures.push(Procedure {
                name: instance.names(name.text()).remove(0),
                result: instance.kinds(result.text())[0],
                parameters: parameters
                    .iter()
                    .flat_map(|kind| instance.kinds(kind.text()))
                    .collect(),
                work: (self.work - instance.work_before) / self.repeats,
            }),
            ("?repeat", [count]) => self.repeats *= count.number::<usize>(),
            _ => panic!("{directive} has the wrong number of operands"),
        }
    }

    fn assignment(&mut self, size: usize) -> Form {
        let assignable = self.variables.iter().filter(|variable| variable.is_assignable);
        let Some(Variable { name, kind, .. }) = self.dice.pick_late(assignable).cloned() else {
            return Form::atom("#f");
        };
        Form::List([vec![Form::atom("set!"), name], self.make(kind, size)].concat())
    }

    fn affordable_call(&mut self, result: Kind, size: usize) -> Option<Form> {
        let fits =
            |known: &&Procedure| known.result == result && known.work * self.repeats <= MOST_WORK;
        let procedure = self.dice.pick_late(self.procedures.iter().filter(fits))?.clone();
        Some(self.call(procedure, size))
    }

    fn call(&mut self, procedure: Procedure, size: usize) -> Form {
        self.work += procedure.work * self.repeats;
        Form::List([vec![procedure.name], self.make_each(&procedure.parameters, size)].concat())
    }
}
