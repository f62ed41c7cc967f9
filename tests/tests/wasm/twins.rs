//! Both builds give the same answers: on the examples, on random programs, and on every file below
//! the folder that `WHILE_LS_CORPUS` names.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;
use while_ls_tests::binary;
use while_ls_tests::client::{self, Client};
use while_ls_tests::random::{Case, Shape, damage};

use crate::npm_command;

const MAX_HOVERS: usize = 40;

fn programs() -> Vec<(String, String)> {
    let mut paths = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")];
    paths.extend(std::env::var_os("WHILE_LS_CORPUS").map(PathBuf::from));
    let mut programs = Vec::new();
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let name = format!("{}-{}", programs.len(), path.file_name().unwrap().display());
            programs.push((name, String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()));
        }
    }
    for seed in 0..60 {
        let case = Case::random(seed, Shape::WHILE);
        let is_damaged = seed % 4 == 0;
        let text =
            if is_damaged { damage(case.text(), &mut case.rng()) } else { case.text().to_owned() };
        programs.push((format!("random-{seed}.while"), text));
    }
    programs
}

fn requests(text: &str) -> Vec<(&'static str, Value)> {
    let at = |line: usize, character: usize| json!({ "line": line, "character": character });
    let range = json!({ "start": at(0, 0), "end": at(1 << 20, 0) });
    let kinds = ["quickfix", "source", "refactor"];
    let mut requests = vec![
        ("textDocument/codeAction", json!({ "range": range, "context": { "only": kinds } })),
        ("textDocument/formatting", json!({})),
        ("textDocument/inlayHint", json!({ "range": range })),
        ("textDocument/semanticTokens/full", json!({})),
        ("while-ls/analyze", json!({ "analysis": "intervals", "trace": true })),
        ("while-ls/analyze", json!({ "trace": true, "strategy": "chaotic", "seed": 7 })),
        ("while-ls/graph", json!({ "analysis": "available" })),
        ("while-ls/optimize", json!({})),
        ("while-ls/run", json!({ "maxSteps": 200 })),
    ];
    for (line, content) in text.lines().enumerate().take(MAX_HOVERS) {
        let start = content.len() - content.trim_start().len();
        for column in [start, content.trim_end_matches(';').len().saturating_sub(1)] {
            requests.push(("textDocument/hover", json!({ "position": at(line, column) })));
        }
        requests.push((
            "textDocument/rename",
            json!({ "position": at(line, start), "newName": "fresh" }),
        ));
    }
    requests
}

#[test]
#[ignore = "needs the npm package"]
fn the_servers_give_the_same_diagnostics_hovers_and_edits() {
    let mut clients = [Command::new(binary()), npm_command()].map(|mut command| {
        let mut client = Client::spawn_command(command.arg("--stdio"));
        client.request("initialize", json!({ "capabilities": client::capabilities() }));
        client
    });
    let (programs, mut answers) = (programs(), 0);
    for (name, text) in &programs {
        let uri = format!("untitled:{name}");
        let [native, wasm] = clients.each_mut().map(|client| {
            client.open(&uri, text);
            client.diagnostics(&uri, 1)
        });
        assert_eq!(native, wasm, "{name}");
        for (method, mut params) in requests(text) {
            params["textDocument"] = json!({ "uri": uri });
            let [native, wasm] = clients.each_mut().map(|client| {
                let id = client.begin(method, params.clone());
                client.finish(id)
            });
            assert_eq!(native, wasm, "{method} {params}");
            answers += usize::from(native.is_ok_and(|answer| !answer.is_null()));
        }
        clients.iter_mut().for_each(|client| client.close(&uri));
    }
    println!("{} programs, {answers} answers", programs.len());
    assert!(answers > 10 * programs.len());
}

#[test]
#[ignore = "needs the npm package"]
fn the_commands_print_and_write_the_same() {
    let programs = programs();
    let folders = [(); 2].map(|()| TempDir::new().unwrap());
    for folder in &folders {
        programs.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        fs::write(folder.path().join("while-ls.toml"), "exclude = ['random-1?.*']").unwrap();
    }
    for arguments in [
        "check .",
        "check . --diff",
        "analyze random-1.while --analysis all --equations --format latex",
        "optimize random-2.while --explain",
        "equiv random-3.while random-3.while",
        "fmt .",
        "check . --fix --format json",
    ] {
        let commands = [Command::new(binary()), npm_command()].into_iter().zip(&folders);
        let results = Vec::from_iter(commands.map(|(mut command, folder)| {
            let output = command.args(arguments.split(' ')).current_dir(folder).output().unwrap();
            let files =
                programs.iter().map(|(name, _)| fs::read(folder.path().join(name)).unwrap());
            (output, Vec::from_iter(files))
        }));
        assert!(results[0].0.status.code() < Some(2), "{:?}", results[0].0);
        assert_eq!(results[0], results[1], "{arguments}");
    }
}
