//! Hover and inlay hints find their sets without solving the whole program. The tables judge them.

use while_ls_analysis::{Analysis, InlayKind, Snapshot, Span, TableRequest};
use while_ls_tests::random::{self, Shape};

use crate::{AVAILABLE_EXAMPLE, at_cursor, everything, open};

const KINDS: [(InlayKind, Analysis); 3] = [
    (InlayKind::Live, Analysis::Live),
    (InlayKind::Available, Analysis::Available),
    (InlayKind::Constants, Analysis::Constants),
];

#[track_caller]
fn assert_is_cut_from(shown: &str, set: &Option<Vec<String>>) {
    let set = set.as_ref().unwrap();
    let mut rest = format!("{}, ", shown.trim_matches(['{', '}', '∅']));
    let mut count = 0;
    for element in set {
        let cut: String = element.chars().take(60).collect();
        let cut = if cut == *element { cut + ", " } else { cut + "…, " };
        if let Some(after) = rest.strip_prefix(&cut) {
            (rest, count) = (after.to_owned(), count + 1);
        }
    }
    let omitted = match set.len() - count {
        _ if set.is_empty() => ", ".to_owned(),
        0 => String::new(),
        omitted => format!("… {omitted} more, "),
    };
    assert_eq!(rest, omitted, "{shown} is not cut from {set:?}");
}

fn check_hints(snapshot: &Snapshot, span: Span) {
    for (kind, analysis) in KINDS {
        let rows = snapshot.table(analysis, TableRequest::default()).unwrap().rows;
        let all = snapshot.inlay_hints(everything(snapshot), &[kind]);
        assert_eq!(all.len(), rows.len());
        let (visible, mut some) = (span.start..=span.end, snapshot.inlay_hints(span, &[kind]));
        some.reverse();
        for (hint, row) in all.iter().zip(rows) {
            let again = visible.contains(&hint.offset).then(|| some.pop().unwrap());
            for hint in again.iter().chain([hint]) {
                assert_is_cut_from(hint.text.split_once(": ").unwrap().1, &row.sets.exit);
            }
        }
        assert!(some.is_empty());
    }
}

#[test]
fn hover_shows_the_sets_of_the_tables() {
    random::check(2_000, Shape { max_statements: 30, ..Shape::WHILE }, |case| {
        let snapshot = open(case.text());
        let tables = KINDS.map(|(_, it)| snapshot.table(it, TableRequest::default()).unwrap());
        for (block, span) in case.source.spans.iter().enumerate() {
            let hover = snapshot.hover(span.start as u32).unwrap();
            assert_eq!(hover.block.unwrap().0, case.source.labels[block]);
            for (facts, table) in hover.facts.iter().zip(&tables) {
                assert_eq!(facts.name, table.analysis.name());
                assert_is_cut_from(&facts.entry.to_string(), &table.rows[block].sets.entry);
                assert_is_cut_from(&facts.exit.to_string(), &table.rows[block].sets.exit);
            }
        }
    });
}

#[test]
fn inlay_hints_show_the_sets_of_the_tables() {
    random::check(500, Shape { max_statements: 30, ..Shape::WHILE }, |case| {
        let (text, mut rng) = (case.text(), case.rng());
        let mut ends = [(); 2].map(|()| text.floor_char_boundary(rng.usize(..text.len())) as u32);
        ends.sort();
        check_hints(&open(text), Span::new(ends[0], ends[1]));
    });
}

#[test]
fn inlay_hints_cross_statements_too_large_to_solve_at_once() {
    let filler = "z := c * d; if z > 0 then { y := a * b } else { c := a - b };\n".repeat(300);
    let text = format!(
        "x := a + b; y := c - d;\nwhile x > a * 2 do {{ if y > 0 then {{ {filler} }}\n\
         else {{ b := 1; x := a + b; {filler} }} }}; y := d + 1"
    );
    let middle = text.len() as u32 / 2;
    check_hints(&open(&text), Span::new(middle - 500, middle + 500));
}

#[test]
fn a_long_set_is_cut_and_keeps_what_the_block_touches() {
    let sum: Vec<String> = (10..40).map(|n| format!("v{n}")).collect();
    let (snapshot, offset) =
        at_cursor(&format!("x := {}; $z := w; out z, {}", sum[0], sum.join(", ")));
    let live = &snapshot.hover(offset).unwrap().facts[0];
    assert_eq!(live.entry.to_string(), "{v10, v11, v12, v13, v14, v15, v16, w, … 23 more}");
    assert_eq!(live.exit.to_string(), "{v10, v11, v12, v13, v14, v15, v16, z, … 23 more}");
}

fn with_hints(text: &str, kinds: &[InlayKind]) -> String {
    let (snapshot, mut text) = (open(text), text.to_owned());
    for hint in snapshot.inlay_hints(everything(&snapshot), kinds).iter().rev() {
        text.insert_str(hint.offset as usize, &format!("«{}»", hint.text));
    }
    text
}

#[test]
fn labels_follow_their_block_and_sets_their_line() {
    let text = "out y;\nx := 1; y := x; // note\nwhile y > 0 do {\n  [y := y - 1]\n}";
    assert_eq!(
        with_hints(text, &[InlayKind::Live, InlayKind::Label]),
        "out y;\nx := 1«¹»«live on exit: {x}»; y := x«²»;«live on exit: {y}» // note\n\
         while y > 0«³» do {«live on exit: {y}»\n  [y := y - 1]«⁴»«live on exit: {y}»\n}"
    );
    let calls = with_hints(
        &format!("proc p() is skip end;{}", " call p();".repeat(4)),
        &[InlayKind::Label],
    );
    assert!(calls.ends_with("call p()«⁸₉»; call p()«¹⁰₁₁»;"), "{calls}");
    assert_eq!(with_hints(AVAILABLE_EXAMPLE, &[InlayKind::Label]), AVAILABLE_EXAMPLE);
}
