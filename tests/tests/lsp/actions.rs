//! Code actions, in each form that a client can take.

use serde_json::{Value, json};
use while_ls_analysis::{Document, Options};
use while_ls_tests::client::Client;
use while_ls_tests::random::{Case, Shape};

use crate::editor::{
    CONTENT_MODIFIED, DEAD, Editor, LECTURE, REQUEST_FAILED, URI, assert_says, everything, list,
    strings,
};
use crate::text::{ENCODINGS, range};

const WASTEFUL: &str = "in a;\nout y;\nx := 1;\ny := a + 2 * 3;\n";

fn kinds(actions: &[Value]) -> Vec<String> {
    let mut kinds = strings(actions, "kind");
    kinds.dedup();
    kinds
}

#[test]
fn the_quick_fix_reuses_the_lectures_variable() {
    let mut editor = Editor::new(LECTURE);
    let diagnostics = editor.diagnostics();
    let redundant = diagnostics.iter().find(|it| it["code"] == "redundant-expression").unwrap();
    let fix = editor.actions(redundant["range"].clone(), Some("quickfix")).remove(0);
    assert_eq!(fix["diagnostics"], json!([redundant]));
    assert_eq!(fix["isPreferred"], true);
    assert_eq!(editor.after(&fix["edit"]), LECTURE.replace("y > a + b", "y > x"));
}

#[test]
fn fixes_are_for_the_range_and_for_the_diagnostics_that_the_client_names() {
    let mut editor = Editor::new("skip;\nx := 1; // why\nx := y\n");
    let dead = editor.diagnostics();
    let mut count = |range: Value, named: &[Value]| {
        let context = json!({ "diagnostics": named, "only": ["quickfix"] });
        list(editor.ask("textDocument/codeAction", json!({ "range": range, "context": context })))
            .len()
    };
    assert_eq!(count(range((1, 0), (1, 0)), &[]), 1);
    assert_eq!(count(range((1, 6), (1, 6)), &[]), 1);
    assert_eq!(count(range((0, 0), (1, 0)), &[]), 0);
    assert_eq!(count(range((1, 12), (1, 12)), &[]), 0);
    assert_eq!(count(range((1, 12), (1, 12)), &dead), 1);
}

#[test]
fn a_selection_gets_fixes_for_30_diagnostics_at_most() {
    let mut editor = Editor::new(&"x := 1;\n".repeat(100));
    assert_eq!(editor.actions(everything(), Some("quickfix")).len(), 30);
}

#[test]
fn the_fix_under_the_cursor_comes_before_those_that_the_client_names() {
    let mut editor = Editor::new(&"x := 1;\n".repeat(50));
    let dead = editor.diagnostics();
    let context = json!({ "diagnostics": dead, "only": ["quickfix"] });
    let params = json!({ "range": range((45, 0), (45, 0)), "context": context });
    let actions = list(editor.ask("textDocument/codeAction", params));
    assert_eq!(actions[0]["diagnostics"], json!([dead[45]]));
}

#[test]
fn only_selects_kinds_by_their_hierarchy() {
    let mut editor = Editor::new(WASTEFUL);
    let all = ["quickfix", "source.fixAll", "refactor.rewrite"];
    assert_eq!(kinds(&editor.actions(everything(), None)), all);
    for (only, expected) in [
        ("", &[&all[..], &["refactor.exercise.live"]].concat()[..]),
        ("quickfix", &all[..1]),
        ("source", &all[1..2]),
        ("source.fixAll", &all[1..2]),
        ("source.fixAll.while-ls", &["source.fixAll.while-ls"]),
        ("source.fixAll.ruff", &[]),
        ("refactor", &["refactor.rewrite", "refactor.exercise.live"]),
        ("refactor.exercise.busy", &["refactor.exercise.busy"]),
        ("source.fix", &[]),
        ("refactor.extract", &[]),
    ] {
        assert_eq!(kinds(&editor.actions(everything(), Some(only))), expected, "{only}");
    }
}

