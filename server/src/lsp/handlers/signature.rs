//! The header of the procedure that is being called.

use lsp_types::{
    Documentation, ParameterInformation, ParameterLabel, Position, SignatureHelp,
    SignatureInformation,
};

use crate::lsp::view::View;

pub(crate) fn signature(view: &View<'_>, position: Position) -> Option<SignatureHelp> {
    let signature = view.snapshot.signature(view.positions.offset(position))?;
    let header = &signature.header;
    // A name alone could be found in the wrong place, as the `a` in `val`.
    let parameters = signature.parameters.iter().map(|bytes| ParameterInformation {
        label: match view.support.locates_parameters {
            true => ParameterLabel::LabelOffsets(
                [bytes.start, bytes.end].map(|end| header[..end].encode_utf16().count() as u32),
            ),
            false => ParameterLabel::Simple(header[bytes.clone()].to_owned()),
        },
        documentation: None,
    });
    let information = SignatureInformation {
        // A client takes an index that is out of range for 0, and would mark the first parameter.
        parameters: (signature.active < signature.parameters.len()).then(|| parameters.collect()),
        documentation: (!signature.notes.is_empty())
            .then(|| Documentation::String(signature.notes.join(" "))),
        active_parameter: None,
        label: signature.header,
    };
    Some(SignatureHelp {
        signatures: vec![information],
        active_signature: Some(0),
        active_parameter: Some(signature.active as u32),
    })
}
