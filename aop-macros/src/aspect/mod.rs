//! `#[aspect]`: on a struct, its place in the order; on its impl, its advice.

mod attribute;
mod body;
mod expand;
mod flow;
mod model;
mod parameters;
mod placement;
mod pointcuts;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Generics, ImplItem, Item, ItemImpl};

use crate::conditions;
use crate::support::Errors;
use attribute::Kind;

pub fn expand(args: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (parsed, helpers) = (syn::parse2(item.clone()), Kind::ALL.map(Kind::name));
    if let Ok(block @ Item::Impl(_)) = &parsed
        && let Some(both) = conditions::split(&quote!(aspect(#args)), &helpers, block)
    {
        return both;
    }
    match parsed {
        Ok(Item::Struct(declared)) => return placement::expand(args, declared),
        Ok(Item::Impl(mut block)) if block.trait_.is_none() => {
            if !args.is_empty() {
                errors.at(args, "these arguments belong in the `#[aspect(..)]` on the struct");
            }
            let lifecycle = crate::component::take_lifecycle(&mut block, &mut errors);
            let model = model::Aspect::take(&mut block, &mut errors);
            pointcuts::check(&model, &mut errors);
            if model.members.is_empty() && errors.is_empty() {
                refuse_unmarked_methods(&block, &mut errors);
            }
            // A generic aspect is reported once, on its struct.
            let is_usable = block.generics.params.is_empty();
            let generated = is_usable.then(|| expand::aspect(&model, errors.is_empty()));
            return quote!(#block #lifecycle #generated #errors);
        }
        Ok(_) => errors.push(syn::Error::new(
            Span::call_site(),
            "`#[aspect]` goes on a struct, and on the `impl Type` block that holds its advice",
        )),
        // The compiler reports the syntax error.
        Err(_) => {}
    }
    quote!(#item #errors)
}

/// An aspect with methods but no advice has lost an attribute, and would do nothing in silence.
fn refuse_unmarked_methods(block: &ItemImpl, errors: &mut Errors) {
    if block.items.iter().any(|item| matches!(item, ImplItem::Fn(_))) {
        errors.at(
            &block.self_ty,
            "this aspect has no advice: mark a method `#[before(\"..\")]`, `#[after(\"..\")]` or \
             `#[around(\"..\")]`; other methods can go in an `impl` block without `#[aspect]`",
        );
    }
}

fn refuse_generics(generics: &Generics, errors: &mut Errors) {
    if !generics.params.is_empty() {
        errors.at(
            generics,
            "an aspect cannot be generic: hold a `Box<dyn Trait>` or an `Arc<dyn Trait>` instead",
        );
    }
}

/// An advice attribute that no `#[aspect]` consumed.
pub fn stray(name: &str, item: TokenStream) -> TokenStream {
    let message = format!(
        "`#[{name}]` works only on a method of an aspect: put `#[aspect]` on the `impl` block \
         and on its struct"
    );
    let error = syn::Error::new(Span::call_site(), message).into_compile_error();
    quote!(#error #[allow(dead_code, unused_variables)] #item)
}
