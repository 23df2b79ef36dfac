//! Recognises the slips that this language invites, and says how to mend them.

use hop_base::Name;
use hop_terms::{Expr, Step};

use super::{
    Finding,
    finding::Party,
    habits,
    reader::Reader,
    spelling::closest,
    words::{family, label_text, list, payloads, quoted},
};
use crate::{
    Place, Remedy,
    head::{Evidence, Kind, Mark, find_slot, names},
    scheme::MOST_CALLS,
    settle::MOST_MATCHES,
    solver::Reason,
};

pub(super) struct Advice<'a> {
    pub(super) reader: &'a Reader<'a>,
    pub(super) lines: Vec<String>,
    pub(super) remedies: Vec<Remedy>,
}

pub(super) fn advise<'a>(reader: &'a Reader<'a>, near: &Finding, far: &Finding) -> Advice<'a> {
    let mut advice = Advice { reader, lines: Vec::new(), remedies: Vec::new() };
    if let Some(record) = far.record_on_right.as_ref().or(near.record_on_right.as_ref()) {
        advice.record_on_right(record);
        return advice;
    }
    match habits::advice(reader, near) {
        Some(line) => advice.say(line),
        None => advice.by_reason(near, far),
    }
    advice.crowding(near);
    advice
}

impl Advice<'_> {
    pub(super) fn say(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    fn by_reason(&mut self, near: &Finding, far: &Finding) {
        let usage = far.usage.head;
        match (far.reason, far.value.head.kind) {
            (Reason::Lacking(Some(name)), Kind::Rec | Kind::Ext) => self.missing_field(far, name),
            (Reason::Unoffered(Some(name)), Kind::Tag)
                if usage.kind == Kind::Switch || usage.mark != Mark::None =>
            {
                self.missing_case(far, name);
            }
            (Reason::Unoffered(Some(name)), Kind::Fun) => self.missing_parameter(far, name),
            (Reason::Payloads, _) => self.assumed_count(near),
            (Reason::Mismatch | Reason::Unoffered(None), Kind::Fun)
                if usage.kind != Kind::Call || usage.mark != Mark::None =>
            {
                self.unfinished_call(near);
            }
            (Reason::Mismatch, Kind::Ext) if matches!(usage.kind, Kind::Select | Kind::Fields) => {
                self.say("An extension has fields only once it is laid over a record, as in `{} << {+ …}`.");
            }
            (Reason::Mismatch, _) if usage.kind == Kind::Rigid => {
                self.say("A type variable stands for whatever type the definition's user chooses.");
            }
            (Reason::Mismatch, kind) if kind.is_base() && usage.mark == Mark::Match => {
                self.say("A record is applied to it, which makes a case. There may be an argument too many.");
            }
            (Reason::Mismatch, Kind::Rec) if usage.kind == Kind::Exts => {
                self.say("An extension is written `{+ …}`.")
            }
            _ => {}
        }
    }

    fn record_on_right(&mut self, record: &Party) {
        self.say("Write `{+ …}` to add or override fields. `{…}` on the right of `<<` is a case.");
        if let Some((place, _, Expr::Record(_))) = self.reader.written(record.site) {
            self.remedies.push(Remedy::MakeExtension(place));
        }
    }

    /// A settled match refuses nothing more than a function of named parameters.
    fn crowding(&mut self, finding: &Finding) {
        let usage = finding.usage.head;
        let (limit, what) = match (usage.mark, usage.kind) {
            (Mark::Crowded, Kind::Switch) if finding.value.head.is_named_function() => {
                (MOST_MATCHES, "cases")
            }
            (Mark::Crowded, Kind::Call) => (MOST_CALLS, "calls"),
            _ => return,
        };
        self.say(format!(
            "This may stem from a type with more than {limit} {what} on its parameters, which are then checked \
             together. A signature avoids that."
        ));
    }

    fn add_field(&mut self, record: &Party, fields: Vec<(Name, usize)>, are_cases: bool) {
        if let Some((record, _, Expr::Record(_) | Expr::Extension(_))) = self.reader.written(record.site) {
            self.remedies.push(Remedy::AddFields { record, fields, are_cases });
        }
    }

    fn missing_field(&mut self, finding: &Finding, name: Name) {
        let (record, asker) = (&finding.value, &finding.usage);
        if asker.head.kind == Kind::Fun && self.captured(asker, name) {
            return;
        }
        let fields = self.look_for(finding, (asker, record), name);
        self.lines.extend((!fields.is_empty()).then(|| format!("It has {}.", list(&fields, "and"))));
        let is_lacking = |other: &Name| *other != name && find_slot(&record.slots, 0, Some(*other)).is_none();
        let missing = [name].into_iter().chain(names(&asker.slots).into_iter().filter(is_lacking));
        self.add_field(record, missing.map(|name| (name, 0)).collect(), false);
    }

    fn missing_case(&mut self, finding: &Finding, name: Name) {
        let cases = self.look_for(finding, (&finding.value, &finding.usage), name);
        if !cases.is_empty() && family(cases.iter().copied()).is_none() {
            let verb = if cases.len() == 1 { "is" } else { "are" };
            self.say(format!("Only {} {verb} handled.", list(&cases, "and")));
        } else if !cases.is_empty()
            && family([name]).is_some_and(|own| Some(own) != family(cases.iter().copied()))
        {
            self.say(format!("There is no case for {}.", quoted(name)));
        }
        let missing = finding.unhandled.iter().map(|&(label, count)| (label, count as usize));
        self.add_field(&finding.usage, missing.collect(), true);
    }

    fn missing_parameter(&mut self, finding: &Finding, name: Name) {
        let (value, usage) = (&finding.value, &finding.usage);
        if self.captured(value, name) {
            return;
        }
        let wanted = names(&value.slots);
        let spare: Vec<_> = names(&usage.slots).into_iter().filter(|name| !wanted.contains(name)).collect();
        if let Some(close) = closest(name, &spare) {
            self.respell((value, name), (usage, close));
        }
        let missing: Vec<_> =
            wanted.into_iter().filter(|&it| find_slot(&usage.slots, 0, Some(it)).is_none()).collect();
        match self.reader.written(usage.site) {
            Some((place, _, Expr::Steps { .. })) => {
                if self.lines.is_empty() {
                    self.say(format!("Bind it before the call ends, as in `({} = …)`.", label_text(name)));
                }
                self.remedies.push(Remedy::AddBinds(place, missing));
            }
            _ => self.add_field(usage, missing.into_iter().map(|name| (name, 0)).collect(), false),
        }
    }

    fn assumed_count(&mut self, finding: &Finding) {
        let case = find_slot(&finding.usage.slots, 0, finding.value.head.label);
        if let Some(case) = case
            .filter(|case| case.arity.evidence != Evidence::Stated && finding.usage.head.kind == Kind::Switch)
        {
            let count = payloads(case.arity.count.into());
            self.say(format!(
                "The case was assumed to take {count}. Field parameters, as in `{{cons h t = …}}`, \
                 or a signature state the count."
            ));
        }
    }

    fn unfinished_call(&mut self, finding: &Finding) {
        let (head, waiting) = (finding.value.head, names(&finding.value.slots));
        let origin = self.reader.written(finding.value.site).map(|(place, ..)| place);
        if origin.is_some() && origin == finding.blame.place {
            let is_promised = finding.usage.site.is_some_and(|site| self.reader.expr(site.place).is_none());
            return self
                .lines
                .extend(is_promised.then(|| "It has more parameters than its signature says.".into()));
        }
        if !head.is_named_function() {
            return self.say("An argument may be missing.");
        }
        if !waiting.is_empty() {
            return self.say(format!("Bind {}, and then close the call with `!`.", list(&waiting, "and")));
        }
        self.say("Close the call with `!`: binds alone do not run a function.");
        let ends_open = |place: Place| match self.reader.at(place) {
            Some(Expr::Steps { steps, .. }) => matches!(steps.last(), Some(Step::Bind { .. })),
            _ => false,
        };
        let open = finding.way.iter().rev().map(|site| site.place).find(|&place| ends_open(place));
        let blamed = finding.blame.place.filter(|_| finding.blame.access.is_empty());
        self.remedies.extend(open.or(blamed).map(Remedy::Close));
    }
}
