//! Gives findings their positions, and leaves out those that a comment silences.

use std::cell::LazyCell;
use std::fmt::Write as _;

use rustc_hash::{FxHashMap, FxHashSet};
use while_ls_syntax::Tree;

use super::checker::MAX_SURVEYED_BLOCKS;
use super::finding::{Anchor, Finding, LINES};
use super::rules;
use super::rules::misspelt_name::Misspelling;
use super::rules::undefined_variable::AddInput;
use super::rules::unused_ignore::{self, Use};
use super::suppression::{Suppressions, suppressions};
use crate::answers::{Code, Diagnostic, Related, Severity, Span};
use crate::collections::BitSet;
use crate::dataflow::{self, facts::Facts};
use crate::db::{self, Db, Key};
use crate::ir::{BlockId, BodyId, Context, Role, Scope, Variable};
use crate::lower::{self, Locator};
use crate::rewrite::Draft;

#[derive(Default)]
pub(super) struct Placed {
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The findings of the rules that see the whole file.
    pub(super) of_file: Vec<(BodyId, Finding)>,
    /// Both spellings of each misspelt name. That one is undefined needs no second warning.
    misspelt: FxHashSet<String>,
    pub(super) frozen: FxHashMap<BodyId, BitSet<BlockId>>,
    /// For each body, those of its findings that are shown and can be fixed.
    pub(super) fixable: FxHashMap<BodyId, Vec<u32>>,
    pub(super) has_large_body: bool,
}

pub(super) struct Checked {
    pub(super) findings: Vec<Finding>,
    /// It was too large for the hints that need a proof.
    is_large: bool,
}

#[salsa::tracked(no_eq)]
pub(super) fn body_findings<'db>(db: &'db dyn Db, key: Key<'db>) -> Checked {
    let body = dataflow::body(db, key);
    let findings = rules::check_body(Context::new(db, body));
    Checked { findings, is_large: body.blocks.len() > MAX_SURVEYED_BLOCKS }
}

pub(crate) fn draft<'a>(db: &'a dyn Db, body: BodyId, frozen: &'a BitSet<BlockId>) -> Draft<'a> {
    let (cx, locator) = (dataflow::context(db, body), dataflow::locator(db, body));
    Draft { cx, locator, dialect: db::dialect(db), frozen }
}

#[salsa::tracked(no_eq)]
pub(super) fn placed(db: &dyn Db) -> Placed {
    dataflow::prepare(db);
    let suppressions = suppressions(db);
    let mut silencer = Silencer { suppressions, uses: vec![Use::None; suppressions.0.len()] };
    let mut placed = Placed::default();
    // They come first, so that "did you mean" is the first fix at its place.
    rules::check_file(db)
        .into_iter()
        .for_each(|(body, it)| placed.add_of_file(db, body, it, &mut silencer));
    for (body, &name) in lower::outline(db).names.entries() {
        let Checked { findings, is_large } = body_findings(db, Key::new(db, name));
        placed.has_large_body |= is_large;
        if !findings.is_empty() {
            placed.add_body(db, body, findings, &mut silencer);
        }
    }
    for finding in unused_ignore::check(db::tree(db), suppressions, &silencer.uses) {
        placed.add_of_file(db, BodyId::MAIN, finding, &mut silencer);
    }
    placed.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    placed
}

/// The finding that a diagnostic stands for, and its body.
pub(super) fn finding_of<'db>(db: &'db dyn Db, diagnostic: &Diagnostic) -> (BodyId, &'db Finding) {
    let (body, index) = (BodyId(diagnostic.cause.0), diagnostic.cause.1 as usize);
    if body == BodyId::NONE {
        let (body, finding) = &placed(db).of_file[index];
        return (*body, finding);
    }
    (body, &body_findings(db, lower::key(db, body)).findings[index])
}

impl Placed {
    fn add_of_file(
        &mut self,
        db: &dyn Db,
        body: BodyId,
        finding: Finding,
        silencer: &mut Silencer<'_>,
    ) {
        let locator = dataflow::locator(db, body);
        if !silencer.silences(locator, &finding) {
            if let Some(Misspelling { wrong, right }) = finding.remedy() {
                self.misspelt.extend([locator.body.name(*wrong).to_owned(), right.clone()]);
            }
            let cause = (BodyId::NONE.0, self.of_file.len() as u32);
            let mut diagnostic = place(locator, &finding, cause);
            let is_tried = (self.of_file.len() + 1) * locator.tree.text.len() <= MAX_TRIED_BYTES;
            if diagnostic.is_fixable && is_tried && may_refuse_fixes(locator) {
                let frozen = BitSet::default();
                diagnostic.is_fixable = !finding.fixes(draft(db, body, &frozen)).is_empty();
            }
            self.diagnostics.push(diagnostic);
            self.of_file.push((body, finding));
        }
    }

