//! The paths that an item names: in `use`, in code and inside macros, but not in comments.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

pub type Path = Vec<String>;

/// Each path as it is written, even of one word, with its line.
pub fn paths_in(tokens: TokenStream) -> Vec<(usize, Path)> {
    let mut paths = Vec::new();
    collect(tokens, &[], &mut paths);
    paths
}

/// `prefix` is what stands before the braces of a `use` list.
fn collect(tokens: TokenStream, prefix: &[String], paths: &mut Vec<(usize, Path)>) {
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
