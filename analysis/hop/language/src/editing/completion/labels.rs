//! Completes fields, cases and named parameters from the types around the cursor.

use hop_base::{
    Name, TextRange,
    language::{Completion, Completions, NameKind, Piece},
};
use hop_syntax::{SyntaxKind as K, quote_label};
use hop_terms::{Expr, ExprId, Field, Operator, Step};
use hop_types::Members;
use rustc_hash::FxHashSet;

use super::{Cursor, answer, cursor::ends_atom, names};
use crate::editing::{inferred::Probe, open_call::open_calls, site::Term};

/// A field, a case or a named parameter.
struct Member {
    name: Name,
    kind: NameKind,
    type_text: String,
    payloads: usize,
}

impl Member {
    fn field((name, type_text): (Name, String)) -> Self {
        Self { name, kind: NameKind::Field, type_text, payloads: 0 }
    }

    fn case((name, payloads): (Name, Vec<String>)) -> Self {
        let is_atom =
            |text: &str| !text.contains(' ') || text.starts_with(['(', '{']) && !text.contains("->");
        let shown =
            payloads.iter().map(|text| if is_atom(text) { format!(" {text}") } else { format!(" ({text})") });
        let type_text = format!("[{}{}]", quote_label(name.as_str()), shown.collect::<String>());
        Self { name, kind: NameKind::Case, type_text, payloads: payloads.len() }
    }

    /// An item that inserts the label, and then `rest`.
    fn item(self, rest: Vec<Piece>) -> Completion {
        let label = quote_label(self.name.as_str());
        let insert =
            (!rest.is_empty()).then(|| [Piece::Text(label.clone().into())].into_iter().chain(rest).collect());
        Completion { insert, ..Completion::new(label, self.kind).typed(self.type_text) }
    }
}

/// A space and a placeholder for each payload.
fn payloads(count: usize) -> impl Iterator<Item = Piece> {
    let name = move |index| if count == 1 { "x".into() } else { format!("x{}", index + 1) };
    (0..count).flat_map(move |index| [Piece::Text(" ".into()), Piece::Placeholder(name(index))])
}

pub(super) fn after_dot(cursor: &Cursor) -> Option<Completions> {
    let (site, dot) = (cursor.site, cursor.before.last()?.range);
    let term = site.term()?;
    // A selection's label, or the gap where it should be, is the first one after its dot.
    let selections = term.body.exprs.iter().filter_map(|(id, expr)| match *expr {
        Expr::Select { record, label } => Some((term.map.labels[label].start(), id, record)),
        Expr::Steps { head, ref steps } if term.body[head] == Expr::Missing => {
            Some((term.map.exprs[head].start(), id, steps[0].value()?))
        }
        _ => None,
    });
    let around = selections
        .filter(|(start, _, record)| *start >= dot.end() && term.map.exprs[*record].end() <= dot.start());
    let (_, selection, record) = around.min_by_key(|(start, ..)| *start)?;
    if let Expr::Global(reference) = term.body[record]
        && let Some(module) = site.scope().module_file(term.body[reference].name)
    {
        return Some(names::members(cursor, module));
    }
    let fields = known(&Probe::without(term, selection), record, |members| members.fields);
    Some(answer(cursor, fields.into_iter().map(|field| Member::field(field).item(Vec::new())).collect()))
}

/// Some members of a value: those that it has, or if none is known, those that are asked of it elsewhere.
fn known<T>(probe: &Probe, value: ExprId, pick: impl Fn(Members) -> Vec<T>) -> Vec<T> {
    let offered = pick(probe.offers(value));
    if offered.is_empty() { pick(probe.needs(value)) } else { offered }
}

/// The expression that a bracket opens.
fn opened_by(term: Term, bracket: TextRange) -> Option<ExprId> {
    let starts_there = |range: &TextRange| range.start() == bracket.start() && !range.is_empty();
    term.map.exprs.iter().find(|(_, range)| starts_there(range)).map(|(id, _)| id)
}

