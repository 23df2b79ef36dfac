//! The item at a place in a file, and the ways into it that the features share.
//!
//! Ranges and offsets here count from the start of the item's text, as its source maps do.

use hop_base::{Db, File, Position, Span, TextRange, TextSize};
use hop_queries::{Def, Scope, Source, is_json, items, outline, scope, typing::Owner};
use hop_syntax::{SyntaxKind, Token, parse, tokens, view::Element};
use hop_syntax_core::{GreenNode, Kind};
use hop_terms::{BinderId, Body, BodyMap, Expr, ExprId, ItemKind, LevelKind};

#[derive(Clone, Copy)]
pub(super) struct Site<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) source: Source<'db>,
    /// A signature belongs to its definition.
    pub(super) owner: Option<Owner<'db>>,
}

/// A site that holds a term.
#[derive(Clone, Copy)]
pub(super) struct Term<'db> {
    pub(super) site: Site<'db>,
    pub(super) def: Def<'db>,
    pub(super) body: &'db Body,
    pub(super) map: &'db BodyMap,
}

/// An item's syntax, which no query keeps.
pub(super) struct Tree(GreenNode);

impl Tree {
    /// The smallest node that holds more than `range`.
    pub(super) fn parent_of(&self, range: TextRange) -> Option<Element<'_>> {
        let around = Element::root(&self.0, TextSize::new(0)).path_to(range);
        around.filter(|element| element.range() != range).last()
    }
}

impl<'db> Site<'db> {
    pub(super) fn new(db: &'db dyn Db, index: u32, source: Source<'db>) -> Self {
        let (file, outline) = (source.file, outline(db, source.file));
        let owner = match source.item.kind {
            ItemKind::Value { .. } => outline.def_at(db, index).map(Owner::Def),
            ItemKind::Signature { name, .. } => scope(db, file).own(name).map(Owner::Def),
            ItemKind::Alias { .. } => outline.alias_at(db, index).map(Owner::Alias),
            ItemKind::Import { .. } | ItemKind::Nothing => None,
        };
        Self { db, source, owner }
    }

    /// The item at a cursor, and the cursor's offset in it.
    pub(super) fn at(db: &'db dyn Db, at: Position) -> Option<(Self, TextSize)> {
        let items = items(db, at.file);
        let index = items.index_at(at.offset);
        let source = items.get(index)?;
        let offset = at.offset.checked_sub(source.extent.start())?;
        source.text(db).is_char_boundary(offset.into()).then(|| (Self::new(db, index, source), offset))
    }

    /// The item in which `span` starts, and the part of `span` that lies in it.
    pub(super) fn of_span(db: &'db dyn Db, span: Span) -> Option<(Self, TextRange)> {
        let (site, _) = Self::at(db, Position { file: span.file, offset: span.range.start() })?;
        let range = site.within(span.range)?;
        Some((site, range)).filter(|_| site.text().is_char_boundary(range.end().into()))
    }

    pub(super) fn touching(db: &'db dyn Db, span: Span) -> impl Iterator<Item = Self> {
        items(db, span.file).touching(span.range).map(move |(index, source)| Self::new(db, index, source))
    }

    /// The items of a file that `is_wanted` picks.
    pub(super) fn all(
        db: &'db dyn Db,
        file: File,
        is_wanted: impl Fn(Source) -> bool,
    ) -> impl Iterator<Item = Self> {
        let wanted = (0..).zip(items(db, file).iter()).filter(move |(_, source)| is_wanted(*source));
        wanted.map(move |(index, source)| Self::new(db, index, source))
    }

    /// The part of a range of the file that lies in this item.
    pub(super) fn within(self, range: TextRange) -> Option<TextRange> {
        Some(self.source.extent.intersect(range)? - self.source.extent.start())
    }

    pub(super) fn term(self) -> Option<Term<'db>> {
        let (Some(Owner::Def(def)), Some((body, map))) = (self.owner, self.source.item.term()) else {
            return None;
        };
        Some(Term { site: self, def, body, map })
    }

    pub(super) fn scope(self) -> Scope<'db> {
        scope(self.db, self.source.file)
    }

    pub(super) fn is_json(self) -> bool {
        is_json(self.db, self.source.file)
    }

    pub(super) fn text(self) -> &'db str {
        self.source.text(self.db)
    }

    pub(super) fn tree(self) -> Tree {
        Tree(parse(self.text()).green)
    }

    /// Where one of the item's own ranges lies in the file.
    pub(super) fn in_file(self, range: TextRange) -> TextRange {
        self.source.span(range).range
    }

    /// The tokens in `range` that are not trivia. The range must start where a token does.
    pub(super) fn tokens(self, range: TextRange) -> impl Iterator<Item = Token> {
        let significant = tokens(&self.text()[range]).filter(|token| !token.kind.is_trivia());
        significant.map(move |token| Token { range: token.range + range.start(), ..token })
    }

    pub(super) fn names(self, range: TextRange) -> impl Iterator<Item = TextRange> {
        self.tokens(range).filter(|token| token.kind == SyntaxKind::Name).map(|token| token.range)
    }
}

impl<'db> Term<'db> {
    pub(super) fn of(db: &'db dyn Db, def: Def<'db>) -> Option<Self> {
        Site { db, source: def.body_source(db)?, owner: Some(Owner::Def(def)) }.term()
    }

    /// The smallest expression that holds `range`. One that only ends at a cursor comes last.
    pub(super) fn expr_around(self, range: TextRange) -> Option<ExprId> {
        let around = self.map.exprs.iter().filter(|(_, own)| own.contains_range(range) && !own.is_empty());
        around.min_by_key(|(_, own)| (own.end() == range.start(), own.len())).map(|(id, _)| id)
    }

    pub(super) fn hole_at(self, range: TextRange) -> Option<ExprId> {
        self.expr_around(range).filter(|expr| matches!(self.body[*expr], Expr::Hole(_)))
    }

    /// The expressions that are written inside `range`.
    pub(super) fn exprs_within(self, range: TextRange) -> impl Iterator<Item = ExprId> {
        self.map.exprs.iter().filter(move |(_, own)| range.contains_range(**own)).map(|(id, _)| id)
    }

    pub(super) fn level_kind(self, binder: BinderId) -> LevelKind {
        self.body[self.body[binder].level].kind
    }

    /// The expression that a selection stands for, with or without its spaces and parentheses.
    pub(super) fn selected(self, range: TextRange) -> Option<ExprId> {
        let is_paren = |token: &Token| matches!(token.kind, SyntaxKind::LParen | SyntaxKind::RParen);
        let mut inner = self.site.tokens(range).filter(|token| !is_paren(token)).map(|token| token.range);
        let first = inner.next()?;
        self.expr_around(inner.fold(first, TextRange::cover))
    }
}
