//! Conditions that change what the proxy is, and so cannot just be repeated on generated code:
//! `#[cfg]` on an associated type, and `#[cfg_attr]` around an attribute that this macro reads.
//!
//! A macro cannot evaluate a condition. It can write the trait once for each answer, and be
//! called again on the copy that the compiler keeps.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Attribute, ItemTrait, Token, TraitItem};

use crate::support::runtime;
use crate::tokens::mentions_ident;

/// `None` if the trait has no such condition.
pub fn split(args: &TokenStream, declared: &ItemTrait) -> Option<TokenStream> {
    let mut finder = Finder(None);
    declared.items.iter().for_each(|item| finder.visit_trait_item(item));
    let (condition, aop) = (finder.0?, runtime());
    let [holds, fails] = [true, false].map(|holds| {
        let mut copy = declared.clone();
        Answer { condition: condition.to_string(), holds }.visit_item_trait_mut(&mut copy);
        copy
    });
    Some(quote! {
        #[cfg(#condition)]
        #[#aop::advisable(#args)]
        #holds

        #[cfg(not(#condition))]
        #[#aop::advisable(#args)]
        #fails
    })
}

/// The condition of a `#[cfg]` or `#[cfg_attr]`, whichever `name` is, and what follows it.
fn parts(attribute: &Attribute, name: &str) -> Option<(TokenStream, Vec<TokenStream>)> {
    let part = |input: syn::parse::ParseStream<'_>| {
        let mut tokens = TokenStream::new();
        while !input.is_empty() && !input.peek(Token![,]) {
            tokens.extend([input.parse::<proc_macro2::TokenTree>()?]);
        }
        Ok(tokens)
    };
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident(name))?;
    let parts = list.parse_args_with(|input: syn::parse::ParseStream<'_>| {
        Punctuated::<_, Token![,]>::parse_terminated_with(input, part)
    });
    let mut parts = parts.ok()?.into_iter();
    Some((parts.next()?, parts.collect()))
}

struct Finder(Option<TokenStream>);

impl Visit<'_> for Finder {
    fn visit_trait_item_type(&mut self, associated: &syn::TraitItemType) {
        for attribute in &associated.attrs {
            self.0 = self.0.take().or(parts(attribute, "cfg").map(|(condition, _)| condition));
            self.visit_attribute(attribute);
        }
    }

    fn visit_attribute(&mut self, attribute: &Attribute) {
        let is_read = |inner: &TokenStream| {
            let name = inner.clone().into_iter().next();
            mentions_ident(&name, "cfg")
                || mentions_ident(inner, "sensitive")
                || mentions_ident(inner, "boxed_future")
        };
        let found = parts(attribute, "cfg_attr").filter(|(_, inner)| inner.iter().any(is_read));
        self.0 = self.0.take().or(found.map(|(condition, _)| condition));
    }

    fn visit_block(&mut self, _: &syn::Block) {}
}

struct Answer {
    condition: String,
    holds: bool,
}

impl Answer {
    fn guarded(&self, attribute: &Attribute, name: &str) -> Option<Vec<TokenStream>> {
        let (condition, inner) = parts(attribute, name)?;
        (condition.to_string() == self.condition).then_some(inner)
    }
}

impl VisitMut for Answer {
    fn visit_item_trait_mut(&mut self, declared: &mut ItemTrait) {
        declared.items.retain_mut(|item| {
            let TraitItem::Type(associated) = item else { return true };
            let guards = associated.attrs.extract_if(.., |it| self.guarded(it, "cfg").is_some());
            guards.count() == 0 || self.holds
        });
        declared.items.iter_mut().for_each(|item| self.visit_trait_item_mut(item));
    }

    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        for attribute in std::mem::take(attributes) {
            let Some(inner) = self.guarded(&attribute, "cfg_attr") else {
                attributes.push(attribute);
                continue;
            };
            let metas = inner.into_iter().filter(|_| self.holds).flat_map(syn::parse2);
            attributes.extend(metas.map(|meta| Attribute { meta, ..attribute.clone() }));
        }
    }
}
