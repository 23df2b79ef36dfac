//! Hover: the type of a name or an expression, with its documentation.

use hop_base::{
    Db, Span, TextRange,
    language::{Description, Detail},
};
use hop_queries::module_record;
use hop_syntax::{SyntaxKind as K, Token, is_type_name, quote_label, tokens};
use hop_syntax_core::{Kind, with_lf};
use hop_terms::{BinderId, Expr, ExprId, LevelKind};
use hop_types::{Layout, Part};

use super::{
    completion::fitting_names,
    inferred::Probe,
    label_docs::label_doc,
    mentions::Mention,
    site::{Site, Term},
    things::{Role, Thing},
};

const FITS_SHOWN: usize = 12;

pub(super) fn describe(db: &dyn Db, span: Span) -> Option<Description> {
    let (site, range) = Site::of_span(db, span)?;
    // An `=` belongs to no expression that could be shown.
    let is_on_token = |token: Token| token.range.contains(range.start()) && token.kind != K::Equals;
    let mention = site.mentions_in(range).into_iter().rfind(|mention| mention.range.contains_range(range));
    let description = match mention {
        Some(mention) => of_mention(site, mention)?,
        None if site.is_json() => of_expr(site.term()?, site.term()?.expr_around(range)?)?,
        None if !range.is_empty() => of_expr(site.term()?, site.term()?.selected(range)?)?,
        None if site.tokens(site.source.item.range).any(is_on_token) => {
            of_expr(site.term()?, site.term()?.expr_around(range)?)?
        }
        None => return None,
    };
    Some(Description { range: site.in_file(description.range), ..description })
}

fn headed(range: TextRange, headline: String) -> Description {
    Description { range, headline, ..Description::default() }
}

/// A detail under the headline, unless it repeats what is shown already.
fn add_detail(description: &mut Description, caption: &str, code: String) {
    let is_same = |shown: &str| up_to_letters(shown) == up_to_letters(&code);
    if !is_same(&description.headline) && !description.details.iter().any(|detail| is_same(&detail.code)) {
        description.details.push(Detail { caption: caption.into(), code });
    }
}

/// The tokens of a type, with its variables numbered in order of appearance.
fn up_to_letters(code: &str) -> Vec<Result<&str, usize>> {
    let (mut variables, mut previous) = (Vec::new(), K::Eof);
    let significant: Vec<_> = tokens(code).filter(|token| !token.kind.is_trivia()).collect();
    let numbered = significant.iter().enumerate().map(|(index, token)| {
        let text = &code[token.range];
        let is_label = previous == K::LBracket
            || significant.get(index + 1).is_some_and(|next| matches!(next.kind, K::Colon | K::Hole));
        previous = token.kind;
        if token.kind != K::Name || is_label || is_type_name(text) {
            return Ok(text);
        }
        if !variables.contains(&text) {
            variables.push(text);
        }
        Err(variables.iter().take_while(|earlier| **earlier != text).count())
    });
    numbered.collect()
}

fn of_mention<'db>(site: Site<'db>, mention: Mention<'db>) -> Option<Description> {
    let (db, Mention { range, name, .. }) = (site.db, mention);
    let typed = |type_text: String| format!("{} :: {type_text}", quote_label(name.as_str()));
    let here = || Probe::new(site.term()?).type_of(Part::Expr(mention.value?), Layout::HOVER);
    let mut description = match mention.thing {
        Thing::Def(def) => {
            let mut description = headed(range, typed(site.readable(def, Layout::HOVER)));
            description.doc = def.doc(db);
            if let Some(here) = here() {
                add_detail(&mut description, "As used here", typed(here));
            }
            add_detail(&mut description, "Exact type", typed(site.exact(def)));
            description
        }
        Thing::Local(binder) => of_local(site.term()?, binder, mention)?,
        Thing::Level(level) => headed(range, site.text()[site.term()?.map.levels[level]].into()),
        Thing::Module(index) => {
            let record = module_record(db, site.scope().imported(index)?);
            let path = record.file(db).path(db).display();
            Description {
                notes: vec![format!("Imported from {path}")],
                ..headed(range, typed(site.readable(record, Layout::HOVER)))
            }
        }
        Thing::Label(_, Role::Variant) => headed(range, here()?),
        Thing::Label(..) => headed(range, typed(here()?)),
        Thing::Alias(alias) => {
            let source = alias.source(db);
            Description { doc: source.doc(db), ..headed(range, source.text(db)[source.item.range].into()) }
        }
        Thing::BaseType => {
            Description { doc: Some(base_type_doc(name.as_str()).into()), ..headed(range, name.to_string()) }
        }
        Thing::TypeLabel(..) => headed(range, written_member(site, range)?),
        Thing::Recursion(_) | Thing::TypeVariable(_) => return None,
    };
    if matches!(mention.thing, Thing::Label(..) | Thing::TypeLabel(..)) {
        description.doc = label_doc(site, mention);
    }
    Some(description)
}

