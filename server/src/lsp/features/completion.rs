//! Completion.

use hop_base::{Position, language::NameKind};
use hop_ide::completion::{Insertion, completions, insertion};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionItemLabelDetails, CompletionList,
    CompletionResponse, InsertReplaceEdit, InsertTextFormat, Range, TextEdit,
};

use crate::lsp::{abilities::Abilities, subject::Subject};

/// The room for a type beside a label. The item's detail has all of it.
const MAX_INLINE_TYPE_LENGTH: usize = 40;

pub(in crate::lsp) fn completion(
    subject: &Subject<'_>,
    at: Position,
    trigger: Option<&str>,
) -> Option<CompletionResponse> {
    let abilities = &subject.snapshot.abilities;
    let has_snippets = abilities.has("textDocument/completion/completionItem/snippetSupport");
    let has_label_details = abilities.has("textDocument/completion/completionItem/labelDetailsSupport");
    let completions = completions(subject.analysis, at, trigger)?;
    let word = subject.range(completions.range);
    let before_cursor = Range::new(word.start, subject.position(at.offset));
    let can_insert = abilities.has("textDocument/completion/completionItem/insertReplaceSupport");
    let edit = |new_text| match can_insert && before_cursor != word {
        true => InsertReplaceEdit { new_text, insert: before_cursor, replace: word }.into(),
        false => TextEdit::new(word, new_text).into(),
    };
    let digits = completions.items.len().to_string().len();
    let items = completions.items.into_iter().enumerate().map(|(rank, item)| {
        let (text, insert_text_format) = match insertion(&item, has_snippets) {
            Insertion::Plain(text) => (text, None),
            Insertion::Snippet(text) => (text, Some(InsertTextFormat::SNIPPET)),
        };
        let formats = "textDocument/completion/completionItem/documentationFormat";
        let inline_type = item.type_text.as_ref().filter(|_| has_label_details).map(|text| {
            let description = Some(hop_ide::markup::shorten(text, MAX_INLINE_TYPE_LENGTH));
            CompletionItemLabelDetails { detail: None, description }
        });
        CompletionItem {
            label: item.label,
            label_details: inline_type,
            kind: Some(kind(abilities, item.kind)),
            detail: item.type_text,
            documentation: item.doc.map(|doc| abilities.documentation(formats, &doc)),
            sort_text: Some(format!("{rank:0digits$}")),
            text_edit: Some(edit(text)),
            insert_text_format,
            ..Default::default()
        }
    });
    Some(CompletionList { is_incomplete: completions.is_partial, items: items.collect() }.into())
}

fn kind(abilities: &Abilities, kind: NameKind) -> Kind {
    let newer =
        |wanted, basic| abilities.kind("textDocument/completion/completionItemKind/valueSet", wanted, basic);
    match kind {
        NameKind::Function => Kind::FUNCTION,
        NameKind::Value | NameKind::Parameter | NameKind::Dynamic => Kind::VARIABLE,
        NameKind::Field => Kind::FIELD,
        NameKind::Case => newer(Kind::ENUM_MEMBER, Kind::CONSTRUCTOR),
        NameKind::Type => Kind::CLASS,
        NameKind::TypeVariable => newer(Kind::TYPE_PARAMETER, Kind::VARIABLE),
        NameKind::Module => Kind::MODULE,
        NameKind::Keyword => Kind::KEYWORD,
        NameKind::File => Kind::FILE,
        NameKind::Folder => newer(Kind::FOLDER, Kind::FILE),
    }
}
