//! A statement whose finding is silenced stays as it is, under fixes and passes alike.

use while_ls_analysis::{Code, Pass};
use while_ls_tests::fixes::{check_rewrite, open};
use while_ls_tests::random::{self, Shape};

use crate::{PIPELINES, optimized, rewrites};

#[test]
fn it_stays_with_what_it_needs() {
    let kept = "in n; out n;\nm := n * 3;\na := m + 1; // while-ls: ignore faint-assignment\n";
    let text = format!("{kept}b := a * 2\n");
    assert_eq!(open(&text).fix_all(&[]).as_deref(), Ok(kept));
    for passes in [
        &[Pass::Dce][..],
        &[Pass::Copt],
        &[Pass::Dag],
        &[Pass::Pde],
        &[Pass::Pfe],
        &[Pass::All],
        &[],
    ] {
        assert_eq!(optimized(&text, passes), kept, "{passes:?}");
    }
}

#[test]
fn nothing_is_hoisted_out_of_it() {
    let kept = "out;\nx := a * b + 1; // while-ls: ignore dead-assignment\nprint a * b";
    PIPELINES.iter().for_each(|passes| assert_eq!(optimized(kept, passes), kept));
    assert_eq!(
        optimized(&format!("{kept};\nprint a * b"), &[Pass::Cse]),
        kept.replace("print a * b", "t2 := a * b;\nprint t2;\nprint t2"),
    );
}

#[test]
fn it_stays_when_an_edit_elsewhere_ends_its_finding() {
    let kept = "print a + b; // while-ls: ignore redundant-expression\n";
    let text = format!("out;\nx := a + b;\n{kept}print a + b");
    assert!(optimized(&text, &[]).contains(kept));
    assert!(open(&text).fix_all(&[]).is_ok_and(|fixed| fixed.contains(kept)));
}

#[test]
fn no_rewrite_of_a_random_program_changes_its_line() {
    for shape in [Shape::WHILE, Shape::EXTENDED] {
        random::check_as_written(25, shape, |case| {
            let snapshot = open(case.text());
            let is_on_code = |code: Code| code.is_fixed_in_bulk() || code == Code::CopyPropagation;
            let findings = snapshot.diagnostics().iter().filter(|it| is_on_code(it.code));
            let Some(finding) = case.rng().choice(Vec::from_iter(findings)) else { return };
            let (before, after) = case.text().split_at(finding.span.start as usize);
            let (rest, later) = after.split_once('\n').unwrap_or((after, ""));
            let line = before.rsplit('\n').next().unwrap_or_default().to_owned() + rest;
            let comment = format!(" // while-ls: ignore {}", finding.code.name());
            let text = format!("{before}{rest}{comment}\n{later}");
            random::mention(&text);
            // The head of a `for` has several blocks, of which one is silenced.
            for new in rewrites(&text).iter().filter(|_| !line.contains("for ")) {
                check_rewrite(&text, new);
                let kept = new.lines().find_map(|it| it.strip_suffix(&comment)).unwrap_or_default();
                // It needs a `;` if a statement comes to follow it.
                let is_kept = [line.trim(), &format!("{};", line.trim())].contains(&kept.trim());
                assert!(is_kept, "`{line}` changed in:\n{new}");
            }
        });
    }
}
