//! `#[annotate(...)]`: on a type by itself, and as a helper inside the other macros.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Generics, Ident, Item, Meta, Token};

use crate::conditions::parts;
use crate::support::{Errors, is_named, runtime};
use crate::tokens::{blame, vector};

/// The values of an item's `#[annotate]` attributes, each under its `cfg_attr` conditions.
#[derive(Default)]
pub struct Annotations(Vec<(Vec<TokenStream>, Expr)>);

impl Annotations {
    /// Removes the `#[annotate]` attributes from `attributes` and parses them.
    pub fn take(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Self {
        let mut found = Self::default();
        attributes.retain_mut(|attribute| !found.absorb(&mut attribute.meta, &[], errors));
        found
    }

    /// Returns whether nothing is left of `meta`.
    fn absorb(&mut self, meta: &mut Meta, conditions: &[TokenStream], errors: &mut Errors) -> bool {
        if meta.path().segments.last().is_some_and(|last| last.ident == "annotate") {
            let tokens = meta.require_list().map(|list| list.tokens.clone()).unwrap_or_default();
            self.parse(tokens, meta.span(), conditions, errors);
            return true;
        }
        let (Some((condition, mut rest)), Meta::List(list)) = (parts(meta, "cfg_attr"), meta)
        else {
            return false;
        };
        let conditions = [conditions, std::slice::from_ref(&condition)].concat();
        rest.retain_mut(|inner| !self.absorb(inner, &conditions, errors));
        list.tokens = quote!(#condition, #(#rest),*);
        rest.is_empty()
    }

    fn parse(
        &mut self,
        tokens: TokenStream,
        span: proc_macro2::Span,
        conditions: &[TokenStream],
        errors: &mut Errors,
    ) {
        if tokens.is_empty() {
            errors.push(syn::Error::new(span, "give a value, as in `#[annotate(Audited)]`"));
        }
        let usage = "an annotation is a value, as in `#[annotate(Audited { level: 2 })]`";
        let values = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens);
        let values = errors.check(values.map_err(|error| syn::Error::new(error.span(), usage)));
        self.0.extend(values.into_iter().flatten().map(|value| (conditions.to_vec(), value)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn first(&self) -> Option<&Expr> {
        self.0.first().map(|(_, value)| value)
    }

    /// An expression of type `Vec<Annotation>`.
    pub fn expand(&self, aop: &TokenStream) -> TokenStream {
        if self.is_empty() {
            return quote!(::std::vec::Vec::new());
        }
        let values = self.0.iter().map(|(conditions, value)| {
            let checked = shared(value, value, aop);
            quote! {
                #[cfg(all(#(#conditions),*))]
                {
                    use #aop::__private::meta::AnnotationNeeds as _;
                    let __value = #checked;
                    (&&#aop::__private::meta::Ask::about(&__value)).annotation(__value)
                }
            }
        });
        vector(values)
    }
}

/// `value`, checked to be `Send + Sync` with any error at `written`.
pub fn shared(value: &impl ToTokens, written: &impl ToTokens, aop: &TokenStream) -> TokenStream {
    blame(quote!(#aop::__private::call::Shared::checked(#value)), written)
}

pub fn expand(args: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Ok(mut parsed) = syn::parse2::<Item>(item.clone()) else {
        return misplaced(&args, &item);
    };
    let (attributes, name, generics) = match &mut parsed {
        Item::Struct(item) => (&mut item.attrs, &item.ident, &item.generics),
        Item::Enum(item) => (&mut item.attrs, &item.ident, &item.generics),
        Item::Trait(syn::ItemTrait { attrs, .. }) | Item::Impl(syn::ItemImpl { attrs, .. }) => {
            // Written above the macro that reads it: move it below.
            if !attrs.iter().any(reads_annotations) {
                return misplaced(&args, &item);
            }
            let aop = runtime();
            attrs.push(syn::parse_quote!(#[#aop::annotate(#args)]));
            return parsed.into_token_stream();
        }
        _ => return misplaced(&args, &item),
    };
    let mut annotations = Annotations::default();
    annotations.parse(args, proc_macro2::Span::call_site(), &[], &mut errors);
    annotations.0.extend(Annotations::take(attributes, &mut errors).0);
    let record = record_type(name, generics, &annotations);
    quote!(#parsed #record #errors)
}

fn reads_annotations(attribute: &Attribute) -> bool {
    ["advisable", "component", "service", "repository", "controller"]
        .iter()
        .any(|name| is_named(attribute, name))
}

fn misplaced(args: &TokenStream, item: &TokenStream) -> TokenStream {
    let error = syn::Error::new_spanned(
        args,
        "nothing reads this annotation: `#[annotate]` goes on a struct or enum, or on or inside \
         an `#[advisable]` trait or a trait impl marked `#[component]` or `#[advisable]`",
    );
    let error = error.to_compile_error();
    quote!(#error #item)
}

fn record_type(name: &Ident, generics: &Generics, annotations: &Annotations) -> TokenStream {
    let aop = runtime();
    let annotations = annotations.expand(&aop);
    let text = name.unraw().to_string();
    let (marker, key) = if generics.params.is_empty() {
        (quote!(), quote!(Exact(#aop::meta::TypeInfo::of::<#name>())))
    } else {
        let key = quote!(Generic { marker: #aop::meta::TypeInfo::of::<__Beside>(), name: #text });
        (
            quote!(
                struct __Beside;
            ),
            key,
        )
    };
    quote! {
        const _: () = {
            #marker
            #aop::__private::inventory::submit! {
                #aop::__private::meta::TypeRecord {
                    key: || #aop::__private::meta::TypeKey::#key,
                    annotations: || #annotations,
                }
            }
        };
    }
}
