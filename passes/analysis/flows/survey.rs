//! Builds the graph of the flow analysis: one rule for each form.

use super::graph::{DROPPED, Ends, Graph, HEAP, LENT, Node, Others, Target};
use super::{Flows, Lambda};
use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::free_variables::FreeVariables;
use crate::passes::analysis::names::{Name, clauses};

/// What has a node that lasts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Var(Var),
    Global(Label),
    /// What is in the box that the variable is bound to.
    Contents(Var),
    /// By its type's descriptor, and its position.
    Field(Name, Immediate),
}

pub struct Survey {
    flows: Flows,
    free: FreeVariables,
    boxes: HashSet<Var>,
    /// The variables that a test has shown, at this point, to hold no procedure.
    data: HashSet<Var>,
    joins: HashMap<Label, Vec<Var>>,
    /// The type that each variable was last checked to have.
    types: HashMap<Var, Name>,
    stored: HashSet<Label>,
}

impl Survey {
    pub fn of(program: &Expr) -> Flows {
        let (lambdas, clauses, calls, nodes) = Default::default();
        let (free, boxes, data, joins, types, stored) = Default::default();
        let flows = Flows { lambdas, clauses, calls, nodes, graph: Graph::new() };
        let mut survey = Self { flows, free, boxes, data, joins, types, stored };
        survey.expr(program, HEAP);
        survey.flows.graph.settle();
        survey.flows
    }

    fn graph(&mut self) -> &mut Graph {
        &mut self.flows.graph
    }

    fn node(&mut self, place: Place) -> Node {
        let Flows { nodes, graph, .. } = &mut self.flows;
        *nodes.entry(place).or_insert_with(|| {
            let node = graph.node();
            if !matches!(place, Place::Var(_)) {
                graph.make_store(node);
            }
            node
        })
    }

    fn load(&mut self, place: Place, into: Node) {
        let node = self.node(place);
        self.graph().add_edge(node, into);
    }

    fn store(&mut self, expr: &Expr, place: Place) {
        let node = self.node(place);
        self.expr(expr, node);
    }

    /// A node for the value of `expr` alone.
    fn operand(&mut self, expr: &Expr) -> Node {
        let node = self.graph().node();
        self.expr(expr, node);
        node
    }

    /// Notes that the value of `expr` flows `into` a node.
    fn expr(&mut self, expr: &Expr, into: Node) {
        match expr {
            Expr::Constant(_) | Expr::Static(_) => self.graph().add_others(into, Others::Data),
            Expr::Ref(reference) => self.reference(reference.var, into),
            Expr::Global(global) => self.load(Place::Global(global.label), into),
            Expr::SetGlobal(set) => self.set_global(set, into),
            Expr::If(form) => {
                self.expr(&form.test, DROPPED);
                self.expr(&form.then, into);
                let refuted = tested_procedure(&form.test).filter(|&var| self.data.insert(var));
                self.expr(&form.otherwise, into);
                if let Some(var) = refuted {
                    self.data.remove(&var);
                }
            }
            Expr::Begin(form) => {
                for effect in &form.effects {
                    self.expr(effect, DROPPED);
                }
                self.expr(&form.last, into);
            }
            Expr::Let(form) => {
                for Binding { var, init, .. } in &form.bindings {
                    self.bind(*var, init);
                }
                self.expr(&form.body, into);
                self.free.bind(form.bindings.iter().map(|binding| binding.var));
            }
            Expr::Letrec(form) => self.letrec(form, into),
            Expr::Loop(form) => {
                self.joins.extend(form.joins.iter().map(|join| (join.label, join.params.clone())));
                self.expr(&form.body, into);
                for join in &form.joins {
                    self.expr(&join.body, into);
                    self.free.bind(join.params.iter().copied());
                }
            }
            Expr::Goto(goto) => {
                for (operand, param) in goto.operands.iter().zip(self.joins[&goto.label].clone()) {
                    self.store(operand, Place::Var(param));
                }
            }
            Expr::Call(call) => self.call(call, into),
            Expr::Prim(prim) => self.primitive(prim, into),
        }
    }

    fn reference(&mut self, var: Var, into: Node) {
        self.free.mention(var);
        if self.data.contains(&var) {
            self.graph().add_others(into, Others::Data);
        } else {
            self.load(Place::Var(var), into);
        }
        if let Some(lambda) = self.flows.lambdas.get_mut(&var) {
            lambda.is_value = true;
        }
        // A box that has a second name could be read or changed by that.
        if self.boxes.contains(&var) {
            let contents = self.node(Place::Contents(var));
            self.graph().add_edge(contents, HEAP);
            self.graph().add_others(contents, Others::Anything);
        }
    }

