//! `unused-ignore`: a comment such as `// while-ls: ignore dead-asignment` that names no code, an
//! unknown one, or one that it does not silence.

use while_ls_syntax::Tree;

use crate::answers::{Code, Fix, Span, TextEdit};
use crate::diagnostics::finding::{Anchor, Finding, Remedy, shortened};
use crate::diagnostics::suppression::{Ignored, Suppressions};
use crate::rewrite::Draft;

/// What became of one word of a comment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::diagnostics) enum Use {
    None,
    /// Its line has a finding with this other code, which nothing silences.
    Beside(Code),
    Silences,
}

struct Correction {
    word: Span,
    meant: Option<Code>,
    removal: Span,
}

/// `uses` has one element for each word.
pub(in crate::diagnostics) fn check(
    tree: &Tree,
    suppressions: &Suppressions,
    uses: &[Use],
) -> Vec<Finding> {
    // What is unfinished may yet have any finding.
    let is_settled = tree.first_error().is_none();
    let mut found = Vec::new();
    for (at, (ignored, &used)) in suppressions.0.iter().zip(uses).enumerate() {
        let word = tree.slice(ignored.word);
        let beside = if let Use::Beside(code) = used { Some(code) } else { None };
        let (message, meant) = match ignored.code {
            None if word.is_empty() => ("this comment names no code to ignore".to_owned(), beside),
            None => {
                (format!("there is no code `{}`", shortened(word)), likely_code(word).or(beside))
            }
            Some(code) if used == Use::Silences || !is_settled || is_judged_elsewhere(code) => {
                continue;
            }
            Some(_) => (format!("there is no `{word}` here to ignore"), beside),
        };
        let message = match meant {
            Some(code) => format!("{message}: did you mean `{}`?", code.name()),
            None => message,
        };
        let span = if word.is_empty() { ignored.directive } else { ignored.word };
        let correction =
            Correction { word: ignored.word, meant, removal: removal(tree, &suppressions.0, at) };
        found.push(
            Finding::hint(Code::UnusedIgnore, Anchor::Text(span), message).fixed_by(correction),
        );
    }
    found
}

/// These are reported after this rule has run.
fn is_judged_elsewhere(code: Code) -> bool {
    matches!(code, Code::UnusedIgnore | Code::WrongAnswer)
}

fn likely_code(word: &str) -> Option<Code> {
    let word = word.get(..word.floor_char_boundary(40))?.to_lowercase().replace('_', "-");
    let distance = |code: &Code| match code.name().starts_with(&word) && word.len() > 3 {
        true => 1,
        false => strsim::osa_distance(&word, code.name()),
    };
    Code::ALL.iter().copied().min_by_key(distance).filter(|code| distance(code) <= 3)
}

/// The word, with its directive if that has no other, and with its comment if that says no more.
fn removal(tree: &Tree, all: &[Ignored], at: usize) -> Span {
    let Ignored { word, directive, comment, .. } = all[at];
    let sibling = |other: usize| all.get(other).filter(|it| it.directive == directive);
    if let Some(next) = sibling(at + 1) {
        return Span::new(word.start, next.word.start);
    }
    if let Some(previous) = at.checked_sub(1).and_then(sibling) {
        return Span::new(previous.word.end, word.end);
    }
    let rest = [Span::new(comment.start, directive.start), Span::new(directive.end, comment.end)];
    let says_more = rest.iter().any(|&part| tree.slice(part).contains(char::is_alphanumeric));
    let (before, after) =
        (&tree.text[..comment.start as usize], &tree.text[comment.end as usize..]);
    // One `%` may be what makes the others comments, and a comment may be what parts two words.
    let is_needed = tree.slice(comment).starts_with('%')
        || tree.slice(comment).contains(['\n', '\r'])
        || !(after.is_empty() || after.starts_with(['\n', '\r']));
    if says_more || is_needed {
        return directive;
    }
    let code = before.trim_end_matches([' ', '\t']);
    let has_own_line = code.is_empty() || code.ends_with(['\n', '\r']);
    let line_end = if after.starts_with("\r\n") { 2 } else { after.len().min(1) as u32 };
    Span::new(code.len() as u32, comment.end + if has_own_line { line_end } else { 0 })
}

impl Remedy for Correction {
    fn fixes(&self, _: Draft<'_>) -> Vec<Fix> {
        let fix = |title: String, span: Span, text: String| Fix {
            title,
            edits: vec![TextEdit { span, text }],
        };
        let space = if self.word.range().is_empty() { " " } else { "" };
        let corrected = self
            .meant
            .map(Code::name)
            .map(|name| fix(format!("Ignore `{name}`"), self.word, format!("{space}{name}")));
        let removed = fix("Remove what silences nothing".to_owned(), self.removal, String::new());
        corrected.into_iter().chain([removed]).collect()
    }
}
