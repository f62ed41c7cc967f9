//! Decides whether two programs behave alike: they read and print the same, and either both fail
//! or both end with the same outputs.
//!
//! Code without tests is compared as terms, by ever weaker methods. What they leave open goes to a
//! search for inputs that show a difference.

mod modular;
mod pairing;
mod polynomial;
mod prime;
mod sample;
mod search;
mod terms;
mod truth_table;
mod witness;

use self::pairing::{Pairing, Start};
use self::polynomial::Expansion;
use self::search::Finding;
use self::terms::Terms;
use self::truth_table::Table;
use crate::answers::{Comparison, Error, Interpretation, Verdict};
use crate::db::Db;

/// Inputs on which the programs differ, and a sentence that says how.
struct Difference {
    start: Start,
    reason: String,
}

/// What a comparison of terms came to.
enum Progress {
    Alike(Verdict, String),
    Different(Difference),
    /// Starts a sentence on why it was not decided.
    Open(&'static str),
}

pub(crate) fn compare(first: &dyn Db, second: &dyn Db) -> Result<Comparison, Error> {
    let pairing = Pairing::new(first, second)?;
    let plain = |verdict: Verdict, reason: String| Comparison {
        verdict,
        reason,
        counterexample: Vec::new(),
        reads: Vec::new(),
    };
    let Difference { start, reason } = match compare_terms(&pairing) {
        Progress::Alike(verdict, reason) => return Ok(plain(verdict, reason)),
        Progress::Different(found) => search::confirm(&pairing, &found.start).unwrap_or(found),
        Progress::Open(obstacle) => match search::search(&pairing) {
            Finding::Different(found) => found,
            Finding::Exhausted => {
                let reason = "The programs behave alike on every possible input.";
                return Ok(plain(Verdict::Equivalent, reason.to_owned()));
            }
            Finding::Nothing => {
                let reason = format!("{obstacle}, and no input that was tried shows a difference.");
                return Ok(plain(Verdict::Unknown, reason));
            }
        },
    };
    let values = pairing.unknowns.iter().zip(&start.values);
    Ok(Comparison {
        counterexample: values.map(|(&name, value)| (name.to_owned(), value.to_string())).collect(),
        reads: start.reads.iter().map(ToString::to_string).collect(),
        ..plain(Verdict::Different, reason)
    })
}

fn compare_terms(pairing: &Pairing<'_>) -> Progress {
    let alike = |verdict: Verdict, reason: &str| Progress::Alike(verdict, reason.to_owned());
    match Terms::new(pairing, None) {
        Ok(terms) if terms.are_identical() => {
            return alike(Verdict::StronglyEquivalent, "The programs compute the same terms.");
        }
        Ok(_) => {}
        Err(_) if pairing.programs[0] == pairing.programs[1] => {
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
        Interpretation::Integer => match polynomial::expand(pairing, &terms) {
            Expansion::Equal => {
                return alike(Verdict::Equivalent, "The polynomials have the same normal form.");
            }
            Expansion::Unequal(pairs) => terms.pairs = pairs,
            Expansion::TooLarge => match modular::test(pairing, &terms) {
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
    if let Some(difference) = witness::find(pairing, &terms, hint) {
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
