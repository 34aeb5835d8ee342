use std::path::PathBuf;

use entente_core::Result;
use entente_core::formats::drawing::GraphKind;
use entente_core::operations::views;
use serde_json::json;

use super::as_of::AsOf;
use crate::output::{Answer, Output};

/// Draw the call graph or the delegation graph, on standard output
///
/// DOT has every edge. SVG sums a large graph up by domain, and draws a dense one as a matrix.
#[derive(clap::Args)]
pub struct Graph {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    kind: Kind,
    #[arg(long, default_value = "dot")]
    format: Format,
    /// Only this domain or DOMAIN/SERVICE, with what leads to and from it
    #[arg(long, value_name = "NAME")]
    focus: Option<String>,
    #[command(flatten)]
    as_of: AsOf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// Services, and their calls with each one's route
    Calls,
    /// Domains, and the rows and agreements between them
    Delegations,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For Graphviz
    Dot,
    /// Laid out, ready for a document
    Svg,
}

impl Graph {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let access = self.as_of.access(&self.federation, output)?;
        let kind = match self.kind {
            Kind::Calls => GraphKind::Calls,
            Kind::Delegations => GraphKind::Delegations,
        };
        let (format, text) = match (self.format, &self.focus) {
            (Format::Dot, None) => ("dot", views::dot(&access, kind)),
            (Format::Svg, None) => ("svg", views::svg(&access, kind)),
            (Format::Dot, Some(focus)) => ("dot", views::dot_around(&access, kind, focus)?),
            (Format::Svg, Some(focus)) => ("svg", views::svg_around(&access, kind, focus)?),
        };
        if output.is_json() {
            output.json(&json!({ "format": format, "graph": text }));
        } else {
            output.document(&text);
        }
        Ok(Answer::Yes)
    }
}
