//! The functions that a user can call.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result};
use syn::{Attribute, Block, ImplItem, Item, ItemImpl, Signature, Stmt, Type, Visibility};

use super::{Module, conditions_of, macros};

pub struct Function {
    /// `Type::method`, or the name alone.
    pub name: String,
    pub file: PathBuf,
    pub lines: RangeInclusive<usize>,
    pub is_async: bool,
    /// In a trait's `impl`.
    pub of_trait: bool,
    /// As [`Module::conditions`].
    pub conditions: Vec<String>,
}

/// Each `pub fn`, and each method of a trait's `impl`. Those in macros count too.
pub fn public_functions(modules: &[Module]) -> Result<Vec<Function>> {
    let mut found = Vec::new();
    for module in modules {
        let mut search = Search {
            module,
            found: &mut found,
        };
        syn::parse_file(&module.text)
            .and_then(|file| search.items(&file.items, &module.conditions))
            .with_context(|| format!("cannot parse {}", module.file.display()))?;
    }
    Ok(found)
}

struct Search<'a> {
    module: &'a Module,
    found: &'a mut Vec<Function>,
}

impl Search<'_> {
    fn items(&mut self, items: &[Item], outer: &[String]) -> syn::Result<()> {
        items.iter().try_for_each(|item| self.item(item, outer))
    }

    fn item(&mut self, item: &Item, outer: &[String]) -> syn::Result<()> {
        match item {
            Item::Fn(function) if matches!(function.vis, Visibility::Public(_)) => {
                self.add(
                    None,
                    &function.sig,
                    &function.block,
                    under(outer, &function.attrs),
                );
            }
            Item::Impl(block) => self.methods(block, &under(outer, &block.attrs)),
            Item::Mod(syn::ItemMod {
                content: Some((_, items)),
                attrs,
                ..
            }) => {
                self.items(items, &under(outer, attrs))?;
            }
            Item::Macro(definition) if definition.mac.path.is_ident("macro_rules") => {
                for statement in macros::expansions(definition.mac.tokens.clone())? {
                    if let Stmt::Item(item) = statement {
                        self.item(&item, &under(outer, &definition.attrs))?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn methods(&mut self, block: &ItemImpl, outer: &[String]) {
        for item in &block.items {
            let ImplItem::Fn(method) = item else { continue };
            if block.trait_.is_some() || matches!(method.vis, Visibility::Public(_)) {
                self.add(
                    Some(block),
                    &method.sig,
                    &method.block,
                    under(outer, &method.attrs),
                );
            }
        }
    }

    fn add(
        &mut self,
        parent: Option<&ItemImpl>,
        signature: &Signature,
        body: &Block,
        conditions: Vec<String>,
    ) {
        let owner = parent.and_then(|block| match &*block.self_ty {
            Type::Path(owner) => owner.path.segments.last(),
            _ => None,
        });
        let name = &signature.ident;
        self.found.push(Function {
            name: owner.map_or(name.to_string(), |owner| format!("{}::{name}", owner.ident)),
            file: self.module.file.clone(),
            lines: signature.fn_token.span.start().line..=body.brace_token.span.close().end().line,
            is_async: signature.asyncness.is_some(),
            of_trait: parent.is_some_and(|block| block.trait_.is_some()),
            conditions,
        });
    }
}

fn under(outer: &[String], attributes: &[Attribute]) -> Vec<String> {
    [outer, &conditions_of(attributes)].concat()
}

#[test]
fn finds_what_users_can_call_in_any_layout() {
    let text = r#"pub const fn free() {} fn private() {} pub(crate) fn inside() {}
        impl<T> Chip<T> { pub fn
            set() {
            } fn helper() {} }
        #[cfg(all(feature = "async", test))] impl Drop for Chip { fn drop(&mut self) {} }
        macro_rules! unit { ($name:ident, $($from:ident),*) => {
            impl $name { $(pub fn $from() {})* }
        }; }"#;
    let found = public_functions(&[Module::of_text("chip", text)]).unwrap();
    let found: Vec<_> = found
        .iter()
        .map(|function| {
            (
                &*function.name,
                function.lines.clone(),
                function.conditions.join(" "),
            )
        })
        .collect();
    let expected = [
        ("free", 1..=1, ""),
        ("Chip::set", 2..=4, ""),
        ("Chip::drop", 5..=5, "async test"),
        ("name::from", 7..=7, ""),
    ];
    assert_eq!(
        found,
        expected.map(|(name, lines, under)| (name, lines, under.to_owned()))
    );
}
