//! The colours of a terminal.

pub const BOLD: &str = "1";
pub const FAINT: &str = "2";
pub const RED: &str = "31";
pub const GREEN: &str = "32";
pub const MAGENTA: &str = "35";
pub const CYAN: &str = "36";

/// Whether text gets a terminal's colours.
#[derive(Clone, Copy)]
pub struct Palette {
    pub is_coloured: bool,
}

impl Palette {
    pub(super) fn paint(self, style: &str, text: &str) -> String {
        let is_painted = self.is_coloured && !text.is_empty();
        if is_painted { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }
}
