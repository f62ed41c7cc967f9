//! The opportunities of `catalogue.txt`, and whether an optimised program takes one.

use crate::ast::Stmt;
use crate::read;

/// An operation or a test in a loop counts this many times.
const PASSES: usize = 10;

pub struct Opportunity {
    pub name: String,
    /// Both are WHILE and C at once, without a header.
    pub code: String,
    pub by_hand: String,
}

pub fn opportunities() -> Vec<Opportunity> {
    let text = include_str!("../catalogue.txt").replace("\n  =>", " =>");
    let entry = |line: &str| {
        let (name, rest) = line.split_once(": ").expect("a name");
        let (code, by_hand) = rest.split_once(" => ").expect("a version optimised by hand");
        Opportunity { name: name.to_owned(), code: code.to_owned(), by_hand: by_hand.to_owned() }
    };
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(entry).collect()
}

pub fn as_while(code: &str) -> String {
    format!("in a, b, c, n; out x, y;\n{code}\n")
}

pub fn as_c(code: &str) -> String {
    format!(
        "void print(long); long out_x, out_y;\n\
         void f(long a, long b, long c, long n) {{ long x, y, t, u, i, j; {code} out_x = x; out_y = y; }}\n"
    )
}

impl Opportunity {
    /// Whether a program has no more operations, and no more tests, than the one made by hand.
    pub fn is_taken_by(&self, optimised: &str) -> bool {
        let [found, best] =
            [optimised, &as_while(&self.by_hand)].map(|it| cost(&read::program(it).body));
        found[0] <= best[0] && found[1] <= best[1]
    }
}

fn cost(body: &[Stmt]) -> [usize; 2] {
    let sum = |one: [usize; 2], other: [usize; 2]| [one[0] + other[0], one[1] + other[1]];
    let of_statement = |stmt: &Stmt| {
        let own = stmt.operations().count();
        match stmt {
            Stmt::If(_, then, otherwise) => sum([own, 1], sum(cost(then), cost(otherwise))),
            Stmt::While(_, body) => sum([own, 1], cost(body)).map(|it| it * PASSES),
            // No version made by hand keeps one.
            Stmt::For(_) | Stmt::Repeat(..) => [usize::from(u16::MAX); 2],
            _ => [own, 0],
        }
    };
    body.iter().map(of_statement).fold([0, 0], sum)
}
