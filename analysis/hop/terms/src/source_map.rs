//! Where the parts of terms and types were written. Ranges count from the start of their item.

use hop_base::TextRange;
use la_arena::ArenaMap;

use crate::{BinderId, Body, Expr, ExprId, LabelId, LevelId, TypeId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BodyMap {
    /// Without the expression's own parentheses. The lambda of `f x = e` runs from `x` to the end of `e`.
    pub exprs: ArenaMap<ExprId, TextRange>,
    /// The declaration, or for a captured name its first mention.
    pub binders: ArenaMap<BinderId, TextRange>,
    /// The whole parameter, the `'` of a quote, or the keyword `let`.
    pub levels: ArenaMap<LevelId, TextRange>,
    /// With its quotes, if it is written as a string.
    pub labels: ArenaMap<LabelId, TextRange>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypeMap {
    pub types: ArenaMap<TypeId, TextRange>,
    pub labels: ArenaMap<LabelId, TextRange>,
}

impl Body {
    /// The binders of the levels around `range`, innermost first.
    pub fn binders_around(&self, map: &BodyMap, range: TextRange) -> impl Iterator<Item = BinderId> {
        self.levels_around(map, range).flat_map(|level| self[level].binders.iter().copied())
    }

    /// The scope stack at `range`, innermost first.
    pub fn levels_around(&self, map: &BodyMap, range: TextRange) -> impl Iterator<Item = LevelId> {
        self.exprs.iter().filter_map(move |(id, expr)| {
            let (Expr::Lambda { level, .. } | Expr::Quote { level, .. } | Expr::Let { level, .. }) = *expr
            else {
                return None;
            };
            let is_inside = map.levels[level].end() <= range.start() && range.end() <= map.exprs[id].end();
            is_inside.then_some(level)
        })
    }
}
