//! Whether and how a file declares its variables.

use rustc_hash::{FxHashMap, FxHashSet};
use while_ls_syntax::{Dialect, Span, StmtId, TokenId, TokenKind, Tree};

use crate::ir::{Role, Scope, Var};
use crate::lower::Locator;
use crate::rewrite::outline::{declaration_list, statement_at};

pub(super) struct Style {
    /// At least half of the body's variables are declared.
    pub(super) declares: bool,
    /// Some declaration has an initialiser.
    pub(super) initialises: bool,
    keyword: String,
    /// What follows the names: ` : int`, or nothing.
    annotation: String,
}

impl Style {
    pub(super) fn of(
        locator: Locator<'_>,
        dialect: &Dialect,
        declarators: &FxHashMap<Var, StmtId>,
    ) -> Self {
        let (tree, body) = (locator.tree, locator.body);
        let is_number = |&stmt: &StmtId| {
            tree.declarator(stmt)
                .is_some_and(|it| !tree.binding_info(tree.binding(it.name)).is_array)
        };
        let in_file =
            || tree.declared.iter().take(100).map(|&name| statement_at(tree, name)).find(is_number);
        let model = declarators.values().copied().min().or_else(in_file);

        let ports: FxHashSet<Var> =
            body.inputs.iter().chain(&body.outputs).flatten().copied().collect();
        let statements =
            body.blocks.ids().filter(|&block| body.blocks[block].role == Role::Statement);
        let is_declared = |var: Var| {
            locator.token_of(var).is_some_and(|it| tree.binding_info(tree.binding(it)).is_declared)
        };
        let assigned: FxHashSet<Var> =
            statements.flat_map(|block| body.targets(block)).map(|it| it.var).collect();
        let counts = |var: &&Var| {
            !body.variables[**var].is_array && body.variables[**var].scope != Scope::Block
        };
        let undeclared = assigned
            .iter()
            .filter(counts)
            .filter(|&var| !is_declared(*var) && !ports.contains(var))
            .count();
        let declared = assigned
            .iter()
            .filter(counts)
            .filter(|&&var| is_declared(var))
            .count()
            .max(declarators.len());

        let has_value =
            |stmt: &StmtId| tree.declarator(*stmt).is_some_and(|it| it.initialiser.is_some());
        let list = model.map(|model| declaration_list(tree, model));
        Self {
            declares: model.is_some() && declared >= undeclared,
            initialises: declarators.values().chain(&model).any(has_value),
            keyword: list.as_ref().map_or_else(
                || dialect.keyword("var"),
                |list| tree.token_text(tree.stmts[list.start].tokens.start).to_owned(),
            ),
            annotation: list
                .into_iter()
                .flatten()
                .filter(is_number)
                .find_map(|stmt| annotation(tree, stmt))
                .unwrap_or_default(),
        }
    }

    pub(super) fn declaration(&self, names: &str) -> String {
        format!("{} {names}{}", self.keyword, self.annotation)
    }
}

/// The ` : T` after a declarator's name, with the author's spaces.
pub(super) fn annotation(tree: &Tree, stmt: StmtId) -> Option<String> {
    let name: TokenId = tree.declarator(stmt)?.name;
    let span = Span::new(tree.tokens[name].span.end, tree.tokens.get(name as usize + 2)?.span.end);
    let is_plain = tree.comments_in(span).is_empty() && !tree.slice(span).contains(['\n', '\r']);
    (tree.tokens[name + 1].kind == TokenKind::Colon).then(|| {
        if is_plain {
            tree.slice(span).to_owned()
        } else {
            format!(" : {}", tree.token_text(name + 2))
        }
    })
}
