//! The notes on settings that a plan's algorithm ignores, or does not follow as they were given.

use hitset::{Algorithm, Effort, Method};
use hitset_io::SiteTable;
use hitset_message::mention;

use super::PlanOptions;
use super::engine::Engine;
use super::foresight::{self, Foresight};
use crate::needs::Needs;
use crate::{Note, NoteKind};

/// What the algorithm makes no use of, or has too little effort for.
pub(super) fn on_method(
    options: &PlanOptions,
    site_table: &SiteTable,
    engine: &Engine,
    foresight: Option<&Foresight>,
) -> Vec<Note> {
    let (name, is_auto, mut texts) = (options.method, options.method == Method::AUTO, Vec::new());
    if foresight.is_some() && !is_auto {
        texts.push(format!(
            "{} has no effect on {name}: only auto plans from it",
            mention("forecast")
        ));
    }
    if options.effort != Effort::default() && !is_auto {
        let effort = mention("effort");
        texts.push(format!("{effort} has no effect on {name}: only auto does more work for it"));
    }
    if engine.algorithm().is_short_of_work() {
        texts.push(foresight::short_of_work(foresight, options.effort));
    }
    if site_table.sites().costs_differ() && !engine.algorithm().uses_costs() {
        texts.push(format!(
            "{name} ignores the sites' costs, and its formula is for their number; auto and reweighting weigh costs"
        ));
    }
    texts.into_iter().map(|text| Note::new(NoteKind::Note, text)).collect()
}

/// Says so if the requests' needs have made the algorithm lean, or a stored plan has kept them from doing that.
pub(super) fn on_lean_form(asked: &PlanOptions, used: &PlanOptions, needs: Needs) -> Option<Note> {
    let name = used.method;
    let text = if used.is_lean() != asked.is_lean() {
        format!(
            "{name} runs in its lean form, so that a request opens just as many sites as it lacks"
        )
    } else if asked.suited_to(needs).is_lean() && !used.is_lean() {
        format!(
            "{name} goes on as published, since the plan began so; a request may open more sites than it lacks"
        )
    } else {
        return None;
    };
    Some(Note::new(NoteKind::Note, text))
}
