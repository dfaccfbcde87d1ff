//! Writes a value of one of the structs in `common/tables.rs` as assembly.
//!
//! The order and width of the fields come from the struct itself, and a row that does not name
//! every field does not compile. So the compiler cannot disagree with the runtime.

use super::{add, comments, put};

/// Each field of a struct, in the order of memory.
pub struct Row(Vec<Field>);

pub struct Field {
    pub name: &'static str,
    pub offset: usize,
    pub directive: &'static str,
    pub content: String,
}

/// A type that a table may hold.
pub trait Stored {
    const DIRECTIVE: &'static str;
}

impl Stored for u32 {
    const DIRECTIVE: &'static str = ".long";
}

impl Stored for usize {
    const DIRECTIVE: &'static str = ".quad";
}

impl<T> Stored for *const T {
    const DIRECTIVE: &'static str = ".quad";
}

/// The text of an array has commas between its elements.
impl<T: Stored, const LENGTH: usize> Stored for [T; LENGTH] {
    const DIRECTIVE: &'static str = T::DIRECTIVE;
}

/// The directive and the size of the field that `_select` picks.
pub const fn shape<Table, T: Stored>(_select: fn(&Table) -> &T) -> (&'static str, usize) {
    (T::DIRECTIVE, size_of::<T>())
}

/// Like a struct expression, but each value is anything that prints as assembly.
macro_rules! row {
    ($table:ty { $($field:ident: $value:expr),* $(,)? }) => {{
        use $crate::passes::x86_64::generate_x86_64::rows::{Field, Row, shape};
        const _: () = assert!(
            0 $(+ shape::<$table, _>(|table| &table.$field).1)* == size_of::<$table>(),
            "a row gives every field, and a table has no padding",
        );
        Row::new(vec![$(Field {
            name: stringify!($field),
            offset: std::mem::offset_of!($table, $field),
            directive: shape::<$table, _>(|table| &table.$field).0,
            content: $value.to_string(),
        }),*])
    }};
}
pub(super) use row;

impl Row {
    pub fn new(mut fields: Vec<Field>) -> Self {
        fields.sort_by_key(|field| field.offset);
        Self(fields)
    }

    /// Adds the array that follows a header in memory.
    pub fn followed_by<T: Stored + ToString>(mut self, name: &'static str, elements: &[T]) -> Self {
        for element in elements {
            let content = element.to_string();
            self.0.push(Field { name, offset: usize::MAX, directive: T::DIRECTIVE, content });
        }
        self
    }

    /// The names of the fields, in words.
    pub fn legend(&self) -> String {
        let mut names: Vec<&str> = self.0.iter().map(|field| field.name).collect();
        names.dedup();
        names.join(", ").replace('_', " ")
    }

    pub fn write(&self, text: &mut String) {
        for alike in self.0.chunk_by(|a, b| a.directive == b.directive) {
            add!(text, "    {} {}", alike[0].directive, alike[0].content);
            for field in &alike[1..] {
                add!(text, ", {}", field.content);
            }
            text.push('\n');
        }
    }

    /// The first row of a table names its columns.
    pub fn write_in_table(&self, is_first: bool, text: &mut String) {
        self.write(text);
        if is_first {
            comments::append(text, &self.legend());
        }
    }

    pub fn write_field_by_field(&self, text: &mut String) {
        for field in &self.0 {
            put!(text, "    {} {}", field.directive, field.content);
            comments::append(text, &field.name.replace('_', " "));
        }
    }
}
