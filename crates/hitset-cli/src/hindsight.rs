//! `hitset optimum`, and the parts of it that `compare` shares.

use std::time::{Duration, Instant};

use hitset::cover::{Hindsight, Search, SetSystem};
use hitset::{OpenSet, Range, SiteId, SiteSet};
use hitset_io::{InputError, Requests, SiteTable, write_hgr, write_lp};
use serde_json::json;

use crate::arguments::{Instance, Optimum};
use crate::failure::{Failure, Result, note, print, save, tell};
use crate::summary::{counted, number, rounded};
use crate::unreachable::Unreachable;
use crate::{picture, progress};

/// An instance, read to its end.
pub struct Whole {
    pub table: SiteTable,
    pub open: SiteSet,
    pub system: SetSystem,
    pub requests: u64,
    pub unreachable: Unreachable,
    /// Empty unless they were asked for.
    pub ranges: Vec<Range>,
}

impl Whole {
    pub fn read(instance: &Instance, keeps_ranges: bool) -> Result<Self> {
        let (options, input) =
            (instance.options()?, instance.reading.requests(&instance.requests)?);
        let table = SiteTable::read(instance.sites()?)?;
        let bar = progress::for_file(input.length());
        let mut requests = Requests::among(&table, input, options)?;
        let (open, system) = (table.open_at_start(), SetSystem::over(table.sites()));
        let mut whole = Self {
            table,
            open,
            system,
            requests: 0,
            unreachable: Unreachable::default(),
            ranges: Vec::new(),
        };
        while let Some(batch) = requests.next().transpose()? {
            for (index, range) in batch.ranges().iter().enumerate() {
                let is_reachable = whole
                    .open
                    .admit(range)
                    .and_then(|()| whole.system.push_range(&whole.open, range));
                if !is_reachable
                    .map_err(|error| InputError::new(requests.name(), batch.line(index), error))?
                {
                    whole.unreachable.add(batch.id(index), range);
                }
            }
            whole.requests += batch.ranges().len() as u64;
            whole.ranges.extend(batch.ranges().iter().filter(|_| keeps_ranges).cloned());
            bar.set_position(batch.bytes_read());
        }
        bar.finish_and_clear();
        whole.table.notes().iter().chain(&requests.notes()).for_each(|text| note(text));
        Ok(whole)
    }

    pub fn search(&self, time_limit: Duration, seed: u64) -> Hindsight {
        let bar = progress::for_search(time_limit);
        Search::new().time_limit(time_limit).seed(seed).run_with_progress(&self.system, |so_far| {
            bar.set_message(format!(
                "best {}, bound {}",
                rounded(so_far.cost()),
                rounded(so_far.lower_bound())
            ));
            bar.set_position(bar.elapsed().as_millis() as u64);
        })
    }
}

pub fn describe(best: &Hindsight) -> String {
    let verdict = if best.is_optimal() {
        "proved optimal".to_owned()
    } else {
        format!("no cover costs less than {}", rounded(best.lower_bound()))
    };
    format!(
        "in hindsight: {} at a cost of {}; {verdict}",
        counted(best.sites().len() as u64, "site"),
        rounded(best.cost())
    )
}

pub fn run(arguments: &Optimum) -> Result {
    let start = Instant::now();
    let Optimum { instance, time_limit, export, plot } = arguments;
    instance.check_outputs(&[export, plot])?;
    let is_lp = match export
        .as_ref()
        .map(|path| path.extension().unwrap_or_default().to_ascii_lowercase())
    {
        Some(extension) if extension != "lp" && extension != "hgr" => {
            return Err(Failure::Input("--export takes a file that ends in .lp or .hgr".into()));
        }
        extension => extension.is_some_and(|extension| extension == "lp"),
    };
    let whole = Whole::read(instance, plot.is_some())?;
    if let Some(path) = export {
        if !is_lp && whole.table.sites().costs_differ() {
            note("the .hgr format has no costs, so they are left out; .lp keeps them");
        }
        save(path, |out| {
            if is_lp { write_lp(out, &whole.system) } else { write_hgr(out, &whole.system) }
        })?;
    }
    let best = whole.search(time_limit.saturating_sub(start.elapsed()), instance.seed);
    let Whole { table, open, requests, unreachable, ranges, .. } = &whole;
    let chosen: Vec<_> = best.sites().iter().copied().map(SiteId::new).collect();
    tell(&describe(&best));
    unreachable.tell(table, *requests);

    // Each chosen site is drawn with the first request that would have needed it.
    let (mut cover, mut needed) = (SiteSet::new(table.sites().clone()), open.clone());
    chosen.iter().for_each(|&site| _ = cover.insert(site));
    let is_first = |range: &&Range| {
        needed.any_in(range).is_none()
            && cover.any_in(range).is_some_and(|site| needed.insert(site))
    };
    let all_open = [open.members(), &chosen].concat();
    picture::save_as(
        plot.as_deref(),
        &describe(&best),
        table,
        &all_open,
        ("first range of each site", ranges.iter().filter(is_first).cloned()),
        unreachable,
    )?;

    let ids = |sites: &[SiteId]| sites.iter().map(|&site| table.id(site)).collect::<Vec<_>>();
    let result = json!({
        "best": number(best.cost()),
        "lower_bound": number(best.lower_bound()),
        "optimal": best.is_optimal(),
        "sites": ids(&chosen),
        "already_open": ids(open.members()),
        "requests": requests,
        "unreachable": unreachable.count,
    });
    print(&format!("{result}\n"))
}
