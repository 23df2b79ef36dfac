//! The kinds of HOP's tokens and nodes.

use hop_syntax_core::{Kind, syntax_kinds};

syntax_kinds! {
    /// A name or literal that stands as a term, a parameter or a type is a bare token, with no node around it.
    pub enum SyntaxKind {
        Whitespace,
        /// A space that is not ASCII, or an invisible character. It is an error, but it parts tokens.
        OddSpace,
        LineComment,
        BlockComment,
        /// A first line that starts with `#!`.
        Shebang,

        /// A use of a name.
        Name,
        /// A name where it is defined: an item's, a parameter, a local, or that of an import.
        Binder,
        /// A name, keyword or string that stands as a label.
        Label,
        /// The name before `@`, or before the `.` of a type.
        Qualifier,
        Int,
        Float,
        String,
        /// `?` or `?name`. It also marks an optional field in a type.
        Hole,
        /// Text that is no token.
        Unknown,

        If, Then, Else, Let, In,
        // These four are names, except where the grammar wants them.
        TypeKeyword, ImportKeyword, As, Where,

        LParen, RParen, LBrace, RBrace, LBracket, RBracket,
        /// `{+`
        LBracePlus,
        /// `#[`
        HashBracket,
        /// `'(`
        QuoteParen,
        /// `;;`
        End,
        Comma, Dot, Equals, Colon, ColonColon, At, Caret, Bang,
        /// `\` or `λ`
        Backslash,
        /// `->` or `→`
        Arrow,
        FatArrow,
        OrOr, AndAnd, EqualsEquals, SlashEquals, Less, LessEquals, Greater, GreaterEquals,
        LessLess, GreaterGreater, PlusPlus, Plus, Minus, Star, Slash, Percent, Bar, Ampersand,
        /// `<:`
        Below,
        /// `:>`
        Above,
        Eof,

        /// `Item*`
        File,
        /// The comments above an item, the item, its `;;` and the rest of that line.
        Item,
        /// `Binder parameter* = term`, at the top or in a `let`.
        Definition,
        /// `Binder :: type`
        Signature,
        /// `type Binder Binder* = type`
        Alias,
        /// `import String (as Binder)?`
        Import,
        /// `term`
        BareTerm,

        /// `(Qualifier @)? ( Binder ,? … )`
        NamedParameters,
        /// `(Qualifier @)? ( * )`
        OpenParameters,

        /// `\ parameter+ -> term`
        Lambda,
        /// `(LetClause | IfClause)+ term`, so that chains of `let` and `else if` are flat.
        Block,
        /// `let Definition , … in`
        LetClause,
        /// `if term then term else`
        IfClause,
        /// `term (operator term)+`, with operators of one precedence.
        Binary,
        /// `- term`
        Negation,
        /// `term (term | Bind | !)+`
        Steps,
        /// `( Label = term )`
        Bind,
        /// `term (. Label)+`
        Selection,
        /// `^+ Name`
        Escape,
        /// `Qualifier @ Name`
        Scoped,
        /// `( term )`
        Parenthesized,
        /// `'( term )`
        Quote,
        /// `{ Field , … }`
        Record,
        /// `{+ Field , … }`
        Extension,
        /// `Label parameter* = term`
        Field,
        /// `[ Label (term | Bind | !)* ]`
        Variant,
        /// `#[ term , … ]`
        List,

        /// `type where WhereClause , …`
        WhereType,
        /// `Name (= | <: | :>) type`
        WhereClause,
        /// `type ((-> | =>) type)+`, where all but the last may be a `ParameterTypes`.
        ArrowType,
        /// `type (operator type)+`, with `|`, with `&`, or with `<<` and `>>`.
        BinaryType,
        /// `(Qualifier .)? Name type*`, for a name that starts with a capital.
        NamedType,
        /// `( type )`
        ParenthesizedType,
        /// `( type? , FieldType , … )`
        ParameterTypes,
        /// `{ FieldType , … }`
        RecordType,
        /// `{+ FieldType , … }`
        ExtensionType,
        /// `Label ?? : type`
        FieldType,
        /// `[ Label (type | ParameterTypes)* ]`
        VariantType,

        /// An empty node where a term, a type or a selected label should be.
        Missing,
        Error,
    }
}

impl Kind for SyntaxKind {
    const EOF: Self = Self::Eof;
    const ERROR: Self = Self::Error;

    #[inline]
    fn is_whitespace(self) -> bool {
        matches!(self, Self::Whitespace | Self::OddSpace)
    }

    #[inline]
    fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment | Self::Shebang)
    }
}

impl SyntaxKind {
    pub fn is_reserved(self) -> bool {
        matches!(self, Self::If | Self::Then | Self::Else | Self::Let | Self::In)
    }

    /// How tightly a binary operator of terms binds, from 1.
    pub(crate) fn precedence(self) -> Option<u8> {
        use SyntaxKind::*;
        Some(match self {
            OrOr => 1,
            AndAnd => 2,
            EqualsEquals | SlashEquals | Less | LessEquals | Greater | GreaterEquals => 3,
            LessLess => 4,
            PlusPlus => 5,
            Plus | Minus => 6,
            Star | Slash | Percent => 7,
            _ => return None,
        })
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Self> {
        use SyntaxKind::*;
        match self {
            LParen | QuoteParen => Some(RParen),
            LBrace | LBracePlus => Some(RBrace),
            LBracket | HashBracket => Some(RBracket),
            _ => None,
        }
    }

    pub fn is_opener(self) -> bool {
        self.closer().is_some()
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Self::RParen | Self::RBrace | Self::RBracket)
    }

    /// How many brackets are open after this token, if `open` were before it.
    pub fn depth_after(self, open: usize) -> usize {
        if self.is_opener() { open + 1 } else { open.saturating_sub(self.is_closer().into()) }
    }

    /// A `Name` or a `Missing` is a term or a type according to its parent.
    #[inline]
    pub fn is_term(self) -> bool {
        use SyntaxKind::*;
        let is_leaf =
            matches!(self, Name | Int | Float | String | Hole | Unknown | Escape | Scoped | Missing);
        let is_bracketed = matches!(self, Parenthesized | Quote | Record | Extension | Variant | List);
        is_leaf || is_bracketed || matches!(self, Lambda | Block | Binary | Negation | Steps | Selection)
    }

    #[inline]
    pub fn is_type(self) -> bool {
        use SyntaxKind::*;
        let is_bracketed =
            matches!(self, ParenthesizedType | ParameterTypes | RecordType | ExtensionType | VariantType);
        is_bracketed || matches!(self, Name | NamedType | WhereType | ArrowType | BinaryType | Missing)
    }

    pub(crate) fn can_be_label(self) -> bool {
        matches!(self, Self::Name | Self::String) || self.is_reserved()
    }
}
