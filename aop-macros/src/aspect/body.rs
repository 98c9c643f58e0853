//! The code that fetches an advice method's arguments from a call, and calls it.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::attribute::Kind;
use super::expand::Expansion;
use super::parameters::{Role, Wanted};
use crate::component::injection::respan;

impl Expansion<'_> {
    /// One place for every error about the method's output, so that the compiler merges them.
    fn at_output(&self) -> Span {
        Span::call_site().located_at(self.member.output.span())
    }

    /// Needs the alias `__Output`.
    fn of_result(&self, item: TokenStream) -> TokenStream {
        let aop = self.aop;
        let value = if self.member.arguments.kind == Kind::Around {
            quote!(#aop::Outcome)
        } else {
            quote!(())
        };
        respan(quote!(<__Output as #aop::advice::AdviceResult<#value>>::#item), self.at_output())
    }

    pub fn wrapping(&self) -> TokenStream {
        let error = self.of_result(quote!(Error));
        quote_spanned! {self.at_output()=>
            (&&__a::About::<#error>(::core::marker::PhantomData)).__aop_wrapping()
        }
    }

    pub fn cloner(&self, ty: &syn::Type) -> TokenStream {
        let ty = self.ty(ty);
        quote!((&&__a::About::<#ty>(::core::marker::PhantomData)).__aop_cloner())
    }

    /// Calls the method, and gives its result as a `Result`.
    fn call(&self, arguments: impl Iterator<Item = TokenStream>) -> TokenStream {
        let (aspect, name) = (self.aspect, &self.member.name);
        let into_result = self.of_result(quote!(into_result));
        let awaited = self.member.is_async.then(|| quote!(.await));
        quote_spanned! {self.at_output()=>
            #into_result(<#aspect>::#name(__this, #(#arguments),*) #awaited)
        }
    }

    pub fn plain_body(&self) -> TokenStream {
        let mut positions = 0_usize..;
        let arguments = self.member.parameters.iter().map(|parameter| {
            let lent = parameter.is_reference.then(|| quote!(&));
            let from = |place: TokenStream, ty| {
                let ty = self.ty(ty);
                quote!(__visit.get::<#ty>(__a::Place::#place))
            };
            match &parameter.role {
                Role::JoinPoint | Role::Invocation => quote!(&__visit.join_point()),
                Role::Ending => quote!(#lent __visit.ending()),
                Role::Bound(wanted) => {
                    match (wanted.typed().map(|ty| self.ty(ty)), positions.next()) {
                        (Some(ty), position) => quote!(__visit.bound::<#ty>(#position)),
                        (None, position) => quote!(#lent __visit.bound_value(#position)),
                    }
                }
                Role::Returned(Wanted::Typed(ty)) => from(quote!(Value), ty),
                Role::Returned(_) => quote!(#lent __visit.returned()),
                Role::Thrown(Wanted::Typed(ty)) => from(quote!(Error), ty),
                Role::Thrown(Wanted::Any) => quote!(#lent __visit.error()),
                Role::Thrown(Wanted::Failure) => quote!(#lent __visit.failure()),
                Role::Thrown(Wanted::Panic) => quote!(__visit.panic()),
                Role::Thrown(Wanted::DynError { is_shared: true }) => {
                    quote!(__visit.shared_error())
                }
                Role::Thrown(Wanted::DynError { is_shared: false }) => quote!(__visit.dyn_error()),
            }
        });
        let (call, wrapping) = (self.call(arguments), self.wrapping());
        let run = quote!({
            let __result = #call;
            __visit.settle(__result, #wrapping.wrap)
        });
        if self.member.is_async {
            let boxed =
                quote_spanned!(self.member.name.span()=> ::std::boxed::Box::pin(async move #run));
            quote!(__a::plain_async(__aspect, |__this, __visit| #boxed))
        } else {
            quote!(__a::plain(__aspect, |__this, __visit| #run))
        }
    }

    pub fn around_body(&self) -> TokenStream {
        let lease = |position: usize| format_ident!("__lease{position}");
        let typed = self.member.bound().filter_map(|(_, wanted)| wanted.typed());
        let leases = typed.enumerate().map(|(position, ty)| {
            let (lease, cloner, ty) = (lease(position), self.cloner(ty), self.ty(ty));
            quote!(let (#lease, __entry) = __entry.lease::<#ty, _>(#position, #cloner);)
        });
        let mut leased = (0..).map(lease);
        let arguments = self.member.parameters.iter().map(|parameter| match parameter.role {
            Role::Invocation => quote!(&mut __call),
            _ => {
                let lease = leased.next();
                quote!(#lease.get())
            }
        });
        let (aspect, call, wrapping) = (self.aspect, self.call(arguments), self.wrapping());
        let run = quote! {
            #(#leases)*
            let mut __call = __entry.begin();
            let __result = #call;
            __call.__settle(__result, #wrapping.wrap)
        };
        if !self.member.is_async {
            return quote!(__a::around(__aspect, |__this, __entry| { #run }));
        }
        let at_name = Span::call_site().located_at(self.member.name.span());
        let enter = quote_spanned! {at_name=>
            async fn enter<'__a>(&'__a self, __entry: __a::AsyncEntry<'__a>) -> __a::Ended
        };
        quote!({
            struct __Advice(::std::sync::Arc<#aspect>);

            impl __a::AsyncAround for __Advice {
                #enter {
                    let __this = &*self.0;
                    #run
                }
            }

            __a::around_async(__Advice(__aspect))
        })
    }
}
