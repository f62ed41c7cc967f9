//! What the client can do.

use serde_json::Value;

use super::positions::Encoding;

/// The default is a client with no optional capability.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ClientSupport {
    pub(super) encoding: Encoding,
    /// It breaks lines at LF alone, and takes the last line end for another line.
    pub(super) is_neovim: bool,
    pub(super) pulls_diagnostics: bool,
    pub(super) fades_diagnostics: bool,
    pub(super) links_diagnostics: bool,
    pub(super) reads_markdown: bool,
    pub(super) expands_snippets: bool,
    pub(super) indents_snippets: bool,
    pub(super) locates_parameters: bool,
    pub(super) nests_symbols: bool,
    pub(super) prepares_rename: bool,
    pub(super) max_folds: Option<usize>,
    pub(super) takes_action_literals: bool,
    pub(super) resolves_actions: bool,
    pub(super) prefers_actions: bool,
    pub(super) disables_actions: bool,
    pub(super) applies_edits: bool,
    pub(super) versions_edits: bool,
    pub(super) answers_configuration: bool,
    pub(super) has_folders: bool,
    pub(super) registers_configuration: bool,
    pub(super) refreshes_hints: bool,
}

impl ClientSupport {
    /// `client` is what the session kept of `initialize`.
    pub(super) fn new(client: &Value, options: &Value) -> Self {
        let capabilities = &client["capabilities"];
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let (action, publish) = (&document["codeAction"], &document["publishDiagnostics"]);
        let encoding = items(&capabilities["general"]["positionEncodings"])
            .find_map(|name| Encoding::ALL.into_iter().find(|known| name == known.name()));
        let hover_format = items(&document["hover"]["contentFormat"])
            .find(|&format| format == "markdown" || format == "plaintext");
        let (pull, completion) =
            (&document["diagnostic"], &document["completion"]["completionItem"]);
        let parameter = &document["signatureHelp"]["signatureInformation"]["parameterInformation"];
        // Clients that use lsp-types have its spelling, without the `s`.
        let refreshes =
            ["diagnostics", "diagnostic"].iter().any(|it| workspace[it]["refreshSupport"] == true);
        // A client that can't be told to pull again would miss a change of settings.
        let pulls_diagnostics =
            pull.is_object() && refreshes && options["pullDiagnostics"] != false;
        Self {
            encoding: encoding.unwrap_or_default(),
            is_neovim: client["name"] == "Neovim",
            pulls_diagnostics,
            fades_diagnostics: [publish, pull]
                .iter()
                .any(|it| items(&it["tagSupport"]["valueSet"]).any(|tag| tag == 1)),
            links_diagnostics: [publish, pull].iter().any(|it| it["relatedInformation"] == true),
            reads_markdown: hover_format.is_some_and(|format| format == "markdown"),
            expands_snippets: completion["snippetSupport"] == true,
            indents_snippets: items(&completion["insertTextModeSupport"]["valueSet"])
                .any(|mode| mode == 2),
            locates_parameters: parameter["labelOffsetSupport"] == true,
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            prepares_rename: document["rename"]["prepareSupport"] == true,
            max_folds: document["foldingRange"]["rangeLimit"].as_u64().map(|limit| limit as usize),
            takes_action_literals: action["codeActionLiteralSupport"].is_object(),
            resolves_actions: action["dataSupport"] == true
                && items(&action["resolveSupport"]["properties"]).any(|name| name == "edit"),
            prefers_actions: action["isPreferredSupport"] == true,
            disables_actions: action["disabledSupport"] == true,
            applies_edits: workspace["applyEdit"] == true,
            versions_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            answers_configuration: workspace["configuration"] == true,
            has_folders: workspace["workspaceFolders"] == true || client["hasFolders"] == true,
            registers_configuration: workspace["didChangeConfiguration"]["dynamicRegistration"]
                == true,
            refreshes_hints: workspace["inlayHint"]["refreshSupport"] == true,
        }
    }
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}
