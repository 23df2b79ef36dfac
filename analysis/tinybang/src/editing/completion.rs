//! Completion: the fields and messages that an object has, and the names in scope.

mod messages;

use hop_base::{
    Db, Position, TextRange, TextSize,
    language::{Completion, Completions, NameKind},
};
use hop_syntax_core::Kind;
use hop_syntax_tinybang::{KEYWORDS, SyntaxKind, lex, word_range};
use indexmap::IndexMap;

use super::{comments::doc_above, kind_of_binding};
use crate::{
    Interner,
    closure::{Field, Solution, Ty},
    program::{Label, Op, Program, Var},
    queries, readable,
};

const MAX_NAMES: usize = 200;

pub(super) fn complete(db: &dyn Db, at: Position) -> Option<Completions> {
    use SyntaxKind::*;
    let (solution, text) = (queries::solution(db, at.file), at.file.text(db));
    let completer = Completer { solution, program: &solution.program, text };
    let tokens = lex(text);
    let mut before = &tokens[..tokens.partition_point(|token| token.range.start() < at.offset)];
    let mut range = TextRange::empty(at.offset);
    match before.split_last() {
        Some((last, _)) if matches!(last.kind, Comment | Digits | Unknown) => return None,
        Some((last, _)) if last.kind == Label => {
            let range = word_range(&text[last.range], last.range);
            return Some(Completions { range, items: completer.labels(range), is_partial: false });
        }
        Some((last, others)) if last.kind == Name || last.kind.is_keyword() => {
            (range, before) = (last.range, others);
        }
        _ => {}
    }
    let previous = before.iter().rfind(|token| !token.kind.is_trivia());
    let anchor = previous.map_or(TextSize::new(0), |token| token.range.end());
    let mut items = Vec::new();
    match previous.map(|token| token.kind) {
        Some(LetKw) => return None,
        Some(Dot) => {
            return Some(Completions { range, items: completer.fields_before(anchor), is_partial: false });
        }
        Some(Name | Close | Digits) if range.is_empty() => items = completer.messages_after(anchor),
        _ => {}
    }
    let is_partial =
        completer.add_names(&mut items, anchor, text.get(range.start().into()..at.offset.into())?);
    items.extend(KEYWORDS.map(|(keyword, _)| item(keyword, NameKind::Keyword, None)));
    Some(Completions { range, items, is_partial })
}

fn item(label: &str, kind: NameKind, type_text: Option<String>) -> Completion {
    Completion { label: label.into(), kind, insert: None, type_text, doc: None }
}

struct Completer<'a> {
    solution: &'a Solution,
    program: &'a Program,
    text: &'a str,
}

impl Completer<'_> {
    /// Nearest first. Answers whether some were left out.
    fn add_names(&self, items: &mut Vec<Completion>, anchor: TextSize, typed: &str) -> bool {
        let mut visible: Vec<_> =
            self.program.in_scope(anchor).filter(|binding| binding.name.as_str() != "_").collect();
        visible.sort_by_key(|binding| std::cmp::Reverse((binding.scope.start(), binding.name_range.start())));
        let mut seen = Interner::default();
        visible.retain(|binding| seen.insert(binding.name));
        let is_partial = visible.len() > MAX_NAMES;
        if is_partial {
            visible.retain(|binding| binding.name.as_str().to_lowercase().contains(&typed.to_lowercase()));
            visible.sort_by_key(|binding| binding.name.as_str() != typed);
        }
        items.extend(visible.iter().take(MAX_NAMES).map(|binding| {
            let type_text = Some(readable::type_of(self.solution, binding.var).to_string());
            let doc = doc_above(self.text, binding.range.start());
            Completion {
                doc,
                ..item(binding.name.as_str(), kind_of_binding(self.program, binding), type_text)
            }
        }));
        is_partial
    }

    /// The values of `var`. In a method that nothing calls yet, `self` is taken to be the onion around it.
    fn values(&self, var: Var) -> Vec<Ty> {
        let program = self.program;
        let tys = self.solution.instances(var);
        let (true, Op::Copy(name, _)) = (tys.is_empty(), program.op(var)) else { return tys };
        let method = program.clause_of(program.owner(name)).filter(|_| program.is_self(name));
        let enclosing =
            |var: &Var| program.consumer(*var).filter(|user| matches!(program.op(*user), Op::Onion(..)));
        std::iter::successors(method, enclosing).last().map_or(tys, |object| self.solution.instances(object))
    }

    fn expressions_ending(&self, end: TextSize) -> impl Iterator<Item = (TextRange, Var)> {
        self.program
            .expressions
            .iter()
            .copied()
            .filter(move |(range, _)| range.end() == end && !range.is_empty())
    }

    /// The fields of the expression before the dot that ends at `dot_end`.
    fn fields_before(&self, dot_end: TextSize) -> Vec<Completion> {
        let end = TextSize::of(self.text[..usize::from(dot_end) - 1].trim_end());
        let object = self.expressions_ending(end).min_by_key(|(range, _)| range.len());
        let values = object.map_or_else(Vec::new, |(_, object)| self.values(object));
        let mut by_label = IndexMap::<Label, Vec<Field>>::new();
        for field in self.solution.fields(&values) {
            by_label.entry(field.label).or_default().push(field);
        }
        let common = readable::common_fields(self.solution, &values);
        let can_follow_dot = |label: Label| {
            lex(self.program.label(label)).first().is_some_and(|token| token.kind == SyntaxKind::Name)
        };
        by_label.retain(|label, _| common.contains(label) && can_follow_dot(*label));
        by_label.iter().map(|(label, fields)| self.field(*label, fields)).collect()
    }

    fn field(&self, label: Label, fields: &[Field]) -> Completion {
        let payloads: Vec<_> = fields.iter().map(|field| field.payload).collect();
        let type_text = Some(readable::union(self.solution, &payloads).to_string());
        let written = fields.first().and_then(|field| field.clause);
        let doc = written.and_then(|clause| doc_above(self.text, self.program.range(clause).start()));
        Completion { doc, ..item(self.program.label(label), NameKind::Field, type_text) }
    }
}
