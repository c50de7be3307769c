//! Knows a server's error reply that was saved in place of the data, and finds its words.

use hitset_message::{Fault, FaultKind};
use serde_json::Value;

const LONGEST_QUOTE: usize = 300;
/// Where JSON has the words, the most telling first.
const WORD_KEYS: [&str; 10] = [
    "error_message",
    "errorMessage",
    "error_description",
    "message",
    "msg",
    "description",
    "detail",
    "error",
    "errors",
    "details",
];
/// What else a reply may have. An object with any other key is taken for a row.
const OTHER_KEYS: [&str; 20] = [
    "code",
    "status",
    "statusCode",
    "status_code",
    "error_code",
    "errorCode",
    "success",
    "info",
    "hints",
    "help",
    "title",
    "type",
    "instance",
    "timestamp",
    "path",
    "requestId",
    "data_version",
    "rows",
    "origin_addresses",
    "destination_addresses",
];
const XML_ROOTS: [&str; 4] = ["html", "exceptionreport", "serviceexceptionreport", "error"];

fn refusal(what: &str, words: &str) -> Fault {
    let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
    let words: String = words.chars().take(LONGEST_QUOTE).collect();
    Fault::new(FaultKind::Format, format!("the file is {what}, and has no data; it says {words:?}"))
}

fn words_in(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(all) => all.iter().flat_map(words_in).collect(),
        _ => WORD_KEYS.iter().filter_map(|key| value.get(key)).flat_map(words_in).collect(),
    }
}

/// Refuses JSON that is all one error reply.
pub(crate) fn check_json(bytes: &[u8]) -> Result<(), Fault> {
    const LONGEST_REPLY: usize = 64 << 10;
    let whole = (bytes.len() <= LONGEST_REPLY).then(|| serde_json::from_slice::<Value>(bytes));
    let Some(Ok(reply @ Value::Object(members))) = &whole else { return Ok(()) };
    let is_of_a_reply = |key: &String| WORD_KEYS.iter().chain(&OTHER_KEYS).any(|own| own == key);
    let words = words_in(reply);
    match members.keys().all(is_of_a_reply) && !words.is_empty() && reply["rows"][0].is_null() {
        true => Err(refusal("a server's error reply", &words.join("; "))),
        false => Ok(()),
    }
}

/// Refuses a web page, or an OGC service's report of an error.
pub(crate) fn check_markup(root: &str, markup: &str) -> Result<(), Fault> {
    let root = root.to_lowercase();
    if !XML_ROOTS.contains(&root.as_str()) {
        return Ok(());
    }
    // A page need not be well-formed, so its words are simply what stands between its tags.
    let pieces = markup.split('<').filter_map(|piece| piece.split_once('>'));
    let is_shown =
        |(tag, _): &(&str, &str)| !tag.starts_with("script") && !tag.starts_with("style");
    let words: Vec<_> = pieces.filter(is_shown).map(|(_, words)| words).collect();
    let what = if root == "html" { "a web page" } else { "a server's error reply" };
    Err(refusal(what, &words.join(" ")))
}
