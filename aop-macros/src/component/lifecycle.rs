//! The marked functions of an inherent impl: the constructor, hooks and event listeners.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, FnArg, ImplItem, ImplItemFn, ItemImpl, ReceiverKind, Signature, Type};

use super::injection::{Point, recipe, respan};
use super::options::value;
use super::{arguments, record_block, take_attributes};
use crate::support::{Errors, cfgs, is_named, location, runtime};

pub const MARKS: &[&str] = &["autowired", "post_construct", "pre_destroy", "event_listener"];

/// Strips the marks from `item`, an inherent impl, and returns the code that records them.
pub fn take_lifecycle(item: &mut ItemImpl, errors: &mut Errors) -> TokenStream {
    let is_generic = !item.generics.params.is_empty();
    let owner = &*item.self_ty;
    let (mut constructors, mut statements) = (TokenStream::new(), TokenStream::new());
    let mut has_constructor = false;
    for member in &mut item.items {
        let ImplItem::Fn(method) = member else { continue };
        let cfgs = cfgs(&method.attrs);
        for mark in take_attributes(&mut method.attrs, MARKS) {
            let mut own = Errors::default();
            let (code, list) = if is_named(&mark, "autowired") {
                if cfgs.is_empty() && std::mem::replace(&mut has_constructor, true) {
                    own.at(
                        &mark,
                        "a component has one `#[autowired]` constructor: remove one mark",
                    );
                }
                (constructor(&mark, method, owner, &mut own), &mut constructors)
            } else if is_named(&mark, "event_listener") {
                (listener(&mark, &method.sig, owner, &mut own), &mut statements)
            } else {
                (hook(&mark, &method.sig, owner, &mut own), &mut statements)
            };
            if is_generic {
                own.at(
                    &mark,
                    "this cannot be recorded for a generic impl: give the function to the \
                     `BeanBuilder` that registers the value",
                );
            }
            if own.is_empty() {
                list.extend(quote!(#cfgs #code));
            }
            errors.absorb(own);
        }
    }
    if is_generic {
        return TokenStream::new();
    }
    let constructors = (!constructors.is_empty()).then(|| quote!(impl #owner { #constructors }));
    let record = record_block(item, statements);
    quote!(#constructors #record)
}

fn constructor(
    mark: &Attribute,
    method: &mut ImplItemFn,
    owner: &Type,
    errors: &mut Errors,
) -> TokenStream {
    refuse_arguments(mark, errors);
    let points = Point::of_parameters(&mut method.sig, owner, errors);
    if let Some(receiver) = method.sig.receiver() {
        errors.at(
            receiver,
            "an `#[autowired]` function is a constructor, so it takes no `self`; in place of a \
             setter, mark the field `#[autowired]`",
        );
    }
    let Signature { ident, asyncness, output, .. } = &method.sig;
    let (aop, passed) = (runtime(), points.iter().map(Point::pass));
    let wait = asyncness.map(|_| quote!(.await));
    let span = match output {
        syn::ReturnType::Type(_, returned) => returned.span(),
        syn::ReturnType::Default => ident.span(),
    };
    let private = respan(quote!(#aop::__private::context), span);
    let made = quote_spanned! {span=> {
        let __value = Self::#ident(#(#passed),*) #wait;
        #private::Constructed::<Self>::made(__value)
    }};
    let recipe = recipe(&points, asyncness.is_some(), made, ident.span());
    quote! {
        #[doc(hidden)]
        pub const __AOP_CONSTRUCTOR: ::core::option::Option<fn() -> #private::Recipe<Self>> =
            ::core::option::Option::Some(|| {
                #[allow(unused_imports)]
                use #private::OtherwiseSized as _;
                #private::require_component::<#owner>();
                #recipe
            });
    }
}

fn hook(mark: &Attribute, signature: &Signature, owner: &Type, errors: &mut Errors) -> TokenStream {
    refuse_arguments(mark, errors);
    if !takes_shared_self(signature) || signature.inputs.len() > 1 {
        let message = "a hook takes `&self` and nothing else; what it changes needs a `Mutex`, \
                       `OnceLock` or atomic";
        errors.push(syn::Error::new(signature.paren_token.span.join(), message));
    }
    let (name, source) = (&signature.ident, location(signature.ident.span()));
    let kind = if is_named(mark, "pre_destroy") { "pre_destroy" } else { "post_construct" };
    let span = name.span();
    if signature.asyncness.is_some() {
        let add = format_ident!("{kind}_async", span = span);
        let call = quote_spanned!(span=> |__bean| async move { <#owner>::#name(&__bean).await });
        quote!(__facts.of::<#owner>().#add(#source, #call);)
    } else {
        let add = format_ident!("{kind}", span = span);
        let call = quote_spanned!(span=> <#owner>::#name);
        quote!(__facts.of::<#owner>().#add(#source, #call);)
    }
}

fn listener(
    mark: &Attribute,
    signature: &Signature,
    owner: &Type,
    errors: &mut Errors,
) -> TokenStream {
    let mut order = quote!(::core::option::Option::None);
    let key = syn::meta::parser(|meta| {
        if !meta.path.is_ident("order") {
            return Err(meta.error("the one key is `order`; the parameter's type picks the event"));
        }
        let given: Expr = value(&meta, "1")?;
        order = quote!(::core::option::Option::Some(#given));
        Ok(())
    });
    let parsed = key.parse2(arguments(mark, errors));
    errors.check(parsed);
    let takes_event = matches!(signature.inputs.last(), Some(FnArg::Typed(event))
        if is_shared_reference(&event.ty));
    if !takes_shared_self(signature) || signature.inputs.len() != 2 || !takes_event {
        let message = "a listener takes `(&self, event: &TheEvent)`";
        errors.push(syn::Error::new(signature.paren_token.span.join(), message));
    }
    if let Some(asyncness) = signature.asyncness {
        errors.at(
            asyncness,
            "`publish` does not await, so a listener cannot be async: spawn a task from it, or \
             send the event down a channel",
        );
    }
    let (name, source) = (&signature.ident, location(signature.ident.span()));
    let add = quote_spanned! {name.span()=>
        .listen(#source, #order, <#owner>::#name)
    };
    quote!(__facts.of::<#owner>() #add;)
}

fn is_shared_reference(ty: &Type) -> bool {
    match ty {
        Type::Reference(reference) => reference.mutability.is_none(),
        // A `$name:ty` of a declarative macro arrives in a group.
        Type::Group(group) => is_shared_reference(&group.elem),
        _ => false,
    }
}

pub fn takes_shared_self(signature: &Signature) -> bool {
    signature.receiver().is_some_and(|it| matches!(it.kind, ReceiverKind::Reference(_, _, None)))
}

fn refuse_arguments(mark: &Attribute, errors: &mut Errors) {
    let arguments = arguments(mark, errors);
    if !arguments.is_empty() {
        errors.at(arguments, "on a function, this attribute takes no arguments");
    }
}
