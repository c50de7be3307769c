//! Refuses settings that do not go together, before any input is read.

use hitset_message::mention;
use hitset_model::Candidates;

use super::Sources;
use crate::error::{InputError, Label};
use crate::generator::Generator;
use crate::input::Input;
use crate::occasion::Occasion;
use crate::steps::DemandInputs;

impl Sources {
    pub(super) fn check(&self, occasion: &Occasion) -> Result<(), InputError> {
        self.check_options()?;
        self.check_roads(occasion)?;
        self.doubt_about_sites().map_or(Ok(()), |cause| Err(self.label().bad_setting(cause)))
    }

    /// Why there can be no sites, or none by the generator.
    fn doubt_about_sites(&self) -> Option<String> {
        self.doubt_about_missing_requests().or_else(|| match self.generator {
            Some(generator) => self.doubt_about_generator(generator),
            None => self.doubt_about_missing_sites(),
        })
    }

    /// Without a file of requests, a table must supply them, and they have no places.
    fn doubt_about_missing_requests(&self) -> Option<String> {
        let (lacks_requests, has_table) = (self.lacks_requests(), self.table.is_some());
        if lacks_requests && !(has_table && self.takes_sites_of_table()) {
            return Some(format!(
                "there are no requests; give a file of them, or {} alone",
                mention("table FILE")
            ));
        }
        let DemandInputs { area, districts, cell, .. } = &self.demand;
        let of_places = [
            ("area", area.is_some()),
            ("districts", districts.is_some()),
            ("cell", cell.is_some()),
        ];
        let (name, _) = of_places.into_iter().find(|&(_, is_given)| is_given && lacks_requests)?;
        Some(format!(
            "the table's requests have no places, so {} needs a file of them",
            mention(name)
        ))
    }

    fn doubt_about_missing_sites(&self) -> Option<String> {
        let has_sites = self.sites.is_some() || !self.existing.is_empty() || self.table.is_some();
        (!has_sites).then(|| {
            format!(
                "a single file is taken for the requests, and there are no sites; give a file of them first, today's with {}, or have them made with {} or {}",
                mention("existing FILE"),
                mention("candidates requests"),
                mention("candidates grid:SIZE")
            )
        })
    }

    fn doubt_about_generator(&self, generator: Generator) -> Option<String> {
        let (existing, has_table) = (mention("existing FILE"), self.table.is_some());
        let setting = mention(&format!("candidates {generator}"));
        let is_limit_idle = self.demand.options.within.is_some()
            && !has_table
            && self.roads.is_none()
            && self.existing.is_empty();
        Some(match generator {
            _ if self.sites.is_some() => {
                format!(
                    "{setting} takes the place of a file of candidates; if this file has the sites that are open, give it with {existing}"
                )
            }
            _ if has_table && generator != Generator::Requests => {
                format!(
                    "the table has no values for the sites that {setting} would make; use {} or {}",
                    mention("roads"),
                    mention("radius")
                )
            }
            Generator::Anywhere if self.demand.options.is_unlimited || self.has_capacities() => {
                format!(
                    "{setting} stands for all places only by who is in reach, and so not for travel or capacities; use {} or {}",
                    mention("candidates requests"),
                    mention("candidates grid:SIZE")
                )
            }
            Generator::Anywhere if self.roads.is_some() => {
                format!(
                    "{setting} needs a radius; by road, use {} or {}",
                    mention("candidates junctions"),
                    mention("candidates grid:SIZE")
                )
            }
            _ if is_limit_idle => format!(
                "{} is a limit for {} or {}; for a distance round each request, use {}",
                mention("within"),
                mention("table"),
                mention("roads"),
                mention("radius")
            ),
            _ => return None,
        })
    }

    /// Refuses settings that do not go with roads.
    fn check_roads(&self, occasion: &Occasion) -> Result<(), InputError> {
        let (Some(roads), options) = (&self.roads, &self.demand.options) else { return Ok(()) };
        let rivals = [
            ("table", self.table.is_some()),
            ("radius", options.radius.is_some()),
            ("template", options.template.is_some()),
        ];
        let cause = match rivals.into_iter().find(|&(_, is_given)| is_given) {
            Some((rival, _)) => format!(
                "the roads say what is in reach, so {} has no use; their limit is {}",
                mention(rival),
                mention("within")
            ),
            None if options.within.is_none()
                && !occasion.needs_no_limit
                && !options.is_unlimited =>
            {
                format!(
                    "roads need a limit, such as {} or {}",
                    mention("within 15min"),
                    mention("within 2km")
                )
            }
            None => return roads.trips(options.within).map(drop),
        };
        Err(roads.label().bad_setting(cause))
    }

    /// Refuses settings that no input could make sense of.
    fn check_options(&self) -> Result<(), InputError> {
        let DemandInputs { requests, options, .. } = &self.demand;
        let refuse = |input: &Option<Input>, cause: String| {
            let label = input.as_ref().map(|input| Label::of_text(&input.name));
            Err(label.unwrap_or_else(|| self.label()).bad_setting(cause))
        };
        let within = mention("within");
        if options.need == Some(0) {
            return refuse(requests, format!("{} is 0, but must be 1 or more", mention("need")));
        }
        if let Some(Err(error)) = options.capacity.map(Candidates::check_capacity) {
            return refuse(&None, format!("{}: {error}", mention("capacity")));
        }
        if self.table.is_some() && options.gives_size() {
            let shape = mention(if options.radius.is_some() { "radius" } else { "template" });
            let cause = format!(
                "the table says what is in reach, so {shape} has no use; its limit is {within}"
            );
            return refuse(&self.table, cause);
        }
        match options.within.filter(|limit| !(0.0..=f64::MAX).contains(&limit.number)) {
            Some(limit) => {
                refuse(&self.table, format!("{within} is {limit}, but must be a number, 0 or more"))
            }
            None => Ok(()),
        }
    }
}
