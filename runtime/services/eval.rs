//! What `eval`, `load` and the REPL need of the expander. Only programs that use them have these.
//!
//! An environment's *state* is a vector of its base, its own unit or `#f`, and the table of
//! `runtime/eval/kept.rs`. A service that expands gives a pair of the steps to evaluate and a list
//! of what to raise after them. Any service that runs the expander may first give requests, which
//! `lib/schist/expanding.sld` answers.

use crate::common::expander::evaluator::Step;
use crate::common::expander::{DEEPEST_EVALUATED, Expanded, Expander, Specifier};
use crate::common::loader::{Disk, Loader, places_to_load};
use crate::common::prelude::Syntax;
use crate::common::syntax::{datum::Datum, source::Span};
use crate::common::values::failure::{Class, Failure, Fallible};
use crate::common::values::objects::{Bytes, Pair, Procedure, Record, Text, Vector};
use crate::common::values::ports::{Flags, Input, Port};
use crate::common::values::{error_object::ErrorObject, symbols::Symbol, value::Value};
use crate::eval::forms::{self, Translator};
use crate::eval::{
    self, code, compiler, coroutine, data, kept, repl, stops, syntax, with_expander,
};
use crate::fatal::Ending;
use crate::linux::names;
use std::path::PathBuf;

/// `(%start-expander manifest code descriptor)`: `code` is one of the records that name evaluated
/// procedures, and `descriptor` that of syntax objects. Says whether a compiler has started this.
pub fn start_expander(manifest: Bytes, code: Record, descriptor: Vector) -> bool {
    code.take_names_from_its_type();
    syntax::initialize(descriptor);
    let manifest = Vec::from_iter(manifest.bytes().iter().map(|byte| byte.get()));
    coroutine::start(move || {
        eval::start(&manifest);
        Value::VOID
    });
    with_expander(|expander| expander.is_compiling())
}

/// `(%expand-for-compiler kept)`
pub fn expand_for_compiler(table: Pair) -> Fallible<Value> {
    run(table, |expander| {
        compiler::serve(expander);
        Value::VOID
    })
}

/// `(%resume kept answer)`
pub fn resume(table: Pair, answer: Value) -> Value {
    kept::find_in(table);
    coroutine::resume(answer)
}

/// `(%interaction-unit kept)`
pub fn interaction_unit(table: Pair) -> Fallible<Value> {
    run(table, |expander| expander.interaction().into())
}

/// `(%import kept import-sets)`: a pair of what a service that expands gives, and a base.
pub fn import(table: Pair, sets: Value) -> Fallible<Value> {
    run(table, move |expander| {
        let (mut translator, first) = (Translator::default(), kept::count());
        let sets = Vec::from_iter(sets.items().map(|set| translator.datum(expander, set, 0)));
        let end = kept::count();
        let (base, expanded) = expander.base(&sets);
        let outcome = outcome(&expanded, expander, &translator);
        if kept::count() == end {
            kept::truncate(first);
        }
        Pair::new(outcome.into(), base.unwrap_or_default().into()).into()
    })
}

/// `(%expand state form)`
pub fn expand(state: Vector, form: Value) -> Fallible<Value> {
    expand_with(state, move |expander, translator| translator.datum(expander, form, 0), outcome)
}

/// `(%expansion-text state form)`: what `form` expands into, as a dump shows it, with the steps
/// first.
pub fn expansion_text(state: Vector, form: Value) -> Fallible<Value> {
    let show = |expanded: &Expanded, expander: &mut Expander, translator: &Translator| {
        let text = match expanded.steps.last() {
            Some(Step::Evaluate(expr)) if expanded.fault.is_none() => {
                crate::common::syntax::printer::pretty(&expr.print())
            }
            _ => String::new(),
        };
        Pair::new(text.into(), outcome(expanded, expander, translator).into())
    };
    expand_with(state, move |expander, translator| translator.datum(expander, form, 0), show)
}

