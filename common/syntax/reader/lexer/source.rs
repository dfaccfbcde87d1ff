//! What the lexer reads from: a port, or a text that is all there.

/// Bytes that can be looked at before they are consumed.
pub trait Source {
    type Error;

    /// Counts the bytes before the first that `stops` accepts, or the end. It consumes none.
    fn gather_until(&mut self, stops: impl FnMut(u8) -> bool) -> Result<usize, Self::Error>;

    /// Consumes `count` bytes that have been gathered.
    fn take(&mut self, count: usize) -> &[u8];

    /// Whether names are as in Chez Scheme, where a quote ends one and a bar does not.
    fn has_chez_names(&self) -> bool;
}

/// The offset of the first byte from `start` on that `stops` accepts, and that byte. If there is
/// none, the offset is that of the end.
#[inline(always)]
pub fn find<S: Source>(
    source: &mut S, mut start: usize, mut stops: impl FnMut(u8) -> bool,
) -> Result<(usize, Option<u8>), S::Error> {
    let mut found = None;
    let offset = source.gather_until(|byte| {
        if start > 0 {
            start -= 1;
        } else if stops(byte) {
            found = Some(byte);
        }
        found.is_some()
    })?;
    Ok((offset, found))
}
