//! Navigation, rename, hover and signatures, where names have scopes.

use while_ls_analysis::{HighlightKind, InlayKind, TextEdit};
use while_ls_tests::random::{self, Shape};
use while_ls_tests::reference::evaluate::{Algebra, Start, run};
use while_ls_tests::{ast, read};

use crate::{at_cursor, everything, marked, open};

fn references(text: &str) -> String {
    let (snapshot, offset) = at_cursor(text);
    marked(snapshot.text(), snapshot.references(offset).into_iter().map(|it| it.span))
}

fn definitions(text: &str) -> String {
    let (snapshot, offset) = at_cursor(text);
    let mut spans = snapshot.definitions(offset);
    spans.sort_by_key(|span| span.start);
    marked(snapshot.text(), spans.into_iter())
}

fn applied(text: &str, edits: &[TextEdit]) -> String {
    let mut text = text.to_owned();
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

fn renamed(text: &str, name: &str) -> Result<String, String> {
    let (snapshot, offset) = at_cursor(text);
    let edits = snapshot.rename(offset, name).map_err(|error| error.message)?;
    Ok(applied(snapshot.text(), &edits))
}

fn notes(text: &str) -> Vec<String> {
    let (snapshot, offset) = at_cursor(text);
    snapshot.hover(offset).unwrap().notes
}

/// The header, with the active parameter marked.
fn signature(text: &str) -> Option<String> {
    let (snapshot, offset) = at_cursor(text);
    let signature = snapshot.signature(offset)?;
    let mut header = signature.header;
    if let Some(active) = signature.parameters.get(signature.active) {
        header.insert(active.end, '»');
        header.insert(active.start, '«');
    }
    Some(header)
}

#[test]
fn references_follow_scopes() {
    assert_eq!(
        references("proc p(x) { y := x }; func f() { y := x }; $x := y; let x := x in print x"),
        "proc p(x) { y := x }; func f() { y := «x» }; «x» := y; let x := «x» in print x"
    );
    assert_eq!(
        references("proc p(x) { y := x }; func f() { y := x }; x := $y"),
        "proc p(x) { «y» := x }; func f() { y := x }; x := «y»"
    );
    assert_eq!(
        references("func f(f) { return $f(f) }; f(1)"),
        "func «f»(f) { return «f»(f) }; «f»(1)"
    );
    assert_eq!(
        references("$i := 0; Post(i > 0 and (forall i, i > 0))"),
        "«i» := 0; Post(«i» > 0 and (forall i, i > 0))"
    );
}

#[test]
fn definitions_cross_calls() {
    assert_eq!(
        definitions("func f(a) { return a }; print $f(1)"),
        "func «f»(a) { return a }; print f(1)"
    );
    assert_eq!(definitions("func f(a) { return $a }; a := 1"), "func f(«a») { return a }; a := 1");
    assert_eq!(
        definitions("proc p() { if c > 0 then x := 1 }; x := 0; p(); print $x"),
        "proc p() { if c > 0 then x := 1 }; «x» := 0; «p»(); print x"
    );
    assert_eq!(
        definitions("proc p() { print $g }; g := 1; p()"),
        "proc p() { print g }; «g» := 1; p()"
    );
    assert_eq!(
        definitions("int a[2]; a[0] := 1; print $a[1]"),
        "int «a»[2]; «a»[0] := 1; print a[1]"
    );
    assert_eq!(definitions("for i := 1 to 3 do print $i"), "for «i» := 1 to 3 do print i");
}

#[test]
fn rename_captures_nothing() {
    let text = "out g; proc p($a) { g := a }; func f(b) { return b }; p(f(1))";
    assert_eq!(renamed(text, "b").unwrap(), text.replace("$a", "b").replace(":= a", ":= b"));
    assert_eq!(renamed(text, "g").unwrap_err(), "`g` is already in use");
    assert_eq!(renamed(text, "f").unwrap_err(), "`f` is already in use");
    // As a declared name it would be global.
    assert!(renamed("var g; func f() { $t := 1 }; f()", "g").unwrap_err().contains("differently"));
    assert!(renamed("func $f() { return 1 }; x := f() + rand()", "rand").is_err());
    assert_eq!(renamed("$x := 1; Post(x > 0)", "y").unwrap(), "y := 1; Post(y > 0)");
}

#[test]
fn a_variable_that_hides_another_is_renamed_alone() {
    let text = "x := 1; if c > 0 then { var $x := x; print x }; print x";
    assert_eq!(
        renamed(text, "y").unwrap(),
        "x := 1; if c > 0 then { var y := x; print y }; print x"
    );
    // `var y` would not start each pass at 0.
    assert!(renamed("x := 1; while c > 0 do { var $x; x++; print x }", "y").is_err());
}

#[test]
fn a_renamed_program_runs_as_before() {
    random::check(150, Shape::EXTENDED, |case| {
        let (snapshot, mut rng) = (open(case.text()), case.rng());
        let names = snapshot.highlights(everything(&snapshot)).into_iter();
        let is_name = |kind| matches!(kind, HighlightKind::Variable | HighlightKind::Input);
        let names = Vec::from_iter(names.filter(|it| is_name(it.kind)));
        let behaviour = |program: &ast::Program| {
            let run = run(program, &Start::random(0, [], Algebra::Integer));
            (run.stop, run.events, run.assignments)
        };
        for new in ["fresh", "x", "i"] {
            let Some(name) = rng.choice(&names) else { return };
            match snapshot.rename(name.span.start, new) {
                Ok(edits) => {
                    let after = read::program(&applied(case.text(), &edits));
                    assert_eq!(behaviour(&after), behaviour(&case.program), "{after}");
                }
                Err(error) => {
                    assert!(new != "fresh" || error.message.contains("leading `_`"), "{error}")
                }
            }
        }
    });
}

#[test]
fn a_hover_on_a_call_shows_the_summary() {
    let text =
        "proc p(val a, res r) is\n x := g; if a > 0 then y := 1; print a\nend;\ncall $p(1, z)";
    let expected = [
        "`proc p(val a, res r)`, line 1.",
        "Reads the global `g`.",
        "Always assigns the global `x`.",
        "May assign the global `y`.",
        "May read input or print.",
        "Never runs for ever.",
    ];
    assert_eq!(notes(text), expected);
    let expected = [
        "`func f(n)`, line 1.",
        "Neither reads nor assigns a global.",
        "Is not known to end.",
        "Has no side effect, so equal calls can be shared.",
    ];
    assert_eq!(notes("func $f(n) { return f(n) }; print f(1)"), expected);
}

#[test]
fn signatures_follow_a_half_typed_call() {
    let with = |call: &str| {
        let definitions = "proc p(val a,b, res r) is skip end;\nprocedure q(a; y, z) { skip };\n";
        signature(&format!("{definitions}func f(v) {{ return v[0] }};\n{call}"))
    };
    assert_eq!(with("call p($").unwrap(), "proc p(val «a», b, res r)");
    assert_eq!(with("call p(f([1, 2]), (1 + $").unwrap(), "proc p(val a, «b», res r)");
    assert_eq!(with("call p(1, f([1, $2]), x)").unwrap(), "func f(«v»)");
    assert_eq!(with("q(1; x, $").unwrap(), "procedure q(a; y, «z»)");
    assert_eq!(with("x := f(1, $").unwrap(), "func f(v)");
    for elsewhere in ["call p(1, 2, x)$", "x := g($", "x := f(1;\ny := $"] {
        assert_eq!(with(elsewhere), None, "{elsewhere}");
    }
}

#[test]
fn label_hints_are_the_labels_that_the_text_implies() {
    random::check_as_written(200, Shape::EXTENDED, |case| {
        let snapshot = open(case.text());
        let hints = snapshot.inlay_hints(everything(&snapshot), &[InlayKind::Label]);
        let calls =
            case.program.statements().iter().filter(|it| matches!(it, ast::Stmt::Call(..))).count();
        assert_eq!(hints.len() + calls, case.source.labels.len());
    });
}

#[test]
fn parameters_and_new_keywords_have_their_colours() {
    let snapshot = open("func f(a) { return len(a) + a[0] }; to := 1; for i := to to 2 do i++");
    let of = |kind: HighlightKind| {
        let found =
            snapshot.highlights(everything(&snapshot)).into_iter().filter(|it| it.kind == kind);
        Vec::from_iter(found.map(|it| &snapshot.text()[it.span.range()])).join(" ")
    };
    assert_eq!(of(HighlightKind::Keyword), "func return for to do");
    assert_eq!(of(HighlightKind::Input), "a a a");
    assert_eq!(of(HighlightKind::Function), "f len");
    assert_eq!(of(HighlightKind::Variable), "to i to i");
}
