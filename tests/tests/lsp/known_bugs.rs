//! Kinds of bug that rust-analyzer, gopls, ruff and other servers have had.

use serde_json::{Value, json};
use while_ls_tests::client::{Client, PUBLISH};
use while_ls_tests::promise;

use crate::editor::{CONTENT_MODIFIED, DEAD, Editor, LECTURE, URI, everything};
use crate::limits::{assert_all_requests_work, editor_with_all_hints};
use crate::text::{ENCODINGS, position, range};

/// The text after each quick fix and after fix-all, all checked against the promise of a rewrite.
fn fixed(text: &str) -> Vec<String> {
    let mut editor = Editor::new(text);
    let actions =
        ["quickfix", "source.fixAll"].map(|kind| editor.actions(everything(), Some(kind)));
    let texts: Vec<String> = actions.concat().iter().map(|it| editor.after(&it["edit"])).collect();
    assert!(texts.len() > 1, "nothing to fix in {text}");
    for new in &texts {
        promise::check(text, new);
    }
    texts
}

#[test]
fn an_edit_inside_an_emoji_lands_before_it() {
    for encoding in &ENCODINGS[..2] {
        let mut editor = Editor::counting_in(encoding, "print \"😀\"");
        editor.edit(range((0, 8), (0, 8)), "a");
        assert_eq!(editor.first_block(), "print \"a😀\"");
    }
}

#[test]
fn malformed_text_splits_no_character() {
    let mut editor = editor_with_all_hints();
    for text in ["\"é", "/*😀", "x := 1é😀", "[skip]²é", "x ←← \u{301}", "\u{feff}\u{feff}if ¬"]
    {
        editor.set_text(text);
        for column in 0..12 {
            assert_all_requests_work(&mut editor, &position(0, column));
        }
    }
}

#[test]
fn a_range_beyond_an_emptied_file_is_clamped() {
    let mut editor = Editor::new(LECTURE);
    editor.edit(everything(), "");
    let hints = editor.ask("textDocument/inlayHint", json!({ "range": range((2, 5), (40, 0)) }));
    assert_eq!(hints, json!([]));
    for at in [position(7, 7), position(-1, -1), position(1 << 53, 1 << 53)] {
        assert_all_requests_work(&mut editor, &at);
    }
}

#[test]
fn a_second_fix_from_one_menu_names_the_old_version() {
    let mut editor = Editor::new("x := 1;\nx := 2;\nx := y\n");
    let [first, second] = editor.actions(everything(), Some("quickfix")).try_into().unwrap();
    editor.set_text(&editor.after(&first["edit"]));
    assert_eq!(second["edit"]["documentChanges"][0]["textDocument"]["version"], 1);
    assert_eq!(editor.after_action("quickfix", "x := 2"), "x := y\n");
}

#[test]
fn an_action_is_not_resolved_after_an_edit() {
    let mut editor = Editor::lazy(DEAD);
    let actions = editor.actions(everything(), None);
    assert!(actions.len() > 1);
    editor.edit(range((0, 0), (1, 0)), "");
    for action in actions {
        assert_eq!(editor.client.refusal("codeAction/resolve", action)["code"], CONTENT_MODIFIED);
    }
}

#[test]
fn formatting_keeps_comments_under_every_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let mut editor = Editor::new(&"/* a\n   b */\nx:=1; // c\ny:=2\n".replace('\n', end));
        let edits = editor.format();
        let expected = "/* a\n   b */\nx := 1; // c\ny := 2\n".replace('\n', end);
        assert_eq!(editor.text.edited(&edits), expected);
    }
}

#[test]
fn a_fix_keeps_comments() {
    for text in fixed("x := /* inside */ 1; // behind\nx := 2 /* between */ + 3\n") {
        assert!(["inside", "behind", "between"].iter().all(|word| text.contains(word)), "{text}");
    }
}

#[test]
fn an_emptied_body_becomes_skip() {
    assert_eq!(fixed("if a > 0 then x := 1;\nx := y")[0], "if a > 0 then skip;\nx := y");
}

#[test]
fn fixes_that_are_each_valid_do_not_conflict_in_fix_all() {
    let all = fixed("if a > 0 then { x := 1; x := 2 };\nx := y").pop().unwrap();
    assert_eq!(all, "x := y");
    // Reusing `t` needs the assignment that is dead until then.
    fixed("out y; t := a + b; y := a + b");
}

#[test]
fn a_removal_spares_the_neighbours_on_its_line() {
    assert_eq!(fixed("a := b; x := 1; print d; x := y")[0], "a := b; print d; x := y");
}

#[test]
fn a_fix_reorders_no_effects() {
    for text in fixed("read a; print a + b; read c; print a + b; read a; print a + b") {
        let words = text.split([' ', ';', '\n']);
        let effects: Vec<&str> = words.filter(|word| ["read", "print"].contains(word)).collect();
        assert_eq!(effects, ["read", "print"].repeat(3));
    }
}

#[test]
fn documents_are_known_by_uri_and_need_no_file() {
    let mut client = Client::start(json!({}));
    let uris =
        ["untitled:Untitled-1", "git:/p.while?ref=1", "git:/p.while?ref=2", "file:///c%3A/a%20b"];
    for (count, uri) in uris.into_iter().enumerate() {
        client.open(uri, &"x := 1;".repeat(count + 1));
    }
    for (count, uri) in uris.into_iter().enumerate() {
        assert_eq!(client.diagnostics(uri, 1).len(), count);
    }
}

#[test]
fn a_close_clears_the_diagnostics() {
    let mut editor = Editor::new(DEAD);
    assert_eq!(editor.codes(), ["dead-assignment"]);
    editor.client.close(URI);
    assert!(editor.client.diagnostics(URI, Value::Null).is_empty());
}

#[test]
fn no_late_result_undoes_the_clearing() {
    const COUNT: usize = 200;
    let mut client = Client::start(json!({}));
    for count in 0..COUNT {
        let uri = format!("untitled:{count}");
        client.open(&uri, &"x := 1;\n".repeat(count));
        // Closes then land at many points of the analysis.
        std::thread::sleep(std::time::Duration::from_micros(count as u64 * 5));
        client.close(&uri);
    }
    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    client.exit_status();
    for count in 0..COUNT {
        let uri = format!("untitled:{count}");
        let last = client.backlog.iter().rfind(|message| message["params"]["uri"] == uri).unwrap();
        assert_eq!(last["params"], json!({ "uri": uri, "diagnostics": [] }));
    }
}

#[test]
fn a_reopened_document_gets_its_diagnostics_again() {
    let mut editor = Editor::new(DEAD);
    for _ in 0..50 {
        assert_eq!(
            editor.client.expect(PUBLISH)["params"]["diagnostics"][0]["code"],
            "dead-assignment"
        );
        editor.client.close(URI);
        editor.client.open(URI, DEAD);
        assert_eq!(editor.client.expect(PUBLISH)["params"]["diagnostics"], json!([]));
    }
}
