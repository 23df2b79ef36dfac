//! Advice for a label that is close to another.

use hop_base::{Name, nearest};
use hop_terms::{Expr, Step};

use super::{Finding, advice::Advice, finding::Party, reader::Reader, words::quoted};
use crate::{Part, Place, Remedy, head::names};

impl Advice<'_> {
    /// Suggests a label of the holder or of its overlays, or else returns them all.
    pub(super) fn look_for(
        &mut self,
        finding: &Finding,
        (seeker, holder): (&Party, &Party),
        name: Name,
    ) -> Vec<Name> {
        let wanted = names(&seeker.slots);
        let mut labels: Vec<_> = names(&holder.slots).into_iter().chain(finding.overlaid()).collect();
        labels.sort_unstable();
        labels.dedup();
        let spare: Vec<_> = labels.iter().copied().filter(|label| !wanted.contains(label)).collect();
        let Some(close) = closest(name, &spare) else {
            return if labels.contains(&name) { Vec::new() } else { labels };
        };
        let holder = finding.overlays.iter().find(|it| names(&it.slots).contains(&close)).unwrap_or(holder);
        self.respell((seeker, name), (holder, close));
        Vec::new()
    }

    /// Either end may hold the misspelling, so both get a remedy, the one in the checked definition first.
    pub(super) fn respell(&mut self, (seeker, sought): (&Party, Name), (holder, held): (&Party, Name)) {
        let mut ends = [(seeker, sought, held), (holder, held, sought)];
        ends.sort_by_key(|(party, ..)| !party.is_written_here());
        let (first, wrong, right) = ends[0];
        let (wrong, right) = (quoted(wrong), quoted(right));
        self.say(if first.is_written_here() {
            format!("Did you mean {right} instead of {wrong}?")
        } else {
            format!("One of {wrong} and {right} may be misspelt.")
        });
        for (party, wrong, right) in ends {
            let place = label_place(self.reader, party, wrong);
            self.remedies.extend(place.map(|place| Remedy::Respell(place, right)));
        }
    }
}

pub(super) fn closest(name: Name, candidates: &[Name]) -> Option<Name> {
    let others =
        candidates.iter().filter(|&&candidate| candidate != name).map(|candidate| candidate.as_str());
    nearest(name.as_str(), others).map(Name::new)
}

/// The place of a label in the record, selection, variant or call that made a party.
fn label_place(reader: &Reader<'_>, party: &Party, name: Name) -> Option<Place> {
    let (place, body, expr) = reader.written(party.site)?;
    let bound = |step: &Step| if let Step::Bind { label, .. } = step { Some(*label) } else { None };
    let labels: Vec<_> = match expr {
        Expr::Select { label, .. } | Expr::Variant { label, .. } => vec![*label],
        Expr::Record(fields) | Expr::Extension(fields) => fields.iter().map(|field| field.label).collect(),
        Expr::Steps { steps, .. } => steps.iter().filter_map(bound).collect(),
        _ => return None,
    };
    labels
        .into_iter()
        .find(|&label| body[label] == name)
        .map(|label| Place { part: Part::Label(label), ..place })
}
