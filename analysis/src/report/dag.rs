//! The DAG of a whole program, for drawing (Figure 2 of the paper).

use crate::answers::{Edge, EdgeKind, Error, Node, NodeKind, Picture};
use crate::collections::IdVec;
use crate::dataflow;
use crate::db::Db;
use crate::ir::{BlockKind, BodyId, Role, UnaryOp};
use crate::lower::Locator;
use crate::terms::{Dag, Valuation, Value, ValueId, first_obstacle};

const MAX_ELEMENTS: usize = 10_000_000;

pub(crate) fn dag(db: &dyn Db) -> Result<Picture, Error> {
    let (cx, locator) = (dataflow::context(db, BodyId::MAIN), dataflow::locator(db, BodyId::MAIN));
    require_drawable(locator)?;
    let (tree, body, labels) = (locator.tree, cx.body, &dataflow::labels(db)[BodyId::MAIN]);
    let (mut dag, mut valuation) =
        (Dag::new(Some(cx.options.interpretation)), Valuation::default());

    // Where each value first appears: its block, if any, and its text.
    let mut origins = IdVec::<ValueId, _>::default();
    for &name in tree.inputs.iter().flat_map(|inputs| &inputs.names) {
        let token = &tree.tokens[name];
        let input = locator.find_variable(name).map(|var| dag.intern(Value::Start(var)));
        if input == Some(origins.end()) {
            origins.push((None, Some(token.span)));
        }
    }
    for block in body.blocks.ids() {
        cx.checkpoint();
        dag.execute(body, block, &mut valuation, |node, id| {
            if id == origins.end() {
                origins.push((Some(block), Some(locator.node_span(node))));
            }
        });
    }
    let edge_count: usize = dag.ids().map(|id| dag[id].operands().len()).sum();
    if dag.end() as usize + edge_count > MAX_ELEMENTS {
        return Err(Error::limit("the DAG has more than 10,000,000 nodes and edges"));
    }

    let final_value = |var| valuation.get(&var).copied().or_else(|| dag.find(&Value::Start(var)));
    let is_relevant = dag.relevant(cx.outputs().into_iter().filter_map(final_value));
    let mut picture =
        Picture { nodes: Vec::new(), edges: Vec::with_capacity(edge_count), clusters: Vec::new() };
    for id in dag.ids() {
        let (value, (block, span)) = (&dag[id], origins[id]);
        picture.nodes.push(Node {
            id: format!("n{id}"),
            kind: if value.is_operation() { NodeKind::Operation } else { NodeKind::Leaf },
            text: match value {
                Value::Start(var) => body.name(*var).to_owned(),
                Value::Constant(number) => number.to_string(),
                Value::Unary(op, _) => if *op == UnaryOp::Plus { "+" } else { "-" }.to_owned(),
                Value::Binary(op, _) => op.spelling().to_owned(),
                Value::Call(function, _) => (*function).to_owned(),
            },
            label: block.filter(|_| value.is_operation()).and_then(|block| labels.of(block)),
            span,
            sets: None,
            variables: Vec::new(),
            is_dead: !is_relevant[id],
            cluster: None,
        });
        picture.edges.extend((1_u32..).zip(value.operands()).map(|(position, &operand)| Edge {
            from: id as usize,
            to: operand as usize,
            label: Some(position.to_string()),
            kind: EdgeKind::Plain,
        }));
    }
    for (&var, &id) in &valuation {
        picture.nodes[id as usize].variables.push(body.name(var).to_owned());
    }
    picture.nodes.iter_mut().for_each(|node| node.variables.sort_unstable());
    Ok(picture)
}

fn require_drawable(locator: Locator<'_>) -> Result<(), Error> {
    let (tree, body) = (locator.tree, locator.body);
    let Some(block) = first_obstacle(body) else { return Ok(()) };
    let what = match body.blocks[block].kind {
        _ if body.is_loop(block) || body.blocks[block].role == Role::LoopStart => "a loop",
        BlockKind::Test => "a branch",
        BlockKind::Read => "a `read`",
        BlockKind::Print => "a `print`",
        BlockKind::Assert => "an assertion",
        _ => "a statement that is no plain assignment of a number",
    };
    let message = format!("only straight-line code has a DAG, and this program has {what}");
    let own = locator.syntax_block(block).map(|id| tree.span(&tree.blocks[id].tokens));
    Err(Error::new(message).at(own.unwrap_or_else(|| locator.block_span(block))))
}
