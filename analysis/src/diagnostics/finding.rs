//! A finding: what a rule has to say, without positions.

use std::any::Any;
use std::borrow::Cow;

use crate::answers::{Code, Fix, Severity, Span};
use crate::collections::Ids;
use crate::ir::{BlockId, Body, NodeId, Var};
use crate::rewrite::{self, Draft, Plan};

/// A finding links to no more places than this.
pub(super) const MAX_LINKS: usize = 8;
/// In a message, stands for where its links are: "line 3", or "lines 3, 5 and 8".
pub(super) const LINES: char = '\0';
const MAX_QUOTED_CHARS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Anchor {
    Block(BlockId),
    Node(NodeId),
    /// Whole statements of one arm.
    Statements(Ids<BlockId>),
    /// A variable's place in `out`.
    Output(Var),
    /// For a rule that reads the text, and so runs again after every edit.
    Text(Span),
}

impl Anchor {
    /// The block that it is, is in, or starts with.
    pub(super) fn block(self, body: &Body) -> Option<BlockId> {
        match self {
            Self::Block(block) => Some(block),
            Self::Node(node) => Some(body.block_of(node)),
            Self::Statements(blocks) => Some(blocks.start),
            Self::Output(_) | Self::Text(_) => None,
        }
    }
}

/// What a finding keeps in order to be fixed.
pub(super) trait Remedy: Any + Send + Sync {
    /// The preferred one comes first.
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix>;
}

pub(super) struct Finding {
    pub(super) code: Code,
    pub(super) severity: Severity,
    pub(super) anchor: Anchor,
    pub(super) message: String,
    /// In textual order.
    pub(super) links: Vec<Anchor>,
    pub(super) link_message: &'static str,
    pub(super) remedy: Option<Box<dyn Remedy>>,
}

impl Finding {
    pub(super) fn warning(code: Code, anchor: Anchor, message: String) -> Self {
        let severity = Severity::Warning;
        Self { code, severity, anchor, message, links: Vec::new(), link_message: "", remedy: None }
    }

    pub(super) fn hint(code: Code, anchor: Anchor, message: String) -> Self {
        Self { severity: Severity::Hint, ..Self::warning(code, anchor, message) }
    }

    pub(super) fn linked(
        self,
        links: impl IntoIterator<Item = Anchor>,
        message: &'static str,
    ) -> Self {
        Self { links: links.into_iter().collect(), link_message: message, ..self }
    }

    pub(super) fn fixed_by(self, remedy: impl Remedy) -> Self {
        Self { remedy: Some(Box::new(remedy)), ..self }
    }

    pub(super) fn fixed_if(self, is_possible: bool, remedy: impl Remedy) -> Self {
        if is_possible { self.fixed_by(remedy) } else { self }
    }

    pub(super) fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        self.remedy.as_ref().map(|remedy| remedy.fixes(draft)).unwrap_or_default()
    }

    /// Its remedy, for the rule that made it.
    pub(super) fn remedy<R: Remedy>(&self) -> Option<&R> {
        (self.remedy.as_deref()? as &dyn Any).downcast_ref()
    }
}

/// A fix whose plan is made with its finding.
pub(super) struct Planned {
    title: String,
    plan: Plan,
}

impl Planned {
    pub(super) fn new(title: String, fill: impl FnOnce(&mut Plan)) -> Self {
        let mut plan = Plan::default();
        fill(&mut plan);
        Self { title, plan }
    }
}

impl Remedy for Planned {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        planned(draft, &self.title, &self.plan)
    }
}

/// The one fix that carries out a plan, unless that can't be written.
pub(super) fn planned(draft: Draft<'_>, title: impl Into<String>, plan: &Plan) -> Vec<Fix> {
    let edits = rewrite::edits(draft, plan).filter(|edits| !edits.is_empty());
    Vec::from_iter(edits.map(|edits| Fix { title: title.into(), edits }))
}

pub(crate) fn shortened(text: &str) -> Cow<'_, str> {
    if text.len() <= MAX_QUOTED_CHARS {
        return Cow::Borrowed(text);
    }
    match text.char_indices().nth(MAX_QUOTED_CHARS) {
        Some((cut, _)) => Cow::Owned(format!("{}…", &text[..cut])),
        None => Cow::Borrowed(text),
    }
}

/// A variable as a message has it.
pub(super) fn name(body: &Body, var: Var) -> Cow<'_, str> {
    shortened(body.name(var))
}

/// The expression at a node as a message has it.
pub(super) fn quote(body: &Body, node: NodeId) -> String {
    let text = body.show(body.nodes[node]);
    if text.len() <= MAX_QUOTED_CHARS { text } else { shortened(&text).into_owned() }
}
