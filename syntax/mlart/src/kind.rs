//! The kinds of tokens and nodes. Expressions, patterns and types share the kinds of the forms they share.

hop_syntax_core::syntax_kinds! {
    pub enum Kind {
        Whitespace, Comment,
        Name, TypeVariable, Integer, String, Underscore,
        /// A name that the grammar found to stand for a field.
        Label,
        /// A name that the grammar found to stand for a type.
        TypeName,
        /// `pre`, `abs`, `Exist` or `All`, where it is special.
        Special,

        And, Begin, Do, Done, DynamicKeyword, Else, End, Exception, Exists, False, Forall, FunKeyword,
        FunctionKeyword, IfKeyword, In, Let, MatchKeyword, Mod, Of, Or, Rec, Then, True, TryKeyword, Type,
        WhileKeyword, With,

        OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace,
        Semicolon, Terminator, Comma, Dot, Colon, Arrow, Bar, Bars, Bang,
        Assign, Ampersand, Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual,
        At, Caret, Cons, Plus, Minus, Star, Slash,

        UnclosedComment, UnclosedString, BadNumber, Character, Unknown, Eof,

        Phrase,
        /// `type … and …`, of `TypeDeclaration`s.
        TypeGroup,
        TypeDeclaration,
        /// `K of t`, in a type or an exception.
        Variant,
        /// `Exist ('a, 'b)` or `All ('a)`.
        Hidden,
        ExceptionDeclaration,
        /// `let [rec] … and …`, of `Binding`s, without its `in`.
        LetGroup,
        Binding,
        /// A flat run of `let … in` and `e;`, and the expression that ends it.
        Block,
        Fun, Function, Match, Try, Case,
        /// `exists 'a 'b.`
        Quantifier,
        /// With every `else if` that follows.
        If,
        While,
        /// Operands between operators of one level.
        Chain,
        Negate, Extend, Apply, Dynamic, Deref, Access,
        /// `( … )` or `begin … end`, perhaps empty, perhaps with a type.
        Group,
        /// `[ … ]`, in a type too.
        List,
        Record,
        /// `label = e`, `label` or `label : field`.
        Field,
        /// `pre.t`
        Presence,
        RecType,
        /// Arguments, and the type names that are applied to them in turn.
        TypeApply,
        /// An empty node where something had to be.
        Missing,
        Error,
    }
}

impl hop_syntax_core::Kind for Kind {
    const EOF: Self = Self::Eof;
    const ERROR: Self = Self::Error;

    fn is_whitespace(self) -> bool {
        self == Self::Whitespace
    }

    fn is_comment(self) -> bool {
        self == Self::Comment
    }
}

macro_rules! keywords {
    ($($text:literal $kind:ident)*) => {
        pub const KEYWORDS: &[&str] = &[$($text),*];

        pub(crate) fn keyword(text: &str) -> Option<Kind> {
            match text {
                $($text => Some(Kind::$kind),)*
                _ => None,
            }
        }
    };
}

keywords! {
    "and" And "begin" Begin "do" Do "done" Done "dynamic" DynamicKeyword "else" Else "end" End
    "exception" Exception "exists" Exists "false" False "forall" Forall "fun" FunKeyword
    "function" FunctionKeyword "if" IfKeyword "in" In "let" Let "match" MatchKeyword "mod" Mod "of" Of
    "or" Or "rec" Rec "then" Then "true" True "try" TryKeyword "type" Type "while" WhileKeyword "with" With
}

impl Kind {
    pub fn is_keyword(self) -> bool {
        (Self::And..=Self::With).contains(&self)
    }

    /// A node, or a token that is a whole expression, pattern or type.
    pub(crate) fn is_term(self) -> bool {
        (Self::Name..=Self::Underscore).contains(&self)
            || matches!(self, Self::True | Self::False | Self::TypeName)
            || (Self::Phrase..Self::Error).contains(&self)
    }

    /// How tightly a binary operator of expressions binds: more is tighter.
    pub(crate) fn precedence(self) -> Option<u8> {
        Some(match self {
            Self::Assign => 1,
            Self::Comma => 2,
            Self::Or => 3,
            Self::Ampersand => 4,
            Self::Equal
            | Self::NotEqual
            | Self::Less
            | Self::LessEqual
            | Self::Greater
            | Self::GreaterEqual => 5,
            Self::At | Self::Caret => 6,
            Self::Cons => 7,
            Self::Plus | Self::Minus => 8,
            Self::Star | Self::Slash | Self::Mod => 9,
            _ => return None,
        })
    }
}
