//! Completion: the fields and messages that an object has, and the names in scope.

mod messages;

use hop_base::{
    Db, Fit, Position, TextRange, TextSize,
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
    items.extend(KEYWORDS.map(|(keyword, _)| Completion::new(keyword, NameKind::Keyword)));
    Some(Completions { range, items, is_partial })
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
            visible.retain(|binding| Fit::of(binding.name.as_str(), typed).is_some());
            visible.sort_by_cached_key(|binding| Fit::of(binding.name.as_str(), typed));
        }
        items.extend(visible.iter().take(MAX_NAMES).map(|binding| {
            let type_text = Some(readable::type_of(self.solution, binding.var).to_string());
            let doc = doc_above(self.text, binding.range.start());
            Completion {
                doc,
                ..Completion::new(binding.name.as_str(), kind_of_binding(self.program, binding))
                    .typed(type_text)
            }
        }));
        is_partial
    }

    /// In a method that nothing calls yet, `self` is taken to be the onion around it.
    fn resolve_self(&self, var: Var) -> Var {
        let program = self.program;
        let (true, Op::Copy(name, _)) = (self.solution.instances(var).is_empty(), program.op(var)) else {
            return var;
        };
        let method = program.clause_of(program.owner(name)).filter(|_| program.is_self(name));
        let enclosing =
            |var: &Var| program.consumer(*var).filter(|user| matches!(program.op(*user), Op::Onion(..)));
        std::iter::successors(method, enclosing).last().unwrap_or(var)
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
        let Some(object) = object.map(|(_, object)| self.resolve_self(object)) else { return Vec::new() };
        let values = self.solution.instances(object);
        let mut fields =
            if values.is_empty() { self.written_fields(object) } else { self.common_fields(&values) };
        fields.retain(|field| lex(&field.label).first().is_some_and(|token| token.kind == SyntaxKind::Name));
        fields
    }

    /// Those of an object in code that no call reaches, such as a class that is not used yet.
    fn written_fields(&self, object: Var) -> Vec<Completion> {
        let mut seen = Interner::default();
        let visible =
            self.program.written_fields(object).into_iter().filter(|field| seen.insert(field.label));
        visible.map(|field| self.field(field.label, Some(field.clause), None)).collect()
    }

    /// Those that each of the values has.
    fn common_fields(&self, values: &[Ty]) -> Vec<Completion> {
        let mut by_label = IndexMap::<Label, Vec<Field>>::new();
        for field in self.solution.fields(values) {
            by_label.entry(field.label).or_default().push(field);
        }
        let common = readable::common_fields(self.solution, values);
        let field = |(label, fields): (Label, Vec<Field>)| {
            let payloads: Vec<_> = fields.iter().map(|field| field.payload).collect();
            self.field(label, fields[0].clause, Some(readable::union(self.solution, &payloads).to_string()))
        };
        by_label.into_iter().filter(|(label, _)| common.contains(label)).map(field).collect()
    }

    fn field(&self, label: Label, clause: Option<Var>, type_text: Option<String>) -> Completion {
        let doc = clause.and_then(|clause| doc_above(self.text, self.program.range(clause).start()));
        Completion { doc, ..Completion::new(self.program.label(label), NameKind::Field).typed(type_text) }
    }
}
