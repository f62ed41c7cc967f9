//! Counts the queries that salsa executes.

use std::sync::{Arc, Mutex};

use salsa::{Event, EventKind, Storage};

use super::Document;
use crate::answers::Options;
use crate::db::Database;

const PROGRAM: &str = "x := a + b; y := 2;\nwhile y < a + b do { y := y + 1 };\nx := y";

struct Watched {
    document: Document,
    executed: Arc<Mutex<Vec<String>>>,
}

impl Watched {
    /// Its diagnostics are up to date.
    fn new(text: &str) -> Self {
        let executed = Arc::new(Mutex::new(Vec::new()));
        let log = executed.clone();
        let storage = Storage::new(Some(Box::new(move |event: Event| {
            if let EventKind::WillExecute { database_key } = event.kind {
                let key = format!("{database_key:?}");
                log.lock().unwrap().push(key.split('(').next().unwrap().to_owned());
            }
        })));
        let db = Database::with_storage(storage, text.to_owned(), Options::default());
        let watched = Self { document: Document { db }, executed };
        assert!(watched.queries().iter().any(|query| query == "body_findings"));
        watched
    }

    /// The queries that the diagnostics need to be up to date.
    fn queries(&self) -> Vec<String> {
        self.document.snapshot().diagnostics();
        std::mem::take(&mut *self.executed.lock().unwrap())
    }

    /// How often each of some queries runs after an edit.
    fn counts_after<const N: usize>(&mut self, text: &str, names: [&str; N]) -> [usize; N] {
        self.document.set_text(text.to_owned());
        let queries = self.queries();
        names.map(|name| queries.iter().filter(|&query| query == name).count())
    }

    fn bodies_analysed_after(&mut self, text: &str) -> usize {
        self.counts_after(text, ["body_findings"])[0]
    }
}

#[test]
fn an_edit_of_the_code_reruns_the_analyses() {
    assert_eq!(
        Watched::new(PROGRAM).bodies_analysed_after(&PROGRAM.replace("y := 2", "y := 3")),
        1
    );
}

#[test]
fn an_edit_of_white_space_or_comments_reruns_no_analysis() {
    let mut watched = Watched::new(PROGRAM);
    assert_eq!(watched.bodies_analysed_after(&PROGRAM.replace("; ", ";\n\n")), 0);
    assert_eq!(watched.bodies_analysed_after(&PROGRAM.replace("a + b", "a /* one */ +b")), 0);
    assert_eq!(watched.bodies_analysed_after(&format!("// y := 1\n{PROGRAM}")), 0);

    let snapshot = watched.document.snapshot();
    assert_eq!(&snapshot.text()[snapshot.diagnostics()[0].span.range()], "x := a + b");
}

#[test]
fn an_equal_text_reruns_nothing() {
    let mut watched = Watched::new(PROGRAM);
    watched.document.set_text(PROGRAM.to_owned());
    assert_eq!(watched.queries(), [""; 0]);
}

#[test]
fn an_edit_of_one_document_reruns_nothing_for_another() {
    let (mut edited, other) = (Watched::new(PROGRAM), Watched::new(PROGRAM));
    assert_eq!(edited.bodies_analysed_after("x := 1"), 1);
    assert_eq!(other.queries(), [""; 0]);
}

/// Each of the procedures calls the next, and `edit` is in the middle one.
fn chain_of_procedures(edit: &str) -> String {
    let link = |i: usize| {
        let edit = if i == 500 { edit } else { "" };
        format!("func f{i}(a) {{\n  {edit}\n  t := a * a;\n  return f{}(t)\n}}\n", i + 1)
    };
    String::from_iter((0..999).map(link)) + "func f999(a) { return a }\nprint f0(n)\n"
}

#[test]
fn an_edit_that_keeps_a_summary_analyses_one_body_of_a_thousand() {
    let mut watched = Watched::new(&chain_of_procedures(""));
    let edited = chain_of_procedures("t := 7;");
    assert_eq!(watched.counts_after(&edited, ["bare", "summary", "body_findings"]), [1, 1, 1]);
    let snapshot = watched.document.snapshot();
    assert_eq!(&snapshot.text()[snapshot.diagnostics()[0].span.range()], "t := 7");
}

#[test]
fn an_edit_that_changes_a_summary_analyses_the_callers_and_no_callee() {
    let mut watched = Watched::new(&chain_of_procedures(""));
    // The procedure, the 500 before it, and the main program.
    assert_eq!(watched.bodies_analysed_after(&chain_of_procedures("print a;")), 502);
}
