//! The server's own requests, which `docs/protocol.md` describes. To add one, write a file with its
//! parameters as a [`CustomRequest`], and name it in [`METHODS`].

mod analyze;
mod graph;
mod inputs;
mod optimize;
mod run;
mod why;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use while_ls_analysis::Analysis;

use crate::config;
use crate::lsp::view::View;

pub(crate) const METHODS: &[(&str, Reader)] = &[
    ("while-ls/analyze", read::<analyze::Analyze>),
    ("while-ls/graph", read::<graph::Graph>),
    ("while-ls/inputs", read::<inputs::Inputs>),
    ("while-ls/optimize", read::<optimize::Optimize>),
    ("while-ls/run", read::<run::Run>),
    ("while-ls/why", read::<why::Why>),
];

/// The parameters of a request, but for its document.
pub(crate) trait CustomRequest: Send + Sync {
    /// The result, as JSON.
    fn answer(&self, view: &View<'_>) -> Result<String>;
}

pub(crate) type Reader = fn(Value) -> serde_json::Result<Box<dyn CustomRequest>>;

fn read<R>(params: Value) -> serde_json::Result<Box<dyn CustomRequest>>
where
    R: CustomRequest + DeserializeOwned + 'static,
{
    Ok(Box::new(serde_json::from_value::<R>(params)?))
}

fn analysis(name: Option<&Value>) -> Result<Option<Analysis>> {
    name.map(|name| choice("analysis", name, Analysis::ALL, Analysis::name)).transpose()
}

fn choice<T: Copy>(
    field: &str,
    value: &Value,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T> {
    config::choose(value, all, name)
        .map_err(|problem| Error::invalid_params(format!("`{field}` {problem}")))
}

fn versioned(view: &View<'_>, fields: impl Serialize) -> Result<String> {
    #[derive(Serialize)]
    struct Versioned<Fields> {
        version: i32,
        #[serde(flatten)]
        fields: Fields,
    }
    serde_json::to_string(&Versioned { version: view.version, fields })
        .map_err(|_| Error::internal_error())
}
