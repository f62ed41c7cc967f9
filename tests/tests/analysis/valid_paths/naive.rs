//! A solver with a whole set for each block and each string of calls, and no summaries.

use std::collections::{BTreeMap, BTreeSet};

use while_ls_analysis::Analysis;

use super::program::{Block, GLOBALS, Program, Value, parameter, result};

#[derive(Clone, Copy)]
pub(super) enum Calls {
    /// Whole stacks up to a depth. Paths that go deeper are left out.
    Stack(usize),
    /// Nielson, Nielson and Hankin, section 2.5.4.
    Last(usize),
}

/// A name, and for a local the depth of its call.
type Variable = (String, usize);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Fact {
    Live(Variable),
    Sum(Variable, Variable),
    Definition(Variable, Option<usize>),
    Constant(Variable, i64),
}

type Facts = BTreeSet<Fact>;

/// A block, and the calls that led to it.
pub(super) type Place = (usize, Vec<usize>);

fn variable(name: &str, depth: usize) -> Variable {
    (name.to_owned(), if GLOBALS.contains(&name) { 0 } else { depth })
}

impl Fact {
    fn variables(&self) -> Vec<&Variable> {
        match self {
            Self::Live(it) | Self::Definition(it, _) | Self::Constant(it, _) => vec![it],
            Self::Sum(left, right) => vec![left, right],
        }
    }

    fn printed(&self) -> String {
        match self {
            Self::Live((name, _)) => name.clone(),
            Self::Sum((left, _), (right, _)) => format!("{left} + {right}"),
            Self::Definition((name, _), None) => format!("({name}, ?)"),
            Self::Definition((name, _), Some(block)) => format!("({name}, {})", block + 1),
            Self::Constant((name, _), value) => format!("{name} = {value}"),
        }
    }
}

fn edges(program: &Program, calls: Calls) -> BTreeSet<(Place, Place)> {
    let (mut edges, mut pending) = (BTreeSet::new(), vec![(program.start, Vec::new())]);
    let mut seen = BTreeSet::new();
    while let Some(place) = pending.pop() {
        if !seen.insert(place.clone()) {
            continue;
        }
        let (block, context) = &place;
        for &(_, to) in program.flow.iter().filter(|edge| edge.0 == *block) {
            edges.insert((place.clone(), (to, context.clone())));
            pending.push((to, context.clone()));
        }
        let Block::Call(procedure, _) = program.blocks[*block] else { continue };
        let mut inner = [context.as_slice(), &[*block]].concat();
        match calls {
            Calls::Stack(depth) if inner.len() > depth => continue,
            Calls::Last(count) if inner.len() > count => _ = inner.remove(0),
            _ => {}
        }
        let [entry, exit] = program.brackets[procedure].map(|it| (it, inner.clone()));
        let back = (block + 1, context.clone());
        edges.extend([(place.clone(), entry.clone()), (exit, back.clone())]);
        pending.extend([entry, back]);
    }
    edges
}

fn transfer(analysis: Analysis, program: &Program, place: &Place, facts: &Facts) -> Facts {
    let (block, depth) = (place.0, place.1.len());
    let here = |name: &String| variable(name, depth);
    // What it assigns, what it computes for that and at which depth, and what starts unknown.
    let returned;
    let (target, value, reset) = match &program.blocks[block] {
        Block::Assign(target, value) => (Some(here(target)), Some((value, depth)), None),
        Block::Test(value) => (None, Some((value, depth)), None),
        Block::Call(callee, Some(value)) => {
            let inner = |name: String| Some((name, depth + 1));
            (inner(parameter(*callee)), Some((value, depth)), inner(result(*callee)))
        }
        Block::Return(callee, Some(target)) => {
            returned = Value::Name(result(*callee));
            (Some(here(target)), Some((&returned, depth + 1)), None)
        }
        _ => (None, None, None),
    };
    let operands = match value {
        Some((Value::Name(name), depth)) => vec![variable(name, depth)],
        Some((Value::Sum(left, right), _)) => vec![here(left), here(right)],
        _ => Vec::new(),
    };
    let leaves_callee = match program.blocks[block] {
        Block::Call(..) => matches!(analysis, Analysis::Live | Analysis::Busy),
        _ => true,
    };
    let is_killed = |it: &&Variable| {
        [&target, &reset].iter().any(|gone| gone.as_ref() == Some(it))
            || (leaves_callee && it.1 > depth)
    };
    let is_kept = |fact: &Fact| !fact.variables().iter().any(is_killed);
    let mut after: Facts = facts.iter().filter(|it| is_kept(it)).cloned().collect();
    let sum = <[Variable; 2]>::try_from(operands.clone()).ok().map(|[a, b]| Fact::Sum(a, b));
    match analysis {
        Analysis::Live => after.extend(operands.into_iter().map(Fact::Live)),
        Analysis::Available => after.extend(sum.filter(is_kept)),
        Analysis::Busy => after.extend(sum),
        Analysis::Reaching => {
            after.extend(target.map(|it| Fact::Definition(it, Some(block))));
            after.extend(reset.map(|it| Fact::Definition(it, None)));
        }
        _ => {
            let known = |operand: &Variable| {
                facts.iter().find_map(|fact| match fact {
                    Fact::Constant(it, value) if it == operand => Some(*value),
                    _ => None,
                })
            };
            let number = match value {
                Some((Value::Number(number), _)) => Some(*number),
                _ => operands.iter().map(known).sum(),
            };
            after.extend(target.zip(number).map(|(it, number)| Fact::Constant(it, number)));
        }
    }
    after
}

/// At each place the sets on entry and exit, without what its body can't see.
pub(super) fn solve(
    program: &Program,
    analysis: Analysis,
    calls: Calls,
) -> BTreeMap<Place, [BTreeSet<String>; 2]> {
    let is_backward = matches!(analysis, Analysis::Live | Analysis::Busy);
    let first = if is_backward { program.blocks.len() - 1 } else { program.start };
    let extremal: Facts = match analysis {
        Analysis::Live => [Fact::Live(variable("g", 0))].into(),
        Analysis::Reaching => GLOBALS.map(|it| Fact::Definition(variable(it, 0), None)).into(),
        _ => Facts::new(),
    };
    let mut next: BTreeMap<Place, Vec<Place>> = BTreeMap::new();
    for (from, to) in edges(program, calls) {
        let (from, to) = if is_backward { (to, from) } else { (from, to) };
        next.entry(from).or_default().push(to);
    }
    let mut given = BTreeMap::from([((first, Vec::new()), extremal)]);
    let mut pending = vec![(first, Vec::new())];
    while let Some(place) = pending.pop() {
        let passed = transfer(analysis, program, &place, &given[&place]);
        for to in next.get(&place).into_iter().flatten() {
            let joined = match given.get(to) {
                None => passed.clone(),
                Some(old) if is_may(analysis) => old | &passed,
                Some(old) => old & &passed,
            };
            if given.insert(to.clone(), joined.clone()) != Some(joined) {
                pending.push(to.clone());
            }
        }
    }
    let sets = |(place, given): (Place, Facts)| {
        let passed = transfer(analysis, program, &place, &given);
        let is_seen =
            |it: &&Fact| it.variables().iter().all(|it| [0, place.1.len()].contains(&it.1));
        let sets = if is_backward { [passed, given] } else { [given, passed] };
        let sets = sets.map(|facts| facts.iter().filter(is_seen).map(Fact::printed).collect());
        (place, sets)
    };
    given.into_iter().map(sets).collect()
}

pub(super) fn is_may(analysis: Analysis) -> bool {
    matches!(analysis, Analysis::Live | Analysis::Reaching)
}