#[test]
fn fix_all_makes_small_edits_and_spares_disabled_codes() {
    let mut editor = Editor::new(WASTEFUL);
    let action = editor.actions(everything(), Some("source.fixAll")).remove(0);
    assert_eq!(editor.after(&action["edit"]), "in a;\nout y;\ny := a + 6;\n");
    for edit in list(action["edit"]["documentChanges"][0]["edits"].clone()) {
        assert!(!editor.text.slice(&edit["range"]).contains("out"), "{edit}");
    }
    editor.configure(json!({ "diagnostics": { "disabled": ["dead-assignment"] } }));
    assert_eq!(editor.after_action("source.fixAll", "in"), WASTEFUL.replace("2 * 3", "6"));
    assert_eq!(editor.actions(editor.text.find("x := 1"), Some("quickfix")), [] as [Value; 0]);
}

#[test]
fn the_rewrites_are_the_optimiser_and_its_passes() {
    let mut editor = Editor::new(WASTEFUL);
    let actions = editor.actions(everything(), Some("refactor.rewrite"));
    let after = |title: &str| {
        editor.after(&actions.iter().find(|action| action["title"] == title).expect(title)["edit"])
    };
    assert_eq!(after("Optimize program"), "in a;\nout y;\ny := a + 6;\n");
    assert_eq!(after("Fold constants (cf)"), WASTEFUL.replace("2 * 3", "6"));
    assert_eq!(after("Eliminate dead code (dce)"), WASTEFUL.replace("x := 1;\n", ""));
}

#[test]
fn the_menu_is_short_and_all_in_it_changes_something() {
    let factorial = include_str!("../../../examples/factorial.while");
    for text in [factorial, LECTURE, WASTEFUL, include_str!("../../../examples/motion.while")] {
        let mut editor = Editor::lazy(text);
        let menu = editor.actions(range((0, 0), (0, 0)), None);
        assert!(menu.iter().filter(|action| action["kind"] != "quickfix").count() <= 3, "{menu:?}");
        for action in [menu, editor.actions(everything(), Some("refactor"))].concat() {
            let resolved = editor.client.request("codeAction/resolve", action);
            assert_ne!(editor.after(&resolved["edit"]), text, "{}", resolved["title"]);
        }
    }
    assert_eq!(Editor::lazy(factorial).actions(everything(), None), [] as [Value; 0]);
}

#[test]
fn the_bulb_lights_by_itself_only_for_quick_fixes() {
    let context = json!({ "diagnostics": [], "triggerKind": 2 });
    let params = json!({ "range": everything(), "context": context });
    assert_eq!(
        kinds(&list(Editor::lazy(WASTEFUL).ask("textDocument/codeAction", params))),
        ["quickfix"]
    );
}

#[test]
fn another_servers_odd_diagnostics_are_passed_over() {
    let mut editor = Editor::new(DEAD);
    let named = json!([
        { "range": everything(), "message": { "kind": "markdown", "value": "a" }, "code": 1.5 },
        { "range": null, "severity": "high", "codeDescription": { "href": "no uri" } },
        7,
        editor.diagnostics()[0],
    ]);
    let context = json!({ "diagnostics": named, "only": ["quickfix"] });
    let params = json!({ "range": range((1, 3), (1, 3)), "context": context });
    assert_eq!(list(editor.ask("textDocument/codeAction", params)).len(), 1);
}

#[test]
fn a_fix_all_that_is_refused_says_why() {
    let capabilities = json!({ "textDocument": { "codeAction": { "disabledSupport": true } } });
    let text = "x := 1; x := y;\nwhile a > 0 do a := a - 1; b := b + 1\n";
    let [action] =
        Editor::with(capabilities, text).actions(everything(), Some("source")).try_into().unwrap();
    assert_says(&action["disabled"]["reason"], "line 2");
    assert_eq!(action.get("edit"), None);
    assert_eq!(Editor::new(text).actions(everything(), Some("source")), [] as [Value; 0]);
}

