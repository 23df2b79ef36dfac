//! What phrases define, and what a phrase sees of those before it.

use std::sync::Arc;

use hop_base::{Name, TextRange};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::types::{DataType, Head, Id, Origin, Scheme};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Value(Name),
    Constructor(Name),
    Type(Name),
    /// A phrase that settles a weak variable defines it, for those after it.
    Weak(Id),
}

impl Key {
    pub(crate) fn is_type(self) -> bool {
        matches!(self, Self::Type(_))
    }

    pub(crate) fn name(self) -> Option<Name> {
        match self {
            Self::Value(name) | Self::Constructor(name) | Self::Type(name) => Some(name),
            Self::Weak(_) => None,
        }
    }
}

/// All that a later phrase can learn of a definition. While it stays equal, no later phrase is checked again.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Value { scheme: Scheme, trust: Trust },
    Constructor(Constructor),
    Type { data: DataType, arity: usize, constructors: Vec<Name> },
    Weak(Scheme),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    Sound,
    /// Its phrase uses a broken definition, so its type may be too general.
    Doubtful,
    /// Its phrase has an error. It fits every use, so that the error is reported once.
    Broken,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Constructor {
    pub(crate) name: Name,
    /// The phrase that declares it, as in an [`Id`].
    pub(crate) phrase: u32,
    pub(crate) takes_argument: bool,
    pub(crate) hiding: Option<Hiding>,
    /// The variables of `Exist` or `All`, which are the scheme's first parameters.
    pub(crate) hidden: Vec<Name>,
    /// `argument -> result`, or just the result.
    pub(crate) scheme: Scheme,
}

impl Constructor {
    /// The head of the type that it makes.
    pub(crate) fn result(&self) -> Head {
        self.scheme
            .head(self.scheme.children(Scheme::ROOT, Head::Arrow).map_or(Scheme::ROOT, |[_, result]| result))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hiding {
    Exist,
    All,
}

impl Meaning {
    pub(crate) fn scheme(&self) -> Option<&Scheme> {
        match self {
            Self::Value { scheme, .. }
            | Self::Weak(scheme)
            | Self::Constructor(Constructor { scheme, .. }) => Some(scheme),
            Self::Type { .. } => None,
        }
    }

    /// The type to show, which a broken definition lacks.
    pub(crate) fn known_scheme(&self) -> Option<&Scheme> {
        self.scheme().filter(|_| self.trust() != Trust::Broken)
    }

    pub(crate) fn constructor(&self) -> Option<&Constructor> {
        if let Self::Constructor(constructor) = self { Some(constructor) } else { None }
    }

    pub(crate) fn trust(&self) -> Trust {
        if let Self::Value { trust, .. } = self { *trust } else { Trust::Sound }
    }
}

/// A definition, with its positions in its phrase.
#[derive(Clone, Debug)]
pub(crate) struct Export {
    pub(crate) key: Key,
    pub(crate) meaning: Arc<Meaning>,
    pub(crate) name_range: TextRange,
    pub(crate) range: TextRange,
    /// Those of the meaning's scheme.
    pub(crate) origins: Box<[Origin]>,
}

impl Export {
    /// What has no place in the text.
    pub(crate) fn unplaced(key: Key, meaning: Meaning, origins: Box<[Origin]>) -> Self {
        let range = TextRange::default();
        Self { key, meaning: Arc::new(meaning), name_range: range, range, origins }
    }
}

/// A question that a phrase asked of its scope, and the answer.
#[derive(Clone, Debug)]
pub(crate) struct Read {
    pub(crate) key: Key,
    pub(crate) meaning: Option<Arc<Meaning>>,
}

/// Which export of which phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) phrase: u32,
    pub(crate) export: u32,
}

type Definitions = SmallVec<[(Place, Arc<Meaning>); 1]>;

/// Every definition of each key, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index(FxHashMap<Key, Definitions>);

impl Index {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self(FxHashMap::with_capacity_and_hasher(capacity, Default::default()))
    }

    pub(crate) fn add(&mut self, phrase: usize, exports: &[Export]) {
        for (export, at) in exports.iter().zip(0..) {
            let place = Place { phrase: phrase as u32, export: at };
            self.0.entry(export.key).or_default().push((place, export.meaning.clone()));
        }
    }

    /// Takes the names of `phrase` and later ones out of scope. What they settled stays settled.
    pub(crate) fn forget_names_from(&mut self, phrase: usize) {
        for (_, definitions) in self.0.iter_mut().filter(|(key, _)| key.name().is_some()) {
            definitions.retain(|(place, _)| (place.phrase as usize) < phrase);
        }
    }

    fn last_before(&self, key: Key, phrase: usize) -> Option<&(Place, Arc<Meaning>)> {
        let definitions = self.0.get(&key)?;
        definitions[..definitions.partition_point(|(place, _)| (place.phrase as usize) < phrase)].last()
    }
}

/// What is defined before a phrase.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) builtins: &'a Index,
    pub(crate) index: &'a Index,
    pub(crate) phrase: usize,
}

impl<'a> Scope<'a> {
    pub(crate) fn meaning(self, key: Key) -> Option<&'a Arc<Meaning>> {
        let definition =
            self.index.last_before(key, self.phrase).or_else(|| self.builtins.last_before(key, usize::MAX));
        definition.map(|(_, meaning)| meaning)
    }

    /// `None` for what is built in or not defined.
    pub(crate) fn place(self, key: Key) -> Option<Place> {
        self.index.last_before(key, self.phrase).map(|(place, _)| *place)
    }

    /// Every key that has a meaning, in no order. One that hides a built-in comes twice.
    pub(crate) fn keys(self) -> impl Iterator<Item = Key> + 'a {
        let defined = self.index.0.keys().filter(move |key| self.place(**key).is_some());
        defined.chain(self.builtins.0.keys()).copied()
    }

    pub(crate) fn still_answers(self, read: &Read) -> bool {
        // `Arc` compares addresses first.
        self.meaning(read.key) == read.meaning.as_ref()
    }
}

/// The questions of one phrase, each asked once.
#[derive(Debug, Default)]
pub(crate) struct Reads {
    pub(crate) list: Vec<Read>,
    positions: FxHashMap<Key, u32>,
}

impl Reads {
    /// The read's index, if the key has a meaning.
    pub(crate) fn ask(&mut self, scope: Scope<'_>, key: Key) -> Option<(u32, &Arc<Meaning>)> {
        let read = *self.positions.entry(key).or_insert_with(|| {
            self.list.push(Read { key, meaning: scope.meaning(key).cloned() });
            self.list.len() as u32 - 1
        });
        Some((read, self.list[read as usize].meaning.as_ref()?))
    }
}
