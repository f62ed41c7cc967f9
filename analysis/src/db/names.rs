//! Numbers for the names that bodies share: those of procedures and of globals.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::collections::{IdVec, id_type};

id_type! {
    /// It keeps its number across edits. So its order depends on their history, and must never
    /// decide an answer.
    Name
}

impl Name {
    /// What the main program is called.
    pub(crate) const MAIN: Self = Self::NONE;
}

#[derive(Default)]
pub(crate) struct Names(Mutex<Table>);

#[derive(Default)]
struct Table {
    texts: IdVec<Name, Arc<str>>,
    names: FxHashMap<Arc<str>, Name>,
}

impl Names {
    pub(crate) fn intern(&self, text: &str) -> Name {
        let mut table = self.table();
        table.names.get(text).copied().unwrap_or_else(|| {
            let text = Arc::<str>::from(text);
            let name = table.texts.add(text.clone());
            table.names.insert(text, name);
            name
        })
    }

    pub(crate) fn text(&self, name: Name) -> Arc<str> {
        self.table().texts.get(name).cloned().unwrap_or_default()
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
