//! Small recursive programs, written together with their flow graph.

use fastrand::Rng;

pub(super) const GLOBALS: [&str; 3] = ["g", "h", "k"];
const PROCEDURES: usize = 2;

#[derive(Clone)]
pub(super) enum Value {
    Number(i64),
    Name(String),
    Sum(String, String),
}

/// Its label is its index plus one.
pub(super) enum Block {
    Assign(String, Value),
    Test(Value),
    /// The `is` or the `end` of a procedure.
    Bracket,
    /// The procedure, and its argument if it has parameters. The next block is the return.
    Call(usize, Option<Value>),
    Return(usize, Option<String>),
}

#[derive(Default)]
pub(super) struct Program {
    pub(super) text: String,
    pub(super) blocks: Vec<Block>,
    /// Within bodies, and not from a call to its return.
    pub(super) flow: Vec<(usize, usize)>,
    /// The `is` and the `end` of each procedure.
    pub(super) brackets: Vec<[usize; 2]>,
    pub(super) start: usize,
    has_parameters: bool,
}

pub(super) fn parameter(procedure: usize) -> String {
    format!("a{procedure}")
}

pub(super) fn result(procedure: usize) -> String {
    format!("r{procedure}")
}

impl Program {
    pub(super) fn random(rng: &mut Rng, has_parameters: bool) -> Self {
        let text = "in g, h, k; out g;\n".to_owned();
        let mut program = Self { text, has_parameters, ..Self::default() };
        let globals = GLOBALS.map(str::to_owned).to_vec();
        for procedure in 0..PROCEDURES {
            let (mut names, mut list) = (globals.clone(), String::new());
            if has_parameters {
                names.extend([parameter(procedure), result(procedure)]);
                list = format!("val {}, res {}", names[3], names[4]);
            }
            let entry =
                program.add(Block::Bracket, &[], &format!("proc p{procedure}({list}) is\n"));
            let mut ends = program.statements(rng, &names, vec![entry], 1);
            // A call stands under a test, so that every body can end.
            let test = program.test(rng, &names, &ends, "if", "then");
            ends = program.statements(rng, &names, vec![test], 0);
            ends = program.call(rng.usize(..PROCEDURES), rng, &names, &ends);
            ends = program.statements(rng, &names, ends, 0);
            program.text += "};\n";
            ends.push(test);
            ends = program.statements(rng, &names, ends, 0);
            let exit = program.add(Block::Bracket, &ends, "end;\n");
            program.brackets.push([entry, exit]);
        }
        program.start = program.blocks.len();
        let mut ends = program.statements(rng, &globals, Vec::new(), 0);
        for procedure in [0, 1, rng.usize(..PROCEDURES)] {
            ends = program.call(procedure, rng, &globals, &ends);
            ends = program.statements(rng, &globals, ends, 1);
        }
        program.add(Block::Bracket, &ends, "skip\n");
        program
    }

    fn add(&mut self, block: Block, after: &[usize], text: &str) -> usize {
        let index = self.blocks.len();
        self.flow.extend(after.iter().map(|&from| (from, index)));
        self.blocks.push(block);
        self.text += text;
        index
    }

    fn statements(
        &mut self,
        rng: &mut Rng,
        names: &[String],
        mut ends: Vec<usize>,
        depth: u32,
    ) -> Vec<usize> {
        for _ in 0..rng.usize(1..3) {
            if depth > 0 && rng.u8(..4) == 0 {
                let test = self.test(rng, names, &ends, "while", "do");
                let inner = self.statements(rng, names, vec![test], depth - 1);
                self.flow.extend(inner.iter().map(|&from| (from, test)));
                self.text += "};\n";
                ends = vec![test];
            } else {
                let (target, (value, text)) = (name(rng, names), value(rng, names));
                let text = format!("{target} := {text};\n");
                ends = vec![self.add(Block::Assign(target, value), &ends, &text)];
            }
        }
        ends
    }

    fn test(
        &mut self,
        rng: &mut Rng,
        names: &[String],
        after: &[usize],
        word: &str,
        then: &str,
    ) -> usize {
        let (value, text) = value(rng, names);
        self.add(Block::Test(value), after, &format!("{word} {text} > 0 {then} {{\n"))
    }

    fn call(
        &mut self,
        procedure: usize,
        rng: &mut Rng,
        names: &[String],
        after: &[usize],
    ) -> Vec<usize> {
        let ((argument, text), target) = (value(rng, names), name(rng, names));
        let list = if self.has_parameters { format!("{text}, {target}") } else { String::new() };
        let call = Block::Call(procedure, self.has_parameters.then_some(argument));
        self.add(call, after, &format!("call p{procedure}({list});\n"));
        vec![self.add(Block::Return(procedure, self.has_parameters.then_some(target)), &[], "")]
    }
}

fn name(rng: &mut Rng, names: &[String]) -> String {
    names[rng.usize(..names.len())].clone()
}

fn value(rng: &mut Rng, names: &[String]) -> (Value, String) {
    let (left, right, number) = (name(rng, names), name(rng, &names[..2]), rng.i64(1..3));
    match rng.u8(..4) {
        0 => (Value::Number(number), number.to_string()),
        1 => (Value::Name(left.clone()), left),
        _ => (Value::Sum(left.clone(), right.clone()), format!("{left} + {right}")),
    }
}
