//! The flow graph, as nodes and edges to draw.

use super::budget::Budget;
use super::flow;
use super::table::sets;
use super::text::row_text;
use crate::answers::{Analysis, Edge, Error, Node, NodeKind, Picture};
use crate::dataflow;
use crate::dataflow::interprocedural::{RowId, StepId, link};
use crate::db::Db;

/// The nodes are the start, the blocks in textual order, and the end.
pub(crate) fn flow_graph(db: &dyn Db, analysis: Option<Analysis>) -> Result<Picture, Error> {
    dataflow::require_within_limits(db)?;
    let linked = link(db);
    let mut sets =
        analysis.map(|name| sets(db, name, Budget::default())).transpose()?.into_iter().flatten();
    let mut nodes = vec![terminal("start", NodeKind::Start)];
    for (id, row) in linked.rows.entries() {
        let is_test = linked.steps[row.steps.end - 1].next[1] != StepId::NONE;
        let (text, span) = row_text(db, linked, id);
        nodes.push(Node {
            id: format!("b{}", row.label),
            kind: if is_test { NodeKind::Test } else { NodeKind::Statement },
            text,
            label: Some(row.label),
            span: Some(span),
            sets: sets.next(),
            variables: Vec::new(),
            is_dead: false,
            cluster: (row.body.0 as usize).checked_sub(1),
        });
    }
    nodes.push(terminal("end", NodeKind::End));
    let node = |row: RowId| row.0 as usize + 1;
    let edges = flow::edges(linked).into_iter().map(|edge| Edge {
        from: edge.from.map_or(0, node),
        to: edge.to.map_or(nodes.len() - 1, node),
        label: edge.outcome.map(|outcome| outcome.to_string()),
        kind: edge.kind,
    });
    let clusters = linked.frames.iter().skip(1).map(|frame| frame.name.to_string()).collect();
    Ok(Picture { edges: edges.collect(), nodes, clusters })
}

fn terminal(name: &str, kind: NodeKind) -> Node {
    Node {
        id: name.to_owned(),
        kind,
        text: name.to_owned(),
        label: None,
        span: None,
        sets: None,
        variables: Vec::new(),
        is_dead: false,
        cluster: None,
    }
}
