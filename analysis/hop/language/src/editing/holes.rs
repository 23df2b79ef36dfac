//! Typed holes: what is wanted at a `?`, and which names would do.

use hop_base::{Db, Diagnostic, Span};

use super::{completion::fitting_names, inferred::Probe, site::Site};

/// This runs on every keystroke, so only a file's first holes are typed, and fewer still are tried with names.
const TYPED: usize = 32;
const TRIED: usize = 4;
const FITS_SHOWN: usize = 5;

/// Adds the types to the `hole` diagnostics among these.
pub(crate) fn explain_holes(db: &dyn Db, diagnostics: &mut [Diagnostic]) {
    let holes = diagnostics.iter_mut().filter(|diagnostic| diagnostic.code == "hole");
    for (index, diagnostic) in holes.take(TYPED).enumerate() {
        let Some((wanted, fits)) = inspect(db, diagnostic.span, if index < TRIED { FITS_SHOWN } else { 0 })
        else {
            continue;
        };
        diagnostic.message = format!("this hole stands for a term of type `{wanted}`");
        if !fits.is_empty() {
            diagnostic.message += &format!("\nNames that fit: `{}`.", fits.join("`, `"));
        }
        for name in fits {
            *diagnostic = diagnostic.clone().with_fix(format!("Fill with `{name}`"), diagnostic.span, name);
        }
    }
}

/// The type wanted at a hole, and at most `most` names that fit, as they must be written there.
fn inspect(db: &dyn Db, span: Span, most: usize) -> Option<(String, Vec<String>)> {
    let (site, range) = Site::of_span(db, span)?;
    let term = site.term()?;
    let hole = term.hole_at(range)?;
    let probe = Probe::new(term);
    let fits = fitting_names(term, &probe, hole, most).into_iter().map(|(written, _)| written);
    Some((probe.wanted(hole)?, fits.collect()))
}
