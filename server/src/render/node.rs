//! What a node of a graph says, whatever the format.

use while_ls_analysis::{Node, NodeKind, Picture};

use super::grid::Cell;

const LINE_WIDTH: usize = 48;
pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The node's text in lines, between its sets on entry and on exit if it has them. In a DAG, the
/// variables that end with its value follow.
pub(super) fn compartments(node: &Node) -> Vec<Vec<String>> {
    let text = match (node.kind, node.label) {
        (NodeKind::Statement | NodeKind::Test, Some(label)) => {
            format!("[{}]{}", node.text, superscript(label))
        }
        _ => node.text.clone(),
    };
    let mut text = Cell::Code(&text).lines(LINE_WIDTH);
    if !node.variables.is_empty() {
        text.extend(Cell::Code(&format!("= {}", node.variables.join(", "))).lines(LINE_WIDTH));
    }
    let lines = |set: &Option<Vec<String>>| Cell::Set(set.as_deref()).lines(LINE_WIDTH);
    match &node.sets {
        Some(sets) => vec![lines(&sets.entry), text, lines(&sets.exit)],
        None => vec![text],
    }
}

/// The nodes of each procedure.
pub(super) fn clusters(picture: &Picture) -> Vec<Vec<&Node>> {
    let mut clusters = vec![Vec::new(); picture.clusters.len()];
    for node in &picture.nodes {
        node.cluster.into_iter().for_each(|cluster| clusters[cluster].push(node));
    }
    clusters
}

fn superscript(number: u32) -> String {
    number.to_string().bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect()
}
