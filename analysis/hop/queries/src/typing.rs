//! The types of definitions, as queries that an edit runs again only as far as some type changes.

mod ahead;
mod links;
mod order;
mod owner;
mod verdicts;
mod vocabulary;
mod world;

use std::{borrow::Cow, sync::Arc};

use hop_base::{Db, File, Name, with_stack};
use hop_terms::Body;
use hop_types::{Abbreviation, Context, Inferred, Layers, Layout, Probe, Problem, Scheme, Signature};

use self::{
    ahead::prepare_imports,
    order::group_of,
    verdicts::{Execution, Verdict, doubtful_defs},
};
pub use self::{
    ahead::{prepare, warm_up},
    links::links,
    owner::Owner,
    world::Program,
};
use crate::{AliasDef, Def, outline, scope};

/// A definition's type as its users see it, and whether inference had nothing to say.
#[derive(Debug)]
struct Typed {
    scheme: Arc<Layers>,
    /// The type to show, if an error makes it another.
    uncut: Option<Box<Scheme>>,
    /// It is left out of equality, so that an error which leaves a type as it was does not have its users
    /// inferred again.
    verdict: Verdict,
}

impl PartialEq for Typed {
    fn eq(&self, other: &Self) -> bool {
        self.scheme == other.scheme && self.uncut == other.uncut
    }
}

#[salsa::tracked]
fn typed<'db>(db: &'db dyn Db, def: Def<'db>) -> Typed {
    let verdict = |is_clean| Verdict { is_clean, execution: Execution::new() };
    if def.signature(db).is_some() {
        let scheme = signature(db, def).map_or_else(Scheme::never, |signature| signature.scheme().clone());
        return Typed { scheme: Arc::new(scheme.into()), uncut: None, verdict: verdict(false) };
    }
    let program = Program::new(db);
    let (is_clean, (scheme, uncut)) = with_stack(|| match group_of(db, def) {
        Some((group, index)) => {
            let inferred = inferred_together(db, group[0]);
            (inferred.is_clean, inferred.member(&program, index))
        }
        None => {
            let inferred = hop_types::infer(&program, &[Owner::Def(def).id()], None);
            (inferred.is_clean, inferred.into_only())
        }
    });
    Typed { scheme, uncut: uncut.map(Box::new), verdict: verdict(is_clean) }
}

#[salsa::tracked]
fn inferred_together<'db>(db: &'db dyn Db, first: Def<'db>) -> Inferred {
    hop_types::infer(&Program::new(db), &world::group_ids(db, first), None)
}

/// The type that a definition's users see. Outside a query, call [`prepare`] on its file first.
pub fn scheme<'db>(db: &'db dyn Db, def: Def<'db>) -> Cow<'db, Scheme> {
    typed(db, def).scheme.scheme()
}

#[salsa::tracked]
fn resolved_signature<'db>(db: &'db dyn Db, def: Def<'db>) -> Result<Signature, Vec<Problem>> {
    let written = def.signature(db).as_ref().ok_or_else(Vec::new)?;
    Signature::new(&Program::new(db), Owner::Def(def).id(), written, None)
}

/// A definition's signature, if it has a valid one.
pub fn signature<'db>(db: &'db dyn Db, def: Def<'db>) -> Option<&'db Signature> {
    def.signature(db).as_ref()?;
    resolved_signature(db, def).as_ref().ok()
}

#[salsa::tracked]
fn abbreviation<'db>(db: &'db dyn Db, alias: AliasDef<'db>) -> Result<Abbreviation, Vec<Problem>> {
    Abbreviation::new(&Program::new(db), Owner::Alias(alias).id(), alias.alias(db))
}

