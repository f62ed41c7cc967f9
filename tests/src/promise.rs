//! What every rewrite promises, checked on the texts before and after it.

use std::collections::BTreeSet;

use while_ls_syntax::Tree;

use crate::ast::{Bound, Program};
use crate::read;
use crate::reference::evaluate::{Algebra, Run, Start, Stop, Value, run, run_longer};

/// How many starting states two programs are compared on.
const STARTS: u64 = 6;

/// Checks the whole promise, under both readings of a counted loop's bound, and gives the pairs of
/// runs that finished, for their costs.
pub fn check(old: &str, new: &str) -> Vec<(Run, Run)> {
    check_in(Algebra::Integer, old, new)
}

pub fn check_in(algebra: Algebra, old: &str, new: &str) -> Vec<(Run, Run)> {
    check_under(&[Bound::Inclusive, Bound::Exclusive], algebra, old, new)
}

/// For a rewrite that was made with `for-bound` set.
pub fn check_under(bounds: &[Bound], algebra: Algebra, old: &str, new: &str) -> Vec<(Run, Run)> {
    let (old, new) = (read::tree(old), read::tree(new));
    check_text(&old, &new);
    let (shown, old, new) = (&new.text, read::of_tree(&old), read::of_tree(&new));
    check_scopes(&old, &new, shown);
    let has_bound = old.has_counted_loop() || new.has_counted_loop();
    let bounds = if has_bound { bounds } else { &bounds[..1] };
    bounds.iter().flat_map(|&bound| check_runs(algebra, bound, &old, &new, shown)).collect()
}

/// What the promise says of comments, line ends and annotations.
pub fn check_text(old: &Tree, new: &Tree) {
    let shown = &new.text;
    assert_eq!(new.first_error(), None, "a new error in:\n{shown}");
    assert!(new.ambiguities().count() <= old.ambiguities().count(), "ambiguous:\n{shown}");
    assert_eq!(comments(new), comments(old), "the comments differ in:\n{shown}");
    let (old_ends, new_ends) = (line_ends(&old.text), line_ends(&new.text));
    assert!(old_ends.is_empty() || new_ends.is_subset(&old_ends), "new line ends in {shown:?}");
    // One may go with code that is never reached.
    assert!(annotations(new).is_subset(&annotations(old)), "an annotation changed in:\n{shown}");
}

fn annotations(tree: &Tree) -> BTreeSet<Vec<&str>> {
    let words = |tokens: std::ops::Range<u32>| tokens.map(|it| tree.token_text(it)).collect();
    tree.annotations.iter().map(|annotation| words(annotation.tokens.clone())).collect()
}

fn check_scopes(old: &Program, new: &Program, shown: &str) {
    assert_eq!((&new.inputs, &new.outputs), (&old.inputs, &old.outputs), "in:\n{shown}");
    let live = old.live_at_end();
    let is_old = |name: &String| live.contains(name);
    assert!(new.live_at_end().iter().all(is_old), "a temporary is live at the end of:\n{shown}");

    let (globals, old, new) = (old.variables(), old.resolved(), new.resolved());
    for after in new.procedures() {
        let name = &after.name;
        let before = old.procedure(name).unwrap_or_else(|| panic!("`{name}` is new in:\n{shown}"));
        let headers = [before, after].map(|it| (it.kind, &it.parameters, &it.results));
        assert_eq!(headers[1], headers[0], "the header of `{name}` changed in:\n{shown}");
        let [had, has] = [before, after]
            .map(|it| Program { body: it.body.clone(), ..Program::default() }.names());
        for variable in has.difference(&had) {
            let is_kept = match variable.split_once('@') {
                Some((written, owner)) => owner != name || !had.contains(written),
                None => globals.contains(variable) && !had.contains(&format!("{variable}@{name}")),
            };
            assert!(is_kept, "`{variable}` has the wrong scope in `{name}`:\n{shown}");
        }
    }
}

