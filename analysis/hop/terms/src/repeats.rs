//! Finds the names and labels that are written twice where they must differ.

use hop_base::{Name, TextRange};
use hop_syntax::quote_label;
use rustc_hash::FxHashMap;

use crate::Problem;

/// Up to this many, comparing every pair is faster than a table.
const FEW: usize = 12;

#[derive(Clone, Copy)]
pub(crate) struct Repeat {
    pub(crate) name: Name,
    pub(crate) range: TextRange,
    pub(crate) first: TextRange,
}

/// Each name that an earlier one already wrote.
pub(crate) fn repeats(names: impl ExactSizeIterator<Item = (Name, TextRange)> + Clone) -> Vec<Repeat> {
    if names.len() <= FEW {
        let first = |index, name| names.clone().take(index).find(|(earlier, _)| *earlier == name);
        let repeat = |(index, (name, range))| Some(Repeat { name, range, first: first(index, name)?.1 });
        return names.clone().enumerate().filter_map(repeat).collect();
    }
    let mut firsts = FxHashMap::default();
    let all = names.map(|(name, range)| Repeat { name, range, first: *firsts.entry(name).or_insert(range) });
    all.filter(|repeat| repeat.range != repeat.first).collect()
}

impl Repeat {
    pub(crate) fn duplicate_label(self) -> Problem {
        let message = format!("the label `{}` is written twice", quote_label(self.name.as_str()));
        Problem::error("duplicate-label", self.range, message)
            .with_related(self.first, "it is first written here")
    }

    pub(crate) fn duplicate_name(self) -> Problem {
        Problem::error("duplicate-name", self.range, format!("`{}` is defined twice", self.name))
            .with_related(self.first, "it is first defined here")
    }
}
