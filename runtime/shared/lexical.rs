//! How characters, strings and symbols are spelled, for both readers and both printers.
