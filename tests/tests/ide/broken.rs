//! Every request, at every offset of half-typed text, gives spans that are in the text and in order.

use while_ls_analysis::{InlayKind, Span};
use while_ls_tests::random::{self, Shape};

use crate::{everything, open};

fn ask_everywhere(text: &str) {
    let snapshot = open(text);
    let check = |span: Span| assert!(text.get(span.range()).is_some(), "{span:?} in {text:?}");
    let kinds = [InlayKind::Label, InlayKind::Live, InlayKind::Available, InlayKind::Constants];
    for offset in (0..text.len() as u32 + 2).chain([u32::MAX]) {
        snapshot.hover(offset).into_iter().for_each(|hover| check(hover.span));
        snapshot.definitions(offset).into_iter().for_each(check);
        snapshot.references(offset).into_iter().for_each(|it| check(it.span));
        snapshot.rename(offset, "fresh").into_iter().flatten().for_each(|it| check(it.span));
        assert!(snapshot.completions(offset).iter().all(|it| !it.label.is_empty()));
        if let Some(signature) = snapshot.signature(offset) {
            assert!(signature.parameters.into_iter().all(|it| signature.header.get(it).is_some()));
        }
        let selections = snapshot.selections(offset);
        selections.iter().copied().for_each(check);
        assert!(selections.is_sorted_by(|a, b| b.start <= a.start && a.end <= b.end && a != b));
        assert_eq!(selections.last(), Some(&everything(&snapshot)));
        for span in [Span::new(offset, offset.saturating_add(20)), Span::new(offset, 9)] {
            let hints = snapshot.inlay_hints(span, &kinds);
            hints.iter().for_each(|hint| check(Span::at(hint.offset)));
            assert!(hints.is_sorted_by_key(|hint| hint.offset), "{text:?}");
            snapshot.highlights(span).into_iter().for_each(|it| check(it.span));
        }
    }
    let highlights = snapshot.highlights(everything(&snapshot));
    assert!(highlights.is_sorted_by(|a, b| a.span.end <= b.span.start), "{text:?}");
    let lines = snapshot.line_starts().len() as u32;
    assert!(snapshot.folds().iter().all(|it| it.first_line < it.last_line && it.last_line < lines));
    snapshot.variables().into_iter().for_each(|it| check(it.span));
    snapshot.procedures().into_iter().flat_map(|it| [it.span, it.name_span]).for_each(check);
    snapshot.calls().into_iter().for_each(|it| check(it.span));
    snapshot.declare_outputs().into_iter().flat_map(|it| it.edits).for_each(|it| check(it.span));
}

#[test]
fn damaged_programs() {
    for (count, shape) in [(150, Shape::WHILE), (60, Shape::EXTENDED)] {
        random::check(count, Shape { max_statements: 7, ..shape }, |case| {
            let (mut text, mut rng) = (case.text().to_owned(), case.rng());
            for _ in 0..rng.u8(..6) {
                text = random::damage(&text, &mut rng);
            }
            random::mention(&text);
            ask_everywhere(&text);
        });
    }
}

#[test]
fn every_prefix_of_a_program() {
    let text = "in n; int k = 1; while [n > 0]1 do { if (k < f(n)) x := read else print \"é\", k }";
    text.char_indices().for_each(|(end, _)| ask_everywhere(&text[..end]));
}

#[test]
fn a_text_past_a_limit() {
    ask_everywhere(&format!("x := {}", "(".repeat(1_001)));
}

fn hover(marked: &str) -> (Vec<String>, Vec<String>) {
    let (snapshot, offset) = crate::at_cursor(marked);
    let hover = snapshot.hover(offset).unwrap();
    (hover.notes, hover.facts.iter().map(|row| format!("{} {}", row.entry, row.exit)).collect())
}

#[test]
fn a_hover_says_what_holds_whatever_a_broken_statement_becomes() {
    let (notes, sets) = hover("out y;\n$x := 1; x := 2;\nq := a +");
    assert!(
        notes.contains(&"`x` is dead on exit: `x := 2` in block 2 (line 2) overwrites it.".into())
    );
    assert_eq!(sets[2], "∅ {x = 1}");

    let (notes, sets) = hover("out y;\n$x := 1; print z;\nq := ;\ny := x");
    assert!(notes.iter().all(|note| !note.contains("live") && !note.contains("dead")), "{notes:?}");
    assert_eq!(sets[0], "{q?, y?, z} {q?, x?, y?, z}");

    let (notes, sets) = hover("x := 1; y := a + b;\nq := ;\nprint $x + (a + b)");
    assert_eq!(notes.last().unwrap(), "Reaching definitions on entry: whatever line 2 leaves.");
    assert!(sets[1].starts_with("∅ ") && sets[2] == "∅ ∅", "{sets:?}");
    assert_eq!(hover("y := a + b;\nq := ;\nprint a $+ b").0, [""; 0]);
}

#[test]
fn an_error_in_one_procedure_leaves_the_others_their_hovers() {
    let text = "func f(a) { b := a +; return b };\nfunc g(c) { $d := 1; return c };\nprint g(1)";
    assert!(hover(text).0.contains(&"`d` is dead on exit: no path reads this value.".into()));
}
