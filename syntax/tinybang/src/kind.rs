//! The kinds of TinyBang's tokens and nodes.

use hop_syntax_core::{Kind, syntax_kinds};

syntax_kinds! {
    pub enum SyntaxKind {
        Whitespace, Comment, Name, Digits, Label,
        LetKw, InKw, IfKw, ThenKw, ElseKw, AndKw, RefKw, IntKw,
        Open, Close, Arrow, Ampersand, Plus, Minus, Bang, Dot, Equals, ColonEquals,
        /// `==`, `<=`, `>=`, `<` or `>`.
        Comparator,
        /// Text that is no token of the language.
        Unknown,
        Eof,

        /// Skipped tokens or, when it is empty, the place of a missing expression or pattern.
        Error,
        /// The outermost block.
        Root,
        /// Statements, then an expression. Like every chain it is flat, so its length is no nesting.
        Block,
        /// `let x = e in`
        Let,
        /// `x := e in` or `o.x = e in`
        Assign,
        /// `if c then a else`, once or more, and then an expression.
        If,
        Function,
        /// Operands joined by `and`.
        Conjunction,
        /// Operands joined by `+` and `-`, or by a comparator.
        Operation,
        Onion,
        Apply,
        /// A label, `ref` or `!`, and its operand.
        Prefix,
        /// `e.x.y`
        Field,
        Parens,
        /// A name, an integer, `()` or the pattern `int`.
        Leaf,
    }
}

pub const KEYWORDS: [(&str, SyntaxKind); 8] = [
    ("let", SyntaxKind::LetKw),
    ("in", SyntaxKind::InKw),
    ("if", SyntaxKind::IfKw),
    ("then", SyntaxKind::ThenKw),
    ("else", SyntaxKind::ElseKw),
    ("and", SyntaxKind::AndKw),
    ("ref", SyntaxKind::RefKw),
    ("int", SyntaxKind::IntKw),
];

impl SyntaxKind {
    pub fn is_keyword(self) -> bool {
        KEYWORDS.iter().any(|(_, kind)| *kind == self)
    }
}

impl Kind for SyntaxKind {
    const EOF: Self = Self::Eof;
    const ERROR: Self = Self::Error;

    fn is_whitespace(self) -> bool {
        self == Self::Whitespace
    }

    fn is_comment(self) -> bool {
        self == Self::Comment
    }
}

pub type SyntaxNode = hop_syntax_core::SyntaxNode<SyntaxKind>;
pub type SyntaxToken = hop_syntax_core::SyntaxToken<SyntaxKind>;
