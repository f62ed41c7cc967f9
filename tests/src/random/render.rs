//! From a tree to text in some style. The text always has exactly one reading: that tree.

mod block;
mod extended;
mod pen;

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;

use super::style::{Bodies, Style, Wrapper};
use crate::ast::{Expr, Program, Role, Stmt};
use pen::Pen;

#[derive(Clone, Debug)]
pub struct Source {
    pub text: String,
    /// Of each of [`Program::blocks`]: its label, written or implied.
    pub labels: Vec<u32>,
    /// Of each of them: its bytes, without brackets and label. The step of a counted loop has none.
    pub spans: Vec<Range<usize>>,
}

impl Source {
    /// The first block that a span overlaps.
    pub fn block_at(&self, span: Range<usize>) -> Option<usize> {
        self.spans.iter().position(|block| block.start < span.end && span.start < block.end)
    }
}

pub(super) fn render(program: &Program, style: &Style, rng: &mut Rng) -> Source {
    let is_remainder = |expr: &Expr| matches!(expr, Expr::Binary("%", ..));
    let has_remainder = program
        .statements()
        .iter()
        .any(|stmt| matches!(stmt, Stmt::Update(_, "%", _)) || stmt.operations().any(is_remainder));
    let has_percent_comments = style.has_percent_comments && !has_remainder;
    let style = Style { has_percent_comments, ..style.clone() };
    let mut spare_labels: Vec<u32> = (1..=2 * program.blocks().len() as u32).collect();
    rng.shuffle(&mut spare_labels);

    let mut renderer = Renderer {
        pen: Pen::new(&style, rng),
        program,
        is_extended: program.is_extended(),
        variables: program.names(),
        spare_labels,
        blocks: Vec::new(),
        ports: program.inputs.iter().chain(&program.outputs).flatten().cloned().collect(),
        seen: Vec::new(),
        initialisers: Vec::new(),
    };
    renderer.file(program);
    if renderer.pen.rng.bool() {
        renderer.pen.new_line(0);
    }
    let (written, spans): (Vec<_>, _) = renderer.blocks.into_iter().unzip();
    let mut implied = written.iter().flatten().max().map_or(1, |highest| highest + 1)..;
    let labels = written.iter().filter_map(|label| label.or_else(|| implied.next())).collect();
    Source { text: renderer.pen.text, labels, spans }
}

struct Renderer<'a> {
    pen: Pen<'a>,
    program: &'a Program,
    /// It may use the spellings that came with the extensions.
    is_extended: bool,
    variables: BTreeSet<String>,
    spare_labels: Vec<u32>,
    blocks: Vec<(Option<u32>, Range<usize>)>,
    /// The names that no declaration can hide.
    ports: Vec<String>,
    /// The variables written so far in this procedure, or in the main program.
    seen: Vec<String>,
    /// The assignments that must declare their variable.
    initialisers: Vec<*const Stmt>,
}

/// Where a statement stands.
#[derive(Clone, Copy)]
struct Place {
    level: usize,
    /// Everything here goes on one line.
    is_flat: bool,
    /// On that line, another statement follows this one.
    is_followed: bool,
    /// In a body or brackets: how many of the variables seen stand before them.
    outside: Option<usize>,
}

