//! Words why a run stopped, and finds the place.

use super::code::{Executable, Origin};
use super::machine::{MAX_NESTED_CALLS, Stop};
use super::meter::{Excess, MAX_HELD_WORDS};
use super::value::{MAX_NESTING, Misuse};
use super::words::quote;
use crate::answers::{Error, Interpretation};
use crate::ir::{Body, ExprId, ExprKind};
use crate::lower::{self, Locator};

pub(super) fn explain(code: &Executable<'_>, origin: Origin, stop: Stop, max_steps: u64) -> Error {
    let locator = lower::bare_locator(code.db, origin.body);
    let is_about_expression = matches!(
        stop,
        Stop::DivisionByZero | Stop::Uninterpreted | Stop::Array(_) | Stop::Excess(Excess::Calls)
    );
    let error = match stop {
        Stop::DivisionByZero => Error::new("division by zero"),
        Stop::Array(misuse) => Error::new(misused(misuse)),
        Stop::Uninterpreted => {
            Error::new(lacks_meaning(locator.body, code.interpretation, origin.expr))
        }
        Stop::FailedAssertion => Error::new("the assertion is false"),
        Stop::EndOfInput(var) => {
            let name = var.map_or("nondet()", |var| locator.body.name(var));
            Error::new(format!("the input ended before `{name}` was read"))
        }
        Stop::Console(message) => Error::new(message),
        Stop::TooManySteps => {
            Error::limit(format!("the run did not finish within {max_steps} steps"))
        }
        Stop::Excess(excess) => exceeded(excess, max_steps),
    };
    let Locator { tree, body, .. } = locator;
    let mut nodes = body.nodes_of(origin.block).filter(|_| is_about_expression);
    let own = locator.syntax_block(origin.block).map(|block| &tree.blocks[block].tokens);
    error.at(match (nodes.find(|&node| body.nodes[node] == origin.expr), own) {
        (Some(node), _) => locator.node_span(node),
        (None, Some(tokens)) if !tokens.is_empty() => tree.span(tokens),
        (None, _) => locator.block_span(origin.block),
    })
}

pub(super) fn exceeded(excess: Excess, max_steps: u64) -> Error {
    Error::limit(match excess {
        Excess::Size => "a value grew past 2^20 bits".to_owned(),
        Excess::Memory => format!("the variables hold more than {} MiB", MAX_HELD_WORDS >> 17),
        Excess::Work => {
            format!("the run did more arithmetic than a limit of {max_steps} steps allows")
        }
        Excess::Calls => format!("calls are nested more than {MAX_NESTED_CALLS} deep"),
        Excess::Nesting => format!("arrays are nested more than {MAX_NESTING} deep"),
    })
}

fn misused(misuse: Misuse) -> String {
    match misuse {
        Misuse::OutOfRange { index, length } => {
            let range = match length.checked_sub(1) {
                Some(last) => format!("the array has the indices 0 to {last}"),
                None => "the array is empty".to_owned(),
            };
            format!("the index {} is out of range: {range}", quote(&index.to_string()))
        }
        Misuse::NoLength => {
            "the array has no length: declare it with one, or set it from a literal".to_owned()
        }
        Misuse::NegativeLength(length) => {
            format!("an array can't have the length {}", quote(&length.to_string()))
        }
        Misuse::NotAnArray => "a number stands where an array is needed".to_owned(),
        Misuse::NotANumber | Misuse::Excess(_) => {
            "an array stands where a number is needed".to_owned()
        }
    }
}

fn lacks_meaning(body: &Body, interpretation: Interpretation, expr: ExprId) -> String {
    let what = match body.exprs.get(expr).map(|expr| expr.kind) {
        Some(ExprKind::Call(call)) => {
            let function = &body.callee(call).text;
            return format!("the function `{function}` is uninterpreted, so it can't be run");
        }
        Some(ExprKind::Binary(op, ..)) => format!("binary `{}`", op.spelling()),
        _ => "this expression".to_owned(),
    };
    format!("{what} has no meaning under the {} interpretation", interpretation.name())
}
