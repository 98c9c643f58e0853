//! The items that `#[advisable]` adds beside a trait.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{GenericParam, Generics, Ident, TypeParamBound, parse_quote};

use super::model::{Trait, bounds_on_self};
use super::shapes::Shapes;
use super::{describe, sized};
use crate::support::runtime;
use crate::tokens::{self, Name, mentions, mentions_lifetime, replace_self};

pub fn expand(model: &Trait) -> TokenStream {
    let aop = runtime();
    let mut items = vec![proxy_impl(model, true), description(model, true, &aop)];
    // A future cannot hold a value of a type that may not outlive it.
    if model.has_open_types() && model.methods.iter().all(|method| method.future.is_none()) {
        items.extend([proxy_impl(model, false), description(model, false, &aop)]);
    }
    items.extend([coercions(model), records(model, &aop), supertrait_checks(model)]);
    let allowances = &model.allowances;
    quote! {
        #(#[allow(#allowances)])*
        #[allow(deprecated, unused, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #aop::__private::call as __c;
            use #aop::__private::call::probes::*;
            #(#items)*
        };
    }
}

/// The trait's generics, with the target `__X`.
fn target_generics(model: &Trait, is_static: bool) -> Generics {
    let mut generics = model.generics.clone();
    let path = model.path();
    generics.params =
        generics.params.iter().map(|it| reparse(&replace_self(it, &quote!(__X)), it)).collect();
    generics.params.push(parse_quote!(__X: ?::core::marker::Sized + #path));
    let clause = generics.make_where_clause();
    clause.predicates =
        clause.predicates.iter().map(|it| reparse(&replace_self(it, &quote!(__X)), it)).collect();
    if is_static {
        let parameters = model.generics.type_params().map(|it| &it.ident);
        let predicates = &mut clause.predicates;
        parameters.for_each(|name| predicates.push(parse_quote!(#name: 'static)));
        model.lent_lifetimes().for_each(|name| predicates.push(parse_quote!(#name: 'static)));
        model
            .associated_types()
            .for_each(|name| predicates.push(parse_quote!(__X::#name: 'static)));
    }
    generics
}

fn reparse<T: syn::parse::Parse + Clone>(tokens: &TokenStream, original: &T) -> T {
    syn::parse2(tokens.clone()).unwrap_or_else(|_| original.clone())
}

fn proxy_impl(model: &Trait, is_static: bool) -> TokenStream {
    let mut generics = target_generics(model, is_static);
    generics.params.push(parse_quote!(__H: __c::Holder<__X>));
    let mode = if model.has_open_types() {
        quote!(#is_static)
    } else {
        generics.params.push(parse_quote!(const __STATIC: ::core::primitive::bool));
        quote!(__STATIC)
    };
    let predicates = &mut generics.make_where_clause().predicates;
    for bound in &model.supertraits {
        let bound = replace_self(bound, &quote!(__X));
        predicates.push(parse_quote!(Self: #bound));
    }
    for method in &model.methods {
        // `where Self: Sync` on a method says nothing of the target, which needs it too.
        for bound in bounds_on_self(&method.signature.generics) {
            if matches!(bound, TypeParamBound::Trait(_)) {
                predicates.push(parse_quote!(__X: #bound));
            }
        }
        let Some(future) = &method.future else { continue };
        if !method.borrows_self() && future.lifetime == "static" {
            predicates.push(parse_quote!(__X: 'static));
        }
        // The proxy's future holds the output, which the target's need not.
        for lifetime in model.generics.lifetimes().map(|it| &it.lifetime) {
            if mentions_lifetime(&method.output, &lifetime.ident)
                && !method.outlives_future(&lifetime.ident)
            {
                predicates.push(parse_quote!(#lifetime: 'static));
            }
        }
    }
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (path, types) = (model.path(), &model.own_types);
    let unsafety = model.is_unsafe.then(|| quote!(unsafe));
    let methods =
        model.methods.iter().map(|method| Shapes { model, method, is_static }.proxy_method());
    let sized_only = model.sized_only.iter().map(sized::expand);
    quote! {
        #[automatically_derived]
        #unsafety impl #parameters #path for __c::Proxy<__X, __H, #mode> #where_clause {
            #(type #types = <__X as #path>::#types;)*
            #(#methods)*
            #(#sized_only)*
        }
    }
}

/// What may follow `dyn Trait`. A trait that is `Send + Sync` needs neither spelled out.
fn auto_traits(model: &Trait) -> Vec<TokenStream> {
    let (send, sync) = (quote!(+ ::core::marker::Send), quote!(+ ::core::marker::Sync));
    if model.extends("Send") && model.extends("Sync") {
        return vec![quote!()];
    }
    vec![quote!(), quote!(#send #sync), send, sync]
}

fn associated_parameter(name: &Ident) -> Ident {
    format_ident!("__Type{}", name.unraw())
}

/// Generics for an impl on `dyn Trait + '__o`, and the trait with its associated types bound.
fn object_generics(model: &Trait) -> (Generics, syn::Path) {
    let mut generics = model.generics.clone();
    generics.params.insert(0, parse_quote!('__o));
    for name in model.associated_types().map(associated_parameter) {
        generics.params.push(parse_quote!(#name: ?::core::marker::Sized));
    }
    let clause = generics.make_where_clause();
    clause.predicates =
        clause.predicates.iter().map(|it| reparse(&bind_associated(model, it), it)).collect();
    let bound = model.path_binding(|name| {
        let parameter = associated_parameter(name);
        quote!(#parameter)
    });
    (generics, bound)
}

/// `Self::Item` is ambiguous where `Self` is a trait object, so name the impl's parameter.
fn bind_associated(model: &Trait, predicate: &syn::WherePredicate) -> TokenStream {
    struct Bind<'a>(&'a Trait);

    impl syn::visit_mut::VisitMut for Bind<'_> {
        fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
            let segments: Vec<_> = ty.path.segments.iter().map(|it| it.ident.clone()).collect();
            match &segments[..] {
                [owner, name]
                    if owner == "Self" && self.0.associated_types().any(|it| it == name) =>
                {
                    ty.path = associated_parameter(name).into();
                }
                _ => syn::visit_mut::visit_type_path_mut(self, ty),
            }
        }
    }

    let mut predicate = predicate.clone();
    syn::visit_mut::VisitMut::visit_where_predicate_mut(&mut Bind(model), &mut predicate);
    quote!(#predicate)
}

fn description(model: &Trait, is_static: bool, aop: &TokenStream) -> TokenStream {
    let function = if is_static { quote!(__describe) } else { quote!(__describe_borrowing) };
    let (target, body) = (target_generics(model, is_static), describe::body(model, is_static, aop));
    let (target_parameters, _, target_clause) = target.split_for_impl();

    let (mut generics, bound) = object_generics(model);
    let predicates = &mut generics.make_where_clause().predicates;
    if model.has_open_types() {
        predicates.push(parse_quote!(Self: #bound));
    }
    let open = model.generics.type_params().map(|it| it.ident.clone());
    for name in open.chain(model.associated_types().map(associated_parameter)).filter(|_| is_static)
    {
        predicates.push(parse_quote!(#name: 'static));
    }
    for name in model.lent_lifetimes().filter(|_| is_static) {
        predicates.push(parse_quote!(#name: 'static));
    }
    let (parameters, _, where_clause) = generics.split_for_impl();
    let arguments = model.generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(it) => Some(&it.ident),
        GenericParam::Const(it) => Some(&it.ident),
        GenericParam::Lifetime(_) => None,
    });
    let call = quote!(#function::<#(#arguments,)* Self>());
    let auto_traits = auto_traits(model);
    quote! {
        fn #function #target_parameters () -> __c::TraitInfo #target_clause { #body }

        #(impl #parameters __c::Describe<#is_static> for dyn #bound #auto_traits + '__o
            #where_clause
        {
            fn describe() -> __c::TraitInfo { #call }
        })*
    }
}

fn coercions(model: &Trait) -> TokenStream {
    let (generics, bound) = object_generics(model);
    let coercion = |auto: &TokenStream| {
        let mut generics = generics.clone();
        generics.params.push(parse_quote!(__T: #bound #auto + '__o));
        let (parameters, _, where_clause) = generics.split_for_impl();
        quote! {
            #[diagnostic::do_not_recommend]
            impl #parameters __c::Coerce<__T> for dyn #bound #auto + '__o #where_clause {
                fn boxed(__value: ::std::boxed::Box<__T>) -> ::std::boxed::Box<Self> { __value }
                fn shared(__value: ::std::sync::Arc<__T>) -> ::std::sync::Arc<Self> { __value }
            }
        }
    };
    auto_traits(model).iter().map(coercion).collect()
}

/// Lets a container proxy the trait's objects, given only their type.
fn records(model: &Trait, aop: &TokenStream) -> TokenStream {
    let name = &model.name;
    if model.generics.params.is_empty() && !model.has_open_types() {
        let shareable = auto_traits(model).into_iter().take(2);
        return shareable
            .map(|auto| crate::impl_record::proxy_record(&quote!(dyn #name #auto), aop))
            .collect();
    }
    let name = name.unraw().to_string();
    quote! {
        struct __Beside;
        #aop::__private::inventory::submit! {
            __c::GenericTrait { marker: __c::TypeInfo::of::<__Beside>, name: #name }
        }
    }
}

/// Reports a supertrait that the proxy lacks here, and not wherever a proxy is first made.
fn supertrait_checks(model: &Trait) -> TokenStream {
    let is_generic = |name: Name<'_>| match name {
        Name::Lifetime(it) => it != "static",
        Name::Other(it) => {
            it == "Self"
                || it == "__X"
                || tokens::mentions_ident(&model.generics.params, &it.to_string())
        }
    };
    let mut generics = target_generics(model, true);
    generics.make_where_clause().predicates.push(parse_quote!(__X: 'static));
    let (parameters, _, where_clause) = generics.split_for_impl();
    let checked = model
        .supertraits
        .iter()
        .filter(|it| describe::may_be_advisable(it) && !mentions(it, is_generic));
    let checks = checked.map(|bound| {
        let name = tokens::traits([bound]).map(|last| last.ident.to_string()).collect::<String>();
        let message = format!("a proxy cannot implement the supertrait `{name}`");
        let label =
            format!("if `{name}` is yours, put `#[advisable]` on it; if not, remove it here");
        let proxy = quote_spanned!(bound.span()=> __c::Proxy<__X, __c::Owned<__X>>);
        quote! {
            const _: () = {
                #[diagnostic::on_unimplemented(message = #message, label = #label)]
                trait __Forwarded {}
                #[diagnostic::do_not_recommend]
                impl<__T: #bound> __Forwarded for __T {}
                fn __proxy_needs<__T: __Forwarded>() {}
                fn __check #parameters () #where_clause { __proxy_needs::<#proxy>(); }
            };
        }
    });
    checks.collect()
}
