//! The repository's own shape: which way imports point, and that the manual holds together.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

/// The files at any depth of `folder`, as paths from the root.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(root().join(folder)).unwrap() {
        let path = folder.join(entry.unwrap().file_name());
        if root().join(&path).is_dir() {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|it| it == extension) {
            found.push(path);
        }
    }
    found
}

/// The first name of each path that starts at the crate's root, in a module `depth` levels down.
fn names_from_root(tokens: TokenStream, depth: usize, found: &mut BTreeSet<String>) {
    let is_colon = |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == ':');
    let tokens = Vec::from_iter(tokens);
    let is = |at: usize, word: &str| matches!(&tokens[at], TokenTree::Ident(it) if it == word);
    let mut supers = 0;
    for (at, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            let is_module = at >= 2 && is(at - 2, "mod");
            names_from_root(group.stream(), depth + usize::from(is_module), found);
        }
        if !is_colon(token) {
            supers = if is(at, "super") { supers + 1 } else { 0 };
        }
        let is_root = is(at, "crate") || is(at, "aop_core") || (is(at, "super") && supers == depth);
        match tokens.get(at + 1..at + 4) {
            Some([one, two, next]) if is_root && is_colon(one) && is_colon(two) => match next {
                TokenTree::Group(list) if list.delimiter() == Delimiter::Brace => {
                    let items = Vec::from_iter(list.stream());
                    let items = items.split(|it| it.to_string() == ",");
                    found.extend(items.filter_map(|it| it.first()).map(ToString::to_string));
                }
                name => drop(found.insert(name.to_string())),
            },
            _ => {}
        }
    }
}

/// The layers of `aop-core`, as the manual draws them.
struct Layers {
    /// Each arrow, from the module that imports to the one that is imported.
    arrows: Vec<(String, String)>,
    /// The module of each name that the crate's root re-exports.
    homes: BTreeMap<String, String>,
}

impl Layers {
    fn load() -> Self {
        let mut arrows = Vec::new();
        let page = read("docs/architecture.md");
        for line in page.lines().filter(|line| line.contains(" <- ")) {
            for step in Vec::from_iter(line.split_whitespace()).windows(3) {
                if let [from, "->", to] | [to, "<-", from] = *step {
                    arrows.push((from.to_owned(), to.to_owned()));
                }
            }
        }
        let mut homes = BTreeMap::new();
        for export in read("aop-core/src/lib.rs").split("\npub use ").skip(1) {
            let (module, names) = export.split(';').next().unwrap().split_once("::").unwrap();
            let names = names.split(|c: char| !c.is_alphanumeric() && c != '_');
            let types = names.filter(|name| name.starts_with(char::is_uppercase));
            homes.extend(types.map(|name| (name.to_owned(), module.to_owned())));
        }
        Self { arrows, homes }
    }

    fn reaches(&self, from: &str, to: &str) -> bool {
        from == to || self.arrows.iter().any(|(it, next)| it == from && self.reaches(next, to))
    }

    /// The modules that `source`, the text of `file` under `src`, uses against the arrows.
    fn forbidden(&self, file: &Path, source: &str) -> Vec<String> {
        let own = Path::new(file.iter().next().unwrap()).file_stem().unwrap().to_str().unwrap();
        let depth = file.iter().count() - usize::from(file.ends_with("mod.rs"));
        let mut names = BTreeSet::new();
        names_from_root(source.parse().unwrap(), depth, &mut names);
        let modules = names.iter().map(|name| self.homes.get(name).unwrap_or(name));
        modules.filter(|module| !self.reaches(own, module)).cloned().collect()
    }
}

#[test]
fn imports_point_the_way_that_the_manual_draws() {
    let (layers, src) = (Layers::load(), Path::new("aop-core/src"));
    let mut faults = Vec::new();
    for path in files(src, "rs") {
        let file = path.strip_prefix(src).unwrap();
        // These two sit above every layer.
        if !file.starts_with("private") && !file.starts_with("lib.rs") {
            let forbidden = layers.forbidden(file, &read(&path));
            faults.extend(forbidden.iter().map(|it| format!("{} uses `{it}`", path.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_import_against_the_arrows_is_found_in_any_spelling() {
    let forbidden = |source| Layers::load().forbidden(Path::new("context/scope.rs"), source);
    for source in [
        "use crate::advice::Advisor;",
        "use crate::{meta::TypeInfo, advice::{self, Advice}};",
        "use crate::Advisor;",
        "use super::super::advice::Advisor;",
        "mod inner { use super::super::super::advice; }",
        "fn f() { vec![crate::advice::make()]; }",
    ] {
        assert_eq!(forbidden(source), ["advice"], "{source}");
    }
    assert!(forbidden("/// [`crate::advice`]\nuse {crate::meta::X, super::advice};").is_empty());
}

fn pages() -> Vec<PathBuf> {
    let mut pages = files(Path::new("docs"), "md");
    pages.extend(["README.md", "CONTRIBUTING.md"].map(PathBuf::from));
    pages
}

fn events(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_TABLES)
}

/// The anchor of each heading, spelled as GitHub does.
fn anchors(text: &str) -> Vec<String> {
    let (mut anchors, mut heading) = (Vec::new(), String::new());
    for event in events(text) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(words) | Event::Code(words) => heading += &words.to_lowercase(),
            Event::End(TagEnd::Heading(_)) => {
                heading.retain(|c| c.is_alphanumeric() || " -_".contains(c));
                anchors.push(heading.replace(' ', "-"));
            }
            _ => {}
        }
    }
    anchors
}

fn broken_links(page: &Path, text: &str) -> Vec<String> {
    let resolves = |link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
        root().join(&target).exists()
            && (anchor.is_empty() || anchors(&read(target)).iter().any(|it| it == anchor))
    };
    let links = events(text).filter_map(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(dest_url),
        _ => None,
    });
    links.filter(|link| !link.contains("://") && !resolves(link)).map(String::from).collect()
}

#[test]
fn every_rust_block_of_the_manual_runs_as_a_doctest() {
    let listed = read("tests/src/docs.rs");
    for page in pages() {
        let name = Vec::from_iter(page.iter().map(|it| it.to_str().unwrap())).join("/");
        let line = format!("#[doc = include_str!(\"../../{name}\")]");
        for event in events(&read(&page)) {
            if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) = event
                && language.starts_with("rust")
            {
                assert!(listed.lines().any(|it| it == line), "list {name} in tests/src/docs.rs");
                assert!(!language.contains("ignore"), "{name} has a block that is ignored");
            }
        }
    }
}

#[test]
fn relative_links_and_anchors_resolve() {
    let mut faults = Vec::new();
    for page in pages() {
        let broken = broken_links(&page, &read(&page));
        faults.extend(broken.iter().map(|link| format!("{} links to {link}", page.display())));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_missing_file_or_anchor_is_a_broken_link() {
    let text = "[a](gone.md) ![b](gone.svg) [c](../README.md#gone) [d](../README.md#main-limits)";
    let broken = broken_links(Path::new("docs/limits.md"), text);
    assert_eq!(broken, ["gone.md", "gone.svg", "../README.md#gone"]);
}
