//! Text to tree. Most texts take one pass. Where a pass ends by showing that it guessed wrong,
//! another follows with a better guess.

use std::sync::Arc;

use crate::family::Census;
use crate::outline::Outline;
use crate::parser::{self, Guesses, Outcome};
use crate::tree::File;
use crate::{MAX_FILE_BYTES, Problem, ProblemKind, Span, Token, Tree, check, lexer};

pub(crate) fn parse(text: Arc<String>) -> Tree {
    if text.len() > MAX_FILE_BYTES {
        let mut tree = Tree { text, ..Tree::default() };
        tree.line_starts.push(0);
        tree.line_starts.extend(lexer::line_breaks(tree.text.as_bytes(), 0, tree.text.len()));
        let message = "the file is larger than the limit of 32 MiB".to_owned();
        return only_limit(tree, Problem { kind: ProblemKind::Limit, span: Span::at(0), message });
    }
    let mut guesses = Guesses::default();
    let mut best = pass(&text, &guesses);
    if best.is_not_lone {
        guesses.is_not_lone = true;
        best = pass(&text, &guesses);
    }
    if let Some(signatures) = best.missed_signatures.take() {
        guesses.signatures = signatures;
        best = pass(&text, &guesses);
    }
    if let Some(limit) = best.limit.take() {
        return only_limit(best.tree, limit);
    }
    if silent_parts(&best.tree) > 0 {
        best = repair(best, guesses);
    }
    check::file(&mut best.tree);
    best.tree
}

fn pass(text: &Arc<String>, guesses: &Guesses) -> Outcome {
    let mut tree = Tree { text: Arc::clone(text), ..Tree::default() };
    let vocabulary = lexer::lex(&mut tree);
    let mut outline = if vocabulary.definitions { Outline::of(&tree) } else { Outline::default() };
    outline.is_lone &= !guesses.is_not_lone;
    let census = vocabulary.closers.then(|| {
        Census::of(&tree.tokens, 0..tree.tokens.len()).with_definitions(&tree.tokens, &outline)
    });
    let family = guesses.family.or_else(|| Some(census?.family(&tree, &outline)));
    let family = family.unwrap_or_default();
    tree.is_closed = family.is_closed;
    tree.file = File { census, family, outline, ..tree.file };
    parser::file(tree, guesses)
}

/// Looks for a better reading of a text whose openers and closers don't pair up.
#[cold]
fn repair(mut best: Outcome, mut guesses: Guesses) -> Outcome {
    let (text, file) = (Arc::clone(&best.tree.text), &best.tree.file);
    guesses.family = file.census.and_then(|it| it.other_family(file.family, &file.outline));
    if guesses.family.is_some() {
        let other = pass(&text, &guesses);
        if other.limit.is_none() && errors(&other.tree) == 0 {
            best = other;
        }
    }
    if silent_parts(&best.tree) > 0 {
        (guesses.family, guesses.follows_layout) = (None, true);
        let other = pass(&text, &guesses);
        let may_be_unsaid = if best.tree.file.is_partial { silent_parts(&best.tree) } else { 0 };
        if other.limit.is_none()
            && silent_parts(&other.tree) < silent_parts(&best.tree)
            && (1..=errors(&best.tree) + may_be_unsaid).contains(&errors(&other.tree))
        {
            best = other;
        }
    }
    best.tree.file.is_tangled = true;
    best
}

fn silent_parts(tree: &Tree) -> usize {
    usize::from(tree.is_silent) + tree.procedures.iter().filter(|it| it.is_silent).count()
}

fn errors(tree: &Tree) -> usize {
    tree.problems.iter().filter(|problem| problem.kind.is_error()).count()
}

/// An empty program with one error, so that nothing later meets what exceeded the limit.
fn only_limit(tree: Tree, limit: Problem) -> Tree {
    let tokens = [Token::end_of_file(tree.text.len() as u32)].into_iter().collect();
    let tree = Tree { text: tree.text, line_starts: tree.line_starts, tokens, ..Tree::default() };
    let tree = parser::file(tree, &Guesses::default()).tree;
    Tree { problems: vec![limit], is_silent: true, ..tree }
}
