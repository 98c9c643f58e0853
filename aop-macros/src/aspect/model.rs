//! An aspect's `impl` block, parsed and checked.

use proc_macro2::TokenStream;
use syn::{
    GenericParam, Ident, ImplItem, ImplItemFn, ItemImpl, ReceiverKind, ReturnType, Safety,
    Signature, Type, parse_quote,
};

use super::attribute::{Arguments, Kind};
use super::flow::Flow;
use super::parameters::{self, GENERIC, INTRODUCTION, Parameter, Role, Wanted};
use crate::support::{Errors, cfgs};
use crate::tokens::{bare, inside, last_segment, refuse};

pub struct Aspect {
    pub ty: Type,
    pub members: Vec<Member>,
    /// Named pointcuts with a mistake of their own, which is not to be blamed on their users.
    pub has_broken_pointcut: bool,
}

/// One attribute on one method.
pub struct Member {
    pub arguments: Arguments,
    pub name: Ident,
    pub cfgs: TokenStream,
    pub is_async: bool,
    pub parameters: Vec<Parameter>,
    pub output: Type,
    /// What the body of an around advice does with its invocation.
    pub flow: Option<Flow>,
}

impl Aspect {
    /// Strips the advice attributes from `block`.
    pub fn take(block: &mut ItemImpl, errors: &mut Errors) -> Self {
        let mut aspect =
            Self { ty: (*block.self_ty).clone(), members: Vec::new(), has_broken_pointcut: false };
        for item in &mut block.items {
            let ImplItem::Fn(method) = item else { continue };
            let (ours, others) = std::mem::take(&mut method.attrs)
                .into_iter()
                .partition::<Vec<_>, _>(|it| Kind::of(it).is_some());
            method.attrs = others;
            for (kind, attribute) in ours.iter().filter_map(|it| Some((Kind::of(it)?, it))) {
                let member =
                    Arguments::parse(kind, attribute).and_then(|it| Member::parse(it, method));
                aspect.has_broken_pointcut |= kind == Kind::Pointcut && member.is_err();
                aspect.members.extend(errors.check(member));
            }
            // Inlined into its caller, an around's first `proceed` needs no bookkeeping.
            let is_around = ours.iter().any(|it| Kind::of(it) == Some(Kind::Around));
            if is_around && !method.attrs.iter().any(|it| it.path().is_ident("inline")) {
                method.attrs.push(parse_quote!(#[inline]));
            }
            if !ours.is_empty() {
                // The signature is dictated by what the advice binds, not by what its body uses.
                method.attrs.push(parse_quote!(#[allow(
                    dead_code, unused_variables, clippy::unused_self, clippy::unused_async,
                    clippy::ptr_arg, clippy::trivially_copy_pass_by_ref, clippy::unnecessary_wraps,
                    clippy::needless_pass_by_value, clippy::borrowed_box, clippy::ref_option,
                    clippy::missing_const_for_fn
                )]));
            }
        }
        aspect
    }
}

impl Member {
    fn parse(arguments: Arguments, method: &ImplItemFn) -> syn::Result<Self> {
        let signature = &method.sig;
        check_outline(arguments.kind, signature)?;
        let output = match &signature.output {
            ReturnType::Type(_, ty) => (**ty).clone(),
            ReturnType::Default => parse_quote!(()),
        };
        let parameters = parameters::parse(signature, &arguments)?;
        let call = parameters.iter().find(|it| matches!(it.role, Role::Invocation));
        let member = Self {
            flow: call.map(|call| Flow::of(&method.block, call.ident.as_ref())),
            arguments,
            name: signature.ident.clone(),
            cfgs: cfgs(&method.attrs),
            is_async: signature.asyncness.is_some(),
            parameters,
            output,
        };
        member.check(signature).map(|()| member)
    }

    fn check(&self, signature: &Signature) -> syn::Result<()> {
        let has_output = !matches!(bare(&self.output), Type::Tuple(it) if it.elems.is_empty());
        let output: &dyn quote::ToTokens = if has_output { &self.output } else { &self.name };
        let named = last_segment(&self.output).map(|last| last.ident.to_string());
        let is_result = named.as_ref().is_some_and(|name| name.ends_with("Result"));
        let is_primitive = named.as_ref().is_some_and(|name| {
            name.starts_with(char::is_lowercase)
                || ["String", "Option", "Vec"].contains(&name.as_str())
        });
        let is_wrong =
            |expected: bool| !is_result && !expected && (is_primitive || named.is_none());
        let mut calls = self.parameters.iter().filter(|it| matches!(it.role, Role::Invocation));
        match self.arguments.kind {
            Kind::Around if is_wrong(false) => refuse(
                output,
                "an around advice returns the `Outcome` of `call.proceed()`, or `Result<Outcome, \
                 E>` if it can fail",
            ),
            Kind::Around if self.flow.is_none() && !is_result => refuse(
                &self.name,
                "an around advice needs the call to get an `Outcome` from: add `call: &mut \
                 Invocation<'_>`, or `call: &mut AsyncInvocation<'_>` in an `async fn`",
            ),
            Kind::Around => calls.nth(1).map_or(Ok(()), |it| {
                refuse(&it.declared, "an advice has one invocation: remove this parameter")
            }),
            Kind::Pointcut => {
                match self.parameters.iter().find(|it| !matches!(it.role, Role::Bound(_))) {
                    Some(other) => refuse(
                        &other.declared,
                        "a named pointcut takes only the values that it binds",
                    ),
                    None => Ok(()),
                }
            }
            Kind::Introduce if signature.asyncness.is_some() => {
                refuse(signature.asyncness, "an introduction cannot be async")
            }
            Kind::Introduce if inside(&self.output, "Arc").is_none() => refuse(
                output,
                "an introduction returns the delegate for one bean, as `Arc<dyn Trait>`",
            ),
            Kind::Introduce => {
                self.parameters.get(1).map_or(Ok(()), |it| refuse(&it.declared, INTRODUCTION))
            }
            _ if is_wrong(!has_output) || named.as_deref() == Some("Outcome") => refuse(
                output,
                "this advice returns nothing, or `Result<(), E>` if it can fail; only `#[around]` \
                 can replace the value",
            ),
            _ => Ok(()),
        }
    }

    /// The parameters that the pointcut must bind.
    pub fn bound(&self) -> impl Iterator<Item = (&Parameter, &Wanted)> {
        let parameters = self.parameters.iter().filter(|_| self.arguments.kind != Kind::Introduce);
        parameters.filter_map(|parameter| match &parameter.role {
            Role::Bound(wanted) => Some((parameter, wanted)),
            _ => None,
        })
    }
}

fn check_outline(kind: Kind, signature: &Signature) -> syn::Result<()> {
    let is_generic = |it: &&GenericParam| !matches!(it, GenericParam::Lifetime(_));
    if let Some(parameter) = signature.generics.params.iter().find(is_generic) {
        return refuse(parameter, GENERIC);
    } else if let Safety::Unsafe(keyword) = &signature.safety {
        return refuse(keyword, "advice cannot be `unsafe`, since no caller could vouch for it");
    }
    match signature.receiver() {
        _ if kind == Kind::Pointcut => Ok(()),
        Some(syn::Receiver { kind: ReceiverKind::Reference(_, _, None), .. }) => Ok(()),
        Some(other) => refuse(
            other,
            "advice takes `&self`, since calls share the aspect: keep its state in an atomic or a \
             `Mutex`",
        ),
        None => refuse(&signature.ident, "advice takes `&self` as its first parameter"),
    }
}
