//! Routes each message to its handler.
//!
//! A handler reads or changes the workspace before its first wait, which is what keeps messages in
//! order.

pub(super) mod as_text;
mod offer;

use std::sync::Arc;

use lsp_types::*;
use serde_json::Value;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::convert::edits;
use super::document::IfEdited;
use super::handlers::code_action::{self, Ticket};
use super::handlers::{
    call_hierarchy, completion, folding, formatting, hover, inlay_hints, navigation, rename,
    selection, semantic_tokens, signature, symbols,
};
use super::outbox::Outbox;
use super::view::View;
use super::workspace::Workspace;
use super::{errors, uris};
use crate::host::Host;

#[derive(Clone)]
pub(super) struct Server {
    workspace: Arc<Workspace>,
}

#[derive(serde::Deserialize)]
struct ProjectFile {
    uri: Url,
    text: Option<String>,
}

pub(super) fn new(
    host: &'static dyn Host,
    outbox: Arc<Outbox>,
) -> (LspService<Server>, ClientSocket) {
    let builder = LspService::build(|client| Server {
        workspace: Arc::new(Workspace::new(client, host, outbox)),
    });
    let builder = builder.custom_method("while-ls/projectFile", Server::project_file);
    #[cfg(debug_assertions)]
    let builder = builder.custom_method("$/while-ls/panic", Server::panic);
    as_text::register(builder).finish()
}

impl Server {
    /// A document that is not open has no answer. Editors ask about one that they just closed.
    async fn ask<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        work: impl Fn(&View<'_>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.ask_with(document, IfEdited::Finish, work).await
    }

    async fn ask_with<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        if_edited: IfEdited,
        work: impl Fn(&View<'_>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.workspace.document(&document.uri) else { return Ok(None) };
        document.ask(if_edited, move |view| Ok(work(view))).await
    }

    /// For an answer with edits. Only their version keeps old ones out of a newer text.
    fn if_edited_with_edits(&self) -> IfEdited {
        if self.workspace.support().versions_edits { IfEdited::Finish } else { IfEdited::Abandon }
    }

    async fn ask_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        work: impl Fn(&View<'_>, Position) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.ask(&at.text_document, move |view| work(view, at.position)).await
    }

    /// For requests whose failure the user should see.
    async fn demand<T: Send + 'static>(
        &self,
        uri: &Url,
        if_edited: IfEdited,
        work: impl Fn(&View<'_>) -> Result<T> + Send + Sync + 'static,
    ) -> Result<T> {
        let not_open = || errors::failed(format!("{} is not open", uris::text(uri)));
        self.workspace.document(uri).ok_or_else(not_open)?.ask(if_edited, work).await
    }

    async fn redeem(&self, ticket: Option<&Value>) -> Result<WorkspaceEdit> {
        let ticket = Ticket::read(ticket)?;
        let document = self.workspace.document(&ticket.uri).ok_or_else(code_action::expired)?;
        document
            .ask(IfEdited::Abandon, move |view| {
                Ok(edits::for_workspace(view, ticket.redeem(view)?))
            })
            .await
    }

    async fn project_file(&self, params: ProjectFile) {
        self.workspace.set_project_file(&params.uri, params.text.as_deref());
    }

    /// Lets the tests see what a bug would cost: in a job if they name a document, else here.
    #[cfg(debug_assertions)]
    async fn panic(&self, document: Value) -> Result<Option<()>> {
        match serde_json::from_value(document) {
            Ok(document) => self.ask(&document, |_| panic!("asked to panic")).await,
            Err(_) => panic!("asked to panic"),
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The session has moved all that it knows of the client here.
        let client = params.capabilities.experimental.unwrap_or_default();
        self.workspace.initialize(&client, &params.initialization_options.unwrap_or_default());
        if let Some(process_id) = params.process_id {
            self.workspace.outbox.connection.watch_client(process_id);
        }
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        Ok(InitializeResult {
            capabilities: offer::capabilities(self.workspace.support()),
            server_info: Some(ServerInfo { name: "while-ls".to_owned(), version }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.workspace.start();
    }

    async fn shutdown(&self) -> Result<()> {
        self.workspace.stop();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.workspace.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.workspace.change(&params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.workspace.close(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.workspace.change_settings(&params.settings);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.workspace.reload_projects();
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.ask_at(params.text_document_position_params, hover::hover).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let document = params.text_document.clone();
        self.ask_with(&document, self.if_edited_with_edits(), move |view| {
            Some(code_action::list(view, &params))
        })
        .await
    }

    async fn code_action_resolve(&self, mut action: CodeAction) -> Result<CodeAction> {
        if action.data.is_some() || action.edit.is_none() {
            action.edit = Some(self.redeem(action.data.as_ref()).await?);
        }
        Ok(action)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        if params.command != code_action::APPLY_COMMAND {
            return Err(Error::invalid_params(format!("unknown command `{}`", params.command)));
        }
        let edit = self.redeem(params.arguments.first()).await?;
        // As a task of its own, the request outlives this handler if that is cancelled.
        let (client, (sender, reply)) = (self.workspace.client.clone(), oneshot::channel());
        let request = async move { drop(sender.send(client.apply_edit(edit).await)) };
        self.workspace.host.spawn(Box::pin(request));
        match reply.await.map_err(|_| Error::internal_error())?? {
            ApplyWorkspaceEditResponse { applied: true, .. } => Ok(None),
            ApplyWorkspaceEditResponse { failure_reason, .. } => Err(errors::failed(
                failure_reason.unwrap_or_else(|| "the editor did not apply the edit".to_owned()),
            )),
        }
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.ask_at(at, |view, position| Some(navigation::definitions(view, position))).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let document = params.text_document_position.text_document.clone();
        self.ask(&document, move |view| Some(navigation::references(view, &params))).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.ask_at(at, |view, position| Some(navigation::highlights(view, position))).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.ask_at(params, rename::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.demand(&uri, self.if_edited_with_edits(), move |view| {
            rename::rename(view, &params).map(Some)
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(&params.text_document, |view| Some(symbols::symbols(view))).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let at = params.text_document_position;
        self.ask_at(at, |view, position| Some(completion::completions(view, position))).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.ask_at(params.text_document_position_params, signature::signature).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.ask_at(params.text_document_position_params, call_hierarchy::prepare).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let CallHierarchyItem { uri, name, .. } = params.item;
        self.ask(&TextDocumentIdentifier { uri }, move |view| call_hierarchy::incoming(view, &name))
            .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let CallHierarchyItem { uri, name, .. } = params.item;
        self.ask(&TextDocumentIdentifier { uri }, move |view| call_hierarchy::outgoing(view, &name))
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let SemanticTokensRangeParams { text_document, range, .. } = params;
        self.ask(&text_document, move |view| {
            Some(semantic_tokens::tokens(view, Some(range)).into())
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let InlayHintParams { text_document, range, .. } = params;
        self.ask(&text_document, move |view| Some(inlay_hints::inlay_hints(view, range))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(&params.text_document, |view| Some(folding::folds(view))).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let SelectionRangeParams { text_document, positions, .. } = params;
        let selections = self.ask(&text_document, move |view| {
            Some(positions.iter().map(|&at| selection::selection(view, at)).collect())
        });
        selections.await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let DocumentFormattingParams { text_document, options, .. } = params;
        let format = move |view: &View<'_>| formatting::format(view, &options);
        // These edits name no version.
        self.ask_with(&text_document, IfEdited::Abandon, format).await
    }
}
