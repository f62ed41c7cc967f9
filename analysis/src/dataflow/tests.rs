//! Each faster route gives what the definition gives.

use while_ls_tests::random::{self, Shape};

use super::available::Available;
use super::available::recurrences::recurrences;
use super::available::window::Window;
use super::expressions::{Evaluation, Expressions};
use super::facts::Facts;
use super::foldings::foldings;
use super::live::Live;
use super::needed::useless_assignments;
use super::solver::solve;
use crate::answers::Options;
use crate::collections::{BitSet, Ids};
use crate::db::Database;
use crate::ir::{BlockId, Context, ExprId};

fn for_random_bodies(property: impl Fn(Context<'_>)) {
    for shape in [Shape::WHILE, Shape::EXTENDED] {
        random::check_as_written(400, shape, |case| {
            let db = Database::new(case.text().to_owned(), Options::default());
            super::program(&db).bodies.iter().for_each(|body| property(Context::new(&db, body)));
        });
    }
}

#[test]
fn sparse_constants_are_the_conditional_constants() {
    for_random_bodies(|cx| {
        assert_eq!(*Facts::new(cx).foldings(), foldings(cx, || None));
    });
}

#[test]
fn marked_values_are_the_needed_and_the_live_variables() {
    for_random_bodies(|cx| {
        let (facts, none, live) = (Facts::new(cx), BitSet::default(), Live::new(cx));
        let ssa = facts.ssa().unwrap();
        let is_reached = |block: &BlockId| ssa.dominators.is_reached(cx.graph.node_of(*block));
        let mut dense = useless_assignments(cx, None, &none);
        dense.retain(is_reached);
        assert_eq!(facts.useless_assignments(&none), dense);

        // What only code after a jump reads is live there, and nowhere that a run gets to.
        for block in cx.body.blocks.ids().filter(is_reached) {
            let (before, after) = facts.live().around(cx.graph, &live, block).unwrap();
            let is_dead = !cx.body.changes(block).iter().any(|&var| after.contains(var));
            assert_eq!(facts.is_dead(block), is_dead, "{block:?}");
            assert!(block != BlockId::FIRST || facts.live_at_start() == before);
        }
    });
}

#[test]
fn recurrences_and_windows_are_the_available_expressions() {
    for_random_bodies(|cx| {
        let (body, all) = (cx.body, Expressions::all(cx.body));
        let available = Available::new(&all, Evaluation::Textbook);
        let found = recurrences(cx, Evaluation::Textbook);
        solve(cx, &available).replay(cx.graph, &available, |block, on_entry| {
            let exprs: Vec<ExprId> =
                on_entry.to_vec().into_iter().map(|item| all.items[item]).collect();
            for node in body.nodes_of(block) {
                let is_found = found.iter().any(|it| it.node == node && it.is_available);
                assert_eq!(is_found, exprs.contains(&body.nodes[node]), "{node:?}");
            }
            for wanted in [Ids::one(block), Ids::new(block, body.end())] {
                let window = Window::new(cx, wanted);
                let varying = window.around(block)[0].to_vec().into_iter();
                let mut seen = Vec::from_iter(varying.map(|item| window.varying.items[item]));
                seen.extend(&window.steady);
                seen.sort_unstable();
                assert_eq!(seen, exprs, "{block:?}");
            }
        });
    });
}
