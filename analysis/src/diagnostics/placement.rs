//! Gives findings their positions, and leaves out those that a comment silences.

use std::cell::LazyCell;
use std::fmt::Write as _;

use rustc_hash::FxHashMap;

use super::finding::{Anchor, Finding, LINES};
use super::rules;
use super::suppression::Suppressions;
use crate::answers::{Code, Diagnostic, Related, Severity, Span};
use crate::collections::BitSet;
use crate::dataflow::{self, facts::Facts};
use crate::db::{self, Db, Key};
use crate::ir::{BlockId, BodyId, Context};
use crate::lower::{self, Locator};
use crate::rewrite::Draft;

#[derive(Default)]
pub(super) struct Placed {
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The findings of the rules that see the whole file.
    pub(super) of_file: Vec<(BodyId, Finding)>,
    pub(super) frozen: FxHashMap<BodyId, BitSet<BlockId>>,
    /// For each body, those of its findings that are shown and can be fixed.
    pub(super) fixable: FxHashMap<BodyId, Vec<u32>>,
}

#[salsa::tracked(no_eq)]
pub(super) fn body_findings<'db>(db: &'db dyn Db, key: Key<'db>) -> Vec<Finding> {
    rules::check_body(Context::new(db, dataflow::body(db, key)))
}

pub(crate) fn draft<'a>(db: &'a dyn Db, body: BodyId, frozen: &'a BitSet<BlockId>) -> Draft<'a> {
    let (cx, locator) = (dataflow::context(db, body), dataflow::locator(db, body));
    Draft { cx, locator, dialect: db::dialect(db), frozen }
}

#[salsa::tracked(no_eq)]
pub(super) fn placed(db: &dyn Db) -> Placed {
    dataflow::prepare(db);
    let tree = db::tree(db);
    let suppressions = Suppressions::of(tree);
    let mut placed = Placed { of_file: rules::check_file(db), ..Placed::default() };
    for (at, (body, finding)) in (0..).zip(&placed.of_file) {
        let locator = dataflow::locator(db, *body);
        if !is_silenced(&suppressions, locator, finding) {
            placed.diagnostics.push(place(locator, finding, (BodyId::NONE.0, at)));
        }
    }
    for (body, &name) in lower::outline(db).names.entries().filter(|_| tree.first_error().is_none())
    {
        let findings = body_findings(db, Key::new(db, name));
        if !findings.is_empty() {
            placed.add_body(db, body, findings, &suppressions);
        }
    }
    placed.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    placed
}

impl Placed {
    fn add_body(
        &mut self,
        db: &dyn Db,
        body: BodyId,
        findings: &[Finding],
        suppressions: &Suppressions,
    ) {
        let locator = dataflow::locator(db, body);
        let frozen = frozen_blocks(suppressions, locator, findings);
        let removable =
            LazyCell::new(|| Facts::new(dataflow::context(db, body)).useless_assignments(&frozen));
        let mut fixable = Vec::with_capacity(findings.len());
        for (at, finding) in (0..).zip(findings) {
            if is_silenced(suppressions, locator, finding) {
                continue;
            }
            let mut diagnostic = place(locator, finding, (body.0, at));
            if diagnostic.is_fixable && !frozen.is_empty() {
                let is_frozen = |anchor: &Anchor| match *anchor {
                    Anchor::Statements(mut blocks) => blocks.any(|block| frozen.contains(block)),
                    anchor => anchor.block(locator.body).is_some_and(|it| frozen.contains(it)),
                };
                diagnostic.is_fixable = match (finding.code, finding.anchor) {
                    (Code::FaintAssignment, Anchor::Block(it)) => {
                        removable.binary_search(&it).is_ok()
                    }
                    _ if is_frozen(&finding.anchor) || finding.links.iter().any(is_frozen) => {
                        !finding.fixes(draft(db, body, &frozen)).is_empty()
                    }
                    _ => true,
                };
            }
            fixable.extend(diagnostic.is_fixable.then_some(at));
            self.diagnostics.push(diagnostic);
        }
        drop(removable);
        self.fixable.insert(body, fixable);
        self.frozen.extend((!frozen.is_empty()).then_some((body, frozen)));
    }
}

