//! `hop lsp`: the Language Server Protocol on standard input and output.
//!
//! One thread takes the client's messages in order and owns the [`workspace`]. Each question is answered on
//! another thread from a [`snapshot`], which the next edit cancels.

mod abilities;
mod answering;
mod commands;
mod copies;
mod edits;
mod features;
mod frames;
mod guards;
mod incoming;
mod loading;
mod methods;
mod offers;
mod outgoing;
mod positions;
mod progress;
mod publishing;
mod refreshing;
mod running;
mod server;
mod session;
mod settings;
mod snapshot;
mod stamps;
mod subject;
mod text_sync;
mod transport;
mod uris;
mod watching;
mod workspace;

use std::{io, process::ExitCode};

use tower_lsp::LspService;

use self::server::Server;

/// Succeeds if the client asked for a shutdown before it left.
pub(crate) fn serve() -> ExitCode {
    let service = |outbox| {
        LspService::build(|client| Server::new(client, outbox))
            .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
            .finish()
    };
    match transport::serve(io::stdin(), io::stdout(), service) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) | Err(_) => ExitCode::FAILURE,
    }
}
