//! Draws a graph without Graphviz, in about linear time.
//!
//! `cells` puts the nodes on a grid, with columns of its own for each procedure. `routes` leads the
//! edges through the gaps between rows and columns, so none crosses a node. This file gives both
//! their sizes, and turns them into shapes.

mod cells;
mod routes;

use while_ls_analysis::{Edge, EdgeKind, Node, NodeKind, Picture};

use self::cells::{Cell, Cells};
use self::routes::{Exit, LEFT, RIGHT, Route, Routes};
use super::node::compartments;

/// All lengths are in pixels, for a typewriter font of 12.
const CHARACTER_WIDTH: f64 = 7.2;
const LINE_HEIGHT: usize = 15;
const PADDING: usize = 8;
/// Between parallel edges.
const SPACING: usize = 9;
/// The straight end of an edge, which holds its arrow.
const DROP: usize = 13;
const LABEL_WIDTH: usize = 42;
const DOT_SIZE: usize = 10;

/// From the top left corner.
pub(super) type Point = [usize; 2];

pub(super) struct Drawing {
    pub(super) size: Point,
    /// Later ones lie on top.
    pub(super) shapes: Vec<Shape>,
}

pub(super) enum Shape {
    Box {
        area: Area,
        radius: usize,
        stroke: Stroke,
        is_filled: bool,
    },
    Line {
        points: Vec<Point>,
        stroke: Stroke,
        has_arrow: bool,
    },
    /// `at` is the middle of its baseline.
    Text {
        at: Point,
        text: String,
        is_small: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stroke {
    Solid,
    Dashed,
    Dotted,
    Faint,
}

#[derive(Clone, Copy)]
pub(super) struct Area {
    pub(super) left: usize,
    pub(super) top: usize,
    pub(super) right: usize,
    pub(super) bottom: usize,
}

/// `measure` counts the characters that a text is wide.
pub(super) fn draw(picture: &Picture, measure: fn(&str) -> usize) -> Drawing {
    let width = |text: &str| (measure(text) as f64 * CHARACTER_WIDTH).ceil() as usize + 2 * PADDING;
    let texts = Vec::from_iter(picture.nodes.iter().map(text));
    let size = |parts: &Vec<Vec<String>>| {
        let width = parts.iter().flatten().map(|line| width(line)).fold(DOT_SIZE, usize::max);
        [width.next_multiple_of(2), parts.iter().map(|it| height(it)).sum::<usize>().max(DOT_SIZE)]
    };
    let sizes = Vec::from_iter(texts.iter().map(size));
    let cells = Cells::of(picture);
    let routes = Routes::of(picture, &cells);
    let titles = Vec::from_iter(picture.clusters.iter().map(|name| width(name)));
    let sheet = Sheet::new(&cells, &routes, &sizes, &titles);

    let mut shapes = Vec::new();
    for (name, &area) in picture.clusters.iter().zip(&sheet.frames) {
        shapes.push(Shape::Box { area, radius: PADDING, stroke: Stroke::Faint, is_filled: false });
        let at = [area.left.midpoint(area.right), area.top + LINE_HEIGHT];
        shapes.push(Shape::Text { at, text: name.clone(), is_small: false });
    }
    for (edge, route) in picture.edges.iter().zip(&routes.all) {
        let points = sheet.points(edge, route);
        shapes.extend(edge.label.as_ref().map(|text| label(text, points[0], route.exit)));
        let stroke = match edge.kind {
            _ if picture.nodes[edge.from].is_dead => Stroke::Faint,
            EdgeKind::Plain => Stroke::Solid,
            EdgeKind::Resumption => Stroke::Dotted,
            _ => Stroke::Dashed,
        };
        shapes.push(Shape::Line { points, stroke, has_arrow: true });
    }
    for (index, (node, parts)) in picture.nodes.iter().zip(texts).enumerate() {
        add_node(&mut shapes, node, sheet.area(index), parts);
    }
    Drawing { size: sheet.size, shapes }
}

fn text(node: &Node) -> Vec<Vec<String>> {
    if matches!(node.kind, NodeKind::Start | NodeKind::End) {
        Vec::new()
    } else {
        compartments(node)
    }
}

fn height(lines: &[String]) -> usize {
    lines.len() * LINE_HEIGHT + PADDING
}

/// Beside the start of its edge.
fn label(text: &str, [x, y]: Point, exit: Exit) -> Shape {
    let reach = 4 + 3 * text.len();
    let at = match exit {
        Exit::Down => [x.saturating_sub(reach), y + 11],
        Exit::Side { side: LEFT, .. } => [x.saturating_sub(reach), y - 3],
        Exit::Corner | Exit::Side { .. } => [x + reach, y - 3],
    };
    Shape::Text { at, text: text.to_owned(), is_small: true }
}

fn add_node(shapes: &mut Vec<Shape>, node: &Node, area: Area, parts: Vec<Vec<String>>) {
    let radius = match node.kind {
        NodeKind::Statement | NodeKind::Leaf => 0,
        NodeKind::Test | NodeKind::Operation => 10,
        NodeKind::Start | NodeKind::End => DOT_SIZE / 2,
    };
    let stroke = if node.is_dead { Stroke::Faint } else { Stroke::Solid };
    shapes.push(Shape::Box { area, radius, stroke, is_filled: node.kind == NodeKind::Start });
    let mut top = area.top;
    for lines in parts {
        if top > area.top {
            let points = vec![[area.left, top], [area.right, top]];
            shapes.push(Shape::Line { points, stroke: Stroke::Faint, has_arrow: false });
        }
        for (number, line) in (1..).zip(&lines) {
            let at = [area.left.midpoint(area.right), top + number * LINE_HEIGHT + 1];
            shapes.push(Shape::Text { at, text: line.trim_start().to_owned(), is_small: false });
        }
        top += height(&lines);
    }
}

/// The grid, measured.
struct Sheet<'a> {
    cells: &'a Cells,
    sizes: &'a [Point],
    /// The left and right edge of each column's nodes.
    columns: Vec<[usize; 2]>,
    /// For each column, where its lanes start on either side.
    lanes: Vec<[usize; 2]>,
    tops: Vec<usize>,
    frames: Vec<Area>,
    size: Point,
}

impl<'a> Sheet<'a> {
    /// `titles` are the least widths of the procedures' frames.
    fn new(cells: &'a Cells, routes: &Routes, sizes: &'a [Point], titles: &[usize]) -> Self {
        let (mut widths, mut heights) = (vec![0; cells.columns], vec![0; cells.rows]);
        for (cell, &[width, height]) in cells.all.iter().zip(sizes) {
            widths[cell.column] = width.max(widths[cell.column]);
            heights[cell.row] = height.max(heights[cell.row]);
        }

        let mut y = PADDING + if titles.is_empty() { 0 } else { LINE_HEIGHT };
        let mut tops = Vec::with_capacity(cells.rows);
        for (row, height) in heights.iter().enumerate() {
            let is_bare = row == 0 && titles.is_empty() && routes.tracks[0] == 0;
            y += if is_bare { 0 } else { DROP + SPACING + routes.tracks[row] * SPACING };
            tops.push(y);
            y += height;
        }

        let (mut x, mut columns, mut lanes, mut frames) =
            (PADDING, Vec::new(), Vec::new(), Vec::new());
        for (index, group) in cells.groups.iter().enumerate() {
            let start = x;
            for column in group.columns.clone() {
                let margins =
                    routes.has_label[column].map(|it| if it { LABEL_WIDTH } else { SPACING });
                let [before, after] = routes.lanes[column].map(|count| count * SPACING);
                let left = x + before + margins[LEFT];
                let right = left + widths[column];
                columns.push([left, right]);
                lanes.push([left - margins[LEFT], right + margins[RIGHT]]);
                x = right + margins[RIGHT] + after;
            }
            if let Some(title) = index.checked_sub(1).map(|cluster| titles[cluster]) {
                x = x.max(start + title);
                let bottom = tops[group.last_row] + heights[group.last_row] + PADDING;
                frames.push(Area { left: start - PADDING, top: 1, right: x + PADDING, bottom });
            }
            x += 3 * PADDING;
        }
        Self { cells, sizes, columns, lanes, tops, frames, size: [x - PADDING, y + 2 * PADDING] }
    }

