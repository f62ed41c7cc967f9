//! Makes a program for an exercise from a seed.
//!
//! A seed must give the same program for ever, so this file depends on nothing that can change,
//! and a test pins its output. Another kind of program needs another flag.
//!
//! Statements are chosen from the last to the first, and each assigns a variable that is live. So
//! nothing is dead, and what is live at the start are the inputs. The block before the loop makes a
//! fact about the counter, which the loop's last block kills: only a second round shows that.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::answers::Analysis;

/// How many blocks a generated program can have.
pub const EXERCISE_BLOCKS: RangeInclusive<u32> = 3..=1000;

const VARIABLES: [&str; 5] = ["a", "b", "x", "y", "z"];
const RESULTS: [&str; 3] = ["x", "y", "z"];
const COUNTER: &str = "i";

/// A program with a loop, whose table for an analysis is worth working out. `blocks` is clamped to
/// [`EXERCISE_BLOCKS`].
pub fn exercise_program(analysis: Analysis, seed: u64, blocks: u32) -> String {
    let blocks = blocks.clamp(*EXERCISE_BLOCKS.start(), *EXERCISE_BLOCKS.end());
    let mut writer = Writer {
        analysis,
        random: Random(seed),
        label: blocks,
        depth: 0,
        is_last: true,
        lines: Vec::new(),
        live: BTreeSet::new(),
        recurring: Vec::new(),
    };
    writer.recurring = (0..3).map(|_| writer.operation()).collect();
    writer.live = (0..2).map(|_| writer.random.pick(&RESULTS)).collect();
    let list = |names: &BTreeSet<&str>| Vec::from_iter(names.iter().copied()).join(", ");
    let outputs = list(&writer.live);

    let free = blocks - 3;
    let inside = free.div_ceil(2) + writer.random.below(free / 4 + 1);
    let after = writer.random.below((free - inside) / 2 + 1);
    writer.statements(after);
    writer.counted_loop(inside);
    writer.statements(free - inside - after);

    writer.lines.extend([format!("out {outputs};"), format!("in {};", list(&writer.live))]);
    writer.lines.into_iter().rev().map(|line| line + "\n").collect()
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % u64::from(bound)) as u32
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize].clone()
    }

    fn other_than(&mut self, name: &str) -> &'static str {
        self.pick(&Vec::from_iter(VARIABLES.into_iter().filter(|&other| other != name)))
    }
}

/// Its text, and its variables.
type Expression = (String, Vec<&'static str>);

struct Writer {
    analysis: Analysis,
    random: Random,
    /// That of the next block to write.
    label: u32,
    depth: usize,
    /// No statement follows in this body, so the next needs no `;`.
    is_last: bool,
    /// The last comes first.
    lines: Vec<String>,
    live: BTreeSet<&'static str>,
    /// An expression is only worth following if it comes again.
    recurring: Vec<Expression>,
}

impl Writer {
    fn operation(&mut self) -> Expression {
        let left = self.random.pick(&VARIABLES);
        let (operator, right) =
            (self.random.pick(&["+", "+", "-", "*"]), self.random.other_than(left));
        match self.random.below(4) {
            0 => (format!("{left} {operator} {}", 2 + self.random.below(4)), vec![left]),
            _ => (format!("{left} {operator} {right}"), vec![left, right]),
        }
    }

    /// A live variable. It is the counter only before the loop, and if no other is live.
    fn target(&mut self) -> &'static str {
        let targets = self.targets();
        if targets.is_empty() { COUNTER } else { self.random.pick(&targets) }
    }

    fn targets(&self) -> Vec<&'static str> {
        VARIABLES.into_iter().filter(|name| self.live.contains(name)).collect()
    }

    fn statements(&mut self, mut blocks: u32) {
        while blocks > 0 {
            let has_branch = blocks >= 3 && self.depth < 2 && self.random.below(3) == 0;
            if has_branch {
                self.branch()
            } else {
                self.assignment()
            }
            blocks -= if has_branch { 3 } else { 1 };
        }
    }

    fn assignment(&mut self) {
        let (target, can_spare_target) = (self.target(), self.targets().len() > 1);
        // Out of eight: numbers, then copies, then expressions that recur.
        let [numbers, copies, recurring] = match self.analysis {
            Analysis::Constants => [5, 6, 6],
            Analysis::Copies => [0, 5, 5],
            Analysis::Available | Analysis::Busy => [0, 0, 7],
            _ => [1, 2, 2],
        };
        let value = match self.random.below(8) {
            roll if roll < numbers && can_spare_target => {
                ((1 + self.random.below(5)).to_string(), Vec::new())
            }
            roll if roll < copies => {
                let source = self.random.other_than(target);
                (source.to_owned(), vec![source])
            }
            roll if roll < recurring => self.random.pick(&self.recurring),
            _ => self.operation(),
        };
        self.assign(target, value);
    }

    fn branch(&mut self) {
        let after = self.live.clone();
        self.close();
        self.assignment();
        let before_else = std::mem::replace(&mut self.live, after);
        self.lines.push(format!("{}}} else {{", "  ".repeat(self.depth - 1)));
        self.is_last = true;
        self.assignment();
        self.live.extend(before_else);
        let left = self.random.pick(&VARIABLES);
        let (comparison, right) = (self.random.pick(&["<", ">"]), self.random.other_than(left));
        self.open("if", (format!("{left} {comparison} {right}"), vec![left, right]), "then");
    }

    fn counted_loop(&mut self, blocks: u32) {
        let (test, step, start) = match self.random.below(3) {
            0 => (("i > 0".to_owned(), vec![COUNTER]), "i - 1", 3 + self.random.below(7)),
            _ => (("i < n".to_owned(), vec![COUNTER, "n"]), "i + 1", self.random.below(2)),
        };
        let after = self.live.clone();
        self.close();
        self.assign(COUNTER, (step.to_owned(), vec![COUNTER]));
        self.statements(blocks);
        self.live.extend(after);
        self.open("while", test, "do");
        let target = self.target();
        match self.analysis {
            Analysis::Copies => self.assign(target, (COUNTER.to_owned(), vec![COUNTER])),
            Analysis::Available | Analysis::Busy => {
                let (operator, other) =
                    (self.random.pick(&["+", "*"]), self.random.other_than(target));
                self.assign(target, (format!("i {operator} {other}"), vec![COUNTER, other]));
            }
            _ => self.assign(COUNTER, (start.to_string(), Vec::new())),
        }
    }

    fn assign(&mut self, target: &'static str, (value, operands): Expression) {
        self.live.remove(target);
        self.live.extend(operands);
        let (block, end) = (self.labelled(&format!("{target} := {value}")), self.separator());
        self.lines.push(format!("{}{block}{end}", "  ".repeat(self.depth)));
    }

    fn close(&mut self) {
        let end = self.separator();
        self.lines.push(format!("{}}}{end}", "  ".repeat(self.depth)));
        (self.depth, self.is_last) = (self.depth + 1, true);
    }

    fn open(&mut self, keyword: &str, (test, operands): Expression, then: &str) {
        self.live.extend(operands);
        self.depth -= 1;
        let test = self.labelled(&test);
        self.lines.push(format!("{}{keyword} {test} {then} {{", "  ".repeat(self.depth)));
    }

    fn separator(&mut self) -> &'static str {
        if std::mem::take(&mut self.is_last) { "" } else { ";" }
    }

    fn labelled(&mut self, block: &str) -> String {
        self.label -= 1;
        format!("[{block}]{}", self.label + 1)
    }
}
