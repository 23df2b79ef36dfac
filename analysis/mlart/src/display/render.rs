//! Writes a tree with the fewest parentheses.

use hop_base::{Name, with_stack};
use rustc_hash::FxHashMap;

use super::{
    Form, Outline, Printed,
    names::Names,
    printed::Mark,
    tree::{Term, TermId, Tree},
};
use crate::types::Head;

/// The loosest form that may stand in a place without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Room {
    Anything,
    Tuple,
    Application,
}

type Children = [(Option<Name>, TermId)];

/// How often a named node is mentioned outside its own definition, and inside it.
#[derive(Clone, Copy, Default)]
struct Mentions {
    from_outside: usize,
    from_inside: usize,
}

type MentionsByNode = FxHashMap<u32, Mentions>;

/// One writing of one tree.
struct Pass<'r, 'a> {
    tree: &'r Tree<'a>,
    names: &'r mut Names<'a>,
    out: Printed,
    /// That of the first form to be written.
    outline: Option<Outline>,
    /// The named nodes in order of appearance, and the one that is being spelt out.
    mentioned: Vec<u32>,
    within: Option<u32>,
    mentions: MentionsByNode,
    /// What a first pass found, by which the second writes a node in place if it is mentioned only once.
    known: &'r MentionsByNode,
    /// The nodes that are being written in place.
    open: Vec<u32>,
}

pub(super) fn render<'a>(tree: &Tree<'a>, names: &mut Names<'a>) -> Printed {
    let mut known = MentionsByNode::default();
    if !tree.definitions.is_empty() {
        known = pass(tree, &mut names.clone(), &known).1;
    }
    pass(tree, names, &known).0
}

fn pass<'a>(tree: &Tree<'a>, names: &mut Names<'a>, known: &MentionsByNode) -> (Printed, MentionsByNode) {
    let (out, mentioned, mentions, open) = Default::default();
    let mut pass = Pass { tree, names, out, outline: None, mentioned, within: None, mentions, known, open };
    match tree.terms[tree.root] {
        // The whole type is spelt out first, even if a `where` comes back to it.
        Term::Name(node) if known.get(&node).is_some_and(|it| it.from_outside > 1) => {
            pass.open.push(node);
            pass.recursive(node, tree.definitions[&node], Room::Anything);
        }
        _ => pass.term(tree.root, Room::Anything),
    }
    pass.clauses();
    (Printed { outline: pass.outline.unwrap_or_default(), ..pass.out }, pass.mentions)
}

