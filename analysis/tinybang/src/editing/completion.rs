//! Completion: the fields and messages that an object has, and the names in scope.

use hop_base::{
    Db, Position, TextRange, TextSize,
    language::{Completion, Completions, NameKind, Piece},
};
use hop_syntax_core::Kind;
use hop_syntax_tinybang::{KEYWORDS, SyntaxKind, lex, word_range};
use indexmap::IndexMap;

use super::{clause_of, consumer, doc_above, kind_of_binding, kind_of_label, written_fields};
use crate::{
    Interner,
    closure::{Solution, Ty},
    program::{FunctionId, Label, Meaning, Op, Pattern, Program, Role, Var},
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
        Some((last, others)) if last.kind == Name || KEYWORDS.iter().any(|(_, kind)| *kind == last.kind) => {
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
            let type_text = Some(readable::type_of(self.solution, binding.var));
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
        let method = clause_of(program, program.clauses[name].owner).filter(|_| program.is_self(name));
        let enclosing =
            |var: &Var| consumer(program, *var).filter(|user| matches!(program.op(*user), Op::Onion(..)));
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
        let mut fields = IndexMap::<Label, (Vec<Ty>, Option<Var>)>::new();
        for (label, payload, site) in self.solution.labels(&values) {
            fields.entry(label).or_insert((Vec::new(), site)).0.push(payload);
        }
        let is_name = |label: &Label| {
            lex(self.program.label(*label)).first().is_some_and(|token| token.kind == SyntaxKind::Name)
        };
        let common = readable::common_fields(self.solution, &values);
        let field = |(label, (payloads, site)): (Label, (Vec<Ty>, Option<Var>))| Completion {
            doc: site.and_then(|site| doc_above(self.text, self.program.range(site).start())),
            ..item(
                self.program.label(label),
                NameKind::Field,
                Some(readable::union(self.solution, &payloads)),
            )
        };
        fields.into_iter().filter(|(label, _)| is_name(label) && common.contains(label)).map(field).collect()
    }

    /// With their marks, the messages of the expression that ends at `end`.
    fn messages_after(&self, end: TextSize) -> Vec<Completion> {
        let is_call = |range, var| {
            matches!(self.program.op(var), Op::Apply(.., Role::Written)) && range == self.program.range(var)
        };
        // An argument would go to the call that ends here, and only failing that to the last word.
        let callee =
            self.expressions_ending(end).min_by_key(|(range, var)| (!is_call(*range, *var), range.len()));
        callee.map_or_else(Vec::new, |(_, callee)| self.demanded(callee, &[], &[], "'"))
    }

    /// What may stand where the word of a label is being written.
    fn labels(&self, word: TextRange) -> Vec<Completion> {
        let program = self.program;
        let mention = program.mentions_in(word).iter().find(|mention| mention.range == word);
        let supply = mention.filter(|mention| matches!(mention.meaning, Meaning::Supply(_)));
        let wanted = supply.and_then(|supply| self.wanted_at(supply.var)).unwrap_or_default();
        if !wanted.is_empty() {
            return wanted;
        }
        let written =
            program.mentions.iter().filter(|mention| mention.range != word && !mention.range.is_empty());
        let labels = written.filter_map(|mention| mention.meaning.label()).chain([
            Label::TRUE,
            Label::FALSE,
            Label::SELF,
        ]);
        let labels: Interner<_> = labels.collect();
        labels.iter().map(|label| item(program.label(*label), kind_of_label(program, *label), None)).collect()
    }

    /// If the label `var` lies within the argument of a call, the labels that the callee asks for there.
    fn wanted_at(&self, var: Var) -> Option<Vec<Completion>> {
        let program = self.program;
        let (mut path, mut onion, mut inner) = (Vec::new(), var, var);
        loop {
            let user = consumer(program, inner)?;
            match program.op(user) {
                Op::Onion(..) if path.is_empty() => onion = user,
                Op::Onion(..) => {}
                Op::Label(label, _) => path.insert(0, label),
                Op::Apply(callee, argument, Role::Written) if argument == inner => {
                    let siblings =
                        written_fields(program, onion).into_iter().filter(|(_, clause, _)| *clause != var);
                    let taken: Vec<_> = siblings.map(|(label, ..)| label).collect();
                    return Some(self.demanded(callee, &path, &taken, ""));
                }
                _ => return None,
            }
            inner = user;
        }
    }

    /// The labels that the clauses of `callee` ask for within the labels of `path`, less those `taken`.
    fn demanded(&self, callee: Var, path: &[Label], taken: &[Label], mark: &str) -> Vec<Completion> {
        let program = self.program;
        let mut items = IndexMap::new();
        for method in self.solution.methods(&self.values(callee)) {
            let inside = |patterns: Vec<Var>, step: &Label| {
                let demands = patterns.into_iter().flat_map(|pattern| program.demands(pattern));
                demands.filter(|(label, ..)| label == step).map(|(.., payload)| payload).collect()
            };
            let patterns: Vec<_> = path.iter().fold(vec![program.functions[method].pattern()], inside);
            for (label, _, payload) in patterns.into_iter().flat_map(|pattern| program.demands(pattern)) {
                if label != Label::SELF && !taken.contains(&label) {
                    let method = path.is_empty().then_some(method);
                    items.entry(label).or_insert_with(|| self.demand(label, payload, method, mark));
                }
            }
        }
        items.into_values().collect()
    }

    fn demand(&self, label: Label, payload: Var, method: Option<FunctionId>, mark: &str) -> Completion {
        let (program, name) = (self.program, format!("{mark}{}", self.program.label(label)));
        let Some(method) = method else {
            return item(
                &name,
                kind_of_label(program, label),
                Some(readable::pattern_type(self.solution, payload)),
            );
        };
        let mut pieces = vec![Piece::Text(format!("{name} "))];
        self.template(payload, &mut pieces);
        Completion {
            insert: (!mark.is_empty()).then_some(pieces),
            doc: doc_above(self.text, program.functions[method].range.start()),
            ..item(&name, NameKind::Function, Some(readable::clause_type(self.solution, method)))
        }
    }

    /// An argument for `pattern`, one level deep, with a placeholder for each value.
    fn template(&self, pattern: Var, pieces: &mut Vec<Piece>) {
        let program = self.program;
        let placeholder = |var: Var| {
            let name = program
                .conjuncts(var)
                .find_map(|(var, _)| program.binding(var))
                .map(|binding| binding.name.as_str());
            match (name, program.op(var)) {
                (Some("_") | None, Op::Pattern(Pattern::Any)) => Piece::Text("()".into()),
                (name, _) => Piece::Placeholder(name.unwrap_or("value").into()),
            }
        };
        let demands: Vec<_> = program.demands(pattern).collect();
        for (index, (label, _, payload)) in demands.iter().enumerate() {
            let opener = if index == 0 { "(" } else { " & " };
            pieces
                .extend([Piece::Text(format!("{opener}'{} ", program.label(*label))), placeholder(*payload)]);
        }
        pieces.push(if demands.is_empty() { placeholder(pattern) } else { Piece::Text(")".into()) });
    }
}
