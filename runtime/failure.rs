//! Failures: what goes wrong in a primitive, and how it becomes a Scheme exception.

use crate::convert::FromValue;
use crate::global::{Borrowed, borrowed, root};
use crate::objects::{Object, Procedure, Vector};
use crate::shared::layout::{self, Kind, Root};
use crate::shared::tables::{Complaint, Fault};
use crate::value::Value;
use crate::{printer, program, report, routines, stack};

pub type Fallible<T> = Result<T, Failure>;

/// Which of R7RS's error predicates holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    General,
    File,
    Read,
}

/// Boxed, so that a [`Fallible`] value comes back in registers.
#[derive(Debug)]
pub struct Failure(Box<Cause>);

#[derive(Debug)]
enum Cause {
    /// The message gets the name of the primitive in front.
    Primitive {
        class: Class,
        message: String,
        irritants: Vec<Value>,
    },
    Raised(Value),
}

impl Failure {
    #[cold]
    pub fn of_class(class: Class, message: impl Into<String>, irritants: &[Value]) -> Self {
        Self(Box::new(Cause::Primitive {
            class,
            message: message.into(),
            irritants: irritants.to_vec(),
        }))
    }

    /// Reads as "primitive: message irritant ...".
    #[cold]
    pub fn new(message: impl Into<String>, irritants: &[Value]) -> Self {
        Self::of_class(Class::General, message, irritants)
    }

    #[cold]
    pub fn expected(phrase: &str, got: Value) -> Self {
        Self::new(format!("expected {phrase}, but got"), &[got])
    }

    /// Raises `object` as it is.
    pub fn raise(object: Value) -> Self {
        Self(Box::new(Cause::Raised(object)))
    }
}

/// What `error` and failing primitives raise.
#[derive(Clone, Copy)]
pub struct ErrorObject(Object);

impl ErrorObject {
    /// An error at the newest call in the user's code.
    pub fn new(class: Class, message: Value, irritants: Value) -> Self {
        Self::at(blamed(stack::backtrace()), class, message, irritants)
    }

    fn at(site: Option<usize>, class: Class, message: Value, irritants: Value) -> Self {
        let site = site.map_or(Value::FALSE, Value::from);
        Self(Object::with_fields(
            Kind::Error,
            &[(class as usize).into(), message, irritants, site],
        ))
    }

    pub fn is(self, class: Class) -> bool {
        self.0.fields().get(0) == (class as usize).into()
    }

    pub fn message(self) -> Value {
        self.0.fields().get(1)
    }

    pub fn irritants(self) -> Value {
        self.0.fields().get(2)
    }

    pub fn site(self) -> Option<usize> {
        self.0.fields().get(3).to()
    }
}

impl FromValue for ErrorObject {
    const EXPECTED: &'static str = "an error object";

    fn from_value(value: Value) -> Option<Self> {
        Object::of_kind(value, Kind::Error).map(Self)
    }
}

impl From<ErrorObject> for Value {
    fn from(error: ErrorObject) -> Self {
        error.0.into()
    }
}

/// Holds a service's failure for the moment between its return and `service_failed`.
static PENDING: Borrowed<Option<Failure>> = borrowed(None);

#[cold]
pub fn postpone(failure: Failure) -> Value {
    PENDING.replace(Some(failure));
    Value::FAILED
}

/// The object to pass to the program's handler. If there is none, the program ends here.
fn deliver(failure: Failure, site: usize) -> Value {
    let object = match *failure.0 {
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
            let place = blamed(std::iter::once(site).chain(stack::backtrace()));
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
        report::uncaught(object);
    }
    object
}

/// The newest of `sites` that is in the user's code. An error may well be caught, so this does not
/// search all of a deep recursion of the library's.
fn blamed(sites: impl Iterator<Item = usize>) -> Option<usize> {
    const MOST_SEARCHED: usize = 100;
    sites
        .take(MOST_SEARCHED)
        .find(|&site| report::is_users(site))
}

/// A service that the library wraps has a prefix, which the user need not see.
fn public_name(operation: &str) -> &str {
    operation
        .strip_prefix("generic-")
        .unwrap_or(operation.trim_start_matches('%'))
}

fn current_site() -> usize {
    stack::backtrace()
        .next()
        .expect("a failure comes from a call")
}

#[unsafe(export_name = "schist_service_failed")]
extern "C" fn service_failed() -> Value {
    deliver(
        PENDING.take().expect("the service left its failure"),
        current_site(),
    )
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
    let clauses = routines::clauses(callee).unwrap_or_else(|| vec![callee]);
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
