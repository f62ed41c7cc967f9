//! A URI comes back exactly as the client wrote it.

use serde_json::{Value, json};
use while_ls_tests::client::{self, Client};

use crate::editor::{DEAD, everything};
use crate::text::position;

const URIS: [&str; 11] = [
    "file://",
    "file:///",
    "file://SERVER/share/a.while",
    "file://localhost/a.while",
    "file:///a.while",
    "file://dav.invalid@SSL@443/DavWWWRoot/a.while",
    "file:////server/share/../a b/é.while",
    "file:///C|/a.while",
    "Untitled:1",
    "no scheme \"at\" all",
    "while-ls-verbatim:%41",
];

#[test]
fn every_answer_names_the_document_as_the_client_did() {
    let mut clients = [client::capabilities(), json!({})].map(Client::start);
    for uri in URIS {
        let params = json!({
            "textDocument": { "uri": uri }, "position": position(0, 0), "newName": "z",
            "range": everything(), "context": { "includeDeclaration": true, "diagnostics": [] },
        });
        let [modern, plain] = &mut clients;
        modern.open(uri, DEAD);
        let dead = modern.diagnostics(uri, 1).remove(0);
        assert_eq!(dead["relatedInformation"][0]["location"]["uri"], uri);
        assert_eq!(modern.request("textDocument/references", params.clone())[0]["uri"], uri);
        let fix = modern.request("textDocument/codeAction", params.clone())[0].take();
        assert_eq!(fix["edit"]["documentChanges"][0]["textDocument"]["uri"], uri);
        assert_eq!(fix["diagnostics"], json!([dead]));

        plain.open(uri, DEAD);
        assert!(plain.request("textDocument/rename", params.clone())["changes"][uri].is_array());
        assert_eq!(plain.request("textDocument/documentSymbol", params)[0]["location"]["uri"], uri);
    }
    for uri in URIS {
        clients[0].close(uri);
        assert!(clients[0].diagnostics(uri, Value::Null).is_empty());
    }
}

#[test]
fn a_command_finds_its_document_again() {
    let mut client = Client::start(json!({ "workspace": { "applyEdit": true } }));
    client.open(URIS[0], DEAD);
    let params = json!({ "textDocument": { "uri": URIS[0] }, "range": everything() });
    let command = client.request("textDocument/codeAction", params)[0].take();
    client.begin("workspace/executeCommand", command);
    assert!(client.expect("workspace/applyEdit")["params"]["edit"]["changes"][URIS[0]].is_array());
}
