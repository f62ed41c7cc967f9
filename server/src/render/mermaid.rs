//! Graphs as Mermaid flowcharts.

use while_ls_analysis::{EdgeKind, Node, NodeKind, Picture};

use super::node::{clusters, compartments};

const ZERO_WIDTH_SPACE: &str = "#8203;";
/// The defaults of Mermaid's `maxEdges` and `maxTextSize`, which a diagram can't change itself.
const MAX_EDGES: usize = 500;
const MAX_CHARACTERS: usize = 50_000;

pub(super) fn write(picture: &Picture) -> String {
    let mut out = String::from("flowchart TD\n");
    out.extend(picture.nodes.iter().filter(|node| node.cluster.is_none()).map(declaration));
    for (index, (name, nodes)) in picture.clusters.iter().zip(clusters(picture)).enumerate() {
        out += &format!("  subgraph cluster{index} [\"{}\"]\n", escape(name));
        out.extend(nodes.into_iter().map(|node| format!("  {}", declaration(node))));
        out += "  end\n";
    }
    for edge in &picture.edges {
        let (from, to) = (&picture.nodes[edge.from], &picture.nodes[edge.to]);
        let arrow = if from.is_dead || edge.kind != EdgeKind::Plain { "-.->" } else { "-->" };
        let word = match edge.kind {
            EdgeKind::Call => Some("calls"),
            EdgeKind::Return => Some("returns"),
            _ => None,
        };
        let label =
            edge.label.as_deref().or(word).map(|label| format!("|{label}|")).unwrap_or_default();
        out += &format!("  {} {arrow}{label} {}\n", id(from), id(to));
    }
    if picture.nodes.iter().any(|node| node.is_dead) {
        out += "  classDef dead stroke-dasharray: 4 4, fill: none, color: gray\n";
    }
    out
}

pub(super) fn warning(picture: &Picture, text: &str) -> Option<String> {
    let (count, noun, limit, setting) = match (picture.edges.len(), text.encode_utf16().count()) {
        (edges, _) if edges > MAX_EDGES => (edges, "edges", MAX_EDGES, "maxEdges"),
        (_, size) if size > MAX_CHARACTERS => (size, "characters", MAX_CHARACTERS, "maxTextSize"),
        _ => return None,
    };
    Some(format!(
        "this graph has {count} {noun}, and Mermaid refuses more than {limit}: raise its \
         `{setting}`, or use the format `dot`"
    ))
}

fn declaration(node: &Node) -> String {
    let label = label(node);
    let shape = match node.kind {
        NodeKind::Start => "([start])".to_owned(),
        NodeKind::End => "([\"end\"])".to_owned(),
        NodeKind::Statement | NodeKind::Leaf => format!("[\"{label}\"]"),
        NodeKind::Test => format!("{{{{\"{label}\"}}}}"),
        NodeKind::Operation => format!("([\"{label}\"])"),
    };
    format!("  {}{shape}{}\n", id(node), if node.is_dead { ":::dead" } else { "" })
}

fn id(node: &Node) -> &str {
    // `end` is a keyword.
    if node.kind == NodeKind::End { "finish" } else { &node.id }
}

fn label(node: &Node) -> String {
    let lines = compartments(node).into_iter().flatten();
    lines.map(|line| escape(line.trim_start())).collect::<Vec<_>>().join("<br>")
}

/// Mermaid reads a label as Markdown and HTML, and finds directives, icons and formulas in it.
fn escape(line: &str) -> String {
    let mut out = String::new();
    let mut characters = line.chars().peekable();
    while let Some(character) = characters.next() {
        let is_plain = match character {
            '+' | '-' => !out.is_empty(),
            ':' => characters.peek() == Some(&'='),
            _ => !character.is_ascii_punctuation() || "=,()[]{}/'?!".contains(character),
        };
        if is_plain {
            out.push(character);
        } else {
            out += &format!("#{};", u32::from(character));
        }
        // Even as entities, `$$` starts a formula and `fa:fa-` an icon.
        if matches!((character, characters.peek()), ('$', Some('$')) | (':', Some('f'))) {
            out += ZERO_WIDTH_SPACE;
        }
    }
    out
}
