//! The tables of programs with procedures.

mod naive;
mod program;

use std::collections::BTreeSet;

use fastrand::Rng;
use while_ls_analysis::{Analysis, Table, TableRequest};
use while_ls_tests::fixes::open;

use self::naive::{Calls, is_may, solve};
use self::program::{Block, Program};

const KILL_AND_GEN: [Analysis; 4] =
    [Analysis::Live, Analysis::Available, Analysis::Reaching, Analysis::Busy];

fn table(text: &str, analysis: Analysis, context: Option<usize>) -> Table {
    let mut request = TableRequest::default();
    request.context = context;
    open(text).table(analysis, request).unwrap_or_else(|error| panic!("{error:?} in:\n{text}"))
}

fn set(elements: &Option<Vec<String>>) -> BTreeSet<String> {
    elements.iter().flatten().cloned().collect()
}

#[test]
fn kill_and_gen_analyses_are_exact_over_valid_paths() {
    for seed in 0..150 {
        let program = Program::random(&mut Rng::with_seed(seed), true);
        for analysis in KILL_AND_GEN {
            let solution = solve(&program, analysis, Calls::Stack(5));
            for (block, row) in table(&program.text, analysis, None).rows.iter().enumerate() {
                for (side, found) in [&row.sets.entry, &row.sets.exit].into_iter().enumerate() {
                    // These two lie on the way into and out of the callee, and have its names.
                    if matches!(
                        (&program.blocks[block], side),
                        (Block::Call(..), 1) | (Block::Return(..), 0)
                    ) {
                        continue;
                    }
                    let all =
                        solution.iter().filter(|it| it.0.0 == block).map(|it| it.1[side].clone());
                    let joined =
                        all.reduce(|a, b| if is_may(analysis) { &a | &b } else { &a & &b });
                    let shown = format!("{analysis:?}, label {}, side {side}", block + 1);
                    assert_eq!(Some(set(found)), joined, "{shown} in:\n{}", program.text);
                }
            }
        }
    }
}

#[test]
fn contexts_are_the_books_call_strings() {
    for seed in 0..150 {
        let (program, count) =
            (Program::random(&mut Rng::with_seed(seed), false), seed as usize % 3);
        for analysis in KILL_AND_GEN.into_iter().chain([Analysis::Constants]) {
            let solution = solve(&program, analysis, Calls::Last(count));
            let rows = table(&program.text, analysis, Some(count)).rows;
            assert_eq!(rows.len(), solution.len(), "{}", program.text);
            for sets in rows.iter().map(|row| &row.sets) {
                let context = sets.context.iter().flatten().map(|&label| label as usize - 1);
                let place = (sets.label as usize - 1, context.collect());
                let shown = format!("{analysis:?}, {count} calls, {place:?} in:\n{}", program.text);
                assert_eq!([set(&sets.entry), set(&sets.exit)], solution[&place], "{shown}");
            }
        }
    }
}

/// Nielson, Nielson and Hankin, Example 2.33.
#[test]
fn fibonacci_has_the_books_labels_and_flow() {
    let text = "begin proc fib(val z, u, res v) is
          if z < 3 then v := u + 1
          else (call fib(z - 1, u, v); call fib(z - 2, v, v))
        end;
        call fib(x, 0, y)
        end";
    let table = table(text, Analysis::Live, None);
    assert_eq!((table.init, table.finals), (Some(9), vec![10]));
    let within = [(1, 2), (2, 3), (3, 8), (2, 4), (5, 6), (7, 8)];
    let between = [(4, 1), (8, 5), (6, 1), (8, 7), (9, 1), (8, 10)];
    assert_eq!(BTreeSet::from_iter(table.flow), within.into_iter().chain(between).collect());
    assert_eq!(table.interflow, Some(vec![[4, 1, 8, 5], [6, 1, 8, 7], [9, 1, 8, 10]]));
}

#[test]
fn a_constant_from_one_call_does_not_come_out_at_another() {
    let text =
        "proc id(val a, res r) is r := a end; call id(1, x); call id(n, y); call id(2, z); skip";
    let last =
        |context| set(&table(text, Analysis::Constants, context).rows.pop().unwrap().sets.exit);
    assert!(last(None).iter().all(|it| ["x = 1", "z = 2"].contains(&it.as_str())));
    assert_eq!(last(Some(1)), ["x = 1", "z = 2"].map(str::to_owned).into());
}