/// `(%read-source name asker)`: a number for the forms of a file, which is found and read as the
/// compiler would. `asker` is the number of the file that is being loaded, or `#f`.
pub fn read_source(name: Text, asker: Value) -> Fallible<usize> {
    let given = PathBuf::from(names::to_system(name));
    let asker =
        asker.to::<usize>().map_or(Span::NONE, |start| Span::new(start as u32, start as u32));
    let unreadable = |cause| {
        let (message, irritants) = (format!("load: {cause}:"), Pair::new(name.into(), Value::NULL));
        let error = ErrorObject::new(Class::FileMissing, message.into(), irritants.into());
        Failure::raise(error.into())
    };
    with_expander(|expander| {
        let asker = expander.context.sources.path(asker);
        let path = places_to_load(asker, &given).find(|path| path.is_file()).unwrap_or(given);
        let bytes = Disk::default().read(&path).map_err(unreadable)?;
        match expander.read(&path.to_string_lossy(), &bytes, DEEPEST_EVALUATED / 2) {
            Ok(file) => Ok(file as usize),
            Err(fault) => Err(eval::failure(Class::Read, &fault, expander.context.sources)),
        }
    })
}

/// `(%expand-source state file position)`: `#f` if the file has no more forms.
pub fn expand_source(state: Vector, file: usize, position: usize) -> Fallible<Value> {
    let form = with_expander(|expander| expander.forms_of(file as u32).get(position).cloned());
    form.map_or(Ok(Value::FALSE), |form| expand_with(state, |_, _| form, outcome))
}

/// `(%source-form file position)`
pub fn source_form(file: usize, position: usize) -> Value {
    let form = with_expander(|expander| expander.forms_of(file as u32).get(position).cloned());
    form.map_or(Value::EOF, |form| data::value(&form))
}

/// `(%place-of span)`: as `lib/schist/syntax.sld` describes one.
pub fn place_of(span: Value) -> Value {
    let place = syntax::span_of(span)
        .and_then(|span| with_expander(|expander| expander.source_place(span)));
    place.map_or(Value::FALSE, |place| data::value(&place))
}

/// `(%source-text file)`: `#f` if the expander has not read it.
pub fn source_text(name: Symbol) -> Value {
    with_expander(|expander| {
        let file =
            expander.context.sources.user_files().iter().rfind(|file| file.name == name.name());
        file.map_or(Value::FALSE, |file| Text::from(&*file.text).into())
    })
}

/// `(%visible-names kept)`: those of the interaction environment, with a space between.
pub fn visible_names(table: Pair) -> Fallible<Value> {
    run(table, |expander| expander.interaction_names().join(" ").into())
}

/// `(%same-binding kept name context other-name other-context)`
pub fn same_binding(
    table: Pair, name: Symbol, context: Value, other: Symbol, others: Value,
) -> Fallible<Value> {
    run(table, move |expander| {
        let [first, second] = syntax::resolve(expander, [(name, context), (other, others)]);
        expander.same_binding(first, second).into()
    })
}

/// `(%compile-time-value kept name context key key-context)`: `#f`, or a pair whose cdr is the
/// value. The key may be `#f`.
pub fn compile_time_value(
    table: Pair, name: Symbol, context: Value, key: Value, keys: Value,
) -> Fallible<Value> {
    run(table, move |expander| {
        let key = key.to().map(|key| (key, keys));
        let [name, other] =
            syntax::resolve(expander, [(name, context), key.unwrap_or((name, context))]);
        let found = expander.compile_time_value(name, key.and(Some(other)));
        let value = found.and_then(|found| kept::get(found.number));
        value.map_or(Value::FALSE, |value| Pair::new(Value::TRUE, value).into())
    })
}

/// `(%describe raised)`: as an uncaught one would be.
pub fn describe_raised(raised: Value) -> String {
    crate::common::values::printer::describe(raised)
}