/// The text of the field, parameter or variant of a written type that has this label.
fn written_member(site: Site, label: TextRange) -> Option<String> {
    Some(with_lf(&site.text()[site.tree().parent_of(label)?.range()]))
}

fn of_local<'db>(term: Term<'db>, binder: BinderId, mention: Mention<'db>) -> Option<Description> {
    let (probe, site) = (Probe::new(term), term.site);
    let typed = |type_text| format!("{} :: {type_text}", mention.name);
    let mut description = headed(mention.range, typed(probe.type_of(Part::Binder(binder), Layout::HOVER)?));
    description.doc = site
        .source
        .doc_at(site.db, term.map.binders[binder])
        .filter(|_| term.level_kind(binder) != LevelKind::Open);
    match term.level_kind(binder) {
        LevelKind::Plain => {}
        LevelKind::Named => {
            description.notes.push("A named parameter: a bind or a record supplies it.".into())
        }
        LevelKind::Open => {
            let shadowed = site
                .scope()
                .meaning(mention.name)
                .map(|_| " It is not the definition of that name, which `^` reaches.");
            description.notes.push(format!(
                "Bound dynamically: whoever runs this code supplies it.{}",
                shadowed.unwrap_or("")
            ));
        }
        LevelKind::Let => {
            if let Some(here) =
                mention.value.and_then(|value| probe.type_of(Part::Expr(value), Layout::HOVER))
            {
                add_detail(&mut description, "As used here", typed(here));
            }
        }
    }
    Some(description)
}

fn of_expr(term: Term, expr: ExprId) -> Option<Description> {
    let (probe, range) = (Probe::new(term), term.map.exprs[expr]);
    match term.body[expr] {
        Expr::Missing => None,
        // A name that is no mention means nothing, and has been reported.
        Expr::Global(reference) if term.site.scope().meaning(term.body[reference].name).is_none() => None,
        Expr::Hole(_) => {
            let mut description =
                headed(range, format!("{} :: {}", &term.site.text()[range], probe.wanted(expr)?));
            let fits = fitting_names(term, &probe, expr, FITS_SHOWN).into_iter();
            let lines: Vec<_> = fits
                .map(|(written, fit)| format!("{written} :: {}", fit.type_text.unwrap_or_default()))
                .collect();
            if !lines.is_empty() {
                add_detail(&mut description, "Names that fit", lines.join("\n"));
            }
            Some(description)
        }
        _ => {
            let mut description = headed(range, probe.type_of(Part::Expr(expr), Layout::HOVER)?);
            // Constraints that end in a variable of the surroundings would say nothing alone.
            if matches!(term.body[expr], Expr::Lambda { .. } | Expr::Quote { .. }) {
                add_detail(&mut description, "Exact type", probe.exact(Part::Expr(expr))?);
            }
            Some(description)
        }
    }
}

fn base_type_doc(name: &str) -> &'static str {
    match name {
        "Int" => "An integer of 64 bits.",
        "Float" => "A floating-point number of 64 bits.",
        "String" => "Unicode text.",
        "Any" => "Any value at all. Nothing can be done with one but to pass it on.",
        _ => "No value: what has this type fails or runs for ever.",
    }
}
