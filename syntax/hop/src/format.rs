//! HOP's one style. It changes white space, optional commas, the last `;;`, and `λ` and `→`, and nothing else.

mod gaps;
mod hugging;
mod layout;
#[cfg(test)]
mod tests;

use hop_syntax_core::{SyntaxError, TextSize};
use pretty::{Arena, DocAllocator, DocBuilder};

use self::gaps::{Cursor, Gap};
use crate::{
    SyntaxKind::*,
    parse,
    view::{Element, Parts},
};

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

const WIDTH: usize = 100;
const INDENT: isize = 2;

/// Deeper parts are indented no further, so that the output stays in proportion to the input.
const DEEPEST_INDENTED: usize = 30;

/// The text in the one style, with lines that end in LF, or its first syntax error.
pub fn format(text: &str) -> Result<std::string::String, SyntaxError> {
    let parsed = parse(text);
    if let Some(error) = parsed.errors.into_iter().next() {
        return Err(error);
    }
    let (mut cursor, mut out) = (Cursor::new(text), std::string::String::new());
    let items = Element::root(&parsed.green, TextSize::new(0)).children().filter_map(Element::content);
    for item in items.map(Some).chain([None]) {
        let docs = Arena::new();
        let mut writer = Writer { docs: &docs, cursor: &mut cursor, depth: 0, is_unbreakable: false };
        let doc = writer.gap(Gap::Item) + item.map(|item| writer.item(item));
        // Writing to a string cannot fail.
        _ = doc.render_fmt(WIDTH, &mut out);
    }
    // The renderer indents blank lines too.
    let lines = out.trim().lines().map(|line| if line.trim_ascii().is_empty() { "" } else { line });
    Ok(lines.flat_map(|line| [line, "\n"]).collect())
}

/// Builds documents strictly from left to right, with one [`Writer::gap`] between any two tokens. The cursor
/// follows in the source, so each comment is met exactly once.
struct Writer<'a, 'c, 't> {
    docs: &'a Arena<'a>,
    cursor: &'c mut Cursor<'t>,
    depth: usize,
    /// What is being written stands beside a part that hugs.
    is_unbreakable: bool,
}

impl<'a, 't: 'a> Writer<'a, '_, 't> {
    fn item(&mut self, item: Element<'_>) -> Doc<'a> {
        let doc = self.element(item);
        if self.cursor.at(End) { doc + self.gap(Gap::None) + self.token() } else { doc + ";;" }
    }

    fn element(&mut self, element: Element<'_>) -> Doc<'a> {
        match element.kind() {
            _ if element.is_token() => self.token(),
            Definition | Field | Signature | Alias | Lambda | FieldType | WhereClause => {
                self.equation(element)
            }
            Block => self.block(element),
            Binary => self.binary(element),
            Steps | NamedType => self.steps(element),
            Variant | VariantType => self.variant(element),
            Record | Extension | List | RecordType | ExtensionType | ParameterTypes => {
                self.comma_list(element)
            }
            Parenthesized | Quote | ParenthesizedType | Bind => self.parenthesized(element),
            NamedParameters | OpenParameters => self.named_parameters(element),
            WhereType => self.where_type(element),
            ArrowType | BinaryType => self.operator_chain(element, 0),
            Import => self.joined(element.children(), Gap::Space),
            // Two minus signs in a row would start a comment.
            Negation if element.child(Negation).is_some() => self.joined(element.children(), Gap::Space),
            _ => self.joined(element.children(), Gap::None),
        }
    }

    fn joined<'e>(&mut self, mut elements: impl Iterator<Item = Element<'e>>, gap: Gap) -> Doc<'a> {
        let first = self.docs.nil() + elements.next().map(|first| self.element(first));
        first + self.each_after(gap, elements)
    }

    fn each_after<'e>(&mut self, gap: Gap, elements: impl IntoIterator<Item = Element<'e>>) -> Doc<'a> {
        elements.into_iter().fold(self.docs.nil(), |doc, element| doc + self.gap(gap) + self.element(element))
    }

    fn indented(&mut self, by: isize, build: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.depth += 1;
        let doc = build(self);
        self.depth -= 1;
        if self.depth < DEEPEST_INDENTED { doc.nest(by) } else { doc }
    }

    /// On this line if all of it fits, and otherwise indented on the next.
    fn here_or_below(&mut self, element: Option<Element<'_>>) -> Doc<'a> {
        self.indented(INDENT, |this| this.each_after(Gap::Line, element)).group()
    }
}
