//! Small random changes: to a text, as typing makes them, and to a tree, as a slip does.

use fastrand::Rng;

use super::style::pick;
use crate::ast::{Expr, Program, Stmt};

const SCRAPS: &[&str] = &[
    "", "", "", " ", "\n", "\r", "\t", ";", ",", "(", ")", "{", "}", "[", "]", "]7", "^", ":=",
    "=", "<-", "-", "/", "%", "\"", "/*", "*/", "(*", "//", "x", "0", " y := x;", " if ", " then ",
    " else ", " while ", " do ", " end ", " fi ", " begin ", " in ", " out x;", " read ", " int ",
    " for ", " not ", "f(", "é", "😀", "³", "←", "\u{a0}", "\u{feff}", "\u{301}", "\0",
];

/// Replaces a few characters with a scrap, or with another part of the text.
pub fn damage(text: &str, rng: &mut Rng) -> String {
    let mut span = |longest: usize| {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        start..text.floor_char_boundary(start + rng.usize(..=longest))
    };
    let (replaced, elsewhere) = (span(4), &text[span(30)]);
    let inserted = if rng.u8(..5) == 0 { elsewhere } else { pick(rng, SCRAPS) };
    [&text[..replaced.start], inserted, &text[replaced.end..]].concat()
}

/// Mostly whole lines come and go, so that the text is often free of errors.
pub fn edit(text: &str, original: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    let other = rng.choice(Vec::from_iter(original.split_inclusive('\n'))).unwrap_or_default();
    let at = rng.usize(..=lines.len());
    let half_typed =
        format!("{}\n", other[..other.floor_char_boundary(rng.usize(..=other.len()))].trim_end());
    match rng.u8(..10) {
        0..2 => return damage(text, rng),
        2..5 => return original.to_owned(),
        5 => lines.insert(at, &half_typed),
        6 | 7 => lines.insert(at, other),
        _ => drop(lines.drain(at..lines.len().min(at + 1))),
    }
    lines.concat()
}

/// Joins some lines and indents others anew, which may move the end of a bare body.
pub fn reflow(text: &str, rng: &mut Rng) -> String {
    let mut result = String::new();
    for line in text.split_inclusive('\n') {
        let follows_separator = result.trim_end().ends_with(';');
        match rng.u8(..10) {
            0..3 if follows_separator => {
                result = format!("{} {}", result.trim_end(), line.trim_start())
            }
            3..5 => result += &(" ".repeat(rng.usize(..8)) + line.trim_start_matches([' ', '\t'])),
            _ => result += line,
        }
    }
    result
}

/// Changes one expression or the order of two statements, which may or may not change the meaning.
pub fn vary(program: &Program, rng: &mut Rng) -> Program {
    let arrays = program.resolved().ranks().into_keys();
    let arrays = Vec::from_iter(arrays.filter_map(|it| it.split('@').next().map(str::to_owned)));
    let mut program = program.clone();
    vary_body(&mut program.body, &arrays, rng);
    program
}

fn vary_body(body: &mut [Stmt], arrays: &[String], rng: &mut Rng) {
    let index = rng.usize(..body.len());
    match &mut body[index] {
        Stmt::Assign(name, value) if !arrays.contains(name) => *value = vary_expr(value, rng),
        Stmt::Update(_, _, value) | Stmt::Return(Some(value)) => *value = vary_expr(value, rng),
        Stmt::Store(_, values) => values[0] = vary_expr(&values[0], rng),
        Stmt::For(it) => vary_body(&mut it.body, arrays, rng),
        Stmt::Define(it) => vary_body(&mut it.body, arrays, rng),
        Stmt::Repeat(inner, _) | Stmt::Let(_, _, inner) => vary_body(inner, arrays, rng),
        Stmt::If(_, inner, _) | Stmt::While(_, inner) => vary_body(inner, arrays, rng),
        _ => body.swap(index, index.saturating_sub(1)),
    }
}

fn vary_expr(expr: &Expr, rng: &mut Rng) -> Expr {
    match expr.clone() {
        Expr::Binary(operator, left, right) if rng.bool() => Expr::Binary(operator, right, left),
        Expr::Binary(_, left, right) => Expr::Binary(pick(rng, &["+", "-", "*"]), left, right),
        Expr::Number(value) => Expr::Number(value + 1),
        Expr::Negate(operand) => Expr::binary("-", Expr::number(0), *operand),
        other => Expr::binary("*", other, Expr::number(rng.i32(0..=2))),
    }
}
