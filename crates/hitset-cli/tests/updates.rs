//! `--update-sites`: a stored plan takes other candidates, and keeps every site that it has opened.

mod common;

use common::{Scratch, fixture};

const RUN: &str = "run depots.csv towns.csv --state plan.db";

#[test]
fn sites_may_be_added_removed_reordered_and_repriced_in_each_form_of_reach() {
    let times = "site,request,minutes\nmill,Ash,4\ndock,Elm,9\n";
    for (radius, flags) in
        [("", "--radius 3"), ("radius", ""), ("", "--table times.csv --within 10")]
    {
        let depots = |rows: &[&str]| match radius {
            "" => format!("id,x,y,cost\n{}\n", rows.join("\n")),
            _ => format!("id,x,y,cost,radius\n{},3\n", rows.join(",3\n")),
        };
        let first = depots(&["idle,90,0,1", "mill,0,0,2", "dock,10,0,3"]);
        let scratch = Scratch::with(&[
            ("depots.csv", &first),
            ("towns.csv", "id,x,y\nAsh,1,0\nElm,9,0\n"),
            ("times.csv", times),
        ]);
        scratch.ok(&format!("{RUN} {flags}"));
        let before = std::fs::read(scratch.path("plan.db")).unwrap();

        scratch.write("towns.csv", "id,x,y\nAsh,1,0\nElm,9,0\nOak,21,0\n");
        scratch.write("times.csv", format!("{times}yard,Oak,2\n"));
        scratch.write("depots.csv", depots(&["yard,20,0,1", "dock,10,1,3"]));
        if flags.contains("table") {
            scratch.write("times.csv", "site,request,minutes\ndock,Elm,9\nyard,Oak,2\n");
        }
        scratch.fails(
            &format!("{RUN} {flags} --update-sites"),
            2,
            r#""mill" is missing, "dock" has moved"#,
        );
        scratch.write("times.csv", format!("{times}yard,Oak,2\n"));
        scratch.write("depots.csv", depots(&["yard,20,0,1", "dock,10,0,7", "mill,0,0,2"]));
        scratch.fails(&format!("{RUN} {flags}"), 2, "--update-sites");
        scratch.ok(&format!("coverage depots.csv towns.csv {flags} --state plan.db"));
        assert!(std::fs::read(scratch.path("plan.db")).unwrap() == before, "{flags}");

        let outcome = scratch.says(
            &format!("{RUN} {flags} --update-sites --summary summary.json"),
            "since the update",
        );
        assert!(
            outcome.out.ends_with("Ash,covered,mill,0\nElm,covered,dock,0\nOak,opened,yard,1\n")
        );
        let summary = scratch.json("summary.json");
        assert!(
            summary["guarantee_since"] == "update" && summary["lower_bound"] == 10,
            "{summary}"
        );
        scratch.says(&format!("{RUN} {flags} --open-sites open.jsonl"), "since the update");
        assert!(
            scratch
                .read("open.jsonl")
                .lines()
                .zip(["Ash", "Elm", "Oak"])
                .all(|(line, town)| line.contains(town))
        );
    }
}

#[test]
fn a_site_that_was_open_from_the_start_stays_open() {
    let scratch = Scratch::with(&[
        ("depots.csv", "id,x,y,open\nold,0,0,1\nmill,9,0,0\n"),
        ("towns.csv", "x,y,radius\n9,0,1\n"),
    ]);
    scratch.ok(RUN);
    scratch.write("depots.csv", "id,x,y\nmill,9,0\n");
    scratch.fails(&format!("{RUN} --update-sites"), 2, r#""old" is missing"#);
    scratch.write("depots.csv", "id,x,y\nmill,9,0\nold,0,0\n");
    scratch.says(&format!("{RUN} --update-sites"), "open: 2, of which 2");
    scratch.fails(
        "run depots.csv towns.csv --update-sites",
        2,
        "--update-sites needs a stored plan",
    );
}

#[test]
fn a_version_1_file_is_updated_and_keeps_every_opening() {
    let scratch = Scratch::copy_of("state-v1");
    let line = "run sites.csv more.csv --template regular:6 --radius 2 --state plan.db --update-sites --open-sites after.csv";
    let sites = scratch.read("sites.csv");
    let (header, rows) = sites.split_once('\n').unwrap();
    scratch.write("sites.csv", format!("{header}\nnew,500,0,1,\n{rows}"));
    scratch.write("more.csv", "id,xmin,xmax\nlater,499,501\n");
    scratch.says(line, "no record of where its open sites stood");
    assert_eq!(scratch.read("after.csv"), scratch.read("open.csv") + "new,500,0,1,,later\n");
}

#[test]
fn an_update_that_is_killed_at_any_point_is_either_whole_or_not_made() {
    const KILLS: u32 = 40;
    let sites = std::fs::read_to_string(fixture("workloads/us-airports.sites.csv")).unwrap();
    let mut rows: Vec<_> = sites.lines().collect();
    rows[1..].reverse();
    let scratch = Scratch::with(&[
        ("old.csv", &sites),
        ("new.csv", &(rows.join("\n") + "\n")),
        ("none.csv", "lon,lat\n"),
    ]);
    let line = |sites: &str, more: &str| {
        format!("run {sites} none.csv --radius 50km --algorithm nearest --state plan.db {more}")
    };
    scratch.ok(&line("old.csv", "--open-sites expected.csv")
        .replace("none.csv", "@workloads/us-airports.requests.csv"));
    let stored = std::fs::read(scratch.path("plan.db")).unwrap();

    let (journal, mut undone) = (scratch.path("plan.db-journal"), 0);
    for kill in 0..KILLS {
        let _ = std::fs::remove_file(&journal);
        scratch.write("plan.db", &stored);
        let mut child = scratch.command(&line("new.csv", "--update-sites")).spawn().unwrap();
        // The journal appears with the first change, and the pauses reach from there to past the commit.
        while !journal.exists() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        std::thread::sleep(std::time::Duration::from_micros(u64::from(60 * kill * kill)));
        child.kill().unwrap();
        child.wait().unwrap();
        let opens_with =
            |sites| scratch.run(&line(sites, "--open-sites found.csv")).status == Some(0);
        let is_undone = opens_with("old.csv");
        assert_ne!(is_undone, opens_with("new.csv"), "kill {kill}");
        assert!(scratch.read("found.csv") == scratch.read("expected.csv"), "kill {kill}");
        undone += u32::from(is_undone);
    }
    assert!(undone > 0, "no kill came before the commit");
}
