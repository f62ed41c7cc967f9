//! The salsa database and its inputs. Each later layer declares its own queries.
//!
//! Queries about one body take its [`Key`], which is its name and so outlives an edit elsewhere.

mod names;
mod text;

use std::sync::{Arc, OnceLock};

use salsa::Setter as _;
use while_ls_syntax::{Dialect, Tree};

pub(crate) use self::names::{Name, Names};
pub(crate) use self::text::Text;
use crate::answers::Options;

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn inputs(&self) -> Inputs;

    /// The text, without making the calling query depend on it. That query must depend on
    /// something else that changes whenever what it reads here does.
    fn untracked(&self) -> &Text;

    fn names(&self) -> &Names;
}

#[salsa::input]
pub(crate) struct Inputs {
    /// Counts the edits. The text lies outside salsa, so that an edit can reuse its tree in place.
    #[returns(copy)]
    revision: u64,
    #[returns(copy)]
    options: Options,
}

/// A procedure by its name, or the main program by [`Name::MAIN`].
#[salsa::interned]
pub(crate) struct Key<'db> {
    #[returns(copy)]
    pub(crate) name: Name,
}

/// One document. A clone is a snapshot.
#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    /// Dropped first, so that an edit which has waited for `storage` finds the old tree unshared.
    text: Arc<Text>,
    storage: salsa::Storage<Self>,
    inputs: OnceLock<Inputs>,
    names: Arc<Names>,
}

impl Database {
    pub(crate) fn new(text: String, options: Options) -> Self {
        Self::with_storage(salsa::Storage::default(), text, options)
    }

    pub(crate) fn with_storage(
        storage: salsa::Storage<Self>,
        text: String,
        options: Options,
    ) -> Self {
        let text = Arc::new(Text::new(text, None));
        let db = Self { storage, inputs: OnceLock::new(), text, names: Arc::default() };
        db.inputs.get_or_init(|| Inputs::new(&db, 0, options));
        db
    }

    pub(crate) fn text(&self) -> &str {
        self.text.as_str()
    }

    /// If the text differs, cancels every snapshot and blocks until all are dropped.
    pub(crate) fn set_text(&mut self, text: String) {
        if self.text() != text {
            let inputs = self.inputs();
            let revision = inputs.revision(self) + 1;
            inputs.set_revision(self).to(revision);
            let previous = Arc::get_mut(&mut self.text).and_then(Text::take_parsed);
            self.text = Arc::new(Text::new(text, previous));
        }
    }

    pub(crate) fn set_options(&mut self, new: Options) {
        if options(self) != new {
            self.inputs().set_options(self).to(new);
        }
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn inputs(&self) -> Inputs {
        *self.inputs.get_or_init(|| Inputs::new(self, 0, Options::default()))
    }

    fn untracked(&self) -> &Text {
        &self.text
    }

    fn names(&self) -> &Names {
        &self.names
    }
}

pub(crate) fn tree(db: &dyn Db) -> &Tree {
    db.inputs().revision(db);
    db.untracked().tree()
}

pub(crate) fn options(db: &dyn Db) -> Options {
    db.inputs().options(db)
}

#[salsa::tracked(no_eq)]
pub(crate) fn dialect(db: &dyn Db) -> Dialect {
    Dialect::of(tree(db))
}
