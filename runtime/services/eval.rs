//! What `eval`, `load` and the REPL need of the expander. Only programs that use them have these.
//!
//! An environment's *state* is a vector of its base, its own unit or `#f`, and a pair that all
//! share, whose car is the list of foreign objects that macros hold. A service that expands gives a
//! pair of the steps to evaluate and an error to raise after them, or `#f`.

use crate::error_object::ErrorObject;
use crate::eval::code::Coder;
use crate::eval::data::Translator;
use crate::eval::{self, repl, session};
use crate::failure::{Class, Failure, Fallible};
use crate::objects::{Bytes, Pair, Record, Text, Vector};
use crate::ports::{self, names};
use crate::value::Value;
use schist::datum::Datum;
use schist::expander::session::{DEEPEST_EVALUATED, Expanded, Session, Specifier, Step};
use schist::language::prelude::Syntax;
use schist::loader::{Disk, Loader, places_to_load};
use schist::source::Span;
use std::path::{Path, PathBuf};

/// `(%start-expander manifest code)`: `code` is one of the records that name evaluated procedures.
pub fn start_expander(manifest: Bytes, code: Record) {
    code.take_names_from_its_type();
    eval::start(&Vec::from_iter(
        manifest.bytes().iter().map(|byte| byte.get()),
    ));
}

/// `(%interaction-unit)`
pub fn interaction_unit() -> usize {
    session().interaction().own.unwrap_or_default()
}

/// `(%import-into! state import-sets)`: gives an environment its base.
pub fn import_into(state: Vector, sets: Value) -> Pair {
    let (mut translator, session) = (Translator::new(Value::NULL), &mut *session());
    let sets = Vec::from_iter(sets.items().map(|set| translator.datum(set, 0)));
    let (base, expanded) = session.base(&sets);
    state.slots().set(0, base.unwrap_or_default().into());
    outcome(&expanded, session, &translator)
}

/// `(%expand state form)`
pub fn expand(state: Vector, form: Value) -> Pair {
    expand_with(state, |translator| translator.datum(form, 0), outcome)
}

/// `(%expansion-text state form)`: what `form` expands into, as a dump shows it, with the steps
/// first.
pub fn expansion_text(state: Vector, form: Value) -> Pair {
    let show = |expanded: &Expanded, session: &mut Session, translator: &Translator| {
        let text = match expanded.steps.last() {
            Some(Step::Evaluate(expr)) if expanded.fault.is_none() => {
                schist::printer::pretty(&expr.print())
            }
            _ => String::new(),
        };
        Pair::new(text.into(), outcome(expanded, session, translator).into())
    };
    expand_with(state, |translator| translator.datum(form, 0), show)
}

/// `(%read-source name asker)`: a number for the forms of a file, which is found and read as the
/// compiler would. `asker` is the number of the file that is being loaded, or `#f`.
pub fn read_source(name: Text, asker: Value) -> Fallible<usize> {
    let (mut session, given) = (session(), PathBuf::from(names::to_system(name)));
    let asker = asker
        .to::<usize>()
        .map_or(Span::NONE, |start| Span::new(start as u32, start as u32));
    let asker = session
        .sources()
        .file(asker)
        .map(|file| Path::new(&file.name));
    let path = places_to_load(asker, &given)
        .find(|path| path.is_file())
        .unwrap_or(given);
    let unreadable = |cause| {
        let (message, irritants) = (
            format!("load: {cause}:"),
            Pair::new(name.into(), Value::NULL),
        );
        Failure::raise(ErrorObject::new(Class::File, message.into(), irritants.into()).into())
    };
    let bytes = Disk::default().read(&path).map_err(unreadable)?;
    match session.read(&path.to_string_lossy(), &bytes, DEEPEST_EVALUATED / 2) {
        Ok(file) => Ok(file as usize),
        Err(fault) => Err(eval::failure(Class::Read, &fault, session.sources())),
    }
}

/// `(%expand-source state file position)`: `#f` if the file has no more forms.
pub fn expand_source(state: Vector, file: usize, position: usize) -> Value {
    let form = session().form(file as u32, position);
    form.map_or(Value::FALSE, |form| {
        expand_with(state, |_| form, outcome).into()
    })
}

/// `(%source-form file position)`
pub fn source_form(file: usize, position: usize) -> Value {
    let form = session().form(file as u32, position);
    form.map_or(Value::EOF, |form| Translator::new(Value::NULL).value(&form))
}

/// `(%visible-names)`: those of the interaction environment, with a space between.
pub fn visible_names() -> String {
    session().interaction_names().join(" ")
}

/// `(%describe raised)`: as an uncaught one would be.
pub fn describe_raised(raised: Value) -> String {
    crate::printer::describe(raised)
}

/// `(%ask-repl request)`: the answer of `schist repl`, or `#f`.
pub fn ask_repl(request: Text) -> Value {
    ports::flush_for_now();
    repl::ask(&String::from(request)).map_or(Value::FALSE, Value::from)
}

/// `(%checkpoint)`: true at once, and false later if the process has had to go back to here.
pub fn checkpoint() -> bool {
    // What waits in a buffer would be written by both copies.
    ports::flush_for_now();
    repl::checkpoint()
}

/// `(%dismiss-checkpoint)`
pub fn dismiss_checkpoint() {
    repl::dismiss();
}

fn expand_with(
    state: Vector,
    form: impl FnOnce(&mut Translator) -> Datum,
    finish: impl FnOnce(&Expanded, &mut Session, &Translator) -> Pair,
) -> Pair {
    let (state, session) = (state.slots(), &mut *session());
    let kept = state.get(2).to::<Pair>().expect("the library makes states");
    let mut specifier = Specifier {
        base: state.get(0).to().unwrap_or_default(),
        own: state.get(1).to(),
    };
    let mut translator = Translator::new(kept.car());
    let macros = session.macro_count();
    let expanded = session.expand(&form(&mut translator), &mut specifier);
    state.set(1, specifier.own.map_or(Value::FALSE, Value::from));
    if session.macro_count() > macros {
        kept.slots().set(0, translator.kept_with_own());
    }
    finish(&expanded, session, &translator)
}

fn outcome(expanded: &Expanded, session: &mut Session, translator: &Translator) -> Pair {
    let error = expanded.fault.as_ref().map_or(Value::FALSE, |fault| {
        eval::error(
            Class::General,
            fault,
            session.sources(),
            translator.part(fault.span),
        )
    });
    let mut coder = Coder::new(session, translator);
    let steps = Vec::from_iter(expanded.steps.iter().map(|step| coder.step(step)));
    Pair::new(Value::list(steps.into_iter()), error)
}
