//! A rewrite is laid out as its author would have, and keeps declarations whole.

use std::collections::BTreeSet;

use while_ls_analysis::Pass;
use while_ls_syntax::{StmtKind, TokenKind};
use while_ls_tests::fixes::{check_fix_all, check_fixes_around_errors, open};
use while_ls_tests::random::{self, Case, Shape};
use while_ls_tests::{promise, read};

use crate::{optimized, rewrites};

#[track_caller]
fn check(passes: &[Pass], text: &str, expected: &str) {
    for newline in ["\n", "\r\n"] {
        assert_eq!(
            optimized(&text.replace('\n', newline), passes),
            expected.replace('\n', newline)
        );
    }
}

#[track_caller]
fn fixed(text: &str, expected: &str) {
    let snapshot = open(text);
    assert_eq!(snapshot.fix_all_unsafely(&[]).as_deref(), Ok(expected));
    check_fix_all(&snapshot);
}

#[test]
fn a_link_of_a_chain_that_grows_becomes_an_indented_body() {
    fixed(
        "out y;\nif x > 9 then {\n  y := 1\n} else if x > a + b then {\n  y := a + b\n} else {\n  y := 3\n}",
        "out y;\nif x > 9 then {\n  y := 1\n} else {\n  t3 := a + b;\n  if x > t3 then {\n    y := t3\n  } else {\n    y := 3\n  }\n}",
    );
}

#[test]
fn a_chain_closes_up_when_a_link_goes() {
    let chain = |middle: &str, last: &str| {
        format!(
            "if a > 0 then {{\n  print 1\n}}{middle} else if b > 0 then {{\n  print 3\n}}{last}\n"
        )
    };
    let never = " else if false then {\n  print 2\n}";
    fixed(&chain(never, ""), &chain("", ""));
    fixed(&chain("", never), &chain("", ""));
    check(
        &[Pass::Cf],
        &chain("", " else if true then {\n  print 4\n}"),
        &chain("", " else {\n  print 4\n}"),
    );
}

#[test]
fn a_variable_stays_declared_once_and_before_its_use() {
    check(&[], "in a, b; out y;\nint x = a+b;\nint y = x;", "in a, b; out y;\nint y = a+b;");
    fixed("out x;\nint x = a;\nx = b;\n", "out x;\nint x;\nx = b;\n");
    check(
        &[Pass::Pde],
        "out;\nint x = a + b;\nif (c > 0) {\n  print x;\n}\n",
        "out;\nint x;\nif (c > 0) {\n  x = a + b;\n  print x;\n}\n",
    );
}

#[test]
fn a_temporary_is_declared_as_the_other_variables_are() {
    check(
        &[Pass::Cse],
        "out x;\nvar x : int;\nx := a * b + a * b",
        "out x;\nvar x : int;\nvar t1 : int;\nt1 := a * b;\nx := t1 + t1",
    );
    check(
        &[Pass::Cse],
        "out x;\nint x = a * b + a * b;",
        "out x;\nint t1 = a * b;\nint x = t1 + t1;",
    );
}

#[test]
fn fix_all_leaves_no_emptied_if_and_no_doubled_blank_line() {
    fixed(
        "out y;\ny := c;\n\nif c > 0 then {\n  a := 1\n} else {\n  a := 2\n}\n\nprint y\n",
        "out y;\ny := c;\n\nprint y\n",
    );
}

#[test]
fn a_sign_before_a_signed_zero_is_written_as_it_is_read() {
    check(
        &[Pass::Pre],
        "out y; if c > 0 then { x := -(-0) }; y := -(-0)",
        "out y; if c > 0 then { t1 := -(-0); x := t1 } else { t1 := -(-0) }; y := t1",
    );
}

#[test]
fn a_statement_after_a_closer_that_goes_gets_a_separator() {
    check(&[Pass::Cf], "if true then x := a fi print x", "x := a; print x");
    check(&[Pass::Cf], "if true then x := a fi print x", "x := a; print x");
}

#[test]
fn the_files_own_use_of_separators_stays() {
    fixed(
        "x = a;\nif (true) {\n  y = a;\n} else {\n  y = b;\n}\nprint y;",
        "x = a;\ny = a;\nprint y;",
    );
}

#[test]
fn a_comment_travels_with_its_statement() {
    check(
        &[Pass::Pde],
        "out y;\n// first\ny := a + b; // the sum\nif c > 0 then {\n  y := 4\n}",
        "out y;\nif c > 0 then {\n  y := 4\n} else {\n  // first\n  y := a + b // the sum\n}",
    );
}

