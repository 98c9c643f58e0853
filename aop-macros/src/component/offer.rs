//! `#[component] impl Trait for Type`: offers the type's beans as `dyn Trait`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{ImplItem, ItemImpl, Path};

use super::injection::respan;
use super::{lifecycle, record_block, take_attributes};
use crate::impl_record;
use crate::support::Errors;

pub fn take(item: &mut ItemImpl, implemented: &Path, errors: &mut Errors) -> TokenStream {
    for member in &mut item.items {
        let ImplItem::Fn(method) = member else { continue };
        for attribute in take_attributes(&mut method.attrs, lifecycle::MARKS) {
            errors.at(
                attribute,
                "the container would call this trait method without its advice: move the \
                 attribute to a method of a `#[component] impl Type` block",
            );
        }
    }
    let record = impl_record::take(item, implemented, errors);
    if !item.generics.params.is_empty() {
        errors.at(
            &item.generics,
            "a generic impl cannot offer beans: write `#[advisable]` here, and return the value \
             as an `Arc<dyn Trait>` from a `#[bean]` function",
        );
        return record;
    }
    let (target, object) = (&item.self_ty, impl_record::object_type(item, implemented));
    // Only `dyn` is not the user's token: move it, so that errors point at the trait.
    let mut object = object.into_iter();
    let keyword = respan(object.next().into_iter().collect(), implemented.span());
    let offer = quote! {
        __facts.of::<#target>().offer::<#keyword #(#object)*>(|__bean| __bean);
    };
    [record, record_block(item, offer)].into_iter().collect()
}
