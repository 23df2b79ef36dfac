//! Replaces one use of a definition or a local, or every use in the file, by what it stands for.

use hop_base::{Edit, Fix, Name, TextRange};
use hop_queries::is_private;
use hop_syntax::SyntaxKind as K;
use hop_syntax_core::with_lf;
use hop_terms::{BinderId, Expr, ExprId, Level, LevelKind, local_removal};

use super::{counts_levels, fitted};
use crate::editing::{
    mentions::Mention,
    occurrences::search,
    site::{Site, Term, Tree},
    things::Thing,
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
            edits: vec![replacement(site, &site.tree(), mention, &value)?],
        });
    }
    let (mut uses, removed): (Vec<_>, Vec<_>) = match thing {
        Thing::Def(def) => {
            // Other files may use a public definition, so that stays.
            let removed = def.sources(db).filter(|_| is_private(name)).map(|source| source.removal(db));
            (search(db, &[site.source.file], name, thing), removed.collect())
        }
        _ => {
            let removed = local_removal(site.text(), name_range.start()).map(|range| site.source.span(range));
            (site.mentions_meaning(name, thing).collect(), Vec::from_iter(removed))
        }
    };
    uses.retain(|(_, mention)| mention.value.is_some());
    if uses.is_empty() {
        return None;
    }
    let mut edits = Vec::new();
    for in_one_item in uses.chunk_by(|(a, _), (b, _)| a.source.extent == b.source.extent) {
        let tree = in_one_item[0].0.tree();
        for &(site, mention) in in_one_item {
            edits.push(replacement(site, &tree, mention, &value)?);
        }
    }
    edits.extend(removed.into_iter().map(|span| Edit { span, text: String::new() }));
    Some(Fix { title: format!("Inline every use of `{name}`"), edits })
}

/// The text of the value at `range`, which is defined at `name`. That of `f x = e` is `\x -> e`.
fn text_of(site: Site, name: TextRange, range: TextRange) -> Option<String> {
    // The first `=` after a name is its own, since a parameter holds none.
    let mut after_name = site.tokens(TextRange::new(name.end(), range.end()));
    let equals = after_name.find(|token| token.kind == K::Equals)?.range;
    if equals.end() <= range.start() {
        return Some(with_lf(&site.text()[range]));
    }
    let parameters = &site.text()[TextRange::new(range.start(), equals.start())];
    let body = &site.text()[TextRange::new(equals.end(), range.end())];
    Some(with_lf(&format!("\\{parameters}->{body}")))
}

fn value(home: Term, name: TextRange, root: ExprId) -> Option<Value> {
    let Term { site, body, map, .. } = home;
    let range = map.exprs[root];
    if counts_levels(site, range) {
        return None;
    }
    let text = text_of(site, name, range)?;
    let free = home.exprs_within(range).filter_map(|expr| match body[expr] {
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
    Some(Value { text, is_atom, free: free.collect() })
}

/// `None` if a name in the value would mean something else at this use.
fn replacement(site: Site, tree: &Tree, mention: Mention, value: &Value) -> Option<Edit> {
    let Term { body, map, .. } = site.term().filter(|_| !site.source.item.is_broken)?;
    let range = map.exprs[mention.value?];
    let levels: Vec<_> = body.levels_around(map, range).map(|level| &body[level]).collect();
    let is_kept = |(name, binder): &(Name, Option<BinderId>)| {
        let own = |level: &Level| level.binders.iter().copied().find(|binder| body[*binder].name == *name);
        match levels.iter().find(|level| level.kind == LevelKind::Open || own(level).is_some()) {
            Some(level) => binder.is_some() && own(level) == *binder,
            None => binder.is_none(),
        }
    };
    let text = fitted(tree, range, &value.text, value.is_atom);
    value.free.iter().all(is_kept).then(|| Edit { span: site.source.span(range), text })
}
