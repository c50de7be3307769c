//! The obvious rule as the whole programs that a user would write, one for each form of reach.
//!
//! They run on one thread, reuse one record, and check nothing that a user's own loop would not.

use std::collections::{HashMap, HashSet};
use std::io::{BufWriter, StdoutLock, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use clap::Subcommand;
use csv::StringRecord;
use geo::{BoundingRect, Centroid, Intersects, Point, Polygon};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, PointDistance, RTree};
use wkt::TryFromWkt;

use crate::peers::{Answer, Kiddo, Peer};

#[derive(Subcommand)]
pub enum Program {
    /// Rows x,y and x,y,radius, on kiddo.
    Disks { sites: PathBuf, requests: PathBuf },
    /// Sites in WKT and rows x,y, on rstar and geo.
    Areas { sites: PathBuf, requests: PathBuf },
    /// Rows x,y and requests in WKT, on rstar and geo.
    Polygons { sites: PathBuf, requests: PathBuf },
    /// Rows site,request,value and the requests' ids, on a hash set.
    Table { table: PathBuf, requests: PathBuf, within: f64 },
}

impl Program {
    pub fn run(&self) -> Result<()> {
        match self {
            Self::Disks { sites, requests } => disks(sites, requests),
            Self::Areas { sites, requests } => areas(sites, requests),
            Self::Polygons { sites, requests } => polygons(sites, requests),
            Self::Table { table, requests, within } => tabled(table, requests, *within),
        }
    }
}

fn for_each_row(path: &Path, mut take: impl FnMut(&StringRecord) -> Result<()>) -> Result<()> {
    let mut reader = csv::ReaderBuilder::new().buffer_capacity(1 << 17).from_path(path)?;
    let mut row = StringRecord::new();
    while reader.read_record(&mut row)? {
        take(&row)?;
    }
    Ok(())
}

fn all_rows<T>(path: &Path, parse: impl Fn(&StringRecord) -> Result<T>) -> Result<Vec<T>> {
    let mut rows = Vec::new();
    for_each_row(path, |row| parse(row).map(|parsed| rows.push(parsed)))?;
    Ok(rows)
}

fn number(field: &str) -> Result<f64> {
    Ok(fast_float2::parse(field)?)
}

fn place(row: &StringRecord) -> Result<[f64; 2]> {
    Ok([number(&row[0])?, number(&row[1])?])
}

fn polygon(row: &StringRecord) -> Result<Polygon> {
    Polygon::try_from_wkt_str(&row[0]).map_err(|error| anyhow!("{error}"))
}

fn envelope(polygon: &Polygon) -> Result<AABB<[f64; 2]>> {
    let bounds = polygon.bounding_rect().context("an empty polygon")?;
    Ok(AABB::from_corners(bounds.min().into(), bounds.max().into()))
}

/// Writes a decision for each row. Requests and sites go by their numbers from 1.
fn answer_all(path: &Path, mut serve: impl FnMut(&StringRecord) -> Result<Answer>) -> Result<()> {
    let mut out: BufWriter<StdoutLock> =
        BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    writeln!(out, "request,status,site,opened")?;
    let mut request = 0_u64;
    for_each_row(path, |row| {
        request += 1;
        Ok(match serve(row)? {
            // Nearly every line, so it is spared the formatting machinery.
            Answer::Covered(site) => {
                let (mut first, mut second) = (itoa::Buffer::new(), itoa::Buffer::new());
                let pieces = [first.format(request), ",covered,", second.format(site + 1), ",0\n"];
                pieces.iter().try_for_each(|piece| out.write_all(piece.as_bytes()))
            }
            Answer::Opened(site) => writeln!(out, "{request},opened,{},1", site + 1),
            Answer::Unreachable => writeln!(out, "{request},unreachable,,0"),
        }?)
    })?;
    Ok(out.flush()?)
}

fn disks(sites: &Path, requests: &Path) -> Result<()> {
    let sites = all_rows(sites, place)?;
    let mut peer = Kiddo::new(&sites)?;
    answer_all(requests, |row| peer.serve::<false>(&sites, place(row)?, number(&row[2])?))
}

fn areas(sites: &Path, requests: &Path) -> Result<()> {
    type Boxed = GeomWithData<Rectangle<[f64; 2]>, u32>;
    let areas = all_rows(sites, polygon)?;
    let boxed = |(area, site)| Ok(Boxed::new(Rectangle::from_aabb(envelope(area)?), site));
    let all = RTree::bulk_load(areas.iter().zip(0..).map(boxed).collect::<Result<_>>()?);
    let mut open = RTree::<Boxed>::new();
    answer_all(requests, |row| {
        let at = place(row)?;
        let serves = |site: &&Boxed| areas[site.data as usize].intersects(&Point::from(at));
        if let Some(site) = open.locate_all_at_point(at).find(serves) {
            return Ok(Answer::Covered(site.data));
        }
        let far = |site: &&Boxed| {
            let centre = areas[site.data as usize].centroid();
            centre.map_or(f64::INFINITY, |centre| at.distance_2(&centre.into()))
        };
        let nearest =
            all.locate_all_at_point(at).filter(serves).min_by(|a, b| far(a).total_cmp(&far(b)));
        let Some(&site) = nearest else { return Ok(Answer::Unreachable) };
        open.insert(site);
        Ok(Answer::Opened(site.data))
    })
}

fn polygons(sites: &Path, requests: &Path) -> Result<()> {
    type Site = GeomWithData<[f64; 2], u32>;
    let sites = all_rows(sites, place)?.into_iter().zip(0..).map(|(at, site)| Site::new(at, site));
    let (all, mut open) = (RTree::bulk_load(sites.collect()), RTree::<Site>::new());
    answer_all(requests, |row| {
        let reach = polygon(row)?;
        let bounds = envelope(&reach)?;
        let is_inside = |site: &&Site| reach.intersects(&Point::from(*site.geom()));
        if let Some(site) = open.locate_in_envelope(bounds).find(is_inside) {
            return Ok(Answer::Covered(site.data));
        }
        let centre: [f64; 2] = reach.centroid().context("an empty polygon")?.into();
        let far = |site: &&Site| site.distance_2(&centre);
        let nearest = all
            .locate_in_envelope(bounds)
            .filter(is_inside)
            .min_by(|a, b| far(a).total_cmp(&far(b)));
        let Some(&site) = nearest else { return Ok(Answer::Unreachable) };
        open.insert(site);
        Ok(Answer::Opened(site.data))
    })
}

fn tabled(table: &Path, requests: &Path, within: f64) -> Result<()> {
    let mut in_reach = HashMap::<String, Vec<(f64, u32)>>::new();
    for_each_row(table, |row| {
        let value = number(&row[2])?;
        if value <= within {
            let site = row[0].parse::<u32>()? - 1;
            in_reach.entry(row[1].to_owned()).or_default().push((value, site));
        }
        Ok(())
    })?;
    let mut open = HashSet::new();
    answer_all(requests, |row| {
        let pairs = in_reach.get(&row[0]).map_or(&[][..], Vec::as_slice);
        if let Some(&(_, site)) = pairs.iter().find(|(_, site)| open.contains(site)) {
            return Ok(Answer::Covered(site));
        }
        let nearest = pairs.iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let Some(&(_, site)) = nearest else { return Ok(Answer::Unreachable) };
        open.insert(site);
        Ok(Answer::Opened(site))
    })
}
