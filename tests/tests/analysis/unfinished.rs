//! Findings around a statement that is still being typed.

use std::ops::Range;

use while_ls_analysis::{Code, Diagnostic, Fix, Severity, Snapshot};
use while_ls_tests::fixes::open;
use while_ls_tests::random::{self, Case, Shape};
use while_ls_tests::{promise, read};

/// The findings of a text, each as its code and what it marks.
fn marks(text: &str) -> Vec<(Code, &str)> {
    let snapshot = open(text);
    let findings = snapshot.diagnostics().iter().filter(|it| it.severity != Severity::Error);
    findings.map(|it| (it.code, &text[it.span.range()])).collect()
}

#[test]
fn a_finding_above_stays_while_a_loop_is_typed() {
    let typed = "while n > 0 do r := r * (n + 1)";
    for end in 0..=typed.len() {
        let text = format!("x := 1; x := 2;\n{}", &typed[..end]);
        assert!(marks(&text).contains(&(Code::DeadAssignment, "x := 1")), "{text}");
    }
}

#[test]
fn its_fix_still_works() {
    let snapshot = open("x := 1; x := 2;\nq := a +");
    let fixes = snapshot.fixes(&snapshot.diagnostics()[0]);
    assert_eq!(fixes[0].apply(snapshot.text()), "x := 2;\nq := a +");
}

#[test]
fn an_unfinished_statement_may_read_and_assign_anything() {
    for text in [
        "x := 1; print; x := 2",
        "x := a + b; y := ; z := a + b",
        "k := 1; read ; print k + 1",
        "in a; out r; y := ; print z",
        "while i < 9 do { j := }",
        "while 1 < 2 do { brea }; print x",
        "x := 1; while n > 0 do { x := 2; contin; x := 1 }; print x",
        "in a; out y,;\nx := a; y := a",
        "in a,; out y; y := b",
        "total := 0; pri; print totel",
    ] {
        let is_plain = |it: &(Code, &str)| *it != (Code::ConstantExpression, "1 < 2");
        assert_eq!(Vec::from_iter(marks(text).into_iter().filter(is_plain)), [], "{text}");
    }
}

#[test]
fn lost_nesting_silences_only_its_own_body() {
    let procedure = "func f(a) {\n  t := 1;\n  t := a * a;\n  return t\n}\n";
    let text = format!("{procedure}x := 1; x := f(2);\nwhile x > 0 do {{ x := x - 1");
    assert_eq!(marks(&text), [(Code::DeadAssignment, "t := 1")]);
}

#[test]
fn a_call_of_an_unfinished_procedure_may_touch_any_global() {
    let text = "proc p(a) is y := end;\nx := 1; call p(0); x := 2; z := 1; z := 2";
    assert_eq!(marks(text), [(Code::DeadAssignment, "z := 1")]);
}

/// A text with some bytes replaced, whose offsets can be told in the original.
struct Variant {
    snapshot: Snapshot,
    replaced: Range<usize>,
    new_end: usize,
}

impl Variant {
    fn new(text: &str, replaced: Range<usize>, new: &str) -> Self {
        let snapshot = open(&[&text[..replaced.start], new, &text[replaced.end..]].concat());
        Self { snapshot, new_end: replaced.start + new.len(), replaced }
    }

    /// `None` for what touches the new text.
    fn in_original(&self, span: Range<usize>) -> Option<Range<usize>> {
        let shift = |offset: usize| offset + self.replaced.end - self.new_end;
        match span {
            _ if span.end < self.replaced.start => Some(span),
            _ if span.start > self.new_end => Some(shift(span.start)..shift(span.end)),
            _ => None,
        }
    }

    fn findings(&self) -> impl Iterator<Item = (&Diagnostic, Range<usize>)> {
        let findings =
            self.snapshot.diagnostics().iter().filter(|it| it.severity != Severity::Error);
        findings.filter_map(|it| Some((it, self.in_original(it.span.range())?)))
    }

