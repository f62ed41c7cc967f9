//! Where each change enables the next, the number of rounds must not follow the length of the chain.

use while_ls_analysis::Pass;
use while_ls_tests::fixes::{check_fix_all, open};
use while_ls_tests::random::{self, Shape};
use while_ls_tests::{promise, read};

const LINKS: usize = 60;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|link| line(link) + ";\n").collect()
}

/// `p1 := p0 * n; print p1; …`, and the same with `q`, which starts from `p0` too.
fn twins(count: usize) -> String {
    let chain = |name: char| {
        lines(count, |at| {
            let from = if at == 1 { 'p' } else { name };
            format!("_{name}{at} := _{from}{} * n; print _{name}{at}", at - 1)
        })
    };
    chain('p') + &chain('q')
}

/// Each test is needed only for the `if` after it, and the last for nothing.
fn flags(count: usize) -> String {
    lines(count, |at| format!("if _f{} > 0 then {{ _f{at} := n }}", at - 1))
}

#[track_caller]
fn in_few_steps(text: &str, passes: &[Pass]) -> String {
    let result = open(text).explain(passes).unwrap();
    assert!(result.steps.len() < LINKS / 2, "{} steps", result.steps.len());
    promise::check(text, &result.text);
    result.text
}

#[test]
fn a_chain_that_repeats_another_is_shared_whole() {
    let first = lines(LINKS, |at| format!("_p{at} := _p{} * n; print _p{at}", at - 1));
    let expected = first + &lines(LINKS, |at| format!("print _p{at}"));
    assert_eq!(in_few_steps(&twins(LINKS), &[]), expected);
    assert_eq!(read::program(&in_few_steps(&twins(LINKS), &[Pass::Copt])).instructions(), LINKS);
}

#[test]
fn so_is_one_whose_variable_is_overwritten() {
    let chain = |name: char| {
        format!("{name} := a;\n") + &lines(LINKS, |_| format!("{name} := {name} % n; print {name}"))
    };
    let result = in_few_steps(&format!("out;\n{}{}", chain('x'), chain('y')), &[]);
    assert_eq!(result.matches('%').count(), LINKS);
}

#[test]
fn copies_that_wait_for_each_other_all_go() {
    let prints = |shift: usize| lines(LINKS, |at| format!("print v{}", at + shift));
    let text = format!("out;\n{}{}", lines(LINKS, |at| format!("v{at} := v{}", at + 1)), prints(0));
    assert_eq!(in_few_steps(&text, &[]), format!("out;\n{}", prints(1)));
}

#[test]
fn many_variables_merge_into_one() {
    let step =
        |own: &str, copy: &str| format!("if y > c then {{ {own} := y + n; print {own}{copy} }}");
    let text = lines(LINKS, |at| step(&format!("_s{at}"), &format!("; y := _s{at}")));
    assert_eq!(in_few_steps(&text, &[]), lines(LINKS, |_| step("y", "")));
}

#[test]
fn ifs_that_serve_only_each_other_all_go() {
    let text = format!("{}print n", flags(LINKS));
    assert_eq!(open(&text).fix_all_unsafely(&[]).as_deref(), Ok("print n"));
    let kept = flags(20) + "_z := _f20; // while-ls: ignore dead-assignment, faint-assignment\n";
    let text = kept.clone() + &flags(20).replace("_f", "_g").replacen("_g0", "_z", 1);
    assert_eq!(open(&text).fix_all_unsafely(&[]), Ok(kept));
}

/// The chain keeps the rounds going, so that the program meets what follows chains.
#[test]
fn what_follows_chains_keeps_the_promise_in_any_program() {
    let shape = Shape { annotations: false, ..Shape::EXTENDED };
    random::check_as_written(25, shape, |case| {
        let with = |chain: String| format!("{chain}{}", case.text());
        let text = with(twins(9));
        for passes in [&[][..], &[Pass::Copt]] {
            let result = open(&text).optimize(passes).unwrap().text;
            for (before, after) in promise::check(&text, &result) {
                assert!(after.operations <= before.operations, "in:\n{result}");
            }
        }
        check_fix_all(&open(&with(flags(12))));
    });
}
