//! Graphs for LaTeX. One file serves both to `\input` and to compile alone.

use while_ls_analysis::Picture;

use super::latex::{set_width, typewriter};
use super::layout::{self, Drawing, Point, Shape, Stroke};

/// A character of `\ttfamily` at 10 pt is then as wide as the layout takes it to be.
const POINTS_PER_PIXEL: f64 = 0.73;
/// TeX has no length above 16,383 pt, and a PDF no page above 14,400. A larger picture shrinks.
const MAX_POINTS: f64 = 14_000.0;
/// About what the memory of pdfLaTeX holds by default.
const MAX_NODES: usize = 2_000;

pub(super) fn write(picture: &Picture) -> String {
    let Drawing { size, shapes } = layout::draw(picture, set_width);
    let unit = POINTS_PER_PIXEL.min(MAX_POINTS / size[0].max(size[1]) as f64);
    let [width, height] = size.map(|length| length as f64 * unit + 2.0);
    let (corner, scale) = (coordinate(size, unit), unit / POINTS_PER_PIXEL);
    let commands: String = shapes.iter().map(|shape| command(shape, unit)).collect();
    format!(
        r"% To compile with pdflatex, or to \input into a document that loads the package tikz.
\ifdefined\tikzpicture
  \def\afterwhilegraph{{}}
\else
  \documentclass{{article}}
  \usepackage[paperwidth={width:.0}pt, paperheight={height:.0}pt, margin=0pt]{{geometry}}
  \usepackage{{tikz}}
  \pagestyle{{empty}}
  \def\afterwhilegraph{{\end{{document}}}}
  \begin{{document}}\noindent
\fi
\begin{{tikzpicture}}[x=1pt, y=-1pt, >=latex, line width={:.3}pt,
  every node/.style={{anchor=base, inner sep=0pt, scale={scale:.4}, font=\fontsize{{10}}{{11}}\selectfont}}]
\useasboundingbox (0,0) rectangle {corner};
{commands}\end{{tikzpicture}}%
\afterwhilegraph
",
        0.4 * scale
    )
}

pub(super) fn warning(picture: &Picture) -> Option<String> {
    let count = picture.nodes.len();
    (count > MAX_NODES).then(|| {
        format!("this graph has {count} nodes, which may be more than TeX can hold: try the format `svg`")
    })
}

fn coordinate([x, y]: Point, unit: f64) -> String {
    format!("({:.2},{:.2})", x as f64 * unit, y as f64 * unit)
}

fn command(shape: &Shape, unit: f64) -> String {
    let place = |point: &Point| coordinate(*point, unit);
    match shape {
        Shape::Box { area, radius, stroke, is_filled } => format!(
            "\\draw[{}, rounded corners={:.2}pt{}] {} rectangle {};\n",
            style(*stroke),
            *radius as f64 * unit,
            if *is_filled { ", fill" } else { "" },
            place(&[area.left, area.top]),
            place(&[area.right, area.bottom]),
        ),
        Shape::Line { points, stroke, has_arrow } => {
            let path = Vec::from_iter(points.iter().map(place)).join(" -- ");
            format!("\\draw[{}{}] {path};\n", style(*stroke), if *has_arrow { ", ->" } else { "" })
        }
        Shape::Text { at, text, is_small } => {
            let size = if *is_small { "[scale=0.8]" } else { "" };
            format!("\\node{size} at {} {{{}}};\n", place(at), typewriter(text))
        }
    }
}

fn style(stroke: Stroke) -> &'static str {
    match stroke {
        Stroke::Solid => "solid",
        Stroke::Dashed => "dashed",
        Stroke::Dotted => "densely dotted",
        Stroke::Faint => "gray",
    }
}
