//! The names that each module defines and imports, and where a path leads through them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Item, UseTree, Visibility};

use super::paths::{Path, paths_in};
use super::{Module, conditions_of};

/// Every module under its path, which starts with `crate`.
#[derive(Default)]
pub struct Scopes(pub BTreeMap<Path, Scope>);

#[derive(Default)]
pub struct Scope {
    pub file: PathBuf,
    /// Its items, without modules and tests.
    pub items: Vec<Definition>,
    /// Each name that a `use` brings in, with the path as written. A glob has the name `*`.
    imports: Vec<(String, Path)>,
}

pub struct Definition {
    pub name: Option<String>,
    pub is_reexport: bool,
    /// Each path in it, with its line.
    pub paths: Vec<(usize, Path)>,
}

impl Scopes {
    pub fn add(&mut self, module: &Module) -> Result<()> {
        let file = syn::parse_file(&module.text)
            .with_context(|| format!("cannot parse {}", module.file.display()))?;
        let path = [&["crate".into()], &module.path[..]].concat();
        self.add_items(module, path, &file.items);
        Ok(())
    }

    fn add_items(&mut self, module: &Module, path: Path, items: &[Item]) {
        let mut scope = Scope {
            file: module.file.clone(),
            ..Scope::default()
        };
        for item in items {
            if let Item::Mod(child) = item {
                let is_test = conditions_of(&child.attrs).contains(&"test".into());
                if let Some((_, items)) = child.content.as_ref().filter(|_| !is_test) {
                    self.add_items(module, joined(&path, &child.ident), items);
                }
                continue;
            }
            scope.visit_item(item);
            scope.items.push(Definition {
                name: name_of(item),
                is_reexport: matches!(item, Item::Use(item) if !matches!(item.vis, Visibility::Inherited)),
                paths: paths_in(item.to_token_stream()),
            });
        }
        self.0.insert(path, scope);
    }

    /// The module or the item that `path` means in `module`, under the path of its definition.
    /// Anything from outside the crate keeps only its first word.
    pub fn resolve(&self, module: &[String], path: &[String]) -> Path {
        self.follow(module, path, &[])
    }

    /// `open` has the names that are being looked up already, since imports can form a ring.
    fn follow(&self, module: &[String], path: &[String], open: &[Path]) -> Path {
        let mut place = module.to_vec();
        for (index, word) in path.iter().enumerate() {
            let child = joined(&place, word);
            match word.as_str() {
                _ if !self.0.contains_key(&place) => break,
                "crate" => place.truncate(1),
                "super" => drop(place.pop()),
                "self" => {}
                // A function can have the name of a module.
                _ if index + 1 < path.len() && self.0.contains_key(&child) => place = child,
                _ => {
                    let unknown = if index == 0 {
                        vec![word.clone()]
                    } else {
                        child
                    };
                    place = self.look_up(&place, word, open).unwrap_or(unknown);
                }
            }
        }
        place
    }

    fn look_up(&self, module: &[String], name: &str, open: &[Path]) -> Option<Path> {
        let own = joined(module, name);
        let scope = self.0.get(module).filter(|_| !open.contains(&own))?;
        let open = [open, std::slice::from_ref(&own)].concat();
        let imports = |wanted| {
            let imports = scope.imports.iter().filter(move |(name, _)| name == wanted);
            imports.map(|(_, path)| self.follow(module, path, &open))
        };
        if (scope.items.iter()).any(|item| item.name.as_deref() == Some(name)) {
            return Some(own);
        }
        (imports(name).next())
            .or_else(|| self.0.contains_key(&own).then_some(own))
            .or_else(|| imports("*").find_map(|module| self.look_up(&module, name, &open)))
    }
}

impl Scope {
    fn import(&mut self, prefix: &[String], tree: &UseTree) {
        let (name, path) = match tree {
            UseTree::Path(step) => return self.import(&joined(prefix, &step.ident), &step.tree),
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.import(prefix, tree));
            }
            UseTree::Name(leaf) if leaf.ident == "self" => {
                (prefix[prefix.len() - 1].clone(), prefix.into())
            }
            UseTree::Name(leaf) => (leaf.ident.to_string(), joined(prefix, &leaf.ident)),
            UseTree::Rename(leaf) => (leaf.rename.to_string(), joined(prefix, &leaf.ident)),
            UseTree::Glob(_) => ("*".into(), prefix.into()),
        };
        self.imports.push((name, path));
    }
}

/// A `use` inside a function counts for its whole module.
impl Visit<'_> for Scope {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(&[], &item.tree);
    }
}

fn name_of(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Macro(item) => item.ident.as_ref()?,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

fn joined(path: &[String], word: impl ToString) -> Path {
    [path, &[word.to_string()]].concat()
}
