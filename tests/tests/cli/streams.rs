//! Terminals, closed pipes and full disks.

use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};

use rustix::pty::{OpenptFlags, grantpt, ioctl_tiocgptpeer, openpt, unlockpt};

use crate::sandbox::{DEAD, DEAD_FIXED, Ran, Sandbox};
use crate::usage::COMMANDS;

/// Starts a command on a new terminal, and gives that terminal's screen and keyboard.
fn start_on_terminal(mut command: Command) -> (Child, File) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = File::from(openpt(flags).unwrap());
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let device = ioctl_tiocgptpeer(&screen, flags).unwrap();
    command.stdin(device.try_clone().unwrap()).stdout(device.try_clone().unwrap()).stderr(device);
    (command.env("TERM", "xterm").spawn().unwrap(), screen)
}

/// All that a new terminal shows, after `typed` and the command.
fn on_terminal(command: Command, typed: &str) -> String {
    let (mut child, mut screen) = start_on_terminal(command);
    screen.write_all(typed.as_bytes()).unwrap();
    let mut shown = Vec::new();
    // A terminal reports the end of its output as an error.
    screen.read_to_end(&mut shown).unwrap_err();
    child.wait().unwrap();
    String::from_utf8(shown).unwrap()
}

#[test]
fn without_arguments_a_terminal_gets_help() {
    assert!(on_terminal(Sandbox::with("a.while", "").command(""), "").contains("Usage: while-ls"));
}

#[test]
fn a_terminal_gets_colours_unless_it_declines() {
    let sandbox = Sandbox::with("a.while", DEAD);
    for arguments in ["check a.while", "optimize a.while --diff"] {
        assert!(!on_terminal(sandbox.command(arguments), "").contains('\u{1b}'));
        let mut colored = sandbox.command(arguments);
        colored.env_remove("NO_COLOR").env_remove("CLICOLOR");
        assert!(on_terminal(colored, "").contains("\u{1b}[3"), "{arguments}");
    }
}

#[test]
fn a_terminal_gets_a_progress_bar_for_many_files() {
    let name = |number: u32| format!("{number}.while");
    let sandbox = (1..600).fold(Sandbox::with("0.while", ""), |all, n| all.and(&name(n), ""));
    let shown = on_terminal(sandbox.command("check ."), "");
    assert!(shown.contains("/600 files"), "{shown:?}");
    assert!(shown.ends_with("\u{1b}[2KChecked 600 files: no findings.\r\n"), "{shown:?}");
}

#[test]
fn a_terminal_sees_that_a_long_command_is_at_work() {
    let sandbox = Sandbox::with("a.while", "print 7; while x >= 0 do x := 1 - x");
    let (mut child, screen) =
        start_on_terminal(sandbox.command("run a.while --max-steps 3000000000"));
    let mut shown = Vec::new();
    for byte in io::BufReader::new(screen).bytes().map_while(Result::ok) {
        shown.push(byte);
        if shown.ends_with(b" working, ") {
            break;
        }
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let shown = String::from_utf8_lossy(&shown);
    assert!(shown.contains("7\r\n") && shown.ends_with(" working, "), "{shown:?}");
}

#[test]
fn read_prompts_on_a_terminal() {
    let sandbox = Sandbox::with("a.while", "out; read x; print x * 2");
    let shown = on_terminal(sandbox.command("run a.while"), "21\n");
    assert!(shown.contains("read> ") && shown.ends_with("42\r\n"), "{shown:?}");
}

#[test]
fn a_programs_control_characters_reach_a_pipe_but_not_a_terminal() {
    let sandbox = Sandbox::with("a.while", "x := 1;\nprint \"\u{1b}[2J\u{9b}\";\nx := y\n");
    for arguments in
        ["optimize a.while", "optimize a.while --diff", "check a.while --diff", "run a.while"]
    {
        sandbox.run(arguments).shows("\u{1b}[2J\u{9b}");
        assert!(
            on_terminal(sandbox.command(arguments), "").contains("␛[2J\u{fffd}"),
            "{arguments}"
        );
    }
}

fn closed_pipe() -> Stdio {
    io::pipe().unwrap().1.into()
}

#[test]
fn a_closed_pipe_changes_neither_the_status_nor_the_messages() {
    let sandbox = Sandbox::with("a.while", DEAD);
    for command in COMMANDS.into_iter().chain(["--help", "check missing.while"]) {
        let usual = sandbox.run(command);
        let ran = Ran::from(sandbox.command(command).stdout(closed_pipe()).output().unwrap());
        assert_eq!((ran.status, ran.stderr), (usual.status, usual.stderr), "{command}");
        let mute = sandbox.command(command).stdout(closed_pipe()).stderr(closed_pipe()).status();
        assert_eq!(mute.unwrap().code(), usual.status, "{command}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_print_but_not_a_fix() {
    let sandbox = Sandbox::with("a.while", "while true do print 1").and("b.while", DEAD);
    let endless =
        sandbox.command("run a.while --max-steps 10000000000").stdout(closed_pipe()).output();
    assert_eq!(Ran::from(endless.unwrap()).exits(0).stderr, "");
    sandbox.command("check . --fix").stdout(closed_pipe()).output().unwrap();
    assert_eq!(sandbox.text("b.while"), DEAD_FIXED);
}

#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::with("a.while", "print 1");
    for command in &COMMANDS[..6] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let output = sandbox.command(command).stdout(full).output().unwrap();
        Ran::from(output).exits(2).says("cannot write the output: No space left");
    }
}
