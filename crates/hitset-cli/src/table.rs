//! `hitset table`.

use std::io::IsTerminal;

use hitset_io::{write_results, write_results_header};
use hitset_plan::{TripRow, TripTable};

use crate::arguments::Table;
use crate::failure::Result;
use crate::output::{Stdout, on_stdout, tell_notes};

pub fn run(Table { places, within, roads, format }: &Table) -> Result {
    let (sources, mut bars) = places.sources_by_road(roads, *within)?;
    let mut table = TripTable::open(sources, &mut |progress| bars.show(progress))?;
    bars.clear();
    places.reading.tell(&table.take_readings());
    tell_notes(&table.take_notes());

    let mut out = Stdout::lock();
    on_stdout(write_results_header(&mut out, *format, &TripRow::COLUMNS))?;
    // A bar would be drawn among the rows.
    let shows_bars = !std::io::stdout().is_terminal();
    let progress = &mut |progress| {
        if shows_bars {
            bars.show(progress)
        }
    };
    table.run(progress, |rows, sites| {
        let rows = rows.iter().map(|row| row.values(sites));
        on_stdout(write_results(&mut out, *format, &TripRow::COLUMNS, rows))
    })?;
    bars.clear();
    places.reading.tell(&table.take_readings());
    tell_notes(&table.take_notes());
    Ok(())
}