    fn apply_to_original(&self, fix: &Fix, text: &str) -> Option<String> {
        let mut fixed = text.to_owned();
        for edit in fix.edits.iter().rev() {
            fixed.replace_range(self.in_original(edit.span.range())?, &edit.text);
        }
        Some(fixed)
    }
}

/// Each way to cut one block short after a token, where that is an error.
fn cuts(case: &Case, block: usize) -> impl Iterator<Item = Variant> {
    let (text, span) = (case.text(), case.source.spans[block].clone());
    let ends: Vec<usize> = read::tree(text).tokens.iter().map(|it| it.span.end as usize).collect();
    let inside = ends.into_iter().filter(move |&end| span.start < end && end < span.end);
    let span = case.source.spans[block].clone();
    let cuts = inside.map(move |end| Variant::new(text, span.clone(), &text[span.start..end]));
    cuts.filter(|cut| cut.snapshot.diagnostics().iter().any(|it| it.severity == Severity::Error))
}

#[test]
fn what_is_found_around_a_cut_holds_for_the_whole_program() {
    random::check_as_written(150, Shape::WHILE, |case| {
        let whole = open(case.text());
        for cut in cuts(case, case.rng().usize(..case.source.spans.len())) {
            random::mention(cut.snapshot.text());
            for (finding, span) in cut.findings() {
                // The whole program may have a stronger finding there, which then stands for this one.
                let covers = |it: &Diagnostic| {
                    it.span.range().start <= span.start && span.end <= it.span.range().end
                };
                // A variable is called undefined only once, perhaps in the statement that was cut.
                let is_same_variable = |it: &Diagnostic| {
                    [it.code, finding.code] == [Code::UndefinedVariable; 2]
                        && case.text()[it.span.range()] == case.text()[span.clone()]
                };
                let is_confirmed =
                    whole.diagnostics().iter().any(|it| covers(it) || is_same_variable(it));
                let fixes = cut.snapshot.fixes(finding);
                let fixed = fixes.first().and_then(|fix| cut.apply_to_original(fix, case.text()));
                assert!(is_confirmed || finding.severity == Severity::Hint, "{finding:?}");
                if let Some(fixed) = fixed.filter(|_| finding.code != Code::UndefinedVariable) {
                    promise::check(case.text(), &fixed);
                }
            }
        }
    });
}

#[test]
fn what_holds_whatever_a_statement_does_is_still_found() {
    random::check_as_written(150, Shape::WHILE, |case| {
        let block = case.rng().usize(..case.source.spans.len());
        if case.program.blocks()[block].is_control() {
            return;
        }
        let all = Vec::from_iter(case.program.variables()).join(", ");
        let anything = format!("{{ print {all}; read _any; if _any > 0 then {{ read {all} }} }}");
        let worst = Variant::new(case.text(), case.source.spans[block].clone(), &anything);
        let is_kept = |code: Code| {
            code.is_fixed_in_bulk() || matches!(code, Code::CopyPropagation | Code::DivisionByZero)
        };
        // A lone `b`, `c` or `i` may also become `break`, `continue` or `if`, which `anything` is not.
        let may_jump = |cut: &Variant| {
            matches!(&cut.snapshot.text()[cut.replaced.start..cut.new_end], "b" | "c" | "i")
        };
        for cut in cuts(case, block).filter(|cut| !all.is_empty() && !may_jump(cut)) {
            random::mention(cut.snapshot.text());
            for (wanted, span) in worst.findings().filter(|(it, _)| is_kept(it.code)) {
                assert!(
                    cut.findings().any(|(it, at)| (it.code, at) == (wanted.code, span.clone())),
                    "{wanted:?}"
                );
            }
        }
    });
}

#[test]
fn brackets_after_a_stray_separator_may_be_the_body() {
    let snapshot =
        while_ls_tests::fixes::open("out r;\nwhile n > 0 do;\n{ r := r * n; n := n - 1 }");
    assert_eq!(snapshot.diagnostics().len(), 1, "{:?}", snapshot.diagnostics());
}
