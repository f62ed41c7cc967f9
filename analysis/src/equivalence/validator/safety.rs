//! Shows that the second program fails only on runs on which the first does.

use rustc_hash::FxHashMap;

use super::walk::{Check, Loop, MODERATE, THOROUGH, Walk};
use crate::equivalence::logic::{Claim, Logic};

/// How many of the first program's checks one proof may use.
const MAX_CHECKS: usize = 12;

impl Walk<'_, '_> {
    /// A check on any pass is also one on the first pass, and on the pass after another. That lets
    /// the second program make it early.
    pub(super) fn add_neighbouring_checks(&mut self, found: &Loop) {
        let (logic, entry) = (&mut self.shared.logic, found.entry.path);
        let again = found.pass.again.as_ref().filter(|_| self.shared.digs).map(|state| state.path);
        let passes = [
            (Some(entry), found.substitution(|it| it.first)),
            (again, found.substitution(|it| it.next)),
        ];
        for (start, mut substitution) in passes {
            let Some(start) = start else { continue };
            self.log.checks.extend(found.pass.log.checks.iter().filter_map(|&(path, claim)| {
                let claim = substitution.claim(logic, claim).filter(|&it| it != Claim::TRUE)?;
                let conditions = logic.beyond(entry, path).into_iter();
                let conditions: Option<Vec<Claim>> =
                    conditions.map(|it| substitution.claim(logic, it)).collect();
                Some((logic.assume_all(start, &conditions?)?, claim))
            }));
        }
    }
}

/// Whether each of `checks` passes on every run on which all of `given` do.
pub(super) fn is_covered(logic: &mut Logic, checks: &[Check], given: &[Check]) -> bool {
    let mut given = given.to_vec();
    given.sort_unstable();
    given.dedup();
    let mut by_claim: FxHashMap<Claim, Vec<Check>> = FxHashMap::default();
    given.iter().for_each(|&check| by_claim.entry(check.1).or_default().push(check));
    checks.iter().all(|&(path, claim)| {
        let alike = by_claim.get(&claim).map_or(&[][..], Vec::as_slice);
        let earlier = &alike[..alike.partition_point(|it| it.0 <= path)];
        let found = earlier.iter().rev().position(|it| logic.extends(path, it.0));
        logic.spend(found.unwrap_or(earlier.len()) / 4);
        if found.is_some() || alike.iter().any(|it| logic.implies(Some(path), Some(it.0), MODERATE))
        {
            return true;
        }
        [alike, &given].into_iter().any(|given| follows(logic, (path, claim), given))
    })
}

fn follows(logic: &mut Logic, (path, claim): Check, given: &[Check]) -> bool {
    let mut nearest: Vec<(usize, Check)> = Vec::new();
    for &check in given {
        logic.spend(1);
        if logic.is_spent() {
            return false;
        }
        let (_, [own, other]) = logic.fork([path, check.0]);
        nearest.push((own.len() + 4 * other.len(), check));
    }
    nearest.sort_unstable();
    let facts =
        nearest.into_iter().take(MAX_CHECKS).map(|(_, check)| logic.carried_to(path, check));
    let facts = Vec::from_iter(facts);
    let passes = logic.all(&facts);
    let goal = logic.either(claim, !passes);
    logic.proves(path, goal, THOROUGH)
}
