//! Rename: changes a name or label everywhere, unless the program would then mean something else.

mod checks;

use std::collections::BTreeMap;

use hop_base::{Db, Edit, File, Name, Position};
use hop_syntax::{label_text, quote_label, quote_string, string_length};

use self::checks::{check_flow, check_item, check_rivals, check_spelling, check_understood};
use super::{
    flow::reachable,
    mentions::{Located, span_of},
    occurrences::{class, mention_at},
    site::Site,
};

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
    // Editors offer the old label without its quotes, so where it has them the new one need not.
    let is_quoted = is_string || site.text()[mention.range].starts_with('"');
    check_spelling(&class.members, new, is_quoted)?;
    check_flow(&class, old, new)?;
    check_understood((site, mention), &class, &files)?;
    check_rivals((site, mention), &class, &files, new)?;
    let mut edits = Vec::new();
    for (site, own) in edits_by_item(&class.members, new) {
        check_item(site, &own, new)?;
        edits.extend(own);
    }
    Ok(edits)
}

/// In the order of the files, and of the text in each.
fn edits_by_item<'db>(members: &[Located<'db>], new: Name) -> Vec<(Site<'db>, Vec<Edit>)> {
    let mut by_item = BTreeMap::new();
    for member @ (site, _) in members {
        let text = if site.is_json() { quote_string(new.as_str()) } else { quote_label(new.as_str()).into() };
        let (_, edits) =
            by_item.entry((site.source.file, site.source.extent.start())).or_insert((*site, Vec::new()));
        edits.push(Edit { span: span_of(member), text });
    }
    by_item.values_mut().for_each(|(_, edits)| edits.sort_by_key(|edit| edit.span.range.start()));
    by_item.into_values().collect()
}
