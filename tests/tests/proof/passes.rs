//! The validator proves nearly all that the passes do.

use std::cell::RefCell;
use std::collections::BTreeMap;

use while_ls_analysis::{Pass, Verdict};
use while_ls_tests::random::{self, Shape};
use while_ls_tests::reference::evaluate::Algebra;

use crate::{needs_straight_line, open_in};

/// Only results that differ from their program count.
fn check(programs: u64, shape: Shape, algebra: Algebra) {
    let passes = Pass::ALL.iter().filter(|&&it| shape.is_slc || !needs_straight_line(it));
    let pipelines = Vec::from_iter(passes.map(std::slice::from_ref).chain([&[][..]]));
    let counts = RefCell::new(BTreeMap::<&str, [u32; 2]>::new());
    random::check_as_written(programs, shape, |case| {
        let snapshot = open_in(algebra, case.text());
        for passes in &pipelines {
            let name = passes.first().map_or("default", |pass| pass.name());
            let text = snapshot.optimize(passes).unwrap().text;
            if text != case.text() {
                let found = snapshot.validate(&open_in(algebra, &text)).unwrap();
                assert_ne!(found.verdict, Verdict::Different, "`{name}` gives\n{text}\n{found:?}");
                if found.verdict != Verdict::Refines {
                    println!("not proved, `{name}`:\n{}\ninto\n{text}", case.text());
                }
                let mut counts = counts.borrow_mut();
                let [proved, changed] = counts.entry(name).or_default();
                *proved += u32::from(found.verdict == Verdict::Refines);
                *changed += 1;
            }
        }
    });
    let counts = counts.into_inner();
    println!("proved, of the changed results: {counts:?}");
    assert!(counts.len() > pipelines.len() / 2);
    // A pass that changes few programs of a small sample may miss one.
    assert!(counts.values().all(|[proved, changed]| changed - proved <= (changed / 20).max(1)));
}

#[test]
fn results_in_the_core_language_are_proved() {
    check(80, Shape::WHILE, Algebra::Integer);
}

#[test]
fn results_in_the_whole_language_are_proved() {
    check(60, Shape::EXTENDED, Algebra::Integer);
}

#[test]
fn results_on_straight_line_code_are_proved() {
    check(40, Shape::SLC, Algebra::Integer);
}

#[test]
fn results_under_other_interpretations_are_proved() {
    check(25, Shape::EXTENDED, Algebra::Boolean);
    check(25, Shape::EXTENDED, Algebra::Free);
}
