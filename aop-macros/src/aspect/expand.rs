//! The code that hands an aspect's methods to the runtime.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::attribute::Kind;
use super::flow::Proceeds;
use super::model::{Aspect, Member};
use super::parameters::{Role, Wanted};
use crate::annotate::shared;
use crate::support::{location, runtime};
use crate::tokens::{blame, inside, replace_self, vector};

/// With `is_sound` false the aspect has no advice, so that its mistakes cause no further errors.
pub fn aspect(aspect: &Aspect, is_sound: bool) -> TokenStream {
    let (aop, ty) = (runtime(), &aspect.ty);
    let members = |wanted: fn(Kind) -> bool| {
        let members = aspect.members.iter().filter(move |it| is_sound && wanted(it.arguments.kind));
        members.map(|member| Expansion { member, aspect: ty, aop: &aop })
    };
    let advice =
        members(|kind| !matches!(kind, Kind::Pointcut | Kind::Introduce)).map(|it| it.advice());
    let introductions = members(|kind| kind == Kind::Introduce).map(|it| it.introduction());
    let pointcuts = members(|kind| kind == Kind::Pointcut).map(|it| it.named_pointcut());
    let (advice, introductions) = (vector(advice), vector(introductions));
    let source = location(ty.span());
    let place = quote_spanned!(ty.span()=> <#ty as __a::Placed>::place);
    quote! {
        #[allow(deprecated, unused, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #aop::__private::aspect::{self as __a, AskCloner as _, AskWrapping as _};

            impl #aop::Aspect for #ty {
                fn define(self: ::std::sync::Arc<Self>) -> #aop::advice::AspectDefinition {
                    __a::define(self)
                }
            }

            impl __a::Declared for #ty {
                fn scope() -> #aop::__private::pointcut::Scope {
                    #aop::__private::pointcut::Scope {
                        aspect: #aop::meta::TypeInfo::of::<Self>(),
                        crate_name: __a::crate_of(::core::module_path!()),
                    }
                }

                fn source() -> &'static ::core::panic::Location<'static> {
                    #source
                }

                fn placed(
                    &self,
                    __definition: #aop::advice::AspectDefinition,
                ) -> #aop::advice::AspectDefinition {
                    #place(self, __definition)
                }

                fn advice() -> ::std::vec::Vec<__a::AdviceMethod<Self>> {
                    #advice
                }

                fn introductions() -> ::std::vec::Vec<__a::IntroducingMethod<Self>> {
                    #introductions
                }
            }

            #aop::__private::inventory::submit!(__a::AspectRecord::of::<#ty>());
            #(#pointcuts)*
        };
    }
}

pub struct Expansion<'a> {
    pub member: &'a Member,
    pub aspect: &'a syn::Type,
    pub aop: &'a TokenStream,
}

