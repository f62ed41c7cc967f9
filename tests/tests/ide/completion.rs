use while_ls_analysis::CompletionKind::{self, Function, Keyword, Snippet, Variable};

use crate::at_cursor;

fn offered(marked: &str, kind: CompletionKind) -> Vec<String> {
    let (snapshot, offset) = at_cursor(marked);
    let completions = snapshot.completions(offset).into_iter().filter(|it| it.kind == kind);
    completions.map(|it| it.snippet.unwrap_or(it.label)).collect()
}

#[test]
fn names_are_offered_but_for_the_one_being_typed() {
    let text = "in count; total := f(count);\ny := to$";
    assert_eq!(offered(text, Variable), ["count", "total", "y"]);
    assert_eq!(offered(text, Function), ["f"]);
}

#[test]
fn statements_are_not_offered_inside_an_expression() {
    for text in ["x := a + $", "x := a +$", "x <- w$", "read $", "out a, $"] {
        assert_eq!([offered(text, Keyword), offered(text, Snippet)].concat(), [""; 0], "{text}");
    }
    assert_eq!(offered("while $", Keyword), ["true", "false", "not"]);
    for text in ["$", "x := 1;$", "x := read\nwh$", "x := 1\nfo$"] {
        assert_eq!(offered(text, Snippet).len(), 7, "{text}");
    }
}

#[test]
fn only_the_variables_in_scope_are_offered() {
    let text = "proc p(val a, res r) is var t; t := a;\n@ end;\nlet k := g in { skip;\n# };\n?";
    let at = |mark: char| {
        let marked = text.replace(mark, "$").replace(['@', '#', '?'], "");
        offered(&format!("{marked}\ncall p(g, g)"), Variable)
    };
    assert_eq!(at('@'), ["a", "r", "t", "g"]);
    assert_eq!(at('#'), ["k", "g"]);
    assert_eq!(at('?'), ["g"]);
}

#[test]
fn after_call_come_the_procedures_with_their_headers() {
    let (snapshot, offset) = at_cursor("proc p(val a, res r) is r := f(a) end;\nx := 1;\ncall $");
    let offers = snapshot.completions(offset).into_iter().map(|it| (it.label, it.detail.unwrap()));
    assert_eq!(Vec::from_iter(offers), [("p".to_owned(), "proc p(val a, res r)".to_owned())]);
}

#[test]
fn further_keywords_are_offered_where_they_can_stand() {
    let has = |text: &str, word: &str| offered(text, Keyword).iter().any(|it| it == word);
    assert!(
        has("while x > 0 do { skip; $ }", "break") && !has("while x > 0 do { skip }; $", "break")
    );
    assert!(has("for i := 1 $", "to") && !has("x := 1 $", "to"));
    assert!(has("program p\nskip;\n$\nend", "func") && !has("func f() { skip; $ }; skip", "func"));
    assert_eq!(
        offered("x := 1\nif$", Snippet)[3],
        "for ${1:i} := ${2:1} to ${3:n} do {\n\t${4:skip}\n}$0"
    );
}

#[test]
fn nothing_is_offered_in_a_comment_or_a_string() {
    for text in ["x := 1 // $", "x := 1 /* $ */", "x := 1; print \"$\"", "x := 1; print \"$"] {
        assert_eq!(offered(text, Variable), [""; 0], "{text}");
    }
    assert_eq!(offered("x := 1 /* */$", Variable), ["x"]);
}

#[test]
fn snippets_and_keywords_follow_the_dialect() {
    assert_eq!(offered("$", Snippet)[2], "while ${1:true} do {\n\t${2:skip}\n}$0");
    assert_eq!(
        offered("IF a > 0 THEN SKIP END;\n$", Snippet)[1],
        "IF ${1:TRUE} THEN\n\t${2:SKIP}\nELSE\n\t${3:SKIP}\nEND$0"
    );
    assert_eq!(
        offered("while (a > 0) { a = 0; }\n$", Snippet)[1],
        "if (${1:true}) {\n\t${2:skip};\n} else {\n\t${3:skip};\n}$0"
    );
    assert_eq!(
        offered("while a > 0 do begin skip end;\n$", Snippet)[0],
        "if ${1:true} then begin\n\t${2:skip}\nend$0"
    );
    let keywords = offered("while a > 0 do write a done;\n$", Keyword);
    assert!(["write", "done", "skip"].iter().all(|word| keywords.contains(&word.to_string())));
}
