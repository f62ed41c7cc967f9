//! Finds the answers in comments. Prose and equations, such as `LV_exit(1) = LV_entry(2)`, are none.

use while_ls_syntax::Tree;

use crate::answers::{Analysis, Side, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Answer {
    pub(super) analysis: Analysis,
    pub(super) side: Side,
    /// As written. One that is too large to be a label is `u32::MAX`.
    pub(super) label: Option<u32>,
    /// `LV_entry`
    pub(super) name: Span,
    pub(super) value_span: Span,
    pub(super) value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Blank,
    Bottom,
    Set(Vec<Span>),
    /// With what is wrong.
    Unreadable(&'static str),
}

impl Answer {
    pub(super) fn span(&self) -> Span {
        Span::new(self.name.start, self.value_span.end)
    }
}

/// In textual order.
pub(super) fn answers(tree: &Tree) -> Vec<Answer> {
    let mut answers = Vec::new();
    for &comment in tree.comments.iter().filter(|&&it| tree.slice(it).contains('=')) {
        let mut scanner = Scanner::in_comment(tree, comment);
        while !scanner.rest.is_empty() {
            scanner.skip(|it| it.is_whitespace() || matches!(it, ';' | ',' | '*'));
            let mut ahead = scanner;
            match ahead.answer() {
                Some(answer) => {
                    answers.push(answer);
                    scanner = ahead;
                }
                None => _ = scanner.skip(|it| !is_separator(it)),
            }
        }
    }
    answers
}

/// A comment without its markers.
pub(super) fn content(tree: &Tree, comment: Span) -> Span {
    let scanner = Scanner::in_comment(tree, comment);
    Span::new(scanner.offset, scanner.offset + scanner.rest.len() as u32)
}

pub(super) fn is_separator(character: char) -> bool {
    matches!(character, ';' | '\n' | '\r')
}

pub(super) fn name(analysis: Analysis, side: Side) -> String {
    format!("{}_{}", analysis.symbol(), side.name())
}

/// The items between the commas that are outside all brackets, without space around them.
pub(super) fn items(text: &str, offset: u32) -> Vec<Span> {
    let mut depth = 0_u32;
    let parts = text.split(|character| {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        character == ',' && depth == 0
    });
    let mut start = offset;
    let span = |part: &str| {
        let first = start + (part.len() - part.trim_start().len()) as u32;
        start += part.len() as u32 + 1;
        Span::new(first, first + part.trim().len() as u32)
    };
    parts.map(span).collect()
}

#[derive(Clone, Copy)]
struct Scanner<'t> {
    rest: &'t str,
    offset: u32,
}

impl<'t> Scanner<'t> {
    fn in_comment(tree: &'t Tree, comment: Span) -> Self {
        let mut scanner = Self { rest: tree.slice(comment), offset: comment.start };
        if !tree.is_line_comment(comment) {
            scanner.advance(2);
            let closed =
                scanner.rest.strip_suffix("*/").or_else(|| scanner.rest.strip_suffix("*)"));
            scanner.rest = closed.unwrap_or(scanner.rest);
        }
        scanner.skip(|it| matches!(it, '/' | '#' | '%' | '-' | '*'));
        scanner
    }

    fn advance(&mut self, bytes: usize) -> &'t str {
        let (passed, rest) = self.rest.split_at(bytes);
        (self.rest, self.offset) = (rest, self.offset + bytes as u32);
        passed
    }

    fn skip(&mut self, is_skipped: impl Fn(char) -> bool) -> &'t str {
        self.advance(self.rest.find(|it| !is_skipped(it)).unwrap_or(self.rest.len()))
    }

    fn skip_blanks(&mut self) {
        self.skip(|it| it.is_whitespace() && !is_separator(it));
    }

    /// Passes a word in any case.
    fn eat(&mut self, word: &str) -> bool {
        let is_next = self.rest.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        self.advance(if is_next { word.len() } else { 0 });
        is_next
    }

    fn answer(&mut self) -> Option<Answer> {
        let start = self.offset;
        let analysis =
            *Analysis::ALL.iter().find(|it| it.has_answers() && self.eat(it.symbol()))?;
        _ = self.eat("_") || self.eat(" ");
        let side = *Side::ALL.iter().find(|it| self.eat(it.name()))?;
        let name = Span::new(start, self.offset);
        self.skip_blanks();
        let label = if self.eat("(") { Some(self.label()?) } else { None };
        self.skip_blanks();
        self.eat("=").then_some(())?;
        self.skip_working();
        let after_sign = self.offset;
        self.skip_blanks();
        let first = self.offset;
        let value = self.value()?;
        let value_span =
            if first == self.offset { Span::at(after_sign) } else { Span::new(first, self.offset) };
        Some(Answer { analysis, side, label, name, value_span, value })
    }

    /// Passes the steps of a calculation such as `LV_entry(2) = {x} ∪ {y} =`, up to its result.
    fn skip_working(&mut self) {
        loop {
            let mut ahead = *self;
            ahead.skip_blanks();
            if !(ahead.pass_set() || ahead.pass_formula()) || !ahead.eat("=") {
                return;
            }
            *self = ahead;
        }
    }

    /// Passes one finished set, if that comes next. A name after it starts the next answer.
    fn pass_set(&mut self) -> bool {
        let mut ahead = *self;
        let is_set = self.rest.starts_with(['{', '∅', 'Ø', '⊥'])
            && matches!(ahead.value(), Some(Value::Set(_) | Value::Bottom | Value::Blank));
        if is_set {
            ahead.skip_blanks();
            *self = ahead;
        }
        is_set
    }

    /// Passes the text up to the next `=`, and says whether it is a formula and no value.
    fn pass_formula(&mut self) -> bool {
        let mut depth = 0_u32;
        let ends_step = |character: char| {
            match character {
                '{' | '(' => depth += 1,
                '}' | ')' => depth = depth.saturating_sub(1),
                _ => {}
            }
            is_separator(character) || (depth == 0 && matches!(character, '=' | ','))
        };
        let step = self.advance(self.rest.find(ends_step).unwrap_or(self.rest.len()));
        Self { rest: step, offset: 0 }.value().is_none()
    }

    fn label(&mut self) -> Option<u32> {
        self.skip_blanks();
        let digits = self.skip(|it| it.is_ascii_digit());
        self.skip_blanks();
        (!digits.is_empty() && self.eat(")")).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// Passes the rest of the answer, without the space at its end.
    fn rest_of_answer(&mut self) -> &'t str {
        let end = self.rest.find(is_separator).unwrap_or(self.rest.len());
        self.advance(self.rest[..end].trim_end().len())
    }

    fn value(&mut self) -> Option<Value> {
        let value = match self.rest.chars().next() {
            None | Some(';' | '\n' | '\r') => return Some(Value::Blank),
            Some('?') => return self.eat("?").then_some(Value::Blank),
            _ if self.eat("∅") || self.eat("Ø") => Value::Set(Vec::new()),
            _ if self.eat("⊥") => Value::Bottom,
            Some('{') => self.set(),
            Some(_) => {
                let text = self.rest_of_answer().to_lowercase();
                let marks = ["entry", "exit", "kill", "gen", "∪", "∩", "⊔", "\\", "{"];
                let is_equation = marks.iter().any(|mark| text.contains(mark));
                return (!is_equation)
                    .then_some(Value::Unreadable("a set stands between `{` and `}`"));
            }
        };
        let tail = self.rest.trim_start_matches(' ');
        let is_before_set =
            tail.trim_start_matches([',', '-', '−', '+', 'U', 'u', ' ']).starts_with('{');
        if tail.starts_with(['∪', '∩', '⊔', '\\']) || (is_before_set && !tail.starts_with(','))
        {
            return None;
        }
        if is_before_set {
            self.rest_of_answer();
            return Some(Value::Unreadable("an answer is one set"));
        }
        Some(value)
    }

    fn set(&mut self) -> Value {
        let inside = &self.rest[1..];
        let Some(end) = inside.find(['{', '}']).filter(|&at| inside[at..].starts_with('}')) else {
            self.rest_of_answer();
            return Value::Unreadable("this set has no `}`");
        };
        let mut elements = items(&inside[..end], self.offset + 1);
        elements.retain(|span| span.start < span.end);
        self.advance(end + 2);
        if inside[..end].trim() == "?" { Value::Blank } else { Value::Set(elements) }
    }
}
