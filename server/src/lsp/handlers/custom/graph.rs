//! `while-ls/graph`

use lsp_types::Range;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::Result;

use super::{CustomRequest, analysis, versioned};
use crate::lsp::view::View;
use crate::render::{self, GraphFormat, GraphKind};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Graph {
    kind: Option<GraphKind>,
    analysis: Option<Value>,
    format: Option<GraphFormat>,
    around_errors: Option<bool>,
}

impl CustomRequest for Graph {
    fn answer(&self, view: &View<'_>) -> Result<String> {
        #[derive(Serialize)]
        struct Node<'a> {
            id: &'a str,
            range: Range,
        }
        #[derive(Serialize)]
        struct Answer<'a> {
            content: String,
            nodes: Vec<Node<'a>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            warning: Option<String>,
        }

        let analysis = analysis(self.analysis.as_ref())?;
        let picture = match self.kind.unwrap_or(GraphKind::Cfg) {
            GraphKind::Cfg if self.around_errors == Some(true) => {
                view.snapshot.flow_graph_around_errors(analysis)
            }
            GraphKind::Cfg => view.snapshot.flow_graph(analysis),
            GraphKind::Dag => view.snapshot.dag(),
        };
        let picture = picture.map_err(|error| view.refusal(error))?;
        let nodes = picture.nodes.iter();
        let nodes = nodes
            .filter_map(|node| Some(Node { id: &node.id, range: view.positions.range(node.span?) }))
            .collect();
        let format = self.format.unwrap_or(GraphFormat::Dot);
        let content = render::picture(&picture, format);
        let warning = render::picture_warning(&picture, format, &content);
        versioned(view, Answer { content, nodes, warning })
    }
}