#[test]
fn inline_actions_that_change_nothing_are_left_out() {
    let mut editor = Editor::new("x := y\n");
    let [action] = editor.actions(everything(), None).try_into().unwrap();
    assert_says(&action["title"], "Declare outputs");
    assert!(editor.after(&action["edit"]).contains("out x"));
}

#[test]
fn a_program_with_an_error_gets_quick_fixes_and_no_rewrite() {
    let mut editor = Editor::lazy("x := 1; x := 2; y := ");
    assert_eq!(kinds(&editor.actions(everything(), None)), ["quickfix"]);
}

#[test]
fn a_big_file_is_optimised_inline_only_on_request() {
    let mut editor = Editor::new(&format!("{WASTEFUL}// {}\n", "-".repeat(100_000)));
    assert_eq!(kinds(&editor.actions(everything(), None)), ["quickfix"]);
    assert_eq!(kinds(&editor.actions(everything(), Some("source"))), ["source.fixAll"]);
}

#[test]
fn resolving_gives_the_edits_that_would_be_inline() {
    let mut lazy = Editor::lazy(LECTURE);
    let offered = lazy.actions(everything(), None);
    assert!(offered.iter().all(|action| action.get("edit").is_none()));
    let inline = Editor::new(LECTURE).actions(everything(), None);
    assert_eq!(kinds(&inline), kinds(&offered));
    for expected in inline {
        let action = offered.iter().find(|action| action["title"] == expected["title"]).unwrap();
        let mut resolved = lazy.client.request("codeAction/resolve", action.clone());
        resolved.as_object_mut().unwrap().remove("data");
        assert_eq!(resolved, expected);
    }
}

#[test]
fn an_action_from_before_a_reopen_or_from_nowhere_is_refused() {
    let mut editor = Editor::lazy(DEAD);
    let action = editor.actions(everything(), None).remove(0);
    editor.client.close(URI);
    let client = &mut editor.client;
    assert_eq!(client.refusal("codeAction/resolve", action.clone())["code"], CONTENT_MODIFIED);
    client.open(URI, "x := 1;\nx := z\n");
    assert_eq!(client.refusal("codeAction/resolve", action)["code"], CONTENT_MODIFIED);
    let forged = json!({ "title": "Forged", "data": 7 });
    assert_eq!(client.refusal("codeAction/resolve", forged)["code"], -32602);
}

#[test]
fn a_client_without_literals_gets_commands_or_nothing() {
    assert_eq!(Editor::plain(DEAD).actions(everything(), None), [] as [Value; 0]);

    let client = Client::start(json!({ "workspace": { "applyEdit": true } }));
    let mut editor = Editor::open(client, DEAD);
    let command = editor.actions(everything(), None).remove(0);
    let offered = &editor.client.server["capabilities"]["executeCommandProvider"]["commands"];
    assert_eq!(*offered, json!([command["command"]]));
    let id = editor.client.begin("workspace/executeCommand", command);
    let request = editor.client.expect("workspace/applyEdit");
    assert_eq!(editor.text.edited(&request["params"]["edit"]["changes"][URI]), "x := y\n");
    editor.client.reply(&request, json!({ "applied": false, "failureReason": "read-only" }));
    let refusal = json!({ "code": REQUEST_FAILED, "message": "read-only" });
    assert_eq!(editor.client.finish(id), Err(refusal));
}

#[test]
fn edits_made_by_diffing_give_exactly_the_new_text() {
    for (first_seed, encoding) in (0..).step_by(60).zip(ENCODINGS) {
        let mut editor = Editor::counting_in(encoding, "");
        for seed in first_seed..first_seed + 60 {
            let text = Case::random(seed, Shape::WHILE).text().to_owned();
            editor.set_text(&text);
            let snapshot = Document::new(text, Options::default()).snapshot();
            let edits = editor.format();
            assert_eq!(editor.text.edited(&edits), snapshot.format().unwrap());
            for action in editor.actions(everything(), Some("source.fixAll")) {
                assert_eq!(editor.after(&action["edit"]), snapshot.fix_all(&[]).unwrap());
            }
        }
    }
}
