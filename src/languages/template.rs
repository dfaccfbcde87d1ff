//! Templates: a pass writes what it makes in the notation of its output language.
//!
//! Each nonterminal has a macro of its name, so `expr! { (let ([,t ,f]) (,t ,t ,@operands)) }` is
//! an `Expr`. Every node in it gets the span of the form that is being replaced. The braces keep
//! rustfmt from taking the commas for Rust's.
//!
//! | Written | Means |
//! |---|---|
//! | `,x`, `,x.field`, `,Type::Name`, `,(any Rust)` | A *hole*, for anything that can stand there |
//! | `,@xs`, and so on | A *splice*: each item of anything that can be iterated |
//! | `(car ,x)` | A primitive or an operator. Only the head of a list may be such a word |
//! | `(,f ,@xs)` | The form that starts with that type: a call for a `Var` or an `Expr` |
//! | `(quote ,n)` | A constant, made from a number, a truth or a name |
//!
//! A `let`, `letrec` or `begin` with nothing to bind or to do is just its body. An optional field
//! takes a value or an `Option`, and may be left out at the end of its list. A sequence that only
//! some pipelines have, such as a closure's `sharers`, is not written, and is empty.
//!
//! All of this is checked when Schist is compiled. `grammar/generator/templates.rs` gives each
//! macro a rule for each form, and those rules call the macros here. Their first two arguments are
//! the language's module and the nonterminal.

