//! Statements and definitions.

use std::collections::BTreeMap;

use super::expr::{Expr, Operator};

/// A *place* is an [`Expr::Variable`] or an [`Expr::Element`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stmt {
    Assign(String, Expr),
    Skip,
    Read(Vec<String>),
    Print(Vec<Expr>),
    Assert(Expr),
    /// An empty `else` branch is an absent one.
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    /// Places and their values: one element, or several places at once.
    Store(Vec<Expr>, Vec<Expr>),
    /// `place += value`.
    Update(Expr, Operator, Expr),
    /// A `read` with an element among its places.
    ReadInto(Vec<Expr>),
    /// Also `x := ?` and `x := nondet()`.
    Havoc(Vec<String>),
    /// The callee, its arguments, and the variables that take its results.
    Call(String, Vec<Expr>, Vec<String>),
    Return(Option<Expr>),
    Break,
    Continue,
    For(Box<For>),
    Repeat(Vec<Stmt>, Expr),
    /// A new variable, its initialiser and its scope. Also a declaration that hides a name.
    Let(String, Option<Expr>, Vec<Stmt>),
    /// One that is written in a header comes first in the body.
    Annotation(Role, Expr),
    Define(Box<Procedure>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct For {
    /// It is written with `to` or `downto`. Its test is then `i <= b` or `i >= b`.
    pub is_counted: bool,
    pub init: Stmt,
    pub test: Expr,
    pub step: Stmt,
    pub body: Vec<Stmt>,
}

/// Whether `for i := a to b` runs for `b`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bound {
    #[default]
    Inclusive,
    Exclusive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Pre,
    Invariant,
    Post,
}

/// Declared names, with the length of those that are declared as arrays.
pub type Declared = BTreeMap<String, Option<usize>>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Procedure {
    pub kind: Kind,
    pub name: String,
    pub parameters: Vec<String>,
    pub results: Vec<String>,
    pub declared: Declared,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Textbook,
    Plain,
    WithResults,
    Function,
}

impl For {
    /// `for counter := from to bound`, or `downto`.
    pub fn counted(counter: &str, from: Expr, bound: Expr, is_down: bool, body: Vec<Stmt>) -> For {
        let (comparison, operator) = if is_down { (">=", "-") } else { ("<=", "+") };
        let next = Expr::binary(operator, Expr::variable(counter), Expr::number(1));
        For {
            is_counted: true,
            init: Stmt::Assign(counter.to_owned(), from),
            test: Expr::binary(comparison, Expr::variable(counter), bound),
            step: Stmt::Assign(counter.to_owned(), next),
            body,
        }
    }

    /// The test as one reading of the bound has it.
    pub fn test_under(&self, bound: Bound) -> Expr {
        match &self.test {
            Expr::Binary(operator, left, right) if self.is_counted && bound == Bound::Exclusive => {
                Expr::Binary(&operator[..1], left.clone(), right.clone())
            }
            test => test.clone(),
        }
    }
}

/// Of a statement with a body, these methods describe only its own block: the test, or the
/// initialiser. They leave out what a callee does.
impl Stmt {
    /// The assignment in its plainest form.
    pub fn assign(mut places: Vec<Expr>, mut values: Vec<Expr>) -> Stmt {
        match (&mut places[..], &values[..]) {
            ([Expr::Variable(name)], [Expr::Unknown]) => Stmt::Havoc(vec![name.clone()]),
            ([Expr::Variable(name)], _) => Stmt::Assign(name.clone(), values.remove(0)),
            _ => Stmt::Store(places, values),
        }
    }

    /// The places that it writes, if they can be elements.
    pub fn places(&self) -> &[Expr] {
        match self {
            Stmt::Store(places, _) | Stmt::ReadInto(places) => places,
            Stmt::Update(place, ..) => std::slice::from_ref(place),
            _ => &[],
        }
    }

    /// The variables that it writes, whole or in part.
    pub fn targets(&self) -> Vec<String> {
        match self {
            Stmt::Assign(target, _) | Stmt::Let(target, Some(_), _) => vec![target.clone()],
            Stmt::Read(targets) | Stmt::Havoc(targets) | Stmt::Call(_, _, targets) => {
                targets.clone()
            }
            _ => self.places().iter().filter_map(Expr::place).map(|it| it.0.to_owned()).collect(),
        }
    }

