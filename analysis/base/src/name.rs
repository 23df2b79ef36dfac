//! Interned names and labels.

use std::{
    borrow::Borrow,
    cmp::Ordering,
    fmt,
    hash::{BuildHasher, Hash, Hasher},
    sync::{Mutex, PoisonError},
};

use rustc_hash::{FxBuildHasher, FxHashSet};

/// A string that is copied, compared and hashed as one word.
///
/// Order and hash follow the text, never the address, so results do not depend on what was interned first.
/// The text is never freed: intern names and labels, and not the contents of string literals.
#[derive(Clone, Copy, salsa::SalsaValue)]
pub struct Name(&'static Entry);

struct Entry {
    /// The first eight bytes, which decide most comparisons.
    prefix: u64,
    hash: u64,
    text: Box<str>,
}

#[derive(PartialEq, Eq)]
struct ByText(Name);

impl Hash for ByText {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_str().hash(state);
    }
}

impl Borrow<str> for ByText {
    fn borrow(&self) -> &str {
        self.0.as_str()
    }
}

const SHARDS: usize = 32;
static INTERNED: [Mutex<FxHashSet<ByText>>; SHARDS] =
    [const { Mutex::new(FxHashSet::with_hasher(FxBuildHasher)) }; SHARDS];

impl Name {
    pub fn new(text: &str) -> Self {
        let hash = FxBuildHasher.hash_one(text);
        let shard = &INTERNED[(hash >> 32) as usize % SHARDS];
        let mut interned = shard.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = interned.get(text) {
            return known.0;
        }
        let prefix =
            u64::from_be_bytes(std::array::from_fn(|i| text.as_bytes().get(i).copied().unwrap_or(0)));
        let name = Self(Box::leak(Box::new(Entry { prefix, hash, text: text.into() })));
        interned.insert(ByText(name));
        name
    }

    pub fn as_str(self) -> &'static str {
        &self.0.text
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Name {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.0.prefix.cmp(&other.0.prefix).then_with(|| self.0.text.cmp(&other.0.text))
    }
}

impl PartialOrd for Name {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Name;

    #[test]
    fn names_sort_as_their_texts_do() {
        let texts = ["", "a", "a\0", "ab", "abcdefgh", "abcdefgh1", "abcdefgh2", "b", "é"];
        let mut names: Vec<_> = texts.iter().rev().map(|text| Name::new(text)).collect();
        names.sort();
        assert_eq!(names, texts.map(Name::new));
    }
}
