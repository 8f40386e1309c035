//! The library's source code, parsed.

mod functions;
mod macros;
mod paths;
mod scopes;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use syn::{Attribute, Item};

pub use functions::{Function, public_functions};
pub use paths::Path;
pub use scopes::Scopes;

use crate::project::Project;

/// A module that has a file of its own.
pub struct Module {
    /// Below `crate`.
    pub path: Vec<String>,
    pub file: PathBuf,
    /// The words in the `cfg`s that it is under: names of features, and `test`.
    pub conditions: Vec<String>,
    pub text: String,
}

/// Every module, whatever feature it needs.
pub fn modules(project: &Project) -> Result<Vec<Module>> {
    let src = project.root.join("src");
    let mut modules = Vec::new();
    load(
        &src,
        src.join("lib.rs"),
        Vec::new(),
        Vec::new(),
        &mut modules,
    )?;
    Ok(modules)
}

fn load(
    src: &std::path::Path,
    file: PathBuf,
    path: Vec<String>,
    conditions: Vec<String>,
    modules: &mut Vec<Module>,
) -> Result<()> {
    let unreadable = || format!("cannot read {}", file.display());
    let text = fs::read_to_string(&file).with_context(unreadable)?;
    for item in syn::parse_file(&text).with_context(unreadable)?.items {
        let Item::Mod(child @ syn::ItemMod { content: None, .. }) = item else {
            continue;
        };
        let path = [path.clone(), vec![child.ident.to_string()]].concat();
        let folder = src.join(path.join("/"));
        let file = match folder.join("mod.rs") {
            file if file.exists() => file,
            _ => folder.with_extension("rs"),
        };
        let conditions = [conditions.clone(), conditions_of(&child.attrs)].concat();
        load(src, file, path, conditions, modules)?;
    }
    modules.push(Module {
        path,
        file,
        conditions,
        text,
    });
    Ok(())
}

/// What must all hold for an item to exist. It knows `all`, and takes `any` and `not` as true.
fn conditions_of(attributes: &[Attribute]) -> Vec<String> {
    fn of(predicate: syn::Meta) -> Vec<String> {
        use syn::{Expr, ExprLit, Lit, Meta, MetaNameValue, Token, punctuated::Punctuated};
        match predicate {
            Meta::Path(flag) => flag.get_ident().iter().map(ToString::to_string).collect(),
            Meta::NameValue(MetaNameValue {
                value:
                    Expr::Lit(ExprLit {
                        lit: Lit::Str(name),
                        ..
                    }),
                ..
            }) => {
                vec![name.value()]
            }
            Meta::List(list) if list.path.is_ident("all") => list
                .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
                .into_iter()
                .flatten()
                .flat_map(of)
                .collect(),
            _ => Vec::new(),
        }
    }

    attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg"))
        .filter_map(|attribute| attribute.parse_args().ok())
        .flat_map(of)
        .collect()
}

#[cfg(test)]
impl Module {
    pub fn of_text(path: &str, text: &str) -> Self {
        Self {
            path: path.split("::").map(String::from).collect(),
            file: PathBuf::new(),
            conditions: Vec::new(),
            text: text.into(),
        }
    }
}
