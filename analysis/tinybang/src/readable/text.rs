//! A type as it is written: on one line, or broken into lines as code would be.

use std::fmt::{self, Display, Formatter};

use pretty::{Arena, DocAllocator, DocBuilder};

const WIDTH: usize = 88;
const INDENT: isize = 2;
/// What is indented more often than this is left on one line.
const MAX_LEVEL: usize = 7;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

#[derive(PartialEq, Eq)]
pub(crate) struct Type {
    pub(super) root: Text,
    /// What each [`Text::Name`] stands for.
    pub(super) definitions: Vec<Text>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Text {
    Word(&'static str),
    /// Of a recursive type: `A` to `Z`, then `A1` and so on.
    Name(usize),
    Prefixed(Prefix, Box<Text>),
    /// Two operands or more.
    Chain(Sign, Vec<Text>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Prefix {
    Label(&'static str),
    Ref,
    Sealed,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sign {
    Onion,
    Union,
    Arrow,
}

impl Prefix {
    fn encloses(self, operand: &Text) -> bool {
        match operand {
            Text::Word(_) | Text::Name(_) => false,
            Text::Prefixed(..) => self == Self::Sealed,
            Text::Chain(..) => true,
        }
    }
}

impl Sign {
    fn spelling(self) -> &'static str {
        match self {
            Self::Onion => "& ",
            Self::Union => "| ",
            Self::Arrow => "-> ",
        }
    }

    fn encloses(self, operand: &Text) -> bool {
        self != Self::Arrow && matches!(operand, Text::Chain(..))
    }
}

impl Type {
    /// `name :: type`. Lines after the first are indented.
    pub(crate) fn declaring(&self, name: &str) -> String {
        self.wrapped_after(&format!("{name} :: "))
    }

    /// What follows `name :: ` in [`Self::declaring`].
    pub(crate) fn beside(&self, name: &str) -> String {
        let start = format!("{name} :: ");
        self.wrapped_after(&start).split_off(start.len())
    }

    pub(crate) fn wrapped(&self) -> String {
        self.wrapped_after("")
    }

    fn wrapped_after(&self, start: &str) -> String {
        let arena = Arena::new();
        let mut doc = self.root.doc(&arena, 0);
        for (index, definition) in self.definitions.iter().enumerate() {
            let name = arena.text(format!("{} = ", Text::Name(index)));
            doc += arena.text(lead_in(index)) + arena.line() + name + definition.doc(&arena, 1).nest(INDENT);
        }
        (arena.text(start) + doc.nest(INDENT).group()).pretty(WIDTH).to_string()
    }
}

/// What comes before the definition at `index`.
fn lead_in(index: usize) -> &'static str {
    if index == 0 { " where" } else { "," }
}

impl Text {
    /// `level` is how many times it is indented.
    fn doc<'a>(&self, arena: &'a Arena<'a>, level: usize) -> Doc<'a> {
        match self {
            Self::Word(word) => arena.text(*word),
            Self::Prefixed(prefix, operand) if level <= MAX_LEVEL && !self.is_unbreakable() => {
                let inside = operand.doc(arena, level);
                let inside =
                    if prefix.encloses(operand) { (arena.line_() + inside).parens().group() } else { inside };
                arena.as_string(prefix) + inside
            }
            Self::Chain(sign, operands) if level <= MAX_LEVEL => {
                let operands = operands.iter().map(|operand| {
                    let doc = operand.doc(arena, level + 1).nest(INDENT);
                    if sign.encloses(operand) { doc.parens() } else { doc }
                });
                arena.intersperse(operands, arena.line() + sign.spelling()).group()
            }
            _ => arena.as_string(self),
        }
    }

    fn is_unbreakable(&self) -> bool {
        match self {
            Self::Word(_) | Self::Name(_) => true,
            Self::Prefixed(_, operand) => operand.is_unbreakable(),
            Self::Chain(..) => false,
        }
    }

    fn write(&self, f: &mut Formatter<'_>, is_enclosed: bool) -> fmt::Result {
        if is_enclosed { write!(f, "({self})") } else { self.fmt(f) }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.root.fmt(f)?;
        for (index, definition) in self.definitions.iter().enumerate() {
            write!(f, "{} {} = {definition}", lead_in(index), Text::Name(index))?;
        }
        Ok(())
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Name(index) => {
                let letter = char::from(b'A' + (index % 26) as u8);
                if *index < 26 { write!(f, "{letter}") } else { write!(f, "{letter}{}", index / 26) }
            }
            Self::Prefixed(prefix, operand) => {
                prefix.fmt(f)?;
                operand.write(f, prefix.encloses(operand))
            }
            Self::Chain(sign, operands) => {
                for (index, operand) in operands.iter().enumerate() {
                    if index > 0 {
                        write!(f, " {}", sign.spelling())?;
                    }
                    operand.write(f, sign.encloses(operand))?;
                }
                Ok(())
            }
        }
    }
}

impl Display for Prefix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label(label) => write!(f, "'{label} "),
            Self::Ref => f.write_str("ref "),
            Self::Sealed => f.write_str("sealed "),
        }
    }
}
