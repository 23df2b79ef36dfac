//! Follows slips into the definitions that they pass through.
//!
//! Schemes have no positions, so a first solution shows only where a clash enters the definition. Each later
//! round puts bodies in place of just the schemes that the faulty value passed through.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cuts, Finding, Findings, Slip, Solve};
use crate::{
    Id, Source, World,
    generate::{Inlining, Options, Path},
};

/// How many definitions deep a trace goes.
const MOST_ROUNDS: usize = 16;
/// How many references are tried one by one, when they lose the clash together.
const MOST_TRIED_ALONE: usize = 16;
/// Later slips are traced no further than the definition itself.
const MOST_TRACED: usize = 50;

struct Search<'a> {
    slips: &'a mut [Slip],
    cuts: &'a Cuts,
    solve: Solve<'a>,
    inlined: FxHashMap<Path, Inlining>,
}

pub(super) fn deepen(world: &dyn World, slips: &mut [Slip], cuts: &Cuts, solve: Solve<'_>) {
    let traced = slips.len().min(MOST_TRACED);
    let mut search = Search { slips: &mut slips[..traced], cuts, solve, inlined: FxHashMap::default() };
    let has_body = |of: Option<Id>| of.is_none_or(|item| matches!(world.source(item), Source::Group(_)));
    let (mut tried, mut tries_alone) = (FxHashSet::default(), MOST_TRIED_ALONE);
    for _ in 0..MOST_ROUNDS {
        let instances = search.slips.iter().flat_map(|slip| slip.far.instances());
        let new: Vec<_> =
            instances.filter(|it| has_body(it.of) && tried.insert(it.path)).map(|it| it.path).collect();
        if new.is_empty() {
            return;
        }
        // A body is more lenient than its scheme, which has settled its cases and merged its records. The clash
        // may then be gone, and yet the bodies at its other end still tell where the value came from.
        if !search.inline(&new, Inlining::Closed) {
            for &path in new.iter().take(tries_alone) {
                tries_alone -= 1;
                search.inline(&[path], Inlining::Open);
            }
        }
    }
}

/// If one mention of a definition both gives the value and refuses it, inlining that mention loses the clash.
/// An earlier slip may have shown where the definition makes such a value.
pub(super) fn borrow_origin(slip: &mut Slip, earlier: &[Slip]) {
    let maker = |finding: &Finding| finding.value.site?.instance?.of;
    let Some(definition) = maker(&slip.far) else { return };
    let tells_more = |other: &&Slip| {
        maker(&other.near) == Some(definition)
            && maker(&other.far) != Some(definition)
            && other.near.reason == slip.far.reason
            && other.near.value.head == slip.far.value.head
    };
    let Some(Slip { far: known, .. }) = earlier.iter().take(MOST_TRACED).find(tells_more) else { return };
    slip.far.value = known.value.clone();
    slip.far.returners = known.returners.clone();
    slip.far.way.splice(..0, known.way.iter().copied().take_while(|site| !site.is_own));
}

impl Search<'_> {
    /// Keeps these references inlined if some slip shows again with them.
    fn inline(&mut self, paths: &[Path], inlining: Inlining) -> bool {
        let mut inlined = self.inlined.clone();
        inlined.extend(paths.iter().map(|&path| (path, inlining)));
        let options = Options { inlined: Some(&inlined), ..Options::tracing(self.cuts) };
        let Ok(Findings { errors, warnings, .. }) = (self.solve)(options) else { return false };
        let mut is_found = false;
        for slip in &mut *self.slips {
            let ranked =
                errors.iter().chain(&warnings).filter_map(|it| Some((distance(it, &slip.near)?, it)));
            if let Some((_, again)) = ranked.min_by_key(|&(distance, _)| distance) {
                (slip.far, is_found) = (again.clone(), true);
            }
        }
        if is_found {
            self.inlined = inlined;
        }
        is_found
    }
}

/// How unsure it is that a finding of a later round is the slip that `near` showed.
fn distance(far: &Finding, near: &Finding) -> Option<u8> {
    if !far.is_like(near) {
        None
    } else if far.blame.place == near.blame.place {
        Some(0)
    } else if far.passes(near.blame.place) || near.passes(far.blame.place) {
        // With bodies in place, the blame may fall on another expression that the value passed.
        Some(1)
    } else if far.is_about_a_label() && far.reason == near.reason {
        // Another value with the same flaw got to the use first.
        Some(2)
    } else {
        // No expression of the definition itself holds the value.
        let is_inside = near.is_inside_one_scheme() || near.is_printed_composition();
        (far.blame.place.is_none() && is_inside).then_some(3)
    }
}
