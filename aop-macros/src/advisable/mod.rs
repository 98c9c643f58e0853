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

use crate::impl_record;
use crate::support::{Errors, is_named, runtime};
use model::Trait;

pub fn expand(args: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    match syn::parse2(item.clone()) {
        Ok(Item::Trait(declared)) => return expand_trait(args, declared),
        Ok(Item::Impl(mut block)) if block.trait_.is_some() => {
            if !args.is_empty() {
                errors.at(args, "`#[advisable]` on an impl takes no arguments");
            }
            let implemented = block.trait_.clone().map(|(path, _)| path);
            let record = implemented.map(|path| impl_record::take(&mut block, &path, &mut errors));
            return quote!(#block #record #errors);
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
    model::strip_helpers(&mut declared);
    declared.colon_token.get_or_insert_default();
    declared.supertraits.push(parse_quote!(#aop::__private::call::Identify));

    // The proxy must match the signatures that `#[async_trait]` writes, so let it rewrite a copy
    // of the trait, which `proxy_of` then consumes.
    let Some(async_trait) = copy.attrs.iter().find(|it| is_named(it, "async_trait")).cloned()
    else {
        let proxy = proxy(args, copy);
        return quote!(#declared #proxy);
    };
    copy.attrs
        .retain(|it| is_named(it, "annotate") || crate::tokens::mentions_ident(it, "annotate"));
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
    if errors.is_empty() { impls::expand(&model) } else { quote!(#errors) }
}