    fn add_body(
        &mut self,
        db: &dyn Db,
        body: BodyId,
        findings: &[Finding],
        silencer: &mut Silencer<'_>,
    ) {
        let locator = dataflow::locator(db, body);
        let frozen = frozen_blocks(silencer.suppressions, locator, findings);
        let removable =
            LazyCell::new(|| Facts::new(dataflow::context(db, body)).useless_assignments(&frozen));
        let inputs_are_open = LazyCell::new(|| has_unfinished_inputs(locator.tree));
        let is_tried = findings.len() * locator.tree.text.len() <= MAX_TRIED_BYTES
            && may_refuse_fixes(locator);
        let mut fixable = Vec::with_capacity(findings.len());
        for (at, finding) in (0..).zip(findings) {
            let is_misspelt = |it: &AddInput| self.misspelt.contains(locator.body.name(it.var));
            let has_other_cause =
                finding.severity != Severity::Error && finding.remedy().is_some_and(is_misspelt);
            let is_open = finding.code == Code::UndefinedVariable && *inputs_are_open;
            if silencer.silences(locator, finding) || has_other_cause || is_open {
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
            if diagnostic.is_fixable && is_tried {
                diagnostic.is_fixable = !finding.fixes(draft(db, body, &frozen)).is_empty();
            }
            fixable.extend(diagnostic.is_fixable.then_some(at));
            self.diagnostics.push(diagnostic);
        }
        drop(removable);
        self.fixable.insert(body, fixable);
        self.frozen.extend((!frozen.is_empty()).then_some((body, frozen)));
    }
}

/// A fix is written and read back to learn whether there is one, while that reads this little text.
const MAX_TRIED_BYTES: usize = 64 << 10;

/// Removing a statement can change how a broken one beside it is read. Only indexing makes a
/// parameter or an argument an array. And a name that is hidden somewhere can't become an input.
fn may_refuse_fixes(locator: Locator<'_>) -> bool {
    let is_delicate = |it: &Variable| it.is_array || it.scope == Scope::Block;
    locator.tree.first_error().is_some() || locator.body.variables.iter().any(is_delicate)
}

/// Any name may yet be added to such a list.
fn has_unfinished_inputs(tree: &Tree) -> bool {
    let Some(inputs) = tree.inputs.as_ref().filter(|_| tree.first_error().is_some()) else {
        return false;
    };
    let mut leaves = tree.stmts.ids().filter(|&id| tree.stmts[id].end == id + 1);
    leaves.any(|id| tree.stmts[id].has_error && tree.stmts[id].tokens.contains(&inputs.last))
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

struct Silencer<'a> {
    suppressions: &'a Suppressions,
    /// For each word of the comments.
    uses: Vec<Use>,
}

impl Silencer<'_> {
    /// An error stays, as it explains why a command refuses the file.
    fn silences(&mut self, locator: Locator<'_>, finding: &Finding) -> bool {
        if self.uses.is_empty() || finding.severity == Severity::Error {
            return false;
        }
        let words =
            reach(locator, finding).flat_map(|it| self.suppressions.indices_on(locator.tree, it));
        let (own, others): (Vec<usize>, Vec<usize>) =
            words.partition(|&at| self.suppressions.0[at].code == Some(finding.code));
        own.iter().for_each(|&at| self.uses[at] = Use::Silences);
        for at in others.into_iter().filter(|_| own.is_empty()) {
            if self.uses[at] == Use::None {
                self.uses[at] = Use::Beside(finding.code);
            }
        }
        !own.is_empty()
    }
}

/// The text on whose lines a comment silences a finding: its block, and the test that it lies behind.
fn reach(locator: Locator<'_>, finding: &Finding) -> impl Iterator<Item = Span> {
    let own = match (finding.anchor, finding.anchor.block(locator.body)) {
        (_, Some(block)) => {
            let start = Span::at(locator.statement_span(block).start);
            let is_first = locator.body.blocks[block].role == Role::Statement;
            [Some(locator.block_span(block)), is_first.then_some(start)]
        }
        (Anchor::Text(span), _) => [Some(block_around(locator.tree, span)), None],
        (anchor, _) => [Some(span_of(locator, anchor)), None],
    };
    let tests = finding.links.iter().filter(|_| finding.code == Code::UnreachableCode);
    own.into_iter().flatten().chain(tests.map(move |&test| span_of(locator, test)))
}

/// The block that holds the start of a span, or else that start.
fn block_around(tree: &Tree, span: Span) -> Span {
    let spans = |block: &while_ls_syntax::Block| tree.span(&block.outer);
    let next = tree.blocks.partition_point(|block| spans(block).end <= span.start);
    let around = tree.blocks.get(next).map(spans).filter(|block| block.start <= span.start);
    around.unwrap_or(Span::at(span.start))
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
