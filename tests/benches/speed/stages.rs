//! Where the time of an edit goes, and what requests cost after it. Queries are lazy, so asking for
//! one thing after another times each stage by itself.

use std::time::Duration;

use while_ls_analysis::{Document, InlayKind, Options, Snapshot, Span};

use crate::programs::{SIZES, Sample, Shape, Twins};
use crate::{median_ms, print_head, timed};

const ROUNDS: usize = 15;
const COLUMNS: [&str; 6] = ["parse", "analyse", "place", "hover", "fix", "hints"];

pub(crate) fn print_table() {
    print_head(&[&["shape", "lines"][..], &COLUMNS].concat());
    for (shape, size) in Shape::ALL.into_iter().flat_map(|shape| SIZES.map(|size| (shape, size))) {
        let sample = Twins::new(shape, size).ours;
        let mut document = Document::new(String::new(), Options::default());
        let rounds: Vec<_> = (0..ROUNDS).map(|_| measure(&mut document, &sample)).collect();
        let median = |column: usize| median_ms(rounds.iter().map(|round| round[column]).collect());
        let cells: Vec<String> =
            (0..COLUMNS.len()).map(|column| format!("{:.2}", median(column))).collect();
        println!("| {} | {size} | {} |", shape.name(), cells.join(" | "));
    }
}

fn measure(document: &mut Document, sample: &Sample) -> [Duration; COLUMNS.len()] {
    let (before, after) = sample.text.split_at(sample.offset);
    // The second of these differs in white space alone, so nothing is analysed anew.
    document.set_text([before, sample.insertion, after].concat());
    document.snapshot().diagnostics();
    document.set_text([before, " ", sample.insertion, after].concat());
    let [_, place] = stages(&document.snapshot());

    document.set_text(sample.text.clone());
    let snapshot = document.snapshot();
    let [parse, rest] = stages(&snapshot);
    let middle = sample.offset as u32;
    let screen = Span::new(middle, snapshot.line_starts()[sample.line + 60]);
    let nearby = snapshot.diagnostics().iter().skip_while(|it| it.span.start < middle).take(5);
    let hover = timed(|| snapshot.hover(middle));
    let slowest_fix = nearby.map(|diagnostic| timed(|| snapshot.fixes(diagnostic))).max();
    let kinds = [InlayKind::Label, InlayKind::Live, InlayKind::Available, InlayKind::Constants];
    let hints = timed(|| snapshot.inlay_hints(screen, &kinds));
    [parse, rest.saturating_sub(place), place, hover, slowest_fix.unwrap_or_default(), hints]
}

fn stages(snapshot: &Snapshot) -> [Duration; 2] {
    [timed(|| snapshot.line_starts()), timed(|| snapshot.diagnostics())]
}