impl Expansion<'_> {
    /// `Self` means something else inside the generated impls.
    pub fn ty(&self, ty: &syn::Type) -> TokenStream {
        replace_self(ty, self.aspect)
    }

    fn type_info(&self, ty: Option<&syn::Type>) -> TokenStream {
        let aop = self.aop;
        ty.map(|ty| self.ty(ty)).map_or(
            quote!(::core::option::Option::None),
            |ty| quote!(::core::option::Option::Some(#aop::meta::TypeInfo::of::<#ty>())),
        )
    }

    fn parameters(&self) -> TokenStream {
        let aop = self.aop;
        let parameters = self.member.bound().map(|(parameter, wanted)| {
            let (name, wanted) = (parameter.name(), self.type_info(wanted.typed()));
            quote!(#aop::__private::pointcut::Parameter { name: #name, wanted: #wanted })
        });
        vector(parameters)
    }

    /// The fields that advice and introductions have in common.
    fn heading(&self) -> TokenStream {
        let Member { name, arguments, .. } = self.member;
        let (source, name) = (location(name.span()), name.unraw().to_string());
        let (pointcut, is_optional) = (&arguments.pointcut, arguments.has("optional"));
        quote!(name: #name, pointcut: #pointcut, is_optional: #is_optional, source: #source,)
    }

    fn named_pointcut(&self) -> TokenStream {
        let (aop, aspect, parameters) = (self.aop, self.aspect, self.parameters());
        let Member { name, arguments, cfgs, .. } = self.member;
        let (name, text) = (name.unraw().to_string(), &arguments.pointcut);
        quote! {
            #cfgs
            #aop::__private::inventory::submit! {
                #aop::__private::pointcut::NamedPointcut {
                    scope: <#aspect as __a::Declared>::scope,
                    name: #name,
                    text: #text,
                    parameters: || #parameters,
                }
            }
        }
    }

    fn introduction(&self) -> TokenStream {
        let (aop, heading) = (self.aop, self.heading());
        let Member { name, cfgs, output, parameters, .. } = self.member;
        let offered = inside(output, "Arc");
        let bean = parameters.first().map(|_| quote!(__bean));
        let delegate = shared(&blame(quote!(<Self>::#name(__this, #bean)), output), output, aop);
        quote! {
            #cfgs
            __a::IntroducingMethod {
                #heading
                offered: #aop::meta::TypeInfo::of::<#offered>(),
                make: |__this, __bean| __a::delegate(#delegate),
            }
        }
    }

    fn advice(&self) -> TokenStream {
        let (aop, member) = (self.aop, self.member);
        let (arguments, cfgs) = (&member.arguments, &member.cfgs);
        let is_around = arguments.kind == Kind::Around;
        let kind = match arguments.kind {
            Kind::Before => quote!(Before),
            Kind::AfterReturning => quote!(AfterReturning),
            Kind::AfterThrowing => quote!(AfterThrowing),
            Kind::Around => quote!(Around),
            _ => quote!(After),
        };
        let proceeds = match member.flow.map(|flow| flow.proceeds) {
            _ if arguments.has("repeats") => quote!(Repeatedly),
            _ if arguments.has("once") => quote!(AtMostOnce),
            Some(Proceeds::Repeatedly) => quote!(Repeatedly),
            Some(Proceeds::Unknown) => quote!(Unknown),
            Some(Proceeds::AtMostOnce) | None => quote!(AtMostOnce),
        };
        let is_cloneable =
            member.bound().map(|(_, wanted)| match wanted.typed().filter(|_| is_around) {
                Some(ty) => {
                    let cloner = self.cloner(ty);
                    quote!(#cloner.is_some())
                }
                None => quote!(true),
            });
        let (mut returning, mut catches) = (arguments.returns.as_ref(), quote!(Anything));
        for parameter in &member.parameters {
            match &parameter.role {
                Role::Returned(wanted) => returning = wanted.typed(),
                Role::Thrown(wanted) => catches = self.catches(wanted),
                _ => {}
            }
        }
        // `returns = &str` and `returns = str` both mean what advice sees as `str`.
        let returning = self.type_info(returning.map(|ty| match crate::tokens::bare(ty) {
            syn::Type::Reference(reference) if is_around => &*reference.elem,
            other => other,
        }));
        let reads_arguments = member
            .parameters
            .iter()
            .any(|it| matches!(it.role, Role::JoinPoint | Role::Invocation));
        let awaits_only_proceed = arguments.has("awaits_only_proceed")
            || member.flow.is_some_and(|flow| flow.awaits_only_proceed);
        let is_cloneable = vector(is_cloneable);
        let keeps_arguments = arguments.has("keep_args");
        let (heading, parameters, wrapping) = (self.heading(), self.parameters(), self.wrapping());
        let output = self.ty(&member.output);
        let body = if is_around { self.around_body() } else { self.plain_body() };
        quote! {
            #cfgs
            {
                type __Output = #output;
                __a::AdviceMethod {
                    #heading
                    kind: #aop::advice::AdviceKind::#kind,
                    parameters: #parameters,
                    is_cloneable: #is_cloneable,
                    body: |__aspect| #body,
                    fails: #wrapping.fails,
                    proceeds: __a::Proceeds::#proceeds,
                    catches: __a::Catches::#catches,
                    returning: #returning,
                    keeps_arguments: #keeps_arguments,
                    reads_arguments: #reads_arguments,
                    awaits_only_proceed: #awaits_only_proceed,
                }
            }
        }
    }

    fn catches(&self, wanted: &Wanted) -> TokenStream {
        match wanted {
            Wanted::Typed(ty) => {
                let (aop, ty) = (self.aop, self.ty(ty));
                quote!(ErrorsOf(#aop::meta::TypeInfo::of::<#ty>()))
            }
            Wanted::Any => quote!(Errors),
            Wanted::Failure => quote!(Anything),
            Wanted::Panic => quote!(Panics),
            Wanted::DynError { is_shared } => quote!(DynErrors { shared: #is_shared }),
        }
    }
}
