//! A front end can tell the causes of errors apart without reading their words.

use std::io::Cursor;
use std::path::Path;

use hitset_plan::io::{Input, Outputs, RequestOptions, Sources};
use hitset_plan::model::{Answer, Candidates, Claim, Ids, Objective, SiteId};
use hitset_plan::{FaultKind, Instance, Plan, PlanError, PlanOptions, Question, save};

fn input(bytes: impl Into<Vec<u8>>) -> Input {
    Input::new("file", Cursor::new(bytes.into()))
}

fn sources(sites: impl Into<Vec<u8>>) -> Sources {
    Sources::new(input(sites)).with_requests(input("x,y,radius\n0,0,1\n"))
}

fn read(sources: Sources) -> Result<(), PlanError> {
    Instance::read(sources, &mut |_| {}).map(drop)
}

fn read_file(path: &Path) -> Result<(), PlanError> {
    read(Sources::new(Input::open(path)?))
}

#[test]
fn each_cause_has_its_kind() {
    const SITES: &str = "x,y\n0,0\n";
    let folder = tempfile::tempdir().unwrap();
    let [missing, foreign, stored] =
        ["no/such.csv", "notes.db", "plan.db"].map(|name| folder.path().join(name));
    std::fs::write(&foreign, "These are notes, and no stored plan at all.").unwrap();
    let plan = |path: &Path| {
        let options = PlanOptions::new().with_state(Some(path.to_owned()));
        Plan::open(sources(SITES), &options, &mut |_| {})
    };
    let _in_use = plan(&stored).unwrap();
    let with_table = |table: &str| sources("id\na\n").with_table(Some(input(table)));
    let no_need = RequestOptions::default().with_need(Some(0));
    let site = Candidates::without_places(Ids::numbered(1)).unwrap();
    let false_claim = Claim::new(Objective::CheapestCover, vec![SiteId::new(0)], 2.0);

    let failures = [
        (FaultKind::NotFound, read_file(&missing)),
        (FaultKind::Unreadable, read_file(folder.path())),
        (FaultKind::Format, read(sources(*b"\x1f\x8b is not the start of real gzip"))),
        (FaultKind::Format, read(sources("%PDF-1.7"))),
        (FaultKind::Header, read(sources("name,town\nmill,Ash\n"))),
        (FaultKind::Header, read(sources("x,x,y\n0,0,0\n"))),
        (FaultKind::Row, read(sources("x,y\n0,0\n0,north\n"))),
        (FaultKind::Row, read(sources(SITES).with_requests(input("x,y,radius\n0,0,-1\n")))),
        (FaultKind::Content, read(with_table("site,request\nb,1\n"))),
        (FaultKind::Setting, read(with_table("site,request,minutes\na,1,5\n"))),
        (FaultKind::Setting, read(sources(SITES).with_options(no_need))),
        (FaultKind::Setting, Question::new().with_budget(Some(-1.0)).check()),
        (FaultKind::OutputPath, Outputs::apart_from(&[]).claim(&missing).map_err(Into::into)),
        (FaultKind::StoredPlan, plan(&foreign).map(drop)),
        (FaultKind::Busy, plan(&stored).map(drop)),
        (FaultKind::Storage, save::text(&missing, "")),
        (
            FaultKind::Internal,
            Answer::recount(&site, [].into(), false_claim).map(drop).map_err(Into::into),
        ),
    ];
    for (kind, failure) in failures {
        let error = failure.unwrap_err();
        let is_bad_input =
            ![FaultKind::Busy, FaultKind::Storage, FaultKind::Internal].contains(&kind);
        assert_eq!((error.kind(), error.is_bad_input()), (kind, is_bad_input), "{error}");
    }
}
