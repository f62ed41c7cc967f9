//! What other dialects have gets one error that names it.

use while_ls_syntax::ProblemKind;

use crate::has_one_error;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    has_one_error(ProblemKind::Unsupported, cases);
}

#[test]
fn procedures() {
    check(&[
        ("proc p(a) is\n  «proc» q(b) is skip end;\n  q(a)\nend;\np(1)", "nested procedures"),
        ("func f(a) {\n  «func» g(b) { return b }\n  return g(a)\n}\nx := f(1)", "nested"),
        ("if a > 0 then { «proc» p() { skip } }", "nested procedures"),
        ("proc p(«var» a, var b) begin a := b end;\np(x, y)", "by reference"),
        ("proc p(val a, «ref» b) is b := a end;\ncall p(1, y)", "by reference"),
        ("func f(«&»a) { a := 1 }\nf(x)", "by reference"),
        ("int «main»() { int x = 1; return x; }", "without `func`"),
        ("«main»() { x = 1; }", "without `func`"),
    ]);
}

#[test]
fn other_types() {
    check(&[
        ("var a : «array» of int", "array types"),
        ("«bool» b; b := true; if b then skip", "Boolean variables"),
        ("var b : bool; b := «true»; if b then skip", "Boolean variables"),
        ("r«.»fst := 1; print r.fst + r.snd", "records"),
        ("x := r«.»fst", "records"),
        ("{int fst; int snd} «r»; r.fst := 1", "records"),
        ("r := «{»a: 1, b: 2}; skip", "records"),
        ("«record» p { x; y }", "records"),
    ]);
}

#[test]
fn other_control() {
    check(&[
        ("«do» { x := 1 } while (x > 0);", "`do … while` loops"),
        ("«do» x := 1 while x > 0; print x", "`do … while` loops"),
        ("«LOOP» x DO y := y + 1 END; print y", "`LOOP` loops"),
        ("«try» x := 1 / y catch x := 0 endc", "`try`"),
        ("«match» x on 1: skip, default: skip end", "`match`"),
        ("if a > 0 then skip «elif» a < 0 then skip else skip fi", "`elif`"),
        ("if a > 0 { skip }\n«elif» a < 0 { skip }\nelse { skip }", "`elif`"),
        ("if a > 0 «->» skip [] a <= 0 -> skip fi", "guarded commands"),
        ("print 0 «[]» print 1", "choice"),
        ("x := 1 «or» x := 2", "choice"),
        ("(x += 1; print x) «par» (x -= 1; print x)", "parallel"),
        ("x := 1 «||» y := 2", "parallel"),
    ]);
}

#[test]
fn other_expressions() {
    check(&[
        ("x := «if» a > 0 then 1 else 2; skip", "conditional expressions"),
        ("x := a > 0 «?» 1 : 2", "conditional expressions"),
        ("x := «read» + read", "`read` inside an expression"),
        ("if «input» > 0 then skip", "`input` inside an expression"),
    ]);
}

#[test]
fn annotations() {
    check(&[
        ("«{» x > 0 } x := 1 { x = 1 }", "assertions"),
        ("«1»: x := 1;\n2: y := 2", "line numbers"),
    ]);
}
