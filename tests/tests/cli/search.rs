//! What a search of folders takes, and what it passes over.

use crate::sandbox::{DEAD, Sandbox};

const FILES: [&str; 5] = ["a.while", "b.imp", "gen/c.while", "src/a.while", "src/gen/d.while"];

fn tree(toml: &str) -> Sandbox {
    FILES.iter().fold(Sandbox::with("while-ls.toml", toml), |all, name| all.and(name, DEAD))
}

fn found(sandbox: &Sandbox, arguments: &str) -> String {
    let findings = sandbox.run(&format!("check --format json {arguments}")).json();
    let paths = findings.as_array().unwrap().iter().map(|it| it["path"].as_str().unwrap());
    Vec::from_iter(paths).join(" ").replace('\\', "/")
}

#[test]
fn globs_match_as_in_gitignore() {
    for (glob, left) in [
        ("gen", "a.while b.imp src/a.while"),
        ("gen/", "a.while b.imp src/a.while"),
        ("/gen", "a.while b.imp src/a.while src/gen/d.while"),
        ("./a.while", "b.imp gen/c.while src/a.while src/gen/d.while"),
        ("src/?.while", "a.while b.imp gen/c.while src/gen/d.while"),
        ("src/**", "a.while b.imp gen/c.while"),
        ("{a,b}.*", "gen/c.while src/gen/d.while"),
        ("a.while/", &FILES.join(" ")),
    ] {
        assert_eq!(found(&tree(&format!("exclude = [{glob:?}]")), "."), left, "{glob}");
        assert_eq!(found(&tree(""), &format!(". --exclude={glob}")), left, "{glob}");
    }
}

#[test]
fn globs_start_at_the_projects_folder_and_spare_what_is_named() {
    let sandbox = tree("exclude = [\"src/gen\", \"b.imp\"]");
    assert_eq!(found(&sandbox, "src"), "src/a.while");
    assert_eq!(found(&sandbox, "b.imp src/gen"), "b.imp src/gen/d.while");
    assert_eq!(found(&sandbox, ". --exclude a.while --exclude c.while"), "b.imp src/gen/d.while");
    sandbox.run("fmt . --check").says("3 already formatted");
    sandbox.run("check . --exclude [").exits(2).says("--exclude");
}

#[test]
fn a_search_passes_over_wheels_and_enters_what_git_ignores() {
    let sandbox = Sandbox::with("dist/p-1.0-py3-none-any.whl", b"PK\x03\x04\x14\0\0\0")
        .and("dist/other.whl", [0, 0, 1])
        .and(".gitignore", "submissions/\n")
        .and("submissions/a.whl", DEAD);
    assert_eq!(sandbox.run("check .").exits(1).stderr, "");
    assert_eq!(found(&sandbox, "."), "submissions/a.whl");
    sandbox.run("check dist/p-1.0-py3-none-any.whl").exits(2).says("binary");
}
