//! Code actions: quick fixes, fix-all, the rewrites of the whole program, and blank answers.
//!
//! A menu holds only what changes something, and the less it was asked for, the less it holds.

mod ticket;

use lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CodeActionOrCommand, CodeActionParams,
    CodeActionTriggerKind, Command, TextEdit,
};
use serde_json::json;
use while_ls_analysis::{Analysis, Diagnostic, Filling, Fix, Span};

use self::ticket::Action;
pub(crate) use self::ticket::{Ticket, expired};
use crate::lsp::convert::{diagnostics, edits};
use crate::lsp::view::View;

/// What a client without code action literals runs, with a [`Ticket`] as its argument.
pub(crate) const APPLY_COMMAND: &str = "while-ls.applyCodeAction";
/// Lets a user turn on this server's fix-all alone.
pub(crate) const OUR_FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.while-ls");

/// Followed by the name of an analysis, it inserts blank answers.
pub(crate) const EXERCISE: CodeActionKind = CodeActionKind::new("refactor.exercise");

/// A selection can hold thousands of diagnostics, and no menu can.
const MAX_FIXED_DIAGNOSTICS: usize = 30;
/// A larger file is not optimised just to fill a menu.
const MAX_EAGER_BYTES: usize = 32 << 10;

struct Offer {
    ticket: Ticket,
    literal: CodeAction,
    /// `None` while they are not worked out.
    edits: Option<Vec<TextEdit>>,
}

impl Offer {
    fn new(view: &View<'_>, action: Action, kind: CodeActionKind, title: String) -> Self {
        let literal = CodeAction { title, kind: Some(kind), ..Default::default() };
        Self { ticket: Ticket::new(view, action), literal, edits: None }
    }

    fn of_fix(view: &View<'_>, action: Action, kind: CodeActionKind, fix: Fix) -> Self {
        Self {
            edits: Some(edits::convert(view, fix.edits)),
            ..Self::new(view, action, kind, fix.title)
        }
    }
}

pub(crate) fn list(view: &View<'_>, params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let support = view.support;
    if !support.takes_action_literals && !support.applies_edits {
        return Vec::new();
    }
    let only = params.context.only.as_deref().filter(|kinds| !kinds.is_empty());
    // Editors ask by themselves at every move of the cursor, to light their bulb.
    let is_automatic = params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let is_wanted = |kind: &CodeActionKind| match only {
        Some(only) => only.iter().any(|wanted| includes(wanted, kind)),
        None => *kind == CodeActionKind::QUICKFIX || !is_automatic,
    };
    let mut offers = Vec::new();
    if is_wanted(&CodeActionKind::QUICKFIX) {
        offers.extend(selected(view, params).flat_map(|diagnostic| quick_fixes(view, diagnostic)));
    }
    let fix_all_kind = [CodeActionKind::SOURCE_FIX_ALL, OUR_FIX_ALL].into_iter().find(is_wanted);
    offers.extend(fix_all_kind.and_then(|kind| fix_all(view, kind)));
    if is_wanted(&CodeActionKind::REFACTOR_REWRITE) {
        offers.extend(rewrites(view, only.is_some()));
    }
    let has_each = only.into_iter().flatten().any(|wanted| includes(&EXERCISE, wanted));
    if only.is_some() || (!is_automatic && !view.snapshot.answered_analyses().is_empty()) {
        offers.extend(exercises(view, &is_wanted, has_each));
    }
    offers.into_iter().filter_map(|offer| deliver(view, offer, only.is_some())).collect()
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
    let (all, disabled) = (view.snapshot.diagnostics(), view.settings.choices.ignored());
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
        let mut offer = Offer::of_fix(view, action, CodeActionKind::QUICKFIX, fix);
        offer.literal.diagnostics = listed.clone();
        offer.literal.is_preferred = view.support.prefers_actions.then_some(choice == 0);
        offer
    });
    offers.collect()
}

fn fix_all(view: &View<'_>, kind: CodeActionKind) -> Option<Offer> {
    view.diagnostics().find(|found| found.is_fixable && found.code.is_fixed_in_bulk())?;
    let title = "Fix all dead, constant and redundant code".to_owned();
    Some(Offer::new(view, Action::FixAll, kind, title))
}

fn rewrites(view: &View<'_>, has_each_pass: bool) -> Vec<Offer> {
    let kind = CodeActionKind::REFACTOR_REWRITE;
    let rewrite = |action, title| Offer::new(view, action, kind.clone(), title);
    let mut offers = Vec::new();
    if let Some(passes) = view.snapshot.promising_passes() {
        offers.push(rewrite(Action::Optimize, "Optimize program".to_owned()));
        offers.extend(passes.into_iter().filter(|_| has_each_pass).map(|pass| {
            let title = format!("{} ({})", pass.title(), pass.name());
            rewrite(Action::Pass(pass.name().to_owned()), title)
        }));
    }
    let outputs = view.snapshot.declare_outputs();
    offers
        .extend(outputs.map(|fix| Offer::of_fix(view, Action::DeclareOutputs, kind.clone(), fix)));
    offers
}

/// Unless they are asked for by kind, only the one for the analysis that the file is about.
fn exercises(
    view: &View<'_>,
    is_wanted: &dyn Fn(&CodeActionKind) -> bool,
    has_each: bool,
) -> Vec<Offer> {
    let usual = || view.snapshot.answered_analyses().first().copied().unwrap_or(Analysis::Live);
    let offer = |&analysis: &Analysis| {
        let kind = CodeActionKind::from(format!("{}.{}", EXERCISE.as_str(), analysis.name()));
        let is_offered =
            analysis.has_answers() && is_wanted(&kind) && (has_each || analysis == usual());
        let fix =
            is_offered.then(|| view.snapshot.exercise(analysis, Filling::NewBlanks).ok())??;
        let action = Action::Exercise(analysis.name().to_owned());
        (!fix.edits.is_empty()).then(|| Offer::of_fix(view, action, kind, fix))
    };
    let is_cheap = view.snapshot.text().len() <= MAX_EAGER_BYTES;
    Analysis::ALL.iter().filter(|_| has_each || is_cheap).filter_map(offer).collect()
}

/// Puts an offer in the best form that the client takes, unless it would change nothing.
fn deliver(view: &View<'_>, offer: Offer, is_asked_for: bool) -> Option<CodeActionOrCommand> {
    let Offer { ticket, mut literal, edits } = offer;
    let support = view.support;
    let is_inline = support.takes_action_literals && !support.resolves_actions;
    let is_large = view.snapshot.text().len() > MAX_EAGER_BYTES;
    let edits = match edits {
        Some(edits) => edits,
        None if is_large && !is_asked_for => return None,
        None if is_large && !is_inline => Vec::new(),
        None => match ticket.redeem(view) {
            Ok(edits) => Some(edits).filter(|edits| !edits.is_empty())?,
            Err(refusal) => {
                literal.disabled =
                    Some(CodeActionDisabled { reason: refusal.message.into_owned() });
                return support.disables_actions.then(|| literal.into());
            }
        },
    };
    if !support.takes_action_literals {
        let arguments = Some(vec![json!(ticket)]);
        return Some(Command::new(literal.title, APPLY_COMMAND.to_owned(), arguments).into());
    }
    match is_inline {
        true => literal.edit = Some(edits::for_workspace(view, edits)),
        false => literal.data = Some(json!(ticket)),
    }
    Some(literal.into())
}
