//! Every procedure is defined once, and called with the arguments that it takes.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Faults;
use crate::unstable::{BlockForm, ExprForm, Procedure, ProcedureId};
use crate::{BlockId, ExprKind, ProblemKind, StmtId, TokenId, Tree};

pub(super) fn definitions(tree: &mut Tree, new: &Range<ProcedureId>, faults: &mut Faults) {
    if tree.procedures.is_empty() {
        return;
    }
    let mut by_name = vec![None; tree.symbols.len()];
    for (id, procedure) in tree.procedures.ids().zip(tree.procedures.iter()) {
        let mut twice = |name: TokenId| {
            report(tree, procedure.stmt, name, "is defined twice: rename one of them", faults);
        };
        if *by_name[tree.tokens[procedure.name].symbol as usize].get_or_insert(id) != id {
            twice(procedure.name);
        }
        if !new.contains(&id) {
            continue;
        }
        for names in [&procedure.parameters, &procedure.results] {
            let mut seen = FxHashSet::default();
            names
                .iter()
                .filter(|&&name| !seen.insert(tree.tokens[name].symbol))
                .for_each(|&name| twice(name));
        }
    }
    tree.names.procedures = by_name;
}

pub(super) fn blocks(tree: &Tree, blocks: Range<BlockId>, faults: &mut Faults) {
    for (id, block) in blocks.clone().zip(tree.blocks.slice(&blocks)) {
        if block.form == BlockForm::Call && !tree.stmts[block.stmt].is_broken {
            statement(tree, id, faults);
        }
        for node in block.exprs.clone().filter(|_| !tree.procedures.is_empty()) {
            if let ExprKind::Call { arguments, .. } = tree.exprs[node].kind
                && let ExprForm::Call(callee) = tree.form(node)
            {
                let call = Call {
                    block: id,
                    name: tree.exprs[node].tokens.start,
                    values: arguments.into(),
                    results: 0,
                };
                call.check(tree, &tree.procedures[callee], faults);
            }
        }
    }
}

fn statement(tree: &Tree, block: BlockId, faults: &mut Faults) {
    let stmt = tree.blocks[block].stmt;
    let Some(name) = tree.callee_name(block) else { return faults.mark(stmt) };
    let Some(callee) = tree.callee(block) else {
        if tree.file.is_partial || tree.blocks[block].is_excused {
            return faults.mark(stmt);
        }
        let word = tree.token_text(name);
        let defined = tree.procedures.iter().take(1_000).map(|it| tree.token_text(it.name));
        let is_near = |other: &&str| {
            (3..40).contains(&word.len())
                && other.len() < 40
                && strsim::osa_distance(word, other) == 1
        };
        let fault = match defined
            .chain(["print", "write", "read", "assert", "return"])
            .find(is_near)
        {
            Some(other) => format!("is not defined: did you mean `{other}`?"),
            None => "is not defined: only an expression can call an unknown function".to_owned(),
        };
        return report(tree, stmt, name, &fault, faults);
    };
    let (values, results) = (tree.roots(block).len(), tree.blocks[block].targets.len());
    Call { block, name, values, results }.check(tree, &tree.procedures[callee], faults);
}

struct Call {
    block: BlockId,
    name: TokenId,
    values: usize,
    results: usize,
}

impl Call {
    fn check(self, tree: &Tree, callee: &Procedure, faults: &mut Faults) {
        let (values, results) = (callee.parameters.len(), callee.results.len());
        let block = &tree.blocks[self.block];
        if (self.values, self.results) == (values, results) {
            return;
        }
        if tree.stmts[callee.stmt].is_broken || block.is_excused {
            return faults.mark(block.stmt);
        }
        let count = |count: usize, noun: &str| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        let given = self.values + self.results;
        let fault = if results == 0 && self.results == 0 {
            format!("takes {}, but gets {given}", count(values, "argument"))
        } else if tree.callee_name(self.block) != Some(self.name) {
            "has results, so a call of it must be a statement".to_owned()
        } else {
            let takes =
                format!("takes {} and {}", count(values, "argument"), count(results, "result"));
            match given == values + results && self.results < results {
                true if callee.kind == crate::unstable::ProcedureKind::Textbook => {
                    format!("{takes}: each result must be a variable")
                }
                true => format!("{takes}: each result must be a variable, after a `;`"),
                false => format!("{takes}, but gets {} and {}", self.values, self.results),
            }
        };
        report(tree, block.stmt, self.name, &fault, faults);
    }
}

fn report(tree: &Tree, stmt: StmtId, name: TokenId, fault: &str, faults: &mut Faults) {
    let message = format!("`{}` {fault}", tree.token_text(name));
    faults.report(stmt, ProblemKind::Type, tree.tokens[name].span, message);
}