fn frozen_blocks(
    suppressions: &Suppressions,
    locator: Locator<'_>,
    findings: &[Finding],
) -> BitSet<BlockId> {
    let mut frozen = BitSet::default();
    for finding in findings.iter().filter(|_| !suppressions.is_empty()) {
        // A faint assignment turns dead when its readers go, and must stay then too.
        let is_useless = |code: Code| matches!(code, Code::DeadAssignment | Code::FaintAssignment);
        let protects =
            |code: Code| code == finding.code || (is_useless(code) && is_useless(finding.code));
        if reach(locator, finding).any(|span| suppressions.on(locator.tree, span).any(protects)) {
            match finding.anchor {
                Anchor::Statements(blocks) => blocks.for_each(|block| frozen.insert(block)),
                anchor => anchor.block(locator.body).into_iter().for_each(|it| frozen.insert(it)),
            }
        }
    }
    frozen
}

/// An error stays, as it explains why a command refuses the file.
fn is_silenced(suppressions: &Suppressions, locator: Locator<'_>, finding: &Finding) -> bool {
    !suppressions.is_empty()
        && finding.severity != Severity::Error
        && reach(locator, finding)
            .any(|span| suppressions.on(locator.tree, span).any(|it| it == finding.code))
}

/// The text on whose lines a comment silences a finding.
fn reach(locator: Locator<'_>, finding: &Finding) -> impl Iterator<Item = Span> {
    std::iter::once(Span::at(span_of(locator, finding.anchor).start))
}

fn span_of(locator: Locator<'_>, anchor: Anchor) -> Span {
    match anchor {
        Anchor::Block(block) => locator.block_span(block),
        Anchor::Node(node) => locator.node_span(node),
        Anchor::Statements(blocks) => {
            let last = locator.body.statements(blocks).last().unwrap_or(blocks.start);
            Span::new(locator.statement_span(blocks.start).start, locator.statement_span(last).end)
        }
        Anchor::Output(var) => {
            let mut names = locator.tree.outputs.iter().flat_map(|ports| &ports.names);
            let name = names.find(|&&it| locator.tree.token_text(it) == locator.body.name(var));
            name.map(|&name| locator.tree.tokens[name].span).unwrap_or_default()
        }
        Anchor::Text(span) => span,
    }
}

fn place(locator: Locator<'_>, finding: &Finding, cause: (u32, u32)) -> Diagnostic {
    let link = |&anchor: &Anchor| Related {
        span: span_of(locator, anchor),
        message: finding.link_message,
    };
    let related: Vec<Related> = finding.links.iter().map(link).collect();
    let message = match finding.message.split_once(LINES).filter(|_| !related.is_empty()) {
        Some((before, after)) => {
            let mut message = String::with_capacity(finding.message.len() + 16);
            message.push_str(before);
            write_lines(
                &mut message,
                related.iter().map(|it| locator.tree.line_of(it.span.start) + 1),
            );
            message + after
        }
        None => finding.message.clone(),
    };
    Diagnostic {
        code: finding.code,
        severity: finding.severity,
        span: span_of(locator, finding.anchor),
        message,
        related,
        is_fixable: finding.remedy.is_some(),
        cause,
    }
}

fn write_lines(text: &mut String, lines: impl Iterator<Item = u32>) {
    let mut lines: Vec<u32> = lines.collect();
    lines.sort_unstable();
    lines.dedup();
    let _ = match lines[..] {
        [] => Ok(()),
        [only] => write!(text, "line {only}"),
        [first, second] => write!(text, "lines {first} and {second}"),
        [first, second, third] => write!(text, "lines {first}, {second} and {third}"),
        [first, second, third, ..] => write!(text, "lines {first}, {second}, {third} and others"),
    };
}
