//! The related locations of a problem: the origin of a value, the steps that it takes, and its use.

use hop_base::{counted, nearest};
use hop_terms::{Expr, Operator, Step};

use super::{
    Finding,
    finding::Party,
    reader::Reader,
    unapplied::unapplied,
    words::{describe_use, describe_value, quoted, quoted_label},
};
use crate::{Part, Place, Source, head::Kind, solver::Reason};

/// Of a longer way, so many steps are shown at each end.
const STEPS_AT_EACH_END: usize = 6;
const MOST_WAITING: usize = 3;

pub(super) fn steps(reader: &Reader<'_>, finding: &Finding, blamed: Place) -> Vec<(Place, String)> {
    let origin =
        needed_name(reader, &finding.value, finding.reason).or_else(|| origin(reader, &finding.value));
    let usage = needed_name(reader, &finding.usage, finding.reason)
        .or_else(|| usage(reader, &finding.usage, finding.value.head.kind));
    let written = finding.way.iter().filter_map(|site| site.written());
    let mut middle: Vec<_> = written.filter_map(|place| Some((place, step(reader, place)?))).collect();
    let compositions = finding.compositions.iter().filter_map(|site| site.written());
    middle.extend(compositions.map(|place| (place, "`<<` composes two functions here".to_owned())));
    let ends = [&origin, &usage].map(|end| end.as_ref().map(|(place, _)| *place));
    middle.retain(|(place, _)| !ends.contains(&Some(*place)) && *place != blamed);
    middle.dedup_by_key(|(place, _)| *place);
    if middle.len() > 2 * STEPS_AT_EACH_END {
        let skipped = middle.drain(STEPS_AT_EACH_END..middle.len() - STEPS_AT_EACH_END).count();
        middle[STEPS_AT_EACH_END].1.insert_str(0, &format!("{skipped} steps later, "));
    }
    let waiting = waiting(reader, finding, &middle);
    let mut steps: Vec<_> = origin
        .into_iter()
        .chain(waiting)
        .chain(middle)
        .chain(overlays(reader, finding))
        .chain(usage)
        .collect();
    steps.retain(|(place, _)| *place != blamed);
    let record = finding.record_on_right.as_ref().and_then(|record| reader.written(record.site));
    if let Some((place, ..)) = record.filter(|it| it.0 != blamed) {
        steps.retain(|(known, _)| *known != place);
        steps.insert(0, (place, "this record is the right side of `<<`".into()));
    }
    steps
}

/// The calls that may be an argument short, other than those that the way shows.
fn waiting(reader: &Reader<'_>, finding: &Finding, shown: &[(Place, String)]) -> Vec<(Place, String)> {
    let step = |(place, count)| {
        let subject = reader.quote(place).unwrap_or("this".into());
        (place, format!("{subject} still takes {}", counted(count, "argument")))
    };
    let places = unapplied(reader, &finding.returners).into_iter();
    places
        .filter(|(place, _)| shown.iter().all(|step| step.0 != *place))
        .take(MOST_WAITING)
        .map(step)
        .collect()
}

/// Where a trace ends without reaching a body: at what the user wrote of the definition, or else at its mention.
fn boundary(reader: &Reader<'_>, party: &Party, verb: &str, what: &str) -> Option<(Place, String)> {
    let site = party.site?;
    let actor = reader.actor(Some(site))?;
    let sentence = format!("{actor} {verb} {what}");
    Some(match site.instance?.of.map(|item| (item, reader.world.source(item))) {
        Some((item, Source::Signature)) => {
            (Place { item, part: Part::Signature }, sentence + ", as its signature says")
        }
        Some((item, Source::Group(_))) => (Place { item, part: Part::Name }, sentence),
        Some((_, Source::Prelude)) | None => (site.place, sentence),
    })
}

/// The extensions that might have given the label, those with one like it first.
fn overlays(reader: &Reader<'_>, finding: &Finding) -> Vec<(Place, String)> {
    let (Reason::Unoffered(Some(name)) | Reason::Lacking(Some(name))) = finding.reason else {
        return Vec::new();
    };
    let mut overlays: Vec<_> =
        finding.overlays.iter().filter(|it| reader.written(it.site).is_some()).collect();
    let labels = |overlay: &Party| {
        overlay.slots.iter().filter_map(|slot| Some(slot.name?.as_str())).collect::<Vec<_>>()
    };
    overlays.sort_by_key(|overlay| nearest(name.as_str(), labels(overlay)).is_none());
    let step = |overlay: &Party| {
        let sentence = if labels(overlay).contains(&name.as_str()) {
            format!("this extension adds {}, but is not always there", quoted(name))
        } else {
            format!("this extension does not add {}", quoted(name))
        };
        Some((overlay.site?.place, sentence))
    };
    overlays.into_iter().take(STEPS_AT_EACH_END).filter_map(step).collect()
}

