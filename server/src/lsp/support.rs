//! What the client can do.

use serde_json::Value;

use super::positions::Encoding;

/// The default is a client with no optional capability.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ClientSupport {
    pub(super) encoding: Encoding,
    pub(super) pulls_diagnostics: bool,
    pub(super) fades_diagnostics: bool,
    pub(super) links_diagnostics: bool,
    pub(super) reads_markdown: bool,
    pub(super) expands_snippets: bool,
    pub(super) nests_symbols: bool,
    pub(super) prepares_rename: bool,
    pub(super) max_folds: Option<usize>,
    pub(super) takes_action_literals: bool,
    pub(super) resolves_actions: bool,
    pub(super) prefers_actions: bool,
    pub(super) applies_edits: bool,
    pub(super) versions_edits: bool,
    pub(super) answers_configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_diagnostics: bool,
}

impl ClientSupport {
    pub(super) fn new(capabilities: &Value, options: &Value) -> Self {
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let (action, publish) = (&document["codeAction"], &document["publishDiagnostics"]);
        let encoding = items(&capabilities["general"]["positionEncodings"])
            .find_map(|name| Encoding::ALL.into_iter().find(|known| name == known.name()));
        let hover_format = items(&document["hover"]["contentFormat"])
            .find(|&format| format == "markdown" || format == "plaintext");
        let pulls_diagnostics =
            document["diagnostic"].is_object() && options["pullDiagnostics"] != false;
        Self {
            encoding: encoding.unwrap_or_default(),
            pulls_diagnostics,
            fades_diagnostics: items(&publish["tagSupport"]["valueSet"]).any(|tag| tag == 1),
            links_diagnostics: publish["relatedInformation"] == true,
            reads_markdown: hover_format.is_some_and(|format| format == "markdown"),
            expands_snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            prepares_rename: document["rename"]["prepareSupport"] == true,
            max_folds: document["foldingRange"]["rangeLimit"].as_u64().map(|limit| limit as usize),
            takes_action_literals: action["codeActionLiteralSupport"].is_object(),
            resolves_actions: action["dataSupport"] == true
                && items(&action["resolveSupport"]["properties"]).any(|name| name == "edit"),
            prefers_actions: action["isPreferredSupport"] == true,
            applies_edits: workspace["applyEdit"] == true,
            versions_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            answers_configuration: workspace["configuration"] == true,
            registers_configuration: workspace["didChangeConfiguration"]["dynamicRegistration"]
                == true,
            refreshes_hints: workspace["inlayHint"]["refreshSupport"] == true,
            refreshes_diagnostics: pulls_diagnostics
                && workspace["diagnostics"]["refreshSupport"] == true,
        }
    }
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}
