//! Completes the path of an import.

use hop_base::{
    TextRange, TextSize,
    language::{Completion, Completions, NameKind},
};

use crate::editing::site::Site;

/// `string` is the token of the path, and the cursor lies in it.
pub(super) fn paths(site: Site, string: TextRange, offset: TextSize) -> Option<Completions> {
    let typed = &site.text()[TextRange::new(string.start() + TextSize::of('"'), offset)];
    let (folder, last) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let own = site.source.file.path(site.db);
    let (disk, folder) = (site.db.disk(), own.parent()?.join(folder));
    let is_offered = |name: &String| {
        let is_importable = [".hop", ".json", "/"].iter().any(|end| name.to_lowercase().ends_with(end));
        let is_hidden = name.starts_with('.') && !last.starts_with('.');
        is_importable
            && !is_hidden
            && !name.contains(['"', '\\'])
            && disk.canonical(&folder.join(name)) != own
    };
    let item = |name: String| {
        let kind = if name.ends_with('/') { NameKind::Folder } else { NameKind::File };
        Completion::new(name, kind)
    };
    let items = disk.list(&folder).into_iter().filter(is_offered).map(item).collect();
    Some(Completions { range: TextRange::new(offset - TextSize::of(last), offset), items, is_partial: false })
}
