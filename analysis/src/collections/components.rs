//! The strongly connected components of a graph.

use super::id::{Id, Ids, NONE};
use super::id_vec::IdVec;

/// Each component comes after all that it leads to. This is Tarjan's algorithm with a stack of its
/// own, as a path may be as long as the graph.
pub(crate) fn components<'g, I: Id + 'g>(end: I, successors: impl Fn(I) -> &'g [I]) -> Vec<Vec<I>> {
    const UNSEEN: u32 = 0;
    let mut low = IdVec::filled(UNSEEN, end);
    let (mut found, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in Ids::new(I::new(0), end) {
        let mut entering = Some(root).filter(|&root| low[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len() as u32;
                path.push((node, low[node], successors(node)));
            }
            let Some((node, height, rest)) = path.last_mut() else { break };
            match rest.split_first() {
                Some((&next, _)) if low[next] == UNSEEN => entering = Some(next),
                Some((&next, others)) => (low[*node], *rest) = (low[*node].min(low[next]), others),
                None => {
                    if low[*node] == *height {
                        let component = open.split_off(*height as usize - 1);
                        component.iter().for_each(|&member| low[member] = NONE);
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_cycle_is_one_component_and_follows_what_it_leads_to() {
        let edges: [&[u32]; 5] = [&[1], &[2, 3], &[1], &[3], &[0]];
        let found = super::components(5, |node| edges[node as usize]);
        assert_eq!(found, [vec![3], vec![1, 2], vec![0], vec![4]]);
    }
}
