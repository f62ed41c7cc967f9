//! `misspelt-name`: in `out result; reslt := 1`, one name is never read, the other never assigned,
//! and they are one slip apart. Also two names that look the same.
//!
//! A false alarm costs more than a miss, so `spelling.rs` says which differences are deliberate.

mod spelling;
mod usage;

use rustc_hash::{FxHashMap, FxHashSet};
use while_ls_syntax::{TokenId, TokenKind, Tree};

use self::spelling::{Slip, appearance, neighbourhood, slip};
use self::usage::{Usage, usages};
use crate::answers::{Code, Fix, TextEdit};
use crate::dataflow;
use crate::db::{Db, Name};
use crate::diagnostics::finding::{Anchor, Finding, Remedy, name, shortened};
use crate::ir::{BodyId, Var};
use crate::rewrite::Draft;

/// A variable of one body.
#[derive(Clone, Copy)]
struct Named<'a> {
    body: BodyId,
    text: &'a str,
    usage: Usage,
}

/// Two variables of a body that are meant as one.
pub(in crate::diagnostics) struct Misspelling {
    pub(in crate::diagnostics) wrong: Var,
    pub(in crate::diagnostics) right: String,
}

pub(super) fn check(db: &dyn Db, found: &mut Vec<(BodyId, Finding)>) {
    for (body, wrong, right, message) in &misspellings(db) {
        let locator = dataflow::locator(db, *body);
        if let Some(token) = locator.token_of(*wrong) {
            let anchor = Anchor::Text(locator.tree.tokens[token].span);
            let remedy = Misspelling { wrong: *wrong, right: right.clone() };
            found.push((
                *body,
                Finding::warning(Code::MisspeltName, anchor, message.clone()).fixed_by(remedy),
            ));
        }
    }
}

/// Each with the name that was meant, and the message.
fn misspellings(db: &dyn Db) -> Vec<(BodyId, Var, String, String)> {
    let all = usages(db);
    let mut found = Vec::new();
    let mut reported: FxHashSet<Name> = FxHashSet::default();
    for id in all.ids().filter(|&id| all[id].iter().any(Usage::is_suspect)) {
        // A procedure may mean a global that it does not mention.
        let bodies = if id == BodyId::MAIN { &[id][..] } else { &[id, BodyId::MAIN] };
        let named = |body: BodyId| {
            let variables = dataflow::context(db, body).body;
            let is_visible = move |usage: &&Usage| body == id || usage.global != Name::NONE;
            all[body].iter().filter(is_visible).map(move |&usage| Named {
                body,
                text: variables.name(usage.var),
                usage,
            })
        };
        let names: Vec<Named<'_>> = bodies.iter().copied().flat_map(named).collect();
        for (wrong, right, reason) in pairs(&names, id) {
            if wrong.usage.global == Name::NONE || reported.insert(wrong.usage.global) {
                let [own, other] = [wrong.text, right.text].map(shortened);
                let message = match reason {
                    Reason::LooksTheSame => format!(
                        "`{own}` looks like `{other}`, but is spelt with other characters, and so is another variable"
                    ),
                    Reason::NeverRead => format!("`{own}` is never read: did you mean `{other}`?"),
                    Reason::NeverAssigned => {
                        format!("`{own}` is never assigned: did you mean `{other}`?")
                    }
                };
                found.push((id, wrong.usage.var, right.text.to_owned(), message));
            }
        }
    }
    found
}

#[derive(Clone, Copy)]
enum Reason {
    LooksTheSame,
    NeverRead,
    NeverAssigned,
}

/// The misspelt names of one body, each with the name that was meant.
fn pairs<'a>(names: &[Named<'a>], body: BodyId) -> Vec<(Named<'a>, Named<'a>, Reason)> {
    let mut found = Vec::new();
    if names.iter().any(|named| !named.text.is_ascii()) {
        let mut by_trust: Vec<&Named<'a>> = names.iter().collect();
        by_trust.sort_by_key(|named| std::cmp::Reverse(trust(named)));
        let mut models: FxHashMap<String, Named<'a>> = FxHashMap::default();
        for &named in by_trust {
            let model = *models.entry(appearance(named.text)).or_insert(named);
            if model.text != named.text
                && named.body == body
                && !(model.text.is_ascii() && named.text.is_ascii())
            {
                found.push((named, model, Reason::LooksTheSame));
            }
        }
    }

    let mut suspects: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
    let is_reported = |named: &Named<'_>| {
        found.iter().any(|it| it.0.text == named.text || it.1.text == named.text)
    };
    for (at, named) in
        names.iter().enumerate().filter(|(_, it)| it.body == body && it.usage.has_gap())
    {
        if !is_reported(named) {
            neighbourhood(named.text).for_each(|key| suspects.entry(key).or_default().push(at));
        }
    }
    let mut best: Vec<Option<(Named<'a>, Reason)>> = vec![None; names.len()];
    for &right in names.iter().filter(|_| !suspects.is_empty()) {
        for &at in neighbourhood(right.text)
            .filter_map(|key| suspects.get(&key))
            .flat_map(|it| it.iter().take(64))
        {
            let is_better = best[at].is_none_or(|(other, _)| trust(&right) > trust(&other));
            if let Some(reason) = is_better.then(|| fills_gap(&names[at], &right)).flatten() {
                best[at] = Some((right, reason));
            }
        }
    }
    found.extend(
        names
            .iter()
            .zip(best)
            .filter_map(|(&wrong, best)| best.map(|(right, why)| (wrong, right, why))),
    );
    found
}

/// Of two spellings, the one with more of this is the one that was meant.
fn trust(named: &Named<'_>) -> impl Ord + use<> {
    let usage = named.usage;
    (
        usage.is_declared,
        !usage.has_gap(),
        usage.count,
        named.text.is_ascii(),
        std::cmp::Reverse(usage.first),
    )
}

fn fills_gap(wrong: &Named<'_>, right: &Named<'_>) -> Option<Reason> {
    let (gap, filler) = (wrong.usage, right.usage);
    let slip = slip(wrong.text, right.text).filter(|_| gap.is_array == filler.is_array)?;
    if gap.is_declared || trust(wrong) > trust(right) {
        return None;
    }
    let is_elsewhere = wrong.body != right.body;
    if !gap.is_assigned {
        let could_reach = is_elsewhere || filler.first_assigned < gap.last_read;
        return (filler.is_assigned && could_reach).then_some(Reason::NeverAssigned);
    }
    // A result that nothing reads is common, so there must be more to go by.
    let is_missed = !filler.is_assigned || (slip == Slip::Inside && gap.count == 1);
    let could_reach = is_elsewhere || gap.first_assigned < filler.last_read;
    (filler.is_read && is_missed && could_reach).then_some(Reason::NeverRead)
}

impl Remedy for Misspelling {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let tree = draft.locator.tree;
        let tokens =
            draft.locator.token_of(self.wrong).into_iter().flat_map(|it| appearances(tree, it));
        let edit =
            |token: TokenId| TextEdit { span: tree.tokens[token].span, text: self.right.clone() };
        let (wrong, right) = (name(draft.body(), self.wrong), shortened(&self.right));
        vec![Fix {
            title: format!("Did you mean `{right}`? Use it for `{wrong}`"),
            edits: tokens.map(edit).collect(),
        }]
    }
}

fn appearances(tree: &Tree, name: TokenId) -> impl Iterator<Item = TokenId> {
    let binding = tree.binding(name);
    tree.tokens
        .ids()
        .filter(move |&it| tree.tokens[it].kind == TokenKind::Name && tree.binding(it) == binding)
}
