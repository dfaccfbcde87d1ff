//! What the compiler and the process that runs its transformers say to each other.
//!
//! Both are built from the same source, so the format has no version. Unlike a dump, it keeps every
//! span and every name just as it is.

use crate::common::parsed::{
    Begin, Binding, Call, Constant, Expr, Formals, If, Lambda, Let, Letrec, Prim, Program, Quote,
    Ref, Set,
};
use crate::common::prelude::*;
use crate::common::syntax::datum::{Identifier, Kind, List};
use crate::common::syntax::diagnostic::Severity;
use crate::common::syntax::encoding::Decoded;
use crate::common::syntax::number::Number;
use crate::common::syntax::source::{File, Sources};
use std::ffi::OsString;
use std::path::PathBuf;
use std::rc::Rc;

/// The variable that has the descriptors of the channel and of the [`Progress`], with a comma.
pub const DESCRIPTORS: &str = "SCHIST_MACRO_CHANNEL";

/// What the compiler says first.
pub struct Job {
    pub files: Vec<Text>,
    pub folders: Vec<PathBuf>,
    pub forms: Vec<Datum>,
    pub names: Names,
    pub allows_unbound: bool,
}

/// What the other process says.
pub enum Message {
    /// The answer is a `bool`.
    Exists(PathBuf),
    /// The answer is a `Result<Vec<u8>, String>`.
    Read(PathBuf),
    /// Those that it has added to the sources.
    Files(Vec<Text>),
    Done(Outcome),
}

pub struct Outcome {
    pub program: Result<Program, Vec<Diagnostic>>,
    pub warnings: Vec<Diagnostic>,
    pub names: Names,
    /// The files in which the walk of `source/blame.rs` ends.
    pub exempt: Vec<Span>,
}

/// It is written over and over to the start of a file, which the compiler looks at now and then.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Progress {
    /// Goes up each time that the evaluator is called.
    pub count: u32,
    /// What it was last called for.
    pub span: Span,
    pub is_running: bool,
}

pub struct Text {
    is_library: bool,
    name: String,
    text: String,
    is_lossy: bool,
}

impl Text {
    /// The files of `sources`, but for the first of the user's and of the library's, by `counts`.
    pub fn after(sources: &Sources, (user, library): (usize, usize)) -> Vec<Self> {
        let files = sources.user_files()[user..].iter().chain(&sources.library_files()[library..]);
        let copy = |file: &File| Self {
            is_library: file.span().is_library(),
            name: file.name.clone(),
            text: file.text.clone(),
            is_lossy: file.is_lossy,
        };
        files.map(copy).collect()
    }

    pub fn add_to(self, sources: &mut Sources) {
        let Self { is_library, name, text, is_lossy } = self;
        if is_library {
            sources.add_library(&name, &text);
        } else {
            // It was within the limit where it came from.
            _ = sources.add(&name, Decoded { text, is_lossy });
        }
    }
}

/// The bytes of `value`, after their count.
pub fn encode(value: &impl Wire) -> Vec<u8> {
    let mut out = Writer { bytes: vec![0; LENGTH_BYTES], symbols: OrderedSet::default() };
    value.put(&mut out);
    let length = (out.bytes.len() - LENGTH_BYTES) as u64;
    out.bytes[..LENGTH_BYTES].copy_from_slice(&length.to_le_bytes());
    out.bytes
}

/// How many bytes the value at the start of `bytes` takes, once there are enough to tell.
pub fn length(bytes: &[u8]) -> Option<usize> {
    (u64::from_le_bytes(*bytes.first_chunk()?) as usize).checked_add(LENGTH_BYTES)
}

pub fn decode<T: Wire>(bytes: &[u8]) -> Option<T> {
    T::take(&mut Reader { bytes: bytes.get(LENGTH_BYTES..)?, symbols: Vec::new() })
}

pub const LENGTH_BYTES: usize = size_of::<u64>();

pub struct Writer {
    bytes: Vec<u8>,
    symbols: OrderedSet<Symbol>,
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    symbols: Vec<Symbol>,
}

pub trait Wire: Sized {
    fn put(&self, out: &mut Writer);

    fn take(input: &mut Reader) -> Option<Self>;
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Wire for $type {
            fn put(&self, out: &mut Writer) {
                out.bytes.extend(self.to_le_bytes());
            }

            fn take(input: &mut Reader) -> Option<Self> {
                let (first, rest) = input.bytes.split_first_chunk()?;
                input.bytes = rest;
                Some(Self::from_le_bytes(*first))
            }
        }
    )*};
}

/// Each type goes as another, by the first expression, and comes back by the second.
macro_rules! stand_ins {
    ($($type:ty as $other:ty: |$from:ident| $there:expr, |$to:pat_param| $back:expr;)*) => {$(
        impl Wire for $type {
            fn put(&self, out: &mut Writer) {
                let $from = self;
                <$other>::put(&$there, out);
            }

            fn take(input: &mut Reader) -> Option<Self> {
                let $to = <$other>::take(input)?;
                Some($back)
            }
        }
    )*};
}

macro_rules! structs {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Wire for $type {
            fn put(&self, out: &mut Writer) {
                $(self.$field.put(out);)*
            }

            fn take(input: &mut Reader) -> Option<Self> {
                Some(Self { $($field: Wire::take(input)?),* })
            }
        }
    )*};
}

