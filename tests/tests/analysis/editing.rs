//! What is kept from one edit to the next never shows: the answers are those of a fresh open.

use fastrand::Rng;
use while_ls_analysis::{Document, InlayKind, Options, Snapshot, Span};
use while_ls_tests::fixes::open;
use while_ls_tests::random::{self, Shape, damage};

const EDITS: usize = 25;

/// Mostly whole lines come and go, so that the text is often free of errors.
fn edited(text: &str, original: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    let other = rng.choice(Vec::from_iter(original.split_inclusive('\n'))).unwrap_or_default();
    let at = rng.usize(..=lines.len());
    let half_typed =
        format!("{}\n", other[..other.floor_char_boundary(rng.usize(..=other.len()))].trim_end());
    match rng.u8(..10) {
        0..2 => return damage(text, rng),
        2..5 => return original.to_owned(),
        5 => lines.insert(at, &half_typed),
        6 | 7 => lines.insert(at, other),
        _ => drop(lines.drain(at..lines.len().min(at + 1))),
    }
    lines.concat()
}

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
    random::check(40, Shape::EXTENDED, |case| {
        let (mut rng, mut text) = (case.rng(), case.text().to_owned());
        let mut document = Document::new(text.clone(), Options::default());
        for _ in 0..EDITS {
            document.snapshot().diagnostics();
            text = edited(&text, case.text(), &mut rng);
            random::mention(&text);
            document.set_text(text.clone());
            let offset = text.floor_char_boundary(rng.usize(..=text.len())) as u32;
            assert_eq!(answers(&document.snapshot(), offset), answers(&open(&text), offset));
        }
    });
}
