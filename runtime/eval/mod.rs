//! Joins the compiler's expander to a running program.
//!
//! | File | Job |
//! |---|---|
//! | `data`, `forms`, `syntax`, `sharing` | Turn the program's data and syntax objects into the expander's, and back |
//! | `code` | Turns what the expander makes into the lists that `lib/schist/evaluator.sld` takes |
//! | `sources` | Reads the files that are loaded |
//! | `kept` | Holds the objects that the expander refers to, for as long as they are needed |
//! | `coroutine`, `transformers` | Let the expander wait while the program runs a transformer |
//! | `repl`, `compiler` | Talk to `schist repl`, and to a compiler whose program has such macros |
//! | `stops` | Brings the REPL back to its prompt |

pub mod code;
pub mod compiler;
pub mod coroutine;
pub mod data;
pub mod forms;
pub mod kept;
pub mod repl;
mod sharing;
pub mod sources;
pub mod stops;
pub mod syntax;
mod transformers;

use crate::common::expander::Expander;
use crate::common::syntax::{diagnostic::Diagnostic, source::Sources};
use crate::common::values::failure::{Class, Failure};
use crate::common::values::{error_object::ErrorObject, value::Value};
use crate::global::{Global, global};
use transformers::Program;

const HEAP: &kept::Heap = &kept::Heap { unfold: forms::unfold };

/// The expander, while no part of the runtime is using it.
static EXPANDER: Global<Option<&'static mut Expander<'static>>> = global(None);

pub fn start(manifest: &[u8]) {
    let expander = match compiler::surroundings() {
        Some(surroundings) => Expander::for_compiler(manifest, surroundings, &Program, HEAP),
        None => Expander::for_eval(manifest, repl::library_folders(), &Program, HEAP),
    };
    EXPANDER.set(Some(Box::leak(Box::new(expander))));
}

pub fn with_expander<T>(work: impl FnOnce(&mut Expander) -> T) -> T {
    let expander = EXPANDER.take().expect("the library starts it first");
    let result = work(expander);
    EXPANDER.set(Some(expander));
    result
}

/// Lets [`with_expander`] have `expander` for as long as `work` takes.
fn lend<T>(expander: &mut Expander, work: impl FnOnce() -> T) -> T {
    // SAFETY: the reference is taken back before this returns. Coroutines end in the reverse of the
    // order in which they start, so by then whoever has borrowed it has returned it.
    EXPANDER.set(Some(unsafe { &mut *std::ptr::from_mut(expander).cast() }));
    let result = work();
    EXPANDER.take();
    result
}

/// The error for `fault`: in the compiler's words, with its place in a file or else the form
/// `culprit`.
pub fn error(class: Class, fault: &Diagnostic, sources: &Sources, culprit: Option<Value>) -> Value {
    let mut message = fault.message.clone();
    if let Some(at) = sources.position(fault.span).filter(|_| !fault.span.is_library()) {
        message = format!("{}:{}:{}: {message}", at.file.name, at.line, at.column);
    }
    for (span, note) in fault.related.iter().filter(|(span, _)| !span.is_library()) {
        if let Some(at) = sources.position(*span) {
            message += &format!(" ({}:{}:{}: {note})", at.file.name, at.line, at.column);
        }
    }
    if let Some(hint) = &fault.hint {
        message += &format!(" ({})", hint.replace('\n', "; "));
    }
    // Only a form is worth showing again. The message has any name or constant in it.
    let culprit = culprit.filter(|it| it.to::<crate::common::values::objects::Pair>().is_some());
    if culprit.is_some() {
        message += " in";
    }
    ErrorObject::new(class, message.into(), Value::list(culprit.into_iter())).into()
}

pub fn failure(class: Class, fault: &Diagnostic, sources: &Sources) -> Failure {
    Failure::raise(error(class, fault, sources, None))
}
