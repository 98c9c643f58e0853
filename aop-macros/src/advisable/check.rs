//! Finds what keeps `dyn Trait` from compiling, to say so once and on the right token.

use syn::visit::{self, Visit};
use syn::{
    Attribute, FnArg, GenericArgument, GenericParam, Generics, ItemTrait, Path, ReceiverKind,
    Signature, TraitItem, TraitItemFn, Type, TypeParamBound, parse_quote,
};

use super::model::{bounds_on_self, is_self};
use super::signature::parse_receiver;
use crate::support::{Errors, is_named};
use crate::tokens::{self, refuse};

const OPT_OUT: &str = "or add `where Self: Sized`, which leaves the method out of the proxy";

pub fn is_sized_only(signature: &Signature) -> bool {
    let by_value = signature.receiver().is_some_and(|receiver| match &receiver.kind {
        ReceiverKind::Value => true,
        ReceiverKind::Typed(_, ty) => is_self(ty),
        _ => false,
    });
    by_value || is_sized(&signature.generics)
}

fn is_sized(generics: &Generics) -> bool {
    tokens::traits(bounds_on_self(generics)).any(|it| it.ident == "Sized")
}

/// The name of a trait without arguments that, by its path, may be the standard library's.
pub fn standard_name(path: &Path) -> Option<String> {
    let (first, last) = (path.segments.first()?, path.segments.last()?);
    let may_be_std = path.segments.len() == 1 || first.ident == "std" || first.ident == "core";
    (may_be_std && last.arguments.is_none()).then(|| last.ident.to_string())
}

pub fn supertrait(bound: &TypeParamBound) -> syn::Result<()> {
    let TypeParamBound::Trait(bound) = bound else { return Ok(()) };
    if let Some(binder) = &bound.lifetimes {
        return refuse(
            binder,
            "a proxy cannot advise a supertrait under `for<..>`: give this trait the lifetime \
             parameter instead",
        );
    }
    let mut arguments = bound.path.segments.iter().flat_map(tokens::arguments);
    let is_tied = |it: &&GenericArgument| {
        matches!(it, GenericArgument::AssocType(_)) && tokens::mentions_ident(it, "Self")
    };
    if let Some(binding) = arguments.find(is_tied) {
        return refuse(
            binding,
            "a trait object does not learn a supertrait's type from `Self`: leave the type open \
             and use it directly, as in `Self::Item`",
        );
    }
    let name = standard_name(&bound.path).unwrap_or_default();
    let cure = match name.as_str() {
        "Clone" => "use `dyn_clone::DynClone`, whose proxies clone with their advice",
        "Sized" | "Copy" | "Default" | "PartialEq" | "Eq" | "PartialOrd" | "Ord" => "remove it",
        // Unlike the others it is not in the prelude, so a bare `Hash` may be the user's.
        "Hash" if bound.path.segments.len() > 1 => "remove it",
        _ => return Ok(()),
    };
    refuse(bound, format!("a proxy is a trait object, which `{name}` rules out: {cure}"))
}

/// Checks any item but a method.
pub fn item(item: &TraitItem) -> syn::Result<()> {
    match item {
        TraitItem::Const(constant) => refuse(
            &constant.ident,
            "a proxy is a trait object, which cannot have associated constants: make this a \
             method that takes `&self`",
        ),
        TraitItem::Type(it) if !it.generics.params.is_empty() => refuse(
            &it.generics,
            "a proxy is a trait object, which cannot have generic associated types: move the \
             parameters to the trait",
        ),
        TraitItem::Type(it) if is_sized(&it.generics) => refuse(
            &it.generics.where_clause,
            "a proxy cannot take this type from its target, which is a trait object: remove the \
             bound, or move the type to a trait of its own",
        ),
        TraitItem::Macro(call) => refuse(
            &call.mac.path,
            "`#[advisable]` cannot see the methods that this macro writes: let the macro write \
             the whole trait, `#[advisable]` included",
        ),
        _ => Ok(()),
    }
}

/// Reports this macro's attributes where they would have no effect.
pub fn helpers(method: &TraitItemFn, errors: &mut Errors) {
    let mut forbid = |attributes: &[Attribute], name: &str, message: &str| {
        attributes.iter().filter(|it| is_named(it, name)).for_each(|it| errors.at(it, message));
    };
    let on_parameter = "`#[sensitive]` goes on a parameter: `#[sensitive] password: &str`";
    forbid(&method.attrs, "sensitive", on_parameter);
    if is_sized_only(&method.sig) {
        let message = "no advice can run on this method, since a trait object cannot call it: \
                       remove the annotation, or take `&self` without `where Self: Sized`";
        forbid(&method.attrs, "annotate", message);
    }
    for input in &method.sig.inputs {
        let attributes = match input {
            FnArg::Typed(parameter) => &parameter.attrs,
            FnArg::Receiver(receiver) => {
                forbid(&receiver.attrs, "sensitive", "advice never prints `self`: remove this");
                &receiver.attrs
            }
        };
        let message = "a parameter cannot be annotated: annotate the method, or the parameter's \
                       type and match that with `@args(..)`";
        forbid(attributes, "annotate", message);
        forbid(attributes, "boxed_future", "`#[boxed_future]` goes on the method");
    }
}

/// Leaves a method out of the trait object.
pub fn set_aside(signature: &mut Signature) {
    let predicates = &mut signature.generics.make_where_clause().predicates;
    predicates.push(parse_quote!(Self: ::core::marker::Sized));
}

/// Keeps the compiler from repeating, at each `dyn Trait`, what [`dispatchable`] reports.
pub fn set_aside_refused(declared: &mut ItemTrait, has_async_trait: bool) {
    for item in &mut declared.items {
        let TraitItem::Fn(TraitItemFn { sig, .. }) = item else { continue };
        let rewritten =
            Signature { asyncness: sig.asyncness.filter(|_| !has_async_trait), ..sig.clone() };
        if !is_sized_only(sig) && dispatchable(&rewritten).is_err() {
            set_aside(sig);
        }
    }
}

pub fn dispatchable(signature: &Signature) -> syn::Result<()> {
    let refuse = |tokens: &dyn quote::ToTokens, what: &str, cure: &str| {
        let message =
            format!("a proxy is a trait object, which cannot have {what}: {cure}, {OPT_OUT}");
        refuse(tokens, message)
    };
    let Some(receiver) = signature.receiver() else {
        return refuse(&signature.ident, "a function without `self`", "take `&self`");
    };
    parse_receiver(receiver)?;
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
