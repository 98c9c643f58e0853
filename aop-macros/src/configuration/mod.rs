//! `#[configuration]`: a component whose impl blocks hold `#[bean]` functions.

mod bean;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ImplItem, Item, ItemImpl};

use crate::component::{self, take_attributes};
use crate::support::{Errors, runtime};

pub fn expand(args: TokenStream, item: TokenStream) -> TokenStream {
    match syn::parse2(item.clone()) {
        Ok(Item::Struct(item)) => component::expand_struct(args, item, "configuration"),
        Ok(Item::Impl(item)) if item.trait_.is_none() => expand_impl(args, item),
        _ => component::misplaced(
            item,
            "`#[configuration]` goes on a struct, and on the `impl Struct` block that holds its \
             `#[bean]` functions",
        ),
    }
}

fn expand_impl(args: TokenStream, mut item: ItemImpl) -> TokenStream {
    let mut errors = Errors::default();
    component::refuse_options(args, &mut errors);
    let (aop, owner) = (runtime(), &*item.self_ty);
    let mut statements = quote!(#aop::__private::context::require_component::<#owner>(););
    for member in &mut item.items {
        let ImplItem::Fn(function) = member else { continue };
        let marks = take_attributes(&mut function.attrs, &["bean"]);
        if let Some(second) = marks.get(1) {
            errors
                .at(second, "a function makes one bean; for a second name, write `alias = \"..\"`");
        }
        if let Some(mark) = marks.first() {
            statements.extend(bean::take(mark, function, owner, &mut errors));
        }
    }
    let lifecycle = component::take_lifecycle(&mut item, &mut errors);
    if !item.generics.params.is_empty() {
        errors.at(&item.generics, "a configuration cannot be generic: name the types");
        return quote!(#item #errors);
    }
    let record = component::record_block(&item, statements);
    quote!(#item #lifecycle #record #errors)
}
