//! The manual's table of the summary's fields has just the fields that each command writes.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use common::{Scratch, fixture};
use serde_json::Value;

/// Between them, these give every field of every command.
const COMMANDS: [&str; 12] = [
    "run sites.csv towns.csv --radius 2 --request-column weight=people --by half --forecast towns.csv",
    "run sites.csv towns.csv --radius 2 --existing today.csv",
    "coverage sites.csv towns.csv --radius 2 --by half --existing today.csv",
    "optimum sites.csv towns.csv --radius 2 --by half --existing today.csv",
    "optimum sites.csv towns.csv --radius 2 --max-sites 1",
    "optimum sites.csv towns.csv --radius 2 --budget 1 --prefer backup",
    "optimum sites.csv towns.csv --radius 2 --target 50%",
    "optimum sites.csv towns.csv --radius 2 --capacity 0.5 --split",
    "optimum sites.csv towns.csv --minimize mean --max-sites 1",
    "optimum sites.csv towns.csv --minimize worst --budget 1",
    "optimum towns.csv --radius 2 --candidates anywhere",
    "lattice cubes.csv",
];
/// Lists whose objects the table describes too.
const LISTS: [&str; 4] = ["groups", "places", "first_unreachable", "shortfalls"];

struct Row {
    fields: Vec<String>,
    commands: Vec<String>,
    /// The names that its description mentions.
    mentioned: Vec<String>,
}

fn rows_of_the_manual() -> Vec<Row> {
    let manual = std::fs::read_to_string(fixture("../docs/formats.md")).unwrap();
    let (_, from_the_table) = manual.split_once("| field | written by | meaning |").unwrap();
    let in_backticks = |cell: &str| cell.split('`').skip(1).step_by(2).map(str::to_owned).collect();
    let row = |line: &str| {
        let cells: Vec<_> = line.split(" | ").collect();
        Row {
            fields: in_backticks(cells[0]),
            commands: in_backticks(cells[1]),
            mentioned: in_backticks(cells[2]),
        }
    };
    from_the_table.lines().skip(2).take_while(|line| line.starts_with('|')).map(row).collect()
}

/// Each command's name, with the summary that it wrote.
fn summaries() -> Vec<(&'static str, Value)> {
    let scratch = Scratch::with(&[
        ("sites.csv", "id,x,y\na,1000,0\nb,1009,0\n"),
        ("today.csv", "id,x,y\nc,1020,0\n"),
        (
            "towns.csv",
            "x,y,half,people\n1000,0,w,5\n1001,0,w,7\n1009,0,e,2\n1020,0,e,1\n1500,0,e,1\n",
        ),
        ("cubes.csv", "x1,x2,width\n0,0,1\n"),
    ]);
    let summary_of = |line: &'static str| {
        scratch.ok(&format!("{line} --summary summary.json"));
        (line.split(' ').next().unwrap(), scratch.json("summary.json"))
    };
    COMMANDS.map(summary_of).into()
}

#[test]
fn the_table_has_each_commands_fields_and_no_others() {
    let mut written = BTreeMap::<String, BTreeSet<String>>::new();
    for (command, summary) in summaries() {
        written
            .entry(command.to_owned())
            .or_default()
            .extend(summary.as_object().unwrap().keys().cloned());
    }
    let mut documented = BTreeMap::<String, BTreeSet<String>>::new();
    for row in rows_of_the_manual() {
        for command in row.commands {
            documented.entry(command).or_default().extend(row.fields.iter().cloned());
        }
    }
    assert_eq!(written, documented);
}

#[test]
fn the_table_names_the_fields_of_the_objects_in_each_list() {
    let (rows, summaries) = (rows_of_the_manual(), summaries());
    for list in LISTS {
        let row = rows.iter().find(|row| row.fields.iter().any(|field| field == list)).unwrap();
        let objects = summaries.iter().filter_map(|(_, summary)| summary[list][0].as_object());
        let keys: BTreeSet<_> = objects.flat_map(|object| object.keys()).collect();
        assert!(!keys.is_empty(), "no command gave any {list}");
        assert_eq!(keys.into_iter().find(|key| !row.mentioned.contains(key)), None, "{list}");
    }
}
