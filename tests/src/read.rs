//! From text back to a plain tree, through the real parser. It takes the structure from there, but
//! not which variable a name stands for.

use std::ops::Range;
use std::sync::Arc;

use dashu_int::IBig;
use while_ls_syntax::unstable::{BlockForm, ExprForm, ProcedureId, ProcedureKind};
use while_ls_syntax::{
    BlockId, BodyId, BodyStyle, ExprKind, NodeId, Ports, StmtId, StmtKind, TokenId, TokenKind,
    Tree, UnaryOp,
};

use crate::ast::{Declared, Expr, For, Kind, Procedure, Program, Stmt};

pub fn tree(text: &str) -> Tree {
    Tree::parse(Arc::new(text.to_owned()))
}

/// Panics if the text has an error. Annotations are left out.
#[track_caller]
pub fn program(text: &str) -> Program {
    of_tree(&tree(text))
}

#[track_caller]
pub fn of_tree(tree: &Tree) -> Program {
    assert_eq!(tree.first_error(), None, "in:\n{}", tree.text);
    let ports = |ports: &Option<Ports>| ports.as_ref().map(|ports| names(tree, &ports.names));
    let (inputs, outputs) = (ports(&tree.inputs), ports(&tree.outputs));
    let ports = inputs.iter().chain(&outputs).flatten().cloned().collect();
    let mut reader = Reader { tree, ports, first_token: 0, declared: Declared::new() };
    let body = reader.body(0, true);
    let (mut declared, mut numbers) = (reader.declared, Declared::new());
    if tree.procedures.is_empty() {
        (declared, numbers) = declared.into_iter().partition(|(_, length)| length.is_some());
    }
    let mut program = Program { inputs, outputs, declared, body, ..Program::default() };
    let mentioned = program.variables();
    program.unused = numbers.into_keys().filter(|name| !mentioned.contains(name)).collect();
    program
}

/// Reads the main program or one procedure.
struct Reader<'t> {
    tree: &'t Tree,
    /// The names that no declaration hides.
    ports: Vec<String>,
    first_token: TokenId,
    declared: Declared,
}

impl Reader<'_> {
    /// `is_top` for a file, a wrapper or a procedure.
    fn body(&mut self, id: BodyId, is_top: bool) -> Vec<Stmt> {
        self.statements(id, &self.tree.children(id).collect::<Vec<_>>(), is_top)
    }

    fn statements(&mut self, body: BodyId, children: &[StmtId], is_top: bool) -> Vec<Stmt> {
        let tree = self.tree;
        let mut stmts = Vec::new();
        for (index, &stmt) in children.iter().enumerate() {
            let Some(declarator) = tree.declarator(stmt) else {
                self.statement(stmt, is_top, &mut stmts);
                continue;
            };
            let name = tree.token_text(declarator.name).to_owned();
            let length = match declarator.sizes[..] {
                [] => None,
                [size] => Some(expr(tree, size).to_string().parse().expect("a constant length")),
                _ => unimplemented!("an array that is declared with two lengths"),
            };
            if !is_top && self.hides(&name, body) {
                let zeros = length.map(|length| Expr::Array(vec![Expr::number(0); length]));
                let value = declarator.initialiser.map(|block| value(tree, block)).or(zeros);
                let scope = self.statements(body, &children[index + 1..], false);
                stmts.push(Stmt::Let(name, value, scope));
                break;
            }
            if is_top || self.first_token > 0 || length.is_some() || tree.procedures.is_empty() {
                *self.declared.entry(name).or_default() = length;
            }
            stmts.extend(declarator.initialiser.map(|block| simple(tree, block)));
        }
        stmts
    }

    /// Whether a name that is declared in a body already appeared outside it.
    fn hides(&self, name: &String, body: BodyId) -> bool {
        let tree = self.tree;
        let (opener, is_main) = (tree.bodies[body].opener, self.first_token == 0);
        let appears = |token: TokenId| {
            tree.tokens[token].kind == TokenKind::Name
                && tree.token_text(token) == name
                && !(is_main && tree.procedure_at(token).is_some())
        };
        !self.ports.contains(name) && (self.first_token..=opener).any(appears)
    }

    fn statement(&mut self, stmt: StmtId, is_top: bool, stmts: &mut Vec<Stmt>) {
        let tree = self.tree;
        let or_skip = |block: Option<BlockId>| block.map_or(Stmt::Skip, |it| simple(tree, it));
        stmts.push(match tree.stmts[stmt].kind {
            StmtKind::Simple(block) => simple(tree, block),
            StmtKind::If { test, then, otherwise } => {
                let then = self.body(then, false);
                let otherwise = otherwise.map_or(Vec::new(), |it| self.body(it, false));
                Stmt::If(value(tree, test), then, otherwise)
            }
            StmtKind::While { test, body } => {
                Stmt::While(value(tree, test), self.body(body, false))
            }
            StmtKind::Repeat { body, test } => {
                Stmt::Repeat(self.body(body, false), value(tree, test))
            }
            StmtKind::Count { init, test, body, is_downward, .. } => {
                let (from, to, body) =
                    (value(tree, init), value(tree, test), self.body(body, false));
                Stmt::For(Box::new(For::counted(&target(tree, init), from, to, is_downward, body)))
            }
            StmtKind::For { init, test, step, body } => Stmt::For(Box::new(For {
                is_counted: false,
                init: or_skip(init),
                test: value(tree, test),
                step: or_skip(step),
                body: self.body(body, false),
            })),
            StmtKind::Let { initialiser: block, body } => {
                Stmt::Let(target(tree, block), Some(value(tree, block)), self.body(body, false))
            }
            StmtKind::Procedure(id) => Stmt::Define(Box::new(self.procedure(id))),
            StmtKind::Group(inner) => {
                return stmts.extend(self.body(inner, is_top && is_wrapper(tree, inner)));
            }
            _ => return,
        });
    }

    fn procedure(&self, id: ProcedureId) -> Procedure {
        let (tree, definition) = (self.tree, &self.tree.procedures[id]);
        let parameters = names(tree, &definition.parameters);
        let results = names(tree, &definition.results);
        let ports = [&self.ports[..], &parameters, &results].concat();
        let mut reader =
            Reader { tree, ports, first_token: definition.name, declared: Declared::new() };
        let body = reader.body(definition.body, true);
        let kind = match definition.kind {
            ProcedureKind::Textbook => Kind::Textbook,
            ProcedureKind::Plain => Kind::Plain,
            ProcedureKind::WithResults => Kind::WithResults,
            ProcedureKind::Function => Kind::Function,
        };
        let name = tree.token_text(definition.name).to_owned();
        Procedure { kind, name, parameters, results, declared: reader.declared, body }
    }
}

