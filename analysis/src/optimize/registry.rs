//! What each pass's name stands for, and the default pipeline.

use super::pipeline::Pipeline;
use crate::answers::{Code, Error, Pass};
use crate::ir::{BlockKind, BodyId, Role, Traits};
use crate::passes::survey::MAX_THOROUGH_BLOCKS;
use crate::passes::{
    branches, cf, coalesce, cp, cse, dag, dce, first_obstacle, gvn, loops, pre, rc, simplify,
    sinking, ssa,
};
use crate::{dataflow, db};

/// `all` stops after this many rounds, or when they have gone over this much text.
const ALL_ROUNDS: usize = 64;
const ALL_BYTES: usize = 512 << 10;

/// In a larger text, `all` does without sinking and lazy code motion.
const MOTION_BYTES: usize = 32 << 10;

/// Returns whether the text changed.
pub(super) fn run(pipeline: &mut Pipeline<'_, '_>, pass: Pass) -> Result<bool, Error> {
    if matches!(pass, Pass::Ssa | Pass::Rc | Pass::Xopt) {
        require_straight_line(pipeline, pass)?;
    }
    let proves =
        matches!(pass, Pass::Gvn | Pass::Simplify | Pass::Branches | Pass::Loops | Pass::All);
    if proves && db::tree(pipeline.db()).blocks.len() > MAX_THOROUGH_BLOCKS {
        let notice = format!("past {MAX_THOROUGH_BLOCKS} blocks, only likely rewrites are tried");
        let formulas = ", and only `--passes loops` replaces a loop by formulas";
        pipeline.leave_out(notice + if pass == Pass::All { formulas } else { "" });
    }
    match pass {
        Pass::Cf => pipeline.until_stable(pass, cf::plan),
        Pass::Cse => pipeline.once(pass, cse::plan),
        // The paper's definition is one sweep. Where paths join, a sweep sees only the last copy.
        Pass::Cp if is_straight_line(pipeline) => pipeline.once(pass, cp::plan),
        Pass::Cp => pipeline.until_stable(pass, cp::plan),
        Pass::Dce => pipeline.once(pass, dce::plan),
        Pass::Dag => pipeline.once(pass, dag::plan),
        Pass::Copt => run_copt(pipeline),
        Pass::Pde => pipeline.once(pass, sinking::plan_dead),
        Pass::Pfe => pipeline.once(pass, sinking::plan_faint),
        Pass::Pre => run_pre(pipeline),
        Pass::Ssa => pipeline.once(pass, ssa::plan),
        Pass::Rc => pipeline.once(pass, rc::plan),
        Pass::Xopt => run_xopt(pipeline),
        Pass::Gvn => pipeline.until_stable(pass, gvn::plan),
        Pass::Simplify => pipeline.until_stable(pass, simplify::plan),
        Pass::Branches => pipeline.repeat(|it| {
            Ok(run(it, Pass::Cf)?
                | it.once(pass, branches::plan_decided)?
                | it.once(pass, branches::plan_merges)?)
        }),
        Pass::Loops => pipeline.until_stable(pass, loops::plan),
        Pass::All => run_all(pipeline),
    }
}

/// Each pass here lowers the operations that runs do, or else the tests, or else the statements,
/// and raises none that comes before. Code motion only shifts them, so it runs once.
fn run_all(pipeline: &mut Pipeline<'_, '_>) -> Result<bool, Error> {
    let shrink = |pipeline: &mut Pipeline<'_, '_>| {
        // On a large file the first rounds take nearly all that there is to take.
        let mut rounds = (ALL_BYTES / pipeline.text().len().max(1)).clamp(1, ALL_ROUNDS);
        // Propagating copies first would make a shared tail differ.
        let mut has_changed = pipeline.once(Pass::Branches, branches::plan_merges)?;
        has_changed |= run_default(pipeline)?;
        while rounds > 0 {
            let changed = pipeline.once(Pass::Simplify, simplify::plan)?
                | pipeline.once(Pass::Gvn, gvn::plan)?
                | pipeline.once(Pass::Branches, branches::plan_decided)?
                | pipeline.once(Pass::Branches, branches::plan_merges)?
                | pipeline.once(Pass::Loops, loops::plan_provable)?;
            if !changed {
                break;
            }
            run_default(pipeline)?;
            (rounds, has_changed) = (rounds - 1, true);
        }
        if rounds == 0 {
            pipeline.leave_out("`all` ran out of rounds, so a second run may find more".to_owned());
        }
        Ok::<bool, Error>(has_changed)
    };
    let has_shrunk = shrink(pipeline)?;
    if pipeline.text().len() > MOTION_BYTES {
        pipeline.leave_out(format!(
            "past {} KiB, `all` leaves out `pfe` and `pre`",
            MOTION_BYTES >> 10
        ));
        return Ok(has_shrunk);
    }
    let has_moved = run(pipeline, Pass::Pfe)? | run(pipeline, Pass::Pre)?;
    if has_moved {
        shrink(pipeline)?;
    }
    Ok(has_shrunk || has_moved)
}

