//! The flow graph, as nodes and edges to draw.

use super::table::{Columns, tabulate};
use super::text::block_text;
use crate::answers::{Analysis, Edge, Error, Node, NodeKind, Picture, TableRequest};
use crate::dataflow;
use crate::db::Db;
use crate::ir::{BlockId, BodyId};

/// The nodes are the start, the blocks in textual order, and the end.
pub(crate) fn flow_graph(db: &dyn Db, analysis: Option<Analysis>) -> Result<Picture, Error> {
    let locator = dataflow::locator(db, BodyId::MAIN);
    let (body, labels) = (locator.body, &dataflow::labels(db)[BodyId::MAIN]);
    let table =
        analysis.map(|name| tabulate(db, name, TableRequest::default(), Columns::EntryAndExit));
    let mut rows = table.transpose()?.into_iter().flat_map(|table| table.rows);

    let mut nodes = vec![terminal("start", NodeKind::Start)];
    let mut edges = vec![Edge { from: 0, to: 1, label: None }];
    for block in body.blocks.ids() {
        let (label, is_test) = (labels.near(block), body.is_test(block));
        nodes.push(Node {
            id: format!("b{label}"),
            kind: if is_test { NodeKind::Test } else { NodeKind::Statement },
            text: block_text(locator, block),
            label: Some(label),
            span: Some(locator.block_span(block)),
            sets: rows.next().map(|row| row.sets),
            variables: Vec::new(),
            is_dead: false,
        });
        let targets = body.successors(block).into_iter().zip(["true", "false"]);
        edges.extend(targets.filter(|&(next, _)| next != BlockId::NONE).map(|(next, outcome)| {
            Edge {
                from: block.0 as usize + 1,
                to: next.0 as usize + 1,
                label: is_test.then(|| outcome.to_owned()),
            }
        }));
    }
    nodes.push(terminal("end", NodeKind::End));
    Ok(Picture { nodes, edges })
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
    }
}
