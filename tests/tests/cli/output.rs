//! `--output`

use crate::sandbox::{BROKEN, DEAD, Sandbox};
use crate::usage::COMMANDS;

#[test]
fn the_file_gets_what_standard_output_would() {
    let sandbox = Sandbox::with("a.while", DEAD);
    for command in &COMMANDS[..6] {
        let usual = sandbox.run(command);
        sandbox.run(&format!("{command} -o result")).exits(usual.status.unwrap()).prints("");
        assert_eq!(sandbox.text("result"), usual.stdout, "{command}");
        sandbox.run(&format!("{command} --output -")).prints(&usual.stdout);
    }
}

#[test]
fn a_program_goes_there_in_its_encoding_and_the_original_stays() {
    let program = b"x:=y // \xe9\n";
    let sandbox = Sandbox::with("a.while", program).and("b.while", DEAD);
    sandbox.run("fmt a.while -o new").exits(0);
    assert_eq!(sandbox.bytes("new"), b"x := y // \xe9\n");
    sandbox.run("optimize a.while -o new").exits(0);
    assert_eq!(sandbox.bytes("new"), program);
    sandbox.run("fmt . -o new").exits(2).says("one formatted program");
    assert_eq!(sandbox.bytes("a.while"), program);
}

#[test]
fn neither_the_program_nor_an_older_result_is_lost() {
    let sandbox = Sandbox::with("a.while", DEAD).and("b.while", BROKEN).and("result", "old");
    for command in COMMANDS.into_iter().chain(["check ."]) {
        sandbox.run(&format!("{command} -o ./a.while")).exits(2).says("would overwrite");
        assert_eq!(sandbox.text("a.while"), DEAD);
    }
    sandbox.run("analyze b.while -o result").exits(1);
    assert_eq!(sandbox.text("result"), "old");
    sandbox.run("analyze a.while -o missing/result").exits(2).says("cannot write missing/result");
}
