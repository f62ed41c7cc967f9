//! What every fix of a document must do. The fixtures, the properties and the fuzzer share it.

use std::collections::BTreeSet;

use while_ls_analysis::{Code, Diagnostic, Document, Fix, Options, Severity, Snapshot};
use while_ls_syntax::{TokenKind, Tree};

use crate::{promise, read};

/// A text with the default options.
pub fn open(text: &str) -> Snapshot {
    Document::new(text.to_owned(), Options::default()).snapshot()
}

/// Each finding that says so has a fix, and each fix keeps the promise.
pub fn check_every_fix(snapshot: &Snapshot) {
    let text = snapshot.text();
    for diagnostic in snapshot.diagnostics() {
        let fixes = snapshot.fixes(diagnostic);
        assert_eq!(
            diagnostic.is_fixable,
            !fixes.is_empty(),
            "{diagnostic:?} in:\n{}",
            snapshot.text()
        );
        for (position, fix) in fixes.iter().enumerate() {
            let fixed = applied(fix, text);
            match diagnostic.code {
                Code::UndefinedVariable => {
                    let (old, new) = (read::program(text), read::program(&fixed));
                    assert_eq!((old.body, old.outputs), (new.body, new.outputs), "in:\n{fixed}");
                    let counts = [old.inputs, new.inputs].map(|it| it.unwrap_or_default().len());
                    assert_eq!(counts[0] + 1, counts[1], "in:\n{fixed}");
                }
                // These mend a mistake, so the program or its comments are meant to change.
                Code::MisspeltName | Code::UnusedIgnore | Code::WrongAnswer => {
                    let (old, new) = (read::program(text), read::program(&fixed));
                    assert_eq!(new.blocks().len(), old.blocks().len(), "in:\n{fixed}");
                    assert!(diagnostic.code == Code::MisspeltName || new == old, "in:\n{fixed}");
                }
                // The second reading is another program.
                Code::AmbiguousBody if position > 0 => {
                    let (old, new) = (read::tree(text), read::tree(&fixed));
                    assert_eq!(new.blocks.len(), old.blocks.len());
                    assert_eq!(promise::comments(&new), promise::comments(&old));
                }
                _ => check_rewrite(text, &fixed),
            }
        }
    }
}

/// In a text with errors, each finding that says so has a fix, which adds no error and leaves the
/// broken statements as they are.
pub fn check_fixes_around_errors(snapshot: &Snapshot) {
    let errors = |tree: &Tree| tree.problems.iter().filter(|it| it.kind.is_error()).count();
    let broken = |tree: &Tree| -> Vec<String> {
        let stmts = tree.stmts.ids().filter(|&id| tree.stmts[id].end == id + 1);
        let stmts = stmts.map(|id| &tree.stmts[id]).filter(|stmt| stmt.has_error);
        stmts.map(|stmt| tree.slice(tree.span(&stmt.tokens)).to_owned()).collect()
    };
    let tokens = |tree: &Tree| -> Vec<String> {
        tree.tokens.ids().map(|id| tree.token_text(id).to_owned()).collect()
    };
    let old = read::tree(snapshot.text());
    for diagnostic in snapshot.diagnostics() {
        let fixes = snapshot.fixes(diagnostic);
        assert_eq!(
            diagnostic.is_fixable,
            !fixes.is_empty(),
            "{diagnostic:?} in:\n{}",
            snapshot.text()
        );
        for fix in fixes {
            let new = read::tree(&applied(&fix, snapshot.text()));
            assert!(errors(&new) <= errors(&old), "a new error in:\n{}", new.text);
            // These change a comment, which may lie inside a broken statement.
            if matches!(diagnostic.code, Code::UnusedIgnore | Code::WrongAnswer) {
                assert_eq!(tokens(&new), tokens(&old), "in:\n{}", new.text);
            } else {
                assert_eq!(broken(&new), broken(&old), "in:\n{}", new.text);
            }
        }
    }
}

fn applied(fix: &Fix, text: &str) -> String {
    assert!(!fix.title.is_empty());
    assert!(fix.edits.is_sorted_by(|one, next| one.span.end < next.span.start), "{fix:?}");
    let fixed = fix.apply(text);
    assert_ne!(fixed, text, "{fix:?}");
    fixed
}

/// Fix-all refuses only what it must, keeps the promise and leaves nothing to fix.
pub fn check_fix_all(snapshot: &Snapshot) {
    let is_refusal =
        |it: &Diagnostic| it.severity == Severity::Error || it.code == Code::AmbiguousBody;
    let is_refused = snapshot.diagnostics().iter().any(is_refusal);
    let result = snapshot.fix_all_unsafely(&[]);
    assert_eq!(result.is_err(), is_refused, "{result:?}");
    let is_sign = |it: &Diagnostic| {
        matches!(it.code, Code::EndlessLoop | Code::FailingAssertion | Code::MisspeltName)
    };
    if let Ok(cautious) = snapshot.fix_all(&[]) {
        assert_eq!(Ok(cautious), result);
        assert_eq!(snapshot.diagnostics().iter().find(|it| is_sign(it)), None);
    }
    let Ok(fixed) = result else { return };
    check_rewrite(snapshot.text(), &fixed);
    let after = open(&fixed);
    let left = after.diagnostics().iter().find(|it| it.is_fixable && it.code.is_fixed_in_bulk());
    assert_eq!(left, None, "in:\n{fixed}");
}

/// A user who keeps taking the first fix on offer comes to an end.
pub fn check_convergence(text: &str) {
    let mut text = text.to_owned();
    for _ in 0..300 {
        let snapshot = open(&text);
        let mut fixes = snapshot.diagnostics().iter().flat_map(|it| snapshot.fixes(it));
        let Some(fix) = fixes.next() else { return };
        text = fix.apply(&text);
    }
    panic!("the fixes go on for ever:\n{text}");
}

/// The whole promise: the same behaviour and comments, and new text that looks like the old.
pub fn check_rewrite(old: &str, new: &str) {
    promise::check(old, new);
    let (shown, old, new) = (new, read::tree(old), read::tree(new));
    for kind in [TokenKind::Assign, TokenKind::LeftBracket] {
        let (before, after) = (spellings(&old, kind), spellings(&new, kind));
        let is_first_assignment = kind == TokenKind::Assign && before.is_empty();
        assert!(is_first_assignment || after.is_subset(&before), "{after:?} is new in:\n{shown}");
    }
    let is_labelled = |tree: &Tree| tree.blocks.iter().all(|block| block.label.is_some());
    assert!(!is_labelled(&old) || is_labelled(&new), "a label is missing in:\n{shown}");
    let has_control = read::of_tree(&new).blocks().iter().any(|block| block.is_control());
    assert!(!has_control || new.is_closed == old.is_closed, "the family changed in:\n{shown}");
}

fn spellings(tree: &Tree, kind: TokenKind) -> BTreeSet<&str> {
    tree.tokens.iter().filter(|it| it.kind == kind).map(|it| tree.slice(it.span)).collect()
}
