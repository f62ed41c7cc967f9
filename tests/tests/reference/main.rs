//! The test library itself: the references judge the product, so they are checked by hand.

use std::collections::BTreeMap;

use while_ls_tests::ast::{Expr, Stmt};
use while_ls_tests::random::{Case, Shape};
use while_ls_tests::reference::evaluate::{Algebra, Start, run};

#[test]
fn most_extended_programs_finish_and_every_construct_is_common() {
    let mut counts: BTreeMap<String, u32> = BTreeMap::new();
    let mut count = |debug: String| {
        let end = debug.find(['(', ' ']).unwrap_or(debug.len());
        *counts.entry(debug[..end].to_owned()).or_default() += 1;
    };
    for seed in 0..1_000 {
        let case = Case::random(seed, Shape::EXTENDED);
        assert_eq!(case.source.labels.len(), case.program.blocks().len());
        let stop = run(&case.program, &Start::of(seed, &case.program, Algebra::Integer)).stop;
        count(stop.map_or("Finished".to_owned(), |stop| format!("{stop:?}")));
        for stmt in case.program.statements() {
            match stmt {
                Stmt::Define(procedure) => count(format!("{:?}", procedure.kind)),
                _ => count(format!("{stmt:?}")),
            }
            stmt.exprs().into_iter().flat_map(Expr::parts).for_each(|it| count(format!("{it:?}")));
        }
    }
    assert!(counts["Finished"] > 600, "{counts:?}");
    let constructs = "Textbook Plain WithResults Function Store Update ReadInto Havoc Call Return \
        Break Continue For Repeat Let Annotation Element Array Length Unknown Quantified";
    for construct in constructs.split_whitespace() {
        assert!(counts[construct] > 30, "{construct} in {counts:?}");
    }
}
