//! The user's text stays text in Markdown, LaTeX, DOT, Mermaid and reports.

use crate::sandbox::{DEAD, Sandbox, example, on};

#[test]
fn markdown_is_a_table_of_code_spans() {
    on(&example("available.while"), "analyze a.while --analysis available --format markdown")
        .shows("| label | block | kill | gen | entry | exit |\n|---|---|---|---|---|---|\n")
        .shows("\n| 3 | `y > a + b` | ∅ | `{a + b}` | `{a + b}` | `{a + b}` |\n");
}

#[test]
fn markdown_cells_survive_pipes_and_backticks() {
    on("assert a < 1 || b < 1; print \"`<b>|\"", "analyze a.while --format markdown")
        .shows(r"| `assert a < 1 \|\| b < 1` |")
        .shows(r#"| print \"\`\<b\>\|\" |"#);
}

#[test]
fn latex_escapes_what_tex_would_obey() {
    let program = "a_b := größe % α; print \"$ & # \\x {} ~ ^ -- 变\"";
    on(program, "analyze a.while --analysis live --format latex --equations")
        .shows(r"\texttt{a\_b := größe \% \ensuremath{\alpha}}")
        .shows(r"\symbol{36} \& \# \symbol{92}x \symbol{123}\symbol{125} \symbol{126} \symbol{94}")
        .shows(" -{}- <U+53D8>")
        .shows(r"$\mathsf{LV}_{1} = \varphi_{2}(\mathsf{LV}_{2})");
}

#[test]
fn latex_lets_long_elements_and_names_break() {
    let program = format!("x := {}a;\ny := {} + 1", "a + ".repeat(9), "n".repeat(60));
    let ran = on(&program, "analyze a.while --analysis available --format latex")
        .shows(r"$\texttt{a + a + a + a + a + a + a + a + a + a}$")
        .shows(r"n}\allowbreak\texttt{n");
    assert!(!ran.stdout.contains("$$"), "that would start a displayed formula");
}

#[test]
fn a_long_latex_table_is_split_to_fit_pages() {
    let ran = on(&"skip;".repeat(100), "analyze a.while --analysis live --format latex");
    assert_eq!(ran.stdout.matches(r"\begin{tabular}").count(), 3);
    assert_eq!(ran.stdout.matches(r"\end{tabular}").count(), 3);
    assert_eq!(ran.stdout.matches(r"\texttt{skip}").count(), 100);
}

#[test]
fn dot_escapes_quotes_entities_and_record_fields() {
    let program = r#"print "\N <a|b> &lt;""#;
    on(program, "graph a.while").shows(r#"label="[print \"\\N <a|b> &amp;lt;\"]¹""#);
    on(program, "graph a.while --analysis live")
        .shows(r#"label="{∅|[print \"\\N \<a\|b\> &amp;lt;\"]¹|∅}""#);
}

#[test]
fn dot_splits_a_string_that_graphviz_would_refuse() {
    let ran = on(&format!("print \"{}\"", "\\x".repeat(20_000)), "graph a.while");
    for piece in ran.stdout.split("\" + \"") {
        assert!(piece.len() < 16_000);
        assert_eq!((piece.len() - piece.trim_end_matches('\\').len()) % 2, 0, "a split escape");
    }
}

#[test]
fn mermaid_gets_entities() {
    on(r#"print "<b>*a_*</b> %% $$""#, "graph a.while --format mermaid").shows(
        r##"b1["[print #34;#60;b#62;#42;a#95;#42;#60;/b#62; #37;#37; #36;#8203;#36;#34;]¹"]"##,
    );
}

#[test]
fn reports_never_hold_control_characters() {
    let hostile = "\u{1b}[2J\u{7}\u{8}\u{9b}\u{202e}";
    let sound = format!("x := 1; print \"{hostile}\"; x := y // {hostile}");
    for (program, command) in [
        (&sound, "check a.while"),
        (&sound, "analyze a.while"),
        (&sound, "analyze a.while --format markdown"),
        (&sound, "analyze a.while --format latex"),
        (&sound, "analyze a.while --format json"),
        (&sound, "run a.while --format json"),
        (&sound, "graph a.while"),
        (&sound, "graph a.while --format mermaid"),
        (&sound, "optimize a.while --explain --write"),
        (&format!("x := {hostile}"), "check a.while"),
        (&format!("x := {hostile}"), "check a.while --format github"),
        (&format!("x := {hostile}"), "run a.while"),
        (&sound, "check \u{1b}[2J.while"),
    ] {
        let ran = on(program, command);
        let all = ran.stdout + &ran.stderr;
        assert!(!all.is_empty(), "{command}");
        assert!(!all.contains(['\u{1b}', '\u{7}', '\u{8}', '\u{9b}', '\u{202e}']), "{all:?}");
    }
}

#[test]
fn json_escapes_control_characters_and_loses_none() {
    let ran = Sandbox::with("\u{9b}.while", DEAD).run("check . --format json").shows(r"\u009b");
    assert_eq!(ran.json()[0]["path"], "\u{9b}.while");
}

#[test]
fn a_latex_row_that_is_taller_than_a_page_is_split_and_loses_nothing() {
    let program: String = (0..90).map(|number| format!("v{number} := 1;\n")).collect();
    let count = |format: &str, words: &str| {
        let ran = on(&program, &format!("analyze a.while --analysis reaching --format {format}"));
        ran.stdout.matches(words).count()
    };
    for element in ["(v0, 1)", "(v89, ?)", "(v45, 46)"] {
        assert_eq!(count("latex", element), count("json", element));
    }
    let latex = on(&program, "analyze a.while --analysis reaching --format latex").stdout;
    for tabular in latex.split(r"\begin{tabular}").skip(1) {
        assert!(tabular.matches(r"\tabularnewline").count() <= 36);
        // Two columns, of one element a line.
        assert!(tabular.matches("(v").count() <= 2 * 36 + 10, "{tabular}");
    }
}

#[test]
fn mermaid_draws_no_icon_and_its_limits_are_named() {
    on(r#"print "fa:fa-car""#, "graph a.while --format mermaid").shows("fa#58;#8203;fa-car");
    let graph = |program: String| on(&program, "graph a.while --format mermaid").exits(0);
    assert_eq!(graph("skip;".repeat(499)).stderr, "");
    graph("skip;".repeat(500)).says("501 edges").says("maxEdges");
    graph(format!("print \"{}\"", "a".repeat(50_000))).says("maxTextSize");
}
