//! Leads each edge to the top of its target. It runs up or down in a *lane* beside a column, and
//! across on a *track* above a row. Edges of one kind share these if they have one target.

use std::collections::{BTreeMap, BTreeSet};

use while_ls_analysis::{Edge, EdgeKind, Picture};

use super::cells::{Cell, Cells, group_of};

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// An edge goes round the columns that this many of the rows beside it use.
const LOOKAHEAD: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Exit {
    /// Through the source's own column.
    Down,
    /// To the right, and down the next column.
    Corner,
    Side {
        side: usize,
        column: usize,
        lane: usize,
    },
}

pub(super) struct Route {
    pub(super) exit: Exit,
    /// Which it is of how many edges that leave the source on its side.
    pub(super) port: [usize; 2],
    /// `None` if it comes straight from above.
    pub(super) track: Option<usize>,
}

pub(super) struct Routes {
    /// For each edge.
    pub(super) all: Vec<Route>,
    /// How many there are above each row, and on both sides of each column.
    pub(super) tracks: Vec<usize>,
    pub(super) lanes: Vec<[usize; 2]>,
    /// Whether an edge with a label leaves a column on each side.
    pub(super) has_label: Vec<[bool; 2]>,
}

impl Routes {
    pub(super) fn of(picture: &Picture, cells: &Cells) -> Self {
        let exits = exits(picture, cells);
        let (mut lanes, mut tracks) = (Bundles::default(), Bundles::default());
        let mut has_label = vec![[false; 2]; cells.columns];
        let mut ports = vec![[0; 2]; picture.nodes.len()];
        let mut all = Vec::with_capacity(exits.len());
        for (index, (edge, exit)) in picture.edges.iter().zip(exits).enumerate() {
            let [source, target] = [edge.from, edge.to].map(|node| cells.all[node]);
            // A column counts three places: its left lanes, its nodes and its right lanes.
            let place = match exit {
                Exit::Down => 3 * source.column + 1,
                Exit::Corner => 3 * target.column + 1,
                Exit::Side { side, column, .. } => {
                    let shared = if edge.kind == EdgeKind::Return { edge.from } else { edge.to };
                    let key = (2 * column + side, shared, edge.kind as u8);
                    lanes.add(key, index, [2 * source.row + 1, 2 * target.row]);
                    has_label[source.column][side] |= edge.label.is_some();
                    3 * column + 2 * side
                }
            };
            if place != 3 * target.column + 1 {
                tracks.add(
                    (target.row, edge.to, edge.kind as u8),
                    index,
                    [place, 3 * target.column + 1],
                );
            }
            let port = exit.side().map_or(0, |side| {
                ports[edge.from][side] += 1;
                ports[edge.from][side] - 1
            });
            all.push(Route { exit, port: [port, 1], track: None });
        }
        for (edge, route) in picture.edges.iter().zip(&mut all) {
            route.port[1] = route.exit.side().map_or(1, |side| ports[edge.from][side]);
        }
        let tracks = tracks.stack(cells.rows, |edge, track| all[edge].track = Some(track));
        let lanes = lanes.stack(2 * cells.columns, |edge, level| {
            if let Exit::Side { lane, .. } = &mut all[edge].exit {
                *lane = level;
            }
        });
        Self { all, tracks, lanes: lanes.as_chunks().0.to_vec(), has_label }
    }
}

impl Exit {
    fn side(self) -> Option<usize> {
        match self {
            Self::Down => None,
            Self::Corner => Some(RIGHT),
            Self::Side { side, .. } => Some(side),
        }
    }
}

/// The lanes are still to be chosen.
fn exits(picture: &Picture, cells: &Cells) -> Vec<Exit> {
    let mut taken = BTreeSet::from_iter(cells.all.iter().map(|cell| (cell.column, cell.row)));
    let mut has_left = vec![false; picture.nodes.len()];
    let exit = |edge: &Edge| {
        let [source, target] = [edge.from, edge.to].map(|node| cells.all[node]);
        let (Cell { row, column }, is_first) =
            (source, !std::mem::replace(&mut has_left[edge.from], true));
        let beside = |side: usize, column: usize| Exit::Side { side, column, lane: 0 };
        match edge.kind {
            EdgeKind::Call => return beside(usize::from(target.column > column), column),
            EdgeKind::Return => {
                let is_recursive = group_of(picture, edge.from) == group_of(picture, edge.to);
                return beside(usize::from(is_recursive || target.column > column), column);
            }
            _ if target.row <= row => return beside(usize::from(target.column < column), column),
            _ => {}
        }
        let below = taken.range((column, row + 1)..=(column, target.row)).next();
        if is_first && below.is_none_or(|&it| it == (target.column, target.row)) {
            return Exit::Down;
        }
        if (target.row, target.column) == (row + 1, column + 1) && taken.insert((column + 1, row)) {
            return Exit::Corner;
        }
        if is_first && target.column <= column {
            return beside(LEFT, column);
        }
        let group = &cells.groups[group_of(picture, edge.from)];
        let is_outermost = group.columns.start + group.widths[row] == column + 1;
        let passed =
            group.widths[row..target.row].iter().take(if is_outermost { LOOKAHEAD } else { 0 });
        beside(RIGHT, passed.max().map_or(column, |width| group.columns.start + width - 1))
    };
    picture.edges.iter().map(exit).collect()
}

/// By their gap, their shared node and their kind: the edges that run together, and how far.
#[derive(Default)]
struct Bundles(BTreeMap<(usize, usize, u8), Bundle>);

type Bundle = ([usize; 2], Vec<usize>);

impl Bundles {
    fn add(&mut self, key: (usize, usize, u8), edge: usize, [one, other]: [usize; 2]) {
        let ([low, high], edges) = self.0.entry(key).or_insert(([one, one], Vec::new()));
        (*low, *high) = (one.min(other).min(*low), one.max(other).max(*high));
        edges.push(edge);
    }

    /// Gives each edge a level, with longer ones further out. Returns the levels of each gap.
    fn stack(self, gaps: usize, mut place: impl FnMut(usize, usize)) -> Vec<usize> {
        let mut bundles = Vec::from_iter(self.0);
        bundles.sort_by_key(|&(_, ([low, high], _))| high - low);
        // For each gap, how many levels are in use from each place on.
        let mut skylines = vec![BTreeMap::<usize, usize>::new(); gaps];
        let mut counts = vec![0; gaps];
        for ((gap, ..), ([low, high], edges)) in bundles {
            let skyline = &mut skylines[gap];
            let height = |at: usize| skyline.range(..=at).next_back().map_or(0, |it| *it.1);
            let (first, after) = (height(low), height(high + 1));
            let level =
                skyline.extract_if(low..=high, |_, _| true).map(|it| it.1).fold(first, usize::max);
            skyline.extend([(low, level + 1), (high + 1, after)]);
            counts[gap] = counts[gap].max(level + 1);
            edges.into_iter().for_each(|edge| place(edge, level));
        }
        counts
    }
}
