//! The one style. It changes only white space and the marks of labels, so it keeps the meaning.

use hop_syntax_core::{Kind, SyntaxElement, line_ends};
use pretty::{Arena, DocAllocator, DocBuilder};

use crate::{
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken,
};

const WIDTH: usize = 100;
const INDENT: isize = 2;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Lays out a tree that has no syntax errors.
pub fn format(root: &SyntaxNode) -> String {
    let arena = Arena::new();
    let printer = Printer { arena: &arena };
    let (items, closing) = items(root);
    let mut doc = arena.nil();
    for (index, item) in items.iter().enumerate() {
        doc += printer.gap(&item.trivia, if index == 0 { Gap::Start } else { Gap::Paragraph });
        doc += printer.element(&item.element);
    }
    doc += printer.gap(&closing, if items.is_empty() { Gap::Start } else { Gap::Break });
    let text = doc.pretty(WIDTH).to_string();
    text.trim_end().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// A child of a node, with the white space and comments before it.
struct Item {
    trivia: Vec<SyntaxToken>,
    element: SyntaxElement<SyntaxKind>,
}

/// The items of `node`, and the trivia after the last.
fn items(node: &SyntaxNode) -> (Vec<Item>, Vec<SyntaxToken>) {
    let (mut items, mut trivia) = (Vec::new(), Vec::new());
    for element in node.children_with_tokens() {
        if element.kind().is_trivia() {
            trivia.extend(element.into_token());
        } else {
            items.push(Item { trivia: std::mem::take(&mut trivia), element });
        }
    }
    (items, trivia)
}

/// What separates two items, unless a comment does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    Start,
    Nothing,
    Space,
    /// Nothing, or a new line if the group does not fit.
    Edge,
    /// A space, or a new line if the group does not fit.
    Line,
    /// A space, or a new line if the next item does not fit.
    Fill,
    Break,
    /// A new line, after an empty one if the source has any.
    Paragraph,
}

struct Printer<'a> {
    arena: &'a Arena<'a>,
}

impl<'a> Printer<'a> {
    fn element(&self, element: &SyntaxElement<SyntaxKind>) -> Doc<'a> {
        match element {
            SyntaxElement::Node(node) => self.node(node).group(),
            SyntaxElement::Token(token) if token.kind() == Label => {
                self.arena.text(std::iter::once('\'').chain(token.text().chars().skip(1)).collect::<String>())
            }
            SyntaxElement::Token(token) => self.arena.text(token.text().to_owned()),
        }
    }

    fn node(&self, node: &SyntaxNode) -> Doc<'a> {
        let (items, _) = items(node);
        let kinds: Vec<_> = items.iter().map(|item| item.element.kind()).collect();
        let (mut doc, mut arm) = (self.arena.nil(), self.arena.nil());
        for (index, item) in items.iter().enumerate() {
            let (gap, is_indented) =
                if index == 0 { (Gap::Nothing, false) } else { place(node, &kinds, index) };
            let has_comment = item.trivia.iter().any(|token| token.kind() == Comment);
            let content = match &item.element {
                // The arrows of a curried function share one group, so that only its body moves down.
                SyntaxElement::Node(inner) if kinds[index] == Function => self.node(inner),
                element => self.element(element),
            };
            let piece = self.gap(&item.trivia, gap) + content;
            let piece =
                if is_indented || (has_comment && gap == Gap::Space) { piece.nest(INDENT) } else { piece };
            // Each arm of a conditional stays on one line if it can, though the whole does not.
            if kinds[index] == ElseKw {
                doc += std::mem::replace(&mut arm, self.arena.nil()).group() + piece;
            } else {
                arm += piece;
            }
        }
        doc + if node.kind() == If { arm.group() } else { arm }
    }

    fn gap(&self, trivia: &[SyntaxToken], gap: Gap) -> Doc<'a> {
        let arena = self.arena;
        let new_line =
            |breaks: usize| if breaks > 1 { arena.hardline() + arena.hardline() } else { arena.hardline() };
        let (mut doc, mut breaks, mut has_comment) = (arena.nil(), 0, false);
        for token in trivia {
            let text = token.text();
            if token.kind() == Whitespace {
                breaks = line_ends(text);
                continue;
            }
            doc += match breaks {
                _ if gap == Gap::Start && !has_comment => arena.nil(),
                0 => arena.text("  "),
                _ => new_line(breaks),
            };
            // A comment counts as no width, so that a long one does not break up the code before it.
            let comment = arena.alloc(pretty::Doc::OwnedText(text.trim_end().into()));
            doc += DocBuilder(arena, pretty::Doc::RenderLen(0, comment).into());
            (breaks, has_comment) = (0, true);
        }
        doc + match gap {
            _ if has_comment => new_line(breaks),
            Gap::Start | Gap::Nothing => arena.nil(),
            Gap::Space => arena.space(),
            Gap::Edge => arena.line_(),
            Gap::Line => arena.line(),
            Gap::Fill => arena.softline(),
            Gap::Break => arena.hardline(),
            Gap::Paragraph => new_line(breaks),
        }
    }
}

