//! Every algorithm's decisions on small inputs. `cargo xtask fixtures` rewrites them.

mod common;

use common::Scratch;
use serde_json::Value;

fn snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_omit_expression(true);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_snapshot_path(std::env::var_os("HITSET_SNAPSHOTS").unwrap_or("snapshots".into()));
    settings.bind(|| insta::assert_snapshot!(name, text));
}

fn decisions(line: &str) -> Option<String> {
    let outcome = Scratch::with(&[]).run(&format!("{line} --format jsonl --quiet"));
    let plain = |value: &Value| value.to_string().replace('"', "");
    let row = |decision: &Value| {
        let [request, status, site, opened] =
            ["request", "status", "site", "opened"].map(|key| plain(&decision[key]));
        format!("{request:4}{status:12}{site:12}{opened}\n")
    };
    let summary = outcome
        .err
        .lines()
        .filter(|line| !line.starts_with("unreachable"))
        .map(|line| format!("{line}\n"));
    (outcome.status == Some(0)).then(|| {
        format!("$ hitset {}\n", line.replace("@generated/", ""))
            + &outcome.lines().iter().map(row).chain(summary).collect::<String>()
    })
}

#[test]
fn decisions_among_sites() {
    let holed = "--template 'POLYGON((-1 -1,1 -1,1 0,0 0,0 1,-1 1),(-0.5 -0.5,0 -0.5,-0.5 0))'";
    let plain = ["disks", "rectangles", "bottomless", "intervals", "half-planes", "polygons"]
        .map(|name| (name, "sites", name, ""));
    let others = [
        ("caps", "globe-sites", "caps", ""),
        ("costs", "priced-sites", "disks", ""),
        ("pentagons", "sites", "homothets", "--template regular:5"),
        ("translates", "sites", "translates", "--template regular:6"),
        ("ellipses", "sites", "homothets", "--template ellipse:1.5,0.5,30"),
        ("holed", "sites", "homothets", holed),
    ];
    for (name, sites, requests, options) in plain.into_iter().chain(others) {
        let line = format!("run @generated/{sites}.csv @generated/{requests}.csv {options}");
        let run = |method: hitset::Method| {
            let forms = if ["auto", "nearest"].contains(&method.name()) {
                &[""][..]
            } else {
                &["", " --lean"]
            };
            forms
                .iter()
                .filter_map(|form| {
                    decisions(&format!("{} --algorithm {method}{form}", line.trim_end()))
                })
                .collect::<Vec<_>>()
        };
        snapshot(name, &hitset::Method::all().flat_map(run).collect::<Vec<_>>().join("\n"));
    }
}

#[test]
fn decisions_on_the_lattice() {
    for name in ["cubes", "balls", "cube-tree"] {
        let algorithms = ["close-to-center", "layered-rir", "lattice-reweighting --max-width 64"];
        let runs = algorithms.iter().filter_map(|algorithm| {
            decisions(&format!("lattice @generated/{name}.csv --algorithm {algorithm}"))
        });
        snapshot(name, &runs.collect::<Vec<_>>().join("\n"));
    }
}

#[test]
fn games() {
    let planar = [
        "halving-intervals",
        "halving-squares",
        "halving-disks",
        "nested-intervals",
        "nested-squares",
        "nested-disks",
        "star-disks",
        "hull-trap",
    ];
    let algorithms = [
        "auto",
        "nearest",
        "ranking",
        "bbd",
        "hull",
        "ranked-hull",
        "close-to-center",
        "layered-rir",
        "lattice-reweighting",
    ];
    let scratch = Scratch::with(&[]);
    let play = |game: &str| {
        algorithms
            .map(|algorithm| {
                scratch
                    .run(&format!(
                        "adversary {game} --algorithm {algorithm} --dimension 6 --format csv"
                    ))
                    .out
            })
            .concat()
    };
    let all = planar.into_iter().chain(["cube-tree", "orthants"]).map(play).collect::<String>();
    let rows =
        all.lines().enumerate().filter(|(index, line)| *index == 0 || !line.starts_with("game,"));
    snapshot("games", &rows.map(|(_, line)| format!("{line}\n")).collect::<String>());
}

#[test]
fn hindsight() {
    let scratch = Scratch::with(&[]);
    let outcome = scratch.ok("optimum @generated/priced-sites.csv @generated/disks.csv --time-limit 600 --export model.lp");
    scratch.ok("optimum @generated/priced-sites.csv @generated/disks.csv --export model.hgr");
    // The inputs go by their paths, which differ from one checkout to the next.
    let mut fields = outcome.lines().remove(0);
    fields.as_object_mut().unwrap().remove("inputs").unwrap();
    snapshot(
        "optimum",
        &[format!("{fields}\n"), scratch.read("model.lp"), scratch.read("model.hgr")].join("\n"),
    );
}
