//! The heap objects that a program's closures are made of, in whichever style it was converted.

use super::listing::{Locate, is_binding};
use crate::common::syntax::{printer::brief, source::Sources};
use crate::languages::prelude::*;
use crate::languages::{
    Program, closures_converted, course_known_calls, environments, eoc_closures,
    known_environments, l4, typed_closures,
};
use serde_json::{Value, json};

/// The closures as they are when last spelled out, which is after they have been optimised.
pub fn objects(programs: &[&Program], sources: &Sources, locate: Locate) -> Value {
    let mut heap = Heap::default();
    if let Some(program) = programs.iter().rev().find(|program| heap.visit(program)) {
        program.print().walk(&mut |datum| heap.note_binding(datum));
    }
    // A primitive that is passed as a value gets a wrapper, whose span is that of its name.
    let is_written = |span: Span| {
        let file = sources.file(span).filter(|_| !span.is_library());
        let text = file.map_or("", |file| &file.text[(span.start - file.start) as usize..]);
        text.starts_with(['(', '['])
    };
    let word = |word: &Word| match word {
        Word::Code(label) => json!({ "role": "code", "text": label }),
        Word::Type(label) => json!({ "role": "type", "text": label }),
        Word::Length(length) => json!({ "role": "length", "text": length.to_string() }),
        Word::Value(name) => json!({ "role": "value", "text": name, "init": heap.inits.get(name) }),
    };
    let describe = |object: &Object| {
        json!({
            "name": object.name,
            "role": object.role,
            "kind": object.kind,
            "isWritten": is_written(object.span),
            "origin": locate(object.span),
            "words": Vec::from_iter(object.words.iter().map(word)),
        })
    };
    heap.objects.iter().filter(|object| !object.span.stays_in_library()).map(describe).collect()
}

enum Word {
    Code(String),
    /// The descriptor by which calls tell one record closure from another.
    Type(String),
    Length(usize),
    /// What a variable holds, which is an object's address if an object has that name.
    Value(String),
}

struct Object {
    span: Span,
    name: String,
    /// What it is for.
    role: &'static str,
    /// What its tag says that it is.
    kind: &'static str,
    words: Vec<Word>,
}

#[derive(Default)]
struct Heap {
    objects: Vec<Object>,
    /// The expression that each variable is bound to.
    inits: HashMap<String, String>,
    /// The variable that is bound to the expression at each span.
    names: HashMap<Span, Var>,
}

fn value(node: &impl Syntax) -> Word {
    Word::Value(brief(&node.print()))
}

fn code(label: &impl Syntax) -> Word {
    Word::Code(label.print().to_string())
}

impl Heap {
    /// Gathers the closures of `program`, and says whether its language spells them out.
    fn visit(&mut self, program: &Program) -> bool {
        use Program::*;
        match program {
            ClosuresConverted(program) => closures_converted::Visit::program(self, program),
            CourseKnownCalls(program) => course_known_calls::Visit::program(self, program),
            Environments(program) => environments::Visit::program(self, program),
            KnownEnvironments(program) => known_environments::Visit::program(self, program),
            L4(program) => l4::Visit::program(self, program),
            TypedClosures(program) => typed_closures::Visit::program(self, program),
            EocClosures(program) => eoc_closures::Visit::program(self, program),
            _ => return false,
        }
        true
    }

    fn note_binding(&mut self, datum: &Datum) {
        let starts_with_var = datum.head().is_some_and(Var::starts);
        let Some([var, init]) = datum.list().filter(|_| starts_with_var) else { return };
        if let Some([contents]) = init.operands_of("box") {
            let (name, words) = (var.to_string(), vec![Word::Value(brief(contents))]);
            self.objects.push(Object { span: init.span, name, role: "box", kind: "pair", words });
        } else if let Some([descriptor, fields @ ..]) = init.operands_of("closure-record") {
            let fields = fields.iter().map(|field| Word::Value(brief(field)));
            let words = std::iter::once(Word::Type(brief(descriptor))).chain(fields).collect();
            let (span, name) = (init.span, var.to_string());
            self.objects.push(Object { span, name, role: "record closure", kind: "record", words });
        } else if is_binding(var) && !Var::starts(init) {
            self.inits.insert(var.to_string(), brief(init));
        }
    }

    fn add_closure(&mut self, span: Span, kind: &'static str, words: Vec<Word>) {
        let name = self.names.remove(&span).map_or(String::new(), |var| var.to_string());
        self.objects.push(Object { span, name, role: "closure", kind, words });
    }