fn check_runs(
    algebra: Algebra,
    bound: Bound,
    old: &Program,
    new: &Program,
    shown: &str,
) -> Vec<(Run, Run)> {
    let (live, variables) = (old.live_at_end(), &old.variables() | &new.variables());
    let arrays = old.resolved().ranks();
    let mut finished = Vec::new();
    for seed in 0..STARTS {
        let mut start = Start { bound, ..Start::random(seed, variables.iter().cloned(), algebra) };
        if !arrays.is_empty() {
            start.arrays = Start::of(seed, old, algebra).arrays;
            start.store.retain(|name, _| !arrays.contains_key(name));
        }
        let store = &format!("{:?} ({bound:?})", start.given());
        let (mut before, mut after) = (run(old, &start), run(new, &start));
        // A rewrite may remove a loop or a call, and so be cut off at another place.
        let is_cut_off = |run: &Run| run.stop == Some(Stop::TooManyIterations);
        if (is_cut_off(&before) || is_cut_off(&after))
            && (before.stop, &before.events) != (after.stop, &after.events)
        {
            let early = [before.events.len(), after.events.len()];
            (before, after) = (run_longer(old, &start), run_longer(new, &start));
            if !may_vanish(&before) && (is_cut_off(&before) || is_cut_off(&after)) {
                check_cut_off(&before, &after, early, &format!("from {store} in:\n{shown}"));
                continue;
            }
        }
        if may_vanish(&before) || after.stop == Some(Stop::TooLarge) && before.stop.is_some() {
            let common = before.events.len().min(after.events.len());
            assert_eq!(after.events[..common], before.events[..common], "{store} in:\n{shown}");
            let is_early = is_fault(&after) && common < before.events.len();
            assert!(!is_early, "the run from {store} fails sooner in:\n{shown}");
            continue;
        }
        assert_eq!(after.stop, before.stop, "the run from {store} ends otherwise in:\n{shown}");
        assert_eq!(after.events, before.events, "from {store} in:\n{shown}");
        if before.stop.is_none() {
            // A name that is no longer mentioned shows nothing, and an unset array holds nothing.
            let is_gone = |name: &String| {
                before.value(name) == Value::unset(1) && !new.variables().contains(name)
            };
            let live = Vec::from_iter(live.iter().filter(|name| !is_gone(name)).cloned());
            assert_eq!(after.values(&live), before.values(&live), "{live:?}, {store}:\n{shown}");
            finished.push((before, after));
        }
    }
    finished
}

fn is_fault(run: &Run) -> bool {
    matches!(run.stop, Some(Stop::DivisionByZero | Stop::OutOfRange))
}

/// A fault, or a value too large to test with, may vanish or move.
fn may_vanish(run: &Run) -> bool {
    is_fault(run) || run.stop == Some(Stop::TooLarge)
}

/// Compares long runs, of which one or both were cut off. `early` counts their events when short.
fn check_cut_off(before: &Run, after: &Run, early: [usize; 2], place: &str) {
    let common = before.events.len().min(after.events.len());
    assert_eq!(after.events[..common], before.events[..common], "{place}");
    let ends = |run: &Run| !matches!(run.stop, Some(Stop::TooManyIterations | Stop::TooLarge));
    assert!(!ends(before), "a run that ended goes on {place}");
    if ends(after) {
        assert!(!before.seems_endless, "an endless run ends {place}");
        assert_eq!(common, before.events.len(), "a run ends too soon {place}");
    }
    for (run, other) in [(before, early[1]), (after, early[0])] {
        assert!(!run.seems_endless || run.events.len() >= other, "a run falls silent {place}");
    }
}

/// Without the margins of their lines, which move with the code.
pub fn comments(tree: &Tree) -> Vec<Vec<&str>> {
    let lines = |&span| tree.slice(span).split(['\n', '\r']).map(|it| it.trim_matches([' ', '\t']));
    let mut comments: Vec<Vec<&str>> = tree.comments.iter().map(|it| lines(it).collect()).collect();
    comments.sort_unstable();
    comments
}

fn line_ends(text: &str) -> BTreeSet<&'static str> {
    let rest = text.replace("\r\n", "");
    let used = [("\r\n", rest != text), ("\n", rest.contains('\n')), ("\r", rest.contains('\r'))];
    used.into_iter().filter_map(|(end, is_used)| is_used.then_some(end)).collect()
}
