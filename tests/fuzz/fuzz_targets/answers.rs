//! Any text in the comments of a sheet is marked, and "Show the right set" mends a wrong answer.
//!
//! Each line of the input becomes a comment in one of two programs.

#![no_main]

use while_ls_analysis::{Code, Grade, Snapshot};
use while_ls_tests::fixes::open;

const PROGRAMS: [&[&str]; 2] = [
    &["x := a + b;", "y := 2;", "while x > y * a do {", "  x := y", "};", "print a + b"],
    &["proc p(val x, res y) is", "  y := x + v[1]", "end;", "call p(2, x);", "print x"],
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let comments = String::from_utf8_lossy(bytes);
    let lines = PROGRAMS[bytes.len() % 2].iter().zip(comments.split(['\n', '\r']).chain([""; 6]));
    let text = String::from_iter(lines.map(|(code, comment)| format!("{code} // {comment}\n")));
    let snapshot = open(&text);
    let rights = count_right(&snapshot);

    let cursor = text.floor_char_boundary(usize::from(*bytes.last().unwrap_or(&0))) as u32;
    snapshot.hover(cursor);
    snapshot.completions(cursor);
    let _ = snapshot.rename(text.find('x').unwrap_or_default() as u32, "z");
    let formatted = snapshot.format().expect("comments are no error");
    assert_eq!(count_right(&open(&formatted)), rights);

    let wrong = snapshot.diagnostics().iter().find(|it| it.code == Code::WrongAnswer);
    if let Some(fix) = wrong.and_then(|it| snapshot.fixes(it).pop()) {
        assert!(count_right(&open(&fix.apply(&text))) > rights);
    }
});

fn count_right(snapshot: &Snapshot) -> usize {
    let marks = snapshot.marks(None).expect("comments are no error");
    marks.iter().filter(|mark| mark.grade == Grade::Right).count()
}
