//! What the flags of several commands share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use while_ls_analysis::{Analysis, ForBound, Interpretation, LiveAtExit};

use crate::config::Choices;

/// Other names that people give to a value.
const ALIASES: &[(&str, &[&str])] = &[
    ("live", &["lv", "liveness", "live-variables"]),
    ("needed", &["nv", "needed-variables"]),
    ("available", &["ae", "available-expressions"]),
    ("constants", &["cp", "constant", "constant-propagation"]),
    ("copies", &["ac", "copy", "available-copies", "copy-propagation"]),
    ("reaching", &["rd", "reaching-definitions"]),
    ("busy", &["vb", "vbe", "very-busy", "very-busy-expressions"]),
    ("intervals", &["iv", "interval"]),
    ("text", &["txt", "plain"]),
    ("markdown", &["md"]),
    ("latex", &["tex"]),
    ("dot", &["graphviz", "gv"]),
    ("round-robin", &["roundrobin"]),
];

/// How programs are read. Each choice beats that of a `while-ls.toml`.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Meaning of the program")]
pub(super) struct Meaning {
    /// What is live at the end of a program that has no `out` [default: all]
    #[arg(long, value_name = "WHICH", value_parser = one_of(LiveAtExit::ALL, LiveAtExit::name))]
    live_at_exit: Option<LiveAtExit>,
    /// What the operators compute [default: integer]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = one_of(Interpretation::ALL, Interpretation::name))]
    interpretation: Option<Interpretation>,
    /// Whether `for i := a to b` includes `b`
    #[arg(long, value_name = "WHICH", value_parser = one_of(ForBound::ALL, ForBound::name))]
    for_bound: Option<ForBound>,
    #[command(flatten)]
    pub(super) stdin: StdinName,
}

#[derive(Args, Clone, Default)]
pub(super) struct StdinName {
    /// Treat standard input as this file: for its extension, its while-ls.toml and messages
    #[arg(long, value_name = "NAME")]
    pub(super) stdin_filename: Option<PathBuf>,
}

impl Meaning {
    pub(super) fn choices(&self) -> Choices {
        Choices {
            live_at_exit: self.live_at_exit,
            interpretation: self.interpretation,
            for_bound: self.for_bound,
            ignore: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum TextOrJson {
    #[value(aliases = aliases("text"))]
    Text,
    Json,
}

pub(super) fn analysis() -> impl TypedValueParser<Value = Analysis> {
    titled(Analysis::ALL, Analysis::name, Analysis::title)
}

/// [`analysis`], of those that answers can be written for.
pub(super) fn answerable_analysis() -> impl TypedValueParser<Value = Analysis> {
    let all = Analysis::ALL.iter().filter(|it| it.has_answers());
    parser(all.map(|&it| (it, value(it.name()).help(it.title()))))
}

/// [`analysis`], or `all`.
pub(super) fn analyses() -> impl TypedValueParser<Value = &'static [Analysis]> {
    let each = Analysis::ALL
        .iter()
        .map(|it| (std::slice::from_ref(it), value(it.name()).help(it.title())));
    parser(each.chain([(Analysis::ALL, value("all").help("Each of these"))]))
}

pub(super) fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    parser(all.iter().map(move |&it| (it, value(name(it)))))
}

/// [`one_of`], with a line of help for each value.
pub(super) fn titled<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
    title: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    parser(all.iter().map(move |&it| (it, value(name(it)).help(title(it)))))
}

pub(super) fn aliases(name: &str) -> impl Iterator<Item = &'static str> {
    ALIASES.iter().filter(move |it| it.0 == name).flat_map(|it| it.1).copied()
}

fn value(name: &'static str) -> PossibleValue {
    PossibleValue::new(name).aliases(aliases(name))
}

fn parser<T: Copy + Send + Sync + 'static>(
    values: impl Iterator<Item = (T, PossibleValue)>,
) -> impl TypedValueParser<Value = T> {
    let values: Vec<(T, PossibleValue)> = values.collect();
    PossibleValuesParser::new(values.iter().map(|it| it.1.clone())).try_map(move |name: String| {
        values.iter().find(|it| it.1.matches(&name, true)).map(|it| it.0).ok_or("unknown name")
    })
}
