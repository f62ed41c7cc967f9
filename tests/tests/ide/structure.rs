//! Highlights, folds and selections.

use while_ls_analysis::Span;

use crate::{AVAILABLE_EXAMPLE, at_cursor, everything, open};

fn folds(text: &str) -> Vec<(u32, u32, bool)> {
    open(text).folds().iter().map(|it| (it.first_line, it.last_line, it.is_comment)).collect()
}

#[test]
fn highlights_follow_the_role_and_not_the_spelling() {
    let snapshot =
        open("in n; var v : nat; [output <- f(n)]1; /* c */ assert not v > 2; output \"s\"");
    let highlights = snapshot.highlights(everything(&snapshot));
    let shown = highlights.iter().map(|it| {
        let mark = if it.is_write { "!" } else { "" };
        format!("{} {:?}{mark}", &snapshot.text()[it.span.range()], it.kind)
    });
    assert_eq!(
        shown.collect::<Vec<_>>().join(", "),
        "in Keyword, n Input, var Keyword, v Variable, nat Type, output Variable!, <- Operator, \
         f Function, n Input, 1 Label, /* c */ Comment, assert Keyword, not Keyword, v Variable, \
         > Operator, 2 Number, output Keyword, \"s\" Text"
    );
    assert_eq!(snapshot.highlights(Span::new(40, 41)).len(), 1);
}

#[test]
fn bodies_fold_and_leave_their_closer_in_view() {
    let arms = [(0, 2, false), (3, 4, false)];
    assert_eq!(folds("if a > 0 then {\n  skip;\n  skip\n} else {\n  skip\n}"), arms);
    assert_eq!(folds("if a > 0 then\n  skip;\n  skip\nelse\n  skip\nfi"), arms);
    assert_eq!(folds("if a > 0 then\n  skip;\n  skip\nelse\n  skip\nskip"), arms);
    assert_eq!(folds(AVAILABLE_EXAMPLE), [(2, 4, false)]);
    assert_eq!(folds("while a > 0 do { skip }"), []);
}

#[test]
fn each_branch_of_a_chain_folds_alone() {
    let arms = [(0, 1, false), (2, 3, false), (4, 5, false), (6, 7, false)];
    let bare = "if a > 0 then\n  skip\nelse if a > 1 then\n  skip\nelse if a > 2 then\n  skip\nelse\n  skip\n";
    let braced =
        bare.replace("then", "{").replace("else\n", "else {\n").replace("else", "} else") + "}";
    for text in [bare, &format!("{bare}fi fi fi"), &braced] {
        assert_eq!(folds(text), arms, "{text}");
    }
    let nested = "if a > 0 then\n  skip\nelse\n  if a > 1 then\n    skip\n  else\n    skip";
    assert_eq!(folds(nested), [(0, 1, false), (2, 6, false), (3, 4, false), (5, 6, false)]);
}

#[test]
fn comments_fold() {
    let text = "// a\n// b\nskip // c\n// d\n/* e\n f */";
    assert_eq!(folds(text), [(0, 1, true), (4, 5, true)]);
}

#[test]
fn selections_grow_from_the_name_to_the_file() {
    let (snapshot, offset) = at_cursor("skip; while b > 0 do { [x := ($a + 1) * 2]2; skip }\n");
    let spans = snapshot.selections(offset);
    assert_eq!(
        spans.iter().map(|span| &snapshot.text()[span.range()]).collect::<Vec<_>>(),
        [
            "a",
            "a + 1",
            "(a + 1)",
            "(a + 1) * 2",
            "x := (a + 1) * 2",
            "[x := (a + 1) * 2]2",
            "[x := (a + 1) * 2]2; skip",
            "{ [x := (a + 1) * 2]2; skip }",
            "while b > 0 do { [x := (a + 1) * 2]2; skip }",
            snapshot.text().trim_end(),
            snapshot.text(),
        ]
    );
}
