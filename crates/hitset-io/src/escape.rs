//! Writes users' text so that it stays text.

/// Whether a text has only digits, letters and the like, which start no formula and need no quotes.
#[inline]
pub(crate) fn is_plain(text: &str) -> bool {
    // It does not stop early, so that a long text is tested many bytes at a time.
    let is_plain_byte = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_') | (byte == b'.');
    text.bytes().fold(true, |so_far, byte| so_far & is_plain_byte(byte))
}

/// Appends a CSV field. One that a spreadsheet would run as a formula gets an apostrophe first.
#[inline]
pub(crate) fn push_csv(out: &mut Vec<u8>, text: &str) {
    if is_plain(text) {
        return out.extend_from_slice(text.as_bytes());
    }
    push_guarded(out, text);
}

#[inline(never)]
fn push_guarded(out: &mut Vec<u8>, text: &str) {
    let is_formula = is_formula(text);
    // A semicolon or a tab would start a new cell wherever the file is opened with that delimiter.
    let needs_quotes =
        text.contains([',', '"', '\n', '\r', ';', '\t']) || text.trim().len() < text.len();
    let quote = if needs_quotes { "\"" } else { "" };
    for piece in [quote, if is_formula { "'" } else { "" }, &text.replace('"', "\"\""), quote] {
        out.extend_from_slice(piece.as_bytes());
    }
}

/// Appends a JSON string.
#[inline]
pub(crate) fn push_json(out: &mut Vec<u8>, text: &str) {
    // Writing a string to memory cannot fail.
    let _ = serde_json::to_writer(out, text);
}

fn is_formula(text: &str) -> bool {
    let is_number = text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    text.starts_with(['\t', '\r'])
        || (text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number)
}

/// Appends a CSV field that [`without_guard`] turns back into the same text.
pub(crate) fn push_csv_reversibly(out: &mut Vec<u8>, text: &str) {
    if without_guard(text.as_bytes()).len() < text.len() {
        push_csv(out, &format!("'{text}"));
    } else if text.starts_with('#') {
        // In quotes it cannot be a comment.
        out.extend(format!("\"{}\"", text.replace('"', "\"\"")).bytes());
    } else {
        push_csv(out, text);
    }
}

/// A field without the apostrophe that kept it from being a formula.
pub(crate) fn without_guard(field: &[u8]) -> &[u8] {
    let is_guarded = |rest: &&[u8]| {
        std::str::from_utf8(rest).is_ok_and(|rest| is_formula(rest.trim_start_matches('\'')))
    };
    field.strip_prefix(b"'").filter(is_guarded).unwrap_or(field)
}
