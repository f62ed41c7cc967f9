//! Statements and programs on one line, with braces around every body.

use std::fmt;

use super::expr::Expr;
use super::program::Program;
use super::stmt::{Declared, For, Kind, Procedure, Role, Stmt};

/// A call is written as that of a procedure with results.
impl fmt::Display for Stmt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&statement(&Program::default(), self))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unused = Some(Vec::from_iter(self.unused.clone())).filter(|names| !names.is_empty());
        for (keyword, names) in [("in", &self.inputs), ("out", &self.outputs), ("var", &unused)] {
            if let Some(names) = names {
                write!(formatter, "{}; ", format!("{keyword} {}", names.join(", ")).trim_end())?;
            }
        }
        write!(formatter, "{}{}", declarations(&self.declared), sequence(self, &self.body))
    }
}

fn sequence(program: &Program, body: &[Stmt]) -> String {
    body.iter().map(|stmt| statement(program, stmt)).collect::<Vec<_>>().join("; ")
}

fn statement(program: &Program, stmt: &Stmt) -> String {
    let braced = |body: &[Stmt]| format!("{{ {} }}", sequence(program, body));
    match stmt {
        Stmt::Assign(target, value) => format!("{target} := {value}"),
        Stmt::Skip => "skip".to_owned(),
        Stmt::Read(targets) => format!("read {}", list(targets)),
        Stmt::ReadInto(places) => format!("read {}", list(places)),
        Stmt::Havoc(targets) => format!("havoc {}", list(targets)),
        Stmt::Print(items) => format!("print {}", list(items)),
        Stmt::Assert(test) => format!("assert {test}"),
        Stmt::If(test, then, other) if other.is_empty() => {
            format!("if {test} then {}", braced(then))
        }
        Stmt::If(test, then, other) => {
            format!("if {test} then {} else {}", braced(then), braced(other))
        }
        Stmt::While(test, body) => format!("while {test} do {}", braced(body)),
        Stmt::Store(places, values) => format!("{} := {}", list(places), list(values)),
        Stmt::Update(place, operator, value) => format!("{place} {operator}= {value}"),
        Stmt::Call(name, arguments, results) if results.is_empty() => {
            format!("call {name}({})", list(arguments))
        }
        Stmt::Call(name, arguments, results) => {
            let separator = match program.procedure(name).map(|callee| callee.kind) {
                Some(Kind::Textbook) if arguments.is_empty() => "",
                Some(Kind::Textbook) => ", ",
                _ => "; ",
            };
            format!("call {name}({}{separator}{})", list(arguments), list(results))
        }
        Stmt::Return(None) => "return".to_owned(),
        Stmt::Return(Some(value)) => format!("return {value}"),
        Stmt::Break => "break".to_owned(),
        Stmt::Continue => "continue".to_owned(),
        Stmt::For(it) => format!("for {} {}", loop_header(it), braced(&it.body)),
        Stmt::Repeat(body, test) => format!("repeat {} until {test}", braced(body)),
        Stmt::Let(name, Some(value), body) => format!("let {name} := {value} in {}", braced(body)),
        Stmt::Let(name, None, body) => format!("{{ var {name}; {} }}", sequence(program, body)),
        Stmt::Annotation(Role::Pre, formula) => format!("Pre({formula})"),
        Stmt::Annotation(Role::Invariant, formula) => format!("Inv({formula})"),
        Stmt::Annotation(Role::Post, formula) => format!("Post({formula})"),
        Stmt::Define(it) => {
            let (declared, body) = (declarations(&it.declared), sequence(program, &it.body));
            format!("{} {{ {declared}{body} }}", header(it))
        }
    }
}

fn loop_header(For { is_counted, init, test, step, .. }: &For) -> String {
    match test {
        Expr::Binary("<=", _, bound) if *is_counted => format!("{init} to {bound} do"),
        Expr::Binary(_, _, bound) if *is_counted => format!("{init} downto {bound} do"),
        _ => format!("({init}; {test}; {step})"),
    }
}

fn header(Procedure { kind, name, parameters, results, .. }: &Procedure) -> String {
    match kind {
        Kind::Textbook => {
            let values = parameters.iter().map(|it| format!("val {it}"));
            let marked = Vec::from_iter(values.chain(results.iter().map(|it| format!("res {it}"))));
            format!("proc {name}({})", list(&marked))
        }
        Kind::Plain => format!("proc {name}({})", list(parameters)),
        Kind::WithResults => format!("procedure {name}({}; {})", list(parameters), list(results)),
        Kind::Function => format!("func {name}({})", list(parameters)),
    }
}

fn declarations(declared: &Declared) -> String {
    let declaration = |(name, length): (&String, &Option<usize>)| match length {
        Some(length) => format!("int {name}[{length}]; "),
        None => format!("var {name}; "),
    };
    declared.iter().map(declaration).collect()
}

fn list(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}
