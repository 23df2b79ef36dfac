//! Names for expressions, values and uses, in the user's terms.

use std::{cell::RefCell, rc::Rc};

use hop_base::Name;
use hop_syntax::{quote_label, quote_string};
use hop_terms::{Body, Expr, ExprId, Step};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use crate::{
    Id, Part, Place, World,
    generate::Site,
    head::{Head, Kind, Mark, Slot},
    tree::parents,
};

/// An expression is quoted in a message only if it is at most this long.
const LONGEST_QUOTE: usize = 40;
const MOST_LISTED: usize = 8;

pub(super) struct Reader<'a> {
    pub(super) world: &'a dyn World,
    parents: RefCell<FxHashMap<Id, Rc<ArenaMap<ExprId, ExprId>>>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(world: &'a dyn World) -> Self {
        Self { world, parents: RefCell::default() }
    }

    pub(super) fn expr(&self, place: Place) -> Option<(&'a Body, ExprId)> {
        let Part::Expr(id) = place.part else { return None };
        Some((self.world.body(place.item)?, id))
    }

    /// The expression at a site that is written there, rather than part of a scheme.
    pub(super) fn written(&self, site: Option<Site>) -> Option<(Place, &'a Body, &'a Expr)> {
        let place = site.filter(|site| site.instance.is_none())?.place;
        self.expr(place).map(|(body, id)| (place, body, &body[id]))
    }

    pub(super) fn parent(&self, place: Place) -> Option<Place> {
        let (body, id) = self.expr(place)?;
        let table =
            self.parents.borrow_mut().entry(place.item).or_insert_with(|| Rc::new(parents(body))).clone();
        Some(Place { part: Part::Expr(*table.get(id)?), ..place })
    }

    /// The expression as source text, if it is short and simple.
    pub(super) fn text(&self, place: Place) -> Option<String> {
        let (body, id) = self.expr(place)?;
        text(body, id, 3).filter(|text| text.chars().count() <= LONGEST_QUOTE)
    }

    /// Who gives or needs something at a site, as the subject of a sentence.
    pub(super) fn actor(&self, site: Option<Site>) -> Option<String> {
        let site = site?;
        if let Some(instance) = site.instance {
            let (body, id) = self.expr(site.place)?;
            let is_mention = matches!(body[id], Expr::Local(_) | Expr::Global(_) | Expr::Select { .. });
            let local = || {
                body.binders.values().find(|binder| binder.value == Some(id)).map(|it| it.name.to_string())
            };
            let name = self.text(site.place).filter(|_| is_mention).or_else(local);
            return name
                .or_else(|| Some(self.world.name(instance.of?)?.to_string()))
                .map(|name| format!("`{name}`"));
        }
        let Some((body, id)) = self.expr(site.place) else { return Some("the signature".into()) };
        Some(match &body[id] {
            Expr::Binary { operator, .. } => format!("`{}`", operator.symbol()),
            Expr::Negate(_) => "`-`".into(),
            Expr::If { .. } => "`if`".into(),
            Expr::Quote { .. } => "the quote".into(),
            Expr::Lambda { .. } => "the function".into(),
            Expr::Record(_) | Expr::Extension(_) => "the case".into(),
            _ => return None,
        })
    }
}

fn text(body: &Body, id: ExprId, depth: usize) -> Option<String> {
    let inner = |id| text(body, id, depth.checked_sub(1)?);
    let atom = |id| match body[id] {
        Expr::Steps { .. } | Expr::Binary { .. } => Some(format!("({})", inner(id)?)),
        _ => inner(id),
    };
    let steps = |steps: &[Step]| -> Option<String> {
        let step = |step: &Step| match *step {
            Step::Apply(argument) => Some(format!(" {}", atom(argument)?)),
            Step::Bind { label, value } => {
                Some(format!(" ({} = {})", label_text(body[label]), inner(value)?))
            }
            Step::Close => Some(" !".into()),
        };
        (steps.len() <= 6).then(|| steps.iter().map(step).collect())?
    };
    let operand = |id| if matches!(body[id], Expr::Steps { .. }) { inner(id) } else { atom(id) };
    Some(match &body[id] {
        Expr::Int(value) => value.to_string(),
        Expr::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        Expr::String(value) if value.len() <= 4 * LONGEST_QUOTE && !value.contains('`') => {
            quote_string(value)
        }
        Expr::Local(binder) => body[*binder].name.to_string(),
        Expr::Global(reference) => body[*reference].name.to_string(),
        Expr::Select { record, label } => format!("{}.{}", atom(*record)?, label_text(body[*label])),
        Expr::Steps { head, steps: own } => atom(*head)? + &steps(own)?,
        Expr::Variant { label, steps: own } => format!("[{}{}]", label_text(body[*label]), steps(own)?),
        Expr::Binary { operator, left, right } => {
            format!("{} {} {}", operand(*left)?, operator.symbol(), operand(*right)?)
        }
        _ => return None,
    })
}