    fn middle(&self, column: usize) -> usize {
        self.columns[column][LEFT].midpoint(self.columns[column][RIGHT])
    }

    fn area(&self, node: usize) -> Area {
        let (Cell { row, column }, [width, height]) = (self.cells.all[node], self.sizes[node]);
        let (left, top) = (self.middle(column) - width / 2, self.tops[row]);
        Area { left, top, right: left + width, bottom: top + height }
    }

    fn points(&self, edge: &Edge, route: &Route) -> Vec<Point> {
        let (from, [source, target]) =
            (self.area(edge.from), [edge.from, edge.to].map(|it| self.cells.all[it]));
        let end = [self.middle(target.column), self.tops[target.row]];
        let track = route.track.map(|track| end[1] - DROP - track * SPACING);
        let port = from.top + (from.bottom - from.top) * (route.port[0] + 1) / (route.port[1] + 1);
        let mut points = match route.exit {
            Exit::Down => vec![[self.middle(source.column), from.bottom]],
            Exit::Corner => vec![[from.right, port], [end[0], port]],
            Exit::Side { side: LEFT, column, lane } => {
                vec![[from.left, port], [self.lanes[column][LEFT] - lane * SPACING, port]]
            }
            Exit::Side { column, lane, .. } => {
                vec![[from.right, port], [self.lanes[column][RIGHT] + lane * SPACING, port]]
            }
        };
        let x = points[points.len() - 1][0];
        points.extend(track.into_iter().flat_map(|y| [[x, y], [end[0], y]]));
        points.push(end);
        points
    }
}
