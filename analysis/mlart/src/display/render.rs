//! Writes a tree with the fewest parentheses, and names its variables in order of appearance.

use hop_base::{Name, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    graph::Graph,
    tree::{Term, TermId, Tree},
};
use crate::{
    infer::{Role, Skolem},
    types::Head,
};

/// The loosest form that may stand in a place without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Room {
    Anything,
    Tuple,
    Application,
}

pub(super) struct Renderer<'a> {
    graph: &'a Graph,
    skolems: &'a [Skolem],
    names: FxHashMap<u32, String>,
    skolem_names: FxHashMap<u32, String>,
    taken: FxHashSet<String>,
    next_name: usize,
}

/// One writing of one tree.
struct Pass<'r, 'a> {
    renderer: &'r mut Renderer<'a>,
    tree: &'r Tree<'a>,
    text: String,
    /// The named nodes in order of appearance, and the one that is being spelt out.
    mentioned: Vec<u32>,
    within: Option<u32>,
    mentions: FxHashMap<u32, Mentions>,
    /// What a first pass found, by which the second writes a node in place if it is mentioned only once.
    known: Option<&'r FxHashMap<u32, Mentions>>,
    /// The nodes that are being written in place.
    open: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Mentions {
    from_outside: usize,
    from_inside: usize,
}

impl<'a> Renderer<'a> {
    pub(super) fn new(graph: &'a Graph, skolems: &'a [Skolem]) -> Self {
        let (names, skolem_names, taken) = Default::default();
        let mut renderer = Self { graph, skolems, names, skolem_names, taken, next_name: 0 };
        for node in 0..graph.len() as u32 {
            if let Head::Skolem { id, .. } = graph.head(node) {
                renderer.name_skolem(id);
            }
        }
        renderer
    }

    pub(super) fn render(&mut self, tree: &Tree<'a>) -> String {
        if tree.definitions.is_empty() {
            return self.pass(tree, None).0;
        }
        let (_, mentions) = Self::new(self.graph, &[]).pass(tree, None);
        self.pass(tree, Some(&mentions)).0
    }

    fn pass(
        &mut self,
        tree: &Tree<'a>,
        known: Option<&FxHashMap<u32, Mentions>>,
    ) -> (String, FxHashMap<u32, Mentions>) {
        let (text, mentioned, mentions, open) = Default::default();
        let mut pass = Pass { renderer: self, tree, text, mentioned, within: None, mentions, known, open };
        match (&tree.terms[tree.root], known) {
            // The whole type is spelt out first, even if a `where` comes back to it.
            (&Term::Name(node), Some(known)) if known.get(&node).is_some_and(|it| it.from_outside > 1) => {
                pass.open.push(node);
                pass.recursive(node, tree.definitions[&node], Room::Anything);
            }
            _ => pass.term(tree.root, Room::Anything),
        }
        let mut done = 0;
        while let Some(&node) = pass.mentioned.get(done) {
            pass.text.push_str(if done == 0 { " where " } else { " and " });
            pass.within = Some(node);
            pass.variable(node);
            pass.text.push_str(" = ");
            pass.term(tree.definitions[&node], Room::Anything);
            done += 1;
        }
        (pass.text, pass.mentions)
    }

    /// A Skolem type keeps its written name. Two of one name are numbered.
    fn name_skolem(&mut self, id: u32) {
        if self.skolem_names.contains_key(&id) {
            return;
        }
        let written = match self.skolems.get(id as usize) {
            Some(Skolem { name, role: Role::Hidden(constructor), .. }) => format!("{constructor}.{name}"),
            Some(Skolem { name, .. }) => name.to_string(),
            None => "?".into(),
        };
        let mut name = written.clone();
        for number in 2.. {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{written}/{number}");
        }
        self.skolem_names.insert(id, name);
    }

    fn name(&mut self, node: u32) -> &str {
        self.names.entry(node).or_insert_with(|| {
            loop {
                let (letter, round) = (char::from(b'a' + (self.next_name % 26) as u8), self.next_name / 26);
                self.next_name += 1;
                let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
                if !self.taken.contains(&format!("'{name}")) {
                    break format!(
                        "'{}{name}",
                        if matches!(self.graph.head(node), Head::Weak(_)) { "_" } else { "" }
                    );
                }
            }
        })
    }
}

type Children = [(Option<Name>, TermId)];

impl<'r> Pass<'r, '_> {
    fn variable(&mut self, node: u32) {
        self.text.push_str(self.renderer.name(node));
    }

    fn enclose(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        self.text.push_str(if is_needed { "(" } else { "" });
        inside(self);
        self.text.push_str(if is_needed { ")" } else { "" });
    }

    fn separated(&mut self, children: &Children, separator: &str, room: Room) {
        for (at, (_, child)) in children.iter().enumerate() {
            self.text.push_str(if at == 0 { "" } else { separator });
            self.term(*child, room);
        }
    }

    fn term(&mut self, term: TermId, room: Room) {
        with_stack(|| match &self.tree.terms[term] {
            Term::Elided => self.text.push('…'),
            Term::Every(inner) => {
                self.text.push('[');
                self.term(*inner, Room::Anything);
                self.text.push(']');
            }
            Term::Rec(node, inner) => self.recursive(*node, *inner, room),
            Term::Name(node) if self.tree.is_short && !self.open.contains(node) => self.mention(*node, room),
            Term::Name(node) => self.variable(*node),
            Term::Node(node, children) => self.node(*node, children, room),
        });
    }

