//! Files as people save them.

use crate::sandbox::{DEAD, Sandbox};
use crate::usage::COMMANDS;

const PROGRAM: &str = "// Größe\nx := 1;\nif é > 0 then\n\tx:=é × 2\nelse\n\tx := 3";

/// Each command that writes, with what it makes of [`PROGRAM`].
const REWRITES: [(&str, &str, &str); 3] = [
    ("check a.while --fix", "x := 1;\n", ""),
    ("optimize a.while --write", "x := 1;\n", ""),
    ("fmt a.while", "x:=é × 2\nelse\n\tx := 3", "x := é × 2\nelse\n\tx := 3\n"),
];

/// `text` in every encoding and with every line end, in a fixed order.
pub(crate) fn variants(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        for text in [&text, &marked] {
            all.push(text.clone().into_bytes());
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        all.push(marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        all.push(marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        all.extend(text.chars().map(|it| u8::try_from(it).ok()).collect::<Option<Vec<u8>>>());
    }
    all
}

#[test]
fn every_variant_gives_the_same_results() {
    let reference = Sandbox::with("a.while", PROGRAM);
    reference.run("check a.while").exits(1).shows("a.while:2:1");
    for command in
        ["check a.while", "check a.while --format json", "analyze a.while", "run a.while é=4"]
    {
        let expected = reference.run(command).stdout;
        for bytes in variants(PROGRAM) {
            Sandbox::with("a.while", bytes).run(command).prints(&expected);
        }
    }
}

#[test]
fn rewrites_keep_the_encoding_and_the_line_ends() {
    for (command, old, new) in REWRITES {
        let expected = variants(&PROGRAM.replace(old, new));
        for (before, after) in variants(PROGRAM).iter().zip(expected) {
            let sandbox = Sandbox::with("a.while", before);
            let filtered = sandbox.pipe(before, &command.replace("a.while", "-"));
            assert_eq!(filtered.bytes, after, "{command} on {before:?}");
            sandbox.run(command).exits(0);
            assert_eq!(sandbox.bytes("a.while"), after, "{command} on {before:?}");
        }
    }
}

#[test]
fn a_comment_in_any_code_page_survives_byte_for_byte() {
    let comment: Vec<u8> = [b'#'].into_iter().chain(0x80..=0xff).chain([b'\n']).collect();
    let sandbox = Sandbox::with("a.while", [&comment, DEAD.as_bytes()].concat());
    sandbox.run("check a.while --fix").exits(0);
    assert_eq!(sandbox.bytes("a.while"), [&comment[..], b"x := y\n"].concat());
}

#[test]
fn text_pasted_from_a_pdf_gives_the_same_findings() {
    let findings = |program: &str| {
        let json = Sandbox::with("a.while", program).run("check a.while --format json").json();
        ["code", "line", "column"].map(|key| crate::sandbox::column(&json, key))
    };
    let typed = findings("x = 1;\nx = a - b;\ny = a - b");
    assert_eq!(typed[0].as_array().unwrap().len(), 2);
    assert_eq!(findings("x\u{a0}←\u{a0}1;\nx ← a − b;\ny ← a − b"), typed);
}

#[test]
fn a_binary_file_gets_one_message() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..4000).map(|_| random.u8(..)).collect();
    let without_nul: Vec<u8> = noise.iter().map(|&byte| byte.max(1)).collect();
    for bytes in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], &[0; 64], &noise, &without_nul] {
        let sandbox = Sandbox::with("a.while", bytes);
        for command in COMMANDS {
            let ran = sandbox.run(command).exits(2).prints("").says("binary file");
            assert_eq!(ran.stderr.lines().count(), 1);
        }
        assert_eq!(sandbox.bytes("a.while"), bytes);
    }
}

#[test]
fn a_file_that_belies_its_byte_order_mark_is_left_alone() {
    for (bytes, name) in [(&b"\xef\xbb\xbfx:=1 # \xe9"[..], "UTF-8"), (b"\xff\xfex\0:", "UTF-16")] {
        let sandbox = Sandbox::with("a.while", bytes);
        sandbox.run("fmt a.while").exits(2).says(name);
        assert_eq!(sandbox.bytes("a.while"), bytes);
    }
}
