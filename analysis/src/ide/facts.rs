//! The live, available and constant facts around single blocks, cut to a length that reads well.

use crate::answers::{Analysis, CutSet};
use crate::collections::{BitSet, Ids};
use crate::dataflow::available::window::Window;
use crate::dataflow::constants::{Constants, Known};
use crate::dataflow::live::Live;
use crate::dataflow::solver::{Dataflow, Direction, Solution, solve};
use crate::db::{Db, Key};
use crate::ir::{BlockId, BlockKind, Body, BodyId, Context, ExprId, Traits, Var};
use crate::{dataflow, lower, report};

const MAX_ELEMENTS: usize = 8;
/// No element is added to a set that has this many characters.
const FULL_WIDTH: usize = 48;
const MAX_TEXT_WIDTH: usize = 60;

/// Each analysis is solved when it is first asked about. Pairs are the entry, then the exit.
pub(super) struct Facts<'s> {
    pub(super) id: BodyId,
    key: Key<'s>,
    pub(super) cx: Context<'s>,
    /// The blocks that will be asked about, in ascending order.
    wanted: Ids<BlockId>,
    live: Option<Live<'s>>,
    surely_live: Option<Solution<BitSet<Var>>>,
    window: Option<Window<'s>>,
    /// The inner `None` says that no variable is constant anywhere.
    constants: Option<Option<&'s Solution<Known>>>,
}

impl<'s> Facts<'s> {
    pub(super) fn new(db: &'s dyn Db, id: BodyId, wanted: Ids<BlockId>) -> Self {
        let (cx, key) = (dataflow::context(db, id), lower::key(db, id));
        Self { id, key, cx, wanted, live: None, surely_live: None, window: None, constants: None }
    }

    pub(super) fn known(&mut self, block: BlockId) -> [Known; 2] {
        let Self { key, cx, .. } = *self;
        let solution = self.constants.get_or_insert_with(|| {
            let is_seed = |block: BlockId| {
                cx.body.blocks[block].kind == BlockKind::Assign
                    && (!cx.body.has(block, Traits::VARIABLE) || cx.body.targets(block).len() > 1)
            };
            cx.body.blocks.ids().any(is_seed).then(|| dataflow::known(cx.db, key))
        });
        let facts = solution.and_then(|it| it.around(cx.graph, &Constants::textbook(cx), block));
        facts.unwrap_or_default().into()
    }

    /// Across calls, only the table knows what holds.
    fn tabulated(&self, analysis: Analysis, block: BlockId) -> Option<[CutSet; 2]> {
        let sets = report::sets_at(self.cx.db, analysis, self.id, block)?;
        let names = Vec::from_iter(self.variables_of(block).map(|var| self.cx.body.name(var)));
        let is_own = |text: &&String| {
            text.split([' ', '(', ')', '[', ']', ',']).any(|it| names.contains(&it))
        };
        Some(
            sets.each_ref()
                .map(|set| cut(set.len(), set.iter().filter(is_own).chain(set), String::clone)),
        )
    }

    /// Whether the table has an expression on entry to a block. It sees what other bodies compute.
    pub(super) fn is_available_across_calls(&self, block: BlockId, expr: ExprId) -> bool {
        let sets = report::sets_at(self.cx.db, Analysis::Available, self.id, block);
        sets.is_some_and(|[entry, _]| entry.contains(&self.cx.body.show(expr)))
    }

    pub(super) fn live(&mut self, block: BlockId) -> [CutSet; 2] {
        if let Some(sets) = self.tabulated(Analysis::Live, block) {
            return sets;
        }
        let Self { key, cx, .. } = *self;
        let (live, body) = (self.live.get_or_insert_with(|| Live::new(cx)), cx.body);
        let facts = dataflow::liveness(cx.db, key).around(cx.graph, live, block);
        let sets = <[BitSet<Var>; 2]>::from(facts.unwrap_or_default());
        let sure = self.surely_live(block).unwrap_or_else(|| sets.clone());
        [0, 1].map(|side| {
            let (set, sure) = (&sets[side], &sure[side]);
            let own = self.variables_of(block).filter(|&var| set.contains(var));
            let vars = own
                .chain(sure.within(body.variables.ids()))
                .chain(set.within(body.variables.ids()));
            cut(set.len(), vars, |var| {
                [body.name(var), if sure.contains(var) { "" } else { "?" }].concat()
            })
        })
    }

