//! Travel-time tables as routing programs write them, and requests that list their sites.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::Scratch;

const RUN: &str = "run depots.csv towns.csv --table table";

/// Within 25, Ash has the mill, Elm has the dock, and Oak has neither.
const LONG: &str = "site,request,minutes\nmill,Ash,25\nmill,Elm,25.5\nmill,Oak,\ndock,Ash,40\ndock,Elm,3.5\ndock,Oak,99\n";

fn with_table(table: &str) -> Scratch {
    Scratch::with(&[
        ("depots.csv", "id\nmill\ndock\n"),
        ("towns.csv", "id\nAsh\nElm\nOak\n"),
        ("table", table),
    ])
}

/// The output when the requests come over a pipe, so that their ids are not known beforehand.
fn piped(scratch: &Scratch, flags: &str) -> String {
    let mut command = scratch.command(&format!("run depots.csv - --table table {flags}"));
    let output =
        command.stdin(std::fs::File::open(scratch.path("towns.csv")).unwrap()).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn every_arrangement_gives_the_same_decisions() {
    let limited = [
        LONG,
        "Times by car\n\nfrom_id;to_id;travel_time_p50\r\nAsh;mill;25\r\nElm;mill;25,5\r\nElm;dock;3,5\r\nOak;dock;NA\r\n",
        ",origin,destination,Distance\n0,mill,Ash,25\n1,dock,Elm,3.5\n2,dock,Oak,inf\n",
        "distance,name,DestinationName,demand\n25,mill,Ash,700\n3.5,dock,Elm,20\n99,dock,Oak,1\n",
        "InputID\tTargetID\tDistance\nAsh\tmill\t25\nElm\tdock\t3.5\nOak\tdock\tNULL\n",
        "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost\nmill,Ash,1,23,1,25\ndock,Elm,1,1,1,3\ndock,Oak,1,24,1,26\n",
        "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_TravelTime,Shape_Length\n1,mill - Ash,1,1,1,25,900\n2,dock - Elm,2,2,1,3.5,70\n3,dock - Oak,2,3,2,99,1\n",
        "a,b,c\nmill,Ash,25\ndock,Elm,3.5\ndock,Oak,99\n",
        "mill,Ash,25\ndock,Elm,3.5\ndock,Oak,99\n",
        "Ash,mill,25\nElm,dock,3.5\nOak,dock,99\n",
        ",Ash,Elm,Oak\nmill,25,25.5,\ndock,40,3.5,Inf\n",
        "ID;mill;dock\nAsh;25;40\nElm;25,5;3,5\nOak;#N/A;99\n",
        "\"Ash\",\"Elm\",\"Oak\"\n\"mill\",25,25.5,NA\n\"dock\",40,3.5,99\n",
        ",town,mill,dock\n0,Ash,25,40\n1,Elm,25.5,3.5\n2,Oak,,\n",
        r#"{"from":"mill","to":"Oak","time":null} {"from":"mill","to":"Ash","time":25} {"time":3.5,"to":"Elm","from":"dock"}"#,
        r#"[{"id":"Ash","mill":25,"dock":40},{"id":"Elm","dock":3.5},{"id":"Oak","mill":null}]"#,
    ];
    let pairs = [
        "site,request\nmill,Ash\ndock,Elm\n",
        "town,depot\nAsh,mill\nElm,dock\n",
        "mill,Ash\ndock,Elm\n",
    ];
    let tables = limited
        .map(|table| (table, "--within 25"))
        .into_iter()
        .chain(pairs.map(|table| (table, "")));
    let expected =
        "request,status,site,opened\nAsh,opened,mill,1\nElm,opened,dock,1\nOak,unreachable,,0\n";
    for (table, flags) in tables {
        let scratch = with_table(table);
        let outcome = scratch.run(&format!("{RUN} {flags}"));
        assert_eq!(outcome.out, expected, "{table}{}", outcome.err);
        let output = piped(&scratch, flags);
        assert!(output.starts_with(expected), "{table}{output}");
    }
}

#[test]
fn a_wide_table_may_have_its_ids_and_remarks_in_any_column() {
    let scratch = with_table("Oak,Ash,Elm,depot,Remarks\n,25,25.5,mill,new\n99,40,3.5,dock,\n");
    assert_eq!(scratch.picks("depots.csv towns.csv --table table --within 25"), "mill dock -");
}

#[test]
fn a_routing_engines_matrix_goes_by_position() {
    let osrm = r#"{"code":"Ok","sources":[{"name":""}],"durations":[[25,25.5,null],[40,3.5,99]]}"#;
    let both = r#"{"distances":[[1,1],[1,1],[1,1]],"durations":[[25,40],[25.5,3.5],[null,99]],"metadata":{}}"#;
    let arguments = "depots.csv towns.csv --table table --within 25";
    assert_eq!(with_table(osrm).picks(arguments), "mill dock -");
    with_table(both).fails(&format!("run {arguments}"), 2, "--table-column value=durations");
    assert_eq!(
        with_table(both).picks(&format!("{arguments} --table-column value=durations")),
        "mill dock -"
    );
    with_table(r#"{"durations":[[1,2]]}"#).fails(
        &format!("run {arguments}"),
        2,
        "does not fit 2 sites and 3 requests",
    );
}

#[test]
fn numbered_ids_settle_the_sides_or_the_user_is_asked() {
    let arguments = "depots.csv towns.csv --table table --within 5";
    let scratch = with_table("origin,destination,minutes\n1,2,1\n2,1,9\n3,1,2\n1,1,9\n2,2,2\n");
    scratch.write("depots.csv", "id\n1\n2\n");
    scratch.write("towns.csv", "id\n1\n2\n3\n");
    assert_eq!(scratch.picks(arguments), "2 2 1");

    scratch.write("depots.csv", "id\n1\n2\n3\n");
    for (table, sites) in [
        ("origin,destination,minutes\n1,2,1\n2,3,1\n3,1,1\n", "origin"),
        (",1,2,3\n1,9,1,9\n2,9,9,1\n3,1,9,9\n", "rows"),
    ] {
        scratch.write("table", table);
        scratch.fails(&format!("run {arguments}"), 2, &format!("--table-column site={sites}"));
        assert_eq!(scratch.picks(&format!("{arguments} --table-column site={sites}")), "3 1 2");
        assert_eq!(scratch.picks(&format!("{arguments} --table-column request={sites}")), "2 3 1");
    }
}

#[test]
fn ids_that_match_nothing_are_counted_with_their_likely_cause() {
    let scratch = with_table("site,request,km\n7,12.0,1\n8,13,1\n");
    scratch.write("depots.csv", "id\n007\n8\n");
    scratch.write("towns.csv", "id\n12\n13\n");
    let said = scratch.ok(&format!("{RUN} --within 5")).err;
    for words in [
        "1 of the table's 2 site ids",
        r#""7" is probably "007""#,
        r#""12.0" is probably "12""#,
        r#""12" is not in the table"#,
    ] {
        assert!(said.contains(words), "{words}: {said}");
    }
    scratch.write("depots.csv", "name,x,y\nmill,0,0\ndock,1,1\n");
    scratch.write("table", "from,to,km\n12,mill,1\n13,dock,1\n");
    scratch.fails(&format!("{RUN} --within 5"), 2, "--site-column id=name");
    scratch.write("table", "site,request,km\n0,12,1\n1,13,1\n");
    scratch.fails(&format!("{RUN} --within 5"), 2, "counts sites from 0");
}

#[test]
fn a_table_that_cannot_be_trusted_is_refused() {
    let cases = [
        ("site,request,minutes\nAsh,mill,1\n", "--within 25", "swapped"),
        (
            "site,request,minutes\nmill,Birch,1\n",
            "--within 25",
            "none of the table's ids matches a request",
        ),
        (&format!("{LONG}dock,Elm,-1\n"), "--within 25", "line 8: the value -1"),
        (&format!("{LONG}dock,Elm,soon\n"), "--within 25", "line 8: \"soon\""),
        (
            &format!("{LONG}dock,Elm,26\n"),
            "--within 25",
            "line 8: the pair of site \"dock\" and request \"Elm\"",
        ),
        (&format!("{LONG}dock,Ash,2\n"), "--within 25", "line 5: the pair"),
        (&format!("{LONG},Ash,2\n"), "--within 25", "line 8: one of the pair's ids is missing"),
        (
            "from,to,DURATION_H,DIST_KM\nmill,Ash,1,2\n",
            "--within 25",
            "--table-column value=HEADER",
        ),
        ("1,2,3,4\n5,6,7,8\n", "--within 25", "not with ids"),
        ("site,request,minutes\n", "--within 25", "no pairs"),
        ("site,request\nmill,Ash\n", "--within 25", "pairs alone"),
        (LONG, "", "say with --within"),
        (LONG, "--within -1", "0 or more"),
        (LONG, "--within 25 --radius 3", "--radius has no use"),
        (LONG, "--within 25 --algorithm bbd", "bbd needs requests that are shapes"),
        (LONG, "--within 25 --plot map.svg", "no coordinates"),
        (LONG, "--within 25 --summary table", "also an input"),
    ];
    for (table, flags, cause) in cases {
        with_table(table).fails(&format!("{RUN} {flags}"), 2, cause);
    }
    // A repeat that changes no reach is harmless.
    let repeated = with_table(&format!("{LONG}dock,Elm,4\ndock,Ash,41\n"));
    assert_eq!(repeated.picks("depots.csv towns.csv --table table --within 25"), "mill dock -");
}

#[test]
fn costs_and_open_sites_count_and_nearest_takes_the_least_value() {
    let scratch = with_table(",Ash,Elm\nmill,9,1\ndock,2,99\nyard,20,99\n");
    let arguments = "depots.csv towns.csv --table table --within 25";
    scratch.write("depots.csv", "id,cost\nmill,100\ndock,10\nyard,1\n");
    assert_eq!(scratch.picks(&format!("{arguments} --algorithm nearest")), "dock mill -");
    assert_eq!(scratch.picks(&format!("{arguments} --open-sites open.csv")), "yard mill -");
    assert_eq!(scratch.read("open.csv"), "id,cost,opened_by\nyard,1,Ash\nmill,100,Elm\n");
    assert_eq!(
        scratch.ok(&format!("optimum {arguments} --export model.hgr")).lines()[0]["best"],
        100
    );
    assert_eq!(scratch.read("model.hgr"), "p hs 3 2\n1 2 3\n1\n");
    scratch.write("depots.csv", "id,open\nmill,existing\ndock,\nyard,\n");
    assert!(scratch.ok(&format!("run {arguments}")).out.contains("Ash,covered,mill,0"));
}

#[test]
fn a_stored_plan_says_whether_the_table_or_the_limit_has_changed() {
    let (scratch, line) = (with_table(LONG), format!("{RUN} --state plan.db"));
    scratch.ok(&format!("{line} --within 25"));
    scratch.fails(
        &format!("{line} --within 30"),
        2,
        "the limit has changed: --within was 25 and is now 30",
    );
    scratch.write("table", LONG.replace("40", "4"));
    scratch.fails(&format!("{line} --within 25"), 2, "the table has changed");
    // The same pairs in reach, saved another way, and a request that is not among them.
    scratch.write("table", ",dock,mill\nElm,3.5,\nAsh,77,25\n");
    scratch.write("towns.csv", "id\nBirch\n");
    scratch.says(&format!("{line} --within 25"), "open: 2");
}

#[test]
fn a_line_may_list_its_own_sites_in_a_dialogue() {
    let scratch = Scratch::with(&[("depots.csv", "id\nA\nB\n7\n")]);
    let mut child = scratch.command("run depots.csv - --format jsonl").spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for (sites, answer) in [
        (r#"["B","A"]"#, r#""opened","site":"B""#),
        (r#"[7,"B"]"#, r#""covered","site":"B""#),
        ("[]", "unreachable"),
    ] {
        writeln!(input, r#"{{"id":"r","sites":{sites}}}"#).unwrap();
        let mut line = String::new();
        output.read_line(&mut line).unwrap();
        assert!(line.contains(answer), "{line}");
    }
    writeln!(input, r#"{{"sites":["C"]}}"#).unwrap();
    let said = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(said.contains("line 4: the listed site \"C\" is not among the sites"), "{said}");
}

#[test]
fn a_request_with_a_shape_keeps_it_whatever_else_it_lists() {
    let scratch = Scratch::with(&[
        ("sites.csv", "id,x,y\nA,0,0\nB,9,9\n"),
        ("mixed.jsonl", "{\"x\":0,\"y\":0,\"r\":1,\"sites\":[\"B\"]}\n{\"sites\":[\"B\"]}\n"),
    ]);
    assert_eq!(scratch.picks("sites.csv mixed.jsonl"), "A B");
}

#[test]
fn czech_roads_need_a_third_fewer_sites_than_the_nearest_rule_opens() {
    let scratch = Scratch::with(&[]);
    let line = "run @workloads/cz-roads.sites.csv @workloads/cz-roads.requests.csv --table @workloads/cz-roads.table.csv --within 25";
    let opened =
        |flags: &str| scratch.ok(&format!("{line} {flags}")).out.matches(",opened,").count();
    assert_eq!(opened("--algorithm nearest"), 174);
    assert!(opened("--plot map.svg") <= 115);
    assert!(scratch.read("map.svg").contains("Reached in up to 5 minutes"));
}
