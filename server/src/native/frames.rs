//! Splits the input into message bodies, and finds the next header after junk.

use std::io::{self, BufRead, Read as _};

use while_ls_analysis::MAX_FILE_BYTES;

/// Room for the largest file with every byte escaped.
const MAX_MESSAGE_BYTES: usize = 8 * MAX_FILE_BYTES;

pub(super) struct Frame {
    /// `None` if the headers ended without a length.
    pub(super) body: Option<Vec<u8>>,
    pub(super) skipped_junk: bool,
    /// No header names another charset.
    pub(super) is_utf8: bool,
}

/// `None` at the end of the input. An error means that no later message can be found.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Frame>> {
    let mut frame = Frame { body: None, skipped_junk: false, is_utf8: true };
    let (mut buffer, mut length, mut has_lines) = (Vec::new(), None, false);
    loop {
        buffer.clear();
        match input.take(MAX_MESSAGE_BYTES as u64).read_until(b'\n', &mut buffer)? {
            0 => return Ok(None),
            MAX_MESSAGE_BYTES => return Err(too_long()),
            _ => {}
        }
        buffer.make_ascii_lowercase();
        let line = String::from_utf8_lossy(buffer.trim_ascii());
        if line.is_empty() && has_lines {
            break;
        }
        has_lines = !line.is_empty();
        // The rest of a body with a wrong length runs into the next header.
        if let Some((junk, digits)) = line.rsplit_once("content-length:") {
            length = parse_length(digits.trim())?;
            frame.skipped_junk |= !junk.is_empty();
        } else if let Some(content_type) = line.strip_prefix("content-type:") {
            let charset = content_type.split(';').find_map(|it| it.trim().strip_prefix("charset="));
            frame.is_utf8 =
                charset.is_none_or(|it| matches!(it.trim_matches('"'), "utf-8" | "utf8"));
        } else {
            frame.skipped_junk |= has_lines && !line.contains(':');
        }
    }
    let Some(length) = length else { return Ok(Some(Frame { skipped_junk: true, ..frame })) };
    let mut body = Vec::with_capacity(length);
    input.take(length as u64).read_to_end(&mut body)?;
    Ok((body.len() == length).then_some(Frame { body: Some(body), ..frame }))
}

fn parse_length(digits: &str) -> io::Result<Option<usize>> {
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    match digits.parse() {
        Ok(length) if length <= MAX_MESSAGE_BYTES => Ok(Some(length)),
        _ => Err(too_long()),
    }
}

fn too_long() -> io::Error {
    let limit = MAX_MESSAGE_BYTES >> 20;
    io::Error::other(format!("a message is longer than the limit of {limit} MiB"))
}
