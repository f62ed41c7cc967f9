//! A tree that is brought up to date is the tree of a full parse, in every field.

use std::cell::Cell;
use std::sync::Arc;

use while_ls_syntax::Tree;
use while_ls_tests::random::{self, Shape, edit};

/// Whether the old tree was reused. Either way it becomes that of the text.
fn update(tree: &mut Tree, text: &str) -> bool {
    let text = Arc::new(text.to_owned());
    let fresh = Tree::parse(text.clone());
    let Some((edited, _)) = std::mem::replace(tree, fresh).edited(&text) else { return false };
    if format!("{edited:?}") != format!("{tree:?}") {
        let (found, wanted) = (format!("{edited:#?}"), format!("{tree:#?}"));
        let at = found.lines().zip(wanted.lines()).take_while(|(a, b)| a == b).count();
        let near = |dump: &str| {
            Vec::from_iter(dump.lines().skip(at.saturating_sub(9)).take(12)).join("\n")
        };
        panic!("{}\ninstead of\n{}", near(&found), near(&wanted));
    }
    *tree = edited;
    true
}

#[test]
fn an_updated_tree_equals_a_fresh_one() {
    let reused = Cell::new(0);
    let plain = Shape { arrays: false, scopes: false, annotations: false, ..Shape::EXTENDED };
    for shape in [Shape::WHILE, plain, Shape::EXTENDED] {
        random::check(20, shape.long(), |case| {
            let (mut rng, mut text) = (case.rng(), case.text().to_owned());
            let mut tree = Tree::parse(Arc::new(text.clone()));
            for _ in 0..20 {
                text = edit(&text, case.text(), &mut rng);
                random::mention(&text);
                reused.set(reused.get() + u32::from(update(&mut tree, &text)));
            }
        });
    }
    assert!(reused.get() >= 100, "only {} of 1,200 edits reused a tree", reused.get());
}

/// 300 procedures, and then as many calls.
fn procedures(middle: &str) -> String {
    let procedure = |i| {
        let line = if i == 150 { middle } else { "" };
        format!("proc p{i}(val a, res r) is\n  r := a * {i};\n  {line}\n  skip\nend\n")
    };
    let calls = (0..300).map(|i| format!("call p{i}(n, n);\n"));
    String::from_iter((0..300).map(procedure).chain(calls))
}

#[test]
fn typing_a_statement_reuses_the_tree_at_every_key() {
    let line = "fresh := r + p(1); call p299(fresh, r)";
    let mut tree = Tree::parse(Arc::new(procedures("")));
    let typed = (1..=line.len()).chain((0..line.len()).rev()).map(|end| &line[..end]);
    let missed = Vec::from_iter(typed.filter(|it| !update(&mut tree, &procedures(it))));
    assert_eq!(missed, [""; 0]);
}

#[test]
fn what_the_whole_file_can_see_takes_a_full_parse() {
    let edits =
        ["end proc q() is skip", "% a comment", "read := 1", "/*", "r := [1][0]", "if a > 0 then"];
    for line in edits {
        let mut tree = Tree::parse(Arc::new(procedures("")));
        assert!(!update(&mut tree, &procedures(line)), "{line}");
    }
}

#[test]
fn an_edit_at_the_start_of_a_long_function_reuses_the_tree() {
    let text = |first: &str| {
        let body =
            |i| format!("{}{}", if i == 10 { first } else { "" }, "  a := a + 1;\n".repeat(90));
        String::from_iter((0..20).map(|i| format!("func f{i}(a) {{\n{}  return a\n}}\n", body(i))))
    };
    assert!(update(&mut Tree::parse(Arc::new(text(""))), &text("  b := 7;\n")));
}
