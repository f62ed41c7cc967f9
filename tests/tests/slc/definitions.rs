//! On random straight-line code, each pass is its definition, and the paper's theorems hold.

use std::collections::{BTreeMap, BTreeSet};

use while_ls_tests::ast::{Expr, Program, Stmt};
use while_ls_tests::random::{self, Case, Shape};
use while_ls_tests::reference::evaluate::Algebra;
use while_ls_tests::reference::straight_line as naive;
use while_ls_tests::{promise, read};

use crate::{ALGEBRAS, code, optimize_in};

/// Checks a property under each interpretation.
fn check(count: u64, property: impl Fn(&Case, Algebra)) {
    random::check(count, Shape::SLC, |case| {
        if declares_a_port_twice(case) {
            return;
        }
        // The text has no way to write `-3` other than as a constant, so a sign is folded even
        // where nothing else is. The references would keep it as an operation.
        let is_sign = |part: &Expr| matches!(part, Expr::Negate(_));
        let has_sign = case.program.body.iter().flat_map(Stmt::operations).any(is_sign);
        for algebra in ALGEBRAS.into_iter().filter(|&it| it != Algebra::Free || !has_sign) {
            property(case, algebra);
        }
    });
}

/// The rewriter can't rename such a variable and keep it declared once, so it leaves the text.
fn declares_a_port_twice(case: &Case) -> bool {
    let tree = read::tree(case.text());
    case.program
        .inputs
        .iter()
        .chain(&case.program.outputs)
        .flatten()
        .any(|port| tree.declared.iter().filter(|&&name| tree.token_text(name) == port).count() > 1)
}

fn check_definition(pass: &str, definition: impl Fn(&Program, Algebra) -> Program) {
    check(300, |case, algebra| {
        let result = optimize_in(algebra, case.text(), pass);
        let expected = definition(&case.program, algebra);
        // Brackets that lose their last statement get a `skip`.
        let mut found = read::program(&result);
        found.body.retain(|stmt| *stmt != Stmt::Skip);
        assert_eq!(code(&found), code(&expected), "{algebra:?}");
        promise::check_in(algebra, case.text(), &result);
    });
}

/// Definition 5.21 and Algorithm 5.22.
fn naive_rc(program: &Program) -> Program {
    let outputs = program.live_at_end();
    let (mut tuples, mut defined) = (Vec::<(&str, &String, usize)>::new(), BTreeSet::new());
    let mut sets = Vec::new();
    for (index, stmt) in program.body.iter().enumerate().rev() {
        sets.insert(0, tuples.clone());
        let Stmt::Assign(target, value) = stmt else { unreachable!() };
        tuples.retain(|&(y, z, _)| y != target && z != target && !value.mentions(z));
        if let Expr::Variable(y) = value
            && !(defined.contains(y) || outputs.contains(y))
            && outputs.contains(target)
            && !defined.contains(target)
        {
            tuples.push((y, target, index));
        }
        defined.insert(target);
    }
    let (mut delta, mut body) = (BTreeMap::<&str, &String>::new(), Vec::new());
    for (stmt, set) in program.body.iter().zip(sets) {
        let Stmt::Assign(target, value) = stmt else { unreachable!() };
        let rename = |leaf: &Expr| match leaf.name().and_then(|name| delta.get(name)) {
            Some(new) => Expr::variable(new),
            None => leaf.clone(),
        };
        let renamed = rename(value).map_operands(rename);
        let tuple = set.into_iter().filter(|tuple| tuple.0 == target).min_by_key(|tuple| tuple.2);
        match tuple.filter(|_| value.is_operation()) {
            Some((_, output, _)) => {
                body.push(Stmt::Assign(output.clone(), renamed));
                delta.insert(target, output);
            }
            None if renamed.name() == Some(target) => {}
            None => body.push(Stmt::Assign(target.clone(), renamed)),
        }
    }
    Program { body, ..program.clone() }
}

#[test]
fn dce_is_definition_3_3() {
    check_definition("dce", |program, _| naive::dce(program));
}

#[test]
fn cse_is_definition_3_8() {
    random::check_as_written(600, Shape::SLC, |case| {
        let result = optimize_in(Algebra::Integer, case.text(), "cse");
        assert_eq!(code(&read::program(&result)), code(&naive::cse(&case.program)));
    });
}

#[test]
fn cf_is_definition_3_14() {
    check_definition("cf", naive::cf);
}

#[test]
fn cp_is_definition_5_8() {
    check_definition("cp", |program, _| naive::cp(program));
}

#[test]
fn ssa_is_definition_5_17() {
    check_definition("ssa", |program, _| naive::ssa(program));
}

#[test]
fn rc_is_algorithm_5_22() {
    check_definition("rc", |program, _| naive_rc(program));
    check_definition("ssa,rc", |program, _| naive_rc(&naive::ssa(program)));
}

#[test]
fn dag_is_algorithm_4_6() {
    check_definition("dag", naive::dag);
}

#[test]
fn xopt_gives_what_dag_gives() {
    check_definition("xopt", naive::dag);
}

#[test]
fn cse_and_copt_preserve_behaviour() {
    check(200, |case, algebra| {
        for pass in ["cse", "copt"] {
            promise::check_in(algebra, case.text(), &optimize_in(algebra, case.text(), pass));
        }
    });
}

/// Theorems 5.3 to 5.5 and 5.30.
#[test]
fn no_pass_improves_on_dag() {
    check(200, |case, algebra| {
        let optimal = optimize_in(algebra, case.text(), "dag");
        for pass in ["dce", "cse", "cf", "cp", "ssa", "rc", "copt", "xopt", "dag"] {
            assert_eq!(optimize_in(algebra, &optimal, pass), optimal, "{pass}, {algebra:?}");
        }
    });
}

/// Definition 3.1.
#[test]
fn the_simple_passes_are_idempotent() {
    check(150, |case, algebra| {
        for pass in ["dce", "cse", "cf", "ssa", "ssa,cp", "ssa,rc"] {
            let once = optimize_in(algebra, case.text(), pass);
            let last = pass.rsplit(',').next().unwrap();
            assert_eq!(optimize_in(algebra, &once, last), once, "{pass}, {algebra:?}");
        }
    });
}

#[test]
fn the_default_is_idempotent_and_as_short_as_dag() {
    check(400, |case, algebra| {
        let result = optimize_in(algebra, case.text(), "");
        promise::check_in(algebra, case.text(), &result);
        assert_eq!(optimize_in(algebra, &result, ""), result);
        let (ours, dag) = (read::program(&result), naive::dag(&case.program, algebra));
        assert!(ours.instructions() <= dag.instructions(), "{algebra:?}:\n{result}");
        assert!(ours.operations() <= dag.operations(), "{algebra:?}:\n{result}");
    });
}
