//! What `eval`, `load` and the REPL need of the expander. Only programs that use them have these.
//!
//! An environment's *state* is a vector of its unit, the holder of its region, the table of
//! `runtime/eval/kept.rs`, and for the interaction environment the number of the top-level form that
//! the program has got to.
//! A *source* is a pair of a number for the forms of a file, and the holder of
//! their region. A service that expands gives a pair of the steps to evaluate and a list of what to
//! raise after them. Any service that runs the expander may first give requests, which
//! `lib/schist/expanding.sld` answers.

use crate::common::expander::evaluator::Step;
use crate::common::expander::{Expanded, Expander};
use crate::common::loader::{Disk, Loader, places_to_load};
use crate::common::prelude::Syntax;
use crate::common::syntax::{datum::Datum, source::Span};
use crate::common::values::failure::{Class, Failure, Fallible};
use crate::common::values::objects::{Bytes, Pair, Procedure, Record, Text, Vector};
use crate::common::values::ports::{Flags, Input, Port};
use crate::common::values::{error_object::ErrorObject, symbols::Symbol, value::Value};
use crate::control::backtrace;
use crate::eval::forms::{self, Translator};
use crate::eval::{
    self, code, compiler, coroutine, data, kept, repl, sources, stops, syntax, with_expander,
};
use crate::fatal::Ending;
use crate::linux::names;
use std::path::PathBuf;

/// `(%start-expander manifest label descriptor)`: `label` is one of the records that say what evaluated
/// code is, and `descriptor` that of syntax objects. Says whether a compiler has started this.
pub fn start_expander(manifest: Bytes, label: Record, descriptor: Vector) -> bool {
    label.take_as_label();
    syntax::initialize(descriptor);
    let manifest = Vec::from_iter(manifest.bytes().iter().map(|byte| byte.get()));
    coroutine::start(move || {
        eval::start(&manifest);
        Value::VOID
    });
    with_expander(|expander| expander.is_compiling())
}

/// `(%expand-for-compiler kept)`
pub fn expand_for_compiler(table: Vector) -> Fallible<Value> {
    run(table, |expander| {
        compiler::serve(expander);
        Value::VOID
    })
}

/// `(%resume kept answer)`
pub fn resume(table: Vector, answer: Value) -> Value {
    kept::find_in(table);
    coroutine::resume(answer)
}

/// `(%interaction-unit kept)`
pub fn interaction_unit(table: Vector) -> Fallible<Value> {
    run(table, |expander| expander.interaction().into())
}

/// `(%import kept import-sets)`: a pair of what a service that expands gives, and the state of a new
/// environment.
pub fn import(table: Vector, sets: Value) -> Fallible<Value> {
    run_in_region(table, move |expander| {
        let mut translator = Translator::default();
        let sets = Vec::from_iter(sets.items().map(|set| translator.datum(expander, set, 0)));
        let (unit, expanded) = expander.new_environment(&sets);
        let state = unit.and_then(|unit| {
            Some(Value::vector(&[
                unit.into(),
                kept::get(expander.region_of(unit))?,
                kept::whole(),
                Value::FALSE,
            ]))
        });
        let outcome = outcome(&expanded, expander, &translator, false);
        Pair::new(outcome.into(), state.unwrap_or(Value::FALSE)).into()
    })
}

/// `(%expand state form)`
pub fn expand(state: Vector, form: Value) -> Fallible<Value> {
    expand_with(
        state,
        move |expander, translator| translator.datum(expander, form, 0),
        |expanded, expander, translator| outcome(expanded, expander, translator, true),
    )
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
        Pair::new(text.into(), outcome(expanded, expander, translator, true).into())
    };
    expand_with(state, move |expander, translator| translator.datum(expander, form, 0), show)
}

/// `(%read-source kept request)`: the source for a file, which is found and read as the compiler would.
/// `request` is a pair of its name, and the source that is being loaded or `#f`.
pub fn read_source(table: Vector, request: Pair) -> Fallible<Pair> {
    let name: Text = request.car().to().expect("the library has checked it");
    let given = PathBuf::from(names::to_system(name));
    let asker = request.cdr().to().map(sources::number).map_or(Span::NONE, |it| Span::new(it, it));
    let path = with_expander(|expander| {
        places_to_load(expander.context.sources.path(asker), &given).find(|path| path.is_file())
    });
    let path = path.unwrap_or(given);
    let bytes = Disk::default().read(&path).map_err(|cause| {
        let (message, irritants) = (format!("load: {cause}:"), Pair::new(name.into(), Value::NULL));
        Failure::raise(
            ErrorObject::new(Class::FileMissing, message.into(), irritants.into()).into(),
        )
    })?;
    sources::read(table, &path.to_string_lossy(), 1, &bytes)
}

