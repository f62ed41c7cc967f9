//! The validator proves nothing that the naive evaluator refutes.

use std::cell::{Cell, LazyCell};

use while_ls_analysis::Pass;
use while_ls_tests::random::{self, Shape};
use while_ls_tests::read;
use while_ls_tests::reference::evaluate::Algebra;

use crate::judge::Original;
use crate::mutation::Mutator;
use crate::{needs_straight_line, open_in};

const MUTANTS_OF_EACH: u32 = 20;
const STARTS: u64 = 10;

/// Mutates what a pass made of each program. One time in four the two then change places, so that
/// the loops and divisions that the pass removed are new.
fn check(programs: u64, shape: Shape, algebra: Algebra) {
    let passes = Vec::from_iter(Pass::ALL.iter().copied().filter(|&it| !needs_straight_line(it)));
    let (tried, proved) = (Cell::new(0), Cell::new(0));
    random::check_as_written(programs, shape, |case| {
        let mut rng = case.rng();
        // The passes that come last change most.
        let pass = passes[rng.usize(..passes.len()).max(rng.usize(..passes.len()))];
        let result = open_in(algebra, case.text()).optimize(&[pass]).unwrap().text;
        let mut texts = [case.text(), &result];
        texts.rotate_left(usize::from(rng.u8(..4) == 0));
        let (snapshot, parent) = (open_in(algebra, texts[0]), read::program(texts[1]));
        let original = LazyCell::new(|| Original::new(read::program(texts[0]), algebra, STARTS));
        let (mut mutator, mut left) = (Mutator::new(&parent, &mut rng), MUTANTS_OF_EACH);
        for _ in 0..4 * MUTANTS_OF_EACH {
            let mutant = mutator.mutant(&parent);
            let text = mutant.to_string();
            let other = open_in(algebra, &text);
            if left == 0 || mutant == parent || other.inputs().is_err() {
                continue;
            }
            left -= 1;
            tried.set(tried.get() + 1);
            if snapshot.proves(&other) {
                proved.set(proved.get() + 1);
                random::mention(&format!("{}\nand\n{text}", texts[0]));
                let start = original.broken_by(&read::program(&text));
                assert!(start.is_none(), "{}\nis not refined by\n{text}\nfrom {start:?}", texts[0]);
            }
        }
    });
    let (tried, proved) = (tried.get(), proved.get());
    println!("{tried} mutants, of which {proved} were proved and are harmless");
    assert!(0 < proved && proved < tried);
}

#[test]
fn no_harmful_mutant_is_proved_in_the_core_language() {
    check(20, Shape::WHILE, Algebra::Integer);
}

#[test]
fn no_harmful_mutant_is_proved_in_the_whole_language() {
    check(24, Shape::EXTENDED, Algebra::Integer);
}

#[test]
fn no_harmful_mutant_is_proved_under_other_interpretations() {
    check(4, Shape::EXTENDED, Algebra::Boolean);
    check(4, Shape::EXTENDED, Algebra::Free);
}
