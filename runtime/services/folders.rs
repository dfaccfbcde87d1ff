//! Listing and making folders.

use crate::common::values::{ports::file_failure, prelude::*};
use crate::linux::names;
use std::os::unix::fs::DirBuilderExt;
use std::{fs, io};

/// `(directory-list name)`: the names in the folder, in order.
pub fn list_folder(name: Text) -> Fallible<Value> {
    let read =
        || fs::read_dir(names::to_system(name))?.map(|entry| Ok(entry?.file_name())).collect();
    let entries: io::Result<Vec<_>> = read();
    let mut entries = entries.map_err(|error| file_failure(&error, name))?;
    entries.sort();
    Ok(Value::list(entries.iter().map(|entry| names::from_system(entry).into())))
}

/// `(mkdir name)`
pub fn make_folder(name: Text) -> Fallible<()> {
    fs::create_dir(names::to_system(name)).map_err(|error| file_failure(&error, name))
}

/// `(%mkdir name permissions)`
pub fn make_folder_with(name: Text, permissions: usize) -> Fallible<()> {
    let made = fs::DirBuilder::new().mode(permissions as u32).create(names::to_system(name));
    made.map_err(|error| file_failure(&error, name))
}

/// `(file-symbolic-link? name)`
pub fn is_symbolic_link(name: Text) -> bool {
    fs::symlink_metadata(names::to_system(name)).is_ok_and(|file| file.is_symlink())
}

/// `(file-regular? name)`
pub fn is_regular_file(name: Text) -> bool {
    fs::metadata(names::to_system(name)).is_ok_and(|file| file.is_file())
}
