//! Splits the WKT of a coordinate system into its nested nodes.

use std::iter::Peekable;
use std::str::Chars;

/// No real definition is nested half as deep.
const DEEPEST: usize = 16;

/// A keyword with what stands in its brackets, such as `PARAMETER["False_Easting", 500000]`.
#[derive(Debug, Default)]
pub(crate) struct Node {
    pub keyword: String,
    /// Its texts and numbers, in order.
    values: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    pub fn parse(text: &str) -> Option<Self> {
        let (keyword, rest) = text.split_once('[')?;
        Self::inside(keyword, &mut rest.chars().peekable(), 0)
    }

    /// Reads up to the bracket that closes a node.
    fn inside(keyword: &str, rest: &mut Peekable<Chars>, depth: usize) -> Option<Self> {
        let mut node = Self { keyword: keyword.trim().to_uppercase(), ..Self::default() };
        let mut word: Option<String> = None;
        loop {
            match rest.next()? {
                '"' => word.get_or_insert_default().extend(rest.take_while(|&next| next != '"')),
                '[' if depth == DEEPEST => return None,
                '[' => node.children.push(Self::inside(&word.take()?, rest, depth + 1)?),
                ',' => node.values.extend(word.take()),
                ']' => {
                    node.values.extend(word);
                    return Some(node);
                }
                space if space.is_whitespace() => {}
                other => word.get_or_insert_default().push(other),
            }
        }
    }

    pub fn text(&self, position: usize) -> &str {
        self.values.get(position).map_or("", String::as_str)
    }

    pub fn number(&self, position: usize) -> Option<f64> {
        self.text(position).parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn values(&self) -> &[String] {
        &self.values
    }

    /// The children with any of some keywords.
    pub fn all<'a>(&'a self, keywords: &[&str]) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(|child| keywords.contains(&child.keyword.as_str()))
    }

    pub fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.all(keywords).next()
    }
}

/// Letters and digits only, in lower case, since each dialect spaces a name its own way.
pub(crate) fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}
