//! Differences between two texts, line by line.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

use super::escape::visible_lines;

const PATCH_CONTEXT: usize = 3;
const NO_LINE_END: &[u8] = b"\n\\ No newline at end of file\n";

/// Lines that go, and the lines that take their place.
pub(crate) struct Change {
    pub(crate) old: Range<usize>,
    pub(crate) new: Range<usize>,
}

pub(crate) fn changes(old: &[&[u8]], new: &[&[u8]]) -> Vec<Change> {
    let mut input = InternedInput::default();
    input.update_before(old.iter().copied());
    input.update_after(new.iter().copied());
    let mut diff = Diff::compute(Algorithm::Myers, &input);
    diff.postprocess_no_heuristic(&input);
    let lines = |range: Range<u32>| range.start as usize..range.end as usize;
    diff.hunks().map(|hunk| Change { old: lines(hunk.before), new: lines(hunk.after) }).collect()
}

/// For `patch` and `git apply`, to which a file is bytes and only LF ends a line. Empty if the
/// contents are equal.
pub(crate) fn patch(name: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    if old == new {
        return Vec::new();
    }
    let name = quoted(name);
    let hunks = hunks(old, new, PATCH_CONTEXT, NO_LINE_END);
    [b"--- ", &name[..], b"\n+++ ", &name, b"\n", &hunks].concat()
}

/// The hunks alone, for a reader.
pub(crate) fn readable_hunks(old: &str, new: &str, context: usize) -> String {
    let [old, new] = [old, new].map(visible_lines);
    String::from_utf8_lossy(&hunks(old.as_bytes(), new.as_bytes(), context, b"\n")).into_owned()
}

fn hunks(old: &[u8], new: &[u8], context: usize, no_line_end: &[u8]) -> Vec<u8> {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive(|&it| it == b'\n')));
    let mut out = Vec::new();
    let changes = changes(&old, &new);
    for group in changes.chunk_by(|one, next| next.old.start - one.old.end <= 2 * context) {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        let (before, after) = (context.min(first.old.start), context.min(old.len() - last.old.end));
        let from = first.old.start - before..last.old.end + after;
        let to = first.new.start - before..last.new.end + after;
        out.extend(format!("@@ -{} +{} @@\n", position(&from), position(&to)).bytes());
        let mut write = |sign: u8, lines: &[&[u8]]| {
            for line in lines {
                out.push(sign);
                out.extend_from_slice(line);
                out.extend_from_slice(if line.ends_with(b"\n") { b"" } else { no_line_end });
            }
        };
        let mut done = from.start;
        for change in group {
            write(b' ', &old[done..change.old.start]);
            write(b'-', &old[change.old.clone()]);
            write(b'+', &new[change.new.clone()]);
            done = change.old.end;
        }
        write(b' ', &old[done..from.end]);
    }
    out
}

fn position(lines: &Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => format!("{}", lines.start + 1),
        count => format!("{},{count}", lines.start + 1),
    }
}

/// A name that is not plain stands in quotes, with the escapes of C.
fn quoted(name: &[u8]) -> Vec<u8> {
    let is_plain =
        |text: &str| !text.contains([' ', '"', '\\']) && !text.contains(super::escape::is_hazard);
    if str::from_utf8(name).is_ok_and(is_plain) {
        return name.to_vec();
    }
    let escaped = name.iter().map(|&byte| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>()).into_bytes()
}
