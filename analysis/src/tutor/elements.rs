//! Reads an element in any spelling, and finds what it stands for.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use while_ls_syntax::unstable::ExprForm;
use while_ls_syntax::{ExprKind, NodeId, Tree};

use crate::answers::{Analysis, Error};
use crate::dataflow::tabulate::Element;
use crate::ir::{Term, write_term};
use crate::report::{Budget, View, Worksheet};

/// What may stand between the two sides of a copy or a constant. The longer come first.
const SIGNS: [&str; 9] = [":=", "==", "<-", "->", "=", "←", "→", "↦", ":"];
/// A constant that is not known may be listed as one of these.
const UNKNOWN: [&str; 4] = ["⊤", "T", "top", "?"];
/// No analysis knows a number with more digits, unless the program has it.
const MAX_DIGITS: usize = 100_000;

/// Parsing an element takes about as long as spelling this many.
const RESPELLING_COST: usize = 20;

/// An element as tables spell it, and what it is if a set here can have it.
pub(super) type Reading = (String, Option<Element>);

type Vocabulary = Rc<FxHashMap<String, Element>>;

pub(super) struct Reader<'a> {
    worksheet: &'a Worksheet<'a>,
    vocabularies: RefCell<FxHashMap<View, Vocabulary>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(worksheet: &'a Worksheet<'a>) -> Self {
        Self { worksheet, vocabularies: RefCell::default() }
    }

    fn vocabulary(&self, view: View, budget: &mut Budget) -> Result<Vocabulary, Error> {
        if let Some(known) = self.vocabularies.borrow().get(&view) {
            return Ok(known.clone());
        }
        let vocabulary = Rc::new(FxHashMap::from_iter(self.worksheet.vocabulary(view)));
        budget.spend(vocabulary.len())?;
        self.vocabularies.borrow_mut().insert(view, vocabulary.clone());
        Ok(vocabulary)
    }

    /// `None` for one that says that a variable is not constant.
    pub(super) fn read(
        &self,
        text: &str,
        view: View,
        budget: &mut Budget,
    ) -> Result<Option<Reading>, Error> {
        let vocabulary = self.vocabulary(view, budget)?;
        budget.spend(if vocabulary.contains_key(text) { 1 } else { RESPELLING_COST })?;
        let respelled = match self.worksheet.analysis {
            Analysis::Constants => return Ok(constant(text, &vocabulary)),
            _ if vocabulary.contains_key(text) => None,
            Analysis::Reaching => sides(text).map(|(name, label)| match label.parse::<u32>() {
                Ok(label) => format!("({name}, {label})"),
                Err(_) => format!("({name}, {label})"),
            }),
            Analysis::Copies => {
                sides(text).and_then(|(to, from)| Some(format!("{to} = {}", expression(from)?)))
            }
            _ => expression(text),
        };
        let text = respelled.unwrap_or_else(|| on_one_line(text));
        let element = vocabulary.get(&text).cloned();
        Ok(Some((text, element)))
    }

    /// An element, or for constants also a variable alone.
    pub(super) fn subject(
        &self,
        text: &str,
        view: View,
        budget: &mut Budget,
    ) -> Result<Reading, Error> {
        if self.worksheet.analysis == Analysis::Constants
            && let Some(&Element::Variable(var)) = self.vocabulary(view, budget)?.get(text)
        {
            return Ok((text.to_owned(), Some(Element::Value(var, IBig::ZERO))));
        }
        Ok(self.read(text, view, budget)?.unwrap_or_else(|| (on_one_line(text), None)))
    }
}

fn constant(text: &str, variables: &Vocabulary) -> Option<Reading> {
    let Some((name, value)) = sides(text) else { return Some((on_one_line(text), None)) };
    if UNKNOWN.contains(&value) {
        return None;
    }
    let digits =
        value.replace('−', "-").replace(|it: char| it.is_whitespace() || "()".contains(it), "");
    let number = (digits.len() <= MAX_DIGITS).then(|| digits.parse::<IBig>().ok()).flatten();
    Some(match (number, variables.get(name)) {
        (Some(number), Some(&Element::Variable(var))) => {
            (format!("{name} = {number}"), Some(Element::Value(var, number)))
        }
        (Some(number), _) => (format!("{name} = {number}"), None),
        (None, _) => (on_one_line(text), None),
    })
}

/// Those of `(x, 3)` or of `x = 3`.
fn sides(text: &str) -> Option<(&str, &str)> {
    let bare = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(text);
    let (left, right) =
        bare.split_once(',').or_else(|| SIGNS.iter().find_map(|it| bare.split_once(it)))?;
    Some((left.trim(), right.trim()))
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Where a text has names, each with its `@outer`s.
pub(super) fn names(text: &str) -> Vec<Range<usize>> {
    let is_in_word = |it: char| {
        matches!(it, '_' | '\'' | '′' | '@') || while_ls_syntax::is_name(&format!("a{it}"))
    };
    let mut words: Vec<Range<usize>> = Vec::new();
    for (at, character) in
        text.char_indices().filter(|it| it.1.is_ascii_alphanumeric() || is_in_word(it.1))
    {
        match words.last_mut().filter(|word| word.end == at) {
            Some(word) => word.end += character.len_utf8(),
            None => words.push(at..at + character.len_utf8()),
        }
    }
    words.retain(|word| !text.as_bytes()[word.start].is_ascii_digit());
    words
}

/// An expression as tables spell it. The parser sees a new name in place of each of its own, which
/// could be a keyword.
pub(super) fn expression(text: &str) -> Option<String> {
    let (words, mut program, mut copied) = (names(text), String::from("v := "), 0);
    for (index, word) in words.iter().enumerate() {
        program += &format!("{}v{index}", &text[copied..word.start]);
        copied = word.end;
    }
    let tree = Tree::parse(Arc::new(on_one_line(&(program + &text[copied..]))));
    let root = tree.exprs.count().checked_sub(1)?;
    if tree.first_error().is_some() || tree.blocks.len() != 1 || !tree.comments.is_empty() {
        return None;
    }
    let number = |node: NodeId| match tree.exprs[node].kind {
        ExprKind::Number { digits, negative } => {
            tree.symbol_text(digits).parse::<IBig>().map(|it| if negative { -it } else { it }).ok()
        }
        _ => None,
    };
    let parts: Vec<_> = tree.exprs.ids().map(|node| (tree.operands(node), number(node))).collect();
    let word = |symbol| {
        let index = tree.symbol_text(symbol).get(1..).and_then(|it| it.parse::<usize>().ok());
        index.and_then(|it| words.get(it)).map_or("", |word| &text[word.clone()])
    };
    let mut spelled = String::new();
    write_term(&mut spelled, None, root, &|node: NodeId| {
        let (operands, number) = &parts[node as usize];
        match (tree.exprs[node].kind, &operands[..], number) {
            (_, _, Some(number)) => Term::Number(number),
            (ExprKind::Name(name), ..) => Term::Word(word(name)),
            (ExprKind::Unary(op), &[operand], _) => Term::Unary(op, operand),
            (ExprKind::Binary(op), &[left, right], _) => Term::Binary(op, left, right),
            (_, &[array, index], _) if tree.form(node) == ExprForm::Element => {
                Term::Element(array, index)
            }
            (ExprKind::Call { function, .. }, ..) if tree.form(node) == ExprForm::Plain => {
                Term::Call(word(function), operands)
            }
            _ => Term::Word("…"),
        }
    });
    Some(spelled)
}
