//! The one style. It changes white space, and gives the first of several cases or constructors its `|`; nothing else.

mod page;
mod stream;

use hop_syntax_core::{SyntaxError, TextSize, with_lf};
use page::Piece::{self, Align, Break, End, Line, Nest, Space};
use stream::Stream;

use crate::{Kind, Part, Terms, parse};

/// A declaration of this [`length`] may not fit on a line.
const LONG_DECLARATION: usize = page::WIDTH - 10;

/// `text` in the one style, with lines that end in LF, or its first syntax error.
pub fn format(text: &str) -> Result<String, SyntaxError> {
    let (phrases, mut start) = (parse(text), TextSize::new(0));
    for phrase in &phrases {
        if let Some(error) = phrase.error.clone() {
            return Err(SyntaxError { range: error.range + start, ..error });
        }
        start += phrase.text_len();
    }
    let text = with_lf(text);
    let mut formatter = Formatter { stream: Stream::new(&text), prefix: "" };
    for phrase in &phrases {
        formatter.put(Break);
        formatter.part(phrase.root());
    }
    let mut formatted = page::lay_out(&formatter.stream.finish());
    formatted.truncate(formatted.trim_end_matches('\n').len());
    Ok(if formatted.is_empty() { formatted } else { formatted + "\n" })
}

struct Formatter<'a> {
    stream: Stream<'a>,
    /// Goes before the next token.
    prefix: &'static str,
}

/// About how wide `part` is on one line.
fn length(part: Part<'_>) -> usize {
    match part.kind() {
        Kind::Whitespace => 0,
        _ if part.is_token() => part.text().len() + 1,
        _ => part.children_with_trivia().map(length).sum(),
    }
}

impl<'a> Formatter<'a> {
    fn put(&mut self, piece: Piece<'a>) {
        self.stream.push(piece);
    }

    fn group(&mut self, start: Piece<'a>, inside: impl FnOnce(&mut Self)) {
        self.put(start);
        inside(self);
        self.put(End);
    }

    /// Writes the children of `part`, each after what `before` makes of the previous child and itself.
    fn children(&mut self, part: Part<'_>, before: impl Fn(Kind, Kind) -> Gap) {
        let mut previous = None;
        for child in part.children() {
            match previous.map_or(Gap::Nothing, |previous| before(previous, child.kind())) {
                Gap::Nothing => self.part(child),
                Gap::Put(piece) => {
                    self.put(piece);
                    self.part(child);
                }
                Gap::Fill(indent) => self.group(Nest(indent), |this| {
                    this.put(Line);
                    this.part(child);
                }),
            }
            previous = Some(child.kind());
        }
    }

    fn grouped(&mut self, start: Piece<'a>, part: Part<'_>, before: impl Fn(Kind, Kind) -> Gap) {
        self.group(start, |this| this.children(part, before));
    }

    fn part(&mut self, part: Part<'_>) {
        use Gap::{Fill, Nothing, Put};
        use Kind::*;
        if part.is_token() {
            return self.stream.token(std::mem::take(&mut self.prefix));
        }
        match part.kind() {
            Phrase => self.children(part, |previous, next| match (previous, next) {
                (_, Terminator) => Nothing,
                (In, _) => Put(Break),
                _ => Put(Space),
            }),
            TypeGroup | LetGroup => self.grouped(Align(0), part, |_, next| match next {
                And if part.kind() == TypeGroup => Put(Break),
                And => Put(Line),
                _ => Put(Space),
            }),
            TypeDeclaration => self.type_declaration(part),
            Variant => self.grouped(
                Nest(2),
                part,
                |previous, _| if previous == Hidden { Fill(0) } else { Put(Space) },
            ),
            Binding | Field | Fun | Case => self.headed(part),
            Block => self.block(part),
            Function => self.cases(Nest(0), part),
            Match | Try => self.cases(Align(0), part),
            Quantifier => {
                let is_symbol = part.children().any(|token| matches!(token.text(), "∀" | "∃"));
                self.children(part, |previous, next| {
                    if next == Dot || (is_symbol && previous != TypeVariable) { Nothing } else { Put(Space) }
                });
            }
            If | While => self.keywords(part),
            Chain => self.grouped(Align(0), part, |previous, next| match (previous, next) {
                (_, Comma) => Nothing,
                (Comma | Arrow | Star | Assign, _) => Fill(if previous == Assign { 2 } else { 0 }),
                (_, Arrow | Star | Assign) => Put(Space),
                _ if next.is_term() => Put(Space),
                _ => Put(Line),
            }),
            Extend => self.grouped(Align(0), part, |_, next| Put(if next == Bars { Line } else { Space })),
            Apply => self.grouped(Align(2), part, |_, _| Fill(0)),
            Negate | Deref | Access | Presence => self.children(part, |_, _| Nothing),
            Group if part.child(Begin).is_some() => self.keywords(part),
            Group | List | Record => {
                let is_plain = part.terms().all(|item| item.is_token());
                self.grouped(Align(1), part, |previous, next| match (previous, next) {
                    (_, Semicolon | CloseParen | CloseBracket | CloseBrace)
                    | (OpenParen | OpenBracket | OpenBrace, _) => Nothing,
                    (Semicolon, _) if !is_plain => Put(Line),
                    (_, Colon) => Put(Space),
                    _ => Fill(0),
                });
            }
            _ => self.children(part, |_, _| Put(Space)),
        }
    }