/// `(%read-text kept name line text)`: the source for a text that starts at that line of a file.
pub fn read_text(table: Vector, name: Text, line: usize, text: Text) -> Fallible<Pair> {
    sources::read(table, &String::from(name), line, String::from(text).as_bytes())
}

/// `(%expand-source state source position)`: `#f` if the file has no more forms.
pub fn expand_source(state: Vector, source: Pair, position: usize) -> Fallible<Value> {
    let Some(form) = sources::form(source, position) else { return Ok(Value::FALSE) };
    expand_with(
        state,
        move |_, _| {
            kept::need(source.cdr());
            form
        },
        |expanded, expander, translator| outcome(expanded, expander, translator, false),
    )
}

/// `(%source-form source position)`
pub fn source_form(source: Pair, position: usize) -> Value {
    sources::form(source, position).map_or(Value::EOF, |form| data::value(&form))
}

/// `(%cell-holding kept value)`: the handle of a top-level variable's cell that has `value`, or `#f`.
pub fn cell_holding(table: Vector, value: Value) -> Value {
    kept::find_in(table);
    let cells = with_expander(|expander| Vec::from_iter(expander.cells()));
    let first = cells.into_iter().filter(|&(_, cell)| kept::get(cell) == Some(value)).min();
    first.map_or(Value::FALSE, |(_, cell)| cell.into())
}

/// `(%failing-span raised)`: that of the newest operation of evaluated code that is in a file, or `#f`.
pub fn failing_span(raised: Value) -> Value {
    let origin = raised.to().and_then(backtrace::origin);
    let mut calls = origin.into_iter().chain(backtrace::calls());
    calls.find_map(|call| call.evaluated()?.span()).unwrap_or(Value::FALSE)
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
pub fn visible_names(table: Vector) -> Fallible<Value> {
    run(table, |expander| expander.interaction_names().join(" ").into())
}

/// `(%same-binding kept name context other-name other-context)`
pub fn same_binding(
    table: Vector, name: Symbol, context: Value, other: Symbol, others: Value,
) -> Fallible<Value> {
    run(table, move |expander| {
        let [first, second] = syntax::resolve(expander, [(name, context), (other, others)]);
        expander.same_binding(first, second).into()
    })
}

/// `(%compile-time-value kept name context key key-context)`: `#f`, or a pair whose cdr is the
/// value. The key may be `#f`.
pub fn compile_time_value(
    table: Vector, name: Symbol, context: Value, key: Value, keys: Value,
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
fn run(table: Vector, work: impl FnOnce(&mut Expander) -> Value + 'static) -> Fallible<Value> {
    kept::find_in(table);
    coroutine::start(|| with_expander(work)).ok_or_else(|| {
        Failure::new(format!("transformers call `eval` over {} deep", coroutine::DEEPEST), &[])
    })
}

/// The same, in a new region.
fn run_in_region(
    table: Vector, work: impl FnOnce(&mut Expander) -> Value + 'static,
) -> Fallible<Value> {
    run(table, |expander| {
        kept::sweep(expander);
        kept::with_parts(|| expander.in_region(work))
    })
}

fn expand_with(
    state: Vector, form: impl FnOnce(&mut Expander, &mut Translator) -> Datum + 'static,
    finish: impl FnOnce(&Expanded, &mut Expander, &Translator) -> Pair + 'static,
) -> Fallible<Value> {
    let parts = state.slots().get(0).to().zip(state.slots().get(2).to());
    let (unit, table) = parts.expect("the library passes only states");
    let progress = state.slots().get(3).to();
    run_in_region(table, move |expander| {
        if let Some(progress) = progress {
            expander.catch_up_with_program(progress);
        }
        let mut translator = Translator::default();
        let form = form(expander, &mut translator);
        let expanded = expander.expand(&form, unit);
        finish(&expanded, expander, &translator).into()
    })
}

fn outcome(
    expanded: &Expanded, expander: &mut Expander, translator: &Translator, is_tail: bool,
) -> Pair {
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
    let steps = code::of_steps(expander, &expanded.steps, &translator.originals, is_tail);
    Pair::new(steps, Value::list(raised.into_iter()))
}
