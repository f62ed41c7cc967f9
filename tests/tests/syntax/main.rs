//! The parser, the dialect and the formatter.

mod bodies;
mod dialect;
mod format;
mod generated;
mod limits;
mod recovery;
mod reparse;
mod spellings;
mod unsupported;

use while_ls_syntax::ProblemKind;
use while_ls_tests::read;

/// Checks that each text parses to its plain form, which has braces around every body.
#[track_caller]
fn reads_as(cases: &[(&str, &str)]) {
    for (text, plain) in cases {
        for newline in ["\n", "\r\n", "\r"] {
            assert_eq!(read::program(&text.replace('\n', newline)).to_string(), *plain, "{text}");
        }
    }
}

/// Checks that each text has one error: of this kind, between `«` and `»`, and with these words.
#[track_caller]
fn has_one_error(kind: ProblemKind, cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        let tree = read::tree(&marked.replace(['«', '»'], ""));
        let [problem] = &tree.problems[..] else { panic!("{marked}\n{:#?}", tree.problems) };
        let mut found = tree.text.to_string();
        found.insert(problem.span.end as usize, '»');
        found.insert(problem.span.start as usize, '«');
        assert_eq!((problem.kind, found.as_str()), (kind, *marked), "{}", problem.message);
        assert!(problem.message.contains(words), "{marked}\n{}", problem.message);
    }
}