impl Renderer<'_> {
    fn file(&mut self, program: &Program) {
        let wrapper = match self.pen.style.wrapper {
            Wrapper::Proc | Wrapper::Paper if self.is_extended => Wrapper::None,
            Wrapper::ProgramWithMainBlock if self.is_extended => Wrapper::Program,
            wrapper => wrapper,
        };
        let mut body = &program.body[..];
        let has_lists = [&program.inputs, &program.outputs]
            .iter()
            .all(|ports| ports.as_ref().is_none_or(|names| !names.is_empty()));
        let mut level = 1;
        match wrapper {
            Wrapper::Program if self.is_extended && self.pen.chance(60) => {
                let is_module = self.pen.chance(30);
                self.pen.word(if is_module { "module" } else { "program" });
                self.pen.put("main");
                if !is_module {
                    body = self.header_annotations(body, &[Role::Pre, Role::Post]);
                    self.pen.put(" ");
                    self.pen.word("is");
                }
            }
            Wrapper::Program | Wrapper::ProgramWithMainBlock => {
                self.pen.word("program");
                self.pen.put("main");
            }
            Wrapper::Begin => self.pen.word("begin"),
            Wrapper::Proc if has_lists => self.signature(program),
            _ => level = 0,
        }
        if wrapper == Wrapper::Paper {
            self.ports("~vin :", &program.inputs, level);
        } else if wrapper != Wrapper::Proc || !has_lists {
            self.ports("in", &program.inputs, level);
            self.ports("out", &program.outputs, level);
        }
        // Unless it is assigned or declared, `input` is an effect.
        let is_assigned = |name| program.blocks().iter().any(|it| it.targets().contains(name));
        let is_effect = |name: &&String| matches!(name.as_str(), "input" | "read");
        let effects = self.variables.iter().filter(is_effect).filter(|name| !is_assigned(name));
        let declared: Vec<String> = effects.cloned().collect();
        self.ports("var", &Some(declared).filter(|names| !names.is_empty()), level);

        if matches!(wrapper, Wrapper::Paper | Wrapper::ProgramWithMainBlock) {
            self.pen.new_line(0);
            if wrapper == Wrapper::Paper { self.pen.put("β :") } else { self.pen.word("begin") }
        }
        let is_flat = self.pen.chance(self.pen.style.one_liners / 2);
        let follows_beta = wrapper == Wrapper::Paper && self.pen.rng.bool();
        self.next(level, follows_beta);
        let place = Place { level, is_flat, is_followed: false, outside: None };
        self.declarations(&program.declared, &program.body, place);
        self.statements(body, place);
        if wrapper == Wrapper::Paper {
            self.ports("~vout :", &program.outputs, level);
        } else if level == 1 && (wrapper != Wrapper::Proc || self.pen.rng.bool()) {
            self.pen.new_line(0);
            self.pen.word("end");
        }
    }

    fn signature(&mut self, program: &Program) {
        self.pen.word("proc");
        self.pen.put("p(");
        let lists = [("val", &program.inputs), ("res", &program.outputs)];
        let lists: Vec<_> = lists.iter().filter_map(|it| Some((it.0, it.1.as_ref()?))).collect();
        self.list(&lists, |renderer, (keyword, names)| {
            renderer.pen.word(keyword);
            renderer.names(names);
        });
        self.pen.put(") ");
        self.pen.word("is");
    }

    fn ports(&mut self, keyword: &str, names: &Option<Vec<String>>, level: usize) {
        let Some(names) = names else { return };
        self.pen.new_line(level);
        let is_paper = keyword.starts_with('~');
        if is_paper {
            self.pen.put(keyword)
        } else {
            self.pen.word(keyword)
        }
        self.pen.tight_gap(" ");
        self.parenthesised(is_paper, |renderer| renderer.names(names));
        if !is_paper && (self.pen.style.separates_lines || names.is_empty()) {
            self.pen.put(";");
        }
    }

    /// The cursor is where the first statement starts.
    fn statements(&mut self, mut rest: &[Stmt], mut place: Place) {
        let style = self.pen.style;
        let (mut is_first, mut hidden) = (true, None);
        while !rest.is_empty() {
            let assignments = rest.iter().take_while(|it| matches!(it, Stmt::Assign(..))).count();
            let mut count = 1;
            let mut scope: &[Stmt] = &[];
            let groupable = rest.iter().take_while(|it| !self.stays_at_its_level(it)).count();
            if self.initialisers.contains(&std::ptr::from_ref(&rest[0])) {
                self.declaration(&rest[..1]);
            } else if let [Stmt::Let(name, Some(value), body)] = rest
                && place.outside.is_some_and(|outside| self.would_hide(name, outside))
                && self.pen.chance(80)
            {
                self.pen.word("var");
                self.initialiser(name, value);
                (scope, place.outside) = (body, Some(0));
                hidden = Some(name);
            } else if assignments > 0 && self.pen.chance(style.oddities) {
                count = self.pen.rng.usize(1..=assignments);
                if self.is_free_to_declare(&rest[..count], place) {
                    self.declaration(&rest[..count]);
                } else {
                    count = 1;
                    self.simple(&rest[0]);
                }
            } else if !is_first && matches!(rest[0], Stmt::Let(..)) && self.pen.chance(40) {
                self.bracketed(&rest[..1], place);
            } else if !is_first && groupable > 0 && self.pen.chance(style.oddities / 2) {
                // A first group would be taken for the brackets of the body.
                count = self.pen.rng.usize(1..=groupable);
                self.bracketed(&rest[..count], place);
            } else {
                self.statement(&rest[0], Place { is_followed: rest.len() > 1, ..place });
            }
            let shares_line = place.is_flat
                || (rest[0].bodies().is_empty() && self.pen.chance(style.one_liners / 3));
            (rest, is_first) = (if scope.is_empty() { &rest[count..] } else { scope }, false);
            let separates = shares_line || style.separates_lines;
            if if rest.is_empty() { style.terminates } else { separates } {
                self.pen.tight_gap("");
                self.pen.put(";");
            }
            if !rest.is_empty() {
                self.next(place.level, shares_line);
            }
        }
        hidden.into_iter().for_each(|name| self.forget(name));
    }

    fn stays_at_its_level(&self, stmt: &Stmt) -> bool {
        matches!(stmt, Stmt::Define(_) | Stmt::Annotation(..))
            || self.initialisers.contains(&std::ptr::from_ref(stmt))
    }

    /// Whether some assignments can be written as a declaration, and leave every scope as it is.
    fn is_free_to_declare(&self, assignments: &[Stmt], place: Place) -> bool {
        let is_new = |name: &String| self.ports.contains(name) || !self.seen.contains(name);
        let mut names = assignments.iter().flat_map(Stmt::targets);
        !self.is_extended && (place.outside.is_none() || names.all(|name| is_new(&name)))
    }

    fn next(&mut self, level: usize, is_flat: bool) {
        if is_flat { self.pen.gap(" ") } else { self.pen.new_line(level) }
    }

    fn statement(&mut self, stmt: &Stmt, place: Place) {
        let closers = match self.pen.style.bodies {
            Bodies::Closed(fi, od) => Some((fi, od)),
            _ => None,
        };
        let is_flat = place.is_flat || self.pen.chance(self.pen.style.one_liners / 2);
        let place = Place { is_flat, is_followed: place.is_flat && place.is_followed, ..place };
        let closer = match stmt {
            Stmt::If(test, then, otherwise) => {
                self.head("if", test);
                let style = self.pen.style;
                let has_brace = style.bodies == Bodies::Bracketed && style.brackets.0 == "{";
                if !(style.omits_then || self.is_extended && has_brace && self.pen.chance(30)) {
                    self.introducer("then");
                }
                let ends_line = self.arm(then, place, !otherwise.is_empty());
                if !otherwise.is_empty() {
                    self.next(place.level, !ends_line);
                    self.pen.word("else");
                    self.arm(otherwise, place, false);
                }
                closers.map(|(fi, _)| fi)
            }
            Stmt::While(test, body) => {
                self.head("while", test);
                self.loop_body(body, false, place);
                closers.map(|(_, od)| od)
            }
            Stmt::For(it) => {
                self.for_loop(it, place);
                closers.map(|(_, od)| if od == "endwhile" { "endfor" } else { od })
            }
            Stmt::Repeat(body, test) => return self.repeat(body, test, place),
            Stmt::Let(name, Some(value), body) => return self.local(name, value, body, place),
            Stmt::Define(procedure) => return self.definition(procedure, place),
            Stmt::Annotation(role, formula) => return self.annotation(*role, formula),
            _ => return self.simple(stmt),
        };
        if let Some(closer) = closer {
            self.next(place.level, is_flat);
            self.pen.word(closer);
        }
    }

    fn head(&mut self, keyword: &str, test: &Expr) {
        self.pen.word(keyword);
        self.pen.gap(" ");
        self.parenthesised(self.pen.style.omits_then, |renderer| renderer.test(test));
    }

    fn introducer(&mut self, word: &str) {
        self.pen.gap(" ");
        self.pen.word(word);
    }

    /// Writes a body, and says whether an `else` after it must start a line.
    fn arm(&mut self, body: &[Stmt], place: Place, is_before_else: bool) -> bool {
        let is_bracketed = match self.pen.style.bodies {
            Bodies::Bracketed => true,
            Bodies::Mixed => self.pen.chance(35),
            _ => false,
        };
        let is_closed = matches!(self.pen.style.bodies, Bodies::Closed(..));
        let can_be_bare =
            body.len() == 1 && !place.is_followed && !(is_before_else && would_take_else(&body[0]));
        if !is_closed && !is_bracketed && can_be_bare && (place.is_flat || self.pen.chance(40)) {
            self.pen.tight_gap(" ");
            self.statement(&body[0], place);
            !place.is_flat
        } else if !is_closed && (is_bracketed || place.is_flat) {
            self.pen.gap(" ");
            self.bracketed(body, place);
            false
        } else {
            self.inside(body, place);
            !place.is_flat
        }
    }

    fn bracketed(&mut self, body: &[Stmt], place: Place) {
        let (opener, closer) = self.pen.style.brackets;
        self.pen.word(opener);
        self.inside(body, place);
        self.next(place.level, place.is_flat);
        self.pen.word(closer);
    }

    fn inside(&mut self, body: &[Stmt], place: Place) {
        let level = if place.is_flat { place.level } else { place.level + 1 };
        self.next(level, place.is_flat);
        let outside = Some(self.seen.len());
        self.statements(body, Place { level, is_followed: false, outside, ..place });
    }
}

/// Whether, written without brackets, it could end in an `if` that has no `else`.
fn would_take_else(stmt: &Stmt) -> bool {
    let last_body = stmt.bodies().pop().filter(|_| !matches!(stmt, Stmt::Repeat(..)));
    last_body.is_some_and(|body| body.last().is_none_or(would_take_else))
}