    /// A head, and a body that goes on the next line if both do not fit on one.
    fn headed(&mut self, part: Part<'_>) {
        let body = part.children().last().map(Part::kind);
        let indent = if part.kind() == Kind::Case { 4 } else { 2 };
        self.grouped(Nest(indent), part, |previous, _| {
            let hangs = matches!(previous, Kind::Equal | Kind::Arrow) && body != Some(Kind::Function);
            Gap::Put(if hangs { Line } else { Space })
        });
    }

    /// Constructors share a line, unless they are long or the first was written with its `|`.
    fn type_declaration(&mut self, part: Part<'_>) {
        let mut variants = part.children_of(Kind::Variant);
        let has_bar = variants.next().is_some_and(|first| first.child(Kind::Bar).is_some());
        let is_listed = variants.next().is_some() && (has_bar || length(part) > LONG_DECLARATION);
        self.group(Nest(2), |this| {
            let mut is_first = true;
            for (at, child) in part.children().enumerate() {
                match child.kind() {
                    Kind::Variant if is_listed => {
                        this.put(Break);
                        this.prefix = if std::mem::take(&mut is_first) && !has_bar { "| " } else { "" };
                    }
                    Kind::Variant => this.put(Line),
                    _ if at > 0 => this.put(Space),
                    _ => {}
                }
                this.part(child);
            }
        });
    }

    fn block(&mut self, part: Part<'_>) {
        let separator = if part.child(Kind::LetGroup).is_some() { Break } else { Line };
        self.group(Align(0), |this| {
            for child in part.children() {
                if child.kind() == Kind::LetGroup {
                    this.put(Nest(0));
                }
                this.part(child);
                match child.kind() {
                    Kind::LetGroup => this.put(Line),
                    Kind::In => [End, separator].into_iter().for_each(|piece| this.put(piece)),
                    Kind::Semicolon => this.put(separator),
                    _ => {}
                }
            }
        });
    }

    fn cases(&mut self, start: Piece<'a>, part: Part<'_>) {
        let (are_several, is_try) = (part.children_of(Kind::Case).nth(1).is_some(), part.kind() == Kind::Try);
        self.group(start, |this| {
            for (at, child) in part.children().enumerate() {
                match child.kind() {
                    _ if at == 0 => {}
                    Kind::Case if are_several => {
                        this.put(Break);
                        this.prefix = if child.child(Kind::Bar).is_some() { "" } else { "| " };
                    }
                    Kind::Case => this.put(if is_try { Space } else { Line }),
                    Kind::With if is_try && !are_several => this.put(Line),
                    _ => this.put(Space),
                }
                this.part(child);
            }
        });
    }

    /// `if`, `while` and `begin`: what follows `then`, `else`, `do` or `begin` is indented when it does not fit.
    fn keywords(&mut self, part: Part<'_>) {
        self.grouped(Align(0), part, |previous, next| match (previous, next) {
            (Kind::Else, Kind::IfKeyword) => Gap::Put(Space),
            (_, Kind::Else | Kind::Done | Kind::End) => Gap::Put(Line),
            (Kind::Then | Kind::Else | Kind::Do | Kind::Begin, _) => Gap::Fill(2),
            _ => Gap::Put(Space),
        });
    }
}

/// What stands between two children.
enum Gap {
    Nothing,
    Put(Piece<'static>),
    /// A new line with this indent, if the next child does not fit on this one.
    Fill(usize),
}