    fn recursive(&mut self, node: u32, inner: TermId, room: Room) {
        self.enclose(room > Room::Anything, |this| {
            this.text.push_str("rec ");
            this.variable(node);
            this.text.push_str(" in ");
            this.term(inner, Room::Anything);
        });
    }

    fn mention(&mut self, node: u32, room: Room) {
        if let Some(known) = self.known.and_then(|known| known.get(&node)).filter(|it| it.from_outside == 1) {
            let definition = self.tree.definitions[&node];
            self.open.push(node);
            if known.from_inside == 0 {
                self.term(definition, room)
            } else {
                self.recursive(node, definition, room)
            }
            self.open.pop();
            return;
        }
        let mentions = self.mentions.entry(node).or_insert_with(|| {
            self.mentioned.push(node);
            Mentions::default()
        });
        *(if self.within == Some(node) { &mut mentions.from_inside } else { &mut mentions.from_outside }) +=
            1;
        self.variable(node);
    }

    fn node(&mut self, node: u32, children: &Children, room: Room) {
        match (self.renderer.graph.head(node), children) {
            (Head::Data(data), _) => {
                self.enclose(children.len() > 1, |this| {
                    this.separated(
                        children,
                        ", ",
                        if children.len() > 1 { Room::Anything } else { Room::Application },
                    );
                });
                self.text.push_str(if children.is_empty() { "" } else { " " });
                self.text.push_str(data.name.as_str());
            }
            (Head::Arrow, [argument, result]) => self.enclose(room > Room::Anything, |this| {
                this.term(argument.1, Room::Tuple);
                this.text.push_str(" -> ");
                this.term(result.1, Room::Anything);
            }),
            (Head::Tuple, _) => {
                self.enclose(room > Room::Tuple, |this| this.separated(children, " * ", Room::Application))
            }
            (Head::Record, [(_, row)]) => {
                self.text.push('{');
                match self.view(*row) {
                    Some((Head::Row, fields)) => self.fields(fields),
                    _ => self.fields(children),
                }
                self.text.push('}');
            }
            (Head::Row, _) => self.enclose(true, |this| this.exact_fields(children)),
            (Head::Field, [_]) => self.text.push_str("abs"),
            (Head::Field, _) => self.separated(children, ".", Room::Anything),
            (Head::Present, _) => self.text.push_str("pre"),
            (Head::Absent, _) => self.text.push_str("abs"),
            (Head::Skolem { id, .. }, _) => {
                self.text.push_str(&self.renderer.skolem_names[&id]);
                self.enclose(!children.is_empty(), |this| this.separated(children, ", ", Room::Anything));
            }
            (Head::Leftover { .. }, _) => self.text.push('?'),
            _ => self.variable(node),
        }
    }

    fn view(&self, term: TermId) -> Option<(Head, &'r Children)> {
        let Term::Node(node, children) = &self.tree.terms[term] else { return None };
        Some((self.renderer.graph.head(*node), children))
    }

    /// A variable that occurs once, and so says nothing.
    fn is_free(&self, term: TermId) -> bool {
        matches!(self.tree.terms[term], Term::Node(node, _) if self.tree.occurrences.get(&node) == Some(&1))
    }

    fn has_shape(&self, term: TermId) -> bool {
        self.view(term)
            .is_none_or(|(head, _)| !matches!(head, Head::Parameter(_) | Head::Weak(_) | Head::Skolem { .. }))
    }

    fn exact_fields(&mut self, fields: &Children) {
        for &(label, field) in fields {
            self.text.extend(label.map(|label| format!("{label} : ")));
            self.term(field, Room::Anything);
            self.text.push_str(if label.is_some() { "; " } else { "" });
        }
    }

    fn fields(&mut self, fields: &Children) {
        if !self.tree.is_short {
            return self.exact_fields(fields);
        }
        let start = self.text.len();
        for &(label, field) in fields {
            let (flag, ty) = match self.view(field) {
                Some((Head::Field, [(_, flag), (_, ty)])) => (*flag, *ty),
                Some((Head::Field, _)) => continue,
                _ => (field, field),
            };
            let is_present = matches!(self.view(flag), Some((Head::Present, _)));
            let (lead, shown) = match label {
                Some(_) if self.is_free(flag) && self.is_free(ty) => continue,
                Some(label) => (format!("{label}{} : ", if is_present { "" } else { "?" }), Some(ty)),
                None if is_present || self.view(flag).is_none() => (String::new(), Some(field)),
                // With no field to show it, only the template tells what the fields are like.
                None if self.text.len() == start && self.has_shape(ty) => (String::new(), Some(field)),
                None => ("..".into(), Some(flag).filter(|flag| !self.is_free(*flag))),
            };
            self.text.push_str(if self.text.len() == start { "" } else { "; " });
            self.text.push_str(&lead);
            shown.inspect(|shown| self.term(*shown, Room::Anything));
        }
    }
}
