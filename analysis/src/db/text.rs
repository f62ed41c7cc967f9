//! One version of a document's text, parsed when it is first needed.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock};

use while_ls_syntax::Tree;
use while_ls_syntax::unstable::Edit;

/// What a later layer made of a whole tree, and can bring up to date after an edit. Salsa shows no
/// query its own earlier result.
pub(crate) type Keepsake = Box<dyn Any + Send>;

/// A version that was parsed.
pub(super) type Earlier = (Tree, Option<Keepsake>);

pub(crate) struct Text {
    text: Arc<String>,
    tree: OnceLock<Tree>,
    earlier: Slot<Earlier>,
    inherited: Slot<(Edit, Keepsake)>,
    kept: Slot<Keepsake>,
}

impl Text {
    pub(super) fn new(text: String, earlier: Option<Earlier>) -> Self {
        let (inherited, kept) = (Slot::of(None), Slot::of(None));
        Self {
            text: Arc::new(text),
            tree: OnceLock::new(),
            earlier: Slot::of(earlier),
            inherited,
            kept,
        }
    }

    pub(super) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn tree(&self) -> &Tree {
        self.tree
            .get_or_init(|| self.edited_tree().unwrap_or_else(|| Tree::parse(self.text.clone())))
    }

    fn edited_tree(&self) -> Option<Tree> {
        let (tree, keepsake) = self.earlier.replace(None)?;
        let (tree, edit) = tree.edited(&self.text)?;
        self.inherited.replace(keepsake.map(|keepsake| (edit, keepsake)));
        Some(tree)
    }

    /// What was kept of the tree that this one is an edit of. It is given out once.
    pub(crate) fn inherit(&self) -> Option<(Edit, Keepsake)> {
        self.tree();
        self.inherited.replace(None)
    }

    pub(crate) fn keep(&self, keepsake: Keepsake) {
        self.kept.replace(Some(keepsake));
    }

    /// The newest version that was parsed.
    pub(super) fn take_parsed(&mut self) -> Option<Earlier> {
        let own = self.tree.take().map(|tree| (tree, self.kept.replace(None)));
        own.or_else(|| self.earlier.replace(None))
    }
}

struct Slot<T>(Mutex<Option<T>>);

impl<T> Slot<T> {
    fn of(value: Option<T>) -> Self {
        Self(Mutex::new(value))
    }

    fn replace(&self, value: Option<T>) -> Option<T> {
        std::mem::replace(&mut *self.0.lock().ok()?, value)
    }
}
