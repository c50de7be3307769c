//! `--plot`.

use std::path::Path;

use hitset::{Range, SiteId};
use hitset_io::SiteTable;
use hitset_plot::{Ink, Picture};

use crate::failure::{Result, save};
use crate::unreachable::Unreachable;

pub fn save_as(
    path: Option<&Path>,
    title: &str,
    table: &SiteTable,
    open: &[SiteId],
    (ranges_label, ranges): (&str, impl Iterator<Item = Range>),
    unreachable: &Unreachable,
) -> Result {
    let Some(path) = path else { return Ok(()) };
    let sites = table.sites();
    let shown = unreachable.first.len() as u64;
    let remark = if shown < unreachable.count {
        format!(", the first {shown} drawn")
    } else {
        String::new()
    };
    let mut picture = Picture::new(title, sites.space());
    picture
        .dots(format!("sites ({})", sites.len()), Ink::Grey, sites.points().iter().copied())
        .ranges(ranges_label, Ink::Orange, ranges)
        .marks(
            format!("open sites ({})", open.len()),
            Ink::Blue,
            open.iter().map(|&site| (sites.point(site), table.id(site))),
        )
        .crosses(
            format!("unreachable requests ({}{remark})", unreachable.count),
            Ink::Red,
            unreachable.first.iter().cloned(),
        );
    save(path, |out| out.write_all(picture.to_svg().as_bytes()))
}
