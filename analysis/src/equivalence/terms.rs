//! Both programs in one DAG, where equal terms have equal ids (Theorem 2.16 of the SLC paper).

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::pairing::{Pairing, Slot};
use super::start::Start;
use crate::answers::Interpretation;
use crate::collections::IdVec;
use crate::interpreter::unquote;
use crate::ir::{BlockKind, ExprKind, NodeId, Undefined, Var};
use crate::terms::{Dag, Valuation, Value, ValueId, has_terms};

const NO_PROOF: &str = "No proof was found";

/// [`Value::Start`] numbers the unknowns, and after them the values that are read.
pub(super) struct Terms<'p> {
    pub(super) dag: Dag<'p>,
    /// The outputs and printed values whose terms differ.
    pub(super) pairs: Vec<Pair>,
    /// For each program, its divisors that may be 0, with the number of reads and prints before the
    /// first division by each. They decide where it fails.
    pub(super) divisors: [FxHashMap<ValueId, usize>; 2],
    unknown_count: usize,
    pub(super) read_count: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    /// Indexes [`Pairing::outputs`]. `None` for a printed value.
    pub(super) output: Option<usize>,
    pub(super) values: [ValueId; 2],
    /// The two are known to differ by a polynomial in the inputs alone.
    pub(super) calls_cancel: bool,
}

#[derive(PartialEq)]
enum Event {
    Read,
    /// `None` for each number.
    Print(Vec<Option<String>>),
}

#[derive(Default)]
struct Trace {
    events: Vec<Event>,
    read_count: usize,
    /// What it prints, then its outputs.
    results: Vec<ValueId>,
    divisors: FxHashMap<ValueId, usize>,
}

impl<'p> Terms<'p> {
    /// Folds constants under `folding`. `Err` says why terms can't describe the programs.
    pub(super) fn new(
        pairing: &Pairing<'p>,
        folding: Option<Interpretation>,
    ) -> Result<Self, &'static str> {
        if !pairing.arrays.is_empty() {
            return Err(NO_PROOF);
        }
        let mut dag = Dag::new(folding);
        let (first, second) = (trace(&mut dag, pairing, 0)?, trace(&mut dag, pairing, 1)?);
        if first.events != second.events {
            return Err("The programs differ in their reads and prints");
        }
        let printed_count = first.results.len() - pairing.outputs.len();
        let results = first.results.into_iter().zip(second.results).enumerate();
        let pairs =
            results.filter(|(_, (left, right))| left != right).map(|(index, values)| Pair {
                output: index.checked_sub(printed_count),
                values: values.into(),
                calls_cancel: false,
            });
        Ok(Self {
            dag,
            pairs: pairs.collect(),
            divisors: [first.divisors, second.divisors],
            unknown_count: pairing.unknowns.len(),
            read_count: first.read_count,
        })
    }

    pub(super) fn fail_alike(&self) -> bool {
        self.divisors[0] == self.divisors[1]
    }

    pub(super) fn are_identical(&self) -> bool {
        self.pairs.is_empty() && self.fail_alike()
    }

    pub(super) fn compared(&self) -> impl Iterator<Item = ValueId> {
        self.pairs.iter().flat_map(|pair| pair.values)
    }

    pub(super) fn all_divisors(&self) -> impl Iterator<Item = ValueId> {
        self.divisors.iter().flat_map(|divisors| divisors.keys().copied())
    }

    /// What the pairs depend on, in order, without looking inside the operations that `is_atom`.
    pub(super) fn cone(&self, is_atom: impl Fn(&Value<'_>) -> bool) -> Vec<ValueId> {
        let mut is_needed = IdVec::filled(false, self.dag.end());
        self.compared().for_each(|id| is_needed[id] = true);
        for id in self.dag.ids().rev() {
            if is_needed[id] && !is_atom(&self.dag[id]) {
                self.dag[id].operands().iter().for_each(|&operand| is_needed[operand] = true);
            }
        }
        self.dag.ids().filter(|&id| is_needed[id]).collect()
    }

    pub(super) fn has_uninterpreted(&self, interpretation: Interpretation) -> bool {
        let is_relevant = self.dag.relevant(self.compared().chain(self.all_divisors()));
        self.dag.ids().any(|id| is_relevant[id] && is_uninterpreted(&self.dag[id], interpretation))
    }

    /// From the value of each [`Value::Start`].
    pub(super) fn start(&self, value_of: impl Fn(u32) -> IBig) -> Start {
        let count = (self.unknown_count + self.read_count) as u32;
        let mut values: Vec<IBig> = (0..count).map(value_of).collect();
        let reads = values.split_off(self.unknown_count);
        Start { values, reads, ..Start::default() }
    }
}

pub(super) fn is_uninterpreted(value: &Value<'_>, interpretation: Interpretation) -> bool {
    match value {
        Value::Call(..) => true,
        Value::Binary(op, _) => {
            interpretation.binary(*op, &IBig::ONE, &IBig::ONE) == Err(Undefined::Uninterpreted)
        }
        _ => false,
    }
}

fn trace<'p>(dag: &mut Dag<'p>, pairing: &Pairing<'p>, side: usize) -> Result<Trace, &'static str> {
    let body = pairing.sides[side].body;
    let can_fail = pairing.interpretation() == Interpretation::Integer;
    let starting_value = |dag: &mut Dag<'p>, slot: &Slot<'_>| {
        dag.intern(slot.unknown.map_or(Value::Constant(IBig::ZERO), |it| Value::Start(Var(it))))
    };
    let (mut valuation, mut trace) = (Valuation::default(), Trace::default());
    for slot in pairing.slots.iter() {
        valuation.extend(slot.vars[side].map(|var| (var, starting_value(dag, slot))));
    }
    for block in body.blocks.ids() {
        pairing.checkpoint();
        let (kind, first_node) = (body.blocks[block].kind, body.blocks[block].nodes.start);
        // A string has no value.
        let mut values = vec![None; body.blocks[block].nodes.len()];
        match kind {
            BlockKind::Assign | BlockKind::Print if has_terms(body, block) => {
                let note =
                    |node: NodeId, id: ValueId| values[(node - first_node) as usize] = Some(id);
                dag.execute(body, block, &mut valuation, note);
            }
            BlockKind::Read if body.nodes_of(block).is_empty() => {
                for &target in body.targets(block) {
                    let number = (pairing.unknowns.len() + trace.read_count) as u32;
                    valuation.insert(target.var, dag.intern(Value::Start(Var(number))));
                    trace.read_count += 1;
                    trace.events.push(Event::Read);
                }
                continue;
            }
            BlockKind::Skip => continue,
            _ => return Err(NO_PROOF),
        }
        for &id in values.iter().flatten().filter(|_| can_fail) {
            if let Value::Binary(op, [_, divisor]) = dag[id]
                && op.is_division()
                && dag.constant(divisor).is_none_or(IBig::is_zero)
            {
                trace.divisors.entry(divisor).or_insert(trace.events.len());
            }
        }
        if kind == BlockKind::Print {
            let items = body.roots(block).into_iter().map(|node| {
                if let ExprKind::Text(text) = body.expr_at(node).kind {
                    return Some(unquote(&body.texts[text]));
                }
                trace.results.extend(values[(node - first_node) as usize]);
                None
            });
            trace.events.push(Event::Print(items.collect()));
        }
    }
    for output in &pairing.outputs {
        let slot = &pairing.slots[output[side]];
        let held = slot.vars[side].and_then(|var| valuation.get(&var).copied());
        trace.results.push(held.unwrap_or_else(|| starting_value(dag, slot)));
    }
    Ok(trace)
}
