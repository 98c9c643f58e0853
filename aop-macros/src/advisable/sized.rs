//! Methods that a proxy must have although nothing can call them.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{
    FnArg, PathArguments, ReturnType, Signature, TraitItemFn, Type, TypeParamBound, parse_quote,
};

use crate::support::{Errors, cfgs};
use crate::tokens;

/// The traits that the runtime's `Never` type implements.
const STOOD_IN_FOR: [&str; 15] = [
    "Iterator",
    "IntoIterator",
    "DoubleEndedIterator",
    "ExactSizeIterator",
    "Future",
    "AsRef",
    "Debug",
    "Display",
    "ToString",
    "Error",
    "Clone",
    "Copy",
    "Send",
    "Sync",
    "Unpin",
];

pub fn expand(method: &TraitItemFn) -> TokenStream {
    let (cfgs, mut signature) = (cfgs(&method.attrs), method.sig.clone());
    for input in &mut signature.inputs {
        match input {
            FnArg::Typed(parameter) => {
                parameter.attrs.retain(|attribute| attribute.path().is_ident("cfg"));
                *parameter.pat = parse_quote!(_);
            }
            FnArg::Receiver(receiver) => receiver.attrs.clear(),
        }
    }
    let body = body(&method.sig).unwrap_or_else(syn::Error::into_compile_error);
    quote!(#cfgs #signature { #body })
}

/// Each `impl Trait` in the result needs some type behind it, even in a body that never returns.
pub fn body(signature: &Signature) -> syn::Result<TokenStream> {
    let mut output = match &signature.output {
        ReturnType::Type(_, ty) if tokens::mentions_ident(ty, "impl") => (**ty).clone(),
        _ => return Ok(quote!(__c::sized_only())),
    };
    let mut stand_ins = StandIns(Errors::default());
    stand_ins.visit_type_mut(&mut output);
    stand_ins.0.into_result().map(|()| quote!(__c::sized_only::<#output>()))
}

struct StandIns(Errors);

impl VisitMut for StandIns {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        let Type::ImplTrait(opaque) = ty.clone() else { return };
        for captures in
            opaque.bounds.iter().filter(|it| matches!(it, TypeParamBound::PreciseCapture(_)))
        {
            self.0.at(captures, "a proxy cannot repeat this list: give the method a default body");
        }
        let traits = || tokens::traits(&opaque.bounds);
        if let Some(callable) =
            traits().find(|it| matches!(it.arguments, PathArguments::Parenthesized(_)))
        {
            let arguments = &callable.arguments;
            *ty = parse_quote!(fn #arguments);
            return;
        }
        let is_known = |it: &&syn::PathSegment| {
            it.ident == "Sized" || STOOD_IN_FOR.iter().any(|known| it.ident == known)
        };
        if let Some(unknown) = traits().find(|it| !is_known(it)) {
            self.0.at(
                unknown,
                "a proxy must implement this method but has no type to return for this \
                 `impl Trait`: give the method a default body, or return a `Box<dyn ..>`",
            );
        }
        let item =
            traits().find_map(|it| tokens::binding(it, "Item").or(tokens::binding(it, "Output")));
        let item = item.cloned().unwrap_or_else(|| parse_quote!(()));
        *ty = parse_quote!(__c::Never<#item>);
    }
}
