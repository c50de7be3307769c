//! The words that say whether a site is open already.

const OPEN: [&str; 27] = [
    "yes",
    "y",
    "true",
    "t",
    "1",
    "1.0",
    "1,0",
    "x",
    "open",
    "opened",
    "existing",
    "exists",
    "built",
    "active",
    "operating",
    "operational",
    "in service",
    "current",
    "required",
    "fixed",
    "ja",
    "wahr",
    "bestand",
    "oui",
    "vrai",
    "existant",
    "sí",
];
const CLOSED: [&str; 24] = [
    "no",
    "n",
    "false",
    "f",
    "0",
    "0.0",
    "0,0",
    "closed",
    "candidate",
    "proposed",
    "potential",
    "planned",
    "possible",
    "new",
    "optional",
    "inactive",
    "nein",
    "falsch",
    "kandidat",
    "geplant",
    "non",
    "faux",
    "candidat",
    "-",
];

/// `None` for a text that is neither.
pub(crate) fn says_open(text: &str) -> Option<bool> {
    let word = text.trim().to_lowercase();
    let is_open = OPEN.contains(&word.as_str());
    (is_open || CLOSED.contains(&word.as_str())).then_some(is_open)
}