pub(crate) fn label_text(label: Name) -> String {
    quote_label(label.as_str()).to_string()
}

pub(super) fn names(slots: &[Slot]) -> Vec<Name> {
    slots.iter().filter_map(|slot| slot.name).collect()
}

/// "`a`, `b` and `c`"
pub(super) fn list(names: &[Name], conjunction: &str) -> String {
    let mut words: Vec<_> =
        names.iter().take(MOST_LISTED).map(|&name| format!("`{}`", label_text(name))).collect();
    if names.len() > MOST_LISTED {
        words.push(format!("{} more", names.len() - MOST_LISTED));
    }
    join(words, conjunction)
}

fn join(mut words: Vec<String>, conjunction: &str) -> String {
    match words.pop() {
        Some(last) if !words.is_empty() => format!("{} {conjunction} {last}", words.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn base_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Int => "an Int",
        Kind::Float => "a Float",
        _ => "a String",
    }
}

/// The variants that the language itself makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Bool,
    List,
}

/// The family that all of these labels belong to.
pub(super) fn family(labels: impl IntoIterator<Item = Name>) -> Option<Family> {
    let of = |label: Name| match label.as_str() {
        "true" | "false" => Some(Family::Bool),
        "nil" | "cons" => Some(Family::List),
        _ => None,
    };
    labels.into_iter().map(of).reduce(|all, own| all.filter(|_| all == own))?
}

pub(super) fn variant_text(head: Head) -> String {
    let label = head.label.map(label_text).unwrap_or_default();
    format!("`[{label}{}]`", if head.count > 0 { " …" } else { "" })
}

/// "a String", "a record"
pub(crate) fn describe_value(head: Head, slots: &[Slot]) -> String {
    match (head.kind, head.label.map(Name::as_str), head.count) {
        (Kind::Int | Kind::Float | Kind::String, ..) => base_name(head.kind).into(),
        (Kind::Tag, Some("true" | "false"), 0) => "a Bool".into(),
        (Kind::Tag, Some("nil"), 0) | (Kind::Tag, Some("cons"), 2) => "a list".into(),
        (Kind::Tag, ..) => format!("the variant {}", variant_text(head)),
        (Kind::Fun, _, 0) if slots.len() == 1 => "a function that waits for `!`".into(),
        (Kind::Fun, _, 0) => format!("a function that waits for {}", list(&names(slots), "and")),
        (Kind::Rec | Kind::Cat, ..) => "a record".into(),
        (Kind::Ext, ..) => "an extension".into(),
        (Kind::Beneath, ..) => "an extension whose `>>` type only lets it be passed on over a record".into(),
        (Kind::Binding, ..) => {
            format!("a function whose `=>` type only lets exactly {} be bound", list(&names(slots), "and"))
        }
        (Kind::Variable, Some(name), _) => format!("of type `{name}`, which may be anything"),
        (Kind::Variable | Kind::Any | Kind::Both, ..) => "of a type that may be anything".into(),
        _ => "a function".into(),
    }
}

/// "an Int", "a record with the field `x`"
pub(crate) fn describe_use(head: Head, slots: &[Slot]) -> String {
    let labels = names(slots);
    let variants = || match labels.iter().map(|name| name.as_str()).collect::<Vec<_>>()[..] {
        ["false", "true"] => "a Bool".into(),
        ["cons", "nil"] => "a list".into(),
        _ => format!("the variant {}", list(&labels, "or")),
    };
    let has_beneath = slots.first().is_some_and(|slot| slot.key() == (0, None));
    match head.kind {
        Kind::Switch => {
            let bases = Kind::BASES.into_iter().filter(|base| base.base_bit() & head.count != 0);
            let mut words: Vec<String> = bases.map(|base| base_name(base).into()).collect();
            words.extend((!labels.is_empty()).then(variants));
            words.extend(has_beneath.then(|| "a function or a record".into()));
            if words.is_empty() { "something that no value is".into() } else { join(words, "or") }
        }
        Kind::Call | Kind::Bind if head.mark == Mark::Defaults => {
            "a field's name, or a function of fields".into()
        }
        Kind::Call | Kind::Bind if matches!(head.mark, Mark::Match | Mark::Warned) && !labels.is_empty() => {
            variants()
        }
        Kind::Bind if !labels.is_empty() => format!("a function to bind {} in", list(&labels, "and")),
        Kind::Call if head.mark == Mark::Left => "a record".into(),
        Kind::Select => format!("a record with the field {}", list(head.label.as_slice(), "")),
        Kind::Fields | Kind::Peel if !has_beneath => "a record".into(),
        Kind::Fields | Kind::Exts | Kind::Peel => "an extension".into(),
        Kind::Parts => "a concatenation with `<<`".into(),
        Kind::Rigid => head
            .label
            .map_or("whatever type its user chooses".into(), |name| format!("a value of type `{name}`")),
        Kind::Fun => format!("a record with {}", list(&labels, "and")),
        Kind::Either | Kind::Arm => "another type".into(),
        _ => "a function".into(),
    }
}
