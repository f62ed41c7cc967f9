//! Large programs, each in WHILE and in Python. One line in 10 to 40 has a finding.

use std::fmt::Write as _;

use fastrand::Rng;

pub(crate) const SIZES: [usize; 3] = [1_000, 10_000, 100_000];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// 50 variables, with branches and loops three deep.
    Mixed,
    /// The same with a variable for every ten lines.
    Wide,
    /// No control, and a new variable on every line.
    Straight,
    /// Functions of 50 lines, each like `Mixed` with 8 variables, and a call of each.
    Functions,
}

impl Shape {
    pub(crate) const ALL: [Shape; 4] =
        [Shape::Mixed, Shape::Wide, Shape::Straight, Shape::Functions];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Shape::Mixed => "mixed",
            Shape::Wide => "wide",
            Shape::Straight => "straight",
            Shape::Functions => "functions",
        }
    }
}

/// A text, and a dead assignment to put before one of its lines.
#[derive(Default)]
pub(crate) struct Sample {
    pub(crate) text: String,
    pub(crate) line: usize,
    pub(crate) offset: usize,
    pub(crate) insertion: &'static str,
}

impl Sample {
    fn mark(&mut self, insertion: &'static str) {
        (self.line, self.offset, self.insertion) =
            (self.text.lines().count(), self.text.len(), insertion);
    }
}

pub(crate) struct Twins {
    pub(crate) ours: Sample,
    pub(crate) python: Sample,
    lines: usize,
    variables: usize,
    rng: Rng,
}

impl Twins {
    pub(crate) fn new(shape: Shape, size: usize) -> Self {
        let variables = match shape {
            Shape::Wide => size / 10,
            Shape::Functions => 8,
            _ => 50,
        };
        let (ours, python) = Default::default();
        let mut twins = Twins { ours, python, lines: 0, variables, rng: Rng::with_seed(1) };
        let inputs = Vec::from_iter((0..variables).map(|at| format!("x{at}"))).join(", ");
        if shape == Shape::Functions {
            twins.functions(&inputs, size / 56);
            return twins;
        }
        let outputs = if shape == Shape::Straight {
            format!("x{}", variables + size - 1)
        } else {
            inputs.clone()
        };
        twins.ours.text = format!("in {inputs};\nout {outputs};\n");
        twins.python.text = format!("def main({inputs}):\n");
        let mut previous = String::new();
        while twins.lines < size {
            if twins.lines >= size / 2 && twins.ours.line == 0 {
                twins.mark();
            }
            match shape {
                Shape::Straight => twins.link_of_chain(&mut previous),
                _ => twins.statement(0),
            }
        }
        let _ = writeln!(twins.python.text, "    return {outputs}");
        twins
    }

    fn mark(&mut self) {
        self.ours.mark("unused := x2 + 1001;\n");
        self.python.mark("    unused = x2 + 1001\n");
    }

    fn functions(&mut self, inputs: &str, count: usize) {
        for at in 0..count {
            let _ = writeln!(self.ours.text, "func f{at}({inputs}) {{");
            let _ = writeln!(self.python.text, "def f{at}({inputs}):");
            if at == count / 2 {
                self.mark();
            }
            let end = self.lines + 50;
            while self.lines < end {
                self.statement(0);
            }
            let result = format!("return {}", inputs.replace(',', " +"));
            self.line(0, &format!("{result}\n}}"), &result);
        }
        self.ours.text += "in x0;\nout x0;\n";
        self.python.text += "def main(x0):\n";
        (0..count)
            .for_each(|at| self.assignment(0, 0, &format!("f{at}({})", ["x0"; 8].join(", "))));
        self.python.text += "    return x0\n";
    }

    fn link_of_chain(&mut self, previous: &mut String) {
        let next = self.variables + self.lines;
        if previous.is_empty() || self.rng.u32(..50) > 0 {
            let operator = ["+", "-", "*"][self.rng.usize(..3)];
            *previous = format!(
                "x{} {operator} x{}",
                next - 1,
                self.rng.usize(next.saturating_sub(200)..next)
            );
        }
        self.assignment(0, next, previous);
    }

    fn statement(&mut self, depth: usize) {
        let target = self.rng.usize(..self.variables);
        let [left, right] =
            [(); 2].map(|()| (target + self.rng.usize(1..self.variables)) % self.variables);
        match self.rng.u32(..50) {
            0 => {
                (0..2).for_each(|_| self.assignment(depth, target, &format!("x{left} + x{right}")))
            }
            1..=4 if depth < 3 => {
                self.line(
                    depth,
                    &format!("if x{target} > x{left} then {{"),
                    &format!("if x{target} > x{left}:"),
                );
                self.body(depth, 2..5);
                self.line(depth, "} else {", "else:");
                self.body(depth, 1..4);
                self.line(depth, "};", "");
            }
            5..=6 if depth < 3 => {
                self.line(
                    depth,
                    &format!("while x{target} > x{left} do {{"),
                    &format!("while x{target} > x{left}:"),
                );
                self.body(depth, 2..5);
                self.assignment(depth + 1, target, &format!("x{target} - 1"));
                self.line(depth, "};", "");
            }
            roll => {
                let (operator, factor) = (["+", "-"][roll as usize % 2], self.rng.u32(2..100));
                self.assignment(depth, target, &format!("x{target} {operator} x{left} * {factor}"));
            }
        }
    }

    fn body(&mut self, depth: usize, count: std::ops::Range<usize>) {
        (0..self.rng.usize(count)).for_each(|_| self.statement(depth + 1));
    }

    fn assignment(&mut self, depth: usize, target: usize, value: &str) {
        self.line(depth, &format!("x{target} := {value};"), &format!("x{target} = {value}"));
    }

    fn line(&mut self, depth: usize, ours: &str, python: &str) {
        let margin = "    ".repeat(depth);
        let _ = writeln!(self.ours.text, "{margin}{ours}");
        if !python.is_empty() {
            let _ = writeln!(self.python.text, "    {margin}{python}");
        }
        self.lines += 1;
    }
}
