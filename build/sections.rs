//! Keeps what only rare services reach out of the sections that every program gets.
//!
//! `runtime.ld` merges sections by the shape of their names, and a crate's tables are named like
//! any other constant. So they are found by comparing the runtime with and without those services.

use std::collections::BTreeSet;
use std::{error::Error, fs, path::Path};

/// The kinds of section that `runtime.ld` merges.
const MERGED: [&str; 4] = [".text.", ".rodata.", ".gcc_except_table.", ".data.rel.ro."];

/// A linker script that leaves alone each section that is in `whole` and not in `common`.
pub fn script_keeping_apart(whole: &Path, common: &Path) -> Result<String, Box<dyn Error>> {
    let read = |path: &Path| -> Result<_, Box<dyn Error>> {
        Ok(names(&fs::read(path)?).ok_or("the linker did not make a 64-bit ELF file")?)
    };
    let mut script = String::from("SECTIONS {\n");
    for name in read(whole)?.difference(&read(common)?) {
        if MERGED.iter().any(|kind| name.starts_with(kind)) {
            script += &format!("  \"{name}\" 0 : {{ *(\"{name}\") }}\n");
        }
    }
    Ok(script + "}\n")
}

/// The names of the sections of an ELF file.
fn names(file: &[u8]) -> Option<BTreeSet<String>> {
    const SECTION_HEADER_BYTES: usize = 64;
    let number = |at: usize, size: usize| {
        let bytes = file.get(at..at + size)?.iter().rev();
        Some(bytes.fold(0, |high, &byte| high << 8 | usize::from(byte)))
    };
    let (headers, count, names_section) = (number(0x28, 8)?, number(0x3C, 2)?, number(0x3E, 2)?);
    let header = |section: usize| headers + section * SECTION_HEADER_BYTES;
    let strings = number(header(names_section) + 0x18, 8)?;
    let name = |section: usize| {
        let rest = file.get(strings + number(header(section), 4)?..)?;
        let name = rest.split(|&byte| byte == 0).next()?;
        Some(String::from_utf8_lossy(name).into_owned())
    };
    (0..count).map(name).collect()
}
