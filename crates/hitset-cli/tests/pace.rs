//! PACE's hitting set and dominating set files, as the only input.

mod common;

use std::io::Write;

use common::Scratch;
use serde_json::{Value, json};

/// Only the vertices 2 and 5 hit all four sets between them.
const SETS: &str = "c four sets\np hs 6 4\n1 2\n2 3\nc a remark\n4 5\n5 6 6\n";
/// A path of six vertices, and one that is alone.
const GRAPH: &str = "p ds 7 5\n1 2\n3 2\n3 4\n4 5\n5 6\n";

fn best_sites(scratch: &Scratch, file: &str) -> Value {
    let answer = &scratch.ok(&format!("optimum {file}")).lines()[0];
    assert_eq!(answer["best"], answer["lower_bound"]);
    answer["sites"].clone()
}

#[test]
fn both_problems_are_solved_under_any_name_with_any_line_ends_and_gzipped() {
    let scratch = Scratch::with(&[]);
    for (text, sites) in [(SETS, json!(["2", "5"])), (GRAPH, json!(["2", "5", "7"]))] {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed.write_all(text.as_bytes()).unwrap();
        let files = [
            ("plain.hgr", text.into()),
            ("packed.hgr.gz", packed.finish().unwrap()),
            ("windows.txt", format!("\u{feff}{}", text.replace('\n', " \r\n")).into_bytes()),
            ("unended.gr", text.trim_end().replace(' ', "\t").into_bytes()),
        ];
        for (name, content) in files {
            scratch.write(name, content);
            assert_eq!(best_sites(&scratch, name), sites, "{name}");
        }
    }
    scratch.says("optimum plain.hgr", "7 sites; the vertices of a PACE dominating set problem");
}

#[test]
fn standard_input_and_the_other_questions_take_one_too() {
    let scratch = Scratch::with(&[("sets.hgr", SETS)]);
    let mut child = scratch.command("optimum -").spawn().unwrap();
    child.stdin.take().unwrap().write_all(SETS.as_bytes()).unwrap();
    let answer: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(answer["sites"], json!(["2", "5"]));
    assert_eq!(scratch.picks("sets.hgr --algorithm nearest"), "1 2 4 5");
    assert_eq!(scratch.ok("optimum sets.hgr --max-sites 1").lines()[0]["covered"], 2);
}

#[test]
fn an_exported_problem_reads_back_with_the_same_optimum() {
    let scratch = Scratch::with(&[
        ("sites.csv", "x,y\n0,0\n2,0\n4,0\n6,0\n8,0\n"),
        ("towns.csv", "x,y\n1,0\n3,0\n5,0\n7,0\n9,0\n"),
    ]);
    let direct = scratch.ok("optimum sites.csv towns.csv --radius 1 --export out.hgr").lines();
    assert_eq!(direct[0]["best"], 3);
    assert_eq!(scratch.ok("optimum out.hgr").lines()[0]["best"], 3);
}

#[test]
fn a_faulty_file_is_refused_with_its_line() {
    let scratch = Scratch::with(&[("sets.hgr", SETS), ("sites.csv", "x,y\n0,0\n")]);
    let faults = [
        ("p hs 3 2\n1 2\n", "it has 1 of the 2 sets"),
        ("p hs 3 1\n1 2\n3\n", "line 3: there are more sets than the 1"),
        ("p hs 3 1\nc\n0 1\n", "line 3: \"0\" is no vertex"),
        ("p hs 3 1\n4\n", "line 2: \"4\" is no vertex: they are numbered from 1 to 3"),
        ("p hs 3 1\n1 2.5\n", "line 2: \"2.5\" is no vertex"),
        ("p ds 3 1\n1 2 3\n", "line 2: an edge has two vertices"),
        ("p hs 3 0\n", "it has no set to hit"),
        ("1 2\n", "a PACE file starts with a line such as"),
        ("p td 3 1\n1 2\n", "line 1: the problem is \"td\""),
        ("p hs 3\n1 2\n", "line 1: the p line must end in two whole numbers"),
        ("p ds 99999999999 0\n", "line 1: it has more than the limit"),
    ];
    for (text, cause) in faults {
        scratch.write("bad.hgr", text);
        scratch.fails("optimum bad.hgr", 2, cause);
    }
    scratch.fails("optimum sets.hgr --radius 1", 2, "leave out --radius");
    scratch.fails("optimum sites.csv sets.hgr --radius 1", 2, "give it alone");
}