    /// What it evaluates, in order.
    pub fn exprs(&self) -> Vec<&Expr> {
        let indices = self.places().iter().filter_map(Expr::place).flat_map(|(_, indices)| indices);
        match self {
            Stmt::Assign(_, expr) | Stmt::Assert(expr) | Stmt::Annotation(_, expr) => vec![expr],
            Stmt::If(test, ..) | Stmt::While(test, _) | Stmt::Repeat(_, test) => vec![test],
            Stmt::For(it) => vec![&it.test],
            Stmt::Print(items) | Stmt::Call(_, items, _) => items.iter().collect(),
            Stmt::Return(value) | Stmt::Let(_, value, _) => value.iter().collect(),
            Stmt::Store(_, values) => indices.chain(values).collect(),
            Stmt::Update(place, _, value) => vec![place, value],
            _ => indices.collect(),
        }
    }

    /// Assigning an element uses its array.
    pub fn uses(&self) -> impl Iterator<Item = &str> {
        let elements = self.places().iter().filter_map(Expr::place).filter(|it| !it.1.is_empty());
        self.exprs().into_iter().flat_map(Expr::free_names).chain(elements.map(|(array, _)| array))
    }

    pub fn operations(&self) -> impl Iterator<Item = &Expr> {
        self.exprs().into_iter().flat_map(Expr::parts).filter(|part| part.is_operation())
    }

    /// The functions and the procedure that it calls, defined or not.
    pub fn callees(&self) -> Vec<&str> {
        let parts = self.exprs().into_iter().flat_map(Expr::parts);
        let inner =
            parts.filter_map(|it| if let Expr::Call(name, _) = it { Some(name) } else { None });
        let own = if let Stmt::Call(name, ..) = self { Some(name) } else { None };
        inner.chain(own).map(String::as_str).collect()
    }

    /// Whether the block assigns a variable of an expression.
    pub fn changes(&self, expr: &Expr) -> bool {
        self.targets().iter().any(|target| expr.mentions(target))
    }

    pub fn bodies(&self) -> Vec<&Vec<Stmt>> {
        match self {
            Stmt::If(_, then, otherwise) => vec![then, otherwise],
            Stmt::While(_, body) | Stmt::Repeat(body, _) | Stmt::Let(_, _, body) => vec![body],
            Stmt::For(it) => vec![&it.body],
            Stmt::Define(it) => vec![&it.body],
            _ => Vec::new(),
        }
    }

    pub fn bodies_mut(&mut self) -> Vec<&mut Vec<Stmt>> {
        match self {
            Stmt::If(_, then, otherwise) => vec![then, otherwise],
            Stmt::While(_, body) | Stmt::Repeat(body, _) | Stmt::Let(_, _, body) => vec![body],
            Stmt::For(it) => vec![&mut it.body],
            Stmt::Define(it) => vec![&mut it.body],
            _ => Vec::new(),
        }
    }

    pub fn is_loop(&self) -> bool {
        matches!(self, Stmt::While(..) | Stmt::For(_) | Stmt::Repeat(..))
    }

    pub fn is_control(&self) -> bool {
        self.is_loop() || matches!(self, Stmt::If(..))
    }

    /// Whether it goes beyond the core of the language.
    pub fn is_extended(&self) -> bool {
        use Stmt::{Assert, Assign, If, Print, Read, Skip, While};
        let is_new = |it: &Expr| {
            matches!(it, Expr::Element(..) | Expr::Array(_) | Expr::Length(_) | Expr::Unknown)
        };
        !matches!(self, Assign(..) | Skip | Read(_) | Print(_) | Assert(_) | If(..) | While(..))
            || self.exprs().into_iter().flat_map(Expr::parts).any(is_new)
    }
}

/// Some statements and all that they hold, each once, and before what it holds.
pub fn statements(body: &[Stmt]) -> Vec<&Stmt> {
    let mut all = Vec::new();
    for stmt in body {
        all.push(stmt);
        if let Stmt::For(it) = stmt {
            all.extend([&it.init, &it.step]);
        }
        all.extend(stmt.bodies().into_iter().flat_map(|body| statements(body)));
    }
    all
}

/// The statement of each label, in textual order. A call stands twice, and so does a definition:
/// for its `is` and its `end`. The step of a counted loop comes after its body.
pub fn blocks(body: &[Stmt]) -> Vec<&Stmt> {
    let mut all = Vec::new();
    for stmt in body {
        match stmt {
            Stmt::For(it) if it.is_counted => all.extend([&it.init, stmt]),
            Stmt::For(it) => all.extend([&it.init, stmt, &it.step]),
            Stmt::Repeat(..) | Stmt::Annotation(..) | Stmt::Let(_, None, _) => {}
            _ => all.push(stmt),
        }
        all.extend(stmt.bodies().into_iter().flat_map(|body| blocks(body)));
        match stmt {
            Stmt::For(it) if it.is_counted => all.push(&it.step),
            Stmt::Repeat(..) | Stmt::Call(..) | Stmt::Define(_) => all.push(stmt),
            _ => {}
        }
    }
    all
}