/// Each step here keeps more of the user's program than the pass that it is named after.
pub(super) fn run_default(pipeline: &mut Pipeline<'_, '_>) -> Result<bool, Error> {
    pipeline.repeat_with_chains(|pipeline, has_chains| {
        let mut changed = run(pipeline, Pass::Cf)?;
        if has_chains {
            changed |= pipeline.once(Pass::Cse, cse::plan_chains_reusing_variables)?;
            changed |= pipeline.once(Pass::Cp, cp::plan_chains)?;
        }
        // Before `dag`, so that of a value's names the first survives.
        changed |= run(pipeline, Pass::Cp)?;
        changed |= pipeline.once(Pass::Dce, dce::plan_with_self_copies)?;
        changed |= pipeline.once(Pass::Dag, dag::plan_keeping_names)?;
        changed |= pipeline.once(Pass::Cse, cse::plan_reusing_variables)?;
        // Last, because a variable that is merged away can hold no value for `cse`.
        let merge = if has_chains { coalesce::plan_chains } else { coalesce::plan };
        Ok(changed || pipeline.once(Pass::Rc, merge)?)
    })
}

/// Definition 5.14 of the SLC paper.
fn run_copt(pipeline: &mut Pipeline<'_, '_>) -> Result<bool, Error> {
    let folded = run(pipeline, Pass::Cf)?;
    let shared = pipeline.repeat_with_chains(|it, has_chains| {
        let followed = has_chains && it.once(Pass::Cse, cse::plan_chains)?;
        Ok(followed | run(it, Pass::Cse)? | run(it, Pass::Cp)?)
    })?;
    Ok(run(pipeline, Pass::Dce)? || folded || shared)
}

fn run_xopt(pipeline: &mut Pipeline<'_, '_>) -> Result<bool, Error> {
    let before = pipeline.text();
    for part in [Pass::Ssa, Pass::Copt, Pass::Rc, Pass::Ssa] {
        run(pipeline, part)?;
    }
    Ok(pipeline.text() != before)
}

fn run_pre(pipeline: &mut Pipeline<'_, '_>) -> Result<bool, Error> {
    let has_changed = pipeline.repeat(|it| {
        Ok(it.apply(Pass::Pre, pre::plan_insertions)?
            | it.apply_after(Pass::Pre, pre::plan_sharing)?)
    })?;
    Ok(pipeline.record_if(has_changed, Pass::Pre))
}

fn is_straight_line(pipeline: &Pipeline<'_, '_>) -> bool {
    dataflow::program(pipeline.db()).bodies.iter().all(|body| first_obstacle(body).is_none())
}

fn require_straight_line(pipeline: &Pipeline<'_, '_>, pass: Pass) -> Result<(), Error> {
    let locator = dataflow::locator(pipeline.db(), BodyId::MAIN);
    let body = locator.body;
    let Some(block) = first_obstacle(body) else { return Ok(()) };
    let construct = match body.blocks[block].kind {
        _ if body.is_loop(block) || body.blocks[block].role == Role::LoopStart => "a loop",
        BlockKind::Test => "an `if`",
        BlockKind::Read => "a `read`",
        BlockKind::Print => "a `print`",
        BlockKind::Assert => "an assertion",
        BlockKind::Return => "a `return`",
        _ if body.has(block, Traits::CALL) => "a call that does more than give a value",
        _ => "an unknown value",
    };
    let name = pass.name();
    let message = format!(
        "`{name}` needs straight-line code, which has only assignments, but this program has {construct}"
    );
    let span = pipeline.is_unchanged().then(|| locator.block_span(block));
    Err(Error { code: Some(Code::NotStraightLine), span, message })
}
