//! Asks the client to fetch again what may have gone stale without its knowing.

use std::time::Duration;

use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh, WorkspaceDiagnosticRefresh,
};

use super::{server::Server, workspace::Workspace};

/// Other documents' decorations are refreshed once the changes have paused for this long.
const QUIET: Duration = Duration::from_millis(150);

impl Server {
    /// The client asks again about the document that changed, but not about those that import it.
    pub(super) fn change_buffer(&self, change: impl FnOnce(&mut Workspace)) {
        let mut workspace = self.workspace();
        change(&mut workspace);
        if workspace.session.buffers.len() > 1 {
            self.stale.notify_one();
        }
    }

    /// Asks the client to fetch something again, if it declares that it can under `workspace/{section}`.
    pub(super) fn refresh<R: Request<Params = (), Result = ()> + 'static>(&self, section: &str) {
        if self.abilities().has(&format!("workspace/{section}/refreshSupport")) {
            self.tell::<R>(());
        }
    }

    /// For when diagnostics have changed and no text has.
    pub(super) fn refresh_diagnostics(&self) {
        if self.abilities().pulls_diagnostics() {
            self.refresh::<WorkspaceDiagnosticRefresh>("diagnostics");
        } else {
            self.workspace().start_generation();
        }
    }

    pub(super) async fn keep_refreshing(self) {
        loop {
            self.stale.notified().await;
            while tokio::time::timeout(QUIET, self.stale.notified()).await.is_ok() {}
            if self.abilities().pulls_diagnostics() {
                self.refresh::<WorkspaceDiagnosticRefresh>("diagnostics");
            }
            self.refresh::<InlayHintRefreshRequest>("inlayHint");
            self.refresh::<SemanticTokensRefresh>("semanticTokens");
            self.refresh::<CodeLensRefresh>("codeLens");
        }
    }
}
