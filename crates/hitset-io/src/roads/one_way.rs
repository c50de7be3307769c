//! What the cells of a layer's one-way column mean. Each maker of layers has its own words.

use hitset_message::{Fault, quoted};

/// The words that a column has had so far. Two of them mean different things to different makers.
#[derive(Default)]
pub(super) struct OneWayWords {
    /// `N` is "no" beside `Y`, but a road that is shut beside `FT` and `TF`.
    has_n: bool,
    has_from_to: bool,
    /// `F` and `T` are "forward" and "against" beside `B`, but could be "false" and "true" without it.
    has_f_or_t: bool,
    has_b: bool,
}

impl OneWayWords {
    /// A cell as the value of OpenStreetMap's tag, unless it is blank.
    pub fn as_tag(&mut self, cell: &str) -> Result<Option<&'static str>, Fault> {
        let word = cell.to_lowercase();
        self.has_n |= word == "n";
        self.has_from_to |= word == "ft" || word == "tf";
        self.has_f_or_t |= word == "f" || word == "t";
        self.has_b |= word == "b";
        if self.has_n && self.has_from_to {
            return Err("beside FT and TF, an N in the one-way column may mean a road that is shut; remove such roads, or leave the cell blank for both ways".into());
        }
        Ok(Some(match word.as_str() {
            "" => return Ok(None),
            "yes" | "y" | "true" | "1" | "f" | "ft" | "forward" => "yes",
            "-1" | "reverse" | "t" | "tf" | "backward" => "-1",
            "no" | "n" | "false" | "0" | "b" | "both" | "alternating" => "no",
            "reversible" => "reversible",
            _ => {
                let known = "yes, no or -1, or F, T or B";
                return Err(format!("{} in the one-way column is not {known}", quoted(cell)).into());
            }
        }))
    }

    /// Whether the column's F and T could have been meant as false and true.
    pub fn is_doubtful(&self) -> bool {
        self.has_f_or_t && !self.has_b
    }
}
