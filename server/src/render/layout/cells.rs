//! Puts each node in a row and a column. A first edge leads straight down where it can.

use std::ops::Range;

use while_ls_analysis::{EdgeKind, NodeKind, Picture};

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) row: usize,
    pub(super) column: usize,
}

/// The main program, or a procedure.
#[derive(Clone, Default)]
pub(super) struct Group {
    pub(super) columns: Range<usize>,
    pub(super) last_row: usize,
    /// For each row, how many of the columns it reaches into.
    pub(super) widths: Vec<usize>,
}

pub(super) struct Cells {
    /// For each node.
    pub(super) all: Vec<Cell>,
    pub(super) groups: Vec<Group>,
    pub(super) rows: usize,
    pub(super) columns: usize,
}

impl Cells {
    pub(super) fn of(picture: &Picture) -> Self {
        let count = picture.nodes.len();
        let mut next = vec![Vec::new(); count];
        let inside =
            picture.edges.iter().filter(|it| !matches!(it.kind, EdgeKind::Call | EdgeKind::Return));
        inside.for_each(|edge| next[edge.from].push(edge.to));
        let order = order(picture, &next);
        let mut position = vec![0; count];
        order.iter().enumerate().for_each(|(at, &node)| position[node] = at);

        // What follows a loop stands below all of it.
        let mut is_last: Vec<bool> =
            picture.nodes.iter().map(|it| it.kind == NodeKind::End).collect();
        for (node, heads) in next.iter().enumerate() {
            let heads = heads.iter().filter(|&&head| position[head] <= position[node]);
            heads.filter_map(|&head| next[head].get(1)).for_each(|&exit| is_last[exit] = true);
        }

        let mut groups = vec![Group::default(); picture.clusters.len() + 1];
        let (mut all, mut wishes) = (vec![Cell::default(); count], vec![None::<Cell>; count]);
        for &node in &order {
            let group = &mut groups[group_of(picture, node)];
            // Code that nothing leads to stands beside the block before it.
            let is_stray =
                node > 0 && !group.widths.is_empty() && picture.nodes[0].kind == NodeKind::Start;
            let stray = is_stray.then(|| Cell { row: all[node - 1].row, column: 0 });
            let wish = wishes[node].or(stray).unwrap_or_default();
            let row = if is_last[node] { wish.row.max(group.widths.len()) } else { wish.row };
            group.widths.resize(group.widths.len().max(row + 1), 0);
            let column = wish.column.max(group.widths[row]);
            (all[node], group.widths[row]) = (Cell { row, column }, column + 1);
            for &later in &next[node] {
                let wish = wishes[later].get_or_insert(Cell { row, column });
                *wish = Cell { row: wish.row.max(row + 1), column: wish.column.min(column) };
            }
        }

        let mut columns = 0;
        for group in &mut groups {
            group.columns = columns..columns + group.widths.iter().max().unwrap_or(&0);
            (group.last_row, columns) = (group.widths.len().saturating_sub(1), group.columns.end);
        }
        for (node, cell) in all.iter_mut().enumerate() {
            cell.column += groups[group_of(picture, node)].columns.start;
        }
        let rows = groups.iter().map(|group| group.widths.len()).max().unwrap_or(0);
        Self { all, groups, rows, columns }
    }
}

pub(super) fn group_of(picture: &Picture, node: usize) -> usize {
    picture.nodes[node].cluster.map_or(0, |cluster| cluster + 1)
}

/// Reverse postorder, with the target of a first edge before that of a second. In a flow graph,
/// what the start of a body does not lead to comes after the rest.
fn order(picture: &Picture, next: &[Vec<usize>]) -> Vec<usize> {
    let is_flow = picture.nodes.first().is_some_and(|node| node.kind == NodeKind::Start);
    let (mut order, mut is_seen) = (Vec::new(), vec![false; next.len()]);
    for at in 0..next.len() {
        // A DAG's operations come after their operands.
        let root = if is_flow { at } else { next.len() - 1 - at };
        let (first, mut open) = (order.len(), Vec::new());
        let mut enter = |node: usize, open: &mut Vec<_>| {
            open.extend(
                (!std::mem::replace(&mut is_seen[node], true)).then(|| (node, next[node].iter())),
            );
        };
        enter(root, &mut open);
        while let Some((node, rest)) = open.last_mut() {
            match (*node, rest.next_back()) {
                (_, Some(&later)) => enter(later, &mut open),
                (node, None) => {
                    order.push(node);
                    open.pop();
                }
            }
        }
        if is_flow {
            order[first..].reverse();
        }
    }
    if !is_flow {
        order.reverse();
    }
    order
}
