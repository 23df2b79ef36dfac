//! Reads the bodies that a message speaks of: what stands at a place, around it, and how to call it.

use std::{cell::RefCell, fmt, rc::Rc};

use hop_syntax::quote_string;
use hop_terms::{Body, Expr, ExprId, Step};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::words::label_text;
use crate::{Id, Part, Place, World, generate::Site, tree::parents};

/// An expression is quoted in a message only within these limits.
const LONGEST_QUOTE: usize = 40;
const DEEPEST_QUOTE: usize = 3;
const MOST_QUOTED_STEPS: usize = 6;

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

    pub(super) fn at(&self, place: Place) -> Option<&'a Expr> {
        self.expr(place).map(|(body, id)| &body[id])
    }

    /// The expression at a site that is written there, rather than part of a scheme.
    pub(super) fn written(&self, site: Option<Site>) -> Option<(Place, &'a Body, &'a Expr)> {
        let place = site?.written()?;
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
        text(body, id, DEEPEST_QUOTE).filter(|text| text.chars().count() <= LONGEST_QUOTE)
    }

    /// As [`Self::text`], between backticks.
    pub(super) fn quote(&self, place: Place) -> Option<String> {
        self.text(place).map(|text| format!("`{text}`"))
    }

    pub(super) fn actor(&self, site: Option<Site>) -> Option<Actor> {
        let site = site?;
        let Some((body, id)) = self.expr(site.place) else {
            return site.instance.is_none().then_some(Actor::Signature);
        };
        if let Some(instance) = site.instance {
            let is_mention = matches!(body[id], Expr::Local(_) | Expr::Global(_) | Expr::Select { .. });
            let mention = self.text(site.place).filter(|_| is_mention);
            let local = || body.binders.values().find(|binder| binder.value == Some(id)).map(|it| it.name);
            let defined = || local().or_else(|| self.world.name(instance.of?)).map(|name| name.to_string());
            return mention.or_else(defined).map(Actor::Named);
        }
        Some(match &body[id] {
            Expr::Binary { operator, .. } => Actor::Named(operator.symbol().into()),
            Expr::Negate(_) => Actor::Named("-".into()),
            Expr::If { .. } => Actor::If,
            Expr::Quote { .. } => Actor::Quote,
            Expr::Lambda { .. } => Actor::Function,
            Expr::Record(_) | Expr::Extension(_) => Actor::Case,
            _ => return None,
        })
    }
}

/// Who gives or needs something at a site, as the subject of a sentence.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Actor {
    /// A definition or an operator.
    Named(String),
    If,
    Quote,
    Function,
    Case,
    Signature,
}

impl fmt::Display for Actor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Named(name) => return write!(f, "`{name}`"),
            Self::If => "`if`",
            Self::Quote => "the quote",
            Self::Function => "the function",
            Self::Case => "the case",
            Self::Signature => "the signature",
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
        (steps.len() <= MOST_QUOTED_STEPS).then(|| steps.iter().map(step).collect())?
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
        Expr::List(elements) if elements.len() <= MOST_QUOTED_STEPS => {
            format!("#[{}]", elements.iter().map(|&it| inner(it)).collect::<Option<Vec<_>>>()?.join(", "))
        }
        Expr::Binary { operator, left, right } => {
            format!("{} {} {}", operand(*left)?, operator.symbol(), operand(*right)?)
        }
        _ => return None,
    })
}
