//! Rename: changes a name or label everywhere, unless the program would then mean something else.

use hop_base::{Db, Edit, File, Name, Position, Severity};
use hop_queries::{BASE_TYPES, Meaning, imports, is_private, items, scope};
use hop_syntax::{SyntaxKind, is_name, is_type_name, label_text, quote_label, quote_string, string_length};
use hop_terms::{Item, lower_json, lower_text};
use rustc_hash::FxHashMap;

use super::{
    flow::reachable,
    mentions::{Mention, Role, Thing},
    occurrences::{Class, class, mention_at, writes_name},
    site::Site,
};

type Members<'a, 'db> = &'a [(Site<'db>, Mention<'db>)];

pub(super) fn rename(
    db: &dyn Db,
    at: Position,
    written: &str,
    workspace: &[File],
) -> Result<Vec<Edit>, String> {
    let (site, mention) = mention_at(db, at).ok_or("there is no name or label here to rename")?;
    let is_string = written.starts_with('"') && string_length(written.as_bytes()) == Some(written.len());
    if written.is_empty() || written.starts_with('"') && !is_string {
        return Err(format!("`{written}` is no name or label"));
    }
    let (old, new) = (mention.name, Name::new(&label_text(written)));
    if old == new {
        return Ok(Vec::new());
    }
    let files = reachable(db, at.file, workspace);
    let class = class(site, mention, &files, Some(new));
    check_spelling(&class.members, new, is_string)?;
    check_flow(&class, old, new)?;
    let is_local = class.links.places.is_empty()
        && !matches!(mention.thing, Thing::Def(_) | Thing::Alias(_) | Thing::Module(_));
    let broken = files.iter().flat_map(|file| Site::all(db, *file, |source| source.item.is_broken));
    for other in
        broken.filter(|other| !is_local || std::sync::Arc::ptr_eq(other.source.item, site.source.item))
    {
        check_understood(other, old)?;
    }
    for def in &class.defs {
        check_top_level(db, &class.members, def.file(db), &files, new)?;
    }
    let is_rival_type =
        |other: &Mention| other.name == new && !matches!(other.thing, Thing::TypeLabel(..) | Thing::Def(_));
    match mention.thing {
        Thing::BaseType => return Err(format!("`{old}` is built in")),
        Thing::Alias(alias) => check_top_level(db, &class.members, alias.file(db), &files, new)?,
        Thing::Module(_) => check_top_level(db, &class.members, at.file, &[], new)?,
        Thing::Recursion(_) | Thing::TypeVariable(_) if site.mentions().iter().any(is_rival_type) => {
            return Err(format!("this type already mentions `{new}`"));
        }
        _ => {}
    }
    let mut by_item: FxHashMap<_, (Site, Vec<Edit>)> = FxHashMap::default();
    for (site, mention) in &class.members {
        let text = if site.is_json() { quote_string(new.as_str()) } else { quote_label(new.as_str()).into() };
        let edits =
            &mut by_item.entry((site.source.file, site.source.extent)).or_insert((*site, Vec::new())).1;
        edits.push(Edit { span: site.source.span(mention.range), text });
    }
    let mut by_item: Vec<_> = by_item.into_values().collect();
    by_item.sort_by_key(|(site, _)| (site.source.file, site.source.extent.start()));
    for (site, edits) in &mut by_item {
        edits.sort_by_key(|edit| edit.span.range.start());
        check_item(*site, edits, new)?;
    }
    Ok(by_item.into_iter().flat_map(|(_, edits)| edits).collect())
}

fn check_spelling(members: Members, new: Name, is_string: bool) -> Result<(), String> {
    let text = new.as_str();
    for (site, mention) in members {
        let problem = match mention.thing {
            _ if site.source.file.is_embedded(site.db) => {
                return Err(format!("`{}` belongs to the prelude", mention.name));
            }
            Thing::Label(_, Role::Variant) if site.is_json() => {
                return Err(format!("`{}` is a word of JSON", mention.name));
            }
            Thing::Label(..) | Thing::TypeLabel(..) if is_string || quote_label(text) == text => continue,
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
fn check_understood(site: Site, old: Name) -> Result<(), String> {
    let parsed = hop_syntax::parse(site.text());
    let skipped = parsed.root::<SyntaxKind>().descendants().filter(|node| node.kind() == SyntaxKind::Error);
    let mut names = skipped.flat_map(|node| site.names(node.text_range()));
    if !site.is_json() && names.any(|range| label_text(&site.text()[range]) == old.as_str()) {
        return Err(format!("`{old}` also stands in text that does not parse; mend that first"));
    }
    Ok(())
}

fn check_flow(class: &Class, old: Name, new: Name) -> Result<(), String> {
    if class.links.is_built_in {
        Err(format!("`{old}` is a label that `if`, a comparison or a list relies on here"))
    } else if class.links.collides {
        Err(format!("`{old}` would collide with a `{new}` that the same value has or is asked for"))
    } else if is_private(new) && !class.defs.is_empty() && !class.links.places.is_empty() {
        Err(format!("`{new}` would be private, and the record of its file's definitions is in use"))
    } else {
        Ok(())
    }
}

/// Checks the new name of something that `home` defines, there and in those of `files` that import it.
fn check_top_level(
    db: &dyn Db,
    members: Members,
    home: File,
    files: &[File],
    new: Name,
) -> Result<(), String> {
    let file_name = |file: File| file.path(db).file_name().unwrap_or_default().to_string_lossy();
    let is_type = members.iter().any(|(_, mention)| matches!(mention.thing, Thing::Alias(_)));
    if let Some((site, _)) = members.iter().find(|(site, _)| is_private(new) && site.source.file != home) {
        return Err(format!("`{new}` would be private, and `{}` uses it", file_name(site.source.file)));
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
            return Err(format!("`{}` already defines `{new}`", file_name(rival)));
        }
        if rival != Some(file) && items(db, file).iter().any(|source| writes_name(source, new)) {
            return Err(format!("this would capture the `{new}` that `{}` already uses", file_name(file)));
        }
    }
    Ok(())
}

/// Lowers the edited item again. Expressions hold no names, so they stay equal unless a name is captured.
fn check_item(site: Site, edits: &[Edit], new: Name) -> Result<(), String> {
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
    let clashes = |item: &Item| {
        item.problems
            .iter()
            .filter(|problem| {
                problem.code.starts_with("duplicate")
                    || problem.severity == Severity::Error && problem.code != "syntax"
            })
            .count()
    };
    let exprs = |item: &Item| item.term().map(|(body, _)| body.exprs.clone());
    match item {
        Some(item) if clashes(&item) > clashes(old) => {
            Err(format!("`{new}` would collide with another `{new}`"))
        }
        Some(item) if exprs(&item) == exprs(old) && item.is_broken == old.is_broken => Ok(()),
        _ => Err(format!("`{new}` would capture, or be captured by, another `{new}`")),
    }
}
