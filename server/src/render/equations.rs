//! Equations, with one unknown for each label or with two.

use while_ls_analysis::{Analysis, Equation, Formula, Point, SetOperator, Term};

use super::grid::Cell;
use super::notation::Notation;

/// The unknown, then what it equals.
pub(super) fn equation_sides(
    notation: &impl Notation,
    analysis: Analysis,
    equation: &Equation,
) -> Vec<String> {
    let unknown = Formula::Unknown(equation.label);
    let sides = [&unknown].into_iter().chain(&equation.sides);
    sides.map(|side| formula(notation, analysis.symbol(), side)).collect()
}

fn formula<N: Notation>(notation: &N, name: &str, whole: &Formula) -> String {
    let operand = |part: &Formula| {
        let text = formula(notation, name, part);
        let is_atom = matches!(part, Formula::Unknown(_) | Formula::Transfer(_) | Formula::Set(_));
        if is_atom { text } else { format!("({text})") }
    };
    let chain = |parts: &[Formula], operator: &str| {
        parts.iter().map(operand).collect::<Vec<_>>().join(operator)
    };
    match whole {
        Formula::Unknown(label) => notation.subscripted(name, &label.to_string()),
        Formula::Transfer(label) => {
            let function = notation.subscripted("ϕ", &label.to_string());
            format!("{function}({})", notation.subscripted(name, &label.to_string()))
        }
        Formula::Set(elements) => notation.set(elements),
        Formula::Union(parts) => chain(parts, N::SYMBOLS.union),
        Formula::Intersection(parts) => chain(parts, N::SYMBOLS.intersection),
        Formula::Join(parts) => chain(parts, N::SYMBOLS.join),
        Formula::Minus(left, right) => operand(left) + N::SYMBOLS.minus + &notation.set(right),
    }
}

/// [`equation_sides`] for an entry or an exit.
pub(super) fn paired_sides(
    notation: &impl Notation,
    analysis: Analysis,
    (point, right): &(Point, Term),
) -> Vec<String> {
    let name = analysis.symbol();
    vec![unknown(notation, name, point), term(notation, name, right)]
}

/// `LV_entry(3)`, or with a context `LV_entry(3, [9, 4])`.
fn unknown(notation: &impl Notation, name: &str, point: &Point) -> String {
    let context = point.context.as_ref().map(|it| format!(", {}", Cell::Labels(it).text()));
    let name = notation.subscripted(name, point.side.name());
    format!("{name}({}{})", point.label, context.unwrap_or_default())
}

fn term<N: Notation>(notation: &N, name: &str, whole: &Term) -> String {
    match whole {
        Term::Unknown(point) => unknown(notation, name, point),
        Term::Set(Some(elements)) => notation.set(elements),
        Term::Operation(operator, operands) => {
            let operand = |part: &Term| match term(notation, name, part) {
                text if matches!(part, Term::Operation(..)) => format!("({text})"),
                text => text,
            };
            let operator = match operator {
                SetOperator::Union => N::SYMBOLS.union,
                SetOperator::Intersection => N::SYMBOLS.intersection,
                SetOperator::Minus => N::SYMBOLS.minus,
                _ => N::SYMBOLS.join,
            };
            Vec::from_iter(operands.iter().map(operand)).join(operator)
        }
        Term::Application(function, arguments) => {
            let arguments = Vec::from_iter(arguments.iter().map(|it| term(notation, name, it)));
            let (letters, subscript) = function.name();
            format!("{}({})", notation.subscripted(letters, &subscript), arguments.join(", "))
        }
        _ => N::SYMBOLS.bottom.to_owned(),
    }
}
