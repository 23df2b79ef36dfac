//! Recognises the slips that this language invites, and says how to mend them.

use hop_base::{Name, nearest};
use hop_terms::{Body, Expr, LevelId, LevelKind, Step};

use super::{
    Finding,
    finding::Party,
    habits,
    words::{Reader, counted, family, label_text, list, names},
};
use crate::{
    Part, Place, Remedy,
    head::{Evidence, Kind, Mark, find_slot},
    scheme::MOST_CALLS,
    settle::MOST_MATCHES,
    solver::Reason,
    tree::descendants,
};

#[derive(Default)]
struct Advice {
    lines: Vec<String>,
    remedies: Vec<Remedy>,
}

pub(super) fn advise(reader: &Reader<'_>, near: &Finding, far: &Finding) -> (Vec<String>, Vec<Remedy>) {
    let mut advice = Advice::default();
    if let Some(record) = far.record_on_right.or(near.record_on_right) {
        advice
            .lines
            .push("Write `{+ …}` to add or override fields. `{…}` on the right of `<<` is a case.".into());
        if let Some((place, _, Expr::Record(_))) = reader.written(record) {
            advice.remedies.push(Remedy::MakeExtension(place));
        }
        return (advice.lines, advice.remedies);
    }
    let (value, usage) = (&far.value, &far.usage);
    advice.lines.extend(habits::advice(reader, near).map(String::from));
    match (far.reason, value.head.kind) {
        _ if !advice.lines.is_empty() => {}
        (Reason::Lacking(Some(name)), Kind::Rec | Kind::Ext) => advice.missing_field(reader, far, name),
        (Reason::Unoffered(Some(name)), Kind::Tag)
            if usage.head.kind == Kind::Switch || usage.head.mark != Mark::None =>
        {
            advice.missing_case(reader, far, name);
        }
        (Reason::Unoffered(Some(name)), Kind::Fun) => advice.missing_parameter(reader, far, name),
        (Reason::Payloads, _) => advice.assumed_count(near),
        (Reason::Mismatch | Reason::Unoffered(None), Kind::Fun)
            if usage.head.kind != Kind::Call || usage.head.mark != Mark::None =>
        {
            advice.unfinished_call(reader, near);
        }
        (Reason::Mismatch, Kind::Ext) if matches!(usage.head.kind, Kind::Select | Kind::Fields) => {
            advice.lines.push(
                "An extension has fields only once it is laid over a record, as in `{} << {+ …}`.".into(),
            );
        }
        (Reason::Mismatch, _) if usage.head.kind == Kind::Rigid => {
            advice
                .lines
                .push("A type variable stands for whatever type the definition's user chooses.".into());
        }
        (Reason::Mismatch, kind) if kind.base_bit() != 0 && usage.head.mark == Mark::Match => {
            advice.lines.push(
                "A record is applied to it, which makes a case. There may be an argument too many.".into(),
            );
        }
        (Reason::Mismatch, Kind::Rec) if usage.head.kind == Kind::Exts => {
            advice.lines.push("An extension is written `{+ …}`.".into())
        }
        _ => {}
    }
    if near.usage.head.mark == Mark::Crowded {
        let (limit, what) = if near.usage.head.kind == Kind::Switch {
            (MOST_MATCHES, "cases")
        } else {
            (MOST_CALLS, "calls")
        };
        advice.lines.push(format!(
            "This may stem from a type with more than {limit} {what} on its parameters, which are then checked together. A signature avoids that."
        ));
    }
    (advice.lines, advice.remedies)
}

