//! The help fits a terminal, is short under `-h`, and names the columns that files need.

mod common;

use common::Scratch;

const FOR_PLANNERS: [&str; 5] = ["coverage", "optimum", "run", "compare", "table"];
const OTHERS: [&str; 4] = ["", "lattice", "adversary", "completions"];

/// Without a terminal, the width is that of the variable `COLUMNS`.
fn help(line: &str, width: usize) -> String {
    let output =
        Scratch::with(&[]).command(line).env("COLUMNS", width.to_string()).output().unwrap();
    assert!(output.status.success(), "{line}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_help_wraps_to_the_terminal() {
    for command in FOR_PLANNERS.into_iter().chain(OTHERS) {
        for (flag, width) in [("-h", 60), ("-h", 80), ("--help", 60), ("--help", 80)] {
            let text = help(&format!("{command} {flag}"), width);
            let too_long = text
                .lines()
                .find(|line| line.chars().count() > width && !line.starts_with("Usage:"));
            assert_eq!(too_long, None, "{command} {flag} at {width}");
        }
    }
}

/// A line that was wrapped could no longer be pasted into a shell.
#[test]
fn examples_stay_whole_at_the_usual_width() {
    for command in FOR_PLANNERS.into_iter().chain(OTHERS) {
        let [narrow, wide] = [80, 200].map(|width| help(&format!("{command} --help"), width));
        let [narrow, wide] = [&narrow, &wide].map(|text| text.split_once("Examples:").unwrap().1);
        assert_eq!(narrow, wide, "{command}");
    }
}

#[test]
fn the_short_help_has_the_everyday_flags_and_the_columns() {
    const MOST_LINES: usize = 50;
    for command in FOR_PLANNERS {
        let [short, long] = ["-h", "--help"].map(|flag| help(&format!("{command} {flag}"), 80));
        assert!(short.lines().count() <= MOST_LINES, "{short}");
        for text in [&short, &long] {
            assert!(
                text.contains("--roads <FILE>") && text.contains("SITES     lon,lat or x,y"),
                "{text}"
            );
        }
        assert!(long.contains("--encoding") && !short.contains("--encoding"), "{command}");
    }
}
