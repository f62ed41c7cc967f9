//! One version of a document's text, parsed when it is first needed.

use std::sync::{Arc, Mutex, OnceLock};

use while_ls_syntax::Tree;

pub(super) struct Text {
    text: Arc<String>,
    tree: OnceLock<Tree>,
    /// The tree of an earlier version, most of which can often be kept.
    previous: Mutex<Option<Tree>>,
}

impl Text {
    pub(super) fn new(text: String, previous: Option<Tree>) -> Self {
        Self { text: Arc::new(text), tree: OnceLock::new(), previous: Mutex::new(previous) }
    }

    pub(super) fn as_str(&self) -> &str {
        &self.text
    }

    pub(super) fn tree(&self) -> &Tree {
        self.tree.get_or_init(|| {
            let previous = self.previous.lock().ok().and_then(|mut previous| previous.take());
            let edited = previous.and_then(|tree| tree.edited(&self.text));
            edited.unwrap_or_else(|| Tree::parse(self.text.clone()))
        })
    }

    /// The newest tree that there is.
    pub(super) fn take_tree(&mut self) -> Option<Tree> {
        self.tree.take().or_else(|| self.previous.get_mut().ok()?.take())
    }
}
