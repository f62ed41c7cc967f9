//! `while-ls graph`

use std::path::PathBuf;

use clap::Args;
use while_ls_analysis::Analysis;

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, Meaning};
use crate::cli::reader::Reader;
use crate::cli::shell::Shell;
use crate::render::{self, GraphFormat, GraphKind};

/// Print the flow graph, or the DAG of straight-line code
#[derive(Args)]
pub(crate) struct Graph {
    /// The program
    file: PathBuf,
    /// The flow graph, or the DAG of straight-line code
    #[arg(long, default_value = "cfg")]
    #[arg(value_parser = flags::one_of(GraphKind::ALL, GraphKind::name))]
    kind: GraphKind,
    /// Write the sets of an analysis above and below each block of the flow graph
    #[arg(long, value_name = "NAME", value_parser = flags::analysis())]
    analysis: Option<Analysis>,
    /// The language of Graphviz or of Mermaid, or a finished picture in SVG or TikZ
    #[arg(long, default_value = "dot")]
    #[arg(value_parser = flags::one_of(GraphFormat::ALL, GraphFormat::name))]
    format: GraphFormat,
    #[command(flatten)]
    meaning: Meaning,
}

impl Graph {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        if self.kind == GraphKind::Dag && self.analysis.is_some() {
            return Err(Failure::trouble("a DAG has no sets: `--analysis` needs `--kind cfg`"));
        }
        let source = Reader::new(shell, &self.meaning).read_and_warn(&self.file)?;
        let picture = match self.kind {
            GraphKind::Cfg => source.snapshot.flow_graph(self.analysis),
            GraphKind::Dag => source.snapshot.dag(),
        };
        let picture = picture.map_err(|error| source.refusal(error))?;
        let text = render::picture(&picture, self.format);
        if let Some(warning) = render::picture_warning(&picture, self.format, &text) {
            shell.warn(&warning);
        }
        shell.print(&text)?;
        Ok(Status::Fine)
    }
}
