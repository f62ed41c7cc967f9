//! Expressions, tests and the formulas of annotations.

use std::fmt;

use dashu_int::IBig;

/// Operators are their ASCII spellings: `+ - * / % = != < <= > >= and or ==>`.
pub type Operator = &'static str;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Expr {
    Number(IBig),
    Variable(String),
    Bool(bool),
    /// A string to print, without its quotes.
    Text(String),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(String, Vec<Expr>),
    /// An array, which is a variable or another element, and an index.
    Element(Box<Expr>, Box<Expr>),
    Array(Vec<Expr>),
    Length(Box<Expr>),
    /// `nondet()`.
    Unknown,
    /// `forall` or `exists`.
    Quantified(Operator, Vec<String>, Box<Expr>),
}

impl Expr {
    pub fn number(value: i32) -> Expr {
        Expr::Number(value.into())
    }

    pub fn variable(name: &str) -> Expr {
        Expr::Variable(name.to_owned())
    }

    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new(left), Box::new(right))
    }

    pub fn element(array: Expr, index: Expr) -> Expr {
        Expr::Element(Box::new(array), Box::new(index))
    }

    /// Of a variable or an element: the variable, and the indices from left to right.
    pub fn place(&self) -> Option<(&str, Vec<&Expr>)> {
        let Expr::Element(array, index) = self else { return Some((self.name()?, Vec::new())) };
        let (name, mut indices) = array.place()?;
        indices.push(index);
        Some((name, indices))
    }

    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Expr::Negate(operand) | Expr::Not(operand) => vec![operand],
            Expr::Length(operand) | Expr::Quantified(_, _, operand) => vec![operand],
            Expr::Binary(_, left, right) | Expr::Element(left, right) => vec![left, right],
            Expr::Call(_, arguments) | Expr::Array(arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The same operator over other operands.
    pub fn map_operands(&self, mut map: impl FnMut(&Expr) -> Expr) -> Expr {
        match self {
            Expr::Negate(operand) => Expr::Negate(Box::new(map(operand))),
            Expr::Not(operand) => Expr::Not(Box::new(map(operand))),
            Expr::Binary(operator, left, right) => Expr::binary(operator, map(left), map(right)),
            Expr::Call(name, arguments) => {
                Expr::Call(name.clone(), arguments.iter().map(map).collect())
            }
            Expr::Element(array, index) => Expr::element(map(array), map(index)),
            Expr::Array(items) => Expr::Array(items.iter().map(map).collect()),
            Expr::Length(array) => Expr::Length(Box::new(map(array))),
            Expr::Quantified(quantifier, names, body) => {
                Expr::Quantified(quantifier, names.clone(), Box::new(map(body)))
            }
            leaf => leaf.clone(),
        }
    }

    /// Itself and every subexpression.
    pub fn parts(&self) -> Vec<&Expr> {
        std::iter::once(self).chain(self.operands().into_iter().flat_map(Expr::parts)).collect()
    }

    pub fn name(&self) -> Option<&str> {
        if let Expr::Variable(name) = self { Some(name) } else { None }
    }

    /// Its variables, but for those that a quantifier binds.
    pub fn free_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.operands().into_iter().flat_map(Expr::free_names).collect();
        if let Expr::Quantified(_, bound, _) = self {
            names.retain(|name| !bound.iter().any(|it| it == name));
        }
        names.extend(self.name());
        names
    }

    pub fn mentions(&self, variable: &str) -> bool {
        self.name() == Some(variable) || self.operands().iter().any(|part| part.mentions(variable))
    }

    /// Whether it is arithmetic with an operator or a call, or an element: what analyses track.
    pub fn is_operation(&self) -> bool {
        match self {
            Expr::Binary(operator, ..) => matches!(*operator, "+" | "-" | "*" | "/" | "%"),
            other => matches!(
                other,
                Expr::Negate(_) | Expr::Call(..) | Expr::Element(..) | Expr::Length(_)
            ),
        }
    }

    fn precedence(&self) -> u8 {
        match self {
            Expr::Binary("==>", ..) | Expr::Quantified(..) => 0,
            Expr::Binary("or", ..) => 1,
            Expr::Binary("and", ..) => 2,
            Expr::Not(_) => 3,
            Expr::Binary("+" | "-", ..) => 5,
            Expr::Binary("*" | "/" | "%", ..) => 6,
            Expr::Binary(..) => 4,
            _ => 7,
        }
    }

    /// Whether the operand at a position must be written in parentheses.
    pub fn needs_parentheses(&self, position: usize) -> bool {
        let inner = self.operands()[position].precedence();
        match self {
            Expr::Binary("==>", ..) => position == 0 && inner == 0,
            Expr::Binary(..) | Expr::Negate(_) | Expr::Not(_) => {
                inner < self.precedence() + position as u8
            }
            _ => false,
        }
    }
}

/// Single spaces around binary operators, and no parentheses that could go.
impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |(position, operand): (usize, &Expr)| match self.needs_parentheses(position) {
            true => format!("({operand})"),
            false => operand.to_string(),
        };
        let operands: Vec<String> = self.operands().into_iter().enumerate().map(operand).collect();
        match self {
            Expr::Number(value) => write!(formatter, "{value}"),
            Expr::Variable(name) => write!(formatter, "{name}"),
            Expr::Bool(value) => write!(formatter, "{value}"),
            Expr::Text(text) => write!(formatter, "\"{text}\""),
            Expr::Negate(_) if operands[0].starts_with('-') => {
                write!(formatter, "-({})", operands[0])
            }
            Expr::Negate(_) => write!(formatter, "-{}", operands[0]),
            Expr::Not(_) => write!(formatter, "not {}", operands[0]),
            Expr::Binary(operator, ..) => {
                write!(formatter, "{} {operator} {}", operands[0], operands[1])
            }
            Expr::Call(name, _) => write!(formatter, "{name}({})", operands.join(", ")),
            Expr::Element(..) => write!(formatter, "{}[{}]", operands[0], operands[1]),
            Expr::Array(_) => write!(formatter, "[{}]", operands.join(", ")),
            Expr::Length(_) => write!(formatter, "len({})", operands[0]),
            Expr::Unknown => write!(formatter, "nondet()"),
            Expr::Quantified(quantifier, names, _) => {
                write!(formatter, "{quantifier} {}, {}", names.join(" "), operands[0])
            }
        }
    }
}
