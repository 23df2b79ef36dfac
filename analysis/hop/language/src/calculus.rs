//! The views of a file through the λN calculus.

use hop_base::{
    Db, File,
    language::{Job, Stop},
};
use hop_calculus::{BuiltIns, CoreType, Term, trace, translate_global};
use hop_queries::{Def, Resolution, link, outline, prelude, scope};
use hop_terms::Target;

/// `None` for a definition that has only a signature. Other definitions appear in it by name.
#[salsa::tracked]
fn translation<'db>(db: &'db dyn Db, def: Def<'db>) -> Option<Term> {
    let (body, scope) = (def.body(db).as_ref()?, scope(db, def.file(db)));
    let target =
        |reference| (scope.resolve(body[reference]) == Resolution::Unknown).then_some(Target::Unknown);
    Some(hop_calculus::translate(body, &target))
}

/// One definition, or every definition and bare term of the file.
pub(crate) fn translate<'db>(db: &'db dyn Db, file: File, only: Option<Def<'db>>) -> String {
    let defs = if only.is_some() { only.as_slice() } else { &outline(db, file).defs };
    let line = |&def: &Def<'db>| {
        let prefix = def.name(db).map_or(String::new(), |name| format!("{name} = "));
        match translation(db, def) {
            Some(term) => term.wrapped(&prefix),
            None => format!("{prefix}… -- it has a signature and no term"),
        }
    };
    Vec::from_iter(defs.iter().map(line)).join("\n")
}

/// Those of the file's definitions, in order.
#[salsa::tracked]
fn core_types(db: &dyn Db, file: File) -> Vec<CoreType> {
    let linked = link(db, outline(db, file).definitions.iter().copied());
    let built_ins = BuiltIns::declared_in(prelude(db).text(db));
    let mut types = hop_calculus::core_types(&linked.program, &built_ins, &|| db.check_cancelled());
    linked.roots.iter().filter_map(|&root| types.remove(root)).collect()
}

pub(crate) fn core_type(db: &dyn Db, file: File, definition: usize) -> String {
    core_types(db, file)[definition].to_string()
}

/// Prints the reduction of each bare term, with a blank line between two.
pub(crate) fn reduction(db: &dyn Db, file: File, most_steps: usize) -> Job {
    let linked = link(db, outline(db, file).bare_terms(db));
    Box::new(move |out, interrupt| {
        let terms = linked.roots.iter().filter_map(|&root| translate_global(&linked.program.globals[root]));
        for (index, term) in terms.enumerate() {
            let gap = (index > 0).then(String::new);
            for line in gap.into_iter().chain(trace(&linked.program, term, most_steps)) {
                if interrupt.is_raised() {
                    return Err(Stop::Interrupted);
                }
                writeln!(out, "{line}")?;
            }
        }
        Ok(())
    })
}
