//! Gives each edit of an optimisation to the validator.

use super::{Edit, optimize_observed};
use crate::answers::{Comparison, Error, Pass, Unproved, Verdict, Verified};
use crate::db::Db;
use crate::equivalence::{self, Search};

pub(crate) fn verify(db: &dyn Db, passes: &[Pass], explains: bool) -> Result<Verified, Error> {
    let mut verifier = Verifier { db, edits: 0, unproved: Vec::new() };
    let optimized = optimize_observed(db, passes, explains, &mut |edit| verifier.check(edit))?;
    Ok(Verified { optimized, edits: verifier.edits, unproved: verifier.unproved })
}

struct Verifier<'a> {
    db: &'a dyn Db,
    edits: usize,
    unproved: Vec<Unproved>,
}

impl Verifier<'_> {
    fn check(&mut self, Edit { pass, before, after }: Edit<'_>) -> Result<(), Error> {
        let pass = pass.ok_or_else(|| Error::new("an edit that is no pass's can't be verified"))?;
        self.edits += 1;
        let comparison = equivalence::refines(self.db, [before, after], Search::Brief)?;
        match comparison.verdict {
            Verdict::Refines => {}
            Verdict::Different => return Err(refutation(pass, self.edits, &comparison)),
            _ => self.unproved.push(Unproved { pass, number: self.edits }),
        }
        Ok(())
    }
}

fn refutation(pass: Pass, number: usize, comparison: &Comparison) -> Error {
    let mut message = format!(
        "step {number}, by `{}`, would change what the program does, which is a fault in while-ls. {}",
        pass.name(),
        comparison.reason
    );
    if !comparison.counterexample.is_empty() {
        let values =
            comparison.counterexample.iter().map(|(name, value)| format!("{name}={value}"));
        message += &format!(" The run starts with {}.", Vec::from_iter(values).join(" "));
    }
    if !comparison.reads.is_empty() {
        message += &format!(" It reads {}.", comparison.reads.join(" "));
    }
    Error::new(message)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answers::Options;
    use crate::db::Database;
    use crate::ir::BlockId;
    use crate::optimize::pipeline::Pipeline;
    use crate::passes::dce;

    /// Runs `dce` with a fault: it also removes one block that is needed.
    fn with_fault(text: &str, victim: u32) -> Result<Vec<Unproved>, Error> {
        let db = Database::new(text.to_owned(), Options::default());
        let mut verifier = Verifier { db: &db, edits: 0, unproved: Vec::new() };
        Pipeline::new(&db, false, &mut |edit| verifier.check(edit)).apply(Pass::Dce, |draft| {
            let mut plan = dce::plan(draft);
            plan.remove(BlockId(victim));
            plan
        })?;
        Ok(verifier.unproved)
    }

    const SUM: &str = "in n; out s; d := 7; s := 0; while n > 0 do { s := s + n; n := n - 1 }";

    #[test]
    fn a_fault_that_changes_a_result_is_an_error() {
        let message = with_fault(SUM, 3).unwrap_err().message;
        assert!(message.starts_with("step 1, by `dce`, would change"), "{message}");
        assert!(message.contains("The output `s`") && message.contains("n=1"), "{message}");
    }

    #[test]
    fn a_fault_that_no_run_can_show_is_not_proved() {
        // Without its step, the loop never ends.
        assert_eq!(with_fault(SUM, 4), Ok(vec![Unproved { pass: Pass::Dce, number: 1 }]));
    }
}