fn closest(name: Name, candidates: &[Name]) -> Option<Name> {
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

impl Advice {
    /// Either end may hold the misspelling, so both get a remedy, the one in the checked definition first.
    fn respell(
        &mut self,
        reader: &Reader<'_>,
        (seeker, sought): (&Party, Name),
        (holder, held): (&Party, Name),
    ) {
        let mut ends = [(seeker, sought, held), (holder, held, sought)];
        ends.sort_by_key(|(party, ..)| {
            !party.site.is_some_and(|site| site.is_own && site.instance.is_none())
        });
        let (_, wrong, right) = ends[0];
        let (right, wrong) = (label_text(right), label_text(wrong));
        self.lines.push(if ends[0].0.site.is_some_and(|site| site.is_own && site.instance.is_none()) {
            format!("Did you mean `{right}` instead of `{wrong}`?")
        } else {
            format!("There is a `{right}`. Is that or `{wrong}` misspelt?")
        });
        for (party, wrong, right) in ends {
            self.remedies
                .extend(label_place(reader, party, wrong).map(|place| Remedy::Respell(place, right)));
        }
    }

    fn add_field(
        &mut self,
        reader: &Reader<'_>,
        record: &Party,
        fields: Vec<(Name, usize)>,
        are_cases: bool,
    ) {
        if let Some((record, _, Expr::Record(_) | Expr::Extension(_))) = reader.written(record.site) {
            self.remedies.push(Remedy::AddFields { record, fields, are_cases });
        }
    }

    /// Suggests a label of the holder or of its overlays, or else returns them all.
    fn look_for(
        &mut self,
        reader: &Reader<'_>,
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
        self.respell(reader, (seeker, name), (holder, close));
        Vec::new()
    }

    fn missing_field(&mut self, reader: &Reader<'_>, finding: &Finding, name: Name) {
        let (record, asker) = (&finding.value, &finding.usage);
        if asker.head.kind == Kind::Fun && self.captured(reader, asker, name) {
            return;
        }
        let fields = self.look_for(reader, finding, (asker, record), name);
        self.lines.extend((!fields.is_empty()).then(|| format!("It has {}.", list(&fields, "and"))));
        let is_lacking = |other: &Name| *other != name && find_slot(&record.slots, 0, Some(*other)).is_none();
        let missing = [name].into_iter().chain(names(&asker.slots).into_iter().filter(is_lacking));
        self.add_field(reader, record, missing.map(|name| (name, 0)).collect(), false);
    }

    fn missing_case(&mut self, reader: &Reader<'_>, finding: &Finding, name: Name) {
        let cases = self.look_for(reader, finding, (&finding.value, &finding.usage), name);
        if !cases.is_empty() && family(cases.iter().copied()).is_none() {
            let verb = if cases.len() == 1 { "is" } else { "are" };
            self.lines.push(format!("Only {} {verb} handled.", list(&cases, "and")));
        } else if !cases.is_empty()
            && family([name]).is_some_and(|own| Some(own) != family(cases.iter().copied()))
        {
            self.lines.push(format!("There is no case for {}.", list(&[name], "")));
        }
        let missing = finding.unhandled.iter().map(|&(label, count)| (label, count as usize));
        self.add_field(reader, &finding.usage, missing.collect(), true);
    }

    fn missing_parameter(&mut self, reader: &Reader<'_>, finding: &Finding, name: Name) {
        let (value, usage) = (&finding.value, &finding.usage);
        if self.captured(reader, value, name) {
            return;
        }
        let wanted = names(&value.slots);
        let spare: Vec<_> = names(&usage.slots).into_iter().filter(|name| !wanted.contains(name)).collect();
        if let Some(close) = closest(name, &spare) {
            self.respell(reader, (value, name), (usage, close));
        }
        let missing: Vec<_> =
            wanted.into_iter().filter(|&it| find_slot(&usage.slots, 0, Some(it)).is_none()).collect();
        match reader.written(usage.site) {
            Some((place, _, Expr::Steps { .. })) => {
                if self.lines.is_empty() {
                    self.lines
                        .push(format!("Bind it before the call ends, as in `({} = …)`.", label_text(name)));
                }
                self.remedies.push(Remedy::AddBinds(place, missing));
            }
            _ => self.add_field(reader, usage, missing.into_iter().map(|name| (name, 0)).collect(), false),
        }
    }

    /// A quote captures every free name, even that of a definition which the writer had in mind.
    fn captured(&mut self, reader: &Reader<'_>, function: &Party, name: Name) -> bool {
        let Some((place, body, Expr::Quote { level, body: inside } | Expr::Lambda { level, body: inside })) =
            reader.written(function.site)
        else {
            return false;
        };
        let level_at = |place: Place| match reader.expr(place).map(|(body, id)| &body[id]) {
            Some(Expr::Lambda { level, .. } | Expr::Quote { level, .. } | Expr::Let { level, .. }) => {
                Some(*level)
            }
            _ => None,
        };
        let levels_around = |place: Place| {
            std::iter::successors(reader.parent(place), |&it| reader.parent(it)).filter_map(level_at)
        };
        let declares = |body: &Body, level: LevelId| {
            body[level].kind != LevelKind::Open
                && body[level].binders.iter().any(|&binder| body[binder].name == name)
        };
        let outer: Vec<_> = levels_around(place).collect();
        let declared = outer.iter().position(|&level| declares(body, level));
        if body[*level].kind != LevelKind::Open
            || declared.is_none() && !reader.world.is_defined(place.item, name)
        {
            return false;
        }
        let passed = &outer[..declared.unwrap_or(outer.len())];
        let beyond = passed
            .iter()
            .rposition(|&level| body[level].kind == LevelKind::Open)
            .map_or(0, |index| index + 1);
        let is_mention = |&id: &_| matches!(body[id], Expr::Local(it) if body[it].level == *level && body[it].name == name);
        let escape = |id| {
            let mention = Place { part: Part::Expr(id), ..place };
            (mention, 1 + beyond + levels_around(mention).take_while(|around| around != level).count())
        };
        let mentions: Vec<_> = descendants(body, *inside).filter(is_mention).map(escape).collect();
        let carets = "^".repeat(mentions.first().map_or(1, |&(_, count)| count));
        self.lines.push(format!(
            "A quote or `(*)` captures every free name. Write `{carets}{name}` to mean the definition."
        ));
        self.remedies.push(Remedy::Escape(name, mentions));
        true
    }

    fn assumed_count(&mut self, finding: &Finding) {
        let case = find_slot(&finding.usage.slots, 0, finding.value.head.label);
        if let Some(case) = case
            .filter(|case| case.arity.evidence != Evidence::Stated && finding.usage.head.kind == Kind::Switch)
        {
            let count = counted(case.arity.count.into(), "payload");
            self.lines.push(format!("The case was assumed to take {count}. Field parameters, as in `{{cons h t = …}}`, or a signature state the count."));
        }
    }

    fn unfinished_call(&mut self, reader: &Reader<'_>, finding: &Finding) {
        let (head, waiting) = (finding.value.head, names(&finding.value.slots));
        let origin = reader.written(finding.value.site).map(|(place, ..)| place);
        if origin.is_some() && origin == finding.blame.place {
            let is_promised = finding.usage.site.is_some_and(|site| reader.expr(site.place).is_none());
            return self
                .lines
                .extend(is_promised.then(|| "It has more parameters than its signature says.".into()));
        }
        if !head.is_named_function() {
            return self.lines.push("An argument may be missing.".into());
        }
        if !waiting.is_empty() {
            return self
                .lines
                .push(format!("Bind {}, and then close the call with `!`.", list(&waiting, "and")));
        }
        self.lines.push("Close the call with `!`: binds alone do not run a function.".into());
        let ends_open = |place: Place| match reader.expr(place).map(|(body, id)| &body[id]) {
            Some(Expr::Steps { steps, .. }) => matches!(steps.last(), Some(Step::Bind { .. })),
            _ => false,
        };
        let open = finding.way.iter().rev().map(|site| site.place).find(|&place| ends_open(place));
        let blamed = finding.blame.place.filter(|_| finding.blame.access.is_empty());
        self.remedies.extend(open.or(blamed).map(Remedy::Close));
    }
}
