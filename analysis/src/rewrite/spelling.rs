//! Values as text, in the file's dialect and with the fewest parentheses.

use std::cell::OnceCell;

use dashu_int::IBig;
use while_ls_syntax::{TokenKind, Tree};

use super::draft::Draft;
use super::names::Names;
use super::plan::Value;
use crate::ir::{BinaryOp, ExprId, ExprKind, NodeId, UnaryOp};

/// The precedence of what needs no parentheses anywhere.
pub(super) const ATOM: u8 = u8::MAX;

pub(super) struct Spelled {
    pub(super) text: String,
    /// That of its outermost operator.
    pub(super) precedence: u8,
}

impl Spelled {
    fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), precedence: ATOM }
    }

    fn is_signed(&self) -> bool {
        self.precedence >= UnaryOp::Minus.precedence() && self.text.starts_with(['-', '−', '+'])
    }

    fn enclosed_if(self, is_needed: bool) -> String {
        if is_needed { format!("({})", self.text) } else { self.text }
    }
}

/// The file's first example of each operator of tests.
#[derive(Default)]
pub(super) struct TestWords<'t>(OnceCell<Vec<(TokenKind, &'t str)>>);

impl<'t> TestWords<'t> {
    fn find(&self, tree: &'t Tree, kind: TokenKind) -> Option<&'t str> {
        let words = self.0.get_or_init(|| {
            let mut words: Vec<(TokenKind, &str)> = Vec::new();
            for token in tree.tokens.iter().filter(|token| token.kind.is_operator()) {
                if words.iter().all(|&(kind, _)| kind != token.kind) {
                    words.push((token.kind, tree.slice(token.span)));
                }
            }
            words
        });
        words.iter().find(|&&(other, _)| other == kind).map(|&(_, word)| word)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Speller<'s, 'a> {
    pub(super) draft: Draft<'a>,
    pub(super) names: &'s Names<'a>,
    pub(super) words: &'s TestWords<'a>,
}

impl Speller<'_, '_> {
    pub(super) fn spell(&self, value: &Value) -> Spelled {
        match value {
            Value::Expr(expr) => self.expr(*expr),
            Value::Written(node) => self.written(*node),
            Value::Slot(slot) => Spelled::atom(self.names.of(*slot)),
            Value::Number(number) => self.number(number),
            Value::Truth(truth) => Spelled::atom(self.draft.dialect.keyword(&truth.to_string())),
            Value::Unary(op, operand) => self.unary(*op, self.spell(operand)),
            Value::Binary(op, operands) => {
                self.binary(*op, self.spell(&operands[0]), self.spell(&operands[1]))
            }
            Value::Applied(expr, operands) => {
                self.applied(*expr, operands.iter().map(|it| self.spell(it)).collect())
            }
        }
    }

    /// The user's text, unless that holds a comment or a line end.
    fn written(&self, node: NodeId) -> Spelled {
        let (locator, expr) = (self.draft.locator, self.draft.body().nodes[node]);
        let span = locator.node_span(node);
        let text = locator.tree.slice(span);
        if locator.syntax_node(node).is_none()
            || !locator.tree.comments_in(span).is_empty()
            || text.contains(['\n', '\r'])
        {
            return self.expr(expr);
        }
        let precedence = match self.draft.body().exprs[expr].kind {
            ExprKind::Unary(op, _) => op.precedence(),
            ExprKind::Binary(op, ..) => op.precedence(),
            _ => ATOM,
        };
        Spelled { text: text.to_owned(), precedence }
    }

    fn expr(&self, expr: ExprId) -> Spelled {
        let body = self.draft.body();
        match body.exprs[expr].kind {
            ExprKind::Bool(truth) => self.spell(&Value::Truth(truth)),
            // A sign before a constant must not become part of it, and the printer sees to that.
            ExprKind::Unary(op, operand)
                if matches!(body.exprs[operand].kind, ExprKind::Constant(_)) =>
            {
                Spelled {
                    text: body.spell(expr, Some(self.draft.dialect)),
                    precedence: op.precedence(),
                }
            }
            _ => {
                let mut operands = Vec::new();
                body.for_each_operand(expr, |operand| operands.push(self.expr(operand)));
                self.applied(expr, operands)
            }
        }
    }

    fn applied(&self, expr: ExprId, operands: Vec<Spelled>) -> Spelled {
        let body = self.draft.body();
        let mut operands = operands.into_iter();
        let mut next = || operands.next().unwrap_or_else(|| Spelled::atom(""));
        let (head, close) = match body.exprs[expr].kind {
            ExprKind::Unary(op, _) => return self.unary(op, next()),
            ExprKind::Binary(op, ..) | ExprKind::OpenBound(op, ..) => {
                return self.binary(op, next(), next());
            }
            ExprKind::Element(..) => (next().text + "[", "]"),
            ExprKind::Length(_) => ("len(".to_owned(), ")"),
            ExprKind::Call(call) => (format!("{}(", body.callee(call).text), ")"),
            ExprKind::List(_) => ("[".to_owned(), "]"),
            _ => return Spelled::atom(body.spell(expr, Some(self.draft.dialect))),
        };
        let items: Vec<String> = operands.map(|operand| operand.text).collect();
        Spelled::atom(head + &items.join(", ") + close)
    }

    fn number(&self, number: &IBig) -> Spelled {
        Spelled::atom(number.to_string().replace('-', &self.draft.dialect.minus))
    }

    fn unary(&self, op: UnaryOp, operand: Spelled) -> Spelled {
        let precedence = op.precedence();
        let (sign, is_enclosed) = match op {
            UnaryOp::Not => {
                let word = self.connective(TokenKind::Not, "not", "!");
                let is_word = word.starts_with(char::is_alphabetic);
                (word + if is_word { " " } else { "" }, operand.precedence != ATOM)
            }
            UnaryOp::Minus => (self.draft.dialect.minus.clone(), operand.precedence < precedence),
            UnaryOp::Plus => ("+".to_owned(), operand.precedence < precedence),
        };
        let is_enclosed = is_enclosed || operand.is_signed();
        Spelled { text: sign + &operand.enclosed_if(is_enclosed), precedence }
    }

    fn binary(&self, op: BinaryOp, left: Spelled, right: Spelled) -> Spelled {
        let precedence = op.precedence();
        let is_spaced = self.draft.dialect.spaces_operators || op.is_connective();
        let space = if is_spaced { " " } else { "" };
        let encloses_left = left.precedence < precedence;
        let encloses_right = right.precedence <= precedence || (right.is_signed() && !is_spaced);
        let (left, right) = (left.enclosed_if(encloses_left), right.enclosed_if(encloses_right));
        Spelled { text: format!("{left}{space}{}{space}{right}", self.operator(op)), precedence }
    }

    fn operator(&self, op: BinaryOp) -> String {
        let find = |kind: TokenKind| self.words.find(self.draft.locator.tree, kind);
        let assigns_by_equal = self.draft.dialect.assign.trim() == "=";
        let found = match op {
            BinaryOp::And => return self.connective(TokenKind::And, "and", "&&"),
            BinaryOp::Or => return self.connective(TokenKind::Or, "or", "||"),
            BinaryOp::Equal => find(TokenKind::DoubleEqual)
                .or(find(TokenKind::Equal))
                .or(assigns_by_equal.then_some("==")),
            BinaryOp::NotEqual => find(TokenKind::NotEqual).filter(|&word| word != "#"),
            BinaryOp::LessEqual => find(TokenKind::LessEqual),
            BinaryOp::GreaterEqual => find(TokenKind::GreaterEqual),
            _ => None,
        };
        found.unwrap_or(self.draft.dialect.operator(op)).to_owned()
    }

    /// Without an example, a connective is written as a word unless another is written in signs.
    fn connective(&self, kind: TokenKind, word: &str, signs: &str) -> String {
        let find = |kind: TokenKind| self.words.find(self.draft.locator.tree, kind);
        let other = [TokenKind::And, TokenKind::Or, TokenKind::Not].into_iter().find_map(find);
        match (find(kind), other) {
            (Some(own), _) => own.to_owned(),
            (None, Some("&&" | "||" | "!")) => signs.to_owned(),
            (None, _) => self.draft.dialect.keyword(word),
        }
    }
}