    fn add_flat_closure(
        &mut self, span: Span, var: Var, label: &impl Syntax, free: &[impl Syntax],
    ) {
        self.names.insert(span, var);
        let words = [code(label)].into_iter().chain(free.iter().map(value));
        self.add_closure(span, "procedure", words.collect());
    }

    fn add_environment(&mut self, span: Span, name: String, held: Vec<Word>) {
        let words = std::iter::once(Word::Length(held.len())).chain(held).collect();
        self.objects.push(Object { span, name, role: "environment", kind: "vector", words });
    }
}

impl closures_converted::Visit for Heap {
    fn closure(&mut self, closure: &closures_converted::Closure) {
        self.add_flat_closure(closure.span, closure.var, &closure.code, &closure.free);
    }

    fn on_define_closure(&mut self, closure: &closures_converted::DefineClosure) {
        let (span, name, words) =
            (closure.span, closure.label.to_string(), vec![code(&closure.code)]);
        self.objects.push(Object { span, name, role: "static closure", kind: "procedure", words });
    }
}

impl course_known_calls::Visit for Heap {
    fn closure(&mut self, closure: &course_known_calls::Closure) {
        self.add_flat_closure(closure.span, closure.var, &closure.code, &closure.free);
    }
}

impl environments::Visit for Heap {
    fn procedure(&mut self, procedure: &environments::Procedure) {
        self.names.insert(procedure.closure.span, procedure.var);
        self.carry_procedure(procedure);
    }

    /// An environment goes by the name of the parameter that receives it, as links to it do.
    fn make_closure(&mut self, make: &environments::MakeClosure) {
        let name = make.code.formals.required.first().map_or(String::new(), Var::to_string);
        let label =
            self.names.get(&make.span).map_or("lambda*".to_owned(), |var| var.label().to_string());
        let words = vec![Word::Code(label), Word::Value(name.clone())];
        self.add_closure(make.span, "procedure", words);
        let held = make.fields.iter().map(|field| value(&field.var));
        self.add_environment(make.span, name, held.collect());
        self.carry_make_closure(make);
    }
}

impl known_environments::Visit for Heap {
    fn member(&mut self, member: &known_environments::Member) {
        if let Some(var) = member.closure {
            self.names.insert(member.span, var);
            let words = vec![code(&member.code), value(&member.environment)];
            self.add_closure(member.span, "procedure", words);
        }
        let held = member.held.iter().map(value).collect();
        self.add_environment(member.span, member.environment.to_string(), held);
    }
}

impl l4::Visit for Heap {
    fn on_let(&mut self, form: &l4::Let) {
        self.names.insert(form.init.span(), form.var);
        self.carry_let(form);
    }

    fn on_make_closure(&mut self, make: &l4::MakeClosure) {
        if let l4::Expr::NewTuple(tuple) = &make.vars {
            let name = format!("variables of {}", make.label.print());
            self.add_closure(make.span, "pair", vec![code(&make.label), Word::Value(name.clone())]);
            self.add_environment(make.span, name, tuple.items.iter().map(value).collect());
        } else {
            self.add_closure(make.span, "pair", vec![code(&make.label), value(&make.vars)]);
        }
        self.carry_make_closure(make);
    }
}

impl typed_closures::Visit for Heap {
    fn on_let(&mut self, form: &typed_closures::Let) {
        self.names.insert(form.init.span(), form.var);
        self.carry_let(form);
    }

    fn on_prim(&mut self, prim: &typed_closures::Prim) {
        if let (TypedPrimitive::Vector, [typed_closures::Expr::FunRef(function), free @ ..]) =
            (prim.primitive, &prim.operands[..])
        {
            let start = [Word::Length(prim.operands.len()), code(&function.name)];
            let words = start.into_iter().chain(free.iter().map(value));
            self.add_closure(prim.span, "vector", words.collect());
        }
        self.carry_prim(prim);
    }
}

impl eoc_closures::Visit for Heap {
    fn on_let(&mut self, form: &eoc_closures::Let) {
        self.names.insert(form.init.span(), form.var);
        self.carry_let(form);
    }

    fn on_closure(&mut self, closure: &eoc_closures::Closure) {
        if let [eoc_closures::Expr::FunRef(function), free @ ..] = &closure.items[..] {
            let start = [Word::Length(closure.items.len()), code(&function.name)];
            self.add_closure(
                closure.span,
                "tuple",
                start.into_iter().chain(free.iter().map(value)).collect(),
            );
        }
        self.carry_closure(closure);
    }
}
