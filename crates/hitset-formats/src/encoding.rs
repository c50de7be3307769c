//! Bytes as text, in an encoding that is named or in none.

use std::borrow::Cow;
use std::fmt;
use std::sync::LazyLock;

use encoding_rs::{UTF_8, WINDOWS_1252};
use hitset_message::mention;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

/// What to tell the user when some [`text`] was not UTF-8.
pub static LEGACY_ENCODING: LazyLock<String> = LazyLock::new(|| {
    format!(
        "the text is not UTF-8 and was read as Windows-1252; if names look wrong, name its encoding with {}",
        mention("encoding NAME")
    )
});

/// Bytes as UTF-8 or, where they are not that, as Windows-1252, which is the only owned case.
#[inline]
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// Whether bytes are UTF-8, though they may end within a character.
pub(crate) fn starts_as_utf_8(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none())
}

/// A way to write text as bytes. It displays as its name.
#[derive(Clone, Copy)]
pub struct Encoding(pub(crate) Family);

#[derive(Clone, Copy)]
pub(crate) enum Family {
    /// One that browsers know.
    Web(&'static encoding_rs::Encoding),
    /// A code page of DOS, with its number.
    Dos(u16, &'static TableType),
}

impl Encoding {
    /// By the number of a code page of Windows or DOS.
    pub(crate) fn numbered(number: u16) -> Option<Self> {
        let dos = || DECODING_TABLE_CP_MAP.get(&number).map(|table| Family::Dos(number, table));
        codepage::to_encoding_no_replacement(number).map(Family::Web).or_else(dos).map(Self)
    }

    /// By a name such as `UTF-8`, `latin2`, `cp949`, `Shift_JIS`, `ANSI 1251` or `88592`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim_start_matches('\u{feff}').trim().to_lowercase();
        let digits: String = name.chars().filter(char::is_ascii_digit).collect();
        let of_iso = digits.strip_prefix("8859").map(|part| format!("iso-8859-{part}"));
        // Python has its own spellings, such as utf_8_sig, latin-1, euc_kr and mac_roman.
        let dashed = name.replace('_', "-").replace("-sig", "").replace("mac-", "x-mac-");
        let labels = [of_iso.unwrap_or(name.clone()), dashed.replace('-', ""), dashed];
        let known =
            |label: &String| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let by_label = labels.iter().find_map(known).map(|known| Self(Family::Web(known)));
        by_label.or_else(|| Self::numbered(digits.parse().ok()?))
    }

    pub(crate) fn is_utf_8(self) -> bool {
        matches!(self.0, Family::Web(encoding) if encoding == UTF_8)
    }

    /// The text, and whether some bytes meant nothing in this encoding.
    pub(crate) fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self.0 {
            Family::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Family::Dos(_, table) => (table.decode_string_lossy(bytes).into(), false),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Family::Web(encoding) => out.write_str(encoding.name()),
            Family::Dos(number, _) => write!(out, "CP{number}"),
        }
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
