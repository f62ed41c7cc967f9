//! An editor's settings, read from JSON.

use serde_json::Value;
use while_ls_analysis::{Code, ForBound, InlayKind, Interpretation, LiveAtExit};

use super::choice::{choose, not};
use super::choices::Choices;

pub(crate) const SECTION: &str = "while-ls";

const HINTS: [(&str, InlayKind); 4] = [
    ("inlayHints.labels", InlayKind::Label),
    ("inlayHints.live", InlayKind::Live),
    ("inlayHints.available", InlayKind::Available),
    ("inlayHints.constants", InlayKind::Constants),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) choices: Choices,
    pub(crate) hints: Vec<InlayKind>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { choices: Choices::default(), hints: vec![InlayKind::Label] }
    }
}

impl Settings {
    /// A setting that `json` leaves out is taken from `base`, and a bad one stays as it is in
    /// `self`. Also returns what was bad.
    pub(crate) fn updated(&self, base: &Self, json: &Value) -> (Self, Vec<String>) {
        let mut reader = Reader { json, problems: Vec::new() };
        let (absent, bad) = (&base.choices, &self.choices);
        let live_at_exit =
            reader.read("liveAtExit", absent.live_at_exit, bad.live_at_exit, |value| {
                choose(value, LiveAtExit::ALL, LiveAtExit::name).map(Some)
            });
        let interpretation =
            reader.read("interpretation", absent.interpretation, bad.interpretation, |value| {
                choose(value, Interpretation::ALL, Interpretation::name).map(Some)
            });
        let for_bound = reader.read("forBound", absent.for_bound, bad.for_bound, |value| {
            choose(value, ForBound::ALL, ForBound::name).map(Some)
        });
        let mut hints = Vec::new();
        for (path, kind) in HINTS {
            let [base, present] = [base, self].map(|settings| settings.hints.contains(&kind));
            let parse = |value: &Value| value.as_bool().ok_or_else(|| not(value, "true or false"));
            if reader.read(path, base, present, parse) {
                hints.push(kind);
            }
        }
        let ignore = Some(reader.codes("diagnostics.disabled", absent.ignored(), bad.ignored()));
        for group in ["inlayHints", "diagnostics"] {
            reader.read(group, (), (), |value| {
                value.as_object().map(drop).ok_or_else(|| not(value, "an object"))
            });
        }
        let choices = Choices { live_at_exit, interpretation, for_bound, ignore };
        (Self { choices, hints }, reader.problems)
    }
}

/// Whether a client's JSON says anything about our settings.
pub(crate) fn are_in(json: &Value) -> bool {
    let roots = [SECTION, "liveAtExit", "interpretation", "forBound", "inlayHints", "diagnostics"];
    let is_ours = |key: &String| key.split('.').next().is_some_and(|root| roots.contains(&root));
    json.as_object().is_some_and(|fields| fields.keys().any(is_ours))
}

struct Reader<'a> {
    json: &'a Value,
    problems: Vec<String>,
}

impl<'a> Reader<'a> {
    fn read<T>(
        &mut self,
        path: &str,
        if_absent: T,
        if_bad: T,
        parse: impl FnOnce(&'a Value) -> Result<T, String>,
    ) -> T {
        let found = find(self.json, &format!("{SECTION}.{path}")).or_else(|| find(self.json, path));
        let Some(value) = found else { return if_absent };
        parse(value).map_err(|problem| self.complain(path, &problem)).unwrap_or(if_bad)
    }

    /// One unknown code does not cost the others.
    fn codes(&mut self, path: &str, if_absent: &[Code], if_bad: &[Code]) -> Vec<Code> {
        let mut unknown = Vec::new();
        let codes = self.read(path, if_absent.to_vec(), if_bad.to_vec(), |value| {
            let names = value.as_array().ok_or_else(|| not(value, "a list of codes"))?;
            let codes = names.iter().map(|name| choose(name, Code::ALL, Code::name));
            Ok(codes.filter_map(|code| code.map_err(|error| unknown.push(error)).ok()).collect())
        });
        unknown.iter().for_each(|problem| self.complain(path, problem));
        codes
    }

    fn complain(&mut self, path: &str, problem: &str) {
        self.problems.push(format!("The setting `{SECTION}.{path}` {problem}."));
    }
}

/// Any dot of the path may stand for nesting, or be part of a key.
fn find<'a>(json: &'a Value, path: &str) -> Option<&'a Value> {
    json.get(path).filter(|value| !value.is_null()).or_else(|| {
        path.match_indices('.').find_map(|(dot, _)| find(json.get(&path[..dot])?, &path[dot + 1..]))
    })
}
