//! Counts the queries that salsa executes.

use std::sync::{Arc, Mutex};

use salsa::{Event, EventKind, Storage};

use super::Database;
use crate::{Document, Options};

const PROGRAM: &str = "x := a + b; y := 2;\nwhile y < a + b do { y := y + 1 };\nx := y";

/// The queries that read positions.
const POSITIONAL: [&str; 4] = ["diagnostics", "kept_blocks", "program", "tree"];

struct Watched {
    document: Document,
    executed: Arc<Mutex<Vec<String>>>,
}

impl Watched {
    fn new(text: &str) -> Self {
        let executed = Arc::new(Mutex::new(Vec::new()));
        let log = executed.clone();
        let storage = Storage::new(Some(Box::new(move |event: Event| {
            if let EventKind::WillExecute { database_key } = event.kind {
                let key = format!("{database_key:?}");
                log.lock().unwrap().push(key.split('(').next().unwrap().to_owned());
            }
        })));
        let document =
            Document::in_database(Database { storage }, text.to_owned(), Options::default());
        Self { document, executed }
    }

    /// The queries that the diagnostics need to be up to date, sorted.
    fn queries(&self) -> Vec<String> {
        self.document.snapshot().diagnostics();
        let mut executed = std::mem::take(&mut *self.executed.lock().unwrap());
        executed.sort();
        executed
    }

    fn queries_after(&mut self, text: &str) -> Vec<String> {
        self.document.set_text(text.to_owned());
        self.queries()
    }
}

#[test]
fn an_edit_of_the_code_reruns_the_solvers() {
    let mut watched = Watched::new(PROGRAM);
    watched.queries();
    let queries = watched.queries_after(&PROGRAM.replace("y := 2", "y := 3"));
    assert!(
        ["live", "findings"].iter().all(|name| queries.iter().any(|it| it == name)),
        "{queries:?}"
    );
}

#[test]
fn an_edit_of_white_space_or_comments_reruns_no_solver() {
    let mut watched = Watched::new(PROGRAM);
    watched.queries();
    assert_eq!(watched.queries_after(&PROGRAM.replace("; ", ";\n\n")), POSITIONAL);
    assert_eq!(watched.queries_after(&PROGRAM.replace("a + b", "a /* one */ +b")), POSITIONAL);
    assert_eq!(watched.queries_after(&format!("// y := 1\n{PROGRAM}")), POSITIONAL);
    let snapshot = watched.document.snapshot();
    assert_eq!(&snapshot.text()[snapshot.diagnostics()[0].span.range()], "x := a + b");
}

#[test]
fn an_equal_text_reruns_nothing() {
    let mut watched = Watched::new(PROGRAM);
    watched.queries();
    assert_eq!(watched.queries_after(PROGRAM), [""; 0]);
}

#[test]
fn an_edit_of_one_document_reruns_nothing_for_another() {
    let (mut edited, other) = (Watched::new(PROGRAM), Watched::new(PROGRAM));
    assert_eq!(edited.queries(), other.queries());
    assert!(!edited.queries_after("x := 1").is_empty());
    assert_eq!(other.queries(), [""; 0]);
}
