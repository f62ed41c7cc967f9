//! What a release made public stays. `released.txt` lists it, one signature to a line.
//!
//! To renew that file at a release, run this test with `WHILE_LS_RELEASE` naming its checkout.

mod surface;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use surface::Surface;
use while_ls_analysis as analysis;
use while_ls_syntax as syntax;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/api/released.txt");

fn signatures(checkout: &Path) -> BTreeSet<String> {
    let of_crate = |name: &'static str| {
        let surface = Surface::read(&checkout.join(name).join("src"));
        surface.lines.into_iter().map(move |line| format!("{name}: {line}"))
    };
    ["syntax", "analysis"].into_iter().flat_map(of_crate).collect()
}

#[test]
fn every_released_signature_is_still_there() {
    if let Some(release) = std::env::var_os("WHILE_LS_RELEASE") {
        let lines = Vec::from_iter(signatures(Path::new(&release)));
        fs::write(RELEASED, lines.join("\n") + "\n").unwrap();
    }
    let released = fs::read_to_string(RELEASED).unwrap();
    let current = signatures(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    let lost: Vec<&str> = released.lines().filter(|&line| !current.contains(line)).collect();
    assert!(lost.is_empty(), "these were released:\n{}", lost.join("\n"));
}

#[test]
fn a_change_that_breaks_a_user_loses_a_signature() {
    for (old, new) in [
        ("pub enum E { A }", "pub enum E { A, B }"),
        ("pub enum E { A }", "#[non_exhaustive] pub enum E { A }"),
        ("pub struct S { pub a: u32 }", "pub struct S { pub a: u32, b: u32 }"),
        (
            "#[non_exhaustive] pub struct S { pub a: u32 }",
            "#[non_exhaustive] pub struct S { a: u32 }",
        ),
        ("#[derive(Clone, Copy)] pub struct S;", "#[derive(Clone)] pub struct S;"),
        (
            "pub struct S; impl S { pub fn f(&self) {} }",
            "pub struct S; impl S { pub fn f(self) {} }",
        ),
        ("pub trait T { fn f(); }", "pub trait T { fn f(); fn g(); }"),
        ("named_enum! { E { A = \"a\", } }", "named_enum! { E { A = \"b\", } }"),
    ] {
        assert!(!Surface::of(old).lines.is_subset(&Surface::of(new).lines), "{new}");
    }
    let (old, new) =
        ("#[non_exhaustive] pub enum E { A }", "#[non_exhaustive] pub enum E { B, A }");
    assert!(Surface::of(old).lines.is_subset(&Surface::of(new).lines));
}

/// No signature shows these, so the compiler checks them.
#[test]
fn documents_and_trees_still_cross_threads() {
    let document = analysis::Document::new("x := 1; x := 2".to_owned(), Default::default());
    let (snapshot, tree) = (document.snapshot(), syntax::Tree::parse("skip".to_owned().into()));
    let (canceller, dialect) = (snapshot.canceller(), syntax::Dialect::of(&tree));
    std::thread::scope(|scope| {
        let found = scope.spawn(move || (snapshot.diagnostics().to_vec(), document));
        let shared = scope.spawn(|| (&canceller, tree.blocks.len(), dialect.newline));
        assert_eq!(found.join().unwrap().0.len(), 1);
        assert!(matches!(shared.join().unwrap(), (_, 1, "\n")));
    });
}