/// Where a function mentions the name that it is not given.
fn needed_name(reader: &Reader<'_>, function: &Party, reason: Reason) -> Option<(Place, String)> {
    let (place, body, Expr::Lambda { level, .. } | Expr::Quote { level, .. }) =
        reader.written(function.site)?
    else {
        return None;
    };
    let (Reason::Unoffered(Some(name)) | Reason::Lacking(Some(name))) = reason else { return None };
    let binder = body[*level].binders.iter().find(|&&binder| body[binder].name == name)?;
    Some((Place { part: Part::Binder(*binder), ..place }, format!("{} is asked for here", quoted(name))))
}

fn origin(reader: &Reader<'_>, value: &Party) -> Option<(Place, String)> {
    let site = value.site?;
    let described = describe_value(value.head, &value.slots);
    let noun = match described.split_once(' ') {
        _ if value.head.kind == Kind::Fun => "the function".to_owned(),
        Some(("a" | "an", noun)) => format!("the {noun}"),
        Some(("the", _)) => described.clone(),
        _ => "the value".to_owned(),
    };
    if site.instance.is_some() {
        return boundary(reader, value, "gives", &noun);
    }
    let sentence = match reader.written(Some(site)) {
        Some((_, _, Expr::Binary { .. } | Expr::Negate(_))) => format!("{noun} is made here"),
        Some(_) => format!("{noun} is written here"),
        None => format!("{noun} has its type from the signature here"),
    };
    Some((site.place, sentence))
}

pub(super) fn usage(reader: &Reader<'_>, usage: &Party, given: Kind) -> Option<(Place, String)> {
    let site = usage.site?;
    let needed = describe_use(usage.head, &usage.slots);
    if site.instance.is_some() {
        return boundary(reader, usage, "needs", &needed);
    }
    let sentence = match reader.written(Some(site)).map(|(_, _, expr)| expr) {
        Some(Expr::Binary { operator: Operator::Add, .. }) => format!("added here, which needs {needed}"),
        Some(Expr::Binary { .. } | Expr::Negate(_) | Expr::If { .. }) => {
            format!("{} needs {needed} here", reader.actor(Some(site))?)
        }
        Some(Expr::Select { .. }) => {
            format!("the field {} is selected here", quoted_label(usage.head))
        }
        Some(Expr::Record(_) | Expr::Extension(_))
            if usage.head.kind != Kind::Switch && given != Kind::Tag =>
        {
            "this record is applied to it".into()
        }
        Some(Expr::Record(_) | Expr::Extension(_)) => "the cases are here".into(),
        Some(Expr::Variant { .. }) => "this variant brings the payloads".into(),
        Some(_) => "called here".into(),
        None => format!("the signature promises {needed} here"),
    };
    Some((site.place, sentence))
}

/// What happens to a value at an expression, if that is worth a step.
fn step(reader: &Reader<'_>, place: Place) -> Option<String> {
    let (body, id) = reader.expr(place)?;
    let callee = |head| reader.quote(Place { part: Part::Expr(head), ..place });
    let arrival = match &body[id] {
        Expr::Select { .. } => Some("selected".to_owned()),
        Expr::Steps { head, .. } => callee(*head).map(|callee| format!("returned by {callee}")),
        _ => None,
    };
    let departure = reader.parent(place).and_then(|parent| match reader.at(parent)? {
        Expr::Steps { head, steps } => steps.iter().find_map(|step| match *step {
            Step::Apply(it) if it == id => {
                Some(callee(*head).map_or("passed on".into(), |callee| format!("passed to {callee}")))
            }
            Step::Bind { label, value } if value == id => Some(format!("bound to {}", quoted(body[label]))),
            _ => None,
        }),
        Expr::Record(fields) | Expr::Extension(fields) => {
            let field = fields.iter().find(|field| field.value == id)?;
            Some(format!("put in the field {}", quoted(body[field.label])))
        }
        Expr::Variant { label, .. } => Some(format!("put in {}", quoted(body[*label]))),
        Expr::Let { level, .. } => {
            let binder = body[*level].binders.iter().find(|&&binder| body[binder].value == Some(id))?;
            Some(format!("named `{}`", body[*binder].name))
        }
        Expr::Lambda { .. } | Expr::If { .. } if matches!(body[id], Expr::Local(_) | Expr::Global(_)) => {
            Some("handed on".into())
        }
        _ => None,
    });
    let named = || {
        reader.world.name(place.item).filter(|_| id == body.root && !matches!(body[id], Expr::Lambda { .. }))
    };
    match (arrival, departure.or_else(|| Some(format!("named `{}`", named()?)))) {
        (Some(arrival), Some(departure)) => Some(format!("{arrival} here and {departure}")),
        (arrival, departure) => arrival.or(departure).map(|only| format!("{only} here")),
    }
}
