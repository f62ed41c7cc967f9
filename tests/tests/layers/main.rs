//! Imports point one way: the layers of `docs/architecture.md`.

mod imports;
mod rules;

use std::path::Path;

use imports::Sources;
use rules::Rules;

const CRATES: &[Rules] = &[ANALYSIS, SERVER];

const ANALYSIS: Rules = Rules {
    folder: "analysis",
    layers: &[(
        "",
        &[
            "collections",
            "answers",
            "db",
            "ir",
            "lower",
            "interpreter",
            "terms",
            "dataflow",
            "equivalence",
            "rewrite",
            "passes",
            "diagnostics",
            "optimize",
            "report",
            "tutor",
            "ide",
            "document",
        ],
    )],
    independent: &["diagnostics::rules"],
    forbidden: &[
        ("equivalence", "dataflow"),
        ("rewrite", "equivalence"),
        ("passes", "equivalence"),
    ],
    // They would trap in WebAssembly.
    confined: &[(&["std::env", "std::fs", "std::process", "std::thread", "std::time"], "nothing")],
};

const SERVER: Rules = Rules {
    folder: "server",
    layers: &[
        ("", &["host", "config", "render", "lsp", "cli", "native", "wasm"]),
        (
            "lsp",
            &[
                "errors",
                "uris",
                "cancellation",
                "outbox",
                "positions",
                "support",
                "view",
                "convert",
                "document",
                "workspace",
                "handlers",
                "service",
                "session",
            ],
        ),
    ],
    independent: &["lsp::handlers", "lsp::handlers::custom", "cli::commands"],
    forbidden: &[
        ("cli", "lsp"),
        ("wasm", "native"),
        ("render", "clap"),
        ("render", "lsp_types"),
        ("render", "tower_lsp"),
        ("lsp", "clap"),
        ("lsp::handlers", "lsp::document"),
        ("lsp::handlers", "lsp::workspace"),
        ("lsp::handlers", "lsp::outbox"),
    ],
    confined: &[(
        &[
            "std::env",
            "std::fs",
            "std::process",
            "std::thread",
            "std::time::Instant",
            "std::time::SystemTime",
            "tokio::runtime",
            "tokio::spawn",
            "tokio::time",
        ],
        "native",
    )],
};

#[test]
fn every_crate_keeps_to_its_layers() {
    for rules in CRATES {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(rules.folder);
        let breaches = rules.breaches(&Sources::read(&folder.join("src")));
        assert!(breaches.is_empty(), "in {}:\n{}", rules.folder, breaches.join("\n"));
    }
}

/// The breaches of a small crate, once `line` is added to one of its modules.
fn breaches_with(module: &str, line: &str) -> Vec<String> {
    let rules = Rules {
        folder: "",
        layers: &[("", &["low", "middle", "high"])],
        independent: &["high"],
        forbidden: &[("high::a", "low"), ("low", "clap")],
        confined: &[(&["std::fs"], "high")],
    };
    let files = [
        ("", "mod low; mod middle; mod high; pub use high::Top; pub struct Facade;"),
        ("low", "pub struct Base;"),
        ("middle", "mod one; mod two; pub use two::Two; use crate::low::Base; struct Shared;"),
        ("middle::one", "use super::Shared; pub struct One;"),
        ("middle::two", "use super::one::One; pub struct Two;"),
        ("high", "mod a; mod b; use std::fs; pub struct Top;"),
        ("high::a", "use crate::middle::Two;"),
        ("high::b", "use crate::low::*;"),
    ];
    let files = files.map(|(name, text)| {
        (name.to_owned(), if name == module { format!("{text}\n{line}") } else { text.to_owned() })
    });
    rules.breaches(&Sources::parse(files))
}

#[test]
fn each_kind_of_breach_is_found() {
    assert_eq!(breaches_with("", ""), [""; 0]);
    for (module, line, words) in [
        ("low", "use crate::high::Top;", "low imports high::Top, from a later layer"),
        ("low", "use crate::{middle::{Two as Other}};", "later layer"),
        ("low", "use crate::Top;", "low imports high::Top, from a later layer"),
        ("low", "use crate::Facade;", "from the crate's root"),
        ("low", "fn f() { println!(\"{:?}\", super::high::Top); }", "later layer"),
        ("low", "mod inner { use super::super::high; }", "later layer"),
        ("middle::one", "use super::two::Two;", "cycle"),
        ("middle::one", "use super::Two;", "cycle"),
        ("high::b", "use super::a;", "a sibling"),
        ("high::a", "use crate::low::Base;", "must not"),
        ("low", "#[derive(clap::Args)] struct Flags;", "must not"),
        ("middle", "use std::{fs::File, io};", "only high may"),
        ("", "mod extra;", "extra is in no layer"),
    ] {
        let breaches = breaches_with(module, line);
        assert!(breaches.iter().any(|it| it.contains(words)), "{line}: {breaches:?}");
    }
}

#[test]
fn comments_strings_visibility_and_unit_tests_import_nothing() {
    for line in [
        "/// See [`crate::high::Top`].\nconst NAME: &str = \"crate::high\";",
        "pub(in crate::low) fn f() {}",
        "#[cfg(test)] mod tests { use crate::high::Top; }",
    ] {
        assert_eq!(breaches_with("low", line), [""; 0]);
    }
}
