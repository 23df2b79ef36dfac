//! The names that a generated term may use, and how to spell each past the levels that hide it.

use fastrand::Rng;

use super::shape::Shape;

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) name: String,
    /// Typed terms leave alone a name that has none.
    pub(super) shape: Option<Shape>,
    /// The variables of the shape that each use chooses anew.
    pub(super) generic: Vec<u32>,
}

impl Entry {
    pub(super) fn new(name: &str, shape: &Shape) -> Self {
        Self { shape: Some(shape.clone()), ..Self::untyped(name) }
    }

    pub(super) fn untyped(name: &str) -> Self {
        Self { name: name.to_owned(), shape: None, generic: Vec::new() }
    }
}

#[derive(Clone, Default)]
pub(super) struct Level {
    pub(super) entries: Vec<Entry>,
    /// A quote or `(*)`, which hides every name.
    pub(super) is_open: bool,
    pub(super) name: Option<String>,
}

impl Level {
    pub(super) fn of(entries: impl IntoIterator<Item = Entry>) -> Self {
        Self { entries: entries.into_iter().collect(), ..Self::default() }
    }

    /// The parameter that declares a level of named parameters.
    pub(super) fn parameter(&self) -> String {
        let names: Vec<_> = self.entries.iter().map(|entry| entry.name.as_str()).collect();
        let prefix = self.name.as_ref().map_or(String::new(), |name| format!("{name}@"));
        format!("{prefix}({})", if self.is_open { "*".into() } else { names.join(" ") })
    }
}

#[derive(Default)]
pub(super) struct Scope {
    pub(super) definitions: Vec<Entry>,
    /// The innermost is the last.
    pub(super) levels: Vec<Level>,
}

impl Scope {
    /// Every entry with its spelling, the innermost first.
    pub(super) fn visible(&self, rng: &mut Rng) -> Vec<(String, Entry)> {
        let levels = self.levels.iter().rev().map(|level| (&level.entries, level.name.as_ref()));
        let mut visible = Vec::new();
        for (distance, (entries, level_name)) in levels.chain([(&self.definitions, None)]).enumerate() {
            for entry in entries {
                let hides =
                    |level: &Level| level.is_open || level.entries.iter().any(|e| e.name == entry.name);
                let nearer = &self.levels[self.levels.len() - distance..];
                let needed = nearer.iter().position(hides).map_or(0, |outermost| distance - outermost);
                let prefix = match level_name {
                    Some(level) if rng.bool() => format!("{level}@"),
                    _ if rng.u8(..8) == 0 => "^".repeat(rng.usize(needed..=distance)),
                    _ => "^".repeat(needed),
                };
                visible.push((prefix + &entry.name, entry.clone()));
            }
        }
        visible
    }
}
