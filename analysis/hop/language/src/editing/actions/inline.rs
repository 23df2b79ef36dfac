//! Replaces one use of a definition or a local, or every use in the file, by what it stands for.

use hop_base::{Edit, Fix, Name, TextRange};
use hop_queries::is_private;
use hop_syntax::SyntaxKind as K;
use hop_terms::{BinderId, Expr, ExprId, LevelKind, local_removal};

use super::{counts_levels, fitted};
use crate::editing::{
    mentions::{Mention, Thing},
    occurrences::search,
    site::{Site, Term},
};

/// What a name stands for.
struct Value {
    text: String,
    is_atom: bool,
    /// The names that it takes from around it, each with its binder unless it is global.
    free: Vec<(Name, Option<BinderId>)>,
}

pub(super) fn inline(term: Term, range: TextRange) -> Option<Fix> {
    let (site, db) = (term.site, term.site.db);
    let mention = site.mention_at(range.start()).filter(|mention| mention.range.contains_range(range))?;
    let Mention { name, thing, .. } = mention;
    let (home, name_range, root) = match thing {
        Thing::Def(def) if def.file(db) == site.source.file && !def.is_broken(db) => {
            let home = Term::of(db, def)?;
            (home, home.site.source.item.name_range, home.body.root)
        }
        Thing::Local(binder) => (term, term.map.binders[binder], term.body[binder].value?),
        _ => return None,
    };
    let value =
        value(home, name_range, root).filter(|value| value.free.iter().all(|(free, _)| *free != name))?;
    if !mention.is_definition {
        return Some(Fix {
            title: format!("Inline `{name}` here"),
            edits: vec![replacement(site, mention, &value)?],
        });
    }
    let (uses, removed) = match thing {
        Thing::Def(def) => {
            // Other files may use a public definition, so that stays.
            let sources = [def.signature_source(db), def.body_source(db)]
                .into_iter()
                .flatten()
                .filter(|_| is_private(name));
            (search(db, &[site.source.file], name, thing), sources.map(|source| source.removal(db)).collect())
        }
        _ => {
            let uses = site
                .mentions_of(name)
                .into_iter()
                .filter(|other| other.thing == thing)
                .map(|other| (site, other));
            (
                uses.collect(),
                Vec::from_iter(
                    local_removal(site.text(), name_range.start()).map(|range| site.source.span(range)),
                ),
            )
        }
    };
    let uses = uses.into_iter().filter(|(_, mention)| mention.value.is_some());
    let mut edits = uses
        .map(|(site, mention)| replacement(site, mention, &value))
        .collect::<Option<Vec<_>>>()
        .filter(|edits| !edits.is_empty())?;
    edits.extend(removed.into_iter().map(|span| Edit { span, text: String::new() }));
    Some(Fix { title: format!("Inline every use of `{name}`"), edits })
}

fn value(home: Term, name: TextRange, root: ExprId) -> Option<Value> {
    let Term { site, body, map, .. } = home;
    let range = map.exprs[root];
    if counts_levels(site, range) {
        return None;
    }
    let mut depth = 0;
    let is_own_equals = |token: &hop_syntax::Token| {
        depth += i32::from(token.kind.closer().is_some()) - i32::from(token.kind.is_closer());
        token.kind == K::Equals && depth == 0
    };
    let equals = site.tokens(TextRange::new(name.end(), range.end())).find(is_own_equals)?.range;
    let text = match range.start() < equals.start() {
        true => format!(
            "\\{}->{}",
            &site.text()[TextRange::new(range.start(), equals.start())],
            &site.text()[TextRange::new(equals.end(), range.end())]
        ),
        false => site.text()[range].into(),
    };
    let inside = body.exprs.iter().filter(|(id, _)| range.contains_range(map.exprs[*id]));
    let free = inside.filter_map(|(_, expr)| match *expr {
        Expr::Global(reference) => Some((body[reference].name, None)),
        Expr::Local(binder) if !range.contains_range(map.levels[body[binder].level]) => {
            Some((body[binder].name, Some(binder)))
        }
        _ => None,
    });
    let is_compound = matches!(
        body[root],
        Expr::Lambda { .. } | Expr::Let { .. } | Expr::If { .. } | Expr::Binary { .. } | Expr::Steps { .. }
    );
    let is_atom = !is_compound && !text.starts_with('-');
    Some(Value { text: text.replace("\r\n", "\n").replace('\r', "\n"), is_atom, free: free.collect() })
}

/// `None` if a name in the value would mean something else at this use.
fn replacement(site: Site, mention: Mention, value: &Value) -> Option<Edit> {
    let Term { body, map, .. } = site.term().filter(|_| !site.source.item.is_broken)?;
    let range = map.exprs[mention.value?];
    let levels: Vec<_> = body.levels_around(map, range).map(|level| &body[level]).collect();
    let is_kept = |(name, binder): &(Name, Option<BinderId>)| {
        let own = |level: &hop_terms::Level| {
            level.binders.iter().copied().find(|binder| body[*binder].name == *name)
        };
        match levels.iter().find(|level| level.kind == LevelKind::Open || own(level).is_some()) {
            Some(level) => binder.is_some() && own(level) == *binder,
            None => binder.is_none(),
        }
    };
    let text = fitted(site, range, &value.text, value.is_atom);
    value.free.iter().all(is_kept).then(|| Edit { span: site.source.span(range), text })
}
