//! The first line of a message: what is at fault, and who needs what.

use hop_base::Name;
use hop_terms::Expr;

use super::{
    Finding,
    blame::Access,
    reader::{Actor, Reader},
    subject::subject,
    words::{describe_use, describe_value, family, payloads, quoted, quoted_label, variant_text},
};
use crate::{
    Part, Place,
    generate::Site,
    head::{Kind, Mark, find_slot, names},
    solver::Reason,
};

/// A smaller place than the blamed expression, where the slip is plain to see.
pub(super) fn narrowed(reader: &Reader<'_>, near: &Finding, far: &Finding) -> Option<Place> {
    if let Some(record) = near.record_on_right.as_ref().or(far.record_on_right.as_ref()) {
        return record.site.filter(|site| site.is_written_here()).map(|site| site.place);
    }
    let (place, _, expr) = reader.written(near.usage.site.filter(|site| site.is_own))?;
    match (near.reason, expr) {
        (Reason::Lacking(_), Expr::Select { label, .. }) => {
            Some(Place { part: Part::Label(*label), ..place })
        }
        _ => None,
    }
}

/// The code and the sentence.
pub(super) fn headline(reader: &Reader<'_>, near: &Finding, far: &Finding) -> (&'static str, String) {
    let (value, usage) = (near.value.head, near.usage.head);
    let words = Headline { reader, near, far, needer: reader.actor(near.usage.site) };
    let is_supplied_by_record = !matches!(usage.mark, Mark::None | Mark::Left);
    match (near.reason, value.kind) {
        _ if near.record_on_right.is_some() || far.record_on_right.is_some() => {
            ("mismatch", words.record_on_right())
        }
        (Reason::Lacking(Some(name)), Kind::Tag) => {
            let sentence =
                format!("{} has no payload {}{}", variant_text(value), quoted(name), words.which_is_needed());
            ("missing-parameter", sentence)
        }
        (Reason::Lacking(Some(name)), _) => ("missing-field", words.missing_field(name)),
        (Reason::Lacking(None), _) => {
            let (variant, needer) = (variant_text(value), words.needer_or("its case"));
            ("mismatch", format!("{variant} has named payloads, but {needer} needs a positional one"))
        }
        (Reason::Extra(name), _) => {
            let (subject, needer) = (words.subject("this extension"), words.needer_or("its use"));
            (
                "extra-field",
                format!("{subject} has the field {}, which {needer} does not allow", quoted(name)),
            )
        }
        (Reason::Payloads, _) => ("payload-count", words.payload_count()),
        (Reason::Unoffered(Some(name)), Kind::Tag) if value.mark == Mark::Selector => {
            ("missing-field", format!("{} has no field {}", words.subject("this record"), quoted(name)))
        }
        (Reason::Unoffered(Some(name)), Kind::Tag)
            if (usage.kind == Kind::Switch || is_supplied_by_record) && !words.is_another_family(name) =>
        {
            ("missing-case", words.missing_case(name))
        }
        (Reason::Unoffered(Some(name)), Kind::Fun) => ("missing-parameter", words.missing_parameter(name)),
        (Reason::Unoffered(None), _) if !is_supplied_by_record => {
            ("missing-parameter", format!("{} needs an argument, but is called without one", words.callee()))
        }
        _ if words.is_given_to_blamed() => ("mismatch", words.mismatch_of_parameter()),
        _ => ("mismatch", words.mismatch()),
    }
}

fn given_and_needed(Finding { value, usage, .. }: &Finding) -> (String, String) {
    (describe_value(value.head, &value.slots), describe_use(usage.head, &usage.slots))
}

struct Headline<'a> {
    reader: &'a Reader<'a>,
    near: &'a Finding,
    far: &'a Finding,
    /// Whoever made the use.
    needer: Option<Actor>,
}

