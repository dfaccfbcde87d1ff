//! What a closure and the header before its code say about a procedure.

use crate::common::values::prelude::*;
use crate::common::{layout::PROCEDURE_TAG, syntax::lexical, tables::ProcedureHeader};
use crate::global::{Global, global};
use crate::{heap, program};

/// The type of the evaluator's labels, once it has started.
static LABEL_TYPE: Global<Value> = global(Value::FALSE);

impl Record {
    /// From now on, a record of this type is a label of evaluated code. The type must be a constant,
    /// which never moves.
    pub fn take_as_label(self) {
        LABEL_TYPE.set(self.descriptor());
    }
}

/// The name of a procedure or the place of a call, if `value` is a label.
pub fn label_text(value: Value) -> Option<Value> {
    let label = value.to::<Record>().filter(|record| record.descriptor() == LABEL_TYPE.get())?;
    Some(label.fields().get(1))
}

impl Procedure {
    /// A procedure that runs the first of `clauses` to accept its argument count.
    pub fn case_lambda(clauses: Vector) -> Self {
        unsafe extern "C" {
            /// In `x86_64/calls.s`. Its header gives it three free variables.
            fn schist_case_lambda();
        }
        let code = schist_case_lambda as *const () as i64;
        let address = heap::allocate_young(size_of::<[i64; 4]>());
        let closure = address as i64 | PROCEDURE_TAG;
        // If there is no clause, the closure stands in for the first, and accepts no call.
        let first = clauses.slots().iter().next().and_then(Value::to::<Self>);
        let (first, entry) =
            first.map_or((closure, code), |it| (Value::from(it).word(), it.code()));
        // SAFETY: the memory is new and young, and gets a closure's layout here.
        let closure = unsafe {
            (address as *mut [i64; 4]).write([code, Value::from(clauses).word(), first, entry]);
            Value::from_word(closure)
        };
        closure.to().expect("it has a procedure's tag")
    }

    /// The clauses of a procedure made by [`Self::case_lambda`].
    pub fn clauses(self) -> Option<Vec<Self>> {
        // Any other procedure takes at least its closure.
        if self.header().least_arguments != 0 {
            return None;
        }
        let clauses = self.free_variables()[0].to::<Vector>()?;
        clauses.slots().iter().map(Value::to).collect()
    }

    /// A `case-lambda` goes by the name of its clauses.
    pub fn name(self) -> &'static str {
        let named = self.clauses().and_then(|clauses| clauses.first().copied()).unwrap_or(self);
        match named.evaluated_name() {
            Some(name) => lexical::pretty_name(name.name()),
            None => program::string(named.header().name),
        }
    }

    /// The symbol that names it, if `eval` made it.
    fn evaluated_name(self) -> Option<Symbol> {
        self.free_variables().iter().find_map(|&it| label_text(it))?.to()
    }

    fn words(self) -> *const Value {
        Value::from(self).address() as *const Value
    }

    fn code(self) -> i64 {
        // SAFETY: a closure starts with the address of its code.
        unsafe { self.words().cast::<i64>().read() }
    }

    pub fn header(self) -> &'static ProcedureHeader {
        // SAFETY: a header lies before every entry that a closure can hold.
        unsafe { &*(self.code() as *const ProcedureHeader).sub(1) }
    }

    fn free_variables(self) -> &'static [Value] {
        let count = self.header().closure_bytes as usize / size_of::<Value>() - 1;
        // SAFETY: the header has the closure's size, and no service changes a closure.
        unsafe { std::slice::from_raw_parts(self.words().add(1), count) }
    }
}
