//! Code actions: quick fixes, fix-all and the rewrites of the whole program.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, TextEdit, Url,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use while_ls_analysis::{Diagnostic, Pass, Span};

use crate::lsp::convert::{diagnostics, edits};
use crate::lsp::errors;
use crate::lsp::view::View;

/// What a client without code action literals runs, with a [`Ticket`] as its argument.
pub(crate) const APPLY_COMMAND: &str = "while-ls.applyCodeAction";

/// A selection can hold thousands of diagnostics, and no menu can.
const MAX_FIXED_DIAGNOSTICS: usize = 30;
/// Editors ask at every move of the cursor. A larger file is not optimised just to fill a menu.
const MAX_EAGER_BYTES: usize = 32 << 10;

/// Enough to compute an action's edit later, and to tell that it is too late.
#[derive(Serialize, Deserialize)]
pub(crate) struct Ticket {
    pub(crate) uri: Url,
    stamp: u64,
    action: Action,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Action {
    Fix { code: String, start: u32, end: u32, choice: usize },
    FixAll,
    Optimize,
    Pass(String),
    DeclareOutputs,
}

struct Offer {
    action: Action,
    literal: CodeAction,
    /// Where finding the title gave them for free.
    edits: Option<Vec<while_ls_analysis::TextEdit>>,
}

impl Offer {
    fn new(action: Action, kind: CodeActionKind, title: String) -> Self {
        let literal = CodeAction { title, kind: Some(kind), ..Default::default() };
        Self { action, literal, edits: None }
    }
}

pub(crate) fn list(view: &View<'_>, params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let support = view.support;
    if !support.takes_action_literals && !support.applies_edits {
        return Vec::new();
    }
    let only = params.context.only.as_deref().filter(|kinds| !kinds.is_empty());
    let is_wanted = |kind: CodeActionKind| {
        only.is_none_or(|only| only.iter().any(|wanted| includes(wanted, &kind)))
    };
    let mut offers = Vec::new();
    if is_wanted(CodeActionKind::QUICKFIX) {
        offers.extend(selected(view, params).flat_map(|diagnostic| quick_fixes(view, diagnostic)));
    }
    if is_wanted(CodeActionKind::SOURCE_FIX_ALL) {
        offers.extend(fix_all(view));
    }
    if is_wanted(CodeActionKind::REFACTOR_REWRITE) {
        offers.extend(rewrites(view));
    }
    let may_optimize = only.is_some() || view.snapshot.text().len() <= MAX_EAGER_BYTES;
    offers.into_iter().filter_map(|offer| deliver(view, offer, may_optimize)).collect()
}

/// Kinds are hierarchical: `source` includes `source.fixAll`.
fn includes(general: &CodeActionKind, specific: &CodeActionKind) -> bool {
    let rest = specific.as_str().strip_prefix(general.as_str());
    general.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The fixable diagnostics in the range, then those that the client names: some editors name all
/// that are on the cursor's line.
fn selected<'a>(
    view: &View<'a>,
    params: &CodeActionParams,
) -> impl Iterator<Item = &'a Diagnostic> {
    let range = view.positions.span(params.range);
    let named = params.context.diagnostics.iter().take(MAX_FIXED_DIAGNOSTICS);
    let named: Vec<Span> = named.map(|diagnostic| view.positions.span(diagnostic.range)).collect();
    let last_start = named.iter().map(|span| span.start).fold(range.end, u32::max);
    let (all, disabled) = (view.snapshot.diagnostics(), &view.settings.disabled);
    // Ends are not sorted, because one diagnostic can hold others.
    let fixable = all[..all.partition_point(|diagnostic| diagnostic.span.start <= last_start)]
        .iter()
        .filter(|diagnostic| diagnostic.is_fixable && !disabled.contains(&diagnostic.code));
    let in_range = fixable.clone().filter(move |diagnostic| meets(diagnostic.span, range));
    let others = fixable.filter(move |it| !meets(it.span, range) && named.contains(&it.span));
    in_range.chain(others).take(MAX_FIXED_DIAGNOSTICS)
}

/// A cursor meets what it touches, but a selected line does not meet the start of the next.
fn meets(one: Span, other: Span) -> bool {
    match one.start == one.end || other.start == other.end {
        true => one.touches(other),
        false => one.start < other.end && other.start < one.end,
    }
}

