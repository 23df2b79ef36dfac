//! Signature help: the call around the cursor, and the parameters that its function's type shows.

use hop_base::{Db, Name, Position, TextRange, TextSize, language::CallHelp};
use hop_syntax::{
    SyntaxKind as K, parse,
    view::{Element, Parts},
};
use hop_terms::{Expr, ExprId, Step, name_of};
use hop_types::{Layout, Part};

use super::{
    inferred::Probe,
    mentions::Thing,
    site::{Site, Term},
};

/// A call in the making.
pub(super) struct OpenCall {
    /// `name :: type`
    label: String,
    doc: Option<String>,
    parameters: Vec<Parameter>,
    /// How many calls the steps before the cursor have completed.
    done: usize,
    /// The names that the call at the cursor binds elsewhere.
    bound: Vec<Name>,
    /// The name of the bind that the cursor is in.
    binding: Option<Name>,
    is_in_argument: bool,
}

struct Parameter {
    /// Which call takes it, from 0.
    call: usize,
    name: Option<Name>,
    range: TextRange,
    type_range: TextRange,
}

pub(super) fn help(db: &dyn Db, at: Position) -> Option<CallHelp> {
    let (site, offset) = Site::at(db, at)?;
    let call = open_calls(site.term().filter(|_| !site.is_json())?, offset)
        .find(|call| !call.parameters.is_empty())?;
    let candidates =
        || call.parameters.iter().enumerate().filter(|(_, parameter)| parameter.call == call.done);
    let active = match call.binding {
        Some(name) => candidates().find(|(_, parameter)| parameter.name == Some(name)),
        None => {
            let mut unbound = candidates()
                .filter(|(_, parameter)| parameter.name.is_none_or(|name| !call.bound.contains(&name)));
            let positional =
                unbound.clone().find(|(_, parameter)| parameter.name.is_none() && call.is_in_argument);
            positional
                .or_else(|| unbound.clone().find(|(_, parameter)| parameter.name.is_some()))
                .or_else(|| unbound.next())
        }
    };
    let (active, parameters) =
        (active.map(|(index, _)| index), call.parameters.iter().map(|parameter| parameter.range).collect());
    Some(CallHelp { label: call.label, parameters, active, doc: call.doc })
}

impl OpenCall {
    /// The named parameters that the call still lacks, with their types.
    pub(super) fn unbound(&self) -> impl Iterator<Item = (Name, &str)> {
        let own = self.parameters.iter().filter(|parameter| parameter.call == self.done);
        own.filter_map(|parameter| Some((parameter.name?, &self.label[parameter.type_range])))
            .filter(|(name, _)| !self.bound.contains(name))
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
    before
        .map(|token| i32::from(token.kind.closer().is_some()) - i32::from(token.kind.is_closer()))
        .sum::<i32>()
        == 0
}

fn open_call(term: Term, head: ExprId, steps: &[Step], offset: TextSize) -> Option<OpenCall> {
    let (site, db) = (term.site, term.site.db);
    let mention = site.mention_at(term.map.exprs[head].end()).filter(|mention| mention.value == Some(head));
    let (type_text, doc) = match mention.map(|mention| mention.thing) {
        Some(Thing::Def(def)) => (site.readable(def, Layout::ONE_LINE), def.doc(db)),
        // With no step yet, the function would pass for a value that is used as it is.
        Some(Thing::Local(binder)) if steps.is_empty() => {
            (Probe::without(term, head).type_of(Part::Binder(binder), Layout::ONE_LINE)?, None)
        }
        _ if term.body[head] == Expr::Missing => return None,
        _ => (Probe::new(term).type_of(Part::Expr(head), Layout::ONE_LINE)?, None),
    };
    let name = mention.map(|mention| mention.name.as_str()).filter(|name| hop_syntax::is_name(name));
    let label = format!("{} :: {type_text}", name.unwrap_or("_"));
    let parameters = parameters(&label);
    let mut call =
        OpenCall { label, doc, parameters, done: 0, bound: Vec::new(), binding: None, is_in_argument: false };
    // A close has no range, so it is found as the first `!` after the step before it.
    let mut end = term.map.exprs[head].end();
    let token_after = |end, kind| {
        let rest = TextRange::new(end, site.source.item.range.end().max(end));
        site.tokens(rest).find(|token| token.kind == kind).map_or(rest.end(), |token| token.range.end())
    };
    for step in steps {
        end = step.value().map_or_else(|| token_after(end, K::Bang), |value| term.map.exprs[value].end());
        if let Step::Bind { label, .. } = *step {
            let is_inside = term.map.labels[label].start() <= offset
                && offset < token_after(end, K::RParen).max(end + TextSize::new(1));
            if is_inside { call.binding = Some(term.body[label]) } else { call.bound.push(term.body[label]) }
        } else if end < offset || end == offset && *step == Step::Close {
            call.done += 1;
            call.bound.clear();
        } else {
            call.is_in_argument = step.value().is_some_and(|value| term.map.exprs[value].start() <= offset);
            break;
        }
    }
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
        parameters.extend(positional.map(|whole| Parameter {
            call,
            name: None,
            range: whole.range(),
            type_range: whole.range(),
        }));
        let named = written.children_of(K::FieldType).filter(|_| written.kind() == K::ParameterTypes);
        parameters.extend(named.filter_map(|field| {
            let (name, type_range) = (field.child(K::Label).map(name_of), field.types().next()?.range());
            Some(Parameter { call, name, range: field.range(), type_range })
        }));
    }
    parameters
}
