//! Numbers and arrays. Copies of an array share it until one of them is assigned to.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::rc::Rc;

use dashu_int::IBig;

use super::meter::{Excess, Holding, Meter, words};

/// Showing and dropping an array recurse this deep.
pub(super) const MAX_NESTING: u32 = 100;
/// The words that one variable or element of a list takes, besides its digits.
pub(super) const SLOT_WORDS: u64 = 4;
/// The same for an element of an array without a length, and for an array itself.
const ENTRY_WORDS: u64 = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(IBig),
    Array(Rc<Array>),
}

#[derive(Clone, Debug)]
pub(crate) struct Array {
    cells: Cells,
    /// No less than the arrays that lie in one another here.
    nesting: u32,
    holding: Holding,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cells {
    List(Vec<Value>),
    /// Every integer is an index. These are the elements that were assigned.
    Table(BTreeMap<IBig, Value>),
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells
    }
}

impl Eq for Array {}

/// What an array can't do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Misuse {
    OutOfRange { index: IBig, length: usize },
    NoLength,
    NegativeLength(IBig),
    NotAnArray,
    NotANumber,
    Excess(Excess),
}

impl From<Excess> for Misuse {
    fn from(excess: Excess) -> Self {
        Self::Excess(excess)
    }
}

impl Default for Value {
    fn default() -> Self {
        Self::Number(IBig::ZERO)
    }
}

impl Value {
    /// An array without a length, all of whose elements are 0.
    pub(crate) fn table(meter: &Meter) -> Self {
        let cells = Cells::Table(BTreeMap::new());
        Self::Array(Rc::new(Array { cells, nesting: 1, holding: meter.holding(ENTRY_WORDS) }))
    }

    pub(crate) fn list(items: Vec<Value>, meter: &mut Meter) -> Result<Self, Excess> {
        let nesting = 1 + items.iter().map(Value::nesting).max().unwrap_or(0);
        let size = ENTRY_WORDS + items.iter().map(|item| SLOT_WORDS + item.words()).sum::<u64>();
        meter.allocate(size)?;
        if nesting > MAX_NESTING {
            return Err(Excess::Nesting);
        }
        let holding = meter.holding(size);
        Ok(Self::Array(Rc::new(Array { cells: Cells::List(items), nesting, holding })))
    }

    /// A list of `length` times this value, which is 0 or an array.
    pub(super) fn repeated(self, length: &IBig, meter: &mut Meter) -> Result<Self, Misuse> {
        if *length < IBig::ZERO {
            return Err(Misuse::NegativeLength(length.clone()));
        }
        let length = u32::try_from(length).map_err(|_| Excess::Memory)?;
        meter.has_room(u64::from(length) * SLOT_WORDS)?;
        Ok(Self::list(vec![self; length as usize], meter)?)
    }

    #[inline]
    pub(crate) fn number(&self) -> Result<&IBig, Misuse> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Array(_) => Err(Misuse::NotANumber),
        }
    }

    /// The digits of a number. An array answers for its own memory.
    #[inline]
    pub(super) fn words(&self) -> u64 {
        self.number().map_or(0, words)
    }

    fn nesting(&self) -> u32 {
        match self {
            Self::Number(_) => 0,
            Self::Array(array) => array.nesting,
        }
    }

    pub(super) fn length(&self) -> Result<usize, Misuse> {
        match self.cells()? {
            Cells::List(items) => Ok(items.len()),
            Cells::Table(_) => Err(Misuse::NoLength),
        }
    }

    fn cells(&self) -> Result<&Cells, Misuse> {
        match self {
            Self::Number(_) => Err(Misuse::NotAnArray),
            Self::Array(array) => Ok(&array.cells),
        }
    }

    /// `None` for an element that nothing has assigned, in an array without a length.
    pub(super) fn element(&self, indices: &[Value]) -> Result<Option<&Value>, Misuse> {
        let mut value = self;
        for index in indices {
            value = match value.cells()? {
                Cells::List(items) => &items[position(index.number()?, items.len())?],
                Cells::Table(cells) => match cells.get(index.number()?) {
                    Some(value) => value,
                    None => return Ok(None),
                },
            };
        }
        Ok(Some(value))
    }

    pub(super) fn assign(
        &mut self,
        indices: &[Value],
        value: Value,
        meter: &mut Meter,
    ) -> Result<(), Misuse> {
        let Some((index, rest)) = indices.split_first() else {
            *self = value;
            return Ok(());
        };
        let (Self::Array(array), index) = (self, index.number()?) else {
            return Err(Misuse::NotAnArray);
        };
        let nesting = value.nesting().saturating_add(indices.len() as u32);
        if nesting > MAX_NESTING {
            return Err(Excess::Nesting.into());
        }
        if Rc::strong_count(array) > 1 {
            meter.allocate(array.holding.words())?;
        }
        let Array { cells, nesting: deepest, holding } = Rc::make_mut(array);
        *deepest = nesting.max(*deepest);
        let cell = match cells {
            Cells::List(items) => {
                let position = position(index, items.len())?;
                &mut items[position]
            }
            Cells::Table(cells) => cells.entry(index.clone()).or_insert_with(|| {
                holding.exchange(0, ENTRY_WORDS + words(index));
                if rest.is_empty() { Value::default() } else { Value::table(meter) }
            }),
        };
        let old = cell.words();
        cell.assign(rest, value, meter)?;
        holding.exchange(old, cell.words());
        Ok(meter.has_room(0)?)
    }

    /// `[1, 2]`, or `{-1: 5}` for an array without a length.
    pub(crate) fn show(&self, meter: &mut Meter) -> Result<String, Excess> {
        let mut text = String::new();
        self.write(&mut text, meter).map(|()| text)
    }

    fn write(&self, text: &mut String, meter: &mut Meter) -> Result<(), Excess> {
        meter.has_room(text.len() as u64)?;
        match self {
            Self::Number(number) => write_number(number, text, meter)?,
            Self::Array(array) => match &array.cells {
                Cells::List(items) => {
                    text.push('[');
                    for (position, item) in items.iter().enumerate() {
                        text.push_str(if position > 0 { ", " } else { "" });
                        item.write(text, meter)?;
                    }
                    text.push(']');
                }
                Cells::Table(cells) => {
                    text.push('{');
                    for (position, (index, item)) in cells.iter().enumerate() {
                        text.push_str(if position > 0 { ", " } else { "" });
                        write_number(index, text, meter)?;
                        text.push_str(": ");
                        item.write(text, meter)?;
                    }
                    text.push('}');
                }
            },
        }
        Ok(())
    }
}

fn write_number(number: &IBig, text: &mut String, meter: &mut Meter) -> Result<(), Excess> {
    meter.print(number)?;
    let _ = write!(text, "{number}");
    Ok(())
}

fn position(index: &IBig, length: usize) -> Result<usize, Misuse> {
    let position = usize::try_from(index).ok().filter(|&position| position < length);
    position.ok_or_else(|| Misuse::OutOfRange { index: index.clone(), length })
}
