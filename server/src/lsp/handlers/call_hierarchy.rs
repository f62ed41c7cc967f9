//! Who calls a procedure, and whom it calls.

use std::collections::BTreeMap;

use lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, Position, Range,
    SymbolKind,
};
use while_ls_analysis::{CallSite, Procedure, Span};

use crate::lsp::view::View;

/// No procedure can have this name.
const MAIN: &str = "main program";

pub(crate) fn prepare(view: &View<'_>, position: Position) -> Option<Vec<CallHierarchyItem>> {
    let (here, procedures) =
        (Span::at(view.positions.offset(position)), view.snapshot.procedures());
    let defined = procedures.iter().position(|procedure| procedure.name_span.touches(here));
    let called =
        || view.snapshot.calls().iter().find(|it| it.span.touches(here)).map(|it| it.callee);
    Some(vec![item(view, &procedures, Some(defined.or_else(called)?))])
}

pub(crate) fn incoming(view: &View<'_>, name: &str) -> Option<Vec<CallHierarchyIncomingCall>> {
    let calls = related(view, name, |call, own| (Some(call.callee) == own).then_some(call.caller))?;
    Some(calls.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect())
}

pub(crate) fn outgoing(view: &View<'_>, name: &str) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let calls = related(view, name, |call, own| (call.caller == own).then_some(Some(call.callee)))?;
    Some(calls.map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect())
}

/// The other ends of some calls, each with the places of its calls. An item is known by its name,
/// which outlives an edit.
fn related(
    view: &View<'_>,
    name: &str,
    other_end: fn(CallSite, Option<usize>) -> Option<Option<usize>>,
) -> Option<impl Iterator<Item = (CallHierarchyItem, Vec<Range>)>> {
    let procedures = view.snapshot.procedures();
    let own = match name {
        MAIN => None,
        _ => Some(procedures.iter().position(|procedure| procedure.name == name)?),
    };
    let mut places: BTreeMap<Option<usize>, Vec<Range>> = BTreeMap::new();
    for call in view.snapshot.calls() {
        if let Some(other) = other_end(call, own) {
            places.entry(other).or_default().push(view.positions.range(call.span));
        }
    }
    Some(places.into_iter().map(move |(other, ranges)| (item(view, &procedures, other), ranges)))
}

fn item(view: &View<'_>, procedures: &[Procedure], index: Option<usize>) -> CallHierarchyItem {
    let procedure = index.map(|index| &procedures[index]);
    let text = view.snapshot.text().trim_end();
    let whole = Span::new((text.len() - text.trim_start().len()) as u32, text.len() as u32);
    CallHierarchyItem {
        name: procedure.map_or(MAIN, |it| &it.name).to_owned(),
        kind: if procedure.is_some() { SymbolKind::FUNCTION } else { SymbolKind::FILE },
        tags: None,
        detail: procedure.map(|it| it.header.clone()),
        uri: view.uri.clone(),
        range: view.positions.range(procedure.map_or(whole, |it| it.span)),
        selection_range: view
            .positions
            .range(procedure.map_or(Span::at(whole.start), |it| it.name_span)),
        data: None,
    }
}