/// After `[`: the cases that whatever takes the variant can handle.
pub(super) fn cases(cursor: &Cursor) -> Option<Vec<Completion>> {
    let term = cursor.site.term()?;
    let variant = opened_by(term, cursor.before.last()?.range)?;
    let is_empty = cursor.text_after().is_empty() || cursor.text_after().starts_with([']', ';']);
    let item = |case: Member| {
        let rest = if is_empty { payloads(case.payloads).collect() } else { Vec::new() };
        case.item(rest)
    };
    Some(Probe::without(term, variant).needs(variant).cases.into_iter().map(Member::case).map(item).collect())
}

/// At the start of a field: the labels that the record is wanted to have, and has not yet.
pub(super) fn fields(cursor: &Cursor) -> Option<Vec<Completion>> {
    let term = cursor.site.term()?;
    let record = opened_by(term, cursor.opener()?.range)?;
    let (Expr::Record(written) | Expr::Extension(written)) = &term.body[record] else { return None };
    let (own, others): (Vec<&Field>, Vec<_>) =
        written.iter().partition(|field| term.map.labels[field.label] == cursor.word);
    let mut taken: FxHashSet<_> = others.iter().map(|field| term.body[field.label]).collect();
    let has_value = own.iter().any(|field| term.body[field.value] != Expr::Missing)
        && cursor.text_after().starts_with('=');
    let item = |member: Member| {
        let rest = payloads(member.payloads).chain([Piece::Text(" = ".into())]);
        member.item(if has_value { Vec::new() } else { rest.collect() })
    };
    Some(wanted_of(term, record).filter(|member| taken.insert(member.name)).map(item).collect())
}

/// The cases of what a record is applied to, the fields that its user needs, and those that it could replace
/// as an extension.
fn wanted_of(term: Term, record: ExprId) -> impl Iterator<Item = Member> {
    let (probe, mut whole) = (Probe::without(term, record), record);
    let (mut cases, mut fields) = (Vec::new(), probe.needs(record).fields);
    // Parents come after their parts, so `whole` grows into the chain of `<<` around the record.
    for (id, expr) in term.body.exprs.iter() {
        match *expr {
            Expr::Binary { operator: Operator::Concatenate, left, right }
                if right == whole || left == whole =>
            {
                fields.extend(probe.needs(id).fields);
                if right == record {
                    fields.extend(probe.offers(left).fields);
                }
                whole = id;
            }
            Expr::Steps { head, ref steps } if head == whole => {
                if let Step::Apply(argument) = steps[0] {
                    cases = known(&probe, argument, |members| members.cases);
                    fields.extend(probe.offers(argument).parameters);
                }
            }
            _ => {}
        }
    }
    cases.into_iter().map(Member::case).chain(fields.into_iter().map(Member::field))
}

/// Among the steps of a call: a bind for each named parameter that it still lacks.
pub(super) fn binds(cursor: &Cursor) -> Vec<Completion> {
    let (has_paren, place) = match cursor.before[..] {
        [.., atom, paren] if paren.kind == K::LParen && ends_atom(atom.kind) => (true, paren.range.end()),
        _ if cursor.follows_atom() => (false, cursor.word.start()),
        _ => return Vec::new(),
    };
    let Some(call) = cursor.site.term().and_then(|term| open_calls(term, place).next()) else {
        return Vec::new();
    };
    let bind = |(name, type_text): (Name, &str)| {
        let label = quote_label(name.as_str());
        let insert = match has_paren {
            true if cursor.text_after().starts_with('=') => None,
            true => Some(vec![Piece::Text(format!("{label} = "))]),
            false => Some(vec![
                Piece::Text(format!("({label} = ")),
                Piece::Placeholder("?".into()),
                Piece::Text(")".into()),
            ]),
        };
        Completion { insert, ..Completion::new(label, NameKind::Parameter).typed(type_text.to_owned()) }
    };
    call.unbound().map(bind).collect()
}
