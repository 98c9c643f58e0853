//! `#[aspect(..)]` on the struct.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Expr, ItemStruct, Type};

use crate::support::{Errors, runtime};

/// The keys that an aspect shares with other components.
const COMPONENT_KEYS: [&str; 7] =
    ["name", "alias", "profile", "qualifier", "primary", "depends_on", "overrides"];

pub fn expand(args: TokenStream, declared: ItemStruct) -> TokenStream {
    let mut errors = Errors::default();
    super::refuse_generics(&declared.generics, &mut errors);
    let (mut placing, mut passed_on) = (Vec::new(), Vec::new());
    let mut has_order = false;
    let parser = syn::meta::parser(|key| {
        let path = &key.path;
        if path.is_ident("order") {
            if std::mem::replace(&mut has_order, true) {
                return Err(key.error("`order` is given twice"));
            }
            let order: Expr = key.value()?.parse()?;
            placing.push(quote_spanned!(order.span()=> .order(#order)));
        } else if path.is_ident("outside") || path.is_ident("inside") {
            let other: Type = key.value()?.parse()?;
            placing.push(quote_spanned!(other.span()=> .#path::<#other>()));
        } else if COMPONENT_KEYS.iter().any(|known| path.is_ident(known)) || is_condition(path) {
            let mut rest = TokenStream::new();
            while !key.input.is_empty() && !key.input.peek(syn::Token![,]) {
                rest.extend([key.input.parse::<proc_macro2::TokenTree>()?]);
            }
            passed_on.push(quote!(#path #rest));
        } else {
            return Err(key.error(format!(
                "unknown key; an aspect takes `order`, `outside`, `inside`, `{}` and a \
                 component's conditions",
                COMPONENT_KEYS.join("`, `")
            )));
        }
        Ok(())
    });
    errors.check(parser.parse2(args));

    let (aop, name) = (runtime(), declared.ident.clone());
    let placed = declared.generics.params.is_empty().then(|| {
        quote! {
            impl #aop::__private::aspect::Placed for #name {
                fn place(
                    &self,
                    __definition: #aop::advice::AspectDefinition,
                ) -> #aop::advice::AspectDefinition {
                    __definition #(#placing)*
                }
            }
        }
    });
    let component = crate::component::expand_struct(quote!(#(#passed_on),*), declared, "aspect");
    quote!(#component #placed #errors)
}

fn is_condition(path: &syn::Path) -> bool {
    path.get_ident().is_some_and(|key| {
        key == "condition" || key == "having_value" || key.to_string().starts_with("on_")
    })
}
