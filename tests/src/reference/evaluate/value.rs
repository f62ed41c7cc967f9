//! Numbers and arrays.

use std::collections::BTreeMap;
use std::fmt;

use dashu_int::IBig;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(IBig),
    /// An array with a length.
    List(Vec<Value>),
    /// An array without one, by the elements that were assigned.
    Table(BTreeMap<IBig, Value>),
}

impl Value {
    /// What nothing has assigned yet, if it takes so many indices.
    pub fn unset(rank: usize) -> Value {
        if rank == 0 { Value::Number(IBig::ZERO) } else { Value::Table(BTreeMap::new()) }
    }

    /// The element of an array of some rank, unless the index is out of range.
    pub(super) fn element(&mut self, index: &IBig, rank: usize) -> Option<&mut Value> {
        match self {
            Value::List(items) => items.get_mut(usize::try_from(index).ok()?),
            Value::Table(cells) => {
                Some(cells.entry(index.clone()).or_insert(Value::unset(rank - 1)))
            }
            Value::Number(_) => unreachable!("a number has no elements"),
        }
    }
}

/// As `run` shows it.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(value) => write!(formatter, "{value}"),
            Value::List(items) => {
                let items: Vec<String> = items.iter().map(Value::to_string).collect();
                write!(formatter, "[{}]", items.join(", "))
            }
            Value::Table(cells) => {
                let cells =
                    Vec::from_iter(cells.iter().map(|(at, value)| format!("{at}: {value}")));
                write!(formatter, "{{{}}}", cells.join(", "))
            }
        }
    }
}
