//! Prints a shape in the notation of signatures, wrapped like code, in bounded time and space.

use std::collections::VecDeque;

use hop_base::Name;
use hop_syntax::quote_label;
use pretty::{Arena, DocAllocator, DocBuilder};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::named_nodes;
use crate::{
    head::{Kind, Slot, Var, slots_at},
    shape::{Node, Shape},
};

/// A part that lies deeper than this gets a name, which keeps the type within what the parser nests.
const DEEPEST: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub width: usize,
    /// The column at which the type starts.
    pub column: usize,
    /// Past this many parts, the rest is cut and shown as `…`.
    pub most_parts: usize,
}

impl Layout {
    /// For the command line, after `name :: `.
    pub fn after(name: &str) -> Self {
        Self { width: 100, column: name.chars().count() + 4, most_parts: 5000 }
    }

    pub const HOVER: Self = Self { width: 80, column: 0, most_parts: 300 };
    pub const ONE_LINE: Self = Self { width: 100_000, column: 0, most_parts: 60 };
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Arrow,
    Union,
    Intersection,
    Overlay,
    Application,
    Atom,
}

/// Keeps its letters from one type to the next, so that the parts of a definition agree with the whole.
pub(crate) struct Printer<'a> {
    shape: &'a Shape,
    layout: Layout,
    named: FxHashSet<Var>,
    letters: FxHashMap<Var, String>,
    /// The next letters to try: small, then capital.
    counters: [usize; 2],
    /// The names that the shape brings with it.
    taken: FxHashSet<Name>,
}

struct Page<'a, 'p> {
    printer: &'p mut Printer<'a>,
    arena: &'p Arena<'p>,
    /// The variables and names whose clauses are still to be printed.
    clauses: VecDeque<Var>,
    mentioned: FxHashSet<Var>,
    parts: usize,
    depth: usize,
}

type Doc<'p> = DocBuilder<'p, Arena<'p>>;

impl<'a> Printer<'a> {
    pub(crate) fn new(shape: &'a Shape, layout: Layout) -> Self {
        let is_name = |node: &&Node| matches!(node.head.kind, Kind::Alias | Kind::Variable);
        let taken = shape.nodes.iter().filter(is_name).filter_map(|node| node.head.label).collect();
        Self {
            shape,
            layout,
            named: named_nodes(shape),
            letters: FxHashMap::default(),
            counters: [0; 2],
            taken,
        }
    }

    pub(crate) fn print(&mut self, node: Var) -> String {
        let (arena, layout) = (Arena::new(), self.layout);
        let mut page = Page {
            printer: self,
            arena: &arena,
            clauses: VecDeque::new(),
            mentioned: FxHashSet::default(),
            parts: 0,
            depth: 0,
        };
        let doc = arena.text(" ".repeat(layout.column)).append(page.whole(node));
        let text = doc.pretty(layout.width).to_string();
        text[layout.column..].to_owned()
    }

    fn letter(&mut self, node: Var) -> String {
        let head = self.shape.node(node).head;
        if let (Kind::Variable, Some(name)) = (head.kind, head.label) {
            return name.to_string();
        }
        let is_capital = head.kind != Kind::Variable;
        let counter = &mut self.counters[usize::from(is_capital)];
        let next = || loop {
            let (letter, round) =
                (char::from((if is_capital { b'A' } else { b'a' }) + (*counter % 26) as u8), *counter / 26);
            *counter += 1;
            let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            if self.taken.iter().all(|taken| taken.as_str() != name) {
                return name;
            }
        };
        self.letters.entry(node).or_insert_with(next).clone()
    }
}