macro_rules! enums {
    ($([$($generic:ident),*] $type:ty { $($tag:literal $member:ident $(($($part:ident),*))?),* })*) => {$(
        impl<$($generic: Wire),*> Wire for $type {
            fn put(&self, out: &mut Writer) {
                match self {
                    $(Self::$member $(($($part),*))? => {
                        out.bytes.push($tag);
                        $($($part.put(out);)*)?
                    })*
                }
            }

            fn take(input: &mut Reader) -> Option<Self> {
                match u8::take(input)? {
                    $($tag => {
                        $($(let $part = Wire::take(input)?;)*)?
                        Some(Self::$member $(($($part),*))?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

integers!(u8, u32, u64, i64);

stand_ins! {
    bool as u8: |it| u8::from(*it), |byte| byte != 0;
    char as u32: |it| u32::from(*it), |code| char::from_u32(code)?;
    String as Vec<u8>: |it| it.clone().into_bytes(), |bytes| String::from_utf8(bytes).ok()?;
    Rc<str> as String: |it| it.to_string(), |text| text.into();
    Rc<[u8]> as Vec<u8>: |it| it.to_vec(), |bytes| bytes.into();
    Rc<[Datum]> as Vec<Datum>: |it| it.to_vec(), |items| items.into();
    Number as String: |it| it.to_string(), |text| Number::parse(&text, 10).ok()??;
    // A mark means nothing to another expander.
    Identifier as Symbol: |it| it.name, |name| name.into();
    Names as u32: |it| it.count(), |count| Names::after_count(count);
    Primitive as Symbol: |it| Symbol::new(it.name()), |name| Syntax::read(&Datum::symbol(Span::NONE, name)).ok()?;
    PathBuf as Vec<u8>: |it| it.as_os_str().as_encoded_bytes().to_vec(),
        // SAFETY: they come from `as_encoded_bytes`, on the same system.
        |bytes| unsafe { OsString::from_encoded_bytes_unchecked(bytes) }.into();
}

structs! {
    Job { files, folders, forms, names, allows_unbound }
    Outcome { program, warnings, names, exempt }
    Progress { count, span, is_running }
    Text { is_library, name, text, is_lossy }
    Diagnostic { severity, span, message, related, hint }
    Span { start, end, inlining }
    Datum { span, kind }
    List { items, tail, square }
    Var { number, name }
    Program { span, body }
    Ref { span, var }
    Constant { span, value }
    Quote { span, datum }
    If { span, test, then, otherwise }
    Begin { span, effects, last }
    Lambda { span, formals, body }
    Formals { span, required, rest }
    Binding { span, var, init }
    Let { span, bindings, body }
    Letrec { span, kind, bindings, body }
    Set { span, var, value }
    Prim { span, primitive, operands }
    Call { span, callee, operands }
}

enums! {
    [T] Option<T> { 0 None, 1 Some(a) }
    [T, E] Result<T, E> { 0 Ok(a), 1 Err(a) }
    [] Message { 0 Exists(a), 1 Read(a), 2 Files(a), 3 Done(a) }
    [] Severity { 0 Error, 1 Warning }
    [] LetrecKind { 0 Parallel, 1 Sequential }
    [] Kind {
        0 Boolean(a), 1 Fixnum(a), 2 Number(a), 3 Char(a), 4 String(a), 5 Bytevector(a),
        6 Identifier(a), 7 List(a), 8 Vector(a), 9 Labelled(a, b), 10 Reference(a)
    }
    [] Immediate {
        0 Fixnum(a), 1 Flonum(a), 2 Boolean(a), 3 Char(a), 4 Symbol(a), 5 Null, 6 Void, 7 Eof,
        8 Values(a)
    }
    [] Expr {
        0 Ref(a), 1 Constant(a), 2 Quote(a), 3 If(a), 4 Begin(a), 5 Lambda(a), 6 Let(a),
        7 Letrec(a), 8 Set(a), 9 Prim(a), 10 Call(a)
    }
}

/// Its number among those sent so far, and then its name if it is new.
impl Wire for Symbol {
    fn put(&self, out: &mut Writer) {
        let (number, is_new) = out.symbols.insert_full(*self);
        (number as u32).put(out);
        if is_new {
            self.as_str().to_owned().put(out);
        }
    }

    fn take(input: &mut Reader) -> Option<Self> {
        let number = u32::take(input)? as usize;
        if number == input.symbols.len() {
            let name = String::take(input)?;
            input.symbols.push(Self::new(&name));
        }
        input.symbols.get(number).copied()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Writer) {
        (self.len() as u32).put(out);
        for item in self {
            item.put(out);
        }
    }

    fn take(input: &mut Reader) -> Option<Self> {
        (0..u32::take(input)?).map(|_| T::take(input)).collect()
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, out: &mut Writer) {
        self.0.put(out);
        self.1.put(out);
    }

    fn take(input: &mut Reader) -> Option<Self> {
        Some((A::take(input)?, B::take(input)?))
    }
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        impl<T: Wire> Wire for $pointer<T> {
            fn put(&self, out: &mut Writer) {
                T::put(self, out);
            }

            fn take(input: &mut Reader) -> Option<Self> {
                T::take(input).map(Self::new)
            }
        }
    )*};
}

pointers!(Box, Rc);
