//! Makes one list of the sites of several sources, once each is in the plan's coordinates.
//!
//! The candidates come first and keep their ids. A later site with an id that is taken is the same site if it
//! stands at the same place. Otherwise its id gets its file's name in front.

use std::path::Path;

use hitset_crs::{Frame, System};
use hitset_message::figures::counted_in_groups;
use hitset_message::{Fault, mention, quoted};
use hitset_model::{Candidates, Dictionary, Ids};
use hitset_online::{Areas, Error, Point, Range, SiteId, Sites, Space};

use crate::columns::{Content, Role};
use crate::error::InputError;
use crate::options::RequestOptions;
use crate::own_columns::OwnColumns;
use crate::provenance::{Provenance, Source, SourceKind};

/// Every site's own columns start with these.
const ADDED_HEADERS: [&str; 2] = ["source", "open"];
/// On the globe, two places that are fewer km apart than this are one.
const SAME_PLACE_KM: f64 = 0.02;

/// One source's sites in the plan's coordinates, with any service areas.
pub(crate) struct PlacedSites {
    pub kind: SourceKind,
    pub candidates: Candidates,
    /// The one that the source has them in.
    pub system: System,
    pub provenance: Provenance,
}

/// Whether a source's column for a role gives way to what the plan writes for all sources alike.
pub(crate) fn is_left_to_the_plan(role: Role) -> bool {
    role.is_of_a_point() || matches!(role, Role::Id | Role::Wkt | Role::Crs | Role::Open)
}

/// Which site of which source each site is.
#[derive(Default)]
struct Roster {
    ids: Dictionary,
    /// By site: the position of its source, and what that calls it.
    members: Vec<(usize, SiteId)>,
    open: Vec<SiteId>,
    /// Each site that a later source has too, with that source's position and what it calls the site.
    repeats: Vec<(usize, (usize, SiteId))>,
}

/// `goes_by_ids` says that a table will look the sites up.
pub(crate) fn join(
    mut parts: Vec<PlacedSites>,
    frame: &Frame,
    options: &RequestOptions,
    goes_by_ids: bool,
) -> Result<PlacedSites, InputError> {
    if let [PlacedSites { kind: SourceKind::Candidates, .. }] = parts[..] {
        let mut only = parts.remove(0);
        if let Some(common) = options.capacity.filter(|_| only.candidates.capacities().is_none()) {
            let capacities = vec![common; only.candidates.sites().len()];
            only.candidates = only
                .candidates
                .with_capacities(capacities)
                .map_err(|error| only.provenance.error(error))?;
        }
        return Ok(only);
    }
    let names = source_names(&parts);
    let mut roster = Roster::default();
    for (position, name) in names.iter().enumerate() {
        let notes = roster
            .enrol(&parts, position, name, goes_by_ids)
            .map_err(|fault| parts[position].provenance.error(fault))?;
        notes.into_iter().for_each(|note| parts[position].provenance.note(note));
    }
    let candidates = roster.candidates(&parts, frame.space(), options)?;
    let shares_system = parts.iter().all(|part| part.system == parts[0].system);
    let system = if shares_system { parts[0].system.clone() } else { frame.system() };
    let provenance = roster.provenance(parts, names, &candidates, shares_system);
    Ok(PlacedSites { kind: SourceKind::Candidates, candidates, system, provenance })
}

fn source_names(parts: &[PlacedSites]) -> Vec<String> {
    let whole: Vec<_> = parts.iter().map(|part| part.provenance.label.name()).collect();
    let short = |name: &str| {
        Path::new(name).file_name().map_or(name.to_owned(), |own| own.to_string_lossy().into())
    };
    let is_telling =
        |name: &str| whole.iter().all(|&other| other == name || short(other) != short(name));
    whole.iter().map(|&name| if is_telling(name) { short(name) } else { name.to_owned() }).collect()
}

fn place_of(part: &PlacedSites, site: SiteId) -> Option<Point> {
    part.candidates.has_places().then(|| part.candidates.sites().point(site))
}

