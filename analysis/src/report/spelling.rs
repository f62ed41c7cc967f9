//! Facts as sorted text, in the names that hold at a point.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;

use crate::answers::{Error, Side};
use crate::collections::IdVec;
use crate::dataflow::interprocedural::{Fact, Home, Linked, Problem, RowId, StepKind};
use crate::dataflow::tabulate::Element;
use crate::ir::{BlockId, BodyId, ExprId, ExprKind, Term, Var, write_term};

/// One element may be an expression with thousands of operands.
const MAX_BYTES: usize = 256 << 20;
/// It follows a variable's name once for each namesake that hides it.
pub(crate) const HIDDEN: &str = "@outer";

/// What can be named at a point. Points with equal views spell alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct View {
    body: BodyId,
    /// `NONE` where no variable of block scope can be named.
    block: BlockId,
    /// What the block declares can be named too.
    is_after: bool,
}

pub(super) struct Speller<'a> {
    problem: &'a Problem<'a>,
    /// By body and name, the variables that are not global, outermost first.
    locals: FxHashMap<(BodyId, &'a str), Vec<Var>>,
    has_scopes: IdVec<BodyId, bool>,
    /// The expressions as they are spelled where no name is hidden.
    texts: OnceCell<IdVec<ExprId, OnceCell<String>>>,
    bytes: Cell<usize>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        let Linked { body, homes, frames, .. } = problem.linked;
        let mut locals: FxHashMap<_, Vec<Var>> = FxHashMap::default();
        let mut has_scopes = IdVec::filled(false, frames.end());
        for (var, &home) in homes.entries() {
            if let Home::Procedure(owner) | Home::Blocks(owner, _) = home {
                locals.entry((owner, body.name(var))).or_default().push(var);
                has_scopes[owner] |= home != Home::Procedure(owner);
            }
        }
        let start =
            |&var: &Var| if let Home::Blocks(_, it) = homes[var] { Some(it.start) } else { None };
        locals.values_mut().for_each(|namesakes| namesakes.sort_by_key(start));
        Self { problem, locals, has_scopes, texts: OnceCell::new(), bytes: Cell::new(0) }
    }

    /// Between a call and its return, that of the callee.
    pub(super) fn view(&self, row: RowId, side: Side) -> View {
        let linked = self.problem.linked;
        let row = &linked.rows[row];
        let whole = |body: BodyId| View { body, block: BlockId::NONE, is_after: false };
        match (side, linked.steps[row.steps.start].kind, linked.steps[row.steps.end - 1].kind) {
            (Side::Entry, StepKind::Return(callee), _)
            | (Side::Exit, _, StepKind::Call(callee)) => whole(callee),
            _ if !self.has_scopes[row.body] => whole(row.body),
            _ => View { body: row.body, block: row.block, is_after: side == Side::Exit },
        }
    }

    fn is_in_scope(&self, var: Var, view: View) -> bool {
        match self.problem.linked.homes[var] {
            Home::Global => true,
            Home::Procedure(owner) => owner == view.body,
            Home::Blocks(owner, extent) => {
                let is_declared = || view.is_after && extent.start == view.block + 1;
                owner == view.body && (extent.contains(view.block) || is_declared())
            }
            Home::Nowhere => false,
        }
    }

    /// How many namesakes hide a variable. `None` if it is not in scope.
    fn depth(&self, var: Var, view: View) -> Option<usize> {
        if !self.is_in_scope(var, view) {
            return None;
        }
        let namesakes = self.locals.get(&(view.body, self.problem.linked.body.name(var)));
        let inner = namesakes.into_iter().flatten().rev().take_while(|&&other| other != var);
        Some(inner.filter(|&&other| self.is_in_scope(other, view)).count())
    }

    pub(super) fn name(&self, var: Var, view: View) -> Option<String> {
        let depth = self.depth(var, view)?;
        Some(self.problem.linked.body.name(var).to_owned() + &HIDDEN.repeat(depth))
    }

    fn expression(&self, expr: ExprId, view: View) -> Option<String> {
        let Linked { body, .. } = self.problem.linked;
        let mut hidden = FxHashMap::default();
        if !self.locals.is_empty() || self.problem.linked.has_procedures() {
            for var in body.variables_of(expr) {
                if self.depth(var, view)? > 0 {
                    hidden.insert(var, self.name(var, view)?);
                }
            }
        }
        if hidden.is_empty() {
            let texts = self.texts.get_or_init(|| IdVec::filled(OnceCell::new(), body.exprs.end()));
            return Some(texts[expr].get_or_init(|| body.show(expr)).clone());
        }
        let mut text = String::new();
        write_term(&mut text, None, expr, &|expr: ExprId| match body.exprs[expr].kind {
            ExprKind::Variable(var) if hidden.contains_key(&var) => Term::Word(&hidden[&var]),
            _ => body.term(expr),
        });
        Some(text)
    }

    /// `None` if it has a variable that is not in scope.
    pub(super) fn element(&self, element: &Element, view: View) -> Option<String> {
        let name = |var: &Var| self.name(*var, view);
        Some(match element {
            Element::Variable(var) => name(var)?,
            Element::Expression(expr) => self.expression(*expr, view)?,
            Element::Definition(var, Some(label)) => format!("({}, {label})", name(var)?),
            Element::Definition(var, None) => format!("({}, ?)", name(var)?),
            Element::Assignment(var, value) => {
                format!("{} = {}", name(var)?, self.expression(*value, view)?)
            }
            Element::Value(var, value) => format!("{} = {value}", name(var)?),
            Element::Range(var, range) => format!("{} in {range}", name(var)?),
        })
    }

    pub(super) fn set(&self, fact: &Fact, view: View) -> Result<Vec<String>, Error> {
        let elements = self.problem.framework.elements(fact);
        let mut texts = Vec::with_capacity(elements.len());
        for text in elements.iter().filter_map(|element| self.element(element, view)) {
            self.bytes.set(self.bytes.get() + text.len());
            if self.bytes.get() > MAX_BYTES {
                return Err(Error::limit("the result is larger than the limit of 256 MiB"));
            }
            texts.push(text);
        }
        texts.sort_unstable();
        Ok(texts)
    }

    /// `None` is a ⊥ without elements to list.
    pub(super) fn set_or_bottom(
        &self,
        fact: Option<&Fact>,
        view: View,
    ) -> Result<Option<Vec<String>>, Error> {
        fact.filter(|fact| fact.is_listable()).map(|fact| self.set(fact, view)).transpose()
    }
}

/// A set as an answer has it.
pub(crate) fn braces(set: Option<&[String]>) -> String {
    set.map_or_else(|| "⊥".to_owned(), |set| format!("{{{}}}", set.join(", ")))
}
