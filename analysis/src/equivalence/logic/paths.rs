//! Lists of assumptions, as a tree in which lists that start alike share their start.

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::TermId;
use super::{Claim, Logic};
use crate::collections::{IdVec, id_type};

id_type! {
    /// The first assumes nothing. A path has a higher id than those that it extends.
    Path
}

impl Path {
    pub(crate) const IMPOSSIBLE: Self = Self(1);
}

/// How many nodes of a claim are searched for its atoms.
const MAX_NODES: usize = 24;
/// How many claims about one atom are looked at, and how many of those on the path are used.
const MAX_MENTIONS: usize = 48;
const MAX_FACTS_OF_ATOM: usize = 6;

struct Step {
    parent: Path,
    /// An ancestor, so chosen that any other is reached in a logarithmic number of steps.
    shortcut: Path,
    depth: u32,
    claim: Claim,
}

pub(super) struct Paths {
    steps: IdVec<Path, Step>,
    ids: FxHashMap<(Path, Claim), Path>,
    /// The paths whose last claim is about an atom, ascending.
    mentions: FxHashMap<TermId, Vec<Path>>,
    /// What is known about an atom wherever a path holds.
    lemmas: FxHashMap<TermId, Vec<(Path, Claim)>>,
}

impl Default for Paths {
    fn default() -> Self {
        let step = |depth, claim| Step { parent: Path::FIRST, shortcut: Path::FIRST, depth, claim };
        let (ids, mentions, lemmas) = Default::default();
        Self {
            steps: IdVec::from_iter([step(0, Claim::TRUE), step(1, Claim::FALSE)]),
            ids,
            mentions,
            lemmas,
        }
    }
}

impl Logic {
    /// `None` if the claim is plainly false.
    pub(crate) fn assume(&mut self, parent: Path, claim: Claim) -> Option<Path> {
        if claim.node() == Claim::TRUE.node() || parent == Path::IMPOSSIBLE {
            return (claim == Claim::TRUE && parent != Path::IMPOSSIBLE).then_some(parent);
        }
        if let Some(&path) = self.paths.ids.get(&(parent, claim)) {
            return Some(path);
        }
        let atoms = self.atoms_of(claim);
        let Paths { steps, ids, mentions, .. } = &mut self.paths;
        let (near, depth) = (steps[parent].shortcut, steps[parent].depth);
        let far = steps[near].shortcut;
        let is_even = depth - steps[near].depth == steps[near].depth - steps[far].depth;
        let shortcut = if is_even { far } else { parent };
        let path = steps.add(Step { parent, shortcut, depth: depth + 1, claim });
        ids.insert((parent, claim), path);
        atoms.into_iter().for_each(|atom| mentions.entry(atom).or_default().push(path));
        Some(path)
    }

    pub(crate) fn assume_all(&mut self, path: Path, claims: &[Claim]) -> Option<Path> {
        claims.iter().try_fold(path, |path, &claim| self.assume(path, claim))
    }

    pub(crate) fn extends(&self, mut path: Path, start: Path) -> bool {
        while path > start {
            let Step { parent, shortcut, .. } = self.paths.steps[path];
            path = if shortcut >= start { shortcut } else { parent };
        }
        path == start
    }

    /// The longest path that both extend, and the further claims of each, in order.
    pub(crate) fn fork(&mut self, mut paths: [Path; 2]) -> (Path, [Vec<Claim>; 2]) {
        let mut claims = [Vec::new(), Vec::new()];
        while paths[0] != paths[1] {
            let later = usize::from(paths[1] > paths[0]);
            let step = &self.paths.steps[paths[later]];
            claims[later].push(step.claim);
            paths[later] = step.parent;
        }
        self.spend((claims[0].len() + claims[1].len()) / 8);
        claims.iter_mut().for_each(|claims| claims.reverse());
        (paths[0], claims)
    }

    /// The claims of a path that `known` lacks, in order.
    pub(crate) fn beyond(&mut self, known: Path, path: Path) -> Vec<Claim> {
        let (_, [known, mut claims]) = self.fork([known, path]);
        let known: FxHashSet<Claim> = known.into_iter().collect();
        claims.retain(|claim| !known.contains(claim));
        claims
    }

    /// Notes a claim that holds wherever a path does. Only proofs that meet one of its atoms that
    /// depend on an unknown from `oldest` on will use it.
    pub(crate) fn add_lemma(&mut self, oldest: TermId, path: Path, claim: Claim) {
        for atom in self.atoms_of(claim) {
            if !self.is_older(atom, oldest) {
                self.paths.lemmas.entry(atom).or_default().push((path, claim));
            }
        }
    }

    /// What a claim that holds on one path says on another.
    pub(crate) fn carried_to(&mut self, path: Path, (origin, claim): (Path, Claim)) -> Claim {
        if self.extends(path, origin) {
            return claim;
        }
        let conditions = self.beyond(path, origin);
        let applies = self.all(&conditions);
        self.either(!applies, claim)
    }

    /// The last claims of a path.
    pub(super) fn latest(&self, path: Path, count: usize) -> impl Iterator<Item = Claim> {
        let steps = &self.paths.steps;
        let all = std::iter::successors(Some(&steps[path]), |step| Some(&steps[step.parent]));
        all.take_while(|step| step.depth > 0).take(count).map(|step| step.claim)
    }

    /// The lemmas about an atom, and the last claims of a path that are.
    pub(super) fn facts_about(&mut self, path: Path, atom: TermId) -> Vec<Claim> {
        let lemmas = self.paths.lemmas.get(&atom).cloned().unwrap_or_default();
        let mut facts = Vec::from_iter(lemmas.into_iter().map(|it| self.carried_to(path, it)));
        let mentions = self.paths.mentions.get(&atom).map_or(&[][..], Vec::as_slice);
        let earlier = mentions[..mentions.partition_point(|&it| it <= path)].iter().rev();
        let on_path = earlier.take(MAX_MENTIONS).filter(|&&it| self.extends(path, it));
        facts.extend(on_path.take(MAX_FACTS_OF_ATOM).map(|&it| self.paths.steps[it].claim));
        facts
    }

    /// What the comparisons in a claim compare.
    pub(super) fn atoms_of(&self, claim: Claim) -> Vec<TermId> {
        let (mut nodes, mut atoms, mut next) = (vec![claim.node()], Vec::new(), 0);
        while next < nodes.len().min(MAX_NODES) {
            self.node(nodes[next]).for_each_operand(|operand| {
                let list = if self.node(operand).is_claim() { &mut nodes } else { &mut atoms };
                if !list.contains(&operand) {
                    list.push(operand);
                }
            });
            next += 1;
        }
        atoms
    }
}
