//! `#[advisable]`: implements a trait for the proxy type, and describes it.

mod check;
mod describe;
mod future;
mod impls;
mod method;
mod model;
mod shapes;
mod signature;
mod sized;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, ItemTrait, parse_quote};

use crate::support::{Errors, is_named, runtime};
use crate::tokens::mentions_ident;
use crate::{conditions, impl_record};
use model::Trait;

pub fn expand(args: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let parsed = syn::parse2(item.clone());
    if let Ok(declared @ Item::Trait(_)) = &parsed
        && let Some(both) =
            conditions::split(&quote!(advisable(#args)), &["sensitive", "boxed_future"], declared)
    {
        return both;
    }
    match parsed {
        Ok(Item::Trait(declared)) => return expand_trait(args, declared),
        Ok(Item::Impl(mut block)) if block.trait_.is_some() => {
            if !args.is_empty() {
                errors.at(args, "`#[advisable]` on an impl takes no arguments");
            }
            let implemented = block.trait_.clone().map(|(path, _)| path);
            let record = implemented.map(|path| impl_record::take(&mut block, &path, &mut errors));
            return quote!(#block #record #errors);
        }
        // `#[automock]` copies the attributes below it to its mock, even to the mock's fields.
        Ok(Item::Struct(mock)) if mock.ident.to_string().starts_with("Mock") => {
            errors.push(syn::Error::new(
                proc_macro2::Span::call_site(),
                "put `#[advisable]` above `#[automock]`, which cannot pass it on to the mock",
            ));
        }
        Ok(_) => errors.push(syn::Error::new(
            proc_macro2::Span::call_site(),
            "`#[advisable]` goes on a trait, or on an `impl Trait for Type` that has annotations",
        )),
        // The compiler reports the syntax error.
        Err(_) => {}
    }
    quote!(#item #errors)
}

fn expand_trait(args: TokenStream, mut declared: ItemTrait) -> TokenStream {
    let aop = runtime();
    let mut copy = declared.clone();
    let async_trait = copy.attrs.iter().find(|it| is_named(it, "async_trait")).cloned();
    model::strip_helpers(&mut declared);
    check::set_aside_refused(&mut declared, async_trait.is_some());
    declared.colon_token.get_or_insert_default();
    declared.supertraits.push(parse_quote!(#aop::__private::call::Identify));

    // The proxy must match the signatures that `#[async_trait]` writes, so let it rewrite a copy
    // of the trait, which `proxy_of` then consumes.
    let Some(async_trait) = async_trait else {
        let proxy = proxy(args, copy);
        return quote!(#declared #proxy);
    };
    copy.attrs.retain(|it| model::is_allowance(it) || mentions_ident(it, "annotate"));
    quote! {
        #declared
        #async_trait
        #[#aop::__private::proxy_of(#args)]
        #copy
    }
}

/// Everything that `#[advisable]` adds, without the trait itself.
pub fn proxy_of(args: TokenStream, item: TokenStream) -> TokenStream {
    syn::parse2(item).map_or_else(syn::Error::into_compile_error, |copy| proxy(args, copy))
}

fn proxy(args: TokenStream, declared: ItemTrait) -> TokenStream {
    let mut errors = Errors::default();
    let model = Trait::parse(args, declared, &mut errors);
    // Where it can be, a trait with a mistake is still proxied, so that its users add no errors.
    let impls = model.is_proxiable.then(|| impls::expand(&model));
    quote!(#errors #impls)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mock_that_has_inherited_the_attribute_is_told_the_right_order() {
        let output = expand(quote!(), quote! { struct MockVault {} }).to_string();
        assert!(output.contains("put `#[advisable]` above `#[automock]`"), "{output}");
    }
}
