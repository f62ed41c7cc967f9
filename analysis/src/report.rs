//! Shows the work of an analysis: its table, its equations, its iteration and its graph.

mod budget;
mod dag;
mod equations;
mod picture;
mod run;
mod table;
mod text;
mod trace;

pub(crate) use self::dag::dag;
pub(crate) use self::picture::flow_graph;
pub(crate) use self::run::trace_run;
use self::table::Columns;
pub(crate) use self::text::block_text;
use crate::answers::{Analysis, Error, Table, TableRequest};
use crate::db::Db;

pub(crate) fn table(
    db: &dyn Db,
    analysis: Analysis,
    request: TableRequest,
) -> Result<Table, Error> {
    table::tabulate(db, analysis, request, Columns::All)
}
