//! Signature help: the parameters of the call around the cursor.

use hop_base::{Position, language::CallHelp};

use crate::Analysis;

/// Arguments follow a space, and named ones a bracket or a comma.
pub const TRIGGERS: [&str; 3] = [" ", "(", ","];

/// Nothing, if the callee takes no parameters: a pop-up after every space would only be in the way.
pub fn signature_help(analysis: Analysis<'_>, at: Position) -> Option<CallHelp> {
    analysis.language.call_at(analysis.db, at).filter(|help| !help.parameters.is_empty())
}
