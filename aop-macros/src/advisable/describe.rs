//! The code that describes a trait at run time.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::TypeParamBound;
use syn::ext::IdentExt;

use super::model::Trait;
use super::shapes::{Shapes, hygienic};
use super::signature::{Keeping, Parameter, Receiver};
use crate::support::location;
use crate::tokens::replace_self;

/// The body of a function, generic over the target `__X`, that returns the `TraitInfo`.
pub fn body(model: &Trait, is_static: bool, aop: &TokenStream) -> TokenStream {
    let (key, annotations) = (model.key(), model.annotations.expand(aop));
    let supertraits = model.supertraits.iter().filter(|bound| may_be_advisable(bound));
    let supertraits = supertraits.map(|bound| replace_self(bound, &quote!(__X)));
    let methods =
        model.methods.iter().map(|method| Shapes { model, method, is_static }.describe(aop));
    hygienic! {
        let mut __info = __c::new_trait(__c::TypeInfo::of::<#key>(), #annotations);
        #(__c::add_supertrait(
            &mut __info,
            (&&&__c::Shape::<__c::Object<dyn #supertraits, #is_static>>::NEW).__aop_supertrait(),
        );)*
        #(#methods)*
        __info
    }
}

pub fn may_be_advisable(bound: &TypeParamBound) -> bool {
    let is_marker =
        |name: &syn::Ident| ["Send", "Sync", "Unpin"].iter().any(|marker| name == marker);
    crate::tokens::traits([bound]).any(|last| !is_marker(&last.ident))
}

impl Shapes<'_> {
    fn describe(&self, aop: &TokenStream) -> TokenStream {
        let method = self.method;
        let (cfgs, slot, ident) = (&method.cfgs, method.slot, &method.signature.ident);
        let (name, source) = (ident.unraw().to_string(), location(ident.span()));
        let (output, annotations) = (self.output(), method.annotations.expand(aop));
        let launch =
            method.future.as_ref().map_or(quote!(::core::option::Option::None), |future| {
                let (launcher, is_inert) = (self.launcher(future), future.is_inert());
                quote!(#launcher.describe(#is_inert))
            });
        let receiver = match method.receiver {
            Receiver::Shared | Receiver::Counted => quote!(__c::Detached),
            Receiver::Exclusive => Self::loan(method.receiver_loan()),
            Receiver::Pinned | Receiver::Boxed | Receiver::PinnedBox => quote!(__c::No),
        };
        let value = self.copyable(&hygienic!(__value), &method.output);
        let error = self.view(&hygienic!(__error), &method.output);
        let error_storage = self.storage(&hygienic!(__error));
        let parameters =
            method.parameters.iter().map(|parameter| self.describe_parameter(parameter));
        hygienic! {
            #cfgs
            {
                #output
                let __view = #error;
                let __seen = __c::Seen::referent(&__view);
                let __method = __c::Method {
                    name: #name,
                    slot: #slot,
                    launch: #launch,
                    receiver: __c::reuse(#receiver),
                    output: __c::type_of(__output),
                    value: #value,
                    error: __c::error(
                        __c::value(__error, &__view, #error_storage, (&&&&&__seen).__aop_error()),
                        (&&__seen).__aop_carries(),
                    ),
                    annotations: #annotations,
                    source: #source,
                };
                __c::add_method(&mut __info, __method, &[#(#parameters),*]);
            }
        }
    }

    fn copyable(&self, shape: &TokenStream, ty: &impl ToTokens) -> TokenStream {
        let (view, storage) = (self.view(shape, ty), self.storage(shape));
        hygienic!({
            let __view = #view;
            __c::value(#shape, &__view, #storage, (&&&__c::Seen::referent(&__view)).__aop_copies())
        })
    }

    fn describe_parameter(&self, parameter: &Parameter) -> TokenStream {
        let Parameter { name, ty, cfgs, is_sensitive, .. } = parameter;
        let (shape, value) = (self.shape(ty), self.copyable(&hygienic!(__shape), ty));
        let reuse = match self.method.keeping(parameter) {
            Keeping::Held => hygienic!((&&&__shape).__aop_reuse()),
            Keeping::Lent(_) | Keeping::Copied => quote!(__c::Detached),
            Keeping::LentMut(loan) => Self::loan(loan),
        };
        hygienic! {
            #cfgs
            {
                let __shape = #shape;
                __c::parameter(#name, #is_sensitive, #value, __c::reuse(#reuse))
            }
        }
    }
}
