//! Ids, and the containers that facts are kept in. Nothing here knows of programs.
//!
//! Sets and maps are persistent: a copy is free, and two facts share all that they agree on. So a
//! fact for each basic block costs what changed in it, not the number of variables.

mod bit_set;
mod components;
mod id;
mod id_map;
mod id_vec;
mod lists;
mod partition;
mod trie;

pub(crate) use bit_set::BitSet;
pub(crate) use components::components;
pub(crate) use id::{Id, Ids, NONE, id_type};
pub(crate) use id_map::IdMap;
pub(crate) use id_vec::IdVec;
pub(crate) use lists::Lists;
pub(crate) use partition::Partition;
