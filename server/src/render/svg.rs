//! Graphs as finished pictures, black on white.

use while_ls_analysis::Picture;

use super::grid::display_width;
use super::layout::{self, Area, Drawing, Shape, Stroke};

const ARROW: &str = "<marker id=\"arrow\" viewBox=\"0 0 8 6\" refX=\"8\" refY=\"3\" markerWidth=\"8\" \
                     markerHeight=\"6\" orient=\"auto\"><path d=\"M0 0L8 3L0 6z\"/></marker>";

pub(super) fn write(picture: &Picture) -> String {
    let Drawing { size: [width, height], shapes } = layout::draw(picture, display_width);
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"12\" \
         text-anchor=\"middle\">\n<defs>{ARROW}</defs>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    );
    out.extend(shapes.iter().map(element));
    out + "</svg>\n"
}

fn element(shape: &Shape) -> String {
    match shape {
        &Shape::Box { area: Area { left, top, right, bottom }, radius, stroke, is_filled } => {
            let (width, height) = (right - left, bottom - top);
            let (fill, stroke) = (if is_filled { "black" } else { "none" }, attributes(stroke));
            format!(
                "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" \
                 fill=\"{fill}\" {stroke}/>\n"
            )
        }
        Shape::Line { points, stroke, has_arrow } => {
            let points = Vec::from_iter(points.iter().map(|[x, y]| format!("{x},{y}"))).join(" ");
            let arrow = if *has_arrow { " marker-end=\"url(#arrow)\"" } else { "" };
            format!(
                "<polyline points=\"{points}\" fill=\"none\" {}{arrow}/>\n",
                attributes(*stroke)
            )
        }
        Shape::Text { at: [x, y], text, is_small } => {
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let size = if *is_small { " font-size=\"10\"" } else { "" };
            format!("<text x=\"{x}\" y=\"{y}\"{size}>{text}</text>\n")
        }
    }
}

fn attributes(stroke: Stroke) -> &'static str {
    match stroke {
        Stroke::Solid => "stroke=\"black\"",
        Stroke::Dashed => "stroke=\"black\" stroke-dasharray=\"5 3\"",
        Stroke::Dotted => "stroke=\"black\" stroke-dasharray=\"1 3\"",
        Stroke::Faint => "stroke=\"darkgray\"",
    }
}
