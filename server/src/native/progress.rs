//! One line on a terminal's standard error, which shows that a command is at work.

use std::io::{self, IsTerminal as _};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;

use crate::host::Progress;

/// A command that was silent for less than this seems to need no sign of life.
const PATIENCE: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);
/// So many files get their bar at once.
const MANY_FILES: usize = 100;

/// `None` unless a command runs on a terminal.
static LINE: Mutex<Option<Line>> = Mutex::new(None);

struct Line {
    progress: Progress,
    began: Instant,
    silent_since: Instant,
    /// Drawing would wipe out what the command has begun to write there.
    is_taken: bool,
    /// Dropping it clears it.
    bar: Option<ProgressBar>,
}

pub(super) fn show(progress: Progress) {
    let mut line = LINE.lock();
    match (progress, &mut *line) {
        (Progress::Done, _) => *line = None,
        (_, Some(line)) => {
            line.progress = progress;
            line.draw();
        }
        (Progress::Working, None) if io::stderr().is_terminal() => {
            let now = Instant::now();
            *line =
                Some(Line { progress, began: now, silent_since: now, is_taken: false, bar: None });
            // Without the thread, only finished files move the line.
            drop(thread::Builder::new().spawn(tick));
        }
        (_, None) => {}
    }
}

/// Keeps the line away while the command reads or writes. `ends_line` says where that leaves the
/// terminal's cursor, if it moves it.
pub(super) fn hidden<T>(ends_line: impl FnOnce() -> Option<bool>, work: impl FnOnce() -> T) -> T {
    let mut guard = LINE.lock();
    let Some(line) = &mut *guard else {
        drop(guard);
        return work();
    };
    line.bar = None;
    let result = work();
    line.is_taken = ends_line().map_or(line.is_taken, |ends_line| !ends_line);
    line.silent_since = Instant::now();
    result
}

fn tick() {
    while LINE.lock().as_mut().map(Line::draw).is_some() {
        thread::sleep(TICK);
    }
}

impl Line {
    fn draw(&mut self) {
        let (done, total) = match self.progress {
            Progress::Files { done, total } => (done, total),
            Progress::Working | Progress::Done => (0, 1),
        };
        if self.is_taken || (total < MANY_FILES && self.silent_since.elapsed() < PATIENCE) {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let template = if total > 1 {
                "{bar:40} {pos}/{len} files"
            } else {
                "{spinner} working, {elapsed}"
            };
            let style = ProgressStyle::with_template(template);
            let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
            ProgressBar::new(total as u64).with_style(style).with_elapsed(self.began.elapsed())
        });
        bar.update(|state| state.set_pos(done as u64));
    }
}
