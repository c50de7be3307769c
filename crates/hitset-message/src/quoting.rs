//! Users' texts, as messages show them.

/// A user's text as it appears in a message: quoted, cut short, and without control characters.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}

/// Some users' texts in a message, of which only the first dozen are shown.
pub fn listed<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    const MOST_SHOWN: usize = 12;
    let mut texts = texts.into_iter().map(|text| quoted(text.as_ref()));
    let shown: Vec<_> = texts.by_ref().take(MOST_SHOWN).collect();
    shown.join(", ") + if texts.next().is_some() { ", …" } else { "" }
}
