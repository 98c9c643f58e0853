//! What each parameter of an advice method receives.

use syn::ext::IdentExt;
use syn::{FnArg, GenericArgument, Ident, Pat, PatType, Signature, Type};

use super::attribute::{Arguments, Kind};
use crate::tokens::{self, Name, bare, last_segment, mentions, refuse};

pub const GENERIC: &str =
    "advice cannot be generic: bind a concrete type, or `&dyn Debug` for any type";
pub const INTRODUCTION: &str =
    "an introduction takes `&self`, and may take the bean's name as a `&str`";

/// What a parameter that takes a value asks for.
pub enum Wanted {
    /// `&T`.
    Typed(Box<Type>),
    /// `Value<'_>` or `&dyn Debug`.
    Any,
    Failure,
    Panic,
    DynError {
        is_shared: bool,
    },
}

impl Wanted {
    pub fn typed(&self) -> Option<&Type> {
        match self {
            Self::Typed(ty) => Some(ty),
            _ => None,
        }
    }
}

pub enum Role {
    JoinPoint,
    Invocation,
    Ending,
    Bound(Wanted),
    Returned(Wanted),
    Thrown(Wanted),
}

pub struct Parameter {
    pub ident: Option<Ident>,
    pub role: Role,
    pub is_reference: bool,
    pub declared: PatType,
}

impl Parameter {
    pub fn name(&self) -> String {
        self.ident.as_ref().map_or_else(|| "_".to_owned(), |ident| ident.unraw().to_string())
    }
}

pub fn parse(signature: &Signature, arguments: &Arguments) -> syn::Result<Vec<Parameter>> {
    let typed = signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(parameter),
        FnArg::Receiver(_) => None,
    });
    if let Some(named) = &arguments.result
        && !typed.clone().any(|it| ident_of(it).is_some_and(|it| it.unraw() == named.value()))
    {
        let name = named.value();
        return refuse(named, format!("this advice has no parameter `{name}`: add `{name}: &T`"));
    }
    typed.map(|declared| parse_one(declared, signature.asyncness.is_some(), arguments)).collect()
}

fn ident_of(parameter: &PatType) -> Option<&Ident> {
    match &*parameter.pat {
        Pat::Ident(pattern) => Some(&pattern.ident),
        _ => None,
    }
}

fn parse_one(declared: &PatType, is_async: bool, arguments: &Arguments) -> syn::Result<Parameter> {
    let (ty, kind, ident) = (&declared.ty, arguments.kind, ident_of(declared));
    let (referent, is_reference, is_mut) = match bare(ty) {
        Type::Reference(it) => (bare(&it.elem), true, it.mutability.is_some()),
        other => (other, false, false),
    };
    let name = last_segment(referent).map(|last| last.ident.to_string()).unwrap_or_default();
    let is_result =
        ident.zip(arguments.result.as_ref()).is_some_and(|(it, named)| it.unraw() == named.value());
    if kind == Kind::Introduce && !(is_reference && !is_mut && name == "str") {
        return refuse(declared, INTRODUCTION);
    } else if tokens::mentions_ident(ty, "impl") {
        return refuse(ty, GENERIC);
    }
    let invocation = if is_async { "AsyncInvocation" } else { "Invocation" };
    let role = match name.as_str() {
        "JoinPoint" if kind == Kind::Around => {
            return refuse(
                ty,
                format!(
                    "an around advice gets this from its `{invocation}`: use `call.join_point()`"
                ),
            );
        }
        "JoinPoint" if !is_reference || is_mut => return refuse(ty, "take it as `&JoinPoint<'_>`"),
        "JoinPoint" => Role::JoinPoint,
        "Invocation" | "AsyncInvocation" if kind != Kind::Around => {
            return refuse(
                ty,
                "only `#[around]` advice can proceed: take `&JoinPoint<'_>` instead",
            );
        }
        "Invocation" | "AsyncInvocation" if name != invocation || !is_mut => {
            let advice = if is_async { "an `async fn`" } else { "a plain `fn`" };
            return refuse(ty, format!("{advice} takes the call as `&mut {invocation}<'_>`"));
        }
        "Invocation" | "AsyncInvocation" => Role::Invocation,
        "Ending" if kind == Kind::After => Role::Ending,
        "Ending" if !is_reference => {
            return refuse(
                ty,
                "only `#[after]` advice is told the `Ending`: remove this parameter",
            );
        }
        "Value" | "Failure"
            if !is_reference && !mentions(ty, |it| matches!(it, Name::Lifetime(_))) =>
        {
            return refuse(ty, format!("write `{name}<'_>`, or `&{name}` for a type of your own"));
        }
        _ if ident.is_none() => {
            return refuse(
                &declared.pat,
                "a pointcut binds parameters by name: give this one a name",
            );
        }
        _ if is_mut => {
            return refuse(
                ty,
                "advice reads values through `&`; to change one, use `#[around]` with \
                 `call.argument_mut(..)` or `call.value_mut()`",
            );
        }
        _ => {
            let is_thrown = is_result && kind == Kind::AfterThrowing;
            let wanted = wanted(ty, referent, is_reference, is_thrown, is_async)?;
            match wanted {
                _ if is_thrown => Role::Thrown(wanted),
                _ if is_result => Role::Returned(wanted),
                Wanted::Any if kind == Kind::Around => {
                    return refuse(
                        ty,
                        "an around advice binds only typed values; read any other with \
                         `call.join_point().argument(..)`",
                    );
                }
                _ => Role::Bound(wanted),
            }
        }
    };
    Ok(Parameter { ident: ident.cloned(), role, is_reference, declared: declared.clone() })
}

