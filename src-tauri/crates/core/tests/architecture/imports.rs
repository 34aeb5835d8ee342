//! What each file of a crate names, and the loops in that.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use petgraph::graphmap::DiGraphMap;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module's path from the crate's root, or any other path.
pub type Segments = Vec<String>;

pub struct Crate {
    pub sources: BTreeMap<Segments, String>,
}

impl Crate {
    pub fn at(folder: &Path) -> Self {
        let entries = walkdir::WalkDir::new(folder).into_iter().map(|it| it.unwrap().into_path());
        let read = |path: std::path::PathBuf| {
            let name = path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
            (name, std::fs::read_to_string(path).unwrap())
        };
        Self::of(entries.filter(|path| path.extension().is_some_and(|it| it == "rs")).map(read))
    }

    pub fn of(files: impl IntoIterator<Item = (impl AsRef<str>, impl Into<String>)>) -> Self {
        let module = |file: &str| {
            let steps = file.trim_end_matches(".rs").split('/');
            steps.filter(|step| !["mod", "lib", "main"].contains(step)).map(String::from).collect()
        };
        let sources = files.into_iter().map(|(file, text)| (module(file.as_ref()), text.into()));
        Self { sources: sources.collect() }
    }

    /// Every path in a file, in `use`, code and macros alike. The crate's own begin with `crate`.
    pub fn paths_in(&self, file: &Segments) -> BTreeSet<Segments> {
        let mut found = BTreeSet::new();
        self.scan(self.sources[file].parse().unwrap(), file, &mut found);
        found
    }

    fn scan(&self, stream: TokenStream, module: &[String], found: &mut BTreeSet<Segments>) {
        let tokens = Vec::from_iter(stream);
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let before = |back: usize| at.checked_sub(back).map(|at| tokens[at].to_string());
            match token {
                TokenTree::Group(_) if is_word(&tokens[..at], "pub") => {}
                TokenTree::Group(group) if is_word(&tokens[..at.saturating_sub(1)], "mod") => {
                    self.scan(group.stream(), &[module, &[before(1).unwrap()]].concat(), found);
                }
                TokenTree::Group(group) => self.scan(group.stream(), module, found),
                TokenTree::Ident(_) if starts_with_colons(&tokens[at + 1..]) => {
                    let (paths, length) = path_tree(&tokens[at..]);
                    found.extend(paths.into_iter().map(|path| self.absolute(module, path)));
                    at += length - 1;
                }
                _ => {}
            }
            at += 1;
        }
    }

    fn absolute(&self, module: &[String], path: Segments) -> Segments {
        let ups = path.iter().take_while(|step| *step == "super").count();
        let is_child = self.sources.contains_key(&[module, &path[..1]].concat());
        if ups == 0 && path[0] != "self" && !is_child {
            return path;
        }
        let rest = path[ups..].iter().filter(|step| *step != "self").cloned();
        ["crate".to_owned()]
            .iter()
            .chain(&module[..module.len() - ups])
            .cloned()
            .chain(rest)
            .collect()
    }

    /// The files that a file imports from. A re-export is an import like any other.
    pub fn imports_of(&self, file: &Segments) -> BTreeSet<&Segments> {
        let file_of = |path: Segments| {
            let mut modules = (1..=path.len()).rev().map(|length| &path[1..length]);
            modules.find_map(|module| self.sources.get_key_value(module)).map(|(file, _)| file)
        };
        let own = self.paths_in(file).into_iter().filter(|path| path[0] == "crate");
        own.filter_map(file_of).filter(|other| *other != file).collect()
    }

    /// In each folder, its files and folders must not import each other in a ring, nor anything
    /// from the folder's own `mod.rs`. Then no longer loop is possible either.
    pub fn loops(&self, is_exempt: impl Fn(&Segments) -> bool) -> Vec<String> {
        let (mut loops, mut siblings) = (Vec::new(), DiGraphMap::<&[String], ()>::new());
        for from in self.sources.keys().filter(|file| !is_exempt(file)) {
            for to in self.imports_of(from).into_iter().filter(|file| !is_exempt(file)) {
                let shared = from.iter().zip(to).take_while(|(own, other)| own == other).count();
                if shared == to.len() {
                    loops.push(format!("{} imports from its parent", from.join("/")));
                } else if shared < from.len() {
                    siblings.add_edge(&from[..=shared], &to[..=shared], ());
                }
            }
        }
        for ring in petgraph::algo::tarjan_scc(&siblings).into_iter().filter(|it| it.len() > 1) {
            let names = BTreeSet::from_iter(ring.iter().map(|module| module.join("/")));
            loops.push(format!("{} import each other", Vec::from_iter(names).join(", ")));
        }
        loops
    }
}

fn is_word(before: &[TokenTree], word: &str) -> bool {
    matches!(before.last(), Some(TokenTree::Ident(last)) if last == word)
}

fn starts_with_colons(tokens: &[TokenTree]) -> bool {
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ':');
    tokens.get(..2).is_some_and(|pair| pair.iter().all(is_colon))
}

/// The paths that `a::{b, c::d}` stands for, and how many tokens it takes.
fn path_tree(tokens: &[TokenTree]) -> (Vec<Segments>, usize) {
    match tokens {
        [TokenTree::Ident(first), rest @ ..] if starts_with_colons(rest) => {
            let (tails, length) = path_tree(&rest[2..]);
            let whole = |tail: Segments| [vec![first.to_string()], tail].concat();
            (tails.into_iter().map(whole).collect(), length + 3)
        }
        [TokenTree::Ident(last), ..] => (vec![vec![last.to_string()]], 1),
        [TokenTree::Group(list), ..] if list.delimiter() == Delimiter::Brace => {
            let inner = Vec::from_iter(list.stream());
            let is_comma =
                |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == ',');
            let parts = inner.split(is_comma).filter(|part| !part.is_empty());
            (parts.flat_map(|part| path_tree(part).0).collect(), 1)
        }
        _ => (vec![Vec::new()], 0),
    }
}
