//! The reasons to refuse a rename. Each check gives one as a sentence for the user.

use hop_base::{Db, Edit, File, Name, Severity};
use hop_queries::{BASE_TYPES, Meaning, imports, is_private, items, scope};
use hop_syntax::{SyntaxKind, is_name, is_type_name, label_text, parse, quote_label};
use hop_terms::{Item, Problem, lower_json, lower_text};

use crate::editing::{
    mentions::{Located, Mention},
    occurrences::{Class, writes_name},
    site::Site,
    things::{Role, Thing},
};

/// `is_quoted` says that any text will do for a label.
pub(super) fn check_spelling(members: &[Located], new: Name, is_quoted: bool) -> Result<(), String> {
    let text = new.as_str();
    for (site, mention) in members {
        let problem = match mention.thing {
            _ if site.source.file.is_embedded(site.db) => {
                return Err(format!("`{}` belongs to the prelude", mention.name));
            }
            Thing::Label(_, Role::Variant) if site.is_json() => {
                return Err(format!("`{}` is a word of JSON", mention.name));
            }
            Thing::Label(..) | Thing::TypeLabel(..) if is_quoted || quote_label(text) == text => continue,
            Thing::Label(..) | Thing::TypeLabel(..) => {
                "is not a valid name; any text can be a label in double quotes"
            }
            _ if !is_name(text) => "is not a valid name",
            Thing::Alias(_) | Thing::Recursion(_) if !is_type_name(text) => {
                "does not start with a capital, as a type's name must"
            }
            Thing::Alias(_) | Thing::Recursion(_) if BASE_TYPES.contains(&text) => "is a built-in type",
            Thing::TypeVariable(_) if is_type_name(text) => {
                "starts with a capital, as a type variable must not"
            }
            _ => continue,
        };
        return Err(format!("`{new}` {problem}"));
    }
    Ok(())
}

/// A broken item may write the old name in text that the parser skipped, where a rename would miss it.
pub(super) fn check_understood(
    (site, mention): Located,
    class: &Class,
    files: &[File],
) -> Result<(), String> {
    let is_local = class.links.places.is_empty()
        && !matches!(mention.thing, Thing::Def(_) | Thing::Alias(_) | Thing::Module(_));
    let is_skipped_in =
        |site: Site| site.source.item.is_broken && !site.is_json() && skips(site, mention.name);
    let is_skipped = match is_local {
        true => is_skipped_in(site),
        false => files
            .iter()
            .flat_map(|file| Site::all(site.db, *file, |source| source.item.is_broken))
            .any(is_skipped_in),
    };
    if is_skipped {
        return Err(format!("`{}` also stands in text that does not parse; mend that first", mention.name));
    }
    Ok(())
}

fn skips(site: Site, name: Name) -> bool {
    let root = parse(site.text()).root::<SyntaxKind>();
    let skipped = root.descendants().filter(|node| node.kind() == SyntaxKind::Error);
    let mut names = skipped.flat_map(|node| site.names(node.text_range()));
    names.any(|range| label_text(&site.text()[range]) == name.as_str())
}

/// Looks for another thing of the new name at the top level of a file, or in a type.
pub(super) fn check_rivals(
    (site, mention): Located,
    class: &Class,
    files: &[File],
    new: Name,
) -> Result<(), String> {
    let db = site.db;
    for def in &class.defs {
        check_top_level(db, &class.members, def.file(db), files, new)?;
    }
    let is_rival_type =
        |other: &Mention| other.name == new && !matches!(other.thing, Thing::TypeLabel(..) | Thing::Def(_));
    match mention.thing {
        Thing::BaseType => Err(format!("`{}` is built in", mention.name)),
        Thing::Alias(alias) => check_top_level(db, &class.members, alias.file(db), files, new),
        Thing::Module(_) => check_top_level(db, &class.members, site.source.file, &[], new),
        Thing::Recursion(_) | Thing::TypeVariable(_) if site.mentions().iter().any(is_rival_type) => {
            Err(format!("this type already mentions `{new}`"))
        }
        _ => Ok(()),
    }
}

pub(super) fn check_flow(class: &Class, old: Name, new: Name) -> Result<(), String> {
    if class.links.is_built_in {
        Err(format!("`{old}` is a label that `if`, a comparison or a list relies on here"))
    } else if class.links.collides {
        Err(format!("`{old}` would collide with the `{new}` that the same value has or is asked for"))
    } else if is_private(new) && !class.defs.is_empty() && !class.links.places.is_empty() {
        Err(format!("`{new}` would be private, and the record of its file's definitions is in use"))
    } else {
        Ok(())
    }
}

/// Checks the new name of something that `home` defines, there and in those of `files` that import it.
fn check_top_level(
    db: &dyn Db,
    members: &[Located],
    home: File,
    files: &[File],
    new: Name,
) -> Result<(), String> {
    let is_type = members.iter().any(|(_, mention)| matches!(mention.thing, Thing::Alias(_)));
    if let Some((site, _)) = members.iter().find(|(site, _)| is_private(new) && site.source.file != home) {
        return Err(format!("`{new}` would be private, and `{}` uses it", site.source.file.name(db)));
    }
    let sees_plainly =
        |file: &File| imports(db, *file).iter().any(|import| import.target == home && import.name.is_none());
    for file in files.iter().copied().filter(sees_plainly).chain([home]) {
        let scope = scope(db, file);
        let rival = match is_type {
            true => scope.alias(None, new).map(|alias| alias.file(db)),
            false => scope
                .meaning(new)
                .map(|meaning| if let Meaning::Def(def) = meaning { def.file(db) } else { file }),
        };
        let is_mentioned = || members.iter().any(|(site, _)| site.source.file == file);
        if let Some(rival) = rival.filter(|rival| !rival.is_embedded(db) && is_mentioned()) {
            return Err(format!("`{}` already defines `{new}`", rival.name(db)));
        }
        if rival != Some(file) && items(db, file).iter().any(|source| writes_name(source, new)) {
            return Err(format!("this would capture the `{new}` that `{}` already uses", file.name(db)));
        }
    }
    Ok(())
}

/// Lowers the edited item again. Expressions hold no names, so they stay equal unless a name is captured.
pub(super) fn check_item(site: Site, edits: &[Edit], new: Name) -> Result<(), String> {
    let (old, start) = (site.source.item, site.source.extent.start());
    let (mut text, mut done) = (String::new(), 0);
    for edit in edits {
        let range = edit.span.range - start;
        text += &site.text()[done..range.start().into()];
        text += &edit.text;
        done = range.end().into();
    }
    text += &site.text()[done..];
    let item = if site.is_json() {
        Some(lower_json(&text))
    } else {
        lower_text(&text).into_iter().next().map(|(_, item)| item)
    };
    let is_clash = |problem: &&Problem| {
        problem.code.starts_with("duplicate")
            || problem.severity == Severity::Error && problem.code != "syntax"
    };
    let clashes = |item: &Item| item.problems.iter().filter(is_clash).count();
    let exprs = |item: &Item| item.term().map(|(body, _)| body.exprs.clone());
    match item {
        Some(item) if clashes(&item) > clashes(old) => {
            Err(format!("`{new}` would collide with another `{new}`"))
        }
        Some(item) if exprs(&item) == exprs(old) && item.is_broken == old.is_broken => Ok(()),
        _ => Err(format!("`{new}` would capture, or be captured by, another `{new}`")),
    }
}
