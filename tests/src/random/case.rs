//! Checks a property on many programs, and reports the smallest one that it can find to fail.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use fastrand::Rng;

use super::Shape;
use super::render::{Source, render};
use super::shrink::smaller_programs;
use super::style::Style;
use crate::ast::Program;
use crate::reference::straight_line::is_complete;

thread_local! {
    /// A property is being tried, and its failure is not the one to report.
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

pub struct Case {
    pub seed: u64,
    pub program: Program,
    pub source: Source,
}

impl Case {
    /// The case that [`check`] makes from a seed.
    pub fn random(seed: u64, shape: Shape) -> Case {
        let mut rng = Rng::with_seed(seed);
        Case::new(seed, shape.program(&mut rng), &Style::random(&mut rng))
    }

    fn new(seed: u64, program: Program, style: &Style) -> Case {
        Case { seed, source: render(&program, style, &mut Rng::with_seed(!seed)), program }
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// For the property's own choices. The same for each smaller version of the case.
    pub fn rng(&self) -> Rng {
        Rng::with_seed(self.seed.rotate_left(32))
    }
}

/// Checks a property on programs in random styles. It fails by panicking.
#[track_caller]
pub fn check(count: u64, shape: Shape, property: impl Fn(&Case)) {
    check_styles(count, shape, Style::random, &property);
}

/// [`check`] in one plain style, for a property that does not depend on the spelling.
#[track_caller]
pub fn check_as_written(count: u64, shape: Shape, property: impl Fn(&Case)) {
    check_styles(count, shape, |_| Style::PLAIN, &property);
}

/// Adds a text that the property made to the report of its failure.
pub fn mention(text: &str) {
    if !IS_QUIET.get() {
        eprintln!("with {text:?}\n");
    }
}

#[track_caller]
fn check_styles(count: u64, shape: Shape, style: fn(&mut Rng) -> Style, property: &dyn Fn(&Case)) {
    let setting = |name: &str| Some(std::env::var(name).ok()?.parse::<u64>().expect(name));
    let all = 0..count * setting("WHILE_LS_CASES").unwrap_or(1);
    let mut failed = Vec::new();
    for seed in setting("WHILE_LS_SEED").map_or(all, |seed| seed..seed + 1) {
        let mut rng = Rng::with_seed(seed);
        let (program, style) = (shape.program(&mut rng), style(&mut rng));
        let mut case = Case::new(seed, program, &style);
        if !fails(&case, property) {
            continue;
        }
        let simpler = |case: &Case| {
            let smaller = smaller_programs(&case.program).into_iter();
            let mut sound = smaller.filter(|program| !shape.is_slc || is_complete(program));
            sound.find_map(|program| {
                let versions =
                    [&Style::PLAIN, &style].map(|it| Case::new(seed, program.clone(), it));
                versions.into_iter().find(|case| fails(case, property))
            })
        };
        while let Some(next) = simpler(&case).filter(|_| setting("WHILE_LS_SHRINK") != Some(0)) {
            case = next;
        }
        eprintln!("WHILE_LS_SEED={seed} fails, and so does this part of it:\n{}\n", case.text());
        // Once more, aloud.
        let _ = catch_unwind(AssertUnwindSafe(|| property(&case)));
        failed.push(seed);
        if failed.len() as u64 >= setting("WHILE_LS_FAILURES").unwrap_or(1) {
            break;
        }
    }
    assert!(failed.is_empty(), "the property fails for the seeds {failed:?}");
}

fn fails(case: &Case, property: &dyn Fn(&Case)) -> bool {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                report(panic);
            }
        }));
    });
    IS_QUIET.set(true);
    let has_failed = catch_unwind(AssertUnwindSafe(|| property(case))).is_err();
    IS_QUIET.set(false);
    has_failed
}
