//! The encoding of a dBASE table: by a setting, by its `.cpg` file, or by its language byte.

use std::borrow::Cow;

use hitset_message::{Fault, mention, quoted};

use crate::encoding::{Encoding, text};

/// Each code page with its language bytes, as Esri lists them. Programs write 0x57, "ANSI", for any
/// encoding, so that says nothing.
const LANGUAGES: [(u16, &[u8]); 25] = [
    (437, &[0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b]),
    (737, &[0x6a, 0x86]),
    (850, &[0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37]),
    (852, &[0x1f, 0x22, 0x23, 0x40, 0x64, 0x87]),
    (857, &[0x6b, 0x88]),
    (860, &[0x24]),
    (861, &[0x67]),
    (863, &[0x1c, 0x6c]),
    (865, &[0x08, 0x17, 0x66]),
    (866, &[0x26, 0x65]),
    (874, &[0x50, 0x7c]),
    (932, &[0x13, 0x7b]),
    (936, &[0x4d, 0x7a]),
    (949, &[0x4e, 0x79]),
    (950, &[0x4f, 0x78]),
    (1250, &[0xc8]),
    (1251, &[0xc9]),
    (1252, &[0x03, 0x58, 0x59]),
    (1253, &[0xcb]),
    (1254, &[0xca]),
    (1255, &[0x7d]),
    (1256, &[0x7e]),
    (1257, &[0xcc]),
    (10000, &[0x04]),
    (10007, &[0x96]),
];

pub(crate) struct CodePage {
    /// Without one, text is UTF-8 or else Windows-1252.
    pub encoding: Option<Encoding>,
    /// A setting serves all the inputs, so it leaves alone text that is sound UTF-8.
    is_given: bool,
    /// Some text so far was taken for Windows-1252.
    pub has_guessed: bool,
}

impl CodePage {
    pub fn new(language: u8, stated: Option<&str>, given: Option<Encoding>) -> Result<Self, Fault> {
        let is_vague = |name: &&str| ["ansi", "system"].contains(&&*name.trim().to_lowercase());
        let encoding = match (given, stated.filter(|name| !is_vague(name))) {
            (Some(given), _) => Some(given),
            (None, Some(name)) => Some(Encoding::named(name).ok_or_else(|| {
                let (name, setting) = (quoted(name.trim()), mention("encoding NAME"));
                format!("the code page {name} in the .cpg file is unknown; name one with {setting}")
            })?),
            (None, None) => LANGUAGES
                .iter()
                .find(|(_, bytes)| bytes.contains(&language))
                .and_then(|&(page, _)| Encoding::numbered(page)),
        };
        // Many files claim UTF-8 wrongly, and a guess with a note loses less than replacing letters would.
        let encoding = encoding.filter(|encoding| !encoding.is_utf_8());
        Ok(Self { encoding, is_given: given.is_some(), has_guessed: false })
    }

    pub fn decode<'a>(&mut self, bytes: &'a [u8]) -> Cow<'a, str> {
        match self.encoding {
            Some(encoding) if !self.is_given || std::str::from_utf8(bytes).is_err() => {
                encoding.decode(bytes).0
            }
            _ => {
                // A field's length may have cut its last character short.
                let whole = match std::str::from_utf8(bytes) {
                    Err(cut)
                        if cut.error_len().is_none() && !bytes[..cut.valid_up_to()].is_ascii() =>
                    {
                        &bytes[..cut.valid_up_to()]
                    }
                    _ => bytes,
                };
                let text = text(whole);
                self.has_guessed |= matches!(text, Cow::Owned(_));
                text
            }
        }
    }
}
