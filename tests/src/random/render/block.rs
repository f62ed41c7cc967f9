//! Writes blocks, with their labels and expressions.

use super::super::style::{Labels, pick};
use super::Renderer;
use crate::ast::{Expr, Kind, Stmt};

impl Renderer<'_> {
    pub(super) fn simple(&mut self, stmt: &Stmt) {
        if matches!(stmt, Stmt::Assert(_)) && self.pen.rng.bool() {
            self.pen.word("assert");
            self.pen.gap(" ");
            return self.labelled(|renderer| renderer.expr(stmt.exprs()[0], false));
        }
        if matches!(stmt, Stmt::Call(..)) {
            return self.call_statement(stmt);
        }
        self.labelled(|renderer| renderer.action(stmt));
    }

    pub(super) fn test(&mut self, test: &Expr) {
        self.labelled(|renderer| match test {
            Expr::Binary("!=", left, right) if renderer.is_extended && renderer.pen.chance(20) => {
                renderer.expr(left, false);
                renderer.pen.put(" # ");
                renderer.expr(right, false);
            }
            _ => renderer.expr(test, false),
        });
    }

    /// `[call p(a, z)]^9_10`.
    fn call_statement(&mut self, stmt: &Stmt) {
        let first = self.next_label();
        let style = self.pen.style;
        let second = match style.labels {
            Labels::InOrder => first.map(|label| label + 1),
            _ => first.and_then(|_| self.spare_labels.pop()),
        };
        let has_brackets = first.is_some() || self.pen.style.labels == Labels::BracketsOnly;
        self.pen.put(if has_brackets { "[" } else { "" });
        let start = self.pen.text.len();
        self.action(stmt);
        self.blocks.extend([first, second].map(|label| (label, start..self.pen.text.len())));
        self.pen.put(if has_brackets { "]" } else { "" });
        if let (Some(first), Some(second)) = (first, second) {
            self.pen.put(&format!("^{first}_{second}"));
        }
    }

    pub(super) fn unlabelled(&mut self, write: impl FnOnce(&mut Self)) {
        let start = self.pen.text.len();
        write(self);
        self.blocks.push((None, start..self.pen.text.len()));
    }

    pub(super) fn next_label(&mut self) -> Option<u32> {
        let style = self.pen.style;
        match style.labels {
            Labels::InOrder => Some(self.blocks.len() as u32 + 1),
            Labels::Scattered if self.pen.chance(80) => self.spare_labels.pop(),
            _ => None,
        }
    }

    /// `int x = 1, y = 2`.
    pub(super) fn declaration(&mut self, assignments: &[Stmt]) {
        self.pen.word("var");
        self.list(assignments, |renderer, stmt| {
            renderer.pen.tight_gap(" ");
            renderer.unlabelled(|renderer| renderer.action(stmt));
        });
    }

    pub(super) fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.pen.put(",");
                self.pen.tight_gap(self.pen.style.space);
            }
            write(self, item);
        }
    }

    fn labelled(&mut self, write: impl FnOnce(&mut Self)) {
        let style = self.pen.style;
        let label = self.next_label();
        let has_brackets = label.is_some() || style.labels == Labels::BracketsOnly;
        if has_brackets {
            self.pen.put("[");
            self.pen.gap("");
        }
        let start = self.pen.text.len();
        write(self);
        self.blocks.push((label, start..self.pen.text.len()));
        if has_brackets {
            self.pen.gap("");
            self.pen.put("]");
        }
        if let Some(label) = label {
            let (before, after, digits) = style.label_form;
            let digit = |digit: u8| digits.chars().nth(usize::from(digit - b'0'));
            let number: String = label.to_string().bytes().filter_map(digit).collect();
            self.pen.put(&format!("{before}{number}{after}"));
        }
    }

    pub(super) fn action(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign(target, value) => {
                self.target(&Expr::variable(target));
                self.expr(value, false);
            }
            Stmt::Read(targets) => {
                self.read(&Vec::from_iter(targets.iter().map(|it| Expr::variable(it))));
            }
            Stmt::ReadInto(places) => self.read(places),
            Stmt::Store(places, values) => {
                for place in &places[..places.len() - 1] {
                    self.bare_expr(place);
                    self.pen.put(", ");
                }
                self.target(&places[places.len() - 1]);
                self.list(values, |renderer, value| renderer.expr(value, false));
            }
            Stmt::Update(place, operator, value) => self.update(place, operator, value),
            Stmt::Havoc(targets) if targets.len() == 1 && self.pen.rng.bool() => {
                self.target(&Expr::variable(&targets[0]));
                if self.pen.rng.bool() { self.pen.put("?") } else { self.bare_expr(&Expr::Unknown) }
            }
            Stmt::Havoc(targets) => {
                self.pen.word("havoc");
                self.names(targets);
            }
            Stmt::Call(name, arguments, results) => self.call(name, arguments, results),
            Stmt::Return(value) => {
                self.pen.word("return");
                if let Some(value) = value {
                    self.pen.tight_gap(" ");
                    self.expr(value, false);
                }
            }
            Stmt::Break => self.pen.word("break"),
            Stmt::Continue => self.pen.word("continue"),
            Stmt::Print(items) => {
                self.pen.word("print");
                let has_parentheses = self.pen.chance(30);
                self.pen.tight_gap(if has_parentheses { "" } else { " " });
                self.parenthesised(has_parentheses, |renderer| {
                    renderer.list(items, |renderer, item| renderer.expr(item, false));
                });
            }
            Stmt::Assert(test) => {
                self.pen.word("assert");
                self.pen.gap(" ");
                self.expr(test, false);
            }
            _ => self.pen.word("skip"),
        }
    }

    fn update(&mut self, place: &Expr, operator: &str, value: &Expr) {
        self.bare_expr(place);
        // After an index, two dashes would start a comment.
        let can_double = operator == "+" || operator == "-" && place.name().is_some();
        if can_double && *value == Expr::number(1) && self.pen.chance(70) {
            return self.pen.put(&operator.repeat(2));
        }
        self.pen.tight_gap(self.pen.style.space);
        self.pen.put(&format!("{operator}="));
        self.pen.gap(self.pen.style.space);
        self.expr(value, false);
    }

    fn call(&mut self, name: &str, arguments: &[Expr], results: &[String]) {
        if self.pen.rng.bool() {
            self.pen.word("call");
        }
        self.pen.put(name);
        let kind = self.program.procedure(name).map(|callee| callee.kind);
        self.parenthesised(true, |renderer| {
            renderer.list(arguments, |renderer, argument| renderer.expr(argument, false));
            match kind {
                Some(Kind::WithResults) => renderer.pen.put("; "),
                _ if arguments.is_empty() || results.is_empty() => {}
                _ => renderer.pen.put(", "),
            }
            renderer.names(results);
        });
    }

    pub(super) fn variable(&mut self, name: &str) {
        self.seen.push(name.to_owned());
        self.pen.put(name);
    }

    pub(super) fn target(&mut self, place: &Expr) {
        self.bare_expr(place);
        self.pen.tight_gap(self.pen.style.space);
        self.pen.put(self.pen.style.assign);
        self.pen.gap(self.pen.style.space);
    }

    fn read(&mut self, targets: &[Expr]) {
        let is_variable = self.variables.contains(&self.pen.style.spell("read"));
        if targets.len() == 1 && !is_variable && self.pen.chance(30) {
            self.target(&targets[0]);
            return self.pen.word("read");
        }
        self.pen.word("read");
        let has_parentheses = self.pen.chance(30);
        self.pen.tight_gap(if has_parentheses { "" } else { " " });
        self.parenthesised(has_parentheses, |renderer| renderer.list(targets, Self::bare_expr));
    }

    pub(super) fn names(&mut self, names: &[String]) {
        self.list(names, |renderer, name| renderer.variable(name));
    }

    pub(super) fn parenthesised(&mut self, is_wanted: bool, write: impl FnOnce(&mut Self)) {
        if !is_wanted {
            return write(self);
        }
        self.pen.put("(");
        self.pen.gap("");
        write(self);
        self.pen.gap("");
        self.pen.put(")");
    }

    pub(super) fn expr(&mut self, expr: &Expr, needs_parentheses: bool) {
        let is_whole = matches!(expr, Expr::Text(_) | Expr::Array(_));
        let has_spare = !is_whole && self.pen.chance(self.pen.style.oddities / 2);
        self.parenthesised(needs_parentheses || has_spare, |renderer| renderer.bare_expr(expr));
    }

    fn bare_expr(&mut self, expr: &Expr) {
        let space = self.pen.style.space;
        match expr {
            Expr::Number(value) => self.pen.put(&value.to_string()),
            Expr::Bool(value) => self.pen.word(&value.to_string()),
            Expr::Negate(operand) | Expr::Not(operand) => {
                self.pen.word(if matches!(expr, Expr::Not(_)) { "not" } else { "-" });
                self.pen.gap("");
                self.expr(operand, expr.needs_parentheses(0));
            }
            Expr::Binary(operator, left, right) => {
                self.expr(left, expr.needs_parentheses(0));
                // A `%` that starts a line would start a comment.
                if *operator == "%" {
                    self.pen.tight_gap(space)
                } else {
                    self.pen.gap(space)
                }
                match *operator {
                    "or" if self.is_extended && self.pen.chance(10) => self.pen.put("|"),
                    "==>" if self.pen.rng.bool() => self.pen.put("=>"),
                    _ => self.pen.word(operator),
                }
                self.pen.gap(space);
                self.expr(right, expr.needs_parentheses(1));
            }
            Expr::Call(name, arguments) => {
                self.pen.put(name);
                self.pen.tight_gap("");
                self.parenthesised(true, |renderer| {
                    renderer.list(arguments, |renderer, argument| renderer.expr(argument, false));
                });
            }
            Expr::Variable(name) => self.variable(name),
            Expr::Text(_) => self.pen.put(&expr.to_string()),
            Expr::Element(array, index) => {
                self.bare_expr(array);
                self.pen.put("[");
                self.expr(index, false);
                self.pen.put("]");
            }
            Expr::Array(items) => {
                self.pen.put("[");
                self.list(items, |renderer, item| renderer.expr(item, false));
                self.pen.put("]");
            }
            Expr::Length(array) => {
                self.pen.put("len");
                self.parenthesised(true, |renderer| renderer.bare_expr(array));
            }
            Expr::Unknown => {
                let call = pick(self.pen.rng, &["nondet()", "rand()", "random()"]);
                self.pen.put(call);
            }
            Expr::Quantified(quantifier, names, body) => {
                if *quantifier == "forall" && self.pen.chance(30) {
                    self.pen.put(&format!("\\{}. ", names.join(" ")));
                } else {
                    self.pen.word(quantifier);
                    self.pen.put(&format!(" {}, ", names.join(" ")));
                }
                self.expr(body, false);
            }
        }
    }
}