/// The gap before the item at `index`, among items of these `kinds`, and whether the item is indented.
fn place(node: &SyntaxNode, kinds: &[SyntaxKind], index: usize) -> (Gap, bool) {
    let (previous, current) = (kinds[index - 1], kinds[index]);
    // These start on the line of what comes before them, and indent their own insides.
    let hugs = |kind| matches!(kind, Function | Apply | Parens | Prefix | Leaf | Field);
    match (node.kind(), previous, current) {
        (Block, ..) if kinds.len() == 2 && previous == Assign => (Gap::Line, false),
        (Block, ..) => (Gap::Paragraph, false),
        (Let | Assign, Function, InKw) if !ends_in_call(node) => (Gap::Line, false),
        (Let | Assign, _, InKw) if hugs(previous) => (Gap::Space, false),
        (Let | Assign, _, InKw) => (Gap::Line, false),
        (Let | Assign, Equals | ColonEquals, _) if !hugs(current) => (Gap::Line, true),
        (Function, Arrow, Apply) if is_defined(node) && ends_in_call(node) => (Gap::Space, false),
        (Function, Arrow, _) if current != Function => (Gap::Line, true),
        (If, _, ElseKw) => (Gap::Line, false),
        (If, ThenKw | ElseKw, _) if current != IfKw => (Gap::Line, true),
        (Conjunction | Operation | Onion, _, AndKw | Plus | Minus | Comparator | Ampersand) => {
            (Gap::Line, false)
        }
        (Apply, _, Leaf | Field) => (Gap::Fill, true),
        (Parens, Open, Function) | (Parens, Function, Close) => (Gap::Nothing, false),
        (Parens, Open, _) => (Gap::Edge, true),
        (Parens, _, Close) => (Gap::Edge, false),
        (Field | Leaf, ..) | (Prefix, Bang, _) => (Gap::Nothing, false),
        _ => (Gap::Space, false),
    }
}

/// Whether `node` ends, after any arrows, in `f (a & b)`: a class, whose parentheses can hold its indentation.
fn ends_in_call(node: &SyntaxNode) -> bool {
    let last =
        std::iter::successors(node.last_child(), SyntaxNode::last_child).find(|last| last.kind() != Function);
    let Some(call) = last.filter(|last| last.kind() == Apply) else { return false };
    let argument = call.last_child().and_then(|parens| parens.first_child());
    call.children().map(|child| child.kind()).eq([Leaf, Parens])
        && argument.is_some_and(|argument| argument.kind() == Onion)
}

/// Whether a function is the value of a statement, and not an operand.
fn is_defined(function: &SyntaxNode) -> bool {
    function
        .ancestors()
        .find(|node| node.kind() != Function)
        .is_some_and(|node| matches!(node.kind(), Let | Assign))
}
