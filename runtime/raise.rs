//! Turns a failed service, check or call into the object that the program's handler gets.

use crate::common::layout::{self, Root};
use crate::common::tables::{Complaint, Fault, SiteFlag};
use crate::error_object::ErrorObject;
use crate::failure::{self, Cause, Class, Failure};
use crate::fatal::{self, Ending};
use crate::global::root;
use crate::objects::{Procedure, Text, Vector};
use crate::value::Value;
use crate::{backtrace, printer, program, unchecked};

/// The object to pass to the program's handler. If there is none, the program ends here.
/// `name` gives what to put in front of a primitive's message, if anything.
fn deliver(failure: Failure, site: usize, name: fn(usize) -> &'static str) -> Value {
    let object = match failure.into_cause() {
        Cause::Raised(object) => renamed(object, site).unwrap_or(object),
        Cause::Delegated { .. } => unreachable!("only services delegate"),
        Cause::Primitive { class, message, irritants } => {
            let message = match name(site) {
                "" => message,
                name => format!("{name}: {message}"),
            };
            let place = backtrace::blamed(std::iter::once(site).chain(backtrace::sites()));
            let irritants = Value::list(irritants.into_iter());
            ErrorObject::at(place, class, message.into(), irritants).into()
        }
    };
    if root(Root::Handlers).get() == Value::NULL {
        fatal::end(Ending::Uncaught(object));
    }
    object
}

/// The name for a failure at the newest site.
fn culprit(site: usize) -> &'static str {
    called_procedure().unwrap_or_else(|| public_name(operation(site)))
}

/// For a message that has its name already.
fn no_name(_site: usize) -> &'static str {
    ""
}

/// The library procedure that the program called, if the newest call is part of its work.
/// `common/syntax/source/blame.rs` explains the walk.
fn called_procedure() -> Option<&'static str> {
    let (mut name, mut may_be_entered) = (None, false);
    for site in backtrace::sites() {
        let site = &program::sites()[site];
        if may_be_entered && !site.has(SiteFlag::CallsByName) {
            break;
        }
        name = site.blamed_name().or(name);
        if !site.has(SiteFlag::Defers) {
            break;
        }
        may_be_entered = site.has(SiteFlag::MayBeEntered);
    }
    name.map(program::string)
}

/// `raise-expected` starts its message with a name that may be only a helper's.
fn renamed(object: Value, site: usize) -> Option<Value> {
    let row = &program::sites()[site];
    let is_traced = row.has(SiteFlag::Defers) || row.blamed_name().is_some();
    if !is_traced || operation(site) != "raise-expected" {
        return None;
    }
    let error = object.to::<ErrorObject>()?;
    let message = String::from(error.message().to::<Text>()?);
    let message = format!("{}: {}", called_procedure()?, message.split_once(": ")?.1);
    Some(ErrorObject::at(error.site(), Class::Assertion, message.into(), error.irritants()).into())
}

fn operation(site: usize) -> &'static str {
    program::string(program::sites()[site].operation)
}

/// A service that the library wraps has a prefix, which the user need not see.
fn public_name(operation: &str) -> &str {
    if operation == "apply-to-list" {
        return "apply";
    }
    operation.strip_prefix("generic-").unwrap_or(operation.trim_start_matches('%'))
}

fn current_site() -> usize {
    backtrace::sites().next().expect("a failure comes from a call")
}

/// The call that takes the place of a service that did not finish. It is returned in `rax:rdx`.
#[repr(C)]
struct Sequel {
    argument: Value,
    procedure: Value,
}

#[unsafe(export_name = "schist_service_failed")]
extern "C" fn service_failed() -> Sequel {
    let failure = failure::take_postponed();
    match *failure.cause() {
        Cause::Delegated { procedure, request } => Sequel { argument: request, procedure },
        _ => Sequel {
            argument: deliver(failure, current_site(), culprit),
            procedure: root(Root::Raise).get(),
        },
    }
}

/// An inline check has failed. Its site says which, and so what the operands mean.
#[unsafe(export_name = "schist_check_failed")]
extern "C" fn check_failed(first: Value, second: Value) -> Value {
    let site = current_site();
    let complaint = program::sites()[site].complaint();
    let failure = match complaint.expect("the compiler wrote a complaint") {
        Complaint::Expected(expected) => Failure::expected(expected.phrase(), first),
        Complaint::Fault(fault) => describe(fault, first, second),
    };
    deliver(failure, site, culprit)
}

fn describe(fault: Fault, first: Value, second: Value) -> Failure {
    let phrase = fault.phrase();
    match fault {
        Fault::Index => {
            Failure::new(format!("{phrase} for length {}:", printer::brief(second)), &[first])
        }
        Fault::Instance => {
            let name = second
                .to::<Vector>()
                .map_or(second, |vector| vector.slots().get(layout::RECORD_TYPE_NAME));
            Failure::new(format!("{phrase} {}, but got", printer::brief(name)), &[first])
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
    if unchecked::is_running() {
        fatal::end(Ending::Misdeed(&"it calls a procedure with the wrong number of arguments"));
    }
    let (site, count) = split_call_word(call_word);
    // Only the code of a replaced pass can fail to pass the closure.
    let Some(callee) = callee.to::<Procedure>().filter(|_| count > 0) else {
        return deliver(
            Failure::new("a procedure was called without its closure", &[]),
            site,
            no_name,
        );
    };
    let clauses = callee.clauses().unwrap_or_else(|| vec![callee]);
    let accepted = |clause: &Procedure| match clause.header() {
        header if header.least_arguments == header.most_arguments => {
            format!("{}", header.least_arguments - 1)
        }
        header => format!("at least {}", header.least_arguments - 1),
    };
    let name =
        clauses.first().map_or("case-lambda", |clause| crate::printer::procedure_name(*clause));
    let accepted = clauses.iter().map(accepted).collect::<Vec<_>>().join(" or ");
    let accepted = if clauses.is_empty() { "no call at all" } else { &accepted };
    let message = format!("{name}: wrong number of arguments: expected {accepted}, but got");
    deliver(Failure::new(message, &[(count - 1).into()]), site, no_name)
}

#[unsafe(export_name = "schist_apply_failed")]
extern "C" fn apply_failed(arguments: Value, call_word: usize) -> Value {
    let most = layout::MOST_ARGUMENTS - 2;
    let message = format!("apply: expected a list of at most {most} arguments, but got");
    deliver(Failure::new(message, &[arguments]), split_call_word(call_word).0, no_name)
}
