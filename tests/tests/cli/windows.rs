//! What only Windows does. `tests/windows` runs these under Wine.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::process::CommandExt;
use std::path::Path;

use serde_json::json;

use crate::sandbox::{DEAD, DEAD_FIXED, Ran, Sandbox, column};

/// Finds a project, fixes a file and makes a patch, by a full path in each spelling.
fn assert_full_paths_work(sandbox: Sandbox) {
    let mut sandbox =
        sandbox.and("while-ls.toml", "live-at-exit = 'none'\nexclude = ['week\\old']");
    let folder = sandbox.path("week").display().to_string();
    for spelling in [folder.clone(), folder.replace('\\', "/"), format!("{folder}\\")] {
        sandbox = sandbox.and(r"week\a.while", "print y;\nx := y\n").and(r"week\old\b.while", DEAD);
        let run = |flag: &str| Ran::from(sandbox.command(flag).arg(&spelling).output().unwrap());
        run("check --diff").exits(1).shows("--- week/a.while\n");
        run("check --fix").exits(0).shows("Checked 1 file and fixed 1");
        assert!(!sandbox.text(r"week\a.while").contains("x := y"));
    }
}

#[test]
fn a_path_may_start_with_a_drive() {
    assert_full_paths_work(Sandbox::with("empty", ""));
}

#[test]
fn a_path_may_start_with_a_share() {
    let share =
        std::env::var_os("WHILE_LS_SHARE").expect("WHILE_LS_SHARE names a share to write to");
    assert_full_paths_work(Sandbox::inside(Path::new(&share)));
}

#[test]
fn wildcards_are_expanded_unless_they_are_quoted() {
    let sandbox = Sandbox::with("a.while", DEAD).and("B.WHILE", DEAD).and(r"d\c.while", DEAD);
    let paths = |arguments: &str| {
        let output = sandbox.command("check --format json").raw_arg(arguments).output();
        column(&Ran::from(output.unwrap()).json(), "path")
    };
    assert_eq!(paths("?.while").as_array().unwrap().len(), 2);
    assert_eq!(paths(r"d\*.while"), json!([r"d\c.while"]));
    assert_eq!(paths(r#". --exclude "*.while""#), json!(["B.WHILE"]));
    sandbox.run("check *.imp").exits(2).says("*.imp");
}

#[test]
fn a_file_that_an_editor_holds_open_is_rewritten_or_left_whole() {
    const SHARE_READ: u32 = 1;
    const SHARE_WRITE: u32 = 2;
    for (sharing, status, text) in
        [(SHARE_READ | SHARE_WRITE, 0, DEAD_FIXED), (SHARE_READ, 2, DEAD)]
    {
        let sandbox = Sandbox::with("a.while", DEAD);
        let _held =
            File::options().read(true).share_mode(sharing).open(sandbox.path("a.while")).unwrap();
        sandbox.run("check a.while --fix").exits(status);
        assert_eq!(sandbox.text("a.while"), text);
        assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 1);
    }
}

#[test]
fn a_pipe_gets_colours_only_on_demand() {
    let sandbox = Sandbox::with("a.while", DEAD);
    for is_forced in [false, true] {
        let mut command = sandbox.command("check a.while");
        command.env_remove("NO_COLOR").envs(is_forced.then_some(("CLICOLOR_FORCE", "1")));
        assert_eq!(Ran::from(command.output().unwrap()).stdout.contains("\u{1b}["), is_forced);
    }
}