    /// `None` if the body has no error.
    fn surely_live(&mut self, block: BlockId) -> Option<[BitSet<Var>; 2]> {
        let cx = Some(self.cx).filter(|cx| cx.body.traits.has(Traits::UNFINISHED))?;
        // An unfinished `out` line makes every variable count as read at the end.
        let is_open = cx.body.read_at_end.len() == cx.body.variables.len();
        let live = if is_open { Live::with_outputs(cx, BitSet::default()) } else { Live::new(cx) };
        let analysis = SurelyLive { live, body: cx.body };
        let solution = self.surely_live.get_or_insert_with(|| solve(cx, &analysis));
        Some(solution.around(cx.graph, &analysis, block).unwrap_or_default().into())
    }

    pub(super) fn available(&mut self, block: BlockId) -> [CutSet; 2] {
        if let Some(sets) = self.tabulated(Analysis::Available, block) {
            return sets;
        }
        let body = self.cx.body;
        let window = self.window(block);
        let (items, [entry, exit]) = (&window.varying.items, window.around(block));
        let killed = entry.minus(&exit);
        [&entry, &exit].map(|set| {
            let own = body.nodes.slice(body.nodes_of(block)).iter();
            let changing = own.filter_map(|&expr| window.varying.item(expr));
            let changing = changing.chain(killed.within(items.ids()));
            let varying =
                changing.filter(|&item| set.contains(item)).chain(set.within(items.ids()));
            let exprs = varying.map(|item| items[item]).chain(window.steady.iter().copied());
            cut(set.len() + window.steady.len(), exprs, |expr| body.show(expr))
        })
    }

    /// The block must compute the expression.
    pub(super) fn is_available(&mut self, block: BlockId, expr: ExprId) -> bool {
        let window = self.window(block);
        window.varying.item(expr).is_some_and(|item| window.around(block)[0].contains(item))
    }

    pub(super) fn constants(&mut self, block: BlockId) -> [CutSet; 2] {
        if let Some(sets) = self.tabulated(Analysis::Constants, block) {
            return sets;
        }
        self.known(block).map(|known| {
            let entries = known.entries();
            let own = self.variables_of(block).filter_map(|var| Some((var, known.get(var)?)));
            cut(entries.len(), own.chain(entries), |(var, value)| {
                format!("{} = {value}", self.cx.body.name(var))
            })
        })
    }

    fn variables_of(&self, block: BlockId) -> impl Iterator<Item = Var> {
        let body = self.cx.body;
        body.mentioned(block).iter().copied()
    }

    fn window(&mut self, block: BlockId) -> &Window<'s> {
        self.window.take_if(|window| !window.blocks.contains(block));
        self.window.get_or_insert_with(|| Window::new(self.cx, Ids::new(block, self.wanted.end)))
    }
}

/// Live even if each statement with an error reads nothing and assigns everything.
struct SurelyLive<'s> {
    live: Live<'s>,
    body: &'s Body,
}

impl Dataflow for SurelyLive<'_> {
    type Fact = BitSet<Var>;
    const DIRECTION: Direction = Direction::Backward;

    fn extremal(&self) -> BitSet<Var> {
        self.live.extremal()
    }

    fn join(&self, live: &mut BitSet<Var>, other: &BitSet<Var>) {
        self.live.join(live, other);
    }

    fn transfer(&self, block: BlockId, live: &mut BitSet<Var>) {
        match self.body.has(block, Traits::UNFINISHED) {
            true => *live = BitSet::default(),
            false => self.live.transfer(block, live),
        }
    }
}

/// Shows the first few of a set's elements, which come most relevant first and may repeat.
fn cut<T: Copy + PartialEq>(
    size: usize,
    mut elements: impl Iterator<Item = T>,
    spell: impl Fn(T) -> String,
) -> CutSet {
    let (mut taken, mut shown, mut width) = (Vec::new(), Vec::new(), 0);
    while shown.len() < size.min(MAX_ELEMENTS) && width < FULL_WIDTH {
        let Some(element) = elements.find(|element| !taken.contains(element)) else { break };
        let text = shorten(spell(element));
        width += text.chars().count();
        taken.push(element);
        shown.push(text);
    }
    shown.sort_unstable();
    CutSet { omitted: size - shown.len(), shown }
}

pub(super) fn shorten(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(MAX_TEXT_WIDTH) {
        text.replace_range(end.., "…");
    }
    text
}
