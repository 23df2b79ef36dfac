//! Routes each method of the protocol to the code that answers it.

use std::{path::PathBuf, sync::Arc};

use serde_json::Value;
use tower_lsp::{
    LanguageServer,
    jsonrpc::{Error, Result},
    lsp_types::*,
};

use super::{
    abilities::Abilities,
    answering::{Scope, refusal},
    features::*,
    offers::offers,
    server::Server,
    subject::Subject,
    uris,
};

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let options = params.initialization_options.unwrap_or_default();
        // `incoming` has moved the capabilities here, as the client sent them.
        let declared = params.capabilities.experimental.unwrap_or_default();
        let abilities = Abilities { declared, shows_results: options["showsResults"] == true };
        let capabilities = offers(&abilities).map_err(|_| Error::internal_error())?;
        self.workspace().change_session().abilities = Arc::new(abilities);
        self.configure(&options);
        _ = self.initial_settings.set(self.settings());

        let mut roots: Vec<_> =
            params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        if roots.is_empty() {
            #[expect(deprecated, reason = "old clients send nothing else")]
            let path = params.root_path.map(PathBuf::from);
            roots.extend(params.root_uri.or_else(|| Url::from_file_path(path?).ok()));
        }
        roots.iter().filter_map(uris::file_path).for_each(|root| self.workspace().add_root(root));

        let server_info =
            Some(ServerInfo { name: "hop".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.rescan();
        tokio::spawn(self.clone().keep_scanning());
        tokio::spawn(self.clone().keep_watching());
        tokio::spawn(self.clone().keep_refreshing());
        if !self.abilities().pulls_diagnostics() {
            tokio::spawn(self.clone().keep_publishing());
        }
        if self.abilities().has("workspace/configuration") {
            tokio::spawn(self.clone().fetch_settings());
        }
        if self.abilities().has("workspace/didChangeConfiguration/dynamicRegistration") {
            self.register("workspace/didChangeConfiguration", serde_json::json!({"section": "hop"}));
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.stop_runs();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.change_buffer(|workspace| workspace.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.change_buffer(|workspace| workspace.edit(params));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.workspace().close(&params.text_document.uri);
        self.stale.notify_one();
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.files_changed(&params.changes);
    }

    async fn did_rename_files(&self, _: RenameFilesParams) {
        self.catch_up_with_disk();
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let path = |folder: &WorkspaceFolder| uris::file_path(&folder.uri);
        for removed in params.event.removed.iter().filter_map(path) {
            self.workspace().change_session().roots.retain(|root| *root != removed);
        }
        params.event.added.iter().filter_map(path).for_each(|root| self.workspace().add_root(root));
        self.rescan();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.get("hop").is_none() && self.abilities().has("workspace/configuration") {
            tokio::spawn(self.clone().fetch_settings());
        } else {
            self.configure(&params.settings);
        }
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let answer = move |subject: &Subject<'_>| {
            Some(pulling::document(subject, params.previous_result_id.as_deref()))
        };
        let report = self.reply(params.text_document.uri, Scope::Document, answer).await?;
        Ok(report.unwrap_or_else(pulling::nothing).into())
    }

    async fn workspace_diagnostic(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        self.files_are_known().await;
        self.compute(move |snapshot| pulling::workspace(snapshot, &params.previous_result_ids).into()).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.reply_at(params.text_document_position_params, Scope::Version, hover::hover).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let trigger = params.context.and_then(|context| context.trigger_character);
        let answer = move |subject: &Subject<'_>, at| completion::completion(subject, at, trigger.as_deref());
        self.reply_at(params.text_document_position, Scope::Version, answer).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.reply_at(params.text_document_position_params, Scope::Version, signature_help::signature_help)
            .await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.reply_at(params.text_document_position_params, Scope::Nearby, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let answer = move |subject: &Subject<'_>, at| navigation::references(subject, at, params.context);
        self.reply_at(params.text_document_position, Scope::Workspace, answer).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.reply_at(params.text_document_position_params, Scope::Version, navigation::highlights).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.reply(params.text_document.uri, Scope::Document, navigation::links).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let answer = move |subject: &Subject<'_>| Some(rename::prepare(subject, subject.at(params.position)));
        self.ask(params.text_document.uri, Scope::Workspace, answer).await?.transpose().map_err(refusal)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.catch_up_with_disk();
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let answer = move |subject: &Subject<'_>| {
            Some(rename::rename(subject, subject.at(position), &params.new_name))
        };
        self.ask(text_document.uri, Scope::Workspace, answer).await?.transpose().map_err(refusal)
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.catch_up_with_disk();
        self.files_are_known().await;
        self.compute(move |snapshot| rename::move_files(snapshot, &params.files)).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let answer =
            move |subject: &Subject<'_>| code_actions::code_actions(subject, params.range, &params.context);
        self.reply(params.text_document.uri, Scope::Version, answer).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.reply(params.text_document.uri, Scope::Document, code_lenses::code_lenses).await
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        let Some(Ok(uri)) = lens.data.clone().map(serde_json::from_value) else { return Ok(lens) };
        let command =
            self.ask(uri, Scope::Version, move |subject| code_lenses::type_command(subject, lens.range));
        Ok(CodeLens { command: Some(command.await?.unwrap_or_default()), ..lens })
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let answer = move |subject: &Subject<'_>| inlay_hints::inlay_hints(subject, params.range);
        self.reply(params.text_document.uri, Scope::Document, answer).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.reply(params.text_document.uri, Scope::Document, symbols::document).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.files_are_known().await;
        self.compute(move |snapshot| Some(symbols::workspace(snapshot, &params.query))).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.reply(params.text_document.uri, Scope::Document, semantic_tokens::full).await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        let answer =
            move |subject: &Subject<'_>| Some(semantic_tokens::delta(subject, &params.previous_result_id));
        self.reply(params.text_document.uri, Scope::Document, answer).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let answer = move |subject: &Subject<'_>| {
            Some(semantic_tokens::within(subject, subject.span(params.range)).into())
        };
        self.reply(params.text_document.uri, Scope::Document, answer).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.reply(params.text_document.uri, Scope::Document, ranges::folds).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        let answer = move |subject: &Subject<'_>| ranges::selections(subject, &params.positions);
        self.reply(params.text_document.uri, Scope::Version, answer).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.reply_at(params.text_document_position_params, Scope::Version, call_hierarchy::prepare).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let answer =
            move |subject: &Subject<'_>| call_hierarchy::incoming(subject, params.item.selection_range);
        self.reply(params.item.uri, Scope::Workspace, answer).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let answer =
            move |subject: &Subject<'_>| call_hierarchy::outgoing(subject, params.item.selection_range);
        self.reply(params.item.uri, Scope::Version, answer).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let answer = |subject: &Subject<'_>| Some(formatting::format(subject));
        let edits = self.ask(params.text_document.uri, Scope::Version, answer).await?.transpose();
        // A protocol error would make a format-on-save look like a failed save.
        Ok(edits.unwrap_or_else(|reason| {
            self.show(MessageType::WARNING, reason);
            None
        }))
    }
}
