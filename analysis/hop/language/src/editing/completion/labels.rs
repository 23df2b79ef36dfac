//! Completes fields, cases and named parameters from the types around the cursor.

use hop_base::{
    Name, TextRange,
    language::{Completion, NameKind, Piece},
};
use hop_queries::{Meaning, is_json};
use hop_syntax::{SyntaxKind as K, quote_label};
use hop_terms::{Expr, ExprId, Operator, Step};

use super::{Cursor, names, plain};
use crate::editing::{call::open_calls, inferred::Probe, site::Term};

/// A field, a case or a named parameter.
struct Member {
    name: Name,
    type_text: String,
    payloads: usize,
}

fn as_fields(fields: Vec<(Name, String)>) -> Vec<Member> {
    fields.into_iter().map(|(name, type_text)| Member { name, type_text, payloads: 0 }).collect()
}

fn as_cases(cases: Vec<(Name, Vec<String>)>) -> Vec<Member> {
    let case = |(name, payloads): (Name, Vec<String>)| {
        let is_atom =
            |text: &str| !text.contains(' ') || text.starts_with(['(', '{']) && !text.contains("->");
        let shown =
            payloads.iter().map(|text| if is_atom(text) { format!(" {text}") } else { format!(" ({text})") });
        let type_text = format!("[{}{}]", quote_label(name.as_str()), shown.collect::<String>());
        Member { name, type_text, payloads: payloads.len() }
    };
    cases.into_iter().map(case).collect()
}

fn item(name: Name, kind: NameKind, type_text: String, rest: Vec<Piece>) -> Completion {
    let label = quote_label(name.as_str());
    let insert =
        (!rest.is_empty()).then(|| [Piece::Text(label.clone().into())].into_iter().chain(rest).collect());
    Completion { insert, type_text: Some(type_text), ..plain(label, kind) }
}

/// A space and a placeholder for each payload.
fn payloads(count: usize) -> impl Iterator<Item = Piece> {
    let name = move |index| if count == 1 { "x".into() } else { format!("x{}", index + 1) };
    (0..count).flat_map(move |index| [Piece::Text(" ".into()), Piece::Placeholder(name(index))])
}

pub(super) fn after_dot(cursor: &Cursor) -> Option<Vec<Completion>> {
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
        && let Some(Meaning::Module(index)) = site.scope().meaning(term.body[reference].name)
        && let Some(module) = site.scope().imported(index).filter(|module| !is_json(site.db, *module))
    {
        return Some(names::members(cursor, module));
    }
    let probe = Probe::without(term, selection);
    let mut fields = as_fields(probe.offers(record).fields);
    if fields.is_empty() {
        fields = as_fields(probe.needs(record).fields);
    }
    Some(
        fields
            .into_iter()
            .map(|field| item(field.name, NameKind::Field, field.type_text, Vec::new()))
            .collect(),
    )
}

/// The expression that a bracket opens.
fn opened_by(term: Term, bracket: TextRange) -> Option<ExprId> {
    term.map
        .exprs
        .iter()
        .find(|(_, range)| range.start() == bracket.start() && !range.is_empty())
        .map(|(id, _)| id)
}

/// After `[`: the cases that whatever takes the variant can handle.
pub(super) fn cases(cursor: &Cursor) -> Option<Vec<Completion>> {
    let term = cursor.site.term()?;
    let variant = opened_by(term, cursor.before.last()?.range)?;
    let cases = as_cases(Probe::without(term, variant).needs(variant).cases);
    let is_empty = cursor.text_after().is_empty() || cursor.text_after().starts_with([']', ';']);
    let case = |case: Member| {
        item(
            case.name,
            NameKind::Case,
            case.type_text,
            payloads(if is_empty { case.payloads } else { 0 }).collect(),
        )
    };
    Some(cases.into_iter().map(case).collect())
}

/// At the start of a field: the cases of what the record is applied to, the fields that its user needs, or
/// those that an extension could replace.
pub(super) fn fields(cursor: &Cursor) -> Option<Vec<Completion>> {
    let term = cursor.site.term()?;
    let record = opened_by(term, cursor.opener()?.range)?;
    let (Expr::Record(written) | Expr::Extension(written)) = &term.body[record] else { return None };
    let (probe, mut whole) = (Probe::without(term, record), record);
    let (mut cases, mut fields) = (Vec::new(), as_fields(probe.needs(record).fields));
    // Parents come after their parts.
    for (id, expr) in term.body.exprs.iter() {
        match *expr {
            Expr::Binary { operator: Operator::Concatenate, left, right }
                if right == whole || left == whole =>
            {
                fields.extend(as_fields(probe.needs(id).fields));
                fields.extend(if right == record {
                    as_fields(probe.offers(left).fields)
                } else {
                    Vec::new()
                });
                whole = id;
            }
            Expr::Steps { head, ref steps } if head == whole => {
                if let Step::Apply(argument) = steps[0] {
                    cases = as_cases(probe.offers(argument).cases);
                    if cases.is_empty() {
                        cases = as_cases(probe.needs(argument).cases);
                    }
                    fields.extend(as_fields(probe.offers(argument).parameters));
                }
            }
            _ => {}
        }
    }
    let others = written.iter().filter(|field| term.map.labels[field.label] != cursor.word);
    let mut taken: rustc_hash::FxHashSet<Name> = others.map(|field| term.body[field.label]).collect();
    let is_edited = written.iter().any(|field| {
        term.map.labels[field.label] == cursor.word
            && term.body[field.value] != Expr::Missing
            && cursor.text_after().starts_with('=')
    });
    let kinds = cases
        .into_iter()
        .map(|case| (case, NameKind::Case))
        .chain(fields.into_iter().map(|field| (field, NameKind::Field)));
    let new_item = |(member, kind): (Member, NameKind)| {
        let rest =
            payloads(member.payloads).chain([Piece::Text(" = ".into())]).filter(|_| !is_edited).collect();
        item(member.name, kind, member.type_text, rest)
    };
    Some(kinds.filter(|(member, _)| taken.insert(member.name)).map(new_item).collect())
}

/// Among the steps of a call: a bind for each named parameter that it still lacks.
pub(super) fn binds(cursor: &Cursor) -> Vec<Completion> {
    let ends_atom = |kind: K| {
        kind.is_closer() || matches!(kind, K::Name | K::Int | K::Float | K::String | K::Hole | K::Bang)
    };
    let (has_paren, place) = match cursor.before[..] {
        [.., atom, paren] if paren.kind == K::LParen && ends_atom(atom.kind) => (true, paren.range.end()),
        [.., atom] if ends_atom(atom.kind) => (false, cursor.start()),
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
        Completion { insert, type_text: Some(type_text.into()), ..plain(label, NameKind::Parameter) }
    };
    call.unbound().map(bind).collect()
}
