//! A set system as a model for an exact solver. No user's text appears in one.

use std::io::{self, Write};

use hitset_cover::{Limit, SetSystem};
use hitset_formats::number_text;

/// Keeps lines within the 255 characters that some readers of LP files allow.
const TERMS_PER_LINE: usize = 6;

pub(super) fn write_terms(
    out: &mut dyn Write,
    separator: &str,
    terms: impl Iterator<Item = String>,
) -> io::Result<()> {
    for (index, term) in terms.enumerate() {
        let line_break = if index > 0 && index % TERMS_PER_LINE == 0 { "\n" } else { "" };
        write!(out, "{line_break}{} {term}", if index > 0 { separator } else { "" })?;
    }
    Ok(())
}

pub(super) fn site_variable(site: usize) -> String {
    format!("s{}", site + 1)
}

fn set_variable(set: usize) -> String {
    format!("y{}", set + 1)
}

/// Each variable after its factor.
fn weighted(factors: &[f64], variable: fn(usize) -> String) -> impl Iterator<Item = String> {
    factors
        .iter()
        .enumerate()
        .map(move |(index, &factor)| format!("{} {}", number_text(factor), variable(index)))
}

/// A row for each set: the sum of its sites, and what `ending` makes of its number and need.
fn write_sets(
    out: &mut dyn Write,
    system: &SetSystem,
    ending: fn(usize, usize) -> String,
) -> io::Result<()> {
    write!(out, "\nSubject To")?;
    for (set, (members, need)) in system.sets().zip(system.needs()).enumerate() {
        write!(out, "\n r{}:", set + 1)?;
        write_terms(out, " +", members.map(site_variable))?;
        write!(out, " {}", ending(set, need))?;
    }
    Ok(())
}

pub(super) fn write_binaries(
    out: &mut dyn Write,
    variables: impl Iterator<Item = String>,
) -> io::Result<()> {
    writeln!(out, "\nBinary")?;
    write_terms(out, "", variables)?;
    writeln!(out, "\nEnd")
}

/// Writes the problem of the cheapest cover in CPLEX LP format. The variable `s7` is the seventh site.
pub fn write_lp(out: &mut dyn Write, system: &SetSystem) -> io::Result<()> {
    write!(out, "Minimize\n cost:")?;
    write_terms(out, " +", weighted(system.costs(), site_variable))?;
    write_sets(out, system, |_, need| format!(">= {need}"))?;
    write_binaries(out, (0..system.costs().len()).map(site_variable))
}

/// Writes the problem of the most weight within a limit, as [`write_lp`] does. The variable `y7` says
/// whether the seventh set is served.
pub fn write_budget_lp(out: &mut dyn Write, system: &SetSystem, limit: Limit) -> io::Result<()> {
    write!(out, "Maximize\n weight:")?;
    write_weight(out, system)?;
    write_sets(out, system, served_only_with_its_need)?;
    let sites = || (0..system.costs().len()).map(site_variable);
    if !system.costs().is_empty() {
        write!(out, "\n limit:")?;
        match limit {
            Limit::Sites(_) => write_terms(out, " +", sites())?,
            _ => write_terms(out, " +", weighted(system.costs(), site_variable))?,
        }
        write!(out, " <= {}", number_text(limit.amount()))?;
    }
    write_end_with_weights(out, system)
}

/// Writes the problem of the cheapest sites that reach some weight, with the variables of [`write_budget_lp`].
pub fn write_target_lp(out: &mut dyn Write, system: &SetSystem, weight: f64) -> io::Result<()> {
    write!(out, "Minimize\n cost:")?;
    write_terms(
        out,
        " +",
        weighted(system.costs(), site_variable).chain(["0 already".to_owned()]),
    )?;
    write_sets(out, system, served_only_with_its_need)?;
    write!(out, "\n target:")?;
    write_weight(out, system)?;
    write!(out, " >= {}", number_text(weight))?;
    write_end_with_weights(out, system)
}

fn served_only_with_its_need(set: usize, need: usize) -> String {
    format!("- {need} {} >= 0", set_variable(set))
}

/// Not every solver takes a constant, so the weight that is served from the start has a variable that is fixed at 1.
fn write_weight(out: &mut dyn Write, system: &SetSystem) -> io::Result<()> {
    let already = format!("{} already", number_text(system.served_weight()));
    write_terms(out, " +", [already].into_iter().chain(weighted(system.weights(), set_variable)))
}

fn write_end_with_weights(out: &mut dyn Write, system: &SetSystem) -> io::Result<()> {
    write!(out, "\n fixed: already = 1")?;
    write_binaries(
        out,
        (0..system.costs().len())
            .map(site_variable)
            .chain((0..system.weights().len()).map(set_variable)),
    )
}

/// Writes a set system in the `.hgr` format of the PACE challenge, which has no costs. It is an error
/// if a set needs more than one site.
pub fn write_hgr(out: &mut dyn Write, system: &SetSystem) -> io::Result<()> {
    if system.needs().any(|need| need > 1) {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "the .hgr format has no needs"));
    }
    writeln!(out, "p hs {} {}", system.costs().len(), system.sets().len())?;
    system.sets().try_for_each(|set| {
        writeln!(out, "{}", set.map(|site| (site + 1).to_string()).collect::<Vec<_>>().join(" "))
    })
}
