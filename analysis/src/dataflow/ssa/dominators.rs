//! The dominator tree of a flow graph. Only the
//! edge that closes a loop leads back, so one sweep is enough.

use crate::collections::{IdVec, Lists, NONE};
use crate::ir::Graph;

/// It has the graph's nodes and its end.
pub(crate) struct Dominators {
    parents: IdVec<u32, u32>,
    children: Lists,
}

impl Dominators {
    pub(super) fn new(graph: &Graph) -> Self {
        let count = graph.node_count() + 1;
        let mut parents = IdVec::filled(NONE, count);
        let mut pairs = Vec::with_capacity(count as usize);
        parents[0] = 0;
        for node in 1..count {
            // Latest first, so that a ladder of exits is climbed once.
            let earlier = graph.predecessors(node).rev().map(|(before, _)| before);
            let reached = earlier.filter(|&before| before < node && parents[before] != NONE);
            let common = reached.reduce(|mut left, mut right| {
                while left != right {
                    (left, right) = (left.min(right), parents[left.max(right)]);
                }
                left
            });
            parents[node] = common.unwrap_or(NONE);
            pairs.extend(common.map(|parent| (parent, node)));
        }
        Self { parents, children: Lists::new(count, &pairs) }
    }

    #[inline]
    pub(crate) fn is_reached(&self, node: u32) -> bool {
        self.parents[node] != NONE
    }

    /// The nodes that a node dominates immediately, ascending.
    #[inline]
    pub(crate) fn children(&self, node: u32) -> &[u32] {
        self.children.get(node)
    }

    /// For each node, the joins at which its dominance ends.
    pub(super) fn frontiers(&self, graph: &Graph) -> Lists {
        let (mut pairs, mut latest) = (Vec::new(), IdVec::filled(NONE, self.parents.end()));
        for join in self.parents.ids().filter(|&join| self.is_reached(join)) {
            // The start is an edge into node 0 from outside.
            let stop = if join == 0 { NONE } else { self.parents[join] };
            for (mut node, _) in graph.predecessors(join).filter(|&(it, _)| self.is_reached(it)) {
                while node != stop && std::mem::replace(&mut latest[node], join) != join {
                    pairs.push((node, join));
                    node = self.parents[node];
                }
            }
        }
        Lists::new(self.parents.end(), &pairs)
    }
}
