use crate::{AVAILABLE_EXAMPLE, LIVE_EXAMPLE, at_cursor};

fn notes(marked: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    snapshot.hover(offset).unwrap().notes
}

#[test]
fn a_block_has_its_label_and_its_sets() {
    let (snapshot, offset) = at_cursor(&AVAILABLE_EXAMPLE.replace("while", "wh$ile"));
    let hover = snapshot.hover(offset).unwrap();
    assert_eq!(&snapshot.text()[hover.span.range()], "while [y > a+b]3");
    assert_eq!((hover.block, hover.notes), (Some((3, "y > a+b".to_owned())), vec![]));
    let rows = hover.facts.iter().map(|row| format!("{} {} {}", row.name, row.entry, row.exit));
    assert_eq!(
        rows.collect::<Vec<_>>(),
        ["live {a, b, x, y} {a, b, x, y}", "available {a + b} {a + b}", "constants ∅ ∅"]
    );
}

#[test]
fn a_target_has_its_value_and_the_use_that_keeps_it_live() {
    assert_eq!(
        notes(&LIVE_EXAMPLE.replace("[x := 1]", "[$x := 1]")),
        [
            "`x = 1` on exit.",
            "`x` is live on exit: `z := x` in block 5 (line 4) reads it.",
            "Reaching definitions on entry: `(x, 1)` at line 1.",
        ]
    );
}

#[test]
fn liveness_is_explained() {
    let dead = notes(&LIVE_EXAMPLE.replace("[x := 2]", "[x$ := 2]"));
    assert_eq!(dead[1], "`x` is dead on exit: `x := 1` in block 3 (line 2) overwrites it.");
    assert_eq!(notes("$x := y")[0], "`x` is live on exit: its value reaches the end as an output.");
    assert_eq!(notes("out y; $x := y")[0], "`x` is dead on exit: no path reads this value.");
    assert_eq!(
        notes("in $n; y := n"),
        ["`n` is live at the start: `y := n` in block 1 (line 1) reads it."]
    );
}

#[test]
fn a_use_has_its_range_and_its_reaching_definitions() {
    assert_eq!(
        notes("i := 0;\nwhile $i < 10 do\n  i := i + 1"),
        [
            "`i in [0, 10]` on entry.",
            "`i` is live on exit: `i := i + 1` in block 3 (line 3) reads it.",
            "Reaching definitions on entry: `(i, 1)` at line 1, `(i, 3)` at line 3.",
        ]
    );
    assert_eq!(
        notes("if c > 0 then read x; print $x").last().unwrap(),
        "Reaching definitions on entry: `(x, ?)` from the start, `(x, 2)` at line 1."
    );
}

#[test]
fn many_definitions_are_cut() {
    let note = notes(&format!("{} print $x", "if c > 0 then read x;\n".repeat(9))).pop().unwrap();
    assert!(note.ends_with(" and more.") && note.matches("(x, ").count() == 4, "{note}");
}

#[test]
fn an_expression_says_where_it_was_computed_or_killed() {
    let computed = "`a + b` is available: computed in block 1 (line 1), block 5 (line 5).";
    assert_eq!(notes(&AVAILABLE_EXAMPLE.replace("> a+b", "> a$+b")), [computed]);
    assert_eq!(notes(&AVAILABLE_EXAMPLE.replace("> a+b", "> $a+b")).last().unwrap(), computed);
    assert_eq!(
        notes(&AVAILABLE_EXAMPLE.replace("a+b]5", "a$+b]5")),
        ["`a + b` is not available: `a := a+1` in block 4 (line 4) kills it."]
    );
    assert_eq!(
        notes("a := 1; x := $(a + 2) * b"),
        [
            "`a + 2 = 3` here.",
            "`a + 2` is not available: some path gets here without computing it."
        ]
    );
}

#[test]
fn an_output_has_its_value_at_the_end() {
    assert_eq!(
        notes("out $y;\nif c > 0 then y := 2 else\ny := 1 + 1"),
        [
            "`y = 2` at the end.",
            "Reaching definitions at the end: `(y, 2)` at line 2, `(y, 3)` at line 3."
        ]
    );
}

#[test]
fn a_broken_file_has_hovers_on_its_sound_parts() {
    assert_eq!(notes("y := * ;\nx := 4;\nz := $x")[0], "`x = 4` on entry.");
    assert!(notes("x := 4;\ny := * ;\nz := $x").iter().all(|note| !note.contains("x = 4")));
    assert!(notes("out z;\n$x := 4;\nz := x * ;").iter().all(|note| !note.contains("dead")));
    for marked in ["x := 4;\n$y := * ;", "x := 1 // a $comment", "$"] {
        let (snapshot, offset) = at_cursor(marked);
        assert!(snapshot.hover(offset).is_none(), "{marked}");
    }
}

#[test]
fn an_output_of_straight_line_code_has_its_term() {
    let text = "in x, y; out u, v; u := 3; v := x-y; w := u+1; x := x-y; v := w-1; u := x-y; \
                z := u*w; u := 2*u";
    let term = "As a term over the inputs: `u = 2 * (x - y - y)`.";
    assert_eq!(notes(&text.replace("out u", "out $u"))[0], term);
    assert_eq!(notes(&text.replace("u := 2", "$u := 2"))[0], term);
    assert!(notes(&text.replace("u := 3", "$u := 3")).iter().all(|note| !note.contains("term")));

    let squarings = notes(&format!("in x; out $y; y := x; {}", "y := y * y;".repeat(60)));
    assert!(squarings[0].contains('…') && squarings[0].len() < 400, "{squarings:?}");
}