impl Roster {
    /// Adds the sites of one source, and gives the notes on its ids.
    fn enrol(
        &mut self,
        parts: &[PlacedSites],
        position: usize,
        name: &str,
        goes_by_ids: bool,
    ) -> Result<Vec<String>, Fault> {
        let (part, naming_ids) = (&parts[position], Content::Sites.naming("id", "HEADER"));
        let (own, space) = (&part.candidates, part.candidates.sites().space());
        let is_numbered = own.ids().are_row_numbers() && part.kind != SourceKind::Candidates;
        if goes_by_ids && is_numbered && parts.len() > 1 {
            return Err(format!("its sites have no ids by which the table could know them; name their column with {naming_ids}").into());
        }
        let (mut same, mut renamed) = (Vec::new(), Vec::new());
        for site in own.sites().ids() {
            let mut id = own.id(site).to_owned();
            let is_open = own.open_at_start().binary_search(&site).is_ok();
            if let Some(earlier) = self.ids.find(&id) {
                let (source, its_site) = self.members[earlier];
                let places = place_of(&parts[source], its_site).zip(place_of(part, site));
                let is_near = |(one, other)| {
                    one == other
                        || (space == Space::Sphere && space.distance(one, other) < SAME_PLACE_KM)
                };
                if places.map_or(!is_numbered, is_near) {
                    self.open.extend(is_open.then_some(SiteId::new(earlier)));
                    self.repeats.push((earlier, (position, site)));
                    same.extend((parts[source].kind != SourceKind::Made).then_some(id));
                    continue;
                }
                if goes_by_ids {
                    let (id, other) = (quoted(&id), parts[source].provenance.label.name());
                    return Err(format!("the id {id} is in {other} too, at another place, and the table cannot tell the two apart; give one of them another id").into());
                }
                while self.ids.find(&id).is_some() || own.find(&id).is_some() {
                    id = format!("{name}:{id}");
                }
                renamed.push(id.clone());
            }
            self.open.extend(is_open.then_some(SiteId::new(self.members.len())));
            self.ids.number(&id);
            self.members.push((position, site));
        }
        Ok(notes_on_shared_ids(&same, &renamed))
    }

    fn candidates(
        &self,
        parts: &[PlacedSites],
        space: Space,
        options: &RequestOptions,
    ) -> Result<Candidates, InputError> {
        let refusal = |error: Error| parts[0].provenance.error(error);
        let is_numbered = matches!(parts, [only] if only.candidates.ids().are_row_numbers());
        let ids = if is_numbered { Ids::of_rows } else { Ids::new }(self.ids.texts().clone());
        let points: Option<Vec<_>> =
            self.members.iter().map(|&(part, site)| place_of(&parts[part], site)).collect();
        let mut joined = match points
            .filter(|_| parts.iter().any(|part| part.candidates.has_places()))
        {
            Some(points) => Sites::new(space, points).and_then(|sites| Candidates::new(sites, ids)),
            None => Candidates::without_places(ids),
        };
        // An open site takes a closed one's cost, so that it cannot make costs differ.
        let first = parts[0].candidates.sites();
        if let Some(last) = first.ids().last().filter(|_| first.has_costs()) {
            let cost =
                |&(part, site): &(usize, SiteId)| first.cost(if part == 0 { site } else { last });
            joined = joined.and_then(|own| own.with_costs(self.members.iter().map(cost).collect()));
        }
        if let Some(capacities) = self.capacities(parts, options)? {
            joined = joined.and_then(|own| own.with_capacities(capacities));
        }
        let joined =
            joined.and_then(|own| own.with_open(self.open.iter().copied())).map_err(refusal)?;
        match self.contours(parts, options)? {
            Some(contours) => Areas::new(self.members.len(), contours)
                .and_then(|areas| joined.with_areas(areas))
                .map_err(refusal),
            None => Ok(joined),
        }
    }

    /// Every site's capacity, if a source or a setting gives any. Of a site in several sources, the last
    /// that has capacities counts, since that is the one which says that it exists.
    fn capacities(
        &self,
        parts: &[PlacedSites],
        options: &RequestOptions,
    ) -> Result<Option<Vec<f64>>, InputError> {
        if options.capacity.is_none()
            && parts.iter().all(|part| part.candidates.capacities().is_none())
        {
            return Ok(None);
        }
        let stated = |&(part, site): &(usize, SiteId)| {
            Some(parts[part].candidates.capacities()?[site.index()])
        };
        let mut capacities: Vec<_> = self.members.iter().map(stated).collect();
        self.repeats
            .iter()
            .for_each(|(site, again)| capacities[*site] = stated(again).or(capacities[*site]));
        let or_common = |(own, &(part, _)): (Option<f64>, &(usize, SiteId))| {
            own.or(options.capacity).ok_or_else(|| {
                let cause = format!("these sites have no capacities, but others have; give them one with {}, which may be inf", mention("capacity N"));
                parts[part].provenance.label.bad_setting(cause)
            })
        };
        capacities.into_iter().zip(&self.members).map(or_common).collect::<Result<_, _>>().map(Some)
    }

