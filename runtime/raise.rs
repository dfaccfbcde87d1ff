//! Turns a failed service, check or call into the object that the program's handler gets.

use crate::error_object::ErrorObject;
use crate::failure::{self, Cause, Failure};
use crate::fatal::{self, Ending};
use crate::global::root;
use crate::objects::{Procedure, Vector};
use crate::shared::layout::{self, Root};
use crate::shared::tables::{Complaint, Fault};
use crate::value::Value;
use crate::{backtrace, printer, program};

/// The object to pass to the program's handler. If there is none, the program ends here.
fn deliver(failure: Failure, site: usize) -> Value {
    let object = match failure.into_cause() {
        Cause::Raised(object) => object,
        Cause::Primitive {
            class,
            message,
            irritants,
        } => {
            let message = match program::string(program::sites()[site].operation) {
                "" => message,
                operation => format!("{}: {message}", public_name(operation)),
            };
            let place = backtrace::blamed(std::iter::once(site).chain(backtrace::sites()));
            ErrorObject::at(
                place,
                class,
                message.into(),
                Value::list(irritants.into_iter()),
            )
            .into()
        }
    };
    if root(Root::Handlers).get() == Value::NULL {
        fatal::end(Ending::Uncaught(object));
    }
    object
}

/// A service that the library wraps has a prefix, which the user need not see.
fn public_name(operation: &str) -> &str {
    operation
        .strip_prefix("generic-")
        .unwrap_or(operation.trim_start_matches('%'))
}

fn current_site() -> usize {
    backtrace::sites()
        .next()
        .expect("a failure comes from a call")
}

#[unsafe(export_name = "schist_service_failed")]
extern "C" fn service_failed() -> Value {
    deliver(failure::take_postponed(), current_site())
}

/// An inline check has failed. Its site says which, and so what the operands mean.
#[unsafe(export_name = "schist_check_failed")]
extern "C" fn check_failed(first: Value, second: Value) -> Value {
    let site = current_site();
    let complaint = Complaint::all().nth(program::sites()[site].complaint as usize);
    let failure = match complaint.expect("the compiler wrote a complaint") {
        Complaint::Expected(expected) => Failure::expected(expected.phrase(), first),
        Complaint::Fault(fault) => describe(fault, first, second),
    };
    deliver(failure, site)
}

fn describe(fault: Fault, first: Value, second: Value) -> Failure {
    let phrase = fault.phrase();
    match fault {
        Fault::Index => Failure::new(
            format!("{phrase} for length {}:", printer::brief(second)),
            &[first],
        ),
        Fault::Instance => {
            let name = second.to::<Vector>().map_or(second, |vector| {
                vector.slots().get(layout::RECORD_TYPE_NAME)
            });
            Failure::new(
                format!("{phrase} {}, but got", printer::brief(name)),
                &[first],
            )
        }
        Fault::Callee => Failure::new(phrase, &[first]),
        Fault::Early => Failure::new(phrase, &[]),
        Fault::ValueCount => {
            let count = |marker: Value| marker.payload(layout::VALUES_BYTE).unwrap_or(1);
            Failure::new(
                format!("{phrase}: expected {}, but got", count(second)),
                &[count(first).into()],
            )
        }
    }
}

/// A call passes its site in the upper half of the word that holds its argument count.
fn split_call_word(word: usize) -> (usize, usize) {
    (word >> 32, word as u32 as usize)
}

#[unsafe(export_name = "schist_argument_count_failed")]
extern "C" fn argument_count_failed(callee: Value, call_word: usize) -> Value {
    let (site, count) = split_call_word(call_word);
    // Only the code of a replaced pass can fail to pass the closure.
    let Some(callee) = callee.to::<Procedure>().filter(|_| count > 0) else {
        return deliver(
            Failure::new("a procedure was called without its closure", &[]),
            site,
        );
    };
    let clauses = callee.clauses().unwrap_or_else(|| vec![callee]);
    let accepted = |clause: &Procedure| match clause.header() {
        header if header.least_arguments == header.most_arguments => {
            format!("{}", header.least_arguments - 1)
        }
        header => format!("at least {}", header.least_arguments - 1),
    };
    let name = clauses.first().map_or("case-lambda", |clause| {
        program::string(clause.header().name)
    });
    let accepted = clauses
        .iter()
        .map(accepted)
        .collect::<Vec<_>>()
        .join(" or ");
    let accepted = if clauses.is_empty() {
        "no call at all"
    } else {
        &accepted
    };
    let message = format!("{name}: wrong number of arguments: expected {accepted}, but got");
    deliver(Failure::new(message, &[(count - 1).into()]), site)
}

#[unsafe(export_name = "schist_apply_failed")]
extern "C" fn apply_failed(arguments: Value, call_word: usize) -> Value {
    let most = layout::MOST_ARGUMENTS - 2;
    let message = format!("apply: expected a list of at most {most} arguments, but got");
    deliver(
        Failure::new(message, &[arguments]),
        split_call_word(call_word).0,
    )
}