impl<'r> Pass<'r, '_> {
    fn write(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    fn variable(&mut self, node: u32) {
        self.out.text.push_str(self.names.variable(node));
    }

    fn parenthesised_if(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        self.write(if is_needed { "(" } else { "" });
        inside(self);
        self.write(if is_needed { ")" } else { "" });
    }

    fn separated(&mut self, children: &Children, separator: &str, room: Room) {
        for (at, (_, child)) in children.iter().enumerate() {
            self.write(if at == 0 { "" } else { separator });
            self.term(*child, room);
        }
    }

    /// Spells out each node that has been mentioned, which may mention others.
    fn clauses(&mut self) {
        let mut done = 0;
        while let Some(&node) = self.mentioned.get(done) {
            (self.outline, self.within) = (Some(Outline::Open), Some(node));
            self.write(" ");
            self.out.mark(Mark::Clause);
            self.write(if done == 0 { "where " } else { "and " });
            self.variable(node);
            self.write(" = ");
            self.term(self.tree.definitions[&node], Room::Anything);
            done += 1;
        }
    }

    fn term(&mut self, term: TermId, room: Room) {
        with_stack(|| match &self.tree.terms[term] {
            Term::Elided => self.write("…"),
            Term::Every(inner) => {
                self.write("[");
                self.term(*inner, Room::Anything);
                self.write("]");
            }
            Term::Rec(node, inner) => self.recursive(*node, *inner, room),
            Term::Name(node) if self.tree.form == Form::Short && !self.open.contains(node) => {
                self.mention(*node, room)
            }
            Term::Name(node) => self.variable(*node),
            Term::Node(node, children) => self.node(*node, children, room),
        });
    }

    fn recursive(&mut self, node: u32, inner: TermId, room: Room) {
        self.outline.get_or_insert(Outline::Open);
        self.parenthesised_if(room > Room::Anything, |this| {
            this.write("rec ");
            this.variable(node);
            this.write(" in ");
            this.term(inner, Room::Anything);
        });
    }

    fn mention(&mut self, node: u32, room: Room) {
        if let Some(known) = self.known.get(&node).filter(|known| known.from_outside == 1) {
            let definition = self.tree.definitions[&node];
            self.open.push(node);
            match known.from_inside {
                0 => self.term(definition, room),
                _ => self.recursive(node, definition, room),
            }
            self.open.pop();
            return;
        }
        let mentions = self.mentions.entry(node).or_insert_with(|| {
            self.mentioned.push(node);
            Mentions::default()
        });
        if self.within == Some(node) {
            mentions.from_inside += 1;
        } else {
            mentions.from_outside += 1;
        }
        self.variable(node);
    }

    fn node(&mut self, node: u32, children: &Children, room: Room) {
        let head = self.tree.graph.head(node);
        self.outline.get_or_insert(match head {
            Head::Arrow => Outline::Open,
            _ if is_variable(head) && children.is_empty() => Outline::Variable,
            _ => Outline::Closed,
        });
        match (head, children) {
            (Head::Data(data), _) => {
                match children {
                    [(_, only)] => self.term(*only, Room::Application),
                    _ => self.arguments(children),
                }
                self.write(if children.is_empty() { "" } else { " " });
                self.write(data.name.as_str());
            }
            (Head::Arrow, [(_, argument), (_, result)]) => {
                self.parenthesised_if(room > Room::Anything, |this| {
                    this.term(*argument, Room::Tuple);
                    this.write(" -> ");
                    this.term(*result, Room::Anything);
                })
            }
            (Head::Tuple, _) => self.parenthesised_if(room > Room::Tuple, |this| {
                this.separated(children, " * ", Room::Application)
            }),
            (Head::Record, [(_, row)]) => match self.view(*row) {
                Some((Head::Row, fields)) => self.record(fields),
                _ => self.record(children),
            },
            (Head::Row, _) => {
                self.write("(");
                self.exact_fields(children);
                self.write(")");
            }
            // The short form has dropped the type of an absent field.
            (Head::Field, [_]) | (Head::Absent, _) => self.write("abs"),
            (Head::Field, _) => self.separated(children, ".", Room::Anything),
            (Head::Present, _) => self.write("pre"),
            (Head::Skolem { id, .. }, _) => {
                self.out.text.push_str(self.names.skolem(id));
                self.arguments(children);
            }
            (Head::Leftover { .. }, _) => self.write("?"),
            _ => self.variable(node),
        }
    }

    fn arguments(&mut self, arguments: &Children) {
        self.parenthesised_if(!arguments.is_empty(), |this| this.separated(arguments, ", ", Room::Anything));
    }

    fn view(&self, term: TermId) -> Option<(Head, &'r Children)> {
        let Term::Node(node, children) = &self.tree.terms[term] else { return None };
        Some((self.tree.graph.head(*node), children))
    }

    fn record(&mut self, fields: &Children) {
        self.write("{");
        let start = self.out.marks.len();
        self.out.mark(Mark::RecordStart { end: 0 });
        match self.tree.form {
            Form::Exact => self.exact_fields(fields),
            Form::Short => self.short_fields(fields),
        }
        self.out.marks[start].1 = Mark::RecordStart { end: self.out.text.len() };
        self.out.mark(Mark::RecordEnd);
        self.write("}");
    }

    fn next_field(&mut self) {
        self.write("; ");
        self.out.mark(Mark::Field);
    }

    fn exact_fields(&mut self, fields: &Children) {
        for (at, &(label, field)) in fields.iter().enumerate() {
            if at > 0 {
                self.next_field();
            }
            self.out.text.extend(label.map(|label| format!("{label} : ")));
            self.term(field, Room::Anything);
        }
    }

    fn short_fields(&mut self, fields: &Children) {
        let mut is_first = true;
        for &(label, field) in fields {
            let (flag, ty) = match self.view(field) {
                Some((Head::Field, [(_, flag), (_, ty)])) => (*flag, *ty),
                Some((Head::Field, _)) => continue,
                _ => (field, field),
            };
            let is_present = matches!(self.view(flag), Some((Head::Present, _)));
            let has_shape = self.view(ty).is_none_or(|(head, _)| !is_variable(head));
            let (lead, shown) = match label {
                Some(_) if self.tree.is_free(flag) && self.tree.is_free(ty) => continue,
                Some(label) => (format!("{label}{} : ", if is_present { "" } else { "?" }), Some(ty)),
                None if is_present || self.view(flag).is_none() => (String::new(), Some(field)),
                // With no field to show it, only the template tells what the fields are like.
                None if is_first && has_shape => (String::new(), Some(field)),
                None => ("..".into(), Some(flag).filter(|flag| !self.tree.is_free(*flag))),
            };
            if !std::mem::take(&mut is_first) {
                self.next_field();
            }
            self.write(&lead);
            if let Some(shown) = shown {
                self.term(shown, Room::Anything);
            }
        }
    }
}

/// It stands for some type, and does not say which.
fn is_variable(head: Head) -> bool {
    matches!(head, Head::Parameter(_) | Head::Weak(_) | Head::Skolem { .. })
}