impl Headline<'_> {
    fn record_on_right(&self) -> String {
        match narrowed(self.reader, self.near, self.far) {
            Some(_) => "this is a record, but the right side of `<<` needs an extension".into(),
            None => format!(
                "{} relies on a `<<` whose right side is a record, not an extension",
                self.subject("this")
            ),
        }
    }

    fn missing_field(&self, name: Name) -> String {
        let (record, field) = (&self.near.value, quoted(name));
        if self.is_given_to_blamed() {
            let (subject, giver) = (self.subject("this function"), self.giver());
            return format!("{subject} needs the field {field}, but {giver} gives it a record without one");
        }
        let subject =
            self.subject(if record.head.kind == Kind::Ext { "this extension" } else { "this record" });
        let is_optional =
            find_slot(&record.slots, 0, Some(name)).is_some() || self.far.overlaid().any(|it| it == name);
        let lacks = if is_optional { "does not always have the" } else { "has no" };
        format!("{subject} {lacks} field {field}{}", self.which_is_needed())
    }

    fn payload_count(&self) -> String {
        let variant = self.near.value.head;
        let place = if self.is_blamed_itself() { "here".into() } else { format!("in {}", self.whole()) };
        let taken = find_slot(&self.near.usage.slots, 0, variant.label).map_or(0, |case| case.arity.count);
        let owner = match &self.needer {
            Some(Actor::Case) | None => String::new(),
            Some(needer) => format!(" in {needer}"),
        };
        let (given, taken) = (payloads(variant.count as usize), payloads(taken.into()));
        format!("{} has {given} {place}, but its case{owner} takes {taken}", quoted_label(variant))
    }

    /// A Bool where a list is taken is of the wrong type, and no case is missing.
    fn is_another_family(&self, label: Name) -> bool {
        let given = family([label]);
        given != family(names(&self.near.usage.slots)) && (given.is_some() || self.needer == Some(Actor::If))
    }

    fn missing_case(&self, label: Name) -> String {
        let (label, variant) = (quoted(label), variant_text(self.near.value.head));
        let sentence = match &self.needer {
            Some(Actor::Signature) => format!("the signature does not allow {label}"),
            Some(Actor::Case) | None => format!("there is no case for {label}"),
            Some(needer) => format!("{needer} has no case for {label}"),
        };
        if self.is_blamed_itself() || self.is_given_to_blamed() {
            sentence
        } else if self.near.blame.access.iter().any(|it| matches!(it, Access::Payload(..))) {
            format!("{sentence}, but {} holds {variant}", self.whole())
        } else {
            format!("{sentence}, but {} can be {variant}", self.subject("this"))
        }
    }

    fn missing_parameter(&self, name: Name) -> String {
        let name = quoted(name);
        match self.near.delivering {
            Some(label) => {
                format!("the case for {} needs the payload {name}, which is not given", quoted(label))
            }
            None => format!("{} needs the parameter {name}, which is not bound", self.callee()),
        }
    }

    fn mismatch_of_parameter(&self) -> String {
        let (given, needed) = given_and_needed(self.near);
        let given = given.strip_prefix("of ").map_or(given.clone(), |of| format!("a value of {of}"));
        let (subject, giver) = (self.subject("this function"), self.giver());
        let is_given = if giver == subject { "it is given".into() } else { format!("{giver} gives it") };
        format!("{subject} needs {needed}, but {is_given} {given}")
    }

    fn mismatch(&self) -> String {
        let Finding { usage, blame, is_one_of_several, .. } = self.near;
        let (given, needed) = given_and_needed(self.near);
        let call = self
            .reader
            .written(usage.site)
            .filter(|(.., expr)| matches!(expr, Expr::Steps { .. }) && usage.head.kind != Kind::Fields);
        // In `f 1 2` it is `f 1` that is called in vain, and it has no expression of its own.
        if call.is_some_and(|(place, ..)| Some(place) == blame.place) && blame.access.is_empty() {
            return format!(
                "{} is given too many arguments: it gives {given}, not a function",
                self.callee()
            );
        }
        if let Some(owner) = self.needer.as_ref().filter(|_| self.near.is_inside_one_scheme()) {
            // The related locations tell of the clash that the body showed.
            let (given, needed) = given_and_needed(self.far);
            return format!("{owner} has a case that fails: it gives {given} where {needed} is needed");
        }
        let is_operand = blame.access.is_empty() && usage.site.and_then(Site::written).is_some();
        let objection = match &self.needer {
            Some(Actor::Signature) => format!("the signature promises {needed}"),
            Some(needer) => format!("{needer} needs {needed}{}", if is_operand { "" } else { " there" }),
            None if call.is_some() && usage.head.mark == Mark::None => "it is called like a function".into(),
            None if usage.head.mark == Mark::Left => "the left side of `<<` needs a record".into(),
            None => format!("{needed} is needed"),
        };
        let is = if *is_one_of_several && given != "a Bool" && given != "a list" { "can be" } else { "is" };
        format!("{} {is} {given}, but {objection}", self.subject("this"))
    }

    /// Whether the blamed expression is the very one that makes the value.
    fn is_blamed_itself(&self) -> bool {
        self.near.value.site.and_then(Site::written).is_some_and(|place| Some(place) == self.near.blame.place)
    }

    /// Whether the blamed expression is a function that takes the value, rather than giving it.
    fn is_given_to_blamed(&self) -> bool {
        self.near.blame.access.contains(&Access::Parameter)
    }

    fn subject(&self, nameless: &str) -> String {
        subject(self.reader, self.near, nameless)
    }

    /// The blamed expression, wherever in it the value lies.
    fn whole(&self) -> String {
        self.near.blame.place.and_then(|place| self.reader.quote(place)).unwrap_or("this".into())
    }

    fn needer_or(&self, otherwise: &str) -> String {
        self.needer.as_ref().map_or(otherwise.into(), Actor::to_string)
    }

    fn which_is_needed(&self) -> String {
        self.needer.as_ref().map_or(String::new(), |needer| format!(", which {needer} needs"))
    }

    fn giver(&self) -> String {
        let Finding { value, usage, way, .. } = self.near;
        let last = way.iter().copied().rfind(|&site| site.instance.is_some() && Some(site) != usage.site);
        self.reader.actor(last.or(value.site)).map_or("its caller".into(), |giver| giver.to_string())
    }

    /// The function at the head of the blamed call.
    fn callee(&self) -> String {
        let head = self.near.blame.place.map(|place| match self.reader.at(place) {
            Some(Expr::Steps { head, .. }) => Place { part: Part::Expr(*head), ..place },
            _ => place,
        });
        let text =
            head.filter(|_| self.near.blame.access.is_empty()).and_then(|head| self.reader.quote(head));
        text.unwrap_or_else(|| self.subject("this function"))
    }
}
