//! Lists each procedure's variables with their types, as the book's checker for C does.
//!
//! A variable needs a home, and one that holds a pointer may need it on the root stack. The blocks
//! can be in any order, so they are gone over until no more is learned.
//!
//!     (procedure (main.1) Integer
//!       (start$2 (assign x.3 (read)) (assign y.4 (< x.3 0)) (return x.3)))
//!  => (procedure (main.1) Integer
//!       (locals [x.3 : Integer] [y.4 : Boolean])
//!       (start$2
//!         (assign x.3 (read))
//!         (assign y.4 (< x.3 0))
//!         (return x.3)))

use crate::languages::{eoc_blocks as source, eoc_locals::*, prelude::*};

pub fn uncover_locals(program: source::Program) -> Program {
    let signature = |it: &source::Procedure| {
        let params = it.params.iter().map(|param| param.declared.clone());
        (it.name, StaticType::function(params, it.result.clone()))
    };
    let functions = program.procedures.iter().map(signature).collect();
    Uncover { functions, locals: OrderedMap::default() }.program(program)
}

struct Uncover {
    functions: HashMap<Var, StaticType>,
    locals: OrderedMap<Var, StaticType>,
}

impl FromEocBlocks for Uncover {
    fn on_procedure(&mut self, procedure: source::Procedure) -> Procedure {
        let source::Procedure { name, params, result, blocks, .. } = procedure;
        self.locals = params.iter().map(|param| (param.var, param.declared.clone())).collect();
        while self.learn_from(&blocks) {}
        let locals = self.locals.drain(..).map(|(x, declared)| parameter! { [,x : ,declared] });
        procedure! { (procedure (,name ,@params) ,result (locals ,@locals) ,@blocks) }
    }
}

impl Uncover {
    /// Says whether any variable has got its type.
    fn learn_from(&mut self, blocks: &[Block]) -> bool {
        let mut has_learned = false;
        for statement in blocks.iter().flat_map(|block| &block.statements) {
            if let Statement::Assign(it) = statement
                && let StaticType::Unknown = self.of_atom(it.var.into())
            {
                let found = self.of_exp(&it.exp);
                has_learned |= !matches!(found, StaticType::Unknown);
                self.locals.insert(it.var, found);
            }
        }
        has_learned
    }

    fn of_atom(&self, atom: Atom) -> StaticType {
        match atom {
            Atom::Var(x) => self.locals.get(&x).cloned().unwrap_or(StaticType::Unknown),
            Atom::TypedLiteral(value) => value.static_type(),
        }
    }

    fn of_exp(&self, exp: &Exp) -> StaticType {
        use {StaticType as T, TypedPrimitive::*};
        match exp {
            Exp::Leaf(it) => self.of_atom(it.atom),
            Exp::FunRef(it) => self.functions[&it.name].clone(),
            Exp::Allocate(it) => it.declared.clone(),
            Exp::AllocateClosure(it) => it.declared.clone(),
            Exp::AllocateArray(it) => it.declared.clone(),
            Exp::GlobalValue(_) => T::Integer,
            Exp::Call(it) => match self.of_atom(it.callee) {
                T::Function(_, result) => (*result).clone(),
                _ => T::Unknown,
            },
            Exp::Prim(it) => match it.primitive {
                VectorRef | ArrayRef => match (self.of_atom(it.operands[0]), it.operands[1]) {
                    (T::Vector(slots), Atom::TypedLiteral(TypedLiteral::Integer(slot))) => {
                        slots.get(slot as usize).cloned().unwrap_or(T::Unknown)
                    }
                    (T::Array(element), _) => (*element).clone(),
                    _ => T::Unknown,
                },
                Less | LessOrEqual | Greater | GreaterOrEqual | IsEq | Not => T::Boolean,
                Void | VectorSet | ArraySet | Collect | Exit => T::Void,
                _ => T::Integer,
            },
        }
    }
}
