//! A whole program, and what its variables are.

use std::collections::{BTreeMap, BTreeSet};

use super::expr::Expr;
use super::stmt::{Declared, Procedure, Stmt, blocks, statements};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub inputs: Option<Vec<String>>,
    pub outputs: Option<Vec<String>>,
    /// Variables that only a declaration mentions, unless they are in `declared`.
    pub unused: BTreeSet<String>,
    /// The top level's declarations that mean something: of arrays, and beside procedures all.
    pub declared: Declared,
    /// With the definitions, where they stand.
    pub body: Vec<Stmt>,
}

/// How many indices each array takes. Numbers are absent.
pub type Ranks = BTreeMap<String, usize>;

impl Program {
    pub fn blocks(&self) -> Vec<&Stmt> {
        blocks(&self.body)
    }

    pub fn statements(&self) -> Vec<&Stmt> {
        statements(&self.body)
    }

    pub fn procedures(&self) -> impl Iterator<Item = &Procedure> {
        self.body.iter().filter_map(|it| if let Stmt::Define(it) = it { Some(&**it) } else { None })
    }

    pub fn procedure(&self, name: &str) -> Option<&Procedure> {
        self.procedures().find(|procedure| procedure.name == name)
    }

    pub fn is_extended(&self) -> bool {
        !self.declared.is_empty() || self.statements().iter().any(|stmt| stmt.is_extended())
    }

    /// As [`crate::read`] gives it back: the parser makes no tree of a formula.
    pub fn without_annotations(&self) -> Program {
        fn strip(body: &mut Vec<Stmt>) {
            body.retain(|stmt| !matches!(stmt, Stmt::Annotation(..)));
            body.iter_mut().flat_map(Stmt::bodies_mut).for_each(strip);
        }
        let mut program = self.clone();
        strip(&mut program.body);
        program
    }

    /// Whether `for-bound` matters to it.
    pub fn has_counted_loop(&self) -> bool {
        self.statements().iter().any(|stmt| matches!(stmt, Stmt::For(it) if it.is_counted))
    }

    /// The name of every variable, whatever its scope.
    pub fn names(&self) -> BTreeSet<String> {
        let ports = self.inputs.iter().chain(&self.outputs).flatten();
        let declared = self.unused.iter().chain(self.declared.keys());
        let mut names: BTreeSet<String> = ports.chain(declared).cloned().collect();
        for stmt in self.statements() {
            names.extend(stmt.targets().into_iter().chain(stmt.uses().map(str::to_owned)));
            match stmt {
                Stmt::Let(name, ..) => names.extend([name.clone()]),
                Stmt::Define(it) => names.extend(it.own_names().cloned()),
                _ => {}
            }
        }
        names
    }

    pub fn instructions(&self) -> usize {
        self.blocks().iter().filter(|block| matches!(block, Stmt::Assign(..))).count()
    }

    pub fn operations(&self) -> usize {
        let run = self.statements().into_iter().filter(|it| !matches!(it, Stmt::Annotation(..)));
        run.map(|stmt| stmt.operations().count()).sum()
    }

    /// Which names hold arrays. Only a resolved program has one answer for each name.
    pub fn ranks(&self) -> Ranks {
        let own = self.procedures().flat_map(|procedure| &procedure.declared);
        let sized = self.declared.iter().chain(own).filter(|(_, length)| length.is_some());
        let mut ranks: Ranks = sized.map(|(name, _)| (name.clone(), 1)).collect();

        let mut alike: Vec<(Expr, Expr)> = Vec::new();
        for stmt in self.statements() {
            let exprs = stmt.exprs().into_iter().chain(stmt.places());
            for part in exprs.flat_map(Expr::parts) {
                match part {
                    Expr::Element(..) => require_rank(&mut ranks, part, 0),
                    Expr::Call(name, arguments) => alike.extend(self.passed(name, arguments, &[])),
                    _ => {}
                }
            }
            match stmt {
                Stmt::Assign(name, value) | Stmt::Let(name, Some(value), _) => {
                    alike.push((Expr::variable(name), value.clone()));
                }
                Stmt::Store(places, values) => {
                    alike.extend(places.iter().cloned().zip(values.iter().cloned()));
                }
                Stmt::Call(name, arguments, results) => {
                    alike.extend(self.passed(name, arguments, results));
                }
                _ => {}
            }
        }
        // A round for each link of the longest chain, so that even `a[0] := a` comes to an end.
        for _ in 0..alike.len() {
            let before = ranks.clone();
            for (one, other) in &alike {
                let rank = one.rank(&ranks).max(other.rank(&ranks));
                require_rank(&mut ranks, one, rank);
                require_rank(&mut ranks, other, rank);
            }
            if ranks == before {
                break;
            }
        }
        ranks
    }

    /// Each parameter and result of a call, with what stands for it.
    fn passed(&self, name: &str, arguments: &[Expr], results: &[String]) -> Vec<(Expr, Expr)> {
        let Some(callee) = self.procedure(name) else { return Vec::new() };
        let formal = callee.parameters.iter().chain(&callee.results).map(|it| Expr::variable(it));
        let results = results.iter().map(|it| Expr::variable(it));
        formal.zip(arguments.iter().cloned().chain(results)).collect()
    }
}

impl Procedure {
    /// Its parameters, results and declared names. Once it is resolved, these are all its locals.
    pub fn own_names(&self) -> impl Iterator<Item = &String> {
        self.parameters.iter().chain(&self.results).chain(self.declared.keys())
    }
}

impl Expr {
    /// How many indices its value takes.
    pub fn rank(&self, ranks: &Ranks) -> usize {
        match self {
            Expr::Variable(name) => ranks.get(name).copied().unwrap_or(0),
            Expr::Element(array, _) => array.rank(ranks).saturating_sub(1),
            Expr::Array(items) => 1 + items.iter().map(|it| it.rank(ranks)).max().unwrap_or(0),
            _ => 0,
        }
    }
}

/// Notes that the value of an expression takes at least so many indices.
fn require_rank(ranks: &mut Ranks, expr: &Expr, rank: usize) {
    match expr {
        Expr::Variable(name) if rank > expr.rank(ranks) => drop(ranks.insert(name.clone(), rank)),
        Expr::Element(array, _) => require_rank(ranks, array, rank + 1),
        Expr::Array(items) if rank > 1 => {
            items.iter().for_each(|item| require_rank(ranks, item, rank - 1));
        }
        _ => {}
    }
}