/// Whether a group is a `program`, a lone `proc`, or a `begin … end` around all the code.
fn is_wrapper(tree: &Tree, body: BodyId) -> bool {
    let body = &tree.bodies[body];
    let holds_all = tree.blocks.iter().all(|block| body.stmts.contains(&block.stmt));
    body.style == BodyStyle::Wrapper
        || holds_all && tree.tokens[body.opener].kind == TokenKind::Begin
}

fn names(tree: &Tree, tokens: &[TokenId]) -> Vec<String> {
    tokens.iter().map(|&token| tree.token_text(token).to_owned()).collect()
}

fn targets(tree: &Tree, range: &Range<u32>) -> Vec<String> {
    names(tree, tree.targets.slice(range))
}

fn target(tree: &Tree, block: BlockId) -> String {
    targets(tree, &tree.blocks[block].targets).remove(0)
}

fn value(tree: &Tree, block: BlockId) -> Expr {
    tree.roots(block).pop().map_or(Expr::Unknown, |root| expr(tree, root))
}

fn simple(tree: &Tree, block: BlockId) -> Stmt {
    let mut roots = tree.roots(block).into_iter().map(|root| expr(tree, root));
    let places = tree.targets_of(block).map(|target| {
        let indices = roots.by_ref().take(target.indices as usize);
        indices.fold(Expr::variable(tree.token_text(target.name)), Expr::element)
    });
    let mut places: Vec<Expr> = places.collect();
    let (mut values, names) = (Vec::from_iter(roots), targets(tree, &tree.blocks[block].targets));
    match tree.blocks[block].form {
        BlockForm::Assign | BlockForm::Simultaneous => Stmt::assign(places, values),
        BlockForm::Update(operator) => {
            let value = values.pop().unwrap_or(Expr::number(1));
            Stmt::Update(places.remove(0), operator.spelling(), value)
        }
        BlockForm::Read | BlockForm::Havoc if places.iter().any(|it| it.name().is_none()) => {
            Stmt::ReadInto(places)
        }
        BlockForm::Read => Stmt::Read(names),
        BlockForm::Havoc => Stmt::Havoc(names),
        BlockForm::Print => Stmt::Print(values),
        BlockForm::Assert => Stmt::Assert(values.remove(0)),
        BlockForm::Call => {
            let callee = tree.callee_name(block).expect("a callee");
            Stmt::Call(tree.token_text(callee).to_owned(), values, names)
        }
        BlockForm::Return => Stmt::Return(values.pop()),
        BlockForm::Break => Stmt::Break,
        BlockForm::Continue => Stmt::Continue,
        _ => Stmt::Skip,
    }
}

fn expr(tree: &Tree, root: NodeId) -> Expr {
    let mut stack: Vec<Expr> = Vec::new();
    for id in root + 1 - u32::from(tree.exprs[root].size)..=root {
        let mut pop = || stack.pop().expect("operands come first");
        let expr = match tree.exprs[id].kind {
            ExprKind::Number { digits, negative } => {
                let value: IBig = tree.symbol_text(digits).parse().expect("digits");
                Expr::Number(if negative { -value } else { value })
            }
            ExprKind::Name(name) => Expr::variable(tree.symbol_text(name)),
            ExprKind::Bool(value) => Expr::Bool(value),
            ExprKind::Text => {
                let quoted = tree.token_text(tree.exprs[id].tokens.start);
                Expr::Text(quoted.trim_matches(['"', '“', '”']).to_owned())
            }
            ExprKind::Unary(UnaryOp::Plus) => pop(),
            ExprKind::Unary(UnaryOp::Minus) => Expr::Negate(Box::new(pop())),
            ExprKind::Unary(UnaryOp::Not) => Expr::Not(Box::new(pop())),
            ExprKind::Binary(operator) => {
                let right = pop();
                Expr::binary(operator.spelling(), pop(), right)
            }
            ExprKind::Call { function, arguments } => {
                let mut operands = stack.split_off(stack.len() - usize::from(arguments));
                match tree.form(id) {
                    ExprForm::Element => Expr::element(operands.remove(0), operands.remove(0)),
                    ExprForm::Array => Expr::Array(operands),
                    ExprForm::Length => Expr::Length(Box::new(operands.remove(0))),
                    ExprForm::Nondet => Expr::Unknown,
                    ExprForm::Plain | ExprForm::Call(_) => {
                        Expr::Call(tree.symbol_text(function).to_owned(), operands)
                    }
                }
            }
            ExprKind::Broken => unreachable!("the tree has no error"),
        };
        stack.push(expr);
    }
    stack.pop().expect("a root")
}
