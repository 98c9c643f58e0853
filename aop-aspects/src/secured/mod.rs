//! Role checks against the principal of the current task.

mod principal;

use aop_core::Advice;
use aop_core::meta::MethodSite;

pub use principal::Principal;

use crate::rules::BoxError;
use crate::simple_aspect::simple_aspect;

/// Lets a method run only for a [`Principal`] with the right roles.
///
/// Several on one method must all hold. One on a method replaces one on its type.
#[derive(Clone, Copy, Debug)]
pub struct Secured(Requirement);

#[derive(Clone, Copy, Debug)]
enum Requirement {
    Authenticated,
    Role(&'static str),
    AnyRole(&'static [&'static str]),
}

impl Secured {
    /// Admits any principal.
    pub const fn authenticated() -> Self {
        Self(Requirement::Authenticated)
    }

    /// Admits a principal that has `role`.
    pub const fn role(role: &'static str) -> Self {
        Self(Requirement::Role(role))
    }

    /// Admits a principal that has at least one of `roles`.
    pub const fn any_role(roles: &'static [&'static str]) -> Self {
        Self(Requirement::AnyRole(roles))
    }

    /// The roles of which one is needed, if any is.
    fn roles(&self) -> Option<&[&'static str]> {
        match &self.0 {
            Requirement::Authenticated => None,
            Requirement::Role(role) => Some(std::slice::from_ref(role)),
            Requirement::AnyRole(roles) => Some(roles),
        }
    }
}

/// Why a [`Secured`] method was not run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AccessDenied {
    /// No principal is in scope: HTTP's 401.
    #[error("access to `{method}` is denied: there is no principal")]
    #[non_exhaustive]
    NoPrincipal {
        /// The method, as `bean.method`.
        method: String,
    },
    /// The principal lacks a role: HTTP's 403.
    #[error("access to `{method}` is denied: `{principal}` lacks the role `{}`", roles.join("` or `"))]
    #[non_exhaustive]
    MissingRole {
        /// The method, as `bean.method`.
        method: String,
        /// The principal's name.
        principal: String,
        /// The roles of which one would have done.
        roles: Vec<&'static str>,
    },
}

simple_aspect! {
    /// Checks the roles of [`Secured`] methods, sync or async, and fails the call with
    /// [`AccessDenied`].
    ///
    /// ```
    /// use aop_aspects::{AccessDenied, Principal, Secured, SecurityAspect};
    /// use aop_core::prelude::*;
    ///
    /// #[advisable]
    /// trait Vault: Send + Sync {
    ///     #[annotate(Secured::role("teller"))]
    ///     fn open(&self) -> Result<u32, AccessDenied> {
    ///         Ok(100)
    ///     }
    /// }
    /// struct Steel;
    /// impl Vault for Steel {}
    ///
    /// let vault = ProxyFactory::new(Steel).aspect(SecurityAspect::new()).build::<dyn Vault>()?;
    /// assert!(vault.open().is_err());
    /// assert_eq!(Principal::new("desk-1").with_role("teller").enter(|| vault.open()), Ok(100));
    /// # Ok::<(), aop_core::WeaveError>(())
    /// ```
    pub struct SecurityAspect for Secured, order SECURED,
        weave |rules, aspect| rules.weave_repeatable(aspect, advise);
}

fn advise(_: &MethodSite, required: &[&Secured]) -> Result<Advice, BoxError> {
    let required: Vec<_> = required.iter().filter_map(|it| it.roles()).map(Vec::from).collect();
    if required.iter().any(Vec::is_empty) {
        return Err("`any_role` lists no role, so nobody could call it\n\
                    help: list one, or use `Secured::authenticated()`"
            .into());
    }
    Ok(Advice::before(move |at| check(at, &required)))
}

fn check(site: &MethodSite, required: &[Vec<&'static str>]) -> Result<(), AccessDenied> {
    let Some(principal) = Principal::current() else {
        return Err(AccessDenied::NoPrincipal { method: site.to_string() });
    };
    match required.iter().find(|roles| !roles.iter().any(|role| principal.has_role(role))) {
        None => Ok(()),
        Some(roles) => Err(AccessDenied::MissingRole {
            method: site.to_string(),
            principal: principal.name().to_owned(),
            roles: roles.clone(),
        }),
    }
}
