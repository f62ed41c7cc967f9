//! Decides whether two programs behave alike, or whether one keeps what a rewrite of the other
//! promises.
//!
//! Straight-line code is compared as terms (`straight_line.rs`), and any program by the validator
//! (`validator.rs`). What they leave open goes to a search for inputs that show a difference. All
//! of it works on bare bodies, and imports nothing of the analyses and passes whose results it judges.

mod expansion;
mod logic;
mod modular;
mod pairing;
mod places;
mod polynomial;
mod prime;
mod runs;
mod sample;
mod search;
mod start;
mod straight_line;
mod terms;
mod truth_table;
mod validator;
mod witness;

use fastrand::Rng;

use self::pairing::Pairing;
use self::search::Finding;
pub(crate) use self::search::Search;
use self::start::Difference;
use self::straight_line::Progress;
use crate::answers::{Comparison, Error, ForBound, Options, Verdict};
use crate::db::{self, Database, Db};
use crate::ir::{ExprKind, Program};
use crate::lower;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    /// They read and print the same, and both fail, both run forever, or both end with the same
    /// outputs.
    Equivalence,
    /// The same, but only on the runs on which the first does not divide by zero or index out of
    /// range, and with assertions that stay assertions.
    Refinement,
}

/// Under the options of the first program. The verdict is the same either way round.
pub(crate) fn compare(first: &dyn Db, second: &dyn Db, entropy: u64) -> Result<Comparison, Error> {
    // The methods that may give up get the programs in an order of their own.
    let is_swapped = db::tree(first).text > db::tree(second).text;
    let mut rng = prime::unpredictable(entropy);
    under_each_reading([first, second], Relation::Equivalence, |mut programs| {
        programs.rotate_left(is_swapped.into());
        Ok(equivalence(&Pairing::new(first, programs, is_swapped.into())?, &mut rng))
    })
}

/// Whether the second version keeps what a rewrite of the first promises. Cancelling `db` stops the
/// work.
pub(crate) fn refines(
    db: &dyn Db,
    versions: [&dyn Db; 2],
    search: Search,
) -> Result<Comparison, Error> {
    under_each_reading(versions, Relation::Refinement, |programs| {
        Ok(refinement(&Pairing::new(db, programs, 0)?, search))
    })
}

/// Whether the validator alone shows what [`refines`] asks.
pub(crate) fn proves(versions: [&dyn Db; 2]) -> bool {
    let comparison = under_each_reading(versions, Relation::Refinement, |programs| {
        let pairing = Pairing::new(versions[0], programs, 0)?;
        // An error spares the other reading.
        let is_proved = validator::prove(&pairing, Relation::Refinement);
        is_proved.then(|| plain(Verdict::Refines, "")).ok_or_else(|| Error::new(""))
    });
    comparison.is_ok()
}

/// While `for-bound` is unset, a proof must hold for both of its values.
fn under_each_reading(
    dbs: [&dyn Db; 2],
    relation: Relation,
    mut judge: impl FnMut([&Program; 2]) -> Result<Comparison, Error>,
) -> Result<Comparison, Error> {
    let (options, programs) = (db::options(dbs[0]), dbs.map(lower::bare_program));
    let mut exprs = programs.iter().flat_map(|it| it.bodies.iter()).flat_map(|it| it.exprs.iter());
    let is_open = exprs.any(|expr| matches!(expr.kind, ExprKind::OpenBound(..)));
    if !is_open && options.for_bound == db::options(dbs[1]).for_bound {
        return judge(programs);
    }
    let mut under = |bound: ForBound| {
        let options = Options { for_bound: Some(bound), ..options };
        let dbs = dbs.map(|it| Database::new(db::tree(it).text.to_string(), options));
        judge(dbs.each_ref().map(|it| lower::bare_program(it)))
    };
    let usual = under(options.for_bound.unwrap_or(ForBound::Inclusive))?;
    if options.for_bound.is_some() || usual.verdict == Verdict::Different {
        return Ok(usual);
    }
    let other = under(ForBound::Exclusive)?;
    Ok(match (usual.verdict, other.verdict) {
        // A run includes the bound, and so would not show this difference.
        (_, Verdict::Different) if relation == Relation::Equivalence => plain(
            Verdict::Unknown,
            "The programs differ if a counted loop excludes its bound; choose with `--for-bound`.",
        ),
        (_, Verdict::Different) => {
            let reason =
                format!("{} with `--for-bound exclusive`.", other.reason.trim_end_matches('.'));
            Comparison { reason, ..other }
        }
        (Verdict::StronglyEquivalent, _) | (_, Verdict::Unknown) => other,
        _ => usual,
    })
}

fn equivalence(pairing: &Pairing<'_>, rng: &mut Rng) -> Comparison {
    let relation = Relation::Equivalence;
    match straight_line::compare(pairing, rng) {
        Progress::Alike(verdict, reason) => plain(verdict, &reason),
        Progress::Different(found) => confirmed(pairing, relation, found),
        Progress::Open(_) if validator::prove(pairing, relation) => plain(
            Verdict::Equivalent,
            "The programs run in step, and compute the same values wherever those show.",
        ),
        Progress::Open(obstacle) => searched(pairing, relation, Search::Full, obstacle),
    }
}

fn refinement(pairing: &Pairing<'_>, search: Search) -> Comparison {
    let relation = Relation::Refinement;
    if validator::prove(pairing, relation) {
        let reason = "Wherever the first program does not fail, the second does the same.";
        return plain(Verdict::Refines, reason);
    }
    // No verdict here rests on chance.
    match straight_line::compare(pairing, &mut Rng::with_seed(0)) {
        Progress::Alike(Verdict::StronglyEquivalent | Verdict::Equivalent, reason) => {
            plain(Verdict::Refines, &reason)
        }
        Progress::Different(found) if search == Search::Full => confirmed(pairing, relation, found),
        Progress::Different(found) => different(pairing, found),
        _ => searched(pairing, relation, search, "No proof was found"),
    }
}

fn searched(
    pairing: &Pairing<'_>,
    relation: Relation,
    search: Search,
    obstacle: &str,
) -> Comparison {
    let proof =
        if relation == Relation::Refinement { Verdict::Refines } else { Verdict::Equivalent };
    match search::search(pairing, relation, search) {
        Finding::Different(found) => different(pairing, found),
        Finding::Exhausted => plain(proof, "The programs behave alike on every possible input."),
        Finding::Nothing => plain(
            Verdict::Unknown,
            &format!("{obstacle}, and no input that was tried shows a difference."),
        ),
    }
}

fn confirmed(pairing: &Pairing<'_>, relation: Relation, found: Difference) -> Comparison {
    different(pairing, search::confirm(pairing, relation, &found.start).unwrap_or(found))
}

fn different(pairing: &Pairing<'_>, Difference { start, reason }: Difference) -> Comparison {
    Comparison {
        counterexample: start.words(pairing),
        reads: start.reads.iter().map(ToString::to_string).collect(),
        ..plain(Verdict::Different, &reason)
    }
}

fn plain(verdict: Verdict, reason: &str) -> Comparison {
    Comparison { verdict, reason: reason.to_owned(), counterexample: Vec::new(), reads: Vec::new() }
}