/// `(%report raised)`: prints that, and where it was raised.
pub fn report_raised(raised: Value) {
    repl::complain(Ending::Uncaught(raised));
}

/// `(%finish-output)`: flushes standard output, and ends its line if it is a terminal.
pub fn finish_output() {
    repl::finish_output(false);
}

/// `(%ask-repl request)`: the answer of `schist repl`, or `#f`.
pub fn ask_repl(request: Text) -> Value {
    repl::ask(&String::from(request)).map_or(Value::FALSE, Value::from)
}

/// `(%record-input port)`: gives a mark for `%recorded-input`.
pub fn record_input(port: Port) -> usize {
    Input::record(port)
}

/// `(%recorded-input port mark)`: the text that has been read since, and whether it folds case.
pub fn recorded_input(port: Port, mark: usize) -> Pair {
    Pair::new(Input::recorded(port, mark).into(), port.is(Flags::FOLDS_CASE).into())
}

/// `(%catch-ctrl-c)`: from now on that key stops a form, and not the process.
pub fn catch_ctrl_c() {
    stops::catch_ctrl_c();
}

/// `(%escape-by thunk)`: a form that is stopped is left by a call of this, which must not return.
pub fn escape_by(thunk: Procedure) {
    stops::escape_by(thunk);
}

/// `(%checkpoint)`: from here on the program may be stopped. It gives true.
pub fn checkpoint() -> bool {
    stops::allow();
    true
}

/// `(%dismiss-checkpoint)`: from here on it may not.
pub fn dismiss_checkpoint() {
    stops::forbid();
}

/// Does `work` in a coroutine.
fn run(table: Pair, work: impl FnOnce(&mut Expander) -> Value + 'static) -> Fallible<Value> {
    kept::find_in(table);
    coroutine::start(|| with_expander(work)).ok_or_else(|| {
        Failure::new(format!("transformers call `eval` over {} deep", coroutine::DEEPEST), &[])
    })
}

fn expand_with(
    state: Vector, form: impl FnOnce(&mut Expander, &mut Translator) -> Datum + 'static,
    finish: impl FnOnce(&Expanded, &mut Expander, &Translator) -> Pair + 'static,
) -> Fallible<Value> {
    let [base, own, table] = std::array::from_fn(|index| state.slots().get(index));
    let mut specifier = Specifier { base: base.to().unwrap_or_default(), own: own.to() };
    run(table.to().expect("the library makes states"), move |expander| {
        let (first, mut translator, lasting) =
            (kept::add(state.into()), Translator::default(), expander.lasting());
        let form = form(expander, &mut translator);
        let end = kept::count();
        let expanded = expander.expand(&form, &mut specifier);
        let state = kept::get(first).and_then(Value::to::<Vector>).expect("it was kept");
        state.slots().set(1, specifier.own.map_or(Value::FALSE, Value::from));
        let result = finish(&expanded, expander, &translator);
        if kept::count() == end && (expander.lasting() == lasting || !translator.has_foreign) {
            kept::truncate(first);
        }
        result.into()
    })
}

fn outcome(expanded: &Expanded, expander: &mut Expander, translator: &Translator) -> Pair {
    let raised = expanded.fault.as_ref().map(|fault| {
        let error =
            eval::error(Class::Syntax, fault, expander.context.sources, forms::part(fault.span));
        // What a transformer has raised stays the same object, but a report of it says more.
        let raised = expanded.raised.and_then(kept::get);
        if let (Some(own), Some(error)) =
            (raised.and_then(Value::to::<ErrorObject>), error.to::<ErrorObject>())
        {
            let wording = Pair::new(error.message(), error.irritants());
            own.set_wording(Pair::new(Value::FALSE, wording.into()).into());
        }
        raised.unwrap_or(error)
    });
    let steps = code::of_steps(expander, &expanded.steps, &translator.originals, false);
    Pair::new(steps, Value::list(raised.into_iter()))
}
