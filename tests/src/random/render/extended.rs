//! Writes definitions, declarations, the further loops, `let` and annotations.

use super::super::style::{Bodies, pick};
use super::{Place, Renderer};
use crate::ast::{Declared, Expr, For, Kind, Procedure, Role, Stmt, statements};

impl Renderer<'_> {
    /// Declares names at the start of a body, or leaves that to their first assignment.
    pub(super) fn declarations(&mut self, declared: &Declared, body: &[Stmt], place: Place) {
        for (name, length) in declared {
            let mentions =
                |stmt: &Stmt| stmt.targets().contains(name) || stmt.uses().any(|it| it == name);
            let first = body
                .iter()
                .find(|it| statements(std::slice::from_ref(it)).into_iter().any(mentions));
            let is_initialised = matches!(first, Some(Stmt::Assign(target, value))
                if target == name && !value.mentions(name));
            match length {
                None if is_initialised && self.pen.rng.bool() => {
                    self.initialisers.extend(first.map(std::ptr::from_ref));
                    continue;
                }
                None => {
                    self.pen.word("var");
                    self.variable(name);
                }
                Some(length) if self.pen.chance(30) => {
                    self.pen.word("int");
                    self.pen.put(&format!("[{length}] "));
                    self.variable(name);
                }
                Some(length) => {
                    let keyword = pick(self.pen.rng, &["int", "array"]);
                    self.pen.word(keyword);
                    self.variable(name);
                    self.pen.put(&format!("[{length}]"));
                }
            }
            self.pen.put(";");
            self.next(place.level, place.is_flat);
        }
    }

    pub(super) fn definition(&mut self, procedure: &Procedure, place: Place) {
        let ports = procedure.parameters.iter().chain(&procedure.results).cloned();
        let (outer_ports, outer_seen) = (self.ports.clone(), std::mem::take(&mut self.seen));
        self.ports.extend(ports);
        self.header(procedure);
        let body = self.header_annotations(&procedure.body, &[Role::Pre, Role::Post]);
        let is_annotated = body.len() < procedure.body.len();
        let brackets = [
            ("is", "end"),
            ("is", "end"),
            ("begin", "end"),
            ("{", "}"),
            ("= {", "}"),
            ("", "endp"),
        ];
        let (opener, closer) = pick(self.pen.rng, &brackets[..if is_annotated { 4 } else { 6 }]);
        if !opener.is_empty() {
            self.pen.put(" ");
        }
        self.marker(opener, opener == "is");

        let level = if place.is_flat { place.level } else { place.level + 1 };
        let inside = Place { level, is_followed: false, outside: None, ..place };
        self.next(level, place.is_flat && !opener.is_empty());
        self.declarations(&procedure.declared, &procedure.body, inside);
        self.statements(body, inside);
        self.next(place.level, place.is_flat);
        self.marker(closer, opener == "is");
        (self.ports, self.seen) = (outer_ports, outer_seen);
    }

    /// The word that stands for the entry or the exit of a procedure.
    fn marker(&mut self, word: &str, can_have_label: bool) {
        self.pen.word(word);
        let end = self.pen.text.len();
        let label = if can_have_label { self.next_label() } else { None };
        self.blocks.push((label, end - word.len()..end));
        if let Some(label) = label {
            self.pen.put(&format!("^{label}"));
        }
    }

    fn header(&mut self, Procedure { kind, name, parameters, results, .. }: &Procedure) {
        let keywords: &[&str] = match kind {
            Kind::Function => &["func", "fun", "function", "def"],
            _ => &["proc", "procedure"],
        };
        self.pen.word(keywords[self.pen.style.spelling % keywords.len()]);
        self.pen.put(name);
        self.parenthesised(true, |renderer| {
            let repeats = renderer.pen.chance(20);
            for (marker, names) in [("val", parameters), ("res", results)] {
                if marker == "res" && !names.is_empty() {
                    let is_marked = *kind == Kind::Textbook;
                    let separator = if is_marked && renderer.pen.rng.bool() { ", " } else { "; " };
                    renderer.pen.put(if is_marked && parameters.is_empty() {
                        ""
                    } else {
                        separator
                    });
                }
                renderer.list(names, |renderer, name| {
                    if *kind == Kind::Textbook && (repeats || *name == names[0]) {
                        renderer.pen.word(marker);
                    }
                    renderer.variable(name);
                });
            }
        });
    }

    /// May write the annotations that start a body, and gives the statements that are left.
    pub(super) fn header_annotations<'s>(
        &mut self,
        mut body: &'s [Stmt],
        roles: &[Role],
    ) -> &'s [Stmt] {
        while let [Stmt::Annotation(role, formula), rest @ ..] = body
            && roles.contains(role)
            && self.pen.chance(75)
        {
            let keywords = match role {
                Role::Pre => ["pre", "requires"],
                Role::Invariant => ["inv", "invariant"],
                Role::Post => ["post", "ensures"],
            };
            self.pen.gap(" ");
            self.pen.word(keywords[self.pen.style.spelling % 2]);
            self.pen.put(" ");
            self.expr(formula, false);
            body = rest;
        }
        body
    }

    pub(super) fn annotation(&mut self, role: Role, formula: &Expr) {
        self.pen.put(match role {
            Role::Pre => "Pre",
            Role::Invariant => "Inv",
            Role::Post => "Post",
        });
        self.parenthesised(true, |renderer| renderer.expr(formula, false));
    }

    /// What follows the test of a loop.
    pub(super) fn loop_body(&mut self, whole: &[Stmt], needs_do: bool, place: Place) {
        let mut body = self.header_annotations(whole, &[Role::Invariant]);
        let has_do = needs_do || body.len() < whole.len() || !self.pen.style.omits_then;
        if has_do {
            self.introducer("do");
        }
        if let [Stmt::Annotation(Role::Invariant, formula), rest @ ..] = body
            && has_do
            && matches!(self.pen.style.bodies, Bodies::Closed(..))
        {
            self.pen.put(" {");
            self.expr(formula, false);
            self.pen.put("}");
            body = rest;
        }
        self.arm(body, place, false);
    }

    pub(super) fn for_loop(&mut self, it: &For, place: Place) {
        self.pen.word("for");
        self.pen.put(" ");
        let (Stmt::Assign(counter, from), Expr::Binary(comparison, _, bound)) =
            (&it.init, &it.test)
        else {
            unreachable!("a generated loop has a counter")
        };
        if !it.is_counted {
            self.pen.put("(");
            self.unlabelled(|renderer| renderer.action(&it.init));
            self.pen.put("; ");
            self.unlabelled(|renderer| renderer.expr(&it.test, false));
            self.pen.put("; ");
            self.unlabelled(|renderer| renderer.action(&it.step));
            self.pen.put(")");
            self.arm(&it.body, place, false);
            return;
        }
        self.unlabelled(|renderer| match renderer.pen.chance(25) {
            true => {
                renderer.variable(counter);
                renderer.pen.word("from");
                renderer.pen.put(" ");
                renderer.expr(from, false);
            }
            false => renderer.action(&it.init),
        });
        self.pen.put(" ");
        self.pen.word(if *comparison == "<=" { "to" } else { "downto" });
        self.pen.put(" ");
        self.unlabelled(|renderer| renderer.expr(bound, false));
        self.loop_body(&it.body, true, place);
        self.unlabelled(|_| {});
    }

    pub(super) fn repeat(&mut self, body: &[Stmt], test: &Expr, place: Place) {
        self.pen.word("repeat");
        if !matches!(self.pen.style.bodies, Bodies::Closed(..)) && self.pen.rng.bool() {
            self.pen.put(" ");
            self.bracketed(body, place);
            self.pen.gap(" ");
        } else {
            self.inside(body, place);
            self.next(place.level, place.is_flat);
        }
        self.pen.word("until");
        self.pen.put(" ");
        self.test(test);
    }

    pub(super) fn local(&mut self, name: &str, value: &Expr, body: &[Stmt], place: Place) {
        let has_end = matches!(self.pen.style.bodies, Bodies::Closed(..)) || self.pen.chance(30);
        self.pen.put(if has_end { "var" } else { "let" });
        self.initialiser(name, value);
        self.pen.put(" ");
        self.pen.word("in");
        if has_end {
            self.inside(body, place);
            self.next(place.level, place.is_flat);
            self.pen.word("end");
        } else {
            self.arm(body, place, false);
        }
        self.forget(name);
    }

    /// Whether the appearances of a variable that has ended count is left open.
    pub(super) fn forget(&mut self, name: &str) {
        self.seen.iter_mut().filter(|seen| *seen == name).for_each(String::clear);
    }

    pub(super) fn initialiser(&mut self, name: &str, value: &Expr) {
        self.pen.tight_gap(" ");
        self.unlabelled(|renderer| {
            renderer.target(&Expr::variable(name));
            renderer.expr(value, false);
        });
    }

    /// Whether a declaration here would make a new variable, beyond doubt.
    pub(super) fn would_hide(&self, name: &String, outside: usize) -> bool {
        self.seen[..outside].contains(name) && !self.ports.contains(name)
    }
}
