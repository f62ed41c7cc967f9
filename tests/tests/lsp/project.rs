//! `while-ls.toml`

use std::fs;
use std::path::Path;

use lsp_types::Url;
use serde_json::{Value, json};
use tempfile::TempDir;
use while_ls_tests::client::Client;

use crate::editor::{assert_says, strings};

const BOOK: &str = "live-at-exit = \"none\"\n";
/// Dead only if nothing is live at the end.
const LAST_WRITE: &str = "print y;\nx := y\n";

/// A server with a document two folders below a project's root.
struct Student {
    root: TempDir,
    client: Client,
    uri: String,
}

impl Student {
    fn new(toml: Option<&str>, settings: Value) -> Self {
        let root = TempDir::with_prefix("übung 1").unwrap();
        fs::create_dir_all(root.path().join("week/one")).unwrap();
        let uri = Url::from_file_path(root.path().join("week/one/a.while")).unwrap().to_string();
        let client =
            Client::initialize(json!({ "capabilities": {}, "initializationOptions": settings }));
        let mut student = Self { root, client, uri };
        toml.inspect(|toml| student.save("", toml));
        student.client.open(&student.uri, LAST_WRITE);
        student
    }

    /// In one step, so that the server never sees half a file.
    fn save(&self, folder: &str, toml: &str) {
        let root: &Path = self.root.path();
        fs::write(root.join("new"), toml).unwrap();
        fs::rename(root.join("new"), root.join(folder).join("while-ls.toml")).unwrap();
    }

    fn codes(&mut self) -> Vec<String> {
        strings(&self.client.diagnostics(&self.uri, 1), "code")
    }
}

#[test]
fn the_file_beats_a_setting_and_leaves_the_others() {
    let settings = json!({ "liveAtExit": "all" });
    assert_eq!(Student::new(Some(BOOK), settings).codes(), ["dead-assignment"]);
    let settings = json!({ "liveAtExit": "none" });
    assert_eq!(
        Student::new(Some("exclude = [\"week\"]"), settings.clone()).codes(),
        ["dead-assignment"]
    );
    assert!(Student::new(Some("ignore = [\"dead-assignment\"]"), settings).codes().is_empty());
}

#[test]
fn a_new_changed_or_deleted_file_is_noticed_unasked() {
    let mut student = Student::new(None, Value::Null);
    assert!(student.codes().is_empty());
    student.save("", BOOK);
    assert_eq!(student.codes(), ["dead-assignment"]);
    student.save("week", "");
    assert!(student.codes().is_empty());
    fs::remove_file(student.root.path().join("week/while-ls.toml")).unwrap();
    student.client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(student.codes(), ["dead-assignment"]);
}

#[test]
fn a_mistake_is_shown_once_with_its_line() {
    let mut student = Student::new(Some(&format!("{BOOK}colour = 1\n")), Value::Null);
    let shown = student.client.expect("window/showMessage")["params"].take();
    assert_says(&shown["message"], "while-ls.toml:2: unknown key `colour`");
    assert_eq!(student.codes(), ["dead-assignment"]);
    student.client.open(&student.uri.replace("a.while", "b.while"), "");
    student.save("", "\n\n\nignore = 1");
    assert_says(&student.client.expect("window/showMessage")["params"]["message"], "toml:4: ");
}

#[test]
fn a_client_without_a_disk_sends_the_file() {
    let (mut client, uri) = (Client::start(json!({})), "vfs://course/week/a.while");
    client.open(uri, LAST_WRITE);
    assert!(client.diagnostics(uri, 1).is_empty());
    for (text, count) in [(Some(BOOK), 1), (None, 0)] {
        client.notify(
            "while-ls/projectFile",
            json!({ "uri": "vfs://course/while-ls.toml", "text": text }),
        );
        assert_eq!(client.diagnostics(uri, 1).len(), count);
    }
}

#[cfg(windows)]
#[test]
fn the_file_is_found_by_a_drive_in_any_spelling_and_on_a_share() {
    let share =
        std::env::var_os("WHILE_LS_SHARE").expect("WHILE_LS_SHARE names a share to write to");
    let mut client = Client::start(json!({}));
    for root in [TempDir::new().unwrap(), TempDir::new_in(share).unwrap()] {
        fs::write(root.path().join("while-ls.toml"), BOOK).unwrap();
        let uri = Url::from_file_path(root.path().join("a.while")).unwrap().to_string();
        // As VS Code writes it.
        for uri in [uri.replacen("///C:", "///c%3A", 1), uri] {
            client.open(&uri, LAST_WRITE);
            assert_eq!(client.diagnostics(&uri, 1).len(), 1, "{uri}");
        }
    }
}
