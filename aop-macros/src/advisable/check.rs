//! Finds what keeps `dyn Trait` from compiling, to say so once and on the right token.

use syn::visit::{self, Visit};
use syn::{FnArg, GenericParam, ReceiverKind, Signature, TraitItem, Type, TypeParamBound};

use super::model::{bounds_on_self, is_self};
use super::sized;
use crate::support::{Errors, is_named};
use crate::tokens;

const OPT_OUT: &str = "or add `where Self: Sized`, which leaves the method out of the proxy";

pub fn is_sized_only(signature: &Signature) -> bool {
    let by_value = signature.receiver().is_some_and(|receiver| match &receiver.kind {
        ReceiverKind::Value => true,
        ReceiverKind::Typed(_, ty) => is_self(ty),
        _ => false,
    });
    by_value || tokens::traits(bounds_on_self(&signature.generics)).any(|it| it.ident == "Sized")
}

pub fn supertrait(bound: &TypeParamBound, errors: &mut Errors) {
    let TypeParamBound::Trait(bound) = bound else { return };
    if let Some(binder) = &bound.lifetimes {
        let message = "a proxy cannot advise a supertrait under `for<..>`: give this trait the \
                       lifetime parameter instead";
        return errors.at(binder, message);
    }
    let segments = &bound.path.segments;
    let Some(last) = segments.last().filter(|last| last.arguments.is_none()) else { return };
    let is_std = segments[0].ident == "std" || segments[0].ident == "core";
    let name = last.ident.to_string();
    let cure = match name.as_str() {
        _ if segments.len() > 1 && !is_std => return,
        "Clone" => "use `dyn_clone::DynClone`, whose proxies clone with their advice",
        "Sized" | "Copy" | "Default" | "PartialEq" | "Eq" | "PartialOrd" | "Ord" => "remove it",
        "Hash" if is_std => "remove it",
        _ => return,
    };
    errors.at(bound, format!("a proxy is a trait object, which `{name}` rules out: {cure}"));
}

pub fn item(item: &TraitItem, errors: &mut Errors) {
    match item {
        TraitItem::Const(constant) => errors.at(
            &constant.ident,
            "a proxy is a trait object, which cannot have associated constants: make this a \
             method that takes `&self`",
        ),
        TraitItem::Type(it) if !it.generics.params.is_empty() => errors.at(
            &it.generics,
            "a proxy is a trait object, which cannot have generic associated types: move the \
             parameters to the trait",
        ),
        TraitItem::Type(it) if bounds_on_self(&it.generics).next().is_some() => errors.at(
            &it.generics.where_clause,
            "a proxy cannot take this type from its target, which is a trait object: remove the \
             bound, or move the type to a trait of its own",
        ),
        TraitItem::Macro(call) => errors.at(
            &call.mac.path,
            "`#[advisable]` cannot see the methods that this macro writes: let the macro write \
             the whole trait, `#[advisable]` included",
        ),
        TraitItem::Fn(method) if is_sized_only(&method.sig) => {
            if let Some(annotation) = method.attrs.iter().find(|it| is_named(it, "annotate")) {
                errors.at(
                    annotation,
                    "no advice can run on this method, since a trait object cannot call it: \
                     remove the annotation, or take `&self` without `where Self: Sized`",
                );
            } else if method.default.is_none() {
                errors.check(sized::body(&method.sig));
            }
        }
        TraitItem::Fn(method) => {
            errors.check(dispatchable(&method.sig));
        }
        _ => {}
    }
}

fn dispatchable(signature: &Signature) -> syn::Result<()> {
    let refuse = |tokens: &dyn quote::ToTokens, what: &str, cure: &str| {
        let message =
            format!("a proxy is a trait object, which cannot have {what}: {cure}, {OPT_OUT}");
        Err(syn::Error::new_spanned(tokens, message))
    };
    if signature.receiver().is_none() {
        return refuse(&signature.ident, "a function without `self`", "take `&self`");
    }
    if let Some(keyword) = &signature.asyncness {
        return refuse(
            keyword,
            "a native `async fn`",
            "put `#[async_trait]` on the trait and its impls",
        );
    }
    let is_generic = |it: &&GenericParam| !matches!(it, GenericParam::Lifetime(_));
    if let Some(parameter) = signature.generics.params.iter().find(is_generic) {
        return refuse(parameter, "a generic method", "take a `&dyn Trait` or a concrete type");
    }
    let mut finder = Undispatchable(None);
    for input in &signature.inputs {
        if let FnArg::Typed(parameter) = input {
            finder.visit_type(&parameter.ty);
        }
    }
    finder.visit_return_type(&signature.output);
    match finder.0 {
        Some(ty @ Type::ImplTrait(_)) => {
            refuse(ty, "`impl Trait` in a method", "use `&dyn` or `Box<dyn ..>`")
        }
        Some(ty) => refuse(ty, "`Self` in a method's parameters or result", "use `Box<dyn ..>`"),
        None => Ok(()),
    }
}

/// The first `Self` or `impl Trait`. `Self::Item` is neither.
struct Undispatchable<'a>(Option<&'a Type>);

impl<'a> Visit<'a> for Undispatchable<'a> {
    fn visit_type(&mut self, ty: &'a Type) {
        match ty {
            Type::ImplTrait(_) => self.0 = self.0.or(Some(ty)),
            Type::Path(_) if is_self(ty) => self.0 = self.0.or(Some(ty)),
            Type::Path(path) if path.qself.is_some() => self.visit_path(&path.path),
            _ => visit::visit_type(self, ty),
        }
    }
}
