//! An XML document as text, in the encoding that it declares.

use hitset_message::{Fault, mention, quoted};

use crate::source::Source;
use crate::unpack::{MOST_TEXT_BYTES, copy_whole};
use crate::{Encoding, LEGACY_ENCODING, Layer, text};

/// How XML and HTML start. A header of CSV may start with `<` too.
const STARTS: [&str; 12] = [
    "<?xm",
    "<!do",
    "<!--",
    "<gpx",
    "<kml",
    "<htm",
    "<osm",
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

/// The name of the outermost element, without its prefix, if the text goes on past that.
fn root_of(mut rest: &str) -> Option<&str> {
    loop {
        let (_, tag) = rest.split_once('<')?;
        if !tag.starts_with(['?', '!']) {
            let (name, _) = tag.split_once(|c: char| c.is_whitespace() || "/>".contains(c))?;
            return name.rsplit(':').next();
        }
        (_, rest) = tag.split_once(if tag.starts_with("!--") { "-->" } else { ">" })?;
    }
}

/// Reads on as far as the root, and says whether that is an OpenStreetMap extract's. Such a one may be
/// too large to be held whole.
pub(crate) fn is_extract(source: &mut Source) -> Result<bool, Fault> {
    /// The most bytes before the root that are looked through.
    const LONGEST_PROLOG: usize = 1 << 16;
    loop {
        match root_of(&text(source.in_hand())) {
            Some("osmChange") => {
                return Err("the file has changes to OpenStreetMap, and is no extract".into());
            }
            Some(root) => return Ok(root == "osm"),
            None if source.at_end || source.in_hand().len() > LONGEST_PROLOG => return Ok(false),
            None => source.fill()?,
        }
    }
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
        root_of(&self.text).unwrap_or_default()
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
