//! Diagnostics, pushed and pulled.

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location,
    NumberOrString, PublishDiagnosticsParams, Url,
};
use serde_json::{Value, json};
use while_ls_analysis::{Document, Options, Severity, Span};
use while_ls_tests::client::{Client, PUBLISH};
use while_ls_tests::random::{Case, Shape, damage};

use crate::editor::{DEAD, Editor, URI, assert_says, list, strings};
use crate::text::{ENCODINGS, Text, range};

/// The analysis's diagnostics, put into lsp-types the slow way.
fn expected(text: &Text) -> Vec<Diagnostic> {
    let places = text.places();
    let convert = |span: Span| {
        let [start, end] = [span.start, span.end].map(|offset| {
            let (_, line, column) = places.iter().find(|it| it.0 == offset as usize).unwrap();
            (*line, *column)
        });
        serde_json::from_value(range(start, end)).unwrap()
    };
    let snapshot = Document::new(text.content.clone(), Options::default()).snapshot();
    let diagnostics = snapshot.diagnostics().iter().map(|found| {
        let related = found.related.iter().map(|related| DiagnosticRelatedInformation {
            location: Location::new(Url::parse(URI).unwrap(), convert(related.span)),
            message: related.message.to_owned(),
        });
        Diagnostic {
            range: convert(found.span),
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                _ => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(found.code.name().to_owned())),
            source: Some("while-ls".to_owned()),
            message: found.message.clone(),
            related_information: (!found.related.is_empty()).then(|| related.collect()),
            tags: found.code.is_faded().then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    });
    diagnostics.collect()
}

#[test]
fn what_is_published_deserialises_to_the_lsp_types_value() {
    for encoding in ENCODINGS {
        let mut editor = Editor::counting_in(encoding, "");
        editor.diagnostics();
        for seed in 0..100 {
            let case = Case::random(seed, Shape::WHILE);
            editor.set_text(&match seed % 4 {
                0 => damage(case.text(), &mut case.rng()),
                1 => format!("{}\n\"\\\u{1}😀\" \\ \u{7f}", case.text()),
                _ => case.text().to_owned(),
            });
            let published = editor.client.expect(PUBLISH)["params"].take();
            let (uri, version) = (Url::parse(URI).unwrap(), Some(editor.version as i32));
            assert_eq!(
                serde_json::from_value::<PublishDiagnosticsParams>(published).unwrap(),
                PublishDiagnosticsParams::new(uri, expected(&editor.text), version),
            );
        }
    }
}

#[test]
fn a_dead_assignment_is_faded_and_links_to_its_cause() {
    let [dead] = Editor::new(DEAD).diagnostics().try_into().unwrap();
    assert_eq!(dead["range"], range((0, 0), (0, 6)));
    assert_eq!((&dead["severity"], &dead["tags"]), (&json!(2), &json!([1])));
    assert_says(&dead["message"], "line 2");
    assert_eq!(dead["relatedInformation"][0]["location"]["range"]["start"]["line"], 1);
}

#[test]
fn a_plain_client_gets_no_tags_and_no_links() {
    let [dead] = Editor::plain(DEAD).diagnostics().try_into().unwrap();
    assert_eq!((dead.get("tags"), dead.get("relatedInformation")), (None, None));
}

#[test]
fn a_client_that_pulls_gets_the_same_and_no_push() {
    let mut editor = Editor::pulling("");
    assert!(editor.client.server["capabilities"]["diagnosticProvider"].is_object());
    editor.set_text(DEAD);
    let report = editor.ask("textDocument/diagnostic", json!({}));
    assert_eq!(report, json!({ "kind": "full", "items": Editor::new(DEAD).diagnostics() }));
    editor.client.close(URI);
    editor.client.request("shutdown", Value::Null);
    assert!(editor.client.backlog.is_empty(), "{:?}", editor.client.backlog);
}

#[test]
fn a_pull_that_an_edit_overtakes_asks_for_another() {
    let text = "x := 1;\n".repeat(5_000);
    let mut editor = Editor::pulling(&text);
    let id =
        editor.client.begin("textDocument/diagnostic", json!({ "textDocument": { "uri": URI } }));
    editor.set_text(DEAD);
    match editor.client.finish(id) {
        Ok(mut report) => assert_eq!(list(report["items"].take()).len(), 4_999),
        Err(error) => {
            assert_eq!(error["code"], -32802);
            assert_eq!(error["data"], json!({ "retriggerRequest": true }));
        }
    }
}

#[test]
fn pulling_can_be_turned_off() {
    let client = Client::initialize(json!({
        "capabilities": {
            "textDocument": { "diagnostic": {} },
            "workspace": { "diagnostics": { "refreshSupport": true } },
        },
        "initializationOptions": { "pullDiagnostics": false },
    }));
    assert_eq!(client.server["capabilities"].get("diagnosticProvider"), None);
    assert_eq!(Editor::open(client, DEAD).codes(), ["dead-assignment"]);
}

#[test]
fn the_language_or_the_extension_makes_straight_line_code() {
    let mut client = Client::start(json!({}));
    let text = "in a; out x; x := a * a + a";
    let cases =
        [("untitled:1", "slc", true), ("file:///a.slc", "", true), ("file:///slc", "while", false)];
    for (uri, language, is_slc) in cases {
        let item = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": item }));
        let codes = strings(&client.diagnostics(uri, 1), "code");
        assert_eq!(codes, Vec::from_iter(is_slc.then_some("not-straight-line")), "{uri}");
    }
}
