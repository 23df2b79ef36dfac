//! The names below the scope stack: a file's own, then those of its imports, then the prelude's.

use hop_base::{Db, File, Name};
use hop_terms::Reference;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    AliasDef, Def,
    exports::{Defined, Exports, defined, exports},
    imports, is_json, module_record, outline, prelude, sound_imports,
};

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Meaning<'db> {
    Def(Def<'db>),
    /// The `as` name of an import, with its index among the file's imports and then those that it inherits.
    Module(u32),
}

/// What a reference means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Resolution<'db> {
    /// A definition, the record of a module's definitions, or a JSON file's value.
    Def(Def<'db>),
    /// The reference is the `m` of `m.f`, and the whole selection means this definition.
    Member(Def<'db>),
    /// It has been reported, or an error that explains it has.
    Unknown,
}

impl<'db> Resolution<'db> {
    pub fn def(self) -> Option<Def<'db>> {
        match self {
            Self::Def(def) | Self::Member(def) => Some(def),
            Self::Unknown => None,
        }
    }
}

/// What a file's imports bring in. A later import shadows an earlier one.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Brought<'db> {
    values: FxHashMap<Name, Meaning<'db>>,
    aliases: FxHashMap<Name, AliasDef<'db>>,
    /// For a name that two plain imports bring, the definition that is shadowed.
    pub(crate) shadowed: FxHashMap<Name, Def<'db>>,
}

#[salsa::tracked]
pub(crate) fn brought<'db>(db: &'db dyn Db, file: File) -> Brought<'db> {
    let (mut brought, mut import_count) = (imported_by(db, file), imports(db, file).len() as u32);
    for &earlier in file.inherits(db) {
        let (own, imported) = (defined(db, earlier), imported_by(db, earlier));
        let own_values = own.values.iter().map(|(name, def)| (*name, Meaning::Def(*def)));
        for (name, meaning) in own_values.chain(imported.values) {
            brought.values.entry(name).or_insert(match meaning {
                Meaning::Module(index) => Meaning::Module(import_count + index),
                meaning => meaning,
            });
        }
        for (name, alias) in own.aliases.iter().chain(&imported.aliases) {
            brought.aliases.entry(*name).or_insert(*alias);
        }
        import_count += imports(db, earlier).len() as u32;
    }
    brought
}

fn imported_by(db: &dyn Db, file: File) -> Brought<'_> {
    let mut brought = Brought::default();
    for import in sound_imports(db, file).filter(|import| import.name.is_none()) {
        let exports = exports(db, import.target);
        for (name, def) in exports.values() {
            if let Some(Meaning::Def(earlier)) = brought.values.insert(name, Meaning::Def(def))
                && earlier != def
            {
                brought.shadowed.insert(name, earlier);
            }
        }
        brought.aliases.extend(exports.aliases());
    }
    // A name that the file itself spells out wins over one that merely comes along.
    for (index, import) in imports(db, file).iter().enumerate().rev() {
        brought.values.extend(import.name.map(|name| (name, Meaning::Module(index as u32))));
    }
    brought
}

/// The prelude, without the look-up by path.
#[salsa::tracked(returns(copy))]
fn prelude_file(db: &dyn Db) -> File {
    prelude(db)
}

/// Getting one costs a few salsa reads, and each look-up in it a hash.
#[derive(Clone, Copy)]
pub struct Scope<'db> {
    db: &'db dyn Db,
    pub(crate) file: File,
    pub(crate) own: &'db Defined<'db>,
    pub(crate) brought: &'db Brought<'db>,
}

pub fn scope(db: &dyn Db, file: File) -> Scope<'_> {
    Scope { db, file, own: defined(db, file), brought: brought(db, file) }
}

impl<'db> Scope<'db> {
    pub fn own(self, name: Name) -> Option<Def<'db>> {
        self.own.values.get(&name).copied()
    }

    pub fn meaning(self, name: Name) -> Option<Meaning<'db>> {
        let own = self.own(name).map(Meaning::Def);
        own.or_else(|| self.brought.values.get(&name).copied())
            .or_else(|| self.prelude().value(name).map(Meaning::Def))
    }

    pub fn resolve(self, reference: Reference) -> Resolution<'db> {
        let found = self.meaning(reference.name).and_then(|meaning| match meaning {
            Meaning::Def(def) => Some(Resolution::Def(def)),
            Meaning::Module(index) => {
                let module = self.imported(index)?;
                match reference.member.filter(|_| !is_json(self.db, module)) {
                    Some(member) => exports(self.db, module).value(member).map(Resolution::Member),
                    None => Some(Resolution::Def(module_record(self.db, module))),
                }
            }
        });
        found.unwrap_or(Resolution::Unknown)
    }

    /// The HOP file that `name` stands for, if it is the `as` name of one and nothing shadows it.
    pub fn module_file(self, name: Name) -> Option<File> {
        let Meaning::Module(index) = self.meaning(name)? else { return None };
        self.imported(index).filter(|file| !is_json(self.db, *file))
    }

    /// The file of the import with this index, unless the import has a fault.
    pub fn imported(self, index: u32) -> Option<File> {
        let import = self.layers().flat_map(|file| imports(self.db, file)).nth(index as usize)?;
        import.fault.is_none().then_some(import.target)
    }

    /// Parsing the prelude takes most of a small program's time, so it waits until a name is found nowhere else.
    fn prelude(self) -> Exports<'db> {
        exports(self.db, prelude_file(self.db))
    }

    /// The file, and in a REPL those that it inherits.
    fn layers(self) -> impl Iterator<Item = File> {
        [self.file].into_iter().chain(self.file.inherits(self.db).iter().copied())
    }

    /// The index of the import that has this `as` name. In a type, no definition shadows it.
    pub fn module(self, name: Name) -> Option<u32> {
        if let Meaning::Module(index) = self.brought.values.get(&name)? { Some(*index) } else { None }
    }

    /// The alias that `module.name` or `name` means.
    pub fn alias(self, module: Option<Name>, name: Name) -> Option<AliasDef<'db>> {
        if let Some(module) = module {
            return exports(self.db, self.imported(self.module(module)?)?).alias(name);
        }
        let near = self.own.aliases.get(&name).or_else(|| self.brought.aliases.get(&name));
        near.copied().or_else(|| self.prelude().alias(name))
    }

    /// Every name of a value, in no order. One that shadows another comes twice.
    pub fn names(self) -> impl Iterator<Item = Name> {
        self.own.values.keys().copied().chain(self.outer_names())
    }

    /// Those that the imports and the prelude give.
    pub fn outer_names(self) -> impl Iterator<Item = Name> {
        self.brought.values.keys().copied().chain(self.prelude().values().map(|(name, _)| name))
    }

    /// Every alias that can be written, with the module name that it needs: the file's own first, then the
    /// imported ones, then the prelude's, each in source order.
    pub fn aliases(self) -> Vec<(Option<Name>, AliasDef<'db>)> {
        let with_imports = |file| {
            let imported = sound_imports(self.db, file).map(|import| (import.name, import.target));
            [(None, file)].into_iter().chain(imported)
        };
        let files = self.layers().flat_map(with_imports).chain([(None, prelude_file(self.db))]);
        let mut seen = FxHashSet::default();
        files
            .flat_map(|(module, file)| {
                outline(self.db, file).aliases.iter().map(move |alias| (module, *alias))
            })
            .filter(|(module, alias)| {
                self.alias(*module, alias.name(self.db)) == Some(*alias) && seen.insert(*alias)
            })
            .collect()
    }
}
