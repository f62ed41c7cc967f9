//! Properties of random programs, in every spelling.

use while_ls_syntax::format;
use while_ls_tests::random::{self, Shape, damage, reflow};
use while_ls_tests::{promise, read};

#[test]
fn a_program_parses_to_the_tree_that_it_was_written_from() {
    for shape in [Shape::WHILE, Shape::SLC] {
        random::check(3_000, shape, |case| {
            let tree = read::tree(case.text());
            assert_eq!(read::of_tree(&tree), case.program);
            assert_eq!(tree.ambiguities().next(), None);
            for (block, span) in tree.blocks.iter().zip(&case.source.spans) {
                let found = tree.span(&block.tokens).range();
                assert!(found.start <= span.start && span.end <= found.end, "{found:?}, {span:?}");
            }
        });
    }
}

#[test]
fn formatting_keeps_the_program_and_is_idempotent() {
    for shape in [Shape::WHILE, Shape::EXTENDED] {
        random::check(400, shape, |case| {
            let text = format(&read::tree(case.text())).expect("a sound program is formatted");
            assert_eq!(read::program(&text), read::program(case.text()));
            promise::check_text(&read::tree(case.text()), &read::tree(&text));
            assert_eq!(format(&read::tree(&text)).as_ref(), Some(&text));
        });
    }
}

#[test]
fn damaged_text_has_an_error_or_is_formatted() {
    for shape in [Shape::WHILE, Shape::EXTENDED] {
        random::check(1_000, shape, |case| {
            for change in [damage, reflow] {
                let tree = read::tree(&change(case.text(), &mut case.rng()));
                assert_eq!(format(&tree).is_none(), tree.first_error().is_some(), "{}", tree.text);
            }
        });
    }
}

#[test]
fn one_missing_token_is_at_most_one_error() {
    random::check_as_written(300, Shape::WHILE, |case| {
        // Once its assignment is broken, a variable of such a name is rightly taken for an effect.
        if case.program.variables().iter().any(|name| name == "read" || name == "input") {
            return;
        }
        for token in read::tree(case.text()).tokens.iter() {
            let mut text = case.text().to_owned();
            // Without its keyword, what is in parentheses is a group of statements.
            if token.kind.is_keyword()
                && text[token.span.end as usize..].trim_start().starts_with('(')
            {
                continue;
            }
            text.replace_range(token.span.range(), " ");
            let problems = read::tree(&text).problems;
            let errors: Vec<_> = problems.iter().filter(|it| it.kind.is_error()).collect();
            assert!(errors.len() <= 1, "{text}\n{errors:#?}");
        }
    });
}

#[test]
fn pasted_characters_change_nothing() {
    random::check_as_written(300, Shape::WHILE, |case| {
        let swaps = [("  ", "\t"), (" := ", "\u{a0}←\u{a0}"), ("-", "−"), ("*", "∗"), ("\n", "\r")];
        let pasted =
            swaps.iter().fold(case.text().to_owned(), |text, (old, new)| text.replace(old, new));
        assert_eq!(read::program(&pasted), case.program);
    });
}

#[test]
fn an_extended_program_parses_to_the_tree_that_it_was_written_from() {
    random::check(1_500, Shape::EXTENDED, |case| {
        let (tree, written) = (read::tree(case.text()), case.program.without_annotations());
        let found = read::of_tree(&tree);
        assert_eq!(found.body, written.body);
        assert_eq!((found.inputs, found.outputs), (written.inputs, written.outputs));
        assert_eq!(tree.ambiguities().next(), None);
    });
}
