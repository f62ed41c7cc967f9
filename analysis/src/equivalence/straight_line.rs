//! Compares code without tests as terms, by ever weaker methods.

use fastrand::Rng;

use super::expansion::{self, Expansion};
use super::pairing::Pairing;
use super::start::Difference;
use super::terms::Terms;
use super::truth_table::{self, Table};
use super::{modular, witness};
use crate::answers::{Interpretation, Verdict};

/// What a comparison of terms came to.
pub(super) enum Progress {
    Alike(Verdict, String),
    Different(Difference),
    /// Starts a sentence on why it was not decided.
    Open(&'static str),
}

pub(super) fn compare(pairing: &Pairing<'_>, rng: &mut Rng) -> Progress {
    let alike = |verdict: Verdict, reason: &str| Progress::Alike(verdict, reason.to_owned());
    match Terms::new(pairing, None) {
        Ok(terms) if terms.are_identical() => {
            return alike(Verdict::StronglyEquivalent, "The programs compute the same terms.");
        }
        Ok(_) => {}
        Err(_) if pairing.layouts[0].program.bodies == pairing.layouts[1].program.bodies => {
            return alike(Verdict::StronglyEquivalent, "The programs have the same statements.");
        }
        Err(obstacle) => return Progress::Open(obstacle),
    }
    let interpretation = pairing.interpretation();
    let mut terms = match Terms::new(pairing, Some(interpretation)) {
        Ok(terms) => terms,
        Err(obstacle) => return Progress::Open(obstacle),
    };
    if terms.are_identical() {
        return alike(Verdict::Equivalent, "The terms are the same once constants are folded.");
    }

    let (mut hint, mut is_too_large) = (None, false);
    match interpretation {
        Interpretation::Integer => match expansion::expand(pairing, &terms) {
            Expansion::Equal => {
                return alike(Verdict::Equivalent, "The polynomials have the same normal form.");
            }
            Expansion::Unequal(pairs) => terms.pairs = pairs,
            Expansion::TooLarge => match modular::test(pairing, &terms, rng) {
                modular::Test::Passed(reason) => {
                    return Progress::Alike(Verdict::ProbablyEquivalent, reason);
                }
                modular::Test::Failed => {}
                modular::Test::TooLarge => is_too_large = true,
            },
        },
        Interpretation::Boolean => match truth_table::compare(pairing, &terms) {
            Table::Equal => return alike(Verdict::Equivalent, "The truth tables are the same."),
            Table::UnequalAt(start) => hint = Some(start),
            Table::TooLarge => is_too_large = true,
        },
        Interpretation::Free => {}
    }
    if let Some(difference) = witness::find(pairing, &terms, hint, rng) {
        return Progress::Different(difference);
    }
    Progress::Open(match interpretation {
        Interpretation::Free => "The terms differ, but the free interpretation computes nothing",
        _ if is_too_large => "The terms are too large to compare",
        _ if terms.has_uninterpreted(interpretation) => {
            "The result depends on what the uninterpreted operations compute"
        }
        _ => "With division, equivalence is undecidable in general",
    })
}
