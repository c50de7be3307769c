//! Bytes as text, where nothing states their encoding.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

/// What to tell the user when some [`text`] was not UTF-8.
pub const LEGACY_ENCODING: &str =
    "the text is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8";

/// Bytes as UTF-8 or, where they are not that, as Windows-1252, which is the only owned case.
#[inline]
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}
