//! `hitset adversary`.

use std::io::{self, Write};

use clap::ValueEnum;
use hitset::adversary::{Game, LatticeGame, Outcome, Shape};
use hitset::hull::Hull;
use hitset::{Algorithm, Lean, Method};
use hitset_io::{write_lattice_requests, write_requests, write_sites};
use hitset_plan::{algorithm_for_shapes, alternatives, json_number, save};
use serde_json::{Value, json};

use crate::arguments::{Adversary, GameName, LatticeMethod};
use crate::failure::{Failure, Result};
use crate::output::note;
use crate::{lattice, small_table};

pub fn run(arguments: &Adversary) -> Result {
    let Adversary { game, sites, dimension, levels, seed, .. } = *arguments;
    let game = match game {
        GameName::HalvingIntervals => Game::halving(Shape::Intervals, sites),
        GameName::HalvingSquares => Game::halving(Shape::Squares, sites),
        GameName::HalvingDisks => Game::halving(Shape::Disks, sites),
        GameName::NestedIntervals => Game::nested(Shape::Intervals, sites),
        GameName::NestedSquares => Game::nested(Shape::Squares, sites),
        GameName::NestedDisks => Game::nested(Shape::Disks, sites),
        GameName::Staircase => Game::staircase(sites),
        GameName::StarDisks => Game::star(sites),
        GameName::HullTrap => Game::hull_trap(),
        GameName::CubeTree => {
            return on_lattice(arguments, &LatticeGame::cube_tree(dimension, levels, seed)?);
        }
        GameName::Orthants => {
            return on_lattice(arguments, &LatticeGame::orthants(dimension, seed)?);
        }
    };
    in_plane(arguments, &game?)
}

fn in_plane(arguments: &Adversary, game: &Game) -> Result {
    let method = arguments.algorithm.as_deref().map_or(Ok(Method::AUTO), str::parse)?;
    let separated = match arguments.game {
        GameName::HullTrap if method == Method::HULL => Some(Hull::published().above_axis()),
        GameName::HullTrap if method == Method::RANKED_HULL => Some(Hull::ranked().above_axis()),
        _ => None,
    };
    let algorithm: Box<dyn Algorithm> = match separated {
        None => algorithm_for_shapes(method, arguments.lean, arguments.seed),
        Some(hull) => {
            note(
                "this game is played in the separated setting, across the x-axis; `hitset run` adds layers and tiles, and may open other sites",
            );
            if arguments.lean { Box::new(Lean::new(hull)) } else { Box::new(hull) }
        }
    };
    let outcome = game.play(algorithm).map_err(|error| {
        Failure::input(format!(
            "{error}; {}",
            alternatives(method.name(), |other| game.play(other.build(0)).is_ok())
        ))
    })?;
    save_file(arguments, "sites.csv", |out| write_sites(out, game.sites()))?;
    save_file(arguments, "requests.csv", |out| write_requests(out, outcome.requests()))?;
    report(
        arguments,
        method.name(),
        GameSize { column: "sites", value: json!(game.sites().len()) },
        &outcome,
    )
}

fn on_lattice(arguments: &Adversary, game: &LatticeGame) -> Result {
    let name = arguments.algorithm.as_deref().unwrap_or("close-to-center");
    let Some(method) = LatticeMethod::from_str(name, false).ok().filter(|_| !arguments.lean) else {
        return Err(Failure::input(
            "a lattice game is played against close-to-center, layered-rir or lattice-reweighting, without --lean",
        ));
    };
    // The algorithm's coins must not be the adversary's.
    let outcome = game.play(lattice::build(method, game.max_width(), !arguments.seed)?)?;
    save_file(arguments, "requests.csv", |out| write_lattice_requests(out, outcome.requests()))?;
    report(
        arguments,
        name,
        GameSize { column: "max_width", value: json_number(game.max_width()) },
        &outcome,
    )
}

fn save_file(
    arguments: &Adversary,
    name: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result {
    let Some(folder) = &arguments.save else { return Ok(()) };
    std::fs::create_dir_all(folder).map_err(|error| {
        Failure::input(format!("{}: cannot make this folder: {error}", folder.display()))
    })?;
    Ok(save::with(&folder.join(name), write)?)
}

/// The figure that a game's lower bound grows with.
struct GameSize {
    column: &'static str,
    value: Value,
}

fn report<R>(
    arguments: &Adversary,
    algorithm: &str,
    size: GameSize,
    outcome: &Outcome<R>,
) -> Result {
    let game = arguments.game.to_possible_value();
    let columns = [
        "game",
        "algorithm",
        size.column,
        "requests",
        "opened",
        "optimum",
        "lower_bound",
        "bound_holds_for",
        "guarantee",
    ];
    let row = vec![
        json!(game.as_ref().map(|game| game.get_name())),
        json!(algorithm),
        size.value,
        json!(outcome.requests().len()),
        json!(outcome.opened()),
        json!(outcome.optimum()),
        json_number(outcome.lower_bound()),
        json!(outcome.bound_holds_for()),
        json!(outcome.guarantee().to_string()),
    ];
    small_table::print(&columns, &[row], arguments.format)
}
