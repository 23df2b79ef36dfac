//! The calls around a cursor: the parameters that each function's type shows, and how far its steps have come.

use hop_base::{Name, TextRange, TextSize};
use hop_syntax::{
    SyntaxKind as K, is_name, parse,
    view::{Element, Parts},
};
use hop_terms::{Expr, ExprId, Step, name_of};
use hop_types::{Layout, Part};

use super::{inferred::Probe, site::Term, things::Thing};

/// A call in the making.
#[derive(Default)]
pub(super) struct OpenCall {
    /// `name :: type`
    pub(super) label: String,
    pub(super) doc: Option<String>,
    pub(super) parameters: Vec<Parameter>,
    /// How many calls the steps before the cursor have completed.
    pub(super) done: usize,
    /// The names that the call at the cursor binds elsewhere.
    pub(super) bound: Vec<Name>,
    /// The name of the bind that the cursor is in.
    pub(super) binding: Option<Name>,
    pub(super) is_in_argument: bool,
}

/// Its ranges lie in the call's label.
pub(super) struct Parameter {
    /// Which call takes it, from 0.
    pub(super) call: usize,
    pub(super) name: Option<Name>,
    pub(super) range: TextRange,
    type_range: TextRange,
}

impl OpenCall {
    /// The named parameters that the call still lacks, with their types.
    pub(super) fn unbound(&self) -> impl Iterator<Item = (Name, &str)> {
        let own = self.parameters.iter().filter(|parameter| parameter.call == self.done);
        own.filter_map(|parameter| Some((parameter.name?, &self.label[parameter.type_range])))
            .filter(|(name, _)| !self.bound.contains(name))
    }

    /// Goes through the steps up to the call that the cursor is in.
    fn follow(&mut self, term: Term, head: ExprId, steps: &[Step], offset: TextSize) {
        // A close has no range, so it is found as the first `!` after the step before it.
        let mut end = term.map.exprs[head].end();
        let token_after = |end, kind| {
            let rest = TextRange::new(end, term.site.source.item.range.end().max(end));
            term.site
                .tokens(rest)
                .find(|token| token.kind == kind)
                .map_or(rest.end(), |token| token.range.end())
        };
        for step in steps {
            end = step.value().map_or_else(|| token_after(end, K::Bang), |value| term.map.exprs[value].end());
            if let Step::Bind { label, .. } = *step {
                let is_inside = term.map.labels[label].start() <= offset
                    && offset < token_after(end, K::RParen).max(end + TextSize::new(1));
                if is_inside {
                    self.binding = Some(term.body[label])
                } else {
                    self.bound.push(term.body[label])
                }
            } else if end < offset || end == offset && *step == Step::Close {
                self.done += 1;
                self.bound.clear();
            } else {
                self.is_in_argument =
                    step.value().is_some_and(|value| term.map.exprs[value].start() <= offset);
                break;
            }
        }
    }
}

/// The calls to which a step at the cursor would belong, or in whose steps it is, innermost first.
pub(super) fn open_calls(term: Term, offset: TextSize) -> impl Iterator<Item = OpenCall> {
    let Term { site, body, map, .. } = term;
    // Spaces after a call still belong to it.
    let reach = TextSize::of(site.text()[..offset.into()].trim_end());
    let mut calls: Vec<(ExprId, &[Step])> = Vec::new();
    for (id, expr) in body.exprs.iter() {
        let range = map.exprs[id];
        match expr {
            Expr::Steps { head, steps } if map.exprs[*head].end() < offset && reach <= range.end() => {
                // In `f x |`, the `x` is an argument and no function.
                calls.retain(|(other, steps)| !steps.is_empty() || !is_bare_argument(term, *other, range));
                calls.push((*head, steps));
            }
            Expr::Local(_) | Expr::Global(_) | Expr::Select { .. }
                if range.end() == reach && reach < offset =>
            {
                calls.push((id, &[]))
            }
            _ => {}
        }
    }
    calls.into_iter().filter_map(move |(head, steps)| open_call(term, head, steps, offset))
}

/// Whether no bracket opens between the start of a call and `expr`, and stays open.
fn is_bare_argument(term: Term, expr: ExprId, call: TextRange) -> bool {
    let start = term.map.exprs[expr].start();
    let before = term.site.tokens(TextRange::new(call.start().min(start), start));
    before.fold(0, |open, token| token.kind.depth_after(open)) == 0
}

fn open_call(term: Term, head: ExprId, steps: &[Step], offset: TextSize) -> Option<OpenCall> {
    let (site, db) = (term.site, term.site.db);
    let mention = site.mention_at(term.map.exprs[head].end()).filter(|mention| mention.value == Some(head));
    let (type_text, doc) = match mention.map(|mention| mention.thing) {
        Some(Thing::Def(def)) => (site.type_on_one_line(def), def.doc(db)),
        // With no step yet, the function would pass for a value that is used as it is.
        Some(Thing::Local(binder)) if steps.is_empty() => {
            (Probe::without(term, head).type_of(Part::Binder(binder), Layout::ONE_LINE)?, None)
        }
        _ if term.body[head] == Expr::Missing => return None,
        _ => (Probe::new(term).type_of(Part::Expr(head), Layout::ONE_LINE)?, None),
    };
    let name = mention.map(|mention| mention.name.as_str()).filter(|name| is_name(name));
    let label = format!("{} :: {type_text}", name.unwrap_or("_"));
    let mut call = OpenCall { parameters: parameters(&label), label, doc, ..OpenCall::default() };
    call.follow(term, head, steps, offset);
    Some(call)
}

/// The parameters that a signature's arrows show.
fn parameters(signature: &str) -> Vec<Parameter> {
    let parsed = parse(signature);
    let mut whole =
        Element::root(&parsed.green, TextSize::new(0)).children().next().and_then(Element::content);
    while let Some(outer) = whole.filter(|whole| matches!(whole.kind(), K::Signature | K::WhereType)) {
        whole = outer.types().next();
    }
    let mut calls: Vec<_> =
        whole.filter(|whole| whole.kind() == K::ArrowType).into_iter().flat_map(Element::types).collect();
    calls.pop();
    let mut parameters = Vec::new();
    for (call, written) in calls.into_iter().enumerate() {
        let positional =
            if written.kind() == K::ParameterTypes { written.types().next() } else { Some(written) };
        let unnamed = |range| Parameter { call, name: None, range, type_range: range };
        parameters.extend(positional.map(Element::range).map(unnamed));
        let named = written.children_of(K::FieldType).filter(|_| written.kind() == K::ParameterTypes);
        parameters.extend(named.filter_map(|field| {
            let (name, type_range) = (field.child(K::Label).map(name_of), field.types().next()?.range());
            Some(Parameter { call, name, range: field.range(), type_range })
        }));
    }
    parameters
}
