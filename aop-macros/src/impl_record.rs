//! Records what weaving needs to know of an `impl Trait for Type`: annotations and self-calls.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Expr, FnArg, Ident, ImplItem, ImplItemFn, ItemImpl, Path, Token, parse_quote};

use crate::annotate::Annotations;
use crate::component::take_attributes;
use crate::support::{Errors, cfgs, location, runtime};
use crate::tokens::{push_argument, replace_self, vector};

/// `dyn Trait<.., Assoc = ..>` for the trait that `item` implements.
pub fn object_type(item: &ItemImpl, implemented: &Path) -> TokenStream {
    let mut path = implemented.clone();
    for member in &item.items {
        if let ImplItem::Type(syn::ImplItemType { ident, ty, .. }) = member {
            push_argument(&mut path, parse_quote!(#ident = #ty));
        }
    }
    quote!(dyn #path)
}

/// Lets a container proxy `object`, if it is the object type of an advisable trait.
pub fn proxy_record(object: &TokenStream, aop: &TokenStream) -> TokenStream {
    quote! {
        #aop::__private::inventory::submit! {
            #aop::__private::call::ProxyRecord {
                object: #aop::meta::TypeInfo::of::<#object>,
                wrapper: || {
                    use #aop::__private::call::{self as __c, probes::*};
                    (&&__c::Shape::<__c::Object<#object>>::NEW).__aop_wrapper()
                },
            }
        }
    }
}

/// Strips the `#[annotate]` attributes from `item`, an impl of `implemented`, and returns the
/// code that records it.
pub fn take(item: &mut ItemImpl, implemented: &Path, errors: &mut Errors) -> TokenStream {
    let aop = runtime();
    let on_impl = Annotations::take(&mut item.attrs, errors);
    let mut first_annotation = on_impl.first().cloned();
    let mut methods = Vec::new();
    for member in &mut item.items {
        let ImplItem::Fn(method) = member else { continue };
        refuse_trait_helpers(method, errors);
        let annotations = Annotations::take(&mut method.attrs, errors);
        first_annotation = first_annotation.or_else(|| annotations.first().cloned());
        let annotations = annotations.expand(&aop);
        let mut calls = SelfCalls::default();
        calls.visit_block(&method.block);
        let calls = calls.0.iter().map(|callee| {
            let (name, source) = (callee.unraw().to_string(), location(callee.span()));
            quote!(#aop::__private::meta::SelfCall { callee: #name, source: #source })
        });
        let calls = vector(calls);
        let (cfgs, name) = (cfgs(&method.attrs), method.sig.ident.unraw().to_string());
        let source = location(method.sig.ident.span());
        methods.push(quote! {
            #cfgs
            #aop::__private::meta::ImplMethod {
                name: #name,
                annotations: #annotations,
                self_calls: #calls,
                source: #source,
            }
        });
    }
    if !item.generics.params.is_empty() {
        if let Some(annotation) = first_annotation {
            errors.at(
                annotation,
                "annotations on a generic impl cannot be recorded: put this one on the trait's \
                 method, or on the type",
            );
        }
        return TokenStream::new();
    }
    let (target, object) = (&item.self_ty, object_type(item, implemented));
    let object = replace_self(&object, target);
    let (on_impl, methods) = (on_impl.expand(&aop), vector(methods));
    // A trait with parameters cannot record itself for every argument.
    let has_arguments = object.to_string().contains('<');
    let proxy_record = has_arguments.then(|| proxy_record(&object, &aop));
    quote! {
        #proxy_record
        #aop::__private::inventory::submit! {
            #aop::__private::meta::ImplRecord {
                target: #aop::meta::TypeInfo::of::<#target>,
                describe: || #aop::__private::meta::ImplInfo {
                    implemented: #aop::meta::TypeInfo::of::<#object>(),
                    advisable: {
                        use #aop::__private::meta::DescribeIfAdvisable as _;
                        (&&#aop::__private::meta::Ask::<#object>(::core::marker::PhantomData))
                            .describe()
                    },
                    annotations: #on_impl,
                    methods: #methods,
                },
            }
        }
    }
}

/// Removes, with an error, the attributes that count only in the trait.
fn refuse_trait_helpers(method: &mut ImplItemFn, errors: &mut Errors) {
    let on_parameters = method.sig.inputs.iter_mut().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(&mut parameter.attrs),
        FnArg::Receiver(_) => None,
    });
    for attributes in on_parameters.chain([&mut method.attrs]) {
        for helper in take_attributes(attributes, &["sensitive", "boxed_future"]) {
            errors.at(helper, "this has no effect in an impl: move it to the `#[advisable]` trait");
        }
    }
}

/// The callees of `self.name(..)` and `Path::name(self, ..)` in a body.
#[derive(Default)]
struct SelfCalls(Vec<Ident>);

fn is_self(expression: &Expr) -> bool {
    // `#[async_trait]`, when it expands first, renames `self` in the body.
    matches!(expression, Expr::Path(it) if it.path.is_ident("self") || it.path.is_ident("__self"))
}

impl Visit<'_> for SelfCalls {
    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        if is_self(&call.receiver) {
            self.0.push(call.method.clone());
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let Expr::Path(function) = &*call.func
            && function.path.segments.len() > 1
            && call.args.first().is_some_and(is_self)
        {
            self.0.extend(function.path.segments.last().map(|last| last.ident.clone()));
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_macro(&mut self, invocation: &syn::Macro) {
        let arguments = syn::punctuated::Punctuated::<Expr, Token![,]>::parse_terminated;
        for argument in invocation.parse_body_with(arguments).iter().flatten() {
            self.visit_expr(argument);
        }
    }

    // A nested item has a `self` of its own.
    fn visit_item(&mut self, _: &syn::Item) {}
}
