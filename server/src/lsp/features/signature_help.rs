//! Signature help.

use hop_base::{Position, TextRange, TextSize};
use tower_lsp::lsp_types::{ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation};

use crate::lsp::subject::Subject;

pub(in crate::lsp) fn signature_help(subject: &Subject<'_>, at: Position) -> Option<SignatureHelp> {
    let abilities = &subject.snapshot.abilities;
    let help = hop_ide::signature_help::signature_help(subject.analysis, at)?;
    let has_offsets = abilities
        .has("textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport");
    let column = |offset: TextSize| subject.snapshot.unit.count(&help.label[..offset.into()]);
    let parameter = |&range: &TextRange| ParameterInformation {
        label: match has_offsets {
            true => ParameterLabel::LabelOffsets([column(range.start()), column(range.end())]),
            false => ParameterLabel::Simple(help.label[range].into()),
        },
        documentation: None,
    };
    let formats = "textDocument/signatureHelp/signatureInformation/documentationFormat";
    let signature = SignatureInformation {
        parameters: Some(help.parameters.iter().map(parameter).collect()),
        documentation: help.doc.as_ref().map(|doc| abilities.documentation(formats, doc)),
        label: help.label,
        active_parameter: None,
    };
    // Left out, it would mean the first. One past the last marks none.
    let active_parameter = Some(help.active.unwrap_or(help.parameters.len()) as u32);
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}
