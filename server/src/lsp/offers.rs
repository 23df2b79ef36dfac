//! What the server tells the client that it can do.

use hop_ide::Unit;
use serde_json::json;
use tower_lsp::lsp_types::{ServerCapabilities, TextDocumentSyncKind};

use super::{
    abilities::Abilities,
    commands,
    features::{code_actions, semantic_tokens},
};

pub(super) fn offers(abilities: &Abilities) -> serde_json::Result<ServerCapabilities> {
    let renames = json!({"filters": [{"scheme": "file", "pattern": {"glob": "**/*"}}]});
    let diagnostics =
        json!({"identifier": "hop", "interFileDependencies": true, "workspaceDiagnostics": true});
    let options_if = |path, options| if abilities.has(path) { options } else { json!(true) };
    serde_json::from_value(json!({
        "positionEncoding": match abilities.unit() {
            Unit::Utf8 => "utf-8",
            Unit::Utf16 => "utf-16",
            Unit::Character => "utf-32",
        },
        "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::INCREMENTAL},
        "diagnosticProvider": abilities.pulls_diagnostics().then_some(diagnostics),
        "hoverProvider": true,
        "completionProvider": {"triggerCharacters": hop_ide::completion::TRIGGERS},
        "signatureHelpProvider": {"triggerCharacters": hop_ide::signature_help::TRIGGERS},
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": options_if("textDocument/rename/prepareSupport", json!({"prepareProvider": true})),
        "codeActionProvider": options_if(code_actions::LITERALS, json!({"codeActionKinds": code_actions::KINDS})),
        "codeLensProvider": {"resolveProvider": true},
        "inlayHintProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "semanticTokensProvider": {
            "legend": {"tokenTypes": semantic_tokens::TYPES, "tokenModifiers": semantic_tokens::MODIFIERS},
            "range": true,
            "full": {"delta": true},
        },
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "callHierarchyProvider": true,
        "documentLinkProvider": {},
        "documentFormattingProvider": true,
        "executeCommandProvider": {"commands": commands::names()},
        "workspace": {
            "workspaceFolders": {"supported": true, "changeNotifications": true},
            "fileOperations": {"willRename": renames, "didRename": renames},
        },
    }))
}
