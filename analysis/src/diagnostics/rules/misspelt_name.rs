//! `misspelt-name`: in `out result; reslt := 1`, one name is never read, the other never assigned,
//! and they are one slip apart. Also two names that look the same.
//!
//! A false alarm costs more than a miss, so `spelling.rs` says which differences are deliberate.

mod spelling;
mod usage;

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use while_ls_syntax::{TokenId, TokenKind, Tree};

use self::spelling::{Slip, appearance, neighbourhood, slip};
use self::usage::{Usage, usages};
use crate::answers::{Code, Fix, TextEdit};
use crate::dataflow;
use crate::db::{Db, Key, Name};
use crate::diagnostics::finding::{Anchor, Finding, Remedy, name, shortened};
use crate::ir::{BodyId, Var};
use crate::lower;
use crate::rewrite::Draft;

/// Only generated names have more that are all one slip from each other.
const MAX_SIMILAR: usize = 16;

#[derive(Clone, Copy)]
struct Named<'a> {
    /// Otherwise it is a global of the main program.
    is_own: bool,
    text: &'a str,
    usage: Usage,
}

/// Two variables of a body that are meant as one.
pub(in crate::diagnostics) struct Misspelling {
    pub(in crate::diagnostics) wrong: Var,
    pub(in crate::diagnostics) right: String,
}

pub(super) fn check(db: &dyn Db, found: &mut Vec<(BodyId, Finding)>) {
    let mut reported: FxHashSet<Name> = FxHashSet::default();
    for (body, wrong, right, message) in in_file(db) {
        let locator = dataflow::locator(db, *body);
        let global = locator.body.variables[*wrong].global;
        if let Some(token) = locator.token_of(*wrong)
            && (global == Name::NONE || reported.insert(global))
        {
            let anchor = Anchor::Text(locator.tree.tokens[token].span);
            let finding = Finding::warning(Code::MisspeltName, anchor, message.clone());
            found.push((
                *body,
                finding.fixed_by(Misspelling { wrong: *wrong, right: right.clone() }),
            ));
        }
    }
}

/// Each with the name that was meant, and the message.
#[salsa::tracked]
fn in_file(db: &dyn Db) -> Vec<(BodyId, Var, String, String)> {
    let mut found = Vec::new();
    for (id, &name) in lower::outline(db).names.entries() {
        let key = Key::new(db, name);
        let usages = usages(db, key);
        if !usages.iter().any(Usage::is_suspect) {
            continue;
        }
        let body = dataflow::body(db, key);
        let own = |&usage: &Usage| Named { is_own: true, text: body.name(usage.var), usage };
        let mut names: Vec<Named<'_>> = usages.iter().map(own).collect();
        // A procedure may mean a global that it does not mention.
        if id != BodyId::MAIN {
            names.extend(similar_globals(db, &names));
        }
        for (wrong, right, reason) in pairs(&names) {
            let [own, other] = [wrong.text, right.text].map(shortened);
            let message = match reason {
                Reason::LooksTheSame => format!(
                    "`{own}` looks like `{other}`, but is spelt with other characters, and so is another variable"
                ),
                Reason::NeverRead if wrong.usage.feeds_itself => {
                    format!("`{own}` is used nowhere else: did you mean `{other}`?")
                }
                Reason::NeverRead => format!("`{own}` is never read: did you mean `{other}`?"),
                Reason::NeverAssigned => {
                    format!("`{own}` is never assigned: did you mean `{other}`?")
                }
            };
            found.push((id, wrong.usage.var, right.text.to_owned(), message));
        }
    }
    found
}

/// The main program's globals, by the keys of their spellings.
#[salsa::tracked(no_eq)]
fn globals_by_key(db: &dyn Db) -> FxHashMap<u64, Vec<Usage>> {
    let main = Key::new(db, Name::MAIN);
    let (body, mut index) = (dataflow::body(db, main), FxHashMap::<u64, Vec<Usage>>::default());
    for &usage in usages(db, main).iter().filter(|usage| usage.global != Name::NONE) {
        keys(body.name(usage.var)).for_each(|key| index.entry(key).or_default().push(usage));
    }
    index
}

fn similar_globals<'a>(db: &'a dyn Db, names: &[Named<'_>]) -> Vec<Named<'a>> {
    let (main, index) = (dataflow::body(db, Key::new(db, Name::MAIN)), globals_by_key(db));
    let keys = names.iter().filter(|it| it.usage.is_suspect()).flat_map(|it| keys(it.text));
    let similar = keys.filter_map(|key| index.get(&key)).flat_map(|it| it.iter().take(MAX_SIMILAR));
    similar.map(|&usage| Named { is_own: false, text: main.name(usage.var), usage }).collect()
}

fn keys(name: &str) -> impl Iterator<Item = u64> {
    neighbourhood(name).chain([FxBuildHasher.hash_one(appearance(name))])
}

#[derive(Clone, Copy)]
enum Reason {
    LooksTheSame,
    NeverRead,
    NeverAssigned,
}

/// The misspelt names of one body, each with the name that was meant.
fn pairs<'a>(names: &[Named<'a>]) -> Vec<(Named<'a>, Named<'a>, Reason)> {
    let mut found = Vec::new();
    if names.iter().any(|named| !named.text.is_ascii()) {
        let mut by_trust: Vec<&Named<'a>> = names.iter().collect();
        by_trust.sort_by_key(|named| std::cmp::Reverse(trust(named)));
        let mut models: FxHashMap<String, Named<'a>> = FxHashMap::default();
        for &named in by_trust {
            let model = *models.entry(appearance(named.text)).or_insert(named);
            if model.text != named.text
                && named.is_own
                && !(model.text.is_ascii() && named.text.is_ascii())
            {
                found.push((named, model, Reason::LooksTheSame));
            }
        }
    }

    let mut suspects: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
    let reported: FxHashSet<&str> = found.iter().flat_map(|it| [it.0.text, it.1.text]).collect();
    let mut lengths = 0_u128;
    for (at, named) in names.iter().enumerate() {
        let Named { is_own, text, usage } = *named;
        if is_own && usage.has_gap() && !usage.is_declared && !reported.contains(text) {
            neighbourhood(text).for_each(|key| suspects.entry(key).or_default().push(at));
            lengths |= 0b111 << text.chars().count().min(100) >> 1;
        }
    }
    let mut best: Vec<Option<(Named<'a>, Reason)>> = vec![None; names.len()];
    for &right in names.iter().filter(|it| lengths >> it.text.chars().count().min(100) & 1 == 1) {
        for &at in neighbourhood(right.text)
            .filter_map(|key| suspects.get(&key))
            .flat_map(|it| it.iter().take(MAX_SIMILAR))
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
    let (source, reader) = if gap.is_assigned { (gap, filler) } else { (filler, gap) };
    let could_reach = !right.is_own || source.first_assigned < reader.last_read;
    let fits = source.is_assigned && reader.is_read && gap.is_array == filler.is_array;
    if !fits || !could_reach || trust(wrong) > trust(right) {
        return None;
    }
    let is_likely = match slip(wrong.text, right.text)? {
        _ if filler.has_gap() => true,
        _ if wrong.text.eq_ignore_ascii_case(right.text) => gap.count == 1,
        Slip::InSeries => false,
        // A result that nothing reads is common, so there must be more to go by.
        Slip::AtAnEnd => !gap.is_assigned,
        Slip::Inside => !gap.is_assigned || gap.count == 1,
    };
    is_likely.then_some(if gap.is_assigned { Reason::NeverRead } else { Reason::NeverAssigned })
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