/// The aliases that a file's types may be shown with.
#[salsa::tracked(returns(deref))]
fn visible_aliases<'db>(db: &'db dyn Db, file: File) -> Vec<(Name, AliasDef<'db>)> {
    let named = |(module, alias): (Option<Name>, AliasDef<'db>)| {
        let name = alias.name(db);
        (module.map_or(name, |module| Name::new(&format!("{module}.{name}"))), alias)
    };
    scope(db, file).aliases().into_iter().map(named).collect()
}

fn abbreviations(db: &dyn Db, file: File) -> Vec<(Name, &Abbreviation)> {
    visible_aliases(db, file)
        .iter()
        .filter_map(|&(name, alias)| Some((name, abbreviation(db, alias).as_ref().ok()?)))
        .collect()
}

/// What is wrong with the types of a definition, and of those inferred together with it.
#[salsa::tracked(returns(deref))]
fn problems<'db>(db: &'db dyn Db, def: Def<'db>) -> Vec<Problem> {
    let (program, id) = (Program::new(db), Owner::Def(def).id());
    if def.signature(db).is_none() {
        return hop_types::problems(&program, &world::group_ids(db, def));
    }
    match resolved_signature(db, def) {
        Ok(signature) if def.body(db).is_none() || signature.is_kept(&program, id, None) => Vec::new(),
        Ok(signature) => signature.problems(&program, id),
        Err(problems) => problems.clone(),
    }
}

/// Every problem with the types of a file. No query may call this.
pub fn type_problems(db: &dyn Db, file: File) -> Vec<&Problem> {
    prepare_imports(db, file);
    let aliases = outline(db, file).aliases.iter().filter(|alias| !alias.is_broken(db));
    let mut all: Vec<_> =
        aliases.filter_map(|&alias| abbreviation(db, alias).as_ref().err()).flatten().collect();
    all.extend(doubtful_defs(db, file).into_iter().flat_map(|def| problems(db, def)));
    all
}

/// The inferred type of a definition whose signature is of no use.
fn despite_signature<'db>(db: &'db dyn Db, def: Def<'db>) -> Option<Scheme> {
    def.signature(db).as_ref()?;
    let (scheme, uncut) = hop_types::infer(&Program::new(db), &[Owner::Def(def).id()], None).into_only();
    uncut.or_else(|| Some(scheme.scheme().into_owned()))
}

/// A definition's signature, or else its readable type with the aliases of `file`.
pub fn readable_type<'db>(db: &'db dyn Db, def: Def<'db>, file: File, layout: Layout) -> String {
    shown(db, def, layout, |scheme| {
        let (world, aliases) = (&Program::new(db), &abbreviations(db, file));
        scheme.readable(Context { world, item: Owner::Def(def).id(), aliases }, layout)
    })
}

/// A definition's signature, or else its exact type.
pub fn exact_type<'db>(db: &'db dyn Db, def: Def<'db>, layout: Layout) -> String {
    shown(db, def, layout, |scheme| scheme.exact(layout))
}

fn shown<'db>(db: &'db dyn Db, def: Def<'db>, layout: Layout, view: impl Fn(&Scheme) -> String) -> String {
    if let Some(signature) = signature(db, def) {
        return signature.show(layout);
    }
    prepare(db, def.file(db));
    let Typed { scheme, uncut, .. } = typed(db, def);
    view(despite_signature(db, def).as_ref().or(uncut.as_deref()).unwrap_or(&scheme.scheme()))
}

/// Solves a definition again, to tell the types of its parts. Its places are made with [`Owner::place`].
///
/// A `draft` stands in for its body, and has the same references.
pub fn probe<'db>(db: &'db dyn Db, def: Def<'db>, draft: Option<Body>) -> Option<Probe<'db>> {
    prepare(db, def.file(db));
    let (group, aliases) = (world::group_ids(db, def), abbreviations(db, def.file(db)));
    let mut program = Program::new(db);
    program.draft = draft.map(|body| (Owner::Def(def).id(), body));
    Probe::new(Box::new(program), Owner::Def(def).id(), &group, signature(db, def), aliases)
}
