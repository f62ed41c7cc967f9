//! After any edits, a document answers as a fresh one does, and its rewrites keep their promise.
//!
//! The input is a text and then its edits, separated by the byte 0xFF. An edit is a byte for its
//! place, a byte for the length that it removes, and the text that it inserts.

#![no_main]

use while_ls_analysis::{Document, Options, Pass, Snapshot, Span};
use while_ls_tests::fixes::{
    check_every_fix, check_fix_all, check_fixes_around_errors, check_rewrite, open,
};

const PASSES: [&[Pass]; 9] = {
    use Pass::*;
    [&[], &[Cf], &[Cse, Cp], &[Dag], &[Copt], &[Pde], &[Pfe], &[Pre], &[All]]
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|&byte| byte == 0xFF);
    let mut text = String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned();
    let mut document = Document::new(text.clone(), Options::default());
    let mut cursor = text.len() / 2;
    for edit in parts.take(4) {
        let [place, length, inserted @ ..] = edit else { continue };
        // What is computed now is what a stale answer would come from.
        document.snapshot().diagnostics();
        cursor = text.floor_char_boundary(text.len() * usize::from(*place) / 254);
        let end = text.floor_char_boundary(cursor + usize::from(length % 16));
        text.replace_range(cursor..end, &String::from_utf8_lossy(inserted));
        document.set_text(text.clone());
    }

    let snapshot = document.snapshot();
    assert_eq!(snapshot.diagnostics(), open(&text).diagnostics());
    ask_as_an_editor(&snapshot, cursor as u32);
    match snapshot.inputs() {
        Ok(_) => check_every_fix(&snapshot),
        Err(_) => check_fixes_around_errors(&snapshot),
    }
    check_fix_all(&snapshot);
    if snapshot.promising_passes().is_some() {
        let optimized = snapshot.optimize(PASSES[bytes.len() % PASSES.len()]);
        check_rewrite(&text, &optimized.expect("a sound program is optimised").text);
    }
});

/// None of these may panic, however broken the text is.
fn ask_as_an_editor(snapshot: &Snapshot, cursor: u32) {
    snapshot.hover(cursor);
    snapshot.definitions(cursor);
    snapshot.completions(cursor);
    snapshot.selections(cursor);
    snapshot.folds();
    snapshot.highlights(Span::new(0, cursor));
}
