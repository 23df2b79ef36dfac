//! Files as salsa inputs, and places in them.

use std::{
    any::{Any, TypeId},
    borrow::Cow,
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::Db;

/// There is one `File` per canonical path, whether or not anything is there. Get it from [`Db::file`].
#[salsa::input(debug)]
#[derive(PartialOrd, Ord)]
pub struct File {
    #[returns(deref)]
    pub path: PathBuf,
    pub contents: Contents,
    /// Part of the binary, as the prelude is. Its path is only a name, and it cannot be edited.
    #[returns(copy)]
    pub is_embedded: bool,
    pub(crate) leftovers: Leftovers,
    /// For an input of a REPL, the inputs and loaded files before it, newest first. It sees all their names.
    #[default]
    #[returns(deref)]
    pub inherits: Vec<File>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents {
    /// Decoded, without a byte-order mark, and with its line ends as they were: LF, CRLF or CR.
    pub text: Arc<str>,
    pub fault: Option<Fault>,
}

/// Why a file's text is absent or not to be trusted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    Missing,
    /// A folder, a device, too large, or not permitted. The reason reads after a colon: "it is a folder".
    Unreadable(String),
    /// Not in an encoding that we read. The text has replacement characters, and `range` is the first.
    Encoding {
        range: TextRange,
        message: String,
    },
}

impl Contents {
    pub fn text(text: impl Into<Arc<str>>) -> Self {
        Self { text: text.into(), fault: None }
    }

    pub fn fault(fault: Fault) -> Self {
        Self { text: Arc::default(), fault: Some(fault) }
    }
}

/// The last value of each type that [`File::reusing`] has computed.
#[derive(Debug, Default)]
pub struct Leftovers(Mutex<FxHashMap<TypeId, Arc<dyn Any + Send + Sync>>>);

impl File {
    /// An input of a REPL, as if it lay in the current folder. Unlike an edit, making one invalidates nothing.
    pub fn typed(db: &dyn Db, name: &str, text: &str, inherits: Vec<File>) -> Self {
        let path = db.disk().canonical(name.as_ref());
        Self::builder(path, Contents::text(text), false, Leftovers::default()).inherits(inherits).new(db)
    }

    /// The last part of its path, as messages show it.
    pub fn name(self, db: &dyn Db) -> Cow<'_, str> {
        self.path(db).file_name().unwrap_or_default().to_string_lossy()
    }

    pub fn text(self, db: &dyn Db) -> &str {
        &self.contents(db).text
    }

    /// Computes a value from its own last result for this file, as an incremental parser does.
    ///
    /// Salsa does not see that result, so it may only save work: the value must be the same without it.
    pub fn reusing<T: Any + Send + Sync>(self, db: &dyn Db, compute: impl FnOnce(Option<&T>) -> T) -> Arc<T> {
        let slots = || self.leftovers(db).0.lock().unwrap_or_else(PoisonError::into_inner);
        let previous = slots().get(&TypeId::of::<T>()).cloned();
        let value = Arc::new(compute(previous.as_deref().and_then(|previous| previous.downcast_ref())));
        slots().insert(TypeId::of::<T>(), value.clone());
        value
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: File,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub file: File,
    pub offset: TextSize,
}
