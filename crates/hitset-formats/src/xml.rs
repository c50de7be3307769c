//! An XML document as text, in the encoding that it declares.

use hitset_message::{Fault, mention, quoted};

use crate::source::Source;
use crate::unpack::{MOST_TEXT_BYTES, copy_whole};
use crate::{Encoding, LEGACY_ENCODING, Layer, text};

/// How XML and HTML start. A header of CSV may start with `<` too.
const STARTS: [&str; 11] = [
    "<?xm",
    "<!do",
    "<!--",
    "<gpx",
    "<kml",
    "<htm",
    "<ows",
    "<document",
    "<folder",
    "<serviceexc",
    "<exceptionrep",
];

pub(crate) fn is_markup(bytes: &[u8]) -> bool {
    let start = bytes.trim_ascii_start();
    let starts_with = |tag: &&str| {
        start.get(..tag.len()).is_some_and(|own| own.eq_ignore_ascii_case(tag.as_bytes()))
    };
    STARTS.iter().any(starts_with)
}

pub(crate) struct Document {
    pub text: String,
    /// What it was in, unless that is UTF-8.
    encoding: Option<Encoding>,
    /// It is not UTF-8, and names no other encoding.
    is_guessed: bool,
}

impl Document {
    pub fn read(mut source: Source) -> Result<Self, Fault> {
        let mut bytes = Vec::new();
        copy_whole(&mut source, &mut bytes, MOST_TEXT_BYTES)?;
        // The source has decoded UTF-16 and any encoding that was given, whatever is declared.
        let bytes = match String::from_utf8(bytes) {
            Ok(text) => return Ok(Self { text, encoding: source.encoding, is_guessed: false }),
            Err(error) => error.into_bytes(),
        };
        let encoding = declared(&bytes)?.filter(|encoding| !encoding.is_utf_8());
        let decoded = encoding.map_or_else(|| text(&bytes), |encoding| encoding.decode(&bytes).0);
        Ok(Self { text: decoded.into_owned(), encoding, is_guessed: encoding.is_none() })
    }

    /// The name of the outermost element, without its prefix.
    pub fn root(&self) -> &str {
        let mut rest = self.text.as_str();
        while let Some((_, tag)) = rest.split_once('<') {
            if !tag.starts_with(['?', '!']) {
                let name = tag.split(|c: char| c.is_whitespace() || "/>".contains(c)).next();
                return name.and_then(|name| name.rsplit(':').next()).unwrap_or_default();
            }
            let end = if tag.starts_with("!--") { "-->" } else { ">" };
            rest = tag.split_once(end).map_or("", |(_, after)| after);
        }
        ""
    }

    /// A layer that was read from it, with what is known of its text.
    pub fn as_source_of(&self, layer: Layer) -> Layer {
        Layer { encoding: self.encoding, has_types: false, ..layer }
            .remarking(self.is_guessed.then(|| LEGACY_ENCODING.clone()))
    }
}

fn declared(bytes: &[u8]) -> Result<Option<Encoding>, Fault> {
    let declaration = text(bytes.split(|&byte| byte == b'>').next().unwrap_or_default());
    let name =
        declaration.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let known = |name: &str| {
        Encoding::named(name).ok_or_else(|| {
            let (name, setting) = (quoted(name), mention("encoding NAME"));
            format!("the encoding {name} that it declares is unknown; name one with {setting}")
                .into()
        })
    };
    name.map(known).transpose()
}
