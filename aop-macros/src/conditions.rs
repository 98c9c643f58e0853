//! Conditions that change what a macro makes, and so cannot just be repeated on generated code:
//! `#[cfg]` on a trait's associated type, and `#[cfg_attr]` around an attribute that it reads.
//!
//! A macro cannot evaluate a condition. It can write its item once for each answer, and be called
//! again on the copy that the compiler keeps.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Item, ItemTrait, Meta, Token, TraitItem};

use crate::support::runtime;

/// `None` if `item` has no such condition. `invocation` is the macro's `name(arguments)`, and
/// `helpers` are the attributes that it reads.
pub fn split(invocation: &TokenStream, helpers: &[&str], item: &Item) -> Option<TokenStream> {
    let mut finder = Finder { helpers, found: None };
    finder.visit_item(item);
    let (condition, aop) = (finder.found?, runtime());
    let [holds, fails] = [true, false].map(|holds| {
        let mut copy = item.clone();
        Answer { condition: condition.to_string(), holds }.visit_item_mut(&mut copy);
        copy
    });
    Some(quote! {
        #[cfg(#condition)]
        #[#aop::#invocation]
        #holds

        #[cfg(not(#condition))]
        #[#aop::#invocation]
        #fails
    })
}

/// The condition of a `#[cfg]` or `#[cfg_attr]`, whichever `name` is, and what follows it.
pub fn parts(meta: &Meta, name: &str) -> Option<(TokenStream, Vec<Meta>)> {
    let list = meta.require_list().ok().filter(|list| list.path.is_ident(name))?;
    let parser = |input: syn::parse::ParseStream<'_>| {
        // A condition need not be a `Meta`: it may be `true`.
        let mut condition = TokenStream::new();
        while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
            condition.extend([input.parse::<proc_macro2::TokenTree>()?]);
        }
        let guarded = Punctuated::<Meta, Token![,]>::parse_terminated(input)?;
        Ok((condition, guarded.into_iter().collect()))
    };
    list.parse_args_with(parser).ok()
}

struct Finder<'a> {
    helpers: &'a [&'a str],
    found: Option<TokenStream>,
}

impl Finder<'_> {
    fn is_read(&self, meta: &Meta) -> bool {
        let name = meta.path().segments.last().map(|last| last.ident.to_string());
        name.is_some_and(|name| name == "cfg" || self.helpers.contains(&name.as_str()))
            || self.condition_of_read(meta).is_some()
    }

    fn condition_of_read(&self, meta: &Meta) -> Option<TokenStream> {
        let (condition, guarded) = parts(meta, "cfg_attr")?;
        guarded.iter().any(|it| self.is_read(it)).then_some(condition)
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_trait_item_type(&mut self, associated: &syn::TraitItemType) {
        for attribute in &associated.attrs {
            let condition = parts(&attribute.meta, "cfg").map(|(condition, _)| condition);
            self.found = self.found.take().or(condition);
            self.visit_attribute(attribute);
        }
    }

    fn visit_attribute(&mut self, attribute: &Attribute) {
        self.found = self.found.take().or_else(|| self.condition_of_read(&attribute.meta));
    }

    fn visit_block(&mut self, _: &syn::Block) {}
}

struct Answer {
    condition: String,
    holds: bool,
}

impl Answer {
    fn guarded(&self, attribute: &Attribute, name: &str) -> Option<Vec<Meta>> {
        let (condition, guarded) = parts(&attribute.meta, name)?;
        (condition.to_string() == self.condition).then_some(guarded)
    }
}

impl VisitMut for Answer {
    fn visit_item_trait_mut(&mut self, declared: &mut ItemTrait) {
        declared.items.retain_mut(|item| {
            let TraitItem::Type(associated) = item else { return true };
            let guards = associated.attrs.extract_if(.., |it| self.guarded(it, "cfg").is_some());
            guards.count() == 0 || self.holds
        });
        visit_mut::visit_item_trait_mut(self, declared);
    }

    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        for attribute in std::mem::take(attributes) {
            let Some(inner) = self.guarded(&attribute, "cfg_attr") else {
                attributes.push(attribute);
                continue;
            };
            let metas = inner.into_iter().filter(|_| self.holds);
            attributes.extend(metas.map(|meta| Attribute { meta, ..attribute.clone() }));
        }
    }
}
