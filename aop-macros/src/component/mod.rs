//! `#[component]` and its stereotypes, on a struct, a trait impl or an inherent impl.

pub mod injection;
mod lifecycle;
mod offer;
pub mod options;
mod structure;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Attribute, Item, ItemImpl};

pub use lifecycle::{take_lifecycle, takes_shared_self};
pub use structure::expand_struct;

use crate::support::{Errors, is_named, location, runtime};

pub fn expand(args: TokenStream, item: TokenStream, stereotype: &str) -> TokenStream {
    let mut errors = Errors::default();
    match syn::parse2(item.clone()) {
        Ok(Item::Struct(item)) => expand_struct(args, item, stereotype),
        Ok(Item::Impl(mut item)) => {
            refuse_options(args, &mut errors);
            let records = match item.trait_.clone() {
                Some((implemented, _)) => offer::take(&mut item, &implemented, &mut errors),
                None => take_lifecycle(&mut item, &mut errors),
            };
            quote!(#item #records #errors)
        }
        _ => {
            let message = format!(
                "`#[{stereotype}]` goes on a struct or an impl block; for any other type, return \
                 it from a `#[bean]` function"
            );
            misplaced(item, &message)
        }
    }
}

/// `item` as it is, and an error on the attribute.
pub fn misplaced(item: TokenStream, message: &str) -> TokenStream {
    let error = syn::Error::new(Span::call_site(), message).to_compile_error();
    quote!(#error #item)
}

/// The error for a helper attribute that no enclosing macro has taken.
pub fn outside_impl(item: TokenStream, helper: &str, needed: &str) -> TokenStream {
    let message = format!(
        "nothing reads this `#[{helper}]`: it goes on a function in an `impl Type` block that is \
         marked `#[{needed}]`"
    );
    misplaced(item, &message)
}

pub fn refuse_options(args: TokenStream, errors: &mut Errors) {
    if !args.is_empty() {
        errors.at(args, "options go on the struct's attribute, not on an impl block's");
    }
}

/// Removes and returns the attributes that have one of `names`.
pub fn take_attributes(attributes: &mut Vec<Attribute>, names: &[&str]) -> Vec<Attribute> {
    attributes.extract_if(.., |it| names.iter().any(|name| is_named(it, name))).collect()
}

/// The tokens between an attribute's parentheses, if it has any.
pub fn arguments(attribute: &Attribute, errors: &mut Errors) -> TokenStream {
    match &attribute.meta {
        syn::Meta::Path(_) => TokenStream::new(),
        syn::Meta::List(list) => list.tokens.clone(),
        syn::Meta::NameValue(pair) => {
            errors.at(pair, "put the arguments in parentheses, not after `=`");
            TokenStream::new()
        }
    }
}

/// Registers `statements`, which add to `__facts` what `block` says of its type.
pub fn record_block(block: &ItemImpl, statements: TokenStream) -> TokenStream {
    let (aop, target) = (runtime(), &block.self_ty);
    let source = location(block.impl_token.span);
    quote! {
        #aop::__private::inventory::submit! {
            #aop::__private::context::BlockRecord {
                source: #source,
                add: |__facts| {
                    #[allow(unused_imports)]
                    use #aop::__private::context::{Otherwise as _, OtherwiseSized as _};
                    #aop::__private::context::Probe::<#target>::NEW.record_sized(__facts);
                    #statements
                },
            }
        }
    }
}
