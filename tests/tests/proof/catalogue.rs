use while_ls_analysis::Pass;
use while_ls_tests::catalogue::{as_while, opportunities};
use while_ls_tests::fixes::open;
use while_ls_tests::promise;

#[test]
fn all_takes_each_opportunity_and_19_results_in_20_are_proved() {
    let (mut failures, mut unproved) = (Vec::new(), Vec::new());
    for opportunity in opportunities() {
        let text = as_while(&opportunity.code);
        let (snapshot, name) = (open(&text), &opportunity.name);
        let optimised = snapshot.optimize(&[Pass::All]).unwrap().text;
        promise::check(&text, &optimised);
        if !opportunity.is_taken_by(&optimised) {
            failures.push(format!("{name} is missed: {optimised:?}"));
        }
        if !snapshot.proves(&open(&optimised)) {
            unproved.push(format!("{name}: {optimised:?}"));
        }
    }
    assert!(unproved.len() * 20 <= opportunities().len(), "{}", unproved.join("\n"));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
