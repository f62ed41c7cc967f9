//! The passes that are worth offering, found without running any.

use crate::answers::{Code, Pass};
use crate::db::{self, Db};
use crate::passes::first_obstacle;
use crate::{dataflow, diagnostics};

/// `None` if the program can't be rewritten in bulk.
pub(crate) fn promising(db: &dyn Db) -> Option<Vec<Pass>> {
    diagnostics::require_sound(db).and_then(|()| dataflow::require_within_limits(db)).ok()?;
    if db::tree(db).ambiguities().next().is_some() {
        return None;
    }
    let has = |codes: &[Code]| diagnostics::all(db).iter().any(|it| codes.contains(&it.code));
    let folds = has(&[Code::ConstantExpression, Code::UnreachableCode]);
    let removes = has(&[Code::DeadAssignment, Code::FaintAssignment]);
    let (shares, copies) = (has(&[Code::RedundantExpression]), has(&[Code::CopyPropagation]));
    let program = dataflow::program(db);
    let is_straight = !program.main().blocks.is_empty() && first_obstacle(program.main()).is_none();
    let has_tests =
        program.bodies.iter().any(|body| body.blocks.ids().any(|block| body.is_test(block)));
    let is_promising = |&pass: &Pass| match pass {
        Pass::Cf => folds,
        Pass::Cse => shares,
        Pass::Cp => copies,
        Pass::Dce => removes,
        Pass::Copt => folds || shares || copies || removes,
        Pass::Dag => is_straight || folds || shares || copies || removes,
        Pass::Pde | Pass::Pfe | Pass::Pre => has_tests,
        Pass::Ssa | Pass::Rc | Pass::Xopt => is_straight,
        Pass::Gvn => has(&[Code::SameValue]),
        Pass::Simplify => has(&[Code::SimplifiableExpression]),
        Pass::Branches => has(&[Code::DecidedTest, Code::UselessBranch]),
        Pass::Loops => has(&[Code::LoopInvariant]),
        Pass::All => true,
    };
    Some(Pass::ALL.iter().copied().filter(is_promising).collect())
}
