//! Where each kind of term and type breaks, and how far its lines are indented.

use pretty::DocAllocator;

use super::{
    DEEPEST_INDENTED, Doc, INDENT, Writer,
    gaps::Gap,
    hugging::{hugging_part, hugs},
};
use crate::{
    SyntaxKind::*,
    view::{Element, Parts},
};

impl<'a, 't: 'a> Writer<'a, '_, 't> {
    /// A head that ends in `=`, `::`, `->` or the like, and the term or type after it.
    pub(super) fn equation(&mut self, equation: Element<'_>) -> Doc<'a> {
        self.head(equation) + self.right_side(equation.children().last())
    }

    fn head(&mut self, equation: Element<'_>) -> Doc<'a> {
        let mut parts: Vec<_> = equation.children().collect();
        parts.pop();
        self.indented(2 * INDENT, |this| {
            let first = this.token();
            parts.windows(2).fold(first, |doc, pair| {
                let gap = match (pair[0].kind(), pair[1].kind()) {
                    (Backslash, _) | (_, Colon | Hole) => Gap::None,
                    (_, Binder | NamedParameters | OpenParameters) => Gap::Fill,
                    _ => Gap::Space,
                };
                doc + this.each_after(gap, [pair[1]])
            })
        })
    }

    fn right_side(&mut self, value: Option<Element<'_>>) -> Doc<'a> {
        if value.is_some_and(hugs) && !self.cursor.has_comment_ahead() {
            return self.each_after(Gap::Space, value);
        }
        self.here_or_below(value)
    }

    pub(super) fn named_parameters(&mut self, parameters: Element<'_>) -> Doc<'a> {
        let mut doc = self.token();
        let mut previous = Missing;
        for part in parameters.children().skip(1).filter(|part| part.kind() != Comma) {
            self.cursor.skip_comma();
            let gap = if (previous, part.kind()) == (Binder, Binder) { Gap::Fill } else { Gap::None };
            doc += self.each_after(gap, [part]);
            previous = part.kind();
        }
        doc
    }

    pub(super) fn parenthesized(&mut self, whole: Element<'_>) -> Doc<'a> {
        let Some(inner) = whole.children().find(|part| part.kind().is_term() || part.kind().is_type()) else {
            return self.joined(whole.children(), Gap::None);
        };
        let mut doc = self.token() + self.gap(Gap::None);
        if whole.kind() == Bind {
            doc += self.token() + self.gap(Gap::Space) + self.token() + self.right_side(Some(inner));
        } else if matches!(inner.kind(), Block | ArrowType | BinaryType) {
            // Their lines start below their first token.
            doc += self.indented(1, |this| this.element(inner));
        } else {
            doc += self.element(inner);
        }
        self.cursor.skip_comma();
        doc + self.gap(Gap::None) + self.token()
    }

    /// On one line, or an entry a line with a comma after each. A list of constants fills its lines.
    pub(super) fn comma_list(&mut self, list: Element<'_>) -> Doc<'a> {
        let is_entry = |part: &Element<'_>| !part.kind().is_closer() && part.kind() != Comma;
        let entries: Vec<_> = list.children().skip(1).filter(is_entry).collect();
        let is_number = |entry: &Element<'_>| matches!(entry.kind(), Int | Float);
        let between = if entries.iter().all(is_number) { Gap::Fill } else { Gap::Entry };
        let has_plus = matches!(list.kind(), Extension | ExtensionType);
        let (docs, opener) = (self.docs, self.token());
        let mut before_closer = docs.nil();
        let inside = self.indented(INDENT, |this| {
            let mut doc = docs.nil();
            for (index, &entry) in entries.iter().enumerate() {
                let first = if has_plus { Gap::Line } else { Gap::Soft };
                doc += this.each_after(if index == 0 { first } else { between }, [entry]);
                this.cursor.skip_comma();
                if index + 1 < entries.len() {
                    doc += ",";
                } else if !this.is_unbreakable {
                    doc += docs.text(",").flat_alt("");
                }
            }
            let comments;
            let is_empty = entries.is_empty() && !this.cursor.has_comment_ahead();
            (comments, before_closer) = this.split_gap(if is_empty { Gap::None } else { Gap::Soft });
            doc + comments
        });
        (opener + inside + before_closer + self.token()).group()
    }

    pub(super) fn steps(&mut self, call: Element<'_>) -> Doc<'a> {
        let parts: Vec<_> = call.children().collect();
        let (head, arguments) = parts.split_at(if parts[0].kind() == Qualifier { 3 } else { 1 });
        match hugging_part(call) {
            Some(hugging) if head.len() == 1 => self.side_by_side(&parts, hugging),
            _ => (self.joined(head.iter().copied(), Gap::None) + self.arguments(arguments)).group(),
        }
    }

    pub(super) fn variant(&mut self, variant: Element<'_>) -> Doc<'a> {
        let parts: Vec<_> = variant.children().skip(1).filter(|part| part.kind() != RBracket).collect();
        let opener = self.token() + self.gap(Gap::None);
        let inside = match hugging_part(variant) {
            Some(hugging) => self.side_by_side(&parts, hugging),
            None => self.token() + self.arguments(&parts[1..]).group(),
        };
        opener + inside + self.gap(Gap::None) + self.token()
    }

    fn side_by_side(&mut self, parts: &[Element<'_>], hugging: Element<'_>) -> Doc<'a> {
        let was_unbreakable = self.is_unbreakable;
        let mut doc = self.docs.nil();
        for (index, &part) in parts.iter().enumerate() {
            doc += (index > 0).then(|| self.gap(Gap::Space));
            self.is_unbreakable = was_unbreakable || part.range() != hugging.range();
            doc += self.element(part);
        }
        self.is_unbreakable = was_unbreakable;
        doc
    }

    fn arguments(&mut self, arguments: &[Element<'_>]) -> Doc<'a> {
        self.indented(INDENT, |this| {
            arguments.iter().fold(this.docs.nil(), |doc, &argument| {
                doc + this
                    .each_after(if argument.kind() == Bang { Gap::Space } else { Gap::Line }, [argument])
            })
        })
    }

    pub(super) fn binary(&mut self, chain: Element<'_>) -> Doc<'a> {
        match hugging_part(chain) {
            Some(hugging) => self.side_by_side(&Vec::from_iter(chain.children()), hugging),
            None => self.operator_chain(chain, INDENT),
        }
    }

    /// On one line, or with each operator starting one.
    pub(super) fn operator_chain(&mut self, chain: Element<'_>, indent: isize) -> Doc<'a> {
        let parts: Vec<_> = chain.children().collect();
        let first = self.element(parts[0]);
        let rest = self.indented(indent, |this| {
            parts[1..].chunks(2).fold(this.docs.nil(), |doc, pair| {
                doc + this.gap(Gap::Line) + this.joined(pair.iter().copied(), Gap::Space)
            })
        });
        (first + rest).group()
    }

    /// One clause may share a line with its body. A chain has a line for each clause.
    pub(super) fn block(&mut self, block: Element<'_>) -> Doc<'a> {
        let parts: Vec<_> = block.children().collect();
        let kinds: Vec<_> = parts.iter().map(|part| part.kind()).collect();
        match kinds[..] {
            [_, _] => self.clauses(&parts, Gap::Entry, false),
            _ => self.clauses(&parts, Gap::Item, matches!(kinds[..], [.., LetClause, IfClause, _])),
        }
    }

    /// With `ends_in_if`, the last clause and the body are laid out as a block of their own.
    fn clauses(&mut self, parts: &[Element<'_>], between: Gap, ends_in_if: bool) -> Doc<'a> {
        let body = parts.len() - 1 - usize::from(ends_in_if);
        // What follows an `else` is indented if it starts with `let`, up to the end of the block.
        let mut indent = 0;
        let mut doc = self.docs.nil();
        for (index, pair) in parts[..=body].windows(2).enumerate() {
            let (clause, next) = (pair[0], pair[1]);
            if clause.kind() == LetClause {
                let lines = self.let_clause(clause) + self.gap(between);
                let body = (index + 1 == body).then(|| match ends_in_if {
                    true => self.clauses(&parts[body..], Gap::Entry, false),
                    false => self.element(next),
                });
                doc += (lines + body).nest(indent);
                continue;
            }
            doc += (self.if_then(clause) + self.gap(between) + self.token()).nest(indent);
            if next.kind() == LetClause && indent < INDENT * DEEPEST_INDENTED as isize {
                indent += INDENT;
            }
            let after_else = match next.kind() {
                IfClause => self.gap(Gap::Space),
                LetClause => self.gap(Gap::Line),
                _ => self.right_side(Some(next)),
            };
            doc += after_else.nest(indent);
        }
        doc.group()
    }

    fn if_then(&mut self, clause: Element<'_>) -> Doc<'a> {
        let mut terms = clause.terms();
        let condition =
            self.token() + self.indented(INDENT, |this| this.each_after(Gap::Space, terms.next()));
        condition + self.gap(Gap::Space) + self.token() + self.right_side(terms.next())
    }

    fn let_clause(&mut self, clause: Element<'_>) -> Doc<'a> {
        let definitions: Vec<_> = clause.children_of(Definition).collect();
        let keyword = self.token() + self.gap(Gap::Space);
        let (definitions, before_in) = match definitions[..] {
            [only] if only.terms().all(|value| value.kind() != Lambda && hugs(value)) => {
                (self.element(only), Gap::Space)
            }
            [only] if only.child(Lambda).is_some() => (self.element(only), Gap::Line),
            [only] => (
                self.head(only) + self.indented(INDENT, |this| this.each_after(Gap::Line, only.terms())),
                Gap::Line,
            ),
            _ => (self.indented("let ".len() as isize, |this| this.with_commas(&definitions)), Gap::Line),
        };
        (keyword + definitions + self.gap(before_in) + self.token()).group()
    }

    fn with_commas(&mut self, entries: &[Element<'_>]) -> Doc<'a> {
        entries.iter().enumerate().fold(self.docs.nil(), |doc, (index, &entry)| {
            if index == 0 {
                return self.element(entry);
            }
            self.cursor.skip_comma();
            doc + "," + self.each_after(Gap::Entry, [entry])
        })
    }

    pub(super) fn where_type(&mut self, whole: Element<'_>) -> Doc<'a> {
        let clauses: Vec<_> = whole.children_of(WhereClause).collect();
        let body = self.joined(whole.children().take(1), Gap::None);
        let keyword = self.gap(Gap::Line) + self.token() + self.gap(Gap::Space);
        let clauses = self.indented("where ".len() as isize, |this| this.with_commas(&clauses));
        (body + keyword + clauses.group()).group()
    }
}