impl<'p> Page<'_, 'p> {
    fn whole(&mut self, root: Var) -> Doc<'p> {
        let (arena, shape) = (self.arena, self.printer.shape);
        // After a name every further line is indented. Alone, a closing brace can stand at the margin.
        let is_braced = matches!(shape.kind(shape.as_written(root)), Kind::Rec | Kind::Ext);
        let indent = if is_braced && self.printer.layout.column == 0 { 0 } else { 2 };
        let body = self.part(root, Level::Arrow).nest(indent);
        let mut clauses = Vec::new();
        while let Some(node) = self.clauses.pop_front() {
            let letter = self.printer.letter(node);
            let bounds = (shape.kind(node) == Kind::Variable).then(|| shape.bounds_of(node));
            let sides = bounds
                .map_or([(" = ", Some(node)), ("", None)], |it| [(" <: ", it.upper), (" :> ", it.lower)]);
            for (relation, value) in
                sides.into_iter().filter_map(|(relation, value)| Some((relation, value?)))
            {
                let value =
                    if bounds.is_some() { self.part(value, Level::Arrow) } else { self.form(value).1 };
                clauses.push(arena.text(format!("{letter}{relation}")).append(value.nest(2)));
            }
            if self.is_full() && !self.clauses.is_empty() {
                clauses.push(arena.text("…"));
                break;
            }
        }
        if clauses.is_empty() {
            return body;
        }
        let clauses = arena.intersperse(clauses, arena.text(",").append(arena.line())).nest(6).group();
        body.append(arena.line().append("where ").append(clauses).nest(2)).group()
    }

    fn is_full(&self) -> bool {
        self.parts >= self.printer.layout.most_parts
    }

    fn is_inline(&self, node: Var) -> bool {
        !self.printer.named.contains(&node) && self.printer.shape.kind(node) != Kind::Variable
    }

    fn part(&mut self, node: Var, level: Level) -> Doc<'p> {
        let (arena, node) = (self.arena, self.printer.shape.as_written(node));
        if self.is_full() {
            return arena.text("…");
        }
        self.parts += 1;
        if self.depth >= DEEPEST && !self.printer.shape.node(node).slots.is_empty() {
            self.printer.named.insert(node);
        }
        if !self.is_inline(node) {
            if self.mentioned.insert(node) {
                self.clauses.push_back(node);
            }
            return arena.text(self.printer.letter(node));
        }
        self.depth += 1;
        let (own, doc) = self.form(node);
        self.depth -= 1;
        match own {
            _ if own >= level => doc,
            Level::Union | Level::Intersection => doc.align().parens().group(),
            _ => doc.nest(1).parens().group(),
        }
    }

    fn form(&mut self, node: Var) -> (Level, Doc<'p>) {
        let arena = self.arena;
        let Node { head, slots, .. } = self.printer.shape.node(node);
        let word = |word| (Level::Atom, arena.text(word));
        match head.kind {
            Kind::Int => word("Int"),
            Kind::Float => word("Float"),
            Kind::String => word("String"),
            Kind::Either if slots.is_empty() => word("Never"),
            Kind::Either => (Level::Union, self.members(slots, "| ", Level::Intersection)),
            Kind::Both => (Level::Intersection, self.members(slots, "& ", Level::Overlay)),
            Kind::Fun | Kind::Binding => (Level::Arrow, self.arrows(node)),
            Kind::Rec => (Level::Atom, self.fields("{", slots, "}")),
            Kind::Ext if slots.is_empty() => word("{+}"),
            Kind::Ext => (Level::Atom, self.fields("{+", slots, "}")),
            Kind::Cat | Kind::Beneath => {
                let shape = self.printer.shape;
                let is_chain =
                    head.kind == Kind::Cat && shape.kind(shape.as_written(slots[0].to)) == Kind::Cat;
                let left = self.part(slots[0].to, if is_chain { Level::Overlay } else { Level::Application });
                let operator = arena.softline().append(if head.kind == Kind::Cat { "<< " } else { ">> " });
                (Level::Overlay, left.append(operator).append(self.part(slots[1].to, Level::Application)))
            }
            Kind::Tag => {
                let label = arena.text(format!("[{}", quote_label(head.label.map_or("", Name::as_str))));
                let payloads = self.until_full(0..head.count, |page, step| {
                    page.parameters(slots_at(slots, step), Level::Atom)
                });
                (Level::Atom, self.applied(label, payloads).append("]"))
            }
            Kind::Alias => {
                let arguments = self.until_full(slots, |page, slot| page.part(slot.to, Level::Atom));
                let level = if arguments.is_empty() { Level::Atom } else { Level::Application };
                (level, self.applied(arena.text(head.label.map_or("", Name::as_str)), arguments))
            }
            _ => word("Any"),
        }
    }

    fn until_full<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> Doc<'p>,
    ) -> Vec<Doc<'p>> {
        let mut docs = Vec::new();
        for item in items {
            if self.is_full() {
                docs.push(self.arena.text("…"));
                break;
            }
            docs.push(print(self, item));
        }
        docs
    }

    fn applied(&self, head: Doc<'p>, arguments: Vec<Doc<'p>>) -> Doc<'p> {
        // The last argument hugs its head, as the braces of `List {…}` do.
        let separator = if arguments.len() == 1 { self.arena.space() } else { self.arena.line() };
        let indent = if arguments.len() == 1 { 0 } else { 2 };
        let arguments = arguments.into_iter().map(|argument| separator.clone().append(argument));
        head.append(self.arena.concat(arguments).nest(indent)).group()
    }

    fn members(&mut self, slots: &[Slot], operator: &'static str, level: Level) -> Doc<'p> {
        let shape = self.printer.shape;
        let mut members: Vec<_> = slots.iter().map(|slot| shape.as_written(slot.to)).collect();
        members.sort_by_key(|&member| match shape.kind(member) {
            Kind::Variable => (0, None),
            Kind::Float => (1, None),
            Kind::Int => (2, None),
            Kind::String => (3, None),
            Kind::Tag => (4, shape.node(member).head.label),
            _ => (5, None),
        });
        let docs = self.until_full(members, |page, member| page.part(member, level));
        self.arena.intersperse(docs, self.arena.line().append(operator)).group()
    }

    fn arrows(&mut self, mut node: Var) -> Doc<'p> {
        let (arena, shape) = (self.arena, self.printer.shape);
        let (mut doc, depth) = (arena.nil(), self.depth);
        loop {
            let Node { head, slots, .. } = shape.node(node);
            let arrow = if head.kind == Kind::Fun { "-> " } else { "=> " };
            doc = doc
                .append(self.parameters(slots_at(slots, 0), Level::Union))
                .append(arena.line())
                .append(arrow);
            node = shape.as_written(slots[slots.len() - 1].to);
            self.depth += 1;
            if !matches!(shape.kind(node), Kind::Fun | Kind::Binding)
                || !self.is_inline(node)
                || self.is_full()
                || self.depth >= DEEPEST
            {
                break;
            }
        }
        doc = doc.append(self.part(node, Level::Arrow));
        self.depth = depth;
        doc.group()
    }

    fn parameters(&mut self, slots: &[Slot], level: Level) -> Doc<'p> {
        match slots {
            [only] if only.name.is_none() => self.part(only.to, level),
            _ => self.fields("(", slots, ")"),
        }
    }

    fn fields(&mut self, open: &'static str, slots: &[Slot], close: &'static str) -> Doc<'p> {
        let arena = self.arena;
        let fields = self.until_full(slots, |page, slot| {
            let label = slot.name.map(|name| {
                format!("{}{}: ", quote_label(name.as_str()), if slot.is_optional { "?" } else { "" })
            });
            let shape = page.printer.shape;
            // Further lines that start with an operator must not stand under the label.
            let is_chain =
                matches!(shape.kind(shape.as_written(slot.to)), Kind::Either | Kind::Both | Kind::Fun);
            let value = page.part(slot.to, Level::Arrow).nest(if is_chain { 2 } else { 0 });
            arena.text(label.unwrap_or_default()).append(value)
        });
        let gap = if open == "{+" { arena.line() } else { arena.line_() };
        let inside = gap.append(arena.intersperse(fields, arena.text(",").append(arena.line()))).nest(2);
        arena.text(open).append(inside).append(arena.line_()).append(close).group()
    }
}
