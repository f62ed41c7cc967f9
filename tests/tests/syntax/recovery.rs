//! Each mistake is reported once, where it is, with what was expected.

use while_ls_syntax::{BlockKind, ProblemKind};
use while_ls_tests::read;

use crate::has_one_error;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    has_one_error(ProblemKind::Syntax, cases);
}

#[test]
fn in_a_statement() {
    check(&[
        ("x «:=»", "expected an expression after `:=`"),
        ("x «<-»", "expected an expression after `<-`"),
        ("x := «;» y := 2", "expected an expression, found `;`"),
        ("x := 1 «+»\ny := 2", "expected an expression after `+`"),
        ("x := (1 + «2»\ny := 2", "expected `)` after `2`"),
        ("x := 1 + 2«)»\ny := 2", "closes nothing"),
        ("x := 1 «y» := 2", "expected `;` or a new line"),
        ("x «==» 1; y := 2", "expected `:=` after `x`"),
        ("x «:» = 1", "expected `:=`"),
        ("«1» := x", "expected a statement"),
        ("x := 1«.»5", "no fractions"),
        ("x := f(1,«)»; y := 2", "expected an expression"),
        ("x := «\"a\"»", "found a string"),
        ("x := «\u{0}»", "U+0000"),
        ("read «1»", "expected a variable"),
        ("«read»\nx := 1", "expected a variable after `read`"),
        ("print «\"a»\nskip", "no closing `\"`"),
        ("skip; «/*» x := 1 }", "no closing `*/`"),
        ("[x := 1«;» y := 2", "expected `]`"),
        ("[x := 1]^«;» y := 2", "expected a label"),
        ("[skip]«1234567890»", "at most 9 digits"),
        ("[var «x»]1", "expected `:=`"),
        ("if a > 0 then «in» x", "belongs at the top level"),
        ("proc p(x «y») is\n  y := x\nend", "expected `,` or `)`"),
    ]);
}

#[test]
fn in_a_head() {
    check(&[
        ("if a > 0 «x» := 1 else x := 2", "expected `then`"),
        ("if a > «0»\n  x := 1\nelse\n  x := 2", "expected `then` after `0`"),
        ("if a > 0 «do» x := 1 else x := 2", "expected `then`"),
        ("if a > 0 «tehn»\n  x := 1\nelse\n  x := 2", "expected `then`"),
        ("if a > «then» x := 1 else x := 2 fi", "expected a test or a number"),
        ("if a «:=» 1 then skip", "expected `then`"),
        ("while a > 0«:»\n  a = a - 1", "expected `do`"),
        ("while a > (b + 1) «a» := 0", "expected `do`"),
    ]);
}

#[test]
fn in_the_nesting() {
    check(&[
        ("while a > 0 do «{» x := 1", "this `{` is never closed: expected `}`"),
        ("«begin» x := 1", "expected `end`"),
        ("«program» p\nx := 1", "expected `end`"),
        ("if a > 0 then skip fi;\n«while» a > 0 do skip", "this `while` is never closed"),
        ("while a > 0 do\n  «if» b > 0 then\n    skip\nod\nskip", "this `if` is never closed"),
        ("while a > 0 do {\n  if b > 0 then «{»\n    skip\n}\nskip", "never closed"),
        ("if a > 0 then «{» x := 1 else x := 2", "never closed"),
        ("if a > 0 then «{» x := 1 ) else x := 2", "never closed"),
        ("while a > 0 do skip «fi»", "expected `od` or `end` to close the `while`"),
        ("while a > 0 do skip «}» skip", "closes nothing"),
        ("while a > 0 do «od»", "expected a statement"),
        ("if a > 0 then «else» skip", "expected a statement"),
        ("if a > 0 then x := 1; y := 2 «else» skip", "put brackets around"),
        ("while a > 0 do\n  skip\n«end while»;\nskip", "`endwhile`"),
        ("if a > 0 then\n  skip\n«end if»\nx := 1", "`endif`"),
    ]);
}

#[test]
fn a_mistyped_keyword_is_named() {
    check(&[
        ("«whlie» a > 0 do\n  skip\nod", "did you mean `while`?"),
        ("«whlie» (a > 0) {\n  skip\n}", "did you mean `while`?"),
        ("«If» a > 0 then\n  skip\nelse\n  skip", "did you mean `if`?"),
        ("if a > 0 then { skip } «esle» { skip }", "did you mean `else`?"),
        ("«skpi»; x := 1", "did you mean `skip`?"),
    ]);
}

#[test]
fn a_keyword_as_a_variable_is_one_mistake() {
    let words = "is a keyword, so it can't be a variable";
    check(&[
        ("«done» := 0;\nwhile done = 0 do done := 1;\nprint done", words),
        ("while «done» = 0 do\n  done = 1", words),
        ("«end» := 1; while end > 0 do end := end - 1 end", words),
        ("read x, «end»; x := end", words),
        ("var «do»; do := 1", words),
    ]);
}

#[test]
fn a_foreign_operator_is_translated() {
    check(&[
        ("if x «mod» 2 = 0 then skip else skip", "write `%`"),
        ("x := a «div» 2", "write `/`"),
        ("x := a *«*» 2", "no powers"),
        ("if x =«<» 1 then skip", "write `<=`"),
        ("if x /«=» 1 then skip", "write `!=`"),
        ("if x «6»= 1 then skip", "write `!=`"),
        ("if x > 0 «\\»/ y > 0 then skip", "write `or`"),
        ("print «'»a'", "double quotes"),
    ]);
}

#[test]
fn separate_mistakes_are_all_reported_and_the_rest_is_parsed() {
    let tree = read::tree("x := ;\nif x then y := (1\nelse y := 2;\nz 3\nprint z");
    let lines: Vec<_> = tree.problems.iter().map(|it| tree.line_of(it.span.start) + 1).collect();
    assert_eq!(lines, [1, 2, 2, 4]);
    assert_eq!(tree.blocks.last().map(|block| block.kind), Some(BlockKind::Print));
}

#[test]
fn a_text_that_is_no_program_gets_a_bounded_number_of_errors() {
    for line in ["?\n", "}\n", "x := true 1\n"] {
        assert!((1..=500).contains(&read::tree(&line.repeat(10_000)).problems.len()));
    }
}
