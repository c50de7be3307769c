//! `--state`: a plan never forgets a site, however its runs are split or ended.

mod common;

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Read, Write};

use common::{Scratch, fixture};

const SITES: &str = "@workloads/de-disks.sites.csv";

/// A scratch folder with the workload's first rows as `all.csv`, and those rows.
fn with_requests(count: usize) -> (Scratch, Vec<String>) {
    let text = std::fs::read_to_string(fixture("workloads/de-disks.requests.csv")).unwrap();
    let rows: Vec<_> = text.lines().take(count + 1).map(|line| format!("{line}\n")).collect();
    (Scratch::with(&[("all.csv", &rows.concat())]), rows)
}

#[test]
fn a_split_run_decides_as_an_unbroken_one() {
    for options in [
        "",
        "--algorithm ranked-hull --lean",
        "--algorithm reweighting --seed 5",
        "--algorithm layered-es --template regular:5 --request-column scale=radius",
    ] {
        let (scratch, rows) = with_requests(3000);
        let run = |file: &str, more: &str| {
            scratch.ok(&format!("run {SITES} {file} {options} --format jsonl {more}")).out
        };
        let unbroken = run("all.csv", "--open-sites unbroken.csv");
        let part = |span: std::ops::Range<usize>| {
            scratch.write("part.csv", [&rows[..1], &rows[span]].concat().concat());
            run("part.csv", "--state plan.db --open-sites split.csv")
        };
        assert!([1..2, 2..2, 2..700, 700..3001].map(part).concat() == unbroken, "{options}");
        assert_eq!(scratch.read("split.csv"), scratch.read("unbroken.csv"));

        let before = std::fs::read(scratch.path("plan.db")).unwrap();
        assert!(!run("all.csv", "--state plan.db").contains("\"status\":\"opened\""));
        assert!(
            std::fs::read(scratch.path("plan.db")).unwrap() == before,
            "served requests cost a write"
        );
    }
}

#[test]
fn the_guard_remembers_its_strikes_across_runs() {
    let scratch = Scratch::with(&[]);
    scratch.ok("adversary star-disks --sites 64 --save .");
    let priced: Vec<_> = scratch
        .read("sites.csv")
        .lines()
        .zip(["cost", "8"].into_iter().chain(["1"; 63]))
        .map(|(row, cost)| format!("{row},{cost}\n"))
        .collect();
    scratch.write("sites.csv", priced.concat());
    let unbroken =
        scratch.ok("run sites.csv requests.csv --format jsonl --summary summary.json").lines();
    assert!(scratch.json("summary.json")["handed_over"].as_u64() > Some(0));
    for (row, expected) in scratch.read("requests.csv").lines().skip(1).zip(unbroken) {
        scratch.write("one.csv", format!("x,y,radius\n{row}\n"));
        assert_eq!(
            scratch.ok("run sites.csv one.csv --format jsonl --state plan.db").lines()[0]["opened"],
            expected["opened"]
        );
    }
}

#[test]
fn a_killed_process_loses_no_announced_site_and_opens_none_twice() {
    let (scratch, rows) = with_requests(4000);
    let mut announced = HashSet::new();
    let mut hear = |output: &str| {
        for line in output.split_inclusive('\n').filter(|line| line.ends_with(",1\n")) {
            assert!(
                announced.insert(line.split(',').nth(2).unwrap().to_owned()),
                "opened twice: {line}"
            );
        }
    };
    for round in 0..40 {
        let mut child = scratch.command(&format!("run {SITES} - --state plan.db")).spawn().unwrap();
        let (mut input, mut output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        // Rows go one at a time, so that the kill finds the process amid many small commits.
        let rows = rows.clone();
        let feeder = std::thread::spawn(move || {
            rows.iter().take(100 * round + 100).try_for_each(|row| input.write_all(row.as_bytes()))
        });
        let mut heard = String::new();
        (0..(100 * round).saturating_sub(50)).for_each(|_| drop(output.read_line(&mut heard)));
        std::thread::sleep(std::time::Duration::from_micros(137 * (round as u64 % 16)));
        child.kill().unwrap();
        child.wait().unwrap();
        output.read_to_string(&mut heard).unwrap();
        let _ = feeder.join().unwrap();
        hear(&heard);
    }
    hear(
        &scratch.ok(&format!("run {SITES} all.csv --state plan.db --open-sites survived.csv")).out,
    );
    scratch.ok(&format!("run {SITES} all.csv --open-sites unbroken.csv"));
    let survived = scratch.read("survived.csv");
    assert_eq!(survived, scratch.read("unbroken.csv"));
    assert!(
        announced.len() > 50
            && announced.iter().all(|site| survived.contains(&format!("\n{site},")))
    );
}

#[test]
fn a_plan_refuses_what_would_corrupt_it_and_stays_whole() {
    let (scratch, _) = with_requests(50);
    let line = format!("run {SITES} all.csv --state plan.db");
    scratch.ok(&line);
    let before = std::fs::read(scratch.path("plan.db")).unwrap();
    scratch.fails(
        "run @workloads/fr-squares.sites.csv all.csv --state plan.db",
        2,
        "the sites have changed",
    );
    for option in ["--seed 1", "--algorithm nearest", "--radius 3", "--template regular:6"] {
        scratch.fails(
            &format!("{line} {option}"),
            2,
            &format!("the options have changed: {}", option.split(' ').next().unwrap()),
        );
    }
    for content in ["x", &"not a database ".repeat(99)] {
        scratch.write("other.db", content);
        scratch.fails(
            &format!("run {SITES} all.csv --state other.db"),
            2,
            "not a hitset state file",
        );
        assert_eq!(scratch.read("other.db"), content);
    }

    let mut first = scratch.command(&format!("run {SITES} - --state plan.db")).spawn().unwrap();
    first.stdin.as_mut().unwrap().write_all(b"x,y,radius\n").unwrap();
    first.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    scratch.fails(&line, 1, "in use by another process");
    assert!(
        first.wait().unwrap().success()
            && std::fs::read(scratch.path("plan.db")).unwrap() == before
    );
}

#[cfg(unix)]
#[test]
fn a_full_disk_stops_the_run_before_it_announces_what_it_cannot_keep() {
    let (scratch, _) = with_requests(11_000);
    let limited = std::process::Command::new("sh")
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 64; exec \"$0\" run \"$1\" all.csv --state plan.db",
            common::BINARY,
        ])
        .arg(fixture("workloads/de-disks.sites.csv"))
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    assert!(
        limited.status.code() == Some(1)
            && String::from_utf8_lossy(&limited.stderr).contains("disk is full"),
        "{limited:?}"
    );
    let opened = |output: &str| output.matches(",opened,").count();
    let rest = scratch.ok(&format!("run {SITES} all.csv --state plan.db")).out;
    assert_eq!(
        opened(&String::from_utf8_lossy(&limited.stdout)) + opened(&rest),
        opened(&scratch.ok(&format!("run {SITES} all.csv")).out)
    );
}

