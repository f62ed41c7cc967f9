//! The public signatures of a crate. Its lints see to it that whatever is `pub` is exported.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, Fields, FnArg, ImplItem, Item, Signature, Token, TraitItem, Visibility};

#[derive(Default)]
pub(crate) struct Surface {
    pub(crate) lines: BTreeSet<String>,
    public_types: BTreeSet<String>,
    /// Each with the type that it is about, which may be private.
    implementations: Vec<(String, String)>,
}

impl Surface {
    pub(crate) fn read(folder: &Path) -> Self {
        let mut text = String::new();
        let mut pending = vec![folder.to_owned()];
        while let Some(path) = pending.pop() {
            match fs::read_dir(&path) {
                Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
                Err(_) => {
                    let source = fs::read_to_string(&path).unwrap();
                    let is_inner = |line: &&str| line.starts_with("//!") || line.starts_with("#![");
                    text.extend(
                        source.lines().filter(|line| !is_inner(line)).flat_map(|it| [it, "\n"]),
                    );
                }
            }
        }
        Self::of(&text)
    }

    pub(crate) fn of(source: &str) -> Self {
        let mut surface = Self::default();
        syn::parse_file(source).unwrap().items.iter().for_each(|item| surface.add(item));
        let public =
            surface.implementations.iter().filter(|it| surface.public_types.contains(&it.0));
        surface.lines.extend(public.map(|(_, line)| line.clone()));
        surface
    }

    fn add(&mut self, item: &Item) {
        match item {
            Item::Fn(it) if is_public(&it.vis) => _ = self.lines.insert(signature(&it.sig)),
            Item::Const(it) if is_public(&it.vis) => {
                self.lines.insert(format!("const {}: {}", it.ident, text(&it.ty)));
            }
            Item::Type(it) if is_public(&it.vis) => {
                self.lines.insert(format!("type {} = {}", it.ident, text(&it.ty)));
            }
            Item::Struct(it) if is_public(&it.vis) => {
                let public = it.fields.iter().filter(|field| is_public(&field.vis));
                let parts = Vec::from_iter(
                    public.map(|it| format!("{}: {}", text(&it.ident), text(&it.ty))),
                );
                let is_whole = parts.len() == it.fields.len();
                self.add_type(it.ident.to_string(), &it.attrs, parts, is_whole);
            }
            Item::Enum(it) if is_public(&it.vis) => {
                let parts =
                    it.variants.iter().map(|it| format!("{}{}", it.ident, payload(&it.fields)));
                self.add_type(it.ident.to_string(), &it.attrs, parts.collect(), true);
            }
            Item::Trait(it) if is_public(&it.vis) => {
                let required = it.items.iter().filter_map(|item| match item {
                    TraitItem::Fn(method) if method.default.is_none() => {
                        Some(signature(&method.sig))
                    }
                    _ => None,
                });
                self.add_type(it.ident.to_string(), &[], required.collect(), true);
            }
            Item::Impl(it) => {
                let owner = text(&it.self_ty).split(['<', ' ']).next().unwrap().to_owned();
                let traits = it
                    .trait_
                    .iter()
                    .map(|(_, path, _)| format!("implements {}", text(&path.segments.last())));
                let methods = it.items.iter().filter_map(|item| match item {
                    ImplItem::Fn(method) if is_public(&method.vis) => Some(signature(&method.sig)),
                    _ => None,
                });
                let lines =
                    traits.chain(methods).map(|line| (owner.clone(), format!("{owner} {line}")));
                self.implementations.extend(lines);
            }
            Item::Macro(it) if it.mac.path.is_ident("named_enum") => {
                self.add_names(it.mac.tokens.clone())
            }
            _ => {}
        }
    }

    /// Users can list all the parts of a type that `is_whole` and exhaustive, so none may be added.
    fn add_type(
        &mut self,
        name: String,
        attributes: &[Attribute],
        parts: Vec<String>,
        is_whole: bool,
    ) {
        let is_open = attributes.iter().any(|it| it.path().is_ident("non_exhaustive"));
        if is_whole && !is_open {
            self.lines.insert(format!("{name} has only {}", parts.join("; ")));
        }
        self.lines.extend(parts.iter().map(|part| format!("{name} has {part}")));
        for derive in attributes.iter().filter(|it| it.path().is_ident("derive")) {
            let traits =
                derive.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated);
            self.lines
                .extend(traits.unwrap().iter().map(|it| format!("{name} implements {}", text(it))));
        }
        self.public_types.insert(name);
    }

    /// `Type { Variant = "name", … }`, with attributes anywhere.
    fn add_names(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        let [.., name, TokenTree::Group(variants)] = &tokens[..] else { panic!("no enum") };
        for window in Vec::from_iter(variants.stream()).windows(3) {
            if let [TokenTree::Ident(variant), _, TokenTree::Literal(word)] = window {
                self.lines.insert(format!("{name} has {variant} = {word}"));
            }
        }
        self.public_types.insert(name.to_string());
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// Without the names of parameters, which callers don't see.
fn signature(signature: &Signature) -> String {
    let parameter = |input: &FnArg| match input {
        FnArg::Receiver(receiver) => text(&receiver.ty),
        FnArg::Typed(typed) => text(&typed.ty),
    };
    let parameters = Vec::from_iter(signature.inputs.iter().map(parameter)).join(", ");
    let (generics, bounds) = (text(&signature.generics), text(&signature.generics.where_clause));
    let line = format!(
        "fn {}{generics}({parameters}) {} {bounds}",
        signature.ident,
        text(&signature.output)
    );
    line.trim_end().to_owned()
}

fn payload(fields: &Fields) -> String {
    let parts = fields.iter().map(|it| format!(" {}:{}", text(&it.ident), text(&it.ty)));
    parts.collect()
}

fn text(tokens: &impl ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string();
    [" <", "< ", " >", " ,", "& ", " ::", ":: "]
        .iter()
        .fold(spaced, |text, it| text.replace(it, it.trim()))
}
