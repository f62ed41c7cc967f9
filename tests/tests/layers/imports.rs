//! Every path that a crate's modules name, in `use` or elsewhere, inside macros too.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) modules: BTreeSet<String>,
    /// A module, and a path as it is written there.
    mentions: Vec<(String, String)>,
    /// A name that `use` brings into a module, with that module and the path as written.
    aliases: BTreeMap<String, (String, String)>,
    /// The types and functions of the root.
    root_items: BTreeSet<String>,
    test_modules: Vec<String>,
}

impl Sources {
    pub(crate) fn read(folder: &Path) -> Self {
        let mut files = Vec::new();
        collect(folder, "", &mut files);
        Self::parse(files)
    }

    /// From each module's path and text.
    pub(crate) fn parse(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let mut sources = Self::default();
        for (module, text) in files {
            sources.scan(&module, text.parse().expect("the text is Rust"));
        }
        sources
    }

    /// Each module with the full paths that it names, traced through re-exports. Unit tests may
    /// import anything.
    pub(crate) fn imports(&self) -> impl Iterator<Item = (&str, String)> {
        let mentions = self.mentions.iter();
        mentions
            .filter(|(module, _)| !self.test_modules.iter().any(|it| is_within(module, it)))
            .map(|(module, path)| (module.as_str(), self.resolve(module, path, 0)))
    }

    pub(crate) fn is_defined_in_root(&self, path: &str) -> bool {
        path.split("::").next().is_some_and(|name| self.root_items.contains(name))
    }

    /// Where the ways to a module and to a path part: the parent, and its two children.
    pub(crate) fn fork(&self, from: &str, to: &str) -> Option<(String, String, String)> {
        let mut parent = String::new();
        loop {
            let (one, other) = (child_towards(&parent, from)?, child_towards(&parent, to)?);
            if one != other {
                return self.modules.contains(&other).then_some((parent, one, other));
            }
            parent = one;
        }
    }

    fn resolve(&self, module: &str, path: &str, depth: usize) -> String {
        let mut full = module.to_owned();
        for (index, segment) in path.split("::").enumerate() {
            let child = join(&full, segment);
            full = match (segment, self.aliases.get(&child)) {
                ("crate", _) => String::new(),
                ("self" | "*", _) => full,
                ("super", _) => full.rsplit_once("::").map_or("", |it| it.0).to_owned(),
                _ if self.modules.contains(&child) => child,
                // `use name::name` would lead to itself for ever.
                (_, Some((home, target))) if depth < 8 && !is_within(target, segment) => {
                    self.resolve(home, target, depth + 1)
                }
                // Another crate's name, or a type's: neither is a path from the root.
                _ if index == 0 && segment.starts_with(char::is_lowercase) => segment.to_owned(),
                _ => child,
            };
        }
        full
    }

    fn scan(&mut self, module: &str, stream: TokenStream) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let word = |at: usize| match tokens.get(at) {
            Some(TokenTree::Group(_)) | None => String::new(),
            Some(token) => token.to_string(),
        };
        let (mut at, mut is_test) = (0, false);
        while let Some(token) = tokens.get(at) {
            at += 1;
            match (token, word(at - 1).as_str()) {
                (TokenTree::Group(group), _) => {
                    let is_attribute = group.delimiter() == Delimiter::Bracket;
                    is_test =
                        is_attribute && group.stream().to_string().replace(' ', "") == "cfg(test)";
                    self.scan(module, group.stream());
                }
                (_, "pub") if matches!(tokens.get(at), Some(TokenTree::Group(_))) => at += 1,
                (_, "mod") => {
                    let child = join(module, &word(at));
                    if std::mem::take(&mut is_test) {
                        self.test_modules.push(child.clone());
                    } else {
                        self.modules.insert(child.clone());
                    }
                    if let Some(TokenTree::Group(body)) = tokens.get(at + 1) {
                        self.scan(&child, body.stream());
                    }
                    at += 2;
                }
                (_, "struct" | "enum" | "trait" | "const" | "static") if module.is_empty() => {
                    self.root_items.insert(word(at));
                }
                (_, "use") if word(at) != "<" => {
                    let end = (at..tokens.len()).find(|&end| word(end) == ";").unwrap_or(at);
                    self.scan_use(module, "", &tokens[at..end]);
                    at = end;
                }
                (TokenTree::Ident(_), first) => {
                    let mut path = first.to_owned();
                    while word(at) + &word(at + 1) == "::"
                        && matches!(tokens.get(at + 2), Some(TokenTree::Ident(_)))
                    {
                        path = join(&path, &word(at + 2));
                        at += 3;
                    }
                    if path != first {
                        self.mentions.push((module.to_owned(), path));
                    }
                }
                _ => {}
            }
        }
    }

    fn scan_use(&mut self, module: &str, prefix: &str, tokens: &[TokenTree]) {
        let trees =
            tokens.split(|token| matches!(token, TokenTree::Punct(it) if it.as_char() == ','));
        for tree in trees.filter(|tree| !tree.is_empty()) {
            let words = tree.iter().filter(|token| matches!(token, TokenTree::Ident(_)));
            let words: Vec<String> = words.map(ToString::to_string).collect();
            let segments = words.iter().take_while(|&word| word != "as");
            let path = segments.fold(prefix.to_owned(), |path, segment| join(&path, segment));
            match tree.last() {
                Some(TokenTree::Group(group)) => {
                    self.scan_use(module, &path, &Vec::from_iter(group.stream()));
                    continue;
                }
                Some(TokenTree::Ident(name)) => {
                    let name = name.to_string();
                    let name =
                        if name == "self" { prefix.rsplit("::").next().unwrap() } else { &name };
                    self.aliases.insert(join(module, name), (module.to_owned(), path.clone()));
                }
                _ => {}
            }
            self.mentions.push((module.to_owned(), path));
        }
    }
}

pub(crate) fn is_within(path: &str, module: &str) -> bool {
    path == module || child_towards(module, path).is_some()
}

/// The child of `parent` that is or holds `path`.
pub(crate) fn child_towards(parent: &str, path: &str) -> Option<String> {
    let rest =
        if parent.is_empty() { path } else { path.strip_prefix(parent)?.strip_prefix("::")? };
    rest.split("::").next().filter(|name| !name.is_empty()).map(|name| join(parent, name))
}

fn join(parent: &str, name: &str) -> String {
    if parent.is_empty() { name.to_owned() } else { format!("{parent}::{name}") }
}

fn collect(folder: &Path, module: &str, files: &mut Vec<(String, String)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if path.is_dir() {
            collect(&path, &join(module, name), files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let is_parent = name == "mod" || (module.is_empty() && ["lib", "main"].contains(&name));
            let module = if is_parent { module.to_owned() } else { join(module, name) };
            files.push((module, fs::read_to_string(&path).unwrap()));
        }
    }
}
