//! One statement a line, in the file's own dialect.

use while_ls_syntax::format;
use while_ls_tests::{promise, read};

#[track_caller]
fn check(text: &str, expected: &str) {
    for newline in ["\n", "\r\n", "\r"] {
        let newline = if text.contains('\n') { newline } else { "\n" };
        let (text, expected) = (text.replace('\n', newline), expected.replace('\n', newline));
        assert_eq!(format(&read::tree(&text)).as_ref(), Some(&expected));
        assert_eq!(format(&read::tree(&expected)).as_ref(), Some(&expected));
        promise::check(&text, &expected);
    }
}

#[test]
fn spaces() {
    check("x:=a+-b*( c-1 ) ;y:=f( a,b )", "x := a + -b * (c - 1);\ny := f(a, b)\n");
    check("assert!(a<b)&&not(a=b)", "assert !(a < b) && not (a = b)\n");
    check("x:=--a; x<-a--1", "x := - -a;\nx <- a - -1\n");
    check("[ x:=1 ] ^ 1;[skip]²;[skip][3]", "[x := 1]^1;\n[skip]²;\n[skip] [3]\n");
    check("in x,y;var a:int,b;print(a)", "in x, y;\nvar a: int, b;\nprint(a)\n");
}

#[test]
fn each_body_style_stays() {
    check("while(a>0){a=a-1;}", "while (a > 0) {\n  a = a - 1;\n}\n");
    check("if a>0 then (skip) else (skip)", "if a > 0 then (\n  skip\n) else (\n  skip\n)\n");
    check("IF a≠0 THEN x←1 ELSE SKIP FI", "IF a ≠ 0 THEN\n  x ← 1\nELSE\n  SKIP\nFI\n");
    check(
        "if a>0 then skip else if a<0 then skip else skip",
        "if a > 0 then\n  skip\nelse if a < 0 then\n  skip\nelse\n  skip\n",
    );
    check("program p var x; begin x:=1 end.", "program p\nvar x;\nbegin\n  x := 1\nend.\n");
    check("~vin:(x)\nβ:u:=x;u:=u\n~vout:(u)", "~vin: (x)\nβ: u := x;\nu := u\n~vout: (u)\n");
}

#[test]
fn indentation_keeps_its_meaning() {
    check("while a>0 do\n\ta:=0;x:=1\ny:=2", "while a > 0 do\n\ta := 0;\n\tx := 1\ny := 2\n");
    check("while a>0 do a:=0;x:=1", "while a > 0 do a := 0; x := 1\n");
    check(
        "if a>0 then\n   if b>0 then x:=1\nelse x:=2",
        "if a > 0 then\n   if b > 0 then\n      x := 1\nelse\n   x := 2\n",
    );
}

#[test]
fn comments_and_one_blank_line_stay() {
    check(
        "\n\n  # top\nx:=1;   # beside  \n\n\n\nwhile a>0 do { // why\n  a:=/* in */0\n// last\n}",
        "# top\nx := 1; # beside\n\nwhile a > 0 do { // why\n  a := /* in */ 0\n  // last\n}\n",
    );
    check("x:=a+ // first\n    b", "x := a + // first\n  b\n");
    check("x:=1;% c\nprint \"a  b\"", "x := 1; % c\nprint \"a  b\"\n");
    check("\u{feff}// only", "\u{feff}// only\n");
    check("", "");
}

#[test]
fn a_file_with_an_error_is_left_alone() {
    for text in ["x:=", "if x then skip", "[skip]1;[skip]1", "x+="] {
        assert_eq!(format(&read::tree(text)), None);
    }
}