    /// Every site's service areas, if some source has any. The others' sites reach as far as the radius.
    fn contours(
        &self,
        parts: &[PlacedSites],
        options: &RequestOptions,
    ) -> Result<Option<Vec<(SiteId, Range)>>, InputError> {
        let Some(with_areas) = parts.iter().find(|part| part.candidates.areas().is_some()) else {
            return Ok(None);
        };
        let mut contours = Vec::new();
        for (position, &(part, site)) in self.members.iter().enumerate() {
            let (part, joined) = (&parts[part], SiteId::new(position));
            if let Some(areas) = part.candidates.areas() {
                contours.extend(areas.of(site).map(|area| (joined, area.clone())));
                continue;
            }
            let is_on_the_globe = part.candidates.sites().space() == Space::Sphere;
            let radius =
                options.radius.filter(|radius| radius.is_on_the_ground() == is_on_the_globe);
            let Some((radius, place)) = radius.zip(place_of(part, site)) else {
                let other = with_areas.provenance.label.name();
                let (centroids, radius) = (mention("centroids"), mention("radius"));
                let cause = format!(
                    "these sites have no service areas, but those of {other} have; give these a polygon or a radius each, or take all as points with {centroids} and {radius}"
                );
                return Err(part.provenance.label.bad_setting(cause));
            };
            contours.push((
                joined,
                radius.around(place.xy()).map_err(|error| part.provenance.error(error))?,
            ));
        }
        Ok(Some(contours))
    }

    fn provenance(
        &self,
        parts: Vec<PlacedSites>,
        names: Vec<String>,
        joined: &Candidates,
        shares_system: bool,
    ) -> Provenance {
        let mut all = Provenance::new(parts[0].provenance.label.clone());
        let is_moved =
            shares_system && parts.iter().all(|part| part.provenance.stated_points.is_some());
        let stated = |&(part, site): &(usize, SiteId)| {
            Some(parts[part].provenance.stated_points.as_ref()?[site.index()])
        };
        all.stated_points = is_moved.then(|| self.members.iter().map(stated).collect()).flatten();
        let is_centroid = |&(part, site): &(usize, SiteId)| {
            parts[part].provenance.stands_at_centroid.get(site.index()) == Some(&true)
        };
        all.stands_at_centroid = self.members.iter().map(is_centroid).collect();
        all.own_columns = self.own_columns(&parts, &names, joined);
        for (position, (part, name)) in parts.into_iter().zip(names).enumerate() {
            let [start, end] = [position, position + 1]
                .map(|bound| self.members.partition_point(|&(own, _)| own < bound));
            let Provenance { label, messages, warnings, readings, stand_ins, .. } = part.provenance;
            let reading = (!readings.is_empty()).then_some(all.readings.len());
            all.sources.push(Source { kind: part.kind, label, name, sites: start..end, reading });
            all.readings.extend(readings);
            all.messages.extend(messages);
            all.warnings.extend(warnings);
            all.stand_ins = all.stand_ins.or(stand_ins);
        }
        all
    }

    /// The columns of all the sources, if they were kept.
    fn own_columns(
        &self,
        parts: &[PlacedSites],
        names: &[String],
        joined: &Candidates,
    ) -> Option<OwnColumns> {
        parts.iter().find(|part| part.provenance.own_columns.is_some())?;
        let (mut all, none) = (OwnColumns::starting_with(&ADDED_HEADERS), OwnColumns::default());
        let states = ["false", "true"].map(|word| all.shared(word, true));
        let mut sources = Vec::new();
        for (part, name) in parts.iter().zip(names) {
            let own = part.provenance.own_columns.as_ref().unwrap_or(&none);
            sources.push((all.shared(name, false), own, all.copier(own, is_left_to_the_plan)));
        }
        for (position, &(part, site)) in self.members.iter().enumerate() {
            let (name, own, copier) = &sources[part];
            let is_open = joined.open_at_start().binary_search(&SiteId::new(position)).is_ok();
            all.push_copy(&[*name, states[usize::from(is_open)]], own, copier, site.index());
        }
        Some(all)
    }
}

/// `same` are the ids of sites that an earlier source has too. `renamed` are the new ids of other sites whose own were taken.
fn notes_on_shared_ids(same: &[String], renamed: &[String]) -> Vec<String> {
    let sites = |ids: &[String]| counted_in_groups(ids.len() as u64, "site");
    let on_same = same.first().map(|id| {
        format!(
            "another source has {} of these too, such as {}; each counts once, as open",
            sites(same),
            quoted(id)
        )
    });
    let on_renamed = renamed.first().map(|id| {
        format!(
            "another source has the ids of {} of these, which were told apart as in {}",
            sites(renamed),
            quoted(id)
        )
    });
    on_same.into_iter().chain(on_renamed).collect()
}
