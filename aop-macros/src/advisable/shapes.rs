//! The questions that generated code asks about a method's types. The proxy and the description
//! both ask through here, so that they cannot disagree.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::future::{BoxedFuture, Threads};
use super::model::Trait;
use super::signature::{Keeping, Loan, Method, Receiver};
use crate::tokens::{Name, mentions, rewrite};

/// Writes tokens whose local variables no code of the user's can see or shadow.
macro_rules! hygienic {
    ($($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*)
    };
}
pub(crate) use hygienic;

pub struct Shapes<'a> {
    pub model: &'a Trait,
    pub method: &'a Method,
    /// Whether the trait's open types are known to be `'static`.
    pub is_static: bool,
}

impl Shapes<'_> {
    /// `ty` as a function of one lifetime, which stands for all but those that are `closed`.
    fn family(&self, ty: &impl ToTokens, closed: impl Fn(&Ident) -> bool) -> TokenStream {
        let declared =
            || self.model.generics.lifetimes().chain(self.method.signature.generics.lifetimes());
        let ty = rewrite(ty, &mut |name| match name {
            Name::Lifetime(name) if declared().any(|it| it.lifetime.ident == *name) => {
                Some(if closed(name) { quote!(static) } else { quote!(__x) })
            }
            Name::Other(name) if name == "Self" => Some(quote!(__X)),
            _ => None,
        });
        quote!(for<'__x> fn(&'__x ()) -> #ty)
    }

    pub fn shape(&self, ty: &impl ToTokens) -> TokenStream {
        let family = self.family(ty, |_| false);
        quote!(__c::Shape::<#family>::NEW)
    }

    /// Declares `__output`, and its parts `__split`, `__value` and `__error`.
    pub fn output(&self) -> TokenStream {
        let shape = match &self.method.future {
            None if self.method.diverges() => self.shape(&quote!(::core::convert::Infallible)),
            None => self.shape(&self.method.output),
            Some(BoxedFuture { output: Some(output), .. }) => self.shape(output),
            Some(_) => {
                let family = self.family(&self.method.output, |_| false);
                quote!(__c::Shape::<__c::OutputOf<#family>>::NEW)
            }
        };
        hygienic! {
            let __output = #shape;
            let (__split, __value, __error) = (&&__output).__aop_result();
        }
    }

    /// How advice sees the value whose shape is `shape` and whose type is, or is part of, `ty`.
    pub fn view(&self, shape: &TokenStream, ty: &impl ToTokens) -> TokenStream {
        let is_open = |name: Name<'_>| match name {
            Name::Other(it) => {
                it == "Self" || self.model.generics.type_params().any(|p| p.ident == *it)
            }
            Name::Lifetime(_) => false,
        };
        if !self.is_static && mentions(ty, is_open) {
            return quote!(__c::Opaque);
        }
        quote!((&&&&&#shape).__aop_view())
    }

    pub fn storage(&self, shape: &TokenStream) -> TokenStream {
        match &self.method.future {
            Some(future) if future.threads != Threads::Local => quote!((&&&#shape).__aop_store()),
            _ => quote!(__c::Open),
        }
    }

    pub fn lens(&self, shape: &TokenStream, ty: &impl ToTokens) -> TokenStream {
        let (view, storage) = (self.view(shape, ty), self.storage(shape));
        quote!(__c::lens(#view, (&&#shape).__aop_debug(), #storage))
    }

    /// Needs `__output`.
    pub fn loan(loan: Loan) -> TokenStream {
        match loan {
            Loan::Yes => quote!(__c::Detached),
            Loan::No => quote!(__c::Tied),
            Loan::IfResultBorrowsNothing => hygienic!((&&__output).__aop_detached()),
        }
    }

    /// Whether the compiler must be asked if the future can hold the receiver and the arguments.
    pub fn may_be_eager(&self, future: &BoxedFuture) -> bool {
        let model = self.model;
        let is_shareable = model.extends("Send") && model.extends("Sync");
        let is_plain = model.generics.params.is_empty() && !model.has_open_types();
        !(future.is_inert() && is_plain && (is_shareable || future.threads == Threads::Local))
    }

    /// `Lazy` or `Eager`.
    pub fn launcher(&self, future: &BoxedFuture) -> TokenStream {
        let method = self.method;
        if !method.future_holds_receiver() {
            return quote!(__c::Eager);
        } else if !self.may_be_eager(future) {
            return quote!(__c::Lazy);
        }
        let held =
            method.parameters.iter().filter(|it| !matches!(method.keeping(it), Keeping::Copied));
        // A type cannot carry `#[cfg]`, and one that is compiled out may not exist.
        let types: Vec<_> = held.filter(|it| it.conditions.is_empty()).map(|it| &it.ty).collect();
        let lasting = self.family(&quote!((#(#types,)*)), |name| method.outlives_future(name));
        let sent = match method.receiver {
            _ if future.threads == Threads::Local => quote!(()),
            Receiver::Shared => quote!((&__X, #(#types,)*)),
            Receiver::Counted => quote!((::std::sync::Arc<__X>, #(#types,)*)),
            _ => quote!((&mut __X, #(#types,)*)),
        };
        let sent = self.family(&sent, |_| false);
        quote!((&&__c::Shape::<(#lasting, #sent)>::NEW).__aop_launch())
    }
}
