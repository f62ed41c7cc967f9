//! Each reason's path, held against the flow graph and the definitions of the analyses.

use std::collections::VecDeque;

use while_ls_analysis::Side;
use while_ls_tests::ast::Stmt;
use while_ls_tests::fixes::open;
use while_ls_tests::random::{self, Case, Shape};
use while_ls_tests::reference::graph::Graph;
use while_ls_tests::reference::solve::Problem;

use crate::sheet::{ANALYSES, answers};

fn blocks_of(case: &Case, labels: &[u32]) -> Vec<usize> {
    let block = |label| case.source.labels.iter().position(|it| it == label).unwrap();
    labels.iter().map(block).collect()
}

#[test]
fn a_path_follows_the_flow_and_the_element_holds_along_it() {
    random::check(40, Shape::WHILE, |case| {
        let (snapshot, graph) = (open(case.text()), Graph::of(&case.program));
        for (analysis, problem, _) in ANALYSES {
            let answers = answers(case, problem);
            let is_backward = matches!(problem, Problem::Live | Problem::Needed | Problem::Busy);
            let mut elements = Vec::from_iter(answers.iter().flat_map(|it| &it.elements));
            case.rng().shuffle(&mut elements);
            for (place, answer) in answers.iter().enumerate() {
                let side = [Side::Entry, Side::Exit][place % 2];
                for &element in elements.iter().take(3) {
                    let why = snapshot.why(analysis, answer.label, side, Some(element)).unwrap();
                    let reason = why.reason.unwrap();
                    let shown = format!("{analysis:?} {side:?} {} {reason:?}", answer.label);
                    assert_eq!(reason.is_in_set, answer.elements.contains(element), "{shown}");
                    let path = blocks_of(case, &reason.path);
                    assert!(
                        path.windows(2).all(|it| graph.flow.contains(&(it[0], it[1]))),
                        "{shown}"
                    );
                    let here = if is_backward { path.first() } else { path.last() };
                    assert!(here.is_none_or(|&block| block == place / 2), "{shown}");
                    // What a block between the two ends is given, it passes on.
                    for &block in path.iter().skip(1).rev().skip(1) {
                        let [entry, exit] = [0, 1].map(|side| &answers[2 * block + side].elements);
                        let is_kept = [entry, exit].map(|set| set.contains(element));
                        assert_eq!(is_kept, [reason.is_in_set; 2], "{shown}");
                    }
                }
            }
        }
    });
}

/// The number of blocks on a shortest path from a block to a use, with no assignment before it.
fn distance_to_use(graph: &Graph<'_>, from: usize, name: &str) -> Option<usize> {
    let (mut queue, mut seen) = (VecDeque::from([(from, 1)]), vec![from]);
    while let Some((block, length)) = queue.pop_front() {
        if uses(graph.blocks[block], name) {
            return Some(length);
        }
        let passes = !graph.blocks[block].targets().iter().any(|target| target == name);
        for &(_, next) in graph.flow.iter().filter(|edge| passes && edge.0 == block) {
            if !seen.contains(&next) {
                seen.push(next);
                queue.push_back((next, length + 1));
            }
        }
    }
    None
}

fn uses(block: &Stmt, name: &str) -> bool {
    block.uses().any(|used| used == name)
}

#[test]
fn the_path_of_a_live_variable_is_a_shortest_one_to_a_use() {
    random::check(150, Shape::WHILE, |case| {
        let (snapshot, graph) = (open(case.text()), Graph::of(&case.program));
        let (analysis, problem, _) = ANALYSES[0];
        for (block, entry) in answers(case, problem).iter().step_by(2).enumerate() {
            for name in &entry.elements {
                let why = snapshot.why(analysis, entry.label, Side::Entry, Some(name)).unwrap();
                let path = blocks_of(case, &why.reason.unwrap().path);
                let (&last, before) = path.split_last().unwrap();
                let assigns = |&it: &usize| graph.blocks[it].targets().contains(name);
                assert!(!before.iter().any(assigns), "{name} {path:?}");
                assert!(uses(graph.blocks[last], name) || graph.finals.contains(&last));
                let shortest = distance_to_use(&graph, block, name);
                assert!(shortest.is_none_or(|length| path.len() <= length), "{name} {path:?}");
            }
        }
    });
}

#[test]
fn the_calculation_has_its_values_filled_in() {
    let why = open("out x, y; x := z").why(ANALYSES[0].0, 1, Side::Entry, None).unwrap();
    assert_eq!(why.calculation, r"LV_entry(1) = ({x, y} \ {x}) ∪ {z} = {y, z}");
}