#[test]
fn a_comment_that_is_left_takes_its_new_depth_with_all_its_lines() {
    fixed(
        "if true then {\n  /* two\n     lines */\n  print a\n} else {\n  // never\n  print b\n}",
        "/* two\n   lines */\nprint a\n// never",
    );
}

#[test]
fn a_decided_operand_goes_with_its_connective() {
    for (test, left) in [
        ("k > 0 and c > 0", "c > 0"),
        ("c > 0 and k > 0", "c > 0"),
        ("k < 0 or c > 0", "c > 0"),
        ("c > 0 and not (k < 0)", "c > 0"),
        ("c > 0 or (k < 0 and d > 0)", "c > 0"),
    ] {
        fixed(
            &format!("k := 1;\nif {test} then print c"),
            &format!("k := 1;\nif {left} then print c"),
        );
    }
}

#[test]
fn a_rewrite_that_cannot_be_written_costs_no_other() {
    // The inner `x` is a new variable only while the name appears before its brackets.
    let text = "out;\nz := 1;\nx := 1;\nif c > 0 then { var x := c; print x };\nprint 1 + 1";
    let result = optimized(text, &[Pass::Dce, Pass::Cf]);
    assert!(!result.contains("z :=") && result.ends_with("print 2"), "{result}");
}

#[test]
fn a_fix_leaves_a_statement_with_an_error_as_it_is() {
    for (text, expected) in [
        ("out;\nq := ;\nx := 1", Some("out;\nq := ;")),
        ("x := 1 + 1; if x > then skip", Some("x := 2; if x > then skip")),
        ("if false then { print 1; q := }", None),
    ] {
        let snapshot = open(text);
        let fix = snapshot.diagnostics().iter().flat_map(|it| snapshot.fixes(it)).next();
        assert_eq!(fix.map(|fix| fix.apply(text)).as_deref(), expected);
        check_fixes_around_errors(&snapshot);
    }
}

#[test]
fn a_formatted_program_stays_formatted() {
    let formatted = |text: &str| while_ls_syntax::format(&read::tree(text)).expect("no error");
    for shape in [Shape::WHILE, Shape::EXTENDED] {
        random::check_as_written(25, shape, |case| {
            let mut rng = case.rng();
            let lines = case.text().split_inclusive('\n');
            let spaced = lines.flat_map(|line| [line, if rng.u8(..4) == 0 { "\n" } else { "" }]);
            let text = formatted(&String::from_iter(spaced));
            random::mention(&text);
            rewrites(&text).iter().for_each(|new| assert_eq!(*new, formatted(new), "in:\n{new}"));
        });
    }
}

/// The program with each variable declared: by its first assignment where that can be, if wanted.
fn declared(case: &Case, initialises: bool) -> String {
    let (mut ahead, mut seen) = (case.program.variables(), BTreeSet::new());
    let mut lines = Vec::new();
    for line in case.text().lines() {
        let words = || line.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it));
        let is_new = |name: &&str| {
            !seen.contains(name) && words().filter(|it| it == name).count() == 1 && initialises
        };
        let target = line.split_once(" := ").map(|(target, _)| target).filter(is_new);
        let declares = target.is_some_and(|target| ahead.remove(target));
        lines.push(format!("{}{line}\n", if declares { "int " } else { "" }));
        seen.extend(words());
    }
    let is_declaration = |line: &String| line.starts_with("var ");
    lines.retain(|line| !is_declaration(line));
    ahead.iter().map(|name| format!("int {name};\n")).chain(lines).collect()
}

#[test]
fn where_all_variables_are_declared_they_stay_so() {
    random::check_as_written(40, Shape::WHILE, |case| {
        let text = declared(case, case.seed % 4 != 0);
        random::mention(&text);
        for new in rewrites(&text).iter().filter(|_| !case.program.variables().is_empty()) {
            promise::check(&text, new);
            let tree = read::tree(new);
            let is_in_header = |token: &u32| {
                tree.stmts.iter().any(|it| it.kind == StmtKind::Header && it.tokens.contains(token))
            };
            let names = tree.tokens.ids().filter(|&it| tree.tokens[it].kind == TokenKind::Name);
            for name in names.filter(|it| !is_in_header(it)) {
                let written = tree.token_text(name);
                let own = tree.declared.iter().filter(|&&it| tree.token_text(it) == written);
                let [&declaration] = own.collect::<Vec<_>>()[..] else {
                    panic!("`{written}` is not declared once in:\n{new}");
                };
                let stmt = tree.stmts.iter().rfind(|it| it.tokens.contains(&declaration)).unwrap();
                let end = tree.bodies[stmt.parent].closer.unwrap_or(u32::MAX);
                assert!((declaration..end).contains(&name), "`{written}` is unknown in:\n{new}");
            }
        }
    });
}
