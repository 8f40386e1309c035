//! The code inside `macro_rules!`, which syn leaves as tokens.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Block, Stmt};

/// What each rule that declares a function expands to, with every `$name` read as `name` and every
/// repetition taken once.
pub fn expansions(rules: TokenStream) -> syn::Result<Vec<Stmt>> {
    let mut statements = Vec::new();
    // A rule is a pattern, `=`, `>`, a body and `;`.
    for body in rules.into_iter().skip(3).step_by(5) {
        match body {
            TokenTree::Group(body) if mentions_fn(body.stream()) => {
                statements.extend(Block::parse_within.parse2(without_dollars(body.stream()))?);
            }
            _ => {}
        }
    }
    Ok(statements)
}

fn mentions_fn(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == "fn",
        TokenTree::Group(group) => mentions_fn(group.stream()),
        _ => false,
    })
}

fn without_dollars(tokens: TokenStream) -> TokenStream {
    let is_one_of = |token: &TokenTree, marks: &str| matches!(token, TokenTree::Punct(mark) if marks.contains(mark.as_char()));
    let mut plain = TokenStream::new();
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            _ if is_one_of(&token, "$") => match tokens.next() {
                Some(TokenTree::Group(repeated))
                    if repeated.delimiter() == Delimiter::Parenthesis =>
                {
                    plain.extend(without_dollars(repeated.stream()));
                    tokens.find(|token| is_one_of(token, "*+?"));
                }
                name => plain.extend(name),
            },
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), without_dollars(group.stream()));
                inner.set_span(group.span());
                plain.extend([TokenTree::Group(inner)]);
            }
            other => plain.extend([other]),
        }
    }
    plain
}