    fn bind(&mut self, var: Var, init: &Expr) {
        match init {
            Expr::Prim(prim) if prim.primitive == Primitive::Box => {
                self.boxes.insert(var);
                self.store(&prim.operands[0], Place::Contents(var));
                let node = self.node(Place::Var(var));
                self.graph().add_others(node, Others::Data);
            }
            _ => self.store(init, Place::Var(var)),
        }
    }

    fn set_global(&mut self, set: &SetGlobal, into: Node) {
        let global = self.node(Place::Global(set.label));
        if !self.stored.insert(set.label) {
            self.flows.clauses.remove(&set.label);
        } else if let Some(clauses) = clauses(&set.value) {
            self.flows.clauses.insert(set.label, clauses);
            self.graph().add_target(global, Target::Cases(set.label));
        }
        self.expr(&set.value, global);
        self.graph().add_others(into, Others::Data);
    }

    fn letrec(&mut self, Letrec { procedures, body, .. }: &Letrec, into: Node) {
        for Procedure { var, lambda, .. } in procedures {
            let (formals, group) = (lambda.formals.clone(), procedures[0].var);
            self.flows
                .lambdas
                .insert(*var, Lambda { formals, free: Vec::new(), group, is_value: false });
            let node = self.node(Place::Var(*var));
            self.graph().add_target(node, Target::Lambda(*var));
        }
        for Procedure { var, lambda, .. } in procedures {
            let (formals, result) = (&lambda.formals, self.graph().node());
            let arguments = formals.required.iter().map(|&it| self.node(Place::Var(it))).collect();
            self.graph().add_procedure(*var, Ends { arguments, result }, formals.rest.is_some());
            if let Some(rest) = formals.rest {
                let node = self.node(Place::Var(rest));
                self.graph().add_others(node, Others::Data);
            }
            let outer = self.free.enter();
            self.expr(&lambda.body, result);
            self.flows.lambdas[var].free = self.free.leave(outer, formals.vars());
        }
        self.expr(body, into);
        self.free.bind(procedures.iter().map(|procedure| procedure.var));
    }

    fn call(&mut self, Call { callee, operands, .. }: &Call, result: Node) {
        let callee = match callee.as_var() {
            Some(var) => {
                self.free.mention(var);
                self.flows.calls.push((var, operands.len()));
                self.node(Place::Var(var))
            }
            None => self.operand(callee),
        };
        let arguments = operands.iter().map(|operand| self.operand(operand)).collect();
        self.graph().add_call(callee, Ends { arguments, result });
    }

    fn primitive(&mut self, Prim { primitive, operands, .. }: &Prim, into: Node) {
        use Primitive as P;
        let first = operands.first().and_then(Expr::as_var);
        let field = |survey: &Self| {
            Some(Place::Field(*survey.types.get(&first?)?, operands[1].as_constant()?))
        };
        match primitive {
            P::Unbox | P::SetBox if let Some(var) = first.filter(|it| self.boxes.contains(it)) => {
                self.free.mention(var);
                let Some(value) = operands.get(1) else {
                    return self.load(Place::Contents(var), into);
                };
                self.store(value, Place::Contents(var));
            }
            P::Record if let Some(descriptor) = Name::of(&operands[0]) => {
                self.expr(&operands[0], HEAP);
                for (position, value) in operands[1..].iter().enumerate() {
                    self.store_field(value, Place::Field(descriptor, Immediate::index(position)));
                }
            }
            P::RecordSet if let Some(field) = field(self) => {
                self.expr(&operands[0], HEAP);
                self.store_field(&operands[2], field);
            }
            _ => {
                for (position, operand) in operands.iter().enumerate() {
                    self.expr(operand, fate(*primitive, position));
                }
            }
        }
        match primitive {
            P::CheckRecord => self.types.extend(first.zip(Name::of(&operands[1]))),
            P::RecordRef if let Some(field) = field(self) => self.load(field, into),
            _ => {}
        }
        self.graph().add_others(into, Others::Anything);
    }

    fn store_field(&mut self, value: &Expr, field: Place) {
        let (value, field) = (self.operand(value), self.node(field));
        self.graph().add_edge(value, field);
        self.graph().add_edge(value, HEAP);
    }
}

fn tested_procedure(test: &Expr) -> Option<Var> {
    match test {
        Expr::Prim(prim) if prim.primitive == Primitive::IsProcedure => prim.operands[0].as_var(),
        _ => None,
    }
}

/// Where an operand of a primitive goes.
fn fate(primitive: Primitive, position: usize) -> Node {
    use Primitive as P;
    match (primitive, position) {
        (P::IsProcedure | P::Apply | P::CallWithFrames | P::CallWithDepth, 0) => LENT,
        (P::ReturnToFrames | P::ReturnValuesToFrames, 1) => LENT,
        _ => HEAP,
    }
}
