//! A project's `while-ls.toml`. `docs/while-ls.schema.json` describes the same keys.
//!
//! Such files ship with exercises and must last: keys and values may be added, but never changed.

use std::path::PathBuf;

use globset::{Glob, GlobBuilder};
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use while_ls_analysis::{Code, ForBound, Interpretation, LiveAtExit};

use super::choices::Choices;

pub(crate) const FILE_NAME: &str = "while-ls.toml";
const KEYS: &str = "live-at-exit, interpretation, for-bound, ignore, exclude";

#[derive(Debug, Default)]
pub(crate) struct Project {
    pub(crate) folder: PathBuf,
    /// Those that the file gets right.
    pub(crate) choices: Choices,
    pub(crate) exclude: Vec<Exclusion>,
    /// Each names the file and its line.
    pub(crate) problems: Vec<String>,
}

/// A pattern as in `.gitignore`, for paths from some folder.
#[derive(Clone, Debug)]
pub(crate) struct Exclusion {
    pub(crate) glob: Glob,
    pub(crate) only_folders: bool,
}

impl Exclusion {
    pub(crate) fn parse(pattern: &str) -> Result<Self, String> {
        // A project's file must mean the same on every system.
        let pattern = pattern.replace('\\', "/");
        let body = pattern.trim_end_matches('/');
        let anchored = match body.strip_prefix("./").or(body.strip_prefix('/')) {
            Some(rest) => rest.to_owned(),
            None if body.contains('/') => body.to_owned(),
            None => format!("**/{body}"),
        };
        let glob = GlobBuilder::new(&anchored).literal_separator(true).build();
        let glob = glob.map_err(|error| error.kind().to_string())?;
        Ok(Self { glob, only_folders: pattern.ends_with('/') })
    }
}

impl Project {
    /// `name` is the file's, for messages.
    pub(crate) fn parse(folder: PathBuf, name: &str, text: &str) -> Self {
        let mut reader = Reader::default();
        let mut project = Self { folder, ..Self::default() };
        match DeTable::parse(text) {
            Ok(table) => table.get_ref().iter().for_each(|(key, value)| {
                reader.entry(&mut project, key.get_ref(), key.span().start, value);
            }),
            Err(error) => {
                let at = error.span().map_or(0, |span| span.start);
                // The parser takes a bare word for a slip in `inf`, `nan`, `true` or `false`.
                let is_bare_word = text.split_at_checked(at).is_some_and(|(before, rest)| {
                    before.trim_end_matches(' ').ends_with(['=', '[', ','])
                        && before.rsplit('\n').next().is_some_and(|line| line.contains('='))
                        && rest.starts_with(char::is_alphabetic)
                });
                let why = if is_bare_word { "a word needs quotes" } else { error.message() };
                reader.complain(at, why.to_owned());
            }
        }
        reader.problems.sort_by_key(|problem| problem.0);
        let line =
            |offset: usize| text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
        let problems = reader.problems.iter();
        project.problems =
            problems.map(|(at, why)| format!("{name}:{}: {why}", line(*at))).collect();
        project
    }
}

type Value<'a> = Spanned<DeValue<'a>>;

#[derive(Default)]
struct Reader {
    /// With their offsets.
    problems: Vec<(usize, String)>,
}

impl Reader {
    fn entry(&mut self, project: &mut Project, key: &str, offset: usize, value: &Value<'_>) {
        let choices = &mut project.choices;
        match key {
            "live-at-exit" => {
                choices.live_at_exit = self.choice(key, value, LiveAtExit::ALL, LiveAtExit::name);
            }
            "interpretation" => {
                choices.interpretation =
                    self.choice(key, value, Interpretation::ALL, Interpretation::name);
            }
            "for-bound" => {
                choices.for_bound = self.choice(key, value, ForBound::ALL, ForBound::name)
            }
            "ignore" => {
                let codes = self.list(key, value).iter();
                choices.ignore = Some(
                    codes.filter_map(|it| self.choice(key, it, Code::ALL, Code::name)).collect(),
                );
            }
            "exclude" => {
                let patterns = self.list(key, value).iter();
                project.exclude = patterns.filter_map(|it| self.exclusion(key, it)).collect();
            }
            _ => self.complain(offset, format!("unknown key `{key}`; the keys are {KEYS}")),
        }
    }

    fn choice<T: Copy>(
        &mut self,
        key: &str,
        value: &Value<'_>,
        all: &[T],
        name: fn(T) -> &'static str,
    ) -> Option<T> {
        let found =
            all.iter().copied().find(|&choice| value.get_ref().as_str() == Some(name(choice)));
        if found.is_none() {
            let names: Vec<&str> = all.iter().map(|&choice| name(choice)).collect();
            self.expected(key, value, &format!("one of {}", names.join(", ")));
        }
        found
    }

    fn list<'a, 'b>(&mut self, key: &str, value: &'a Value<'b>) -> &'a [Value<'b>] {
        match value.get_ref() {
            DeValue::Array(items) => items,
            _ => {
                self.expected(key, value, "a list in `[ ]`");
                &[]
            }
        }
    }

    fn exclusion(&mut self, key: &str, value: &Value<'_>) -> Option<Exclusion> {
        let parsed = value.get_ref().as_str().ok_or("it is no string".to_owned());
        let parsed = parsed.and_then(Exclusion::parse);
        parsed.map_err(|why| self.expected(key, value, &format!("a glob: {why}"))).ok()
    }

    fn expected(&mut self, key: &str, value: &Value<'_>, what: &str) {
        let found = match value.get_ref() {
            DeValue::String(text) => format!("{text:?}"),
            other => format!("a value of type {}", other.type_str()),
        };
        self.complain(value.span().start, format!("`{key}` has {found}, but expected {what}"));
    }

    fn complain(&mut self, offset: usize, problem: String) {
        self.problems.push((offset, problem));
    }
}
