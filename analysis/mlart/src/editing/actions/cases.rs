//! Adds a case for each constructor that a matching leaves out.

use hop_base::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::{Rewrite, Selection};
use crate::{
    body::{Body, Case, Expr, Pattern},
    scope::{Constructor, Key, Meaning},
    types::Head,
};

/// The smallest `match` or `function` around `selection`.
fn matching_around(body: &Body, selection: TextRange) -> Option<(TextRange, &[Case])> {
    let matchings = body.exprs.iter().filter_map(|(expr, range)| match expr {
        Expr::Match(_, cases) | Expr::Function(cases) => Some((*range, &cases[..])),
        _ => None,
    });
    matchings.filter(|(range, _)| range.contains_range(selection)).min_by_key(|(range, _)| range.len())
}

impl Selection<'_> {
    pub(super) fn missing_cases(&mut self) -> Option<Rewrite> {
        let (range, cases) = matching_around(&self.body, self.range)?;
        let last = cases.last()?;
        let scrutinee = self.inference.type_of_pattern(last.pattern);
        let scrutinee = self.inference.store.head(scrutinee);
        let missing = self.uncovered(scrutinee, cases).filter(|missing| !missing.is_empty())?;
        let separator = if self.source(range).contains(['\n', '\r']) {
            format!("\n{}", self.indent(self.body.pattern_range(last.pattern).start()))
        } else {
            " ".into()
        };
        let case = |Constructor { name, takes_argument, .. }: &Constructor| {
            let argument = if *takes_argument { " _" } else { "" };
            format!("{separator}| {name}{argument} -> failwith \"{name}\"")
        };
        let added: String = missing.into_iter().map(case).collect();
        // A matching at the end of the last case would take the new cases for its own.
        let (inside, end) = (self.body.range(last.body), TextRange::empty(range.end()));
        let ends_in_cases = self.body.exprs.iter().any(|(expr, inner)| {
            matches!(expr, Expr::Match(..) | Expr::Function(_) | Expr::Try(..))
                && inside.contains_range(*inner)
                && inner.end() == range.end()
        });
        let edits = if ends_in_cases {
            vec![self.edit(TextRange::empty(inside.start()), "("), self.edit(end, &format!("){added}"))]
        } else {
            vec![self.edit(end, &added)]
        };
        Some(Rewrite { title: "Add the missing cases".into(), edits })
    }

    /// The constructors of `scrutinee` that no case names, if every case names one.
    fn uncovered(&self, scrutinee: Head, cases: &[Case]) -> Option<Vec<&Constructor>> {
        let Head::Data(data) = scrutinee else { return None };
        let meaning = |key| self.body.visible(self.document.analysis.scope(self.phrase), key);
        let Meaning::Type { constructors, .. } = meaning(Key::Type(data.name))? else { return None };
        let covered = |case: &Case| match self.body[case.pattern] {
            Pattern::Construct { constructor, .. } => Some(self.body.constructor(constructor)?.name),
            _ => None,
        };
        let covered: FxHashSet<_> = cases.iter().map(covered).collect::<Option<_>>()?;
        let missing = constructors.iter().filter(|name| !covered.contains(name));
        missing.map(|name| meaning(Key::Constructor(*name))?.constructor()).collect()
    }

    /// The white space that starts the line of `offset`.
    fn indent(&self, offset: TextSize) -> &str {
        let before = &self.document.text[..(self.document.analysis.start(self.phrase) + offset).into()];
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }
}
