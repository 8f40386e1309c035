//! The paths that a module names: in `use`, in code and inside macros, but not in comments.

use anyhow::{Result, anyhow};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use super::Module;

/// Each path, even of one word, with its line. `self` and `super` are turned into `crate`.
pub fn paths_in(module: &Module) -> Result<Vec<(usize, Vec<String>)>> {
    let tokens = module.text.parse();
    let tokens = tokens.map_err(|error| anyhow!("{}: {error}", module.file.display()))?;
    let mut paths = Vec::new();
    collect(tokens, &[], &mut paths);
    for (_, path) in &mut paths {
        let ups = path.iter().take_while(|word| *word == "super").count();
        let relative = ups + usize::from(path[0] == "self");
        if relative > 0 && path.len() > 1 {
            let base = &module.path[..module.path.len().saturating_sub(ups)];
            *path = [&["crate".to_owned()], base, &path[relative..]].concat();
        }
    }
    Ok(paths)
}

/// `prefix` is what stands before the braces of a `use` list.
fn collect(tokens: TokenStream, prefix: &[String], paths: &mut Vec<(usize, Vec<String>)>) {
    let mut tokens = tokens.into_iter().peekable();
    let mut path = prefix.to_vec();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(word) => {
                path.push(word.to_string());
                let colons = tokens.next_if(|next| {
                    matches!(next, TokenTree::Punct(mark) if mark.as_char() == ':' && mark.spacing() == Spacing::Joint)
                });
                if colons.is_some() {
                    tokens.next();
                    continue;
                }
                paths.push((word.span().start().line, path));
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                collect(group.stream(), &path, paths);
            }
            TokenTree::Group(group) => collect(group.stream(), &[], paths),
            // A glob, or the start of generic arguments.
            mark if path.len() > prefix.len() => {
                path.push(mark.to_string());
                paths.push((mark.span().start().line, path));
            }
            _ => {}
        }
        path = prefix.to_vec();
    }
}