fn wanted(
    ty: &Type,
    referent: &Type,
    is_reference: bool,
    is_thrown: bool,
    is_async: bool,
) -> syn::Result<Wanted> {
    // The lifetime tells this crate's types from a user's, such as `serde_json::Value`.
    let is_ours = |name: &str| {
        last_segment(referent).is_some_and(|last| {
            last.ident == name
                && tokens::arguments(last).any(|it| matches!(it, GenericArgument::Lifetime(_)))
        })
    };
    if is_ours("Value") {
        return Ok(Wanted::Any);
    } else if is_ours("Failure") && is_thrown {
        return Ok(Wanted::Failure);
    } else if is_ours("Failure") {
        return refuse(
            ty,
            "a `Failure` comes from `#[after_throwing(\"..\", throwing = \"name\")]`",
        );
    } else if !is_reference {
        return refuse(ty, "advice borrows its values from the call: put `&` before this type");
    }
    if let Type::TraitObject(object) = referent {
        let has = |name| tokens::traits(&object.bounds).any(|it| it.ident == name);
        if is_async && !has("Sync") && (has("Debug") || has("Error")) {
            return refuse(
                ty,
                "an async advice's future must be `Send`: add `+ Send + Sync` to this `dyn`",
            );
        } else if has("Debug") {
            return Ok(Wanted::Any);
        } else if has("Error") && is_thrown {
            return Ok(Wanted::DynError { is_shared: has("Send") || has("Sync") });
        }
    }
    if is_thrown && last_segment(referent).is_some_and(|last| last.ident == "Panic") {
        return Ok(Wanted::Panic);
    }
    if mentions(referent, |name| matches!(name, Name::Lifetime(it) if it != "static"))
        || has_elided_reference(referent)
    {
        return refuse(
            ty,
            "advice cannot bind a type with a lifetime inside: take `&dyn Debug` or `Value<'_>` to \
             print it",
        );
    }
    Ok(Wanted::Typed(Box::new(referent.clone())))
}

fn has_elided_reference(ty: &Type) -> bool {
    struct Finder(bool);

    impl syn::visit::Visit<'_> for Finder {
        fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
            self.0 |= reference.lifetime.is_none();
        }

        // The references of `Fn(&str)` and `fn(&str)` are not borrowed by the value.
        fn visit_parenthesized_generic_arguments(
            &mut self,
            _: &syn::ParenthesizedGenericArguments,
        ) {
        }
        fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}
    }

    let mut finder = Finder(false);
    syn::visit::Visit::visit_type(&mut finder, ty);
    finder.0
}