#[test]
fn a_version_1_file_opens_whole_and_goes_on() {
    let scratch = Scratch::with(&[("more.csv", "id,xmin,xmax\nlater,99,101\n")]);
    scratch.write("plan.db", std::fs::read(fixture("state-v1/plan.db")).unwrap());
    let outcome = scratch.ok("run @state-v1/sites.csv more.csv --template regular:6 --radius 2 --state plan.db --open-sites open.csv");
    assert!(outcome.out.ends_with("later,opened,far,1\n"));
    assert_eq!(
        scratch.read("open.csv"),
        std::fs::read_to_string(fixture("state-v1/open.csv")).unwrap() + "far,100,0,5,,later\n"
    );

    scratch.write("plan.db", std::fs::read(fixture("state-v1/globe.db")).unwrap());
    scratch.write("more.csv", "lon,lat\n");
    scratch.ok("run @state-v1/globe.csv more.csv --radius 50km --algorithm ranked-hull --lean --state plan.db --open-sites open.csv");
    assert_eq!(scratch.read("open.csv"), "id,lon,lat,opened_by\nA,-179.9,0,1\n");
}

#[test]
fn plans_of_version_2_open_whole() {
    let scratch = Scratch::copy_of("state-v2");
    scratch.write("more.csv", "id,lon,lat\nOak,9.28,49.65\n");
    scratch.ok("run depots.csv more.csv --table times.csv --within 25 --state table.db --open-sites open.csv");
    assert_eq!(scratch.read("open.csv"), "id,cost,opened_by\nmill,2,Ash\ndock,3,Elm\nyard,1,Oak\n");
    scratch.says(
        "run areas.csv more.csv --site-crs EPSG:25832 --state areas.db",
        "open: 2, of which 1 were open before",
    );
    scratch.write("more.csv", "id,x,y\n");
    scratch.says(
        "run updated.csv more.csv --radius 3 --need 2 --state updated.db --open-sites open.csv",
        "since the update",
    );
    assert_eq!(
        scratch.read("open.csv"),
        "id,x,y,open,opened_by\nold,0,0,yes,\nmill,9,0,,Ash\ndock,10,0,,Ash\n"
    );
}

#[test]
fn a_plan_of_version_3_opens_with_its_bound_and_knows_its_rows_of_the_table() {
    let scratch = Scratch::copy_of("state-v3");
    scratch.write("none.csv", "id\n");
    let line = "run depots.csv none.csv --table times.csv --within 25 --algorithm nearest --state table.db";
    scratch.says(&format!("{line} --open-sites open.csv"), "no cover costs less than its 5");
    assert_eq!(scratch.read("open.csv"), "id,cost,opened_by\nmill,2,Ash\ndock,3,Elm\n");
    // Only the two requests that opened a site are stored, and the yard would serve both.
    scratch.write("depots.csv", scratch.read("depots.csv") + "new,9\n");
    scratch.says(&format!("{line} --update-sites"), "no cover costs less than 4");
}

/// The plan holds a digest of its network, so this fails if a change to the rules of the road would strand it.
#[test]
fn a_plan_of_version_3_by_road_goes_on() {
    let scratch = Scratch::copy_of("state-v3");
    let extract = "@helsinki/helsinki.osm.pbf";
    for mode in ["car", "bike", "foot"] {
        let reach = format!("--roads {extract} --mode {mode} --within 4min --state {mode}.db");
        scratch.says(
            &format!("run {extract}#amenity=cafe {extract}#amenity=bar {reach}"),
            "opened 0 of",
        );
    }
}
