//! Completes labels: the messages that a callee takes, and the labels within them.

use hop_base::{
    TextRange, TextSize,
    language::{Completion, NameKind, Piece},
};
use indexmap::IndexMap;

use super::Completer;
use crate::{
    Interner,
    editing::{comments::doc_above, kind_of_label},
    program::{FunctionId, Label, Labelled, Meaning, Op, Pattern, Role, Var},
    readable,
};

impl Completer<'_> {
    /// With their marks, the messages of the expression that ends at `end`.
    pub(super) fn messages_after(&self, end: TextSize) -> Vec<Completion> {
        let is_call = |range, var| {
            matches!(self.program.op(var), Op::Apply(.., Role::Written)) && range == self.program.range(var)
        };
        // An argument would go to the call that ends here, and only failing that to the last word.
        let callee =
            self.expressions_ending(end).min_by_key(|(range, var)| (!is_call(*range, *var), range.len()));
        let demands = callee.map_or_else(Vec::new, |(_, callee)| self.demanded(callee, &[]));
        let whole_message = |(method, demand): (FunctionId, Labelled)| {
            let label = format!("'{}", self.program.label(demand.label));
            let mut pieces = vec![Piece::Text(format!("{label} "))];
            pieces.extend(self.template(demand.payload));
            Completion { label, insert: Some(pieces), ..self.message(method, demand.label) }
        };
        demands.into_iter().map(whole_message).collect()
    }

    /// What may stand where the word of a label is being written.
    pub(super) fn labels(&self, word: TextRange) -> Vec<Completion> {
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
        labels
            .iter()
            .map(|label| Completion::new(program.label(*label), kind_of_label(program, *label)))
            .collect()
    }

    /// If the label `var` lies within the argument of a call, the labels that the callee asks for there.
    fn wanted_at(&self, var: Var) -> Option<Vec<Completion>> {
        let program = self.program;
        let (mut path, mut onion, mut inner) = (Vec::new(), var, var);
        loop {
            let user = program.consumer(inner)?;
            match program.op(user) {
                Op::Onion(..) if path.is_empty() => onion = user,
                Op::Onion(..) => {}
                Op::Label(label, _) => path.insert(0, label),
                Op::Apply(callee, argument, Role::Written) if argument == inner => {
                    let siblings = program.written_fields(onion);
                    let is_taken =
                        |label| siblings.iter().any(|other| other.clause != var && other.label == label);
                    let open = self
                        .demanded(callee, &path)
                        .into_iter()
                        .filter(|(_, demand)| !is_taken(demand.label));
                    let complete = |(method, demand): (FunctionId, Labelled)| {
                        if path.is_empty() {
                            self.message(method, demand.label)
                        } else {
                            self.parameter(demand)
                        }
                    };
                    return Some(open.map(complete).collect());
                }
                _ => return None,
            }
            inner = user;
        }
    }

    /// Each label that `callee` asks for within the labels of `path`, with the first method that does.
    fn demanded(&self, callee: Var, path: &[Label]) -> Vec<(FunctionId, Labelled)> {
        let program = self.program;
        let inside = |demands: Vec<Labelled>, step: &Label| {
            let on_path = demands.into_iter().filter(|demand| demand.label == *step);
            on_path.flat_map(|demand| program.demands(demand.payload)).collect()
        };
        let callee = self.resolve_self(callee);
        let values = self.solution.instances(callee);
        let methods =
            if values.is_empty() { program.written_methods(callee) } else { self.solution.methods(&values) };
        let mut found = IndexMap::new();
        for method in methods {
            let demands = path.iter().fold(program.demands(program.pattern(method)).collect(), inside);
            for demand in demands.into_iter().filter(|demand| demand.label != Label::SELF) {
                found.entry(demand.label).or_insert((method, demand));
            }
        }
        found.into_values().collect()
    }

    fn message(&self, method: FunctionId, label: Label) -> Completion {
        let type_text = Some(readable::clause_type(self.solution, method).to_string());
        let doc = doc_above(self.text, self.program.functions[method].range.start());
        Completion { doc, ..Completion::new(self.program.label(label), NameKind::Function).typed(type_text) }
    }

    /// A label within a message.
    fn parameter(&self, demand: Labelled) -> Completion {
        let type_text = Some(readable::pattern_type(self.solution, demand.payload).to_string());
        Completion::new(self.program.label(demand.label), kind_of_label(self.program, demand.label))
            .typed(type_text)
    }

    /// An argument for `pattern`, one level deep, with a placeholder for each value.
    fn template(&self, pattern: Var) -> Vec<Piece> {
        let program = self.program;
        let mut pieces = Vec::new();
        for demand in program.demands(pattern) {
            let opener = if pieces.is_empty() { "(" } else { " & " };
            pieces.push(Piece::Text(format!("{opener}'{} ", program.label(demand.label))));
            pieces.push(self.placeholder(demand.payload));
        }
        pieces.push(if pieces.is_empty() { self.placeholder(pattern) } else { Piece::Text(")".into()) });
        pieces
    }

    /// Named as the pattern names the value, or `()` if the pattern ignores it.
    fn placeholder(&self, pattern: Var) -> Piece {
        let binding = self.program.conjuncts(pattern).find_map(|(var, _)| self.program.binding(var));
        match (binding.map(|binding| binding.name.as_str()), self.program.op(pattern)) {
            (Some("_") | None, Op::Pattern(Pattern::Any)) => Piece::Text("()".into()),
            (name, _) => Piece::Placeholder(name.unwrap_or("value").into()),
        }
    }
}
