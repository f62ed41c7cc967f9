//! Which variable each name stands for, from the words of the manual.

use std::collections::{BTreeMap, BTreeSet};

use super::expr::Expr;
use super::program::Program;
use super::stmt::{Declared, For, Kind, Procedure, Stmt, statements};

impl Program {
    /// The same program, in which no two variables have one name. A global keeps its name. A local
    /// of `p` is `x@p`, and the variable of a `let` is `x@1`. Each procedure declares all of its
    /// own. What stands before the `@` is how it is written.
    pub fn resolved(&self) -> Program {
        let apart = Program { body: Renamer::default().body(&self.body), ..self.clone() };
        // Arrays are global, and which names are arrays shows only once they are resolved.
        let mut arrays = BTreeSet::new();
        loop {
            let localised = |stmt: &Stmt| match stmt {
                Stmt::Define(it) => Stmt::Define(Box::new(apart.localised(it, &arrays))),
                other => other.clone(),
            };
            let program =
                Program { body: apart.body.iter().map(localised).collect(), ..self.clone() };
            let known = arrays.len();
            arrays.extend(program.ranks().into_keys().filter(|name| name.contains('@')));
            if arrays.len() == known {
                return program;
            }
        }
    }

    /// The global variables, arrays too.
    pub fn variables(&self) -> BTreeSet<String> {
        let has_scopes =
            self.statements().iter().any(|it| matches!(it, Stmt::Let(..) | Stmt::Define(_)));
        let mut names = if has_scopes { self.resolved().names() } else { self.names() };
        names.retain(|name| !name.contains('@'));
        names
    }

    /// The `out` variables, or else by the lecture's rule.
    pub fn live_at_end(&self) -> Vec<String> {
        let visible = || self.variables().into_iter().filter(|name| !name.starts_with('_'));
        self.outputs.clone().unwrap_or_else(|| visible().collect())
    }

    fn localised(&self, procedure: &Procedure, arrays: &BTreeSet<String>) -> Procedure {
        let local = |name: &String| match name.contains('@') {
            true => name.clone(),
            false => format!("{name}@{}", procedure.name),
        };
        let mut declared: Declared = procedure.declared.clone();
        for stmt in statements(&procedure.body) {
            if let Stmt::Let(name, ..) = stmt {
                declared.insert(name.clone(), None);
            }
            let assigns_locals = matches!(procedure.kind, Kind::WithResults | Kind::Function);
            for name in stmt.targets() {
                if assigns_locals && !self.declares(&name) && !arrays.contains(&local(&name)) {
                    declared.entry(name).or_default();
                }
            }
        }
        let ports = || procedure.parameters.iter().chain(&procedure.results);
        declared.retain(|name, _| ports().all(|port| port != name));
        let names =
            ports().chain(declared.keys()).map(|name| (name.clone(), local(name))).collect();
        Procedure {
            kind: procedure.kind,
            name: procedure.name.clone(),
            parameters: procedure.parameters.iter().map(local).collect(),
            results: procedure.results.iter().map(local).collect(),
            declared: declared.iter().map(|(name, &length)| (local(name), length)).collect(),
            body: Renamer { names, lets: 0 }.body(&procedure.body),
        }
    }

    fn declares(&self, name: &String) -> bool {
        self.declared.contains_key(name)
            || self.inputs.iter().chain(&self.outputs).any(|ports| ports.contains(name))
    }
}

/// Renames some variables, and gives each `let` a variable of its own unless it has one.
#[derive(Default)]
struct Renamer {
    names: BTreeMap<String, String>,
    lets: usize,
}

impl Renamer {
    fn body(&mut self, body: &[Stmt]) -> Vec<Stmt> {
        body.iter().map(|stmt| self.stmt(stmt)).collect()
    }

    fn stmt(&mut self, stmt: &Stmt) -> Stmt {
        let all = &self.names;
        let expr = |it: &Expr| renamed(it, all);
        let exprs = |list: &[Expr]| list.iter().map(expr).collect();
        let name = |it: &String| all.get(it).unwrap_or(it).clone();
        let names = |list: &[String]| list.iter().map(name).collect();
        match stmt {
            Stmt::Assign(target, value) => Stmt::Assign(name(target), expr(value)),
            Stmt::Skip | Stmt::Break | Stmt::Continue => stmt.clone(),
            Stmt::Read(targets) => Stmt::Read(names(targets)),
            Stmt::Havoc(targets) => Stmt::Havoc(names(targets)),
            Stmt::ReadInto(places) => Stmt::ReadInto(exprs(places)),
            Stmt::Print(items) => Stmt::Print(exprs(items)),
            Stmt::Assert(test) => Stmt::Assert(expr(test)),
            Stmt::Annotation(role, formula) => Stmt::Annotation(*role, expr(formula)),
            Stmt::Store(places, values) => Stmt::Store(exprs(places), exprs(values)),
            Stmt::Update(place, operator, value) => {
                Stmt::Update(expr(place), operator, expr(value))
            }
            Stmt::Call(callee, arguments, results) => {
                Stmt::Call(callee.clone(), exprs(arguments), names(results))
            }
            Stmt::Return(value) => Stmt::Return(value.as_ref().map(expr)),
            Stmt::If(test, then, other) => Stmt::If(expr(test), self.body(then), self.body(other)),
            Stmt::While(test, body) => Stmt::While(expr(test), self.body(body)),
            Stmt::Repeat(body, test) => {
                let test = expr(test);
                Stmt::Repeat(self.body(body), test)
            }
            Stmt::For(it) => Stmt::For(Box::new(For {
                is_counted: it.is_counted,
                test: expr(&it.test),
                init: self.stmt(&it.init),
                step: self.stmt(&it.step),
                body: self.body(&it.body),
            })),
            Stmt::Define(it) => {
                Stmt::Define(Box::new(Procedure { body: self.body(&it.body), ..*it.clone() }))
            }
            Stmt::Let(old, value, body) => {
                let (value, outer) = (value.as_ref().map(expr), all.clone());
                self.lets += 1;
                let new =
                    if old.contains('@') { old.clone() } else { format!("{old}@{}", self.lets) };
                self.names.insert(old.clone(), new.clone());
                let body = self.body(body);
                self.names = outer;
                Stmt::Let(new, value, body)
            }
        }
    }
}

fn renamed(expr: &Expr, names: &BTreeMap<String, String>) -> Expr {
    match expr {
        Expr::Variable(name) => Expr::variable(names.get(name).unwrap_or(name)),
        Expr::Quantified(_, bound, _) => {
            let mut free = names.clone();
            free.retain(|name, _| !bound.contains(name));
            expr.map_operands(|body| renamed(body, &free))
        }
        _ => expr.map_operands(|operand| renamed(operand, names)),
    }
}
