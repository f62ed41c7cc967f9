//! What is kept from one edit to the next never shows: the answers are those of a fresh open.

use while_ls_analysis::{Document, InlayKind, Options, Snapshot, Span};
use while_ls_tests::fixes::open;
use while_ls_tests::random::{self, Shape, edit};

const EDITS: usize = 25;

fn answers(snapshot: &Snapshot, offset: u32) -> String {
    let diagnostics = snapshot.diagnostics();
    let fixes = diagnostics.iter().find(|it| it.span.end >= offset).map(|it| snapshot.fixes(it));
    let kinds = [InlayKind::Label, InlayKind::Live, InlayKind::Available, InlayKind::Constants];
    let hints = snapshot.inlay_hints(Span::new(0, snapshot.text().len() as u32), &kinds);
    let at_cursor = (snapshot.hover(offset), snapshot.references(offset));
    format!("{:#?}", (diagnostics, fixes, hints, at_cursor, snapshot.folds()))
}

/// 1,000 edits, so `WHILE_LS_CASES=100` makes 100,000.
#[test]
fn after_any_edit_the_answers_are_those_of_a_fresh_open() {
    check_edits(40, Shape::EXTENDED);
}

/// Only there are parts of the tree and of the main program kept.
#[test]
fn so_they_are_in_a_long_file() {
    let plain = Shape { arrays: false, scopes: false, annotations: false, ..Shape::EXTENDED };
    check_edits(1, plain.long());
    check_edits(1, Shape::RUNNABLE.long());
}

fn check_edits(count: u64, shape: Shape) {
    random::check(count, shape, |case| {
        let (mut rng, mut text) = (case.rng(), case.text().to_owned());
        let mut document = Document::new(text.clone(), Options::default());
        for _ in 0..EDITS {
            document.snapshot().diagnostics();
            text = edit(&text, case.text(), &mut rng);
            random::mention(&text);
            document.set_text(text.clone());
            let offset = text.floor_char_boundary(rng.usize(..=text.len())) as u32;
            assert_eq!(answers(&document.snapshot(), offset), answers(&open(&text), offset));
        }
    });
}