fn quick_fixes(view: &View<'_>, diagnostic: &Diagnostic) -> Vec<Offer> {
    let listed = diagnostics::typed(view, diagnostic).map(|typed| vec![typed]);
    let (code, Span { start, end }) = (diagnostic.code.name(), diagnostic.span);
    let fixes = view.snapshot.fixes(diagnostic).into_iter().enumerate();
    let offers = fixes.map(|(choice, fix)| {
        let action = Action::Fix { code: code.to_owned(), start, end, choice };
        let mut offer = Offer::new(action, CodeActionKind::QUICKFIX, fix.title);
        offer.literal.diagnostics = listed.clone();
        offer.literal.is_preferred = view.support.prefers_actions.then_some(choice == 0);
        Offer { edits: Some(fix.edits), ..offer }
    });
    offers.collect()
}

fn fix_all(view: &View<'_>) -> Option<Offer> {
    view.diagnostics().find(|found| found.is_fixable && found.code.is_fixed_in_bulk())?;
    view.snapshot.promising_passes()?;
    let title = "Fix all dead, constant and redundant code".to_owned();
    Some(Offer::new(Action::FixAll, CodeActionKind::SOURCE_FIX_ALL, title))
}

fn rewrites(view: &View<'_>) -> Vec<Offer> {
    let rewrite = |action, title| Offer::new(action, CodeActionKind::REFACTOR_REWRITE, title);
    let mut offers = Vec::new();
    if let Some(passes) = view.snapshot.promising_passes() {
        offers.push(rewrite(Action::Optimize, "Optimize program".to_owned()));
        offers.extend(passes.into_iter().map(|pass| {
            let title = format!("{} ({})", pass.title(), pass.name());
            rewrite(Action::Pass(pass.name().to_owned()), title)
        }));
    }
    if let Some(fix) = view.snapshot.declare_outputs() {
        offers.push(Offer { edits: Some(fix.edits), ..rewrite(Action::DeclareOutputs, fix.title) });
    }
    offers
}

/// Puts an offer in the best form that the client takes.
fn deliver(view: &View<'_>, offer: Offer, may_optimize: bool) -> Option<CodeActionOrCommand> {
    let Offer { action, mut literal, edits } = offer;
    let ticket = Ticket { uri: view.uri.clone(), stamp: view.stamp, action };
    if !view.support.takes_action_literals {
        let arguments = Some(vec![json!(ticket)]);
        return Some(Command::new(literal.title, APPLY_COMMAND.to_owned(), arguments).into());
    }
    if view.support.resolves_actions {
        literal.data = Some(json!(ticket));
        return Some(literal.into());
    }
    let edits = match edits {
        Some(edits) => edits::convert(view, edits),
        None if may_optimize => ticket.redeem(view).ok().filter(|edits| !edits.is_empty())?,
        None => return None,
    };
    literal.edit = Some(edits::for_workspace(view, edits));
    Some(literal.into())
}

impl Ticket {
    pub(crate) fn read(json: Option<&Value>) -> Result<Self> {
        json.and_then(|json| Self::deserialize(json).ok()).ok_or_else(unknown_action)
    }

    pub(crate) fn redeem(&self, view: &View<'_>) -> Result<Vec<TextEdit>> {
        if self.stamp != view.stamp {
            return Err(expired());
        }
        let snapshot = view.snapshot;
        let fixed = |fix: Option<while_ls_analysis::Fix>| {
            fix.map(|fix| edits::convert(view, fix.edits)).ok_or_else(expired)
        };
        let text = match &self.action {
            Action::Fix { code, start, end, choice } => {
                let found = view
                    .diagnostics()
                    .find(|it| it.span == Span::new(*start, *end) && it.code.name() == code);
                return fixed(found.and_then(|it| snapshot.fixes(it).into_iter().nth(*choice)));
            }
            Action::DeclareOutputs => return fixed(snapshot.declare_outputs()),
            Action::FixAll => snapshot.fix_all(&view.settings.disabled),
            Action::Optimize => snapshot.optimize(&[]).map(|optimized| optimized.text),
            Action::Pass(name) => {
                let pass = Pass::from_name(name).ok_or_else(unknown_action)?;
                snapshot.optimize(&[pass]).map(|optimized| optimized.text)
            }
        };
        Ok(edits::towards(view, &text.map_err(|error| view.refusal(error))?))
    }
}

pub(crate) fn expired() -> Error {
    errors::new(ErrorCode::ContentModified, "the document has changed since this was offered")
}

fn unknown_action() -> Error {
    Error::invalid_params("this is not a code action that the server offered")
}
