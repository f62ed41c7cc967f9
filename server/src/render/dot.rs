//! Graphs for Graphviz. They keep its default colours, which the editor's panel replaces.

use while_ls_analysis::{EdgeKind, Node, NodeKind, Picture};

use super::node::{clusters, compartments};

/// Graphviz refuses a string of more than 16 KiB, but joins several with `+`.
const MAX_STRING_BYTES: usize = 8000;
const DEAD: &str = "style=dashed, color=gray, fontcolor=gray40";

pub(super) fn write(picture: &Picture) -> String {
    let mut out = String::from("digraph {\n");
    // The edges leave a node from left to right: true before false, and operands in order.
    out += "  ordering=out;\n";
    out += "  node [fontname=\"Courier\", fontsize=12];\n";
    out += "  edge [fontname=\"Courier\", fontsize=10, arrowsize=0.7];\n";
    let declaration = |node: &Node| {
        format!("  \"{0}\" [id=\"{0}\", {1}];\n", node.id, attributes(node).join(", "))
    };
    out.extend(picture.nodes.iter().filter(|node| node.cluster.is_none()).map(declaration));
    for (index, (name, nodes)) in picture.clusters.iter().zip(clusters(picture)).enumerate() {
        let name = quote(&escape(std::slice::from_ref(name), "\\\""));
        out += &format!("  subgraph cluster_{index} {{\n");
        out += &format!("    id=\"cluster{index}\"; label={name}; fontname=\"Courier\";\n");
        out.extend(nodes.into_iter().map(|node| format!("  {}", declaration(node))));
        out += "  }\n";
    }
    for edge in &picture.edges {
        let (from, to) = (&picture.nodes[edge.from], &picture.nodes[edge.to]);
        let mut attributes: Vec<String> =
            edge.label.iter().map(|label| format!("label=\" {label} \"")).collect();
        attributes.extend(from.is_dead.then(|| DEAD.to_owned()));
        match edge.kind {
            EdgeKind::Call => attributes.push("class=\"call\", style=dashed".to_owned()),
            EdgeKind::Return => attributes.push("class=\"return\", style=dashed".to_owned()),
            EdgeKind::Resumption => attributes.push("class=\"resume\", style=dotted".to_owned()),
            _ => {}
        }
        let list = attributes.join(", ");
        let list = if list.is_empty() { list } else { format!(" [{list}]") };
        out += &format!("  \"{}\" -> \"{}\"{list};\n", from.id, to.id);
    }
    out + "}\n"
}

fn attributes(node: &Node) -> Vec<String> {
    let is_record = node.sets.is_some();
    let shape = match node.kind {
        NodeKind::Start => return vec!["shape=point, width=0.12".to_owned()],
        NodeKind::End => return vec!["shape=point, width=0.12, peripheries=2".to_owned()],
        NodeKind::Statement if is_record => "shape=record",
        NodeKind::Test if is_record => "shape=Mrecord",
        NodeKind::Statement => "shape=box",
        NodeKind::Test => "shape=box, style=rounded",
        NodeKind::Operation => "shape=ellipse, width=0.5",
        NodeKind::Leaf => "shape=box, width=0.5",
    };
    let special = if is_record { "\\\"{}|<>" } else { "\\\"" };
    let parts: Vec<String> = compartments(node).iter().map(|part| escape(part, special)).collect();
    let label = if is_record { format!("{{{}}}", parts.join("|")) } else { parts.concat() };

    let mut attributes = vec![format!("label={}", quote(&label)), shape.to_owned()];
    attributes.extend(node.is_dead.then(|| DEAD.to_owned()));
    attributes
}

fn escape(lines: &[String], special: &str) -> String {
    let mut out = String::new();
    for (index, line) in lines.iter().enumerate() {
        out.extend((index > 0).then_some("\\n"));
        for character in line.chars() {
            match character {
                // Graphviz decodes HTML entities in every label.
                '&' => out += "&amp;",
                _ if special.contains(character) => out.extend(['\\', character]),
                _ => out.push(character),
            }
        }
    }
    out
}

fn quote(escaped: &str) -> String {
    let mut out = String::from('"');
    let (mut start, mut is_in_escape) = (0, false);
    for character in escaped.chars() {
        if out.len() - start > MAX_STRING_BYTES && !is_in_escape {
            out += "\" + \"";
            start = out.len();
        }
        is_in_escape = character == '\\' && !is_in_escape;
        out.push(character);
    }
    out + "\""
}
