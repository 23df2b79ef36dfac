//! Advice for a name that a quote has captured, with the `^`s that would free it.

use hop_base::Name;
use hop_terms::{Body, Expr, LevelId, LevelKind};

use super::{advice::Advice, finding::Party};
use crate::{Part, Place, Remedy, tree::descendants};

impl Advice<'_> {
    /// A quote captures every free name, even that of a definition which the writer had in mind.
    pub(super) fn captured(&mut self, function: &Party, name: Name) -> bool {
        let reader = self.reader;
        let Some((place, body, Expr::Quote { level, body: inside } | Expr::Lambda { level, body: inside })) =
            reader.written(function.site)
        else {
            return false;
        };
        let level_at = |place: Place| match reader.at(place) {
            Some(Expr::Lambda { level, .. } | Expr::Quote { level, .. } | Expr::Let { level, .. }) => {
                Some(*level)
            }
            _ => None,
        };
        let levels_around = |place: Place| {
            std::iter::successors(reader.parent(place), |&it| reader.parent(it)).filter_map(level_at)
        };
        let declares = |body: &Body, level: LevelId| {
            body[level].kind != LevelKind::Open
                && body[level].binders.iter().any(|&binder| body[binder].name == name)
        };
        let outer: Vec<_> = levels_around(place).collect();
        let declared = outer.iter().position(|&level| declares(body, level));
        if body[*level].kind != LevelKind::Open
            || declared.is_none() && !reader.world.is_defined(place.item, name)
        {
            return false;
        }
        let passed = &outer[..declared.unwrap_or(outer.len())];
        let beyond = passed
            .iter()
            .rposition(|&level| body[level].kind == LevelKind::Open)
            .map_or(0, |index| index + 1);
        let is_mention = |&id: &_| matches!(body[id], Expr::Local(it) if body[it].level == *level && body[it].name == name);
        let escape = |id| {
            let mention = Place { part: Part::Expr(id), ..place };
            (mention, 1 + beyond + levels_around(mention).take_while(|around| around != level).count())
        };
        let mentions: Vec<_> = descendants(body, *inside).filter(is_mention).map(escape).collect();
        let carets = "^".repeat(mentions.first().map_or(1, |&(_, count)| count));
        self.say(format!(
            "A quote or `(*)` captures every free name. Write `{carets}{name}` to mean the definition."
        ));
        self.remedies.push(Remedy::Escape(name, mentions));
        true
    }
}
