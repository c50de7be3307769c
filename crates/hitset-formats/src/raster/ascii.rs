//! Esri's ASCII grids: a few lines of a keyword and a number, and then the values from the north-west on.

use std::collections::HashMap;

use hitset_message::figures::grouped;
use hitset_message::{Fault, quoted};

use super::{Cells, Georeference, NoData, Raster, Scanner, Sidecars, Window, number};
use crate::source::{Source, line_ends};
use crate::text;

const KEYWORDS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

/// Whether some text starts with a grid's keyword and a number.
pub(crate) fn is_grid(start: &[u8]) -> bool {
    let mut words = start.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.next().and_then(keyword).is_some() && words.next().and_then(number).is_some()
}

fn keyword(word: &[u8]) -> Option<&'static str> {
    KEYWORDS.into_iter().find(|own| own.as_bytes().eq_ignore_ascii_case(word))
}

/// The text, word by word. Line breaks mean nothing in a grid.
struct Words(Source);

impl Words {
    /// The next word, which stays in hand until it is [passed](Self::pass). It is empty at the end.
    #[inline]
    fn peek(&mut self) -> Result<&[u8], Fault> {
        loop {
            let in_hand = self.0.in_hand();
            let blanks = in_hand.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
            let length = in_hand[blanks..].iter().position(u8::is_ascii_whitespace);
            let Some(length) = length.or(self.0.at_end.then_some(in_hand.len() - blanks)) else {
                self.0.fill()?;
                continue;
            };
            let lines = if in_hand[..blanks] == *b" " { 0 } else { line_ends(&in_hand[..blanks]) };
            self.0.consume(blanks, lines);
            return Ok(&self.0.in_hand()[..length]);
        }
    }

    #[inline]
    fn pass(&mut self, length: usize) {
        self.0.consume(length, 0);
    }

    /// The next number, or `None` at the end.
    #[inline]
    fn number(&mut self) -> Result<Option<f64>, Fault> {
        let word = self.peek()?;
        let (length, value) = (word.len(), number(word));
        if value.is_none() && length > 0 {
            let word = quoted(&text(word));
            return Err(
                format!("{word} in line {} of the grid is not a number", self.0.line).into()
            );
        }
        self.pass(length);
        Ok(value)
    }
}

struct Header(HashMap<&'static str, f64>);

impl Header {
    fn read(words: &mut Words) -> Result<Self, Fault> {
        let mut values = HashMap::new();
        while let Some(keyword) = keyword(words.peek()?) {
            words.pass(keyword.len());
            let value = words.number()?.ok_or("the grid ends in its header")?;
            if values.insert(keyword, value).is_some() {
                return Err(format!("the grid's header has {keyword} twice").into());
            }
        }
        Ok(Self(values))
    }

    /// The value of the first of some keywords that the header has.
    fn any_of(&self, keywords: &[&str]) -> Result<f64, Fault> {
        let value = keywords.iter().find_map(|keyword| self.0.get(keyword).copied());
        value.ok_or_else(|| format!("the grid's header lacks {}", keywords.join(" or ")).into())
    }

    fn count(&self, keyword: &str) -> Result<u32, Fault> {
        match self.any_of(&[keyword])? {
            count if count >= 1.0 && f64::from(count as u32) == count => Ok(count as u32),
            count => Err(format!(
                "the grid's {keyword} is {count}, but must be a whole number, 1 or more"
            )
            .into()),
        }
    }

    fn georeference(&self, row_count: u32) -> Result<Georeference, Fault> {
        let (width, height) =
            (self.any_of(&["cellsize", "dx"])?, self.any_of(&["cellsize", "dy"])?);
        if width < 0.0 || height < 0.0 {
            return Err("the size of the grid's cells is negative".into());
        }
        let south_west =
            [self.any_of(&["xllcorner", "xllcenter"])?, self.any_of(&["yllcorner", "yllcenter"])?];
        let inset = |corner: &str| if self.0.contains_key(corner) { 0.0 } else { 0.5 };
        let position = [inset("xllcorner"), f64::from(row_count) - inset("yllcorner")];
        Ok(Georeference::new(south_west, [[width, 0.0], [0.0, -height]])?.anchored_at(position))
    }
}

pub(crate) fn open(source: Source, sidecars: &Sidecars) -> Result<Raster, Fault> {
    let mut words = Words(source);
    let header = Header::read(&mut words)?;
    let size = [header.count("ncols")?, header.count("nrows")?];
    let no_data = NoData(header.0.get("nodata_value").copied());
    let grid = Grid { words, size, no_data, next_row: 0 };
    Ok(Raster { crs: sidecars.system()?, ..Raster::new(size, header.georeference(size[1])?, grid) })
}

struct Grid {
    words: Words,
    size: [u32; 2],
    no_data: NoData,
    next_row: u32,
}

impl Grid {
    fn misfit(&self, cause: &str) -> Fault {
        let [columns, rows] = self.size.map(grouped);
        format!("the grid should have {rows} rows of {columns} values, but {cause}").into()
    }
}

impl Scanner for Grid {
    fn next_row(&mut self, _: &Window, cells: &mut Cells) -> Result<Option<u32>, Fault> {
        let ([width, height], row) = (self.size, self.next_row);
        if row == height {
            return match self.words.peek()? {
                // Old programs end a file with this control character.
                b"" | b"\x1a" => Ok(None),
                _ => Err(self.misfit(&format!("has more in line {}", self.words.0.line))),
            };
        }
        for column in 0..width {
            let Some(value) = self.words.number()? else {
                let count = u64::from(row) * u64::from(width) + u64::from(column);
                return Err(self.misfit(&format!("ends after {} values", grouped(count))));
            };
            if value != 0.0 && !self.no_data.marks(value) {
                cells.push((column, value));
            }
        }
        self.next_row += 1;
        Ok(Some(row))
    }
}
