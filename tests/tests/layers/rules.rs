//! What a crate's modules may import. Paths start at the crate's root, which is `""`.

use std::collections::{BTreeMap, BTreeSet};

use crate::imports::{Sources, child_towards, is_within};

/// Beyond these, no modules that are siblings may form a cycle, at any depth, and nothing may
/// import what the root itself defines.
pub(crate) struct Rules {
    pub(crate) folder: &'static str,
    /// A module and all its children, each of which imports only those before it.
    pub(crate) layers: &'static [(&'static str, &'static [&'static str])],
    /// Modules of whose children none imports another.
    pub(crate) independent: &'static [&'static str],
    /// A module, and a module or another crate that it must not import.
    pub(crate) forbidden: &'static [(&'static str, &'static str)],
    /// Paths, and the only module that may import them.
    pub(crate) confined: &'static [(&'static [&'static str], &'static str)],
}

impl Rules {
    pub(crate) fn breaches(&self, sources: &Sources) -> Vec<String> {
        let mut breaches = BTreeSet::new();
        let mut siblings: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (from, to) in sources.imports() {
            let mut breach = |why: &str| breaches.insert(format!("{from} imports {to}, {why}"));
            if self.forbidden.iter().any(|it| is_within(from, it.0) && is_within(&to, it.1)) {
                breach("which it must not");
            }
            for (paths, owner) in self.confined {
                let is_allowed = from.is_empty() || is_within(from, owner);
                if !is_allowed && paths.iter().any(|path| is_within(&to, path)) {
                    breach(&format!("which only {owner} may"));
                }
            }
            if !from.is_empty() && sources.is_defined_in_root(&to) {
                breach("from the crate's root");
            }
            let Some((parent, importer, imported)) = sources.fork(from, &to) else { continue };
            if self.independent.contains(&parent.as_str()) {
                breach("a sibling");
            }
            if let (Some(own), Some(other)) =
                (self.rank(&parent, &importer), self.rank(&parent, &imported))
                && own < other
            {
                breach("from a later layer");
            }
            siblings.entry(importer).or_default().insert(imported);
        }
        breaches.extend(siblings.keys().filter_map(|start| cycle_through(&siblings, start)));
        breaches.extend(self.unlisted(sources));
        breaches.into_iter().collect()
    }

    fn rank(&self, parent: &str, module: &str) -> Option<usize> {
        let (_, order) = self.layers.iter().find(|it| it.0 == parent)?;
        order.iter().position(|&name| module.rsplit("::").next() == Some(name))
    }

    fn unlisted(&self, sources: &Sources) -> Vec<String> {
        let children = self.layers.iter().flat_map(|&(parent, _)| {
            let children = sources.modules.iter().filter_map(move |it| child_towards(parent, it));
            children.filter(move |child| self.rank(parent, child).is_none())
        });
        children.map(|child| format!("{child} is in no layer")).collect()
    }
}

/// The shortest one, if `start` is its least module, so that it is reported once.
fn cycle_through(edges: &BTreeMap<String, BTreeSet<String>>, start: &str) -> Option<String> {
    let (mut paths, mut seen) = (vec![vec![start]], BTreeSet::new());
    let mut next = 0;
    while let Some(path) = paths.get(next).cloned() {
        next += 1;
        for to in edges.get(path[path.len() - 1]).into_iter().flatten().map(String::as_str) {
            if to == start {
                return Some(format!("a cycle: {} → {start}", path.join(" → ")));
            }
            if to > start && seen.insert(to) {
                paths.push([&path[..], &[to]].concat());
            }
        }
    }
    None
}
