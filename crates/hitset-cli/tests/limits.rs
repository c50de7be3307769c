//! `hitset optimum` when time or room is short.

mod common;

use common::Scratch;
use rand::RngExt;

/// Uniform points in a square with the side 1000.
fn points(count: usize) -> Vec<[f64; 2]> {
    let mut rng = hitset_testkit::rng(1);
    (0..count).map(|_| [0; 2].map(|_| f64::from(rng.random_range(0..100_000)) / 100.0)).collect()
}

fn folder(points: &[[f64; 2]]) -> Scratch {
    let rows: String = points.iter().map(|[x, y]| format!("{x},{y}\n")).collect();
    Scratch::with(&[("p.csv", &format!("x,y\n{rows}"))])
}

#[track_caller]
fn assert_covers(answer: &serde_json::Value, points: &[[f64; 2]], radius: f64) {
    let place = |id: &serde_json::Value| points[id.as_str().unwrap().parse::<usize>().unwrap() - 1];
    let sites: Vec<_> = answer["sites"].as_array().unwrap().iter().map(place).collect();
    let is_reached =
        |[x, y]: &[f64; 2]| sites.iter().any(|[a, b]| (x - a).hypot(y - b) <= radius + 1e-9);
    assert!(points.iter().all(is_reached));
    assert!(answer["lower_bound"].as_f64().unwrap() <= sites.len() as f64);
}

#[test]
fn with_no_time_for_all_pairs_the_answer_is_still_a_cover() {
    let points = points(20_000);
    let outcome =
        folder(&points).says("optimum p.csv p.csv --radius 90 --time-limit 0", "one site in");
    assert_covers(&outcome.lines()[0], &points, 90.0);
}

#[test]
fn too_many_pairs_are_refused() {
    folder(&points(16_000)).fails("optimum p.csv p.csv --radius 2000", 2, "the limit");
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_gives_the_best_so_far_even_if_it_is_passed_on_twice() {
    const SIGINT_BIT: u64 = 1 << 1;
    let points = points(4000);
    let scratch = folder(&points);
    let child =
        scratch.command("optimum p.csv p.csv --radius 50 --time-limit 600").spawn().unwrap();
    let is_caught = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.split_once("SigCgt:").unwrap().1.split_whitespace().next().unwrap();
        // The watcher's thread starts once both handlers are in place.
        u64::from_str_radix(mask, 16).unwrap() & SIGINT_BIT != 0
            && !status.contains("Threads:\t1\n")
    };
    while !is_caught() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let twice = format!("kill -INT {0}; kill -INT {0}", child.id());
    std::process::Command::new("sh").args(["-c", &twice]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answer["interrupted"], true);
    assert_covers(&answer, &points, 50.0);
}
