//! Typed views of the tree. A pattern is made of the same nodes as an expression.

use hop_syntax_core::{Kind, TextRange};

use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

/// A node with its parts by name. A part that the text lacks is an error node, which is [`View::Missing`].
pub enum View {
    /// Statements, then an expression.
    Block(Vec<SyntaxNode>),
    Let {
        name: Option<SyntaxToken>,
        value: SyntaxNode,
    },
    Assign {
        target: SyntaxNode,
        value: SyntaxNode,
    },
    If {
        arms: Vec<Arm>,
        otherwise: SyntaxNode,
    },
    Function {
        pattern: SyntaxNode,
        body: SyntaxNode,
    },
    Conjunction(Chain),
    Operation(Chain),
    Onion(Chain),
    Apply(Chain),
    Prefix {
        operator: SyntaxToken,
        operand: SyntaxNode,
    },
    /// Each field is its name or, if that is missing, its dot.
    Field {
        object: SyntaxNode,
        fields: Vec<SyntaxToken>,
    },
    Parens(SyntaxNode),
    /// A name, digits, `int`, or the `(` of `()`.
    Leaf(SyntaxToken),
    Missing,
}

pub struct Arm {
    pub keyword: TextRange,
    pub condition: SyntaxNode,
    pub branch: SyntaxNode,
}

/// Operands that group to the left.
pub struct Chain {
    pub first: SyntaxNode,
    pub rest: Vec<SyntaxNode>,
    /// One before each of `rest`, except in an application.
    pub operators: Vec<SyntaxToken>,
}

/// The node's own tokens, without trivia.
pub fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens()
        .filter_map(|child| child.into_token())
        .filter(|token| !token.kind().is_trivia())
}

/// The node that comes next after the token `kind` among the children of `node`.
fn after(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxNode> {
    node.children_with_tokens().skip_while(|child| child.kind() != kind).find_map(|child| child.into_node())
}

impl View {
    pub fn of(node: &SyntaxNode) -> Self {
        Self::whole(node).unwrap_or(Self::Missing)
    }

    fn whole(node: &SyntaxNode) -> Option<Self> {
        let chain = || {
            let mut operands = node.children();
            Some(Chain {
                first: operands.next()?,
                rest: operands.collect(),
                operators: tokens(node).collect(),
            })
        };
        Some(match node.kind() {
            SyntaxKind::Root | SyntaxKind::Block => Self::Block(node.children().collect()),
            SyntaxKind::Let => Self::Let {
                name: tokens(node).find(|token| token.kind() == SyntaxKind::Name),
                value: after(node, SyntaxKind::Equals).or_else(|| node.last_child())?,
            },
            SyntaxKind::Assign => {
                Self::Assign { target: node.first_child()?, value: node.children().nth(1)? }
            }
            SyntaxKind::If => Self::If { arms: arms(node), otherwise: node.last_child()? },
            SyntaxKind::Function => Self::Function { pattern: node.first_child()?, body: node.last_child()? },
            SyntaxKind::Conjunction => Self::Conjunction(chain()?),
            SyntaxKind::Operation => Self::Operation(chain()?),
            SyntaxKind::Onion => Self::Onion(chain()?),
            SyntaxKind::Apply => Self::Apply(chain()?),
            SyntaxKind::Prefix => {
                Self::Prefix { operator: tokens(node).next()?, operand: node.first_child()? }
            }
            SyntaxKind::Field => {
                let mut fields = Vec::new();
                for token in tokens(node) {
                    if token.kind() == SyntaxKind::Name {
                        fields.pop();
                    }
                    fields.push(token);
                }
                Self::Field { object: node.first_child()?, fields }
            }
            SyntaxKind::Parens => Self::Parens(node.first_child()?),
            SyntaxKind::Leaf => Self::Leaf(tokens(node).next()?),
            _ => Self::Missing,
        })
    }
}

fn arms(node: &SyntaxNode) -> Vec<Arm> {
    let arm = |keyword: SyntaxToken| {
        let mut siblings =
            std::iter::successors(keyword.next_sibling_or_token(), |s| s.next_sibling_or_token());
        let condition = siblings.find_map(|sibling| sibling.into_node())?;
        let next = condition.next_sibling()?;
        // Tokens that were skipped on the way to `then` lie between the two.
        let branch = match next.next_sibling() {
            Some(branch) if next.kind() == SyntaxKind::Error && follows_then(&branch) => branch,
            _ => next,
        };
        Some(Arm { keyword: keyword.text_range(), condition, branch })
    };
    tokens(node).filter(|token| token.kind() == SyntaxKind::IfKw).filter_map(arm).collect()
}

fn follows_then(node: &SyntaxNode) -> bool {
    std::iter::successors(node.prev_sibling_or_token(), |sibling| sibling.prev_sibling_or_token())
        .find(|sibling| !sibling.kind().is_trivia())
        .is_some_and(|sibling| sibling.kind() == SyntaxKind::ThenKw)
}