/// What can fill a hole where the grammar has a `T`.
#[diagnostic::on_unimplemented(
    message = "the grammar has `{T}` here, but this hole is `{Self}`",
    label = "in this template",
    note = "a part of the input must first be converted, as by `self.expr(body)`"
)]
pub trait Fits<T> {
    fn fit(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T, Hole: Into<T>> Fits<T> for Hole {
    fn fit(self) -> T {
        self.into()
    }
}

/// What can start a form of `T` that has no keyword.
#[diagnostic::on_unimplemented(message = "no form of `{T}` starts with `{Self}`")]
pub trait Head<T> {
    /// The form's other fields.
    type Rest;

    fn before(self, rest: Self::Rest) -> T;
}

pub fn splice<T>(all: &mut Vec<T>, more: impl IntoIterator<Item: Fits<T>>) {
    for item in more {
        all.push(item.fit());
    }
}

/// Makes one token of each item, and hands them to the nonterminal's macro. The state is the lists
/// that are open, the items so far, and the tokens to come.
#[macro_export]
macro_rules! start {
    ($module:ident $type:ident $sort:ident $($text:tt)*) => {
        $crate::start!({$module $sort} [] [] $($text)*)
    };
    ({$module:ident $sort:ident} [] [$($done:tt)*]) => {
        $crate::languages::$module::$sort!(@ $($done)*)
    };
    ($to:tt [(round [$($before:tt)*] $($after:tt)*) $($open:tt)*] [$($done:tt)*]) => {
        $crate::start!($to [$($open)*] [$($before)* ($($done)*)] $($after)*)
    };
    ($to:tt [(square [$($before:tt)*] $($after:tt)*) $($open:tt)*] [$($done:tt)*]) => {
        $crate::start!($to [$($open)*] [$($before)* [$($done)*]] $($after)*)
    };
    ($to:tt [$($open:tt)*] $done:tt ($($inside:tt)*) $($after:tt)*) => {
        $crate::start!($to [(round $done $($after)*) $($open)*] [] $($inside)*)
    };
    ($to:tt [$($open:tt)*] $done:tt [$($inside:tt)*] $($after:tt)*) => {
        $crate::start!($to [(square $done $($after)*) $($open)*] [] $($inside)*)
    };
    ($to:tt $open:tt $done:tt , @ $($rest:tt)*) => {
        $crate::unquote!($to $open $done s $($rest)*)
    };
    ($to:tt $open:tt $done:tt , $($rest:tt)*) => {
        $crate::unquote!($to $open $done h $($rest)*)
    };
    ($to:tt $open:tt $done:tt $first:tt $($rest:tt)*) => {
        $crate::word!($to $open $done [$first] $($rest)*)
    };
}

/// Takes the Rust that follows a comma.
#[macro_export]
macro_rules! unquote {
    ($to:tt $open:tt [$($done:tt)*] $kind:tt ($it:expr) $($rest:tt)*) => {
        $crate::start!($to $open [$($done)* {$kind $it}] $($rest)*)
    };
    ($to:tt $open:tt [$($done:tt)*] $kind:tt $it:ident . $field:ident $($rest:tt)*) => {
        $crate::start!($to $open [$($done)* {$kind $it.$field}] $($rest)*)
    };
    ($to:tt $open:tt [$($done:tt)*] $kind:tt $type:ident :: $name:ident $($rest:tt)*) => {
        $crate::start!($to $open [$($done)* {$kind $type::$name}] $($rest)*)
    };
    ($to:tt $open:tt [$($done:tt)*] $kind:tt $it:tt $($rest:tt)*) => {
        $crate::start!($to $open [$($done)* {$kind $it}] $($rest)*)
    };
}

/// Takes a word, such as `set-car!`, which is all the tokens up to a comma or a bracket.
#[macro_export]
macro_rules! word {
    ($to:tt $open:tt [$($done:tt)*] [$($word:tt)*] $(, $($rest:tt)*)?) => {
        $crate::start!($to $open [$($done)* {w $($word)*}] $(, $($rest)*)?)
    };
    ($to:tt $open:tt [$($done:tt)*] [$($word:tt)*] ($($list:tt)*) $($rest:tt)*) => {
        $crate::start!($to $open [$($done)* {w $($word)*}] ($($list)*) $($rest)*)
    };
    ($to:tt $open:tt [$($done:tt)*] [$($word:tt)*] [$($list:tt)*] $($rest:tt)*) => {
        $crate::start!($to $open [$($done)* {w $($word)*}] [$($list)*] $($rest)*)
    };
    ($to:tt $open:tt $done:tt [$($word:tt)*] $next:tt $($rest:tt)*) => {
        $crate::word!($to $open $done [$($word)* $next] $($rest)*)
    };
}

/// A form, given the name, the sort and the item of each field.
#[macro_export]
macro_rules! build {
    ($module:ident $type:ident $form:ident $($field:ident $sort:tt $item:tt)*) => {
        $crate::languages::$module::$type::from($crate::languages::$module::$form {
            $($field: $crate::part!($module $type $sort $item),)*
            span: $crate::languages::prelude::here(),
        })
    };
}

/// The same for a form such as `let`.
#[macro_export]
macro_rules! wrapper {
    ($module:ident $type:ident $form:ident $($fields:tt)*) => {
        $crate::languages::$module::$type::from(
            $crate::build!($module $form $form $($fields)*).unless_empty(),
        )
    };
}

/// The same for a form that has no keyword.
#[macro_export]
macro_rules! headed {
    ($module:ident $type:ident head $sort:tt $head:tt $($fields:tt)*) => {
        $crate::headed!(
            $module $type $crate::part!($module $type $sort $head); $($fields)*
        )
    };
    ($module:ident $type:ident $head:expr; $($field:ident $sort:tt $item:tt)*) => {
        $crate::languages::template::Head::<$crate::languages::$module::$type>::before(
            $head,
            ($($crate::part!($module $type $sort $item),)*),
        )
    };
}

/// The value of a field. Beside items, it may be given `{g items}` for a sequence, `{o item}` for
/// an optional field, and `{t Type word}` for a terminal. The sort `_` has no macro.
#[macro_export]
macro_rules! part {
    ($module:ident $type:ident $sort:tt {h $it:expr}) => {
        $crate::languages::template::Fits::fit($it)
    };
    ($module:ident $type:ident $sort:tt {o}) => { None };
    ($module:ident $type:ident $sort:tt {o {h $it:expr}}) => {
        $crate::languages::template::Fits::fit($it)
    };
    ($module:ident $type:ident $sort:tt {g}) => { Vec::new() };
    ($module:ident $type:ident $sort:tt {g $($item:tt)*}) => {{
        let mut all = Vec::new();
        $($crate::append!(&mut all; $module $type $sort $item);)*
        all
    }};
    ($module:ident $type:ident $sort:ident {t $terminal:ident $($word:tt)*}) => {{
        use $crate::languages::prelude::$terminal as Terminal;
        const HEAD: Terminal = Terminal::spelled(concat!($(stringify!($word)),*)).expect(concat!(
            "`", $(stringify!($word),)* "` is no ", stringify!($terminal),
            ", and this is no other form of ", $crate::languages::$module::$sort!(@help),
        ));
        HEAD
    }};
    ($module:ident $type:ident $sort:tt {s $it:expr}) => {
        compile_error!(concat!("only one item goes here, not `,@", stringify!($it), "`"))
    };
    ($module:ident $type:ident _ $item:tt) => {
        compile_error!("a terminal goes here, in a hole such as `,x`")
    };
    ($module:ident $type:ident $sort:ident $item:tt) => {
        $crate::languages::$module::$sort!(@ $item)
    };
}

/// Adds an item to a sequence.
#[macro_export]
macro_rules! append {
    ($all:expr; $module:ident $type:ident $sort:tt {s $more:expr}) => {
        $crate::languages::template::splice($all, $more)
    };
    ($all:expr; $module:ident $type:ident $sort:tt {g $($item:tt)*}) => {
        $($crate::append!($all; $module $type $sort $item);)*
    };
    ($all:expr; $module:ident $type:ident $sort:tt $item:tt) => {
        Vec::push($all, $crate::part!($module $type $sort $item))
    };
}

#[macro_export]
macro_rules! hole {
    ($module:ident $type:ident $it:expr) => {
        $crate::languages::template::Fits::<$crate::languages::$module::$type>::fit($it)
    };
}

#[macro_export]
macro_rules! quoted {
    ($module:ident $type:ident $it:expr) => {
        $crate::languages::$module::$type::from($crate::languages::prelude::Immediate::from($it))
    };
}

#[macro_export]
macro_rules! refuse {
    ($module:ident $type:ident $sort:ident) => {
        compile_error!(concat!("this is no form of ", $crate::languages::$module::$sort!(@help)))
    };
}
