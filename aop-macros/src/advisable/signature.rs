//! A method that a proxy forwards, and what its lifetimes allow.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{
    FnArg, Lifetime, Pat, ReceiverKind, ReturnType, Signature, TraitItemFn, Type, WherePredicate,
    parse_quote,
};

use super::future::BoxedFuture;
use super::model::{bounds_on_self, is_self, is_str};
use crate::annotate::Annotations;
use crate::support::{Errors, cfgs, is_named};
use crate::tokens::{bare, inside, mentions_lifetime};

#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    Shared,
    Exclusive,
    Pinned,
    Boxed,
    PinnedBox,
    Counted,
}

pub struct Parameter {
    pub name: String,
    /// What the generated code calls it.
    pub local: Ident,
    pub ty: Type,
    pub cfgs: TokenStream,
    /// The conditions of `cfgs`.
    pub conditions: Vec<TokenStream>,
    pub is_sensitive: bool,
}

/// Whether a reference can be lent to the target for less than its whole lifetime.
#[derive(Clone, Copy)]
pub enum Loan {
    Yes,
    No,
    IfResultBorrowsNothing,
}

/// How the frame keeps an argument.
#[derive(Clone, Copy)]
pub enum Keeping {
    Held,
    Lent(Loan),
    LentMut(Loan),
    /// A `&str` that the method's future may not borrow.
    Copied,
}

pub struct Method {
    /// With the parameters renamed to their `local`s.
    pub signature: Signature,
    pub slot: usize,
    pub cfgs: TokenStream,
    pub receiver: Receiver,
    pub self_lifetime: Option<Ident>,
    pub parameters: Vec<Parameter>,
    pub output: Type,
    pub future: Option<BoxedFuture>,
    pub annotations: Annotations,
}

fn named(lifetime: Option<&Lifetime>) -> Option<Ident> {
    lifetime.map(|lifetime| lifetime.ident.clone()).filter(|name| name != "_")
}

pub fn parse_receiver(receiver: &syn::Receiver) -> syn::Result<(Receiver, Option<Ident>)> {
    let by_mutability = |is_mut: bool| if is_mut { Receiver::Exclusive } else { Receiver::Shared };
    let ty = match &receiver.kind {
        ReceiverKind::Reference(_, lifetime, mutability) => {
            return Ok((by_mutability(mutability.is_some()), named(lifetime.as_ref())));
        }
        ReceiverKind::Typed(_, ty) => Some(bare(ty)),
        _ => None,
    };
    match (ty, ty.and_then(|ty| inside(ty, "Pin"))) {
        (Some(Type::Reference(it)), _) if is_self(&it.elem) => {
            Ok((by_mutability(it.mutability.is_some()), named(it.lifetime.as_ref())))
        }
        (_, Some(Type::Reference(it))) if it.mutability.is_some() => {
            Ok((Receiver::Pinned, named(it.lifetime.as_ref())))
        }
        (_, Some(ty)) if inside(ty, "Box").is_some_and(is_self) => Ok((Receiver::PinnedBox, None)),
        (Some(ty), _) if inside(ty, "Box").is_some_and(is_self) => Ok((Receiver::Boxed, None)),
        (Some(ty), _) if inside(ty, "Arc").is_some_and(is_self) => Ok((Receiver::Counted, None)),
        _ => Err(syn::Error::new_spanned(
            receiver,
            "a proxy holds its target in an `Arc` or a `Box`, and cannot make this receiver from \
             those: use `&self`, `&mut self`, `Arc<Self>`, `Box<Self>`, `Pin<&mut Self>` or \
             `Pin<Box<Self>>`; or add `where Self: Sized`, which leaves the method out of the \
             proxy",
        )),
    }
}

impl Method {
    pub fn parse(mut method: TraitItemFn, slot: usize, errors: &mut Errors) -> Option<Self> {
        let (receiver, self_lifetime) = errors.check(parse_receiver(method.sig.receiver()?))?;
        let mut parameters = Vec::new();
        for input in &mut method.sig.inputs {
            let parameter = match input {
                FnArg::Typed(parameter) => parameter,
                FnArg::Receiver(receiver) => {
                    receiver.mutability = None;
                    receiver.attrs.clear();
                    continue;
                }
            };
            let local = format_ident!("__a{}", parameters.len(), span = Span::mixed_site());
            let is_sensitive = parameter.attrs.iter().any(|it| is_named(it, "sensitive"));
            parameter.attrs.retain(|attribute| attribute.path().is_ident("cfg"));
            let conditions = parameter.attrs.iter().filter_map(|it| it.meta.require_list().ok());
            parameters.push(Parameter {
                name: match &*parameter.pat {
                    // `#[async_trait]` puts such names in place of patterns.
                    Pat::Ident(it) if !it.ident.to_string().starts_with("__arg") => {
                        it.ident.unraw().to_string()
                    }
                    _ => "_".to_owned(),
                },
                local: local.clone(),
                ty: (*parameter.ty).clone(),
                cfgs: cfgs(&parameter.attrs),
                conditions: conditions.map(|list| list.tokens.clone()).collect(),
                is_sensitive,
            });
            *parameter.pat = parse_quote!(#local);
        }
        let output = match &method.sig.output {
            ReturnType::Type(_, ty) => (**ty).clone(),
            ReturnType::Default => parse_quote!(()),
        };
        Some(Self {
            slot,
            cfgs: cfgs(&method.attrs),
            receiver,
            self_lifetime,
            parameters,
            future: BoxedFuture::find(&output, &method.attrs, errors),
            output,
            annotations: Annotations::take(&mut method.attrs, errors),
            signature: method.sig,
        })
    }

    pub fn diverges(&self) -> bool {
        matches!(bare(&self.output), Type::Never(_))
    }

    pub fn borrows_self(&self) -> bool {
        matches!(self.receiver, Receiver::Shared | Receiver::Exclusive | Receiver::Pinned)
    }

    /// The lifetimes that `lifetime` is declared to outlive.
    fn bounds_of<'a>(&'a self, lifetime: &'a Ident) -> impl Iterator<Item = &'a Ident> {
        let generics = &self.signature.generics;
        let inline = generics.lifetimes().map(|it| (&it.lifetime, &it.bounds));
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let in_clause = predicates.filter_map(|predicate| match predicate {
            WherePredicate::Lifetime(it) => Some((&it.lifetime, &it.bounds)),
            _ => None,
        });
        let own = inline.chain(in_clause).filter(move |(bounded, _)| bounded.ident == *lifetime);
        own.flat_map(|(_, bounds)| bounds).map(|bound| &bound.ident)
    }

    fn future_lifetime(&self) -> Option<&Ident> {
        let written = &self.future.as_ref()?.lifetime;
        if written == "_" { self.self_lifetime.as_ref() } else { Some(written) }
    }

    pub fn outlives_future(&self, lifetime: &Ident) -> bool {
        let future = self.future_lifetime();
        lifetime == "static"
            || future == Some(lifetime)
            || self.bounds_of(lifetime).any(|bound| Some(bound) == future)
    }

    /// Whether the method's future may hold its receiver. One that is `'static` may hold an
    /// owned receiver because the proxy then asks for a `'static` target.
    pub fn future_holds_receiver(&self) -> bool {
        let Some(future) = &self.future else { return false };
        if !self.borrows_self() {
            let mut bounds = bounds_on_self(&self.signature.generics);
            return future.lifetime == "static"
                || bounds.any(|bound| mentions_lifetime(bound, &future.lifetime));
        }
        future.lifetime == "_"
            || self.self_lifetime.as_ref().is_some_and(|it| self.outlives_future(it))
    }

    pub fn receiver_loan(&self) -> Loan {
        self.self_lifetime.as_ref().map_or(Loan::IfResultBorrowsNothing, |named| self.loan(named))
    }

    fn loan(&self, lifetime: &Ident) -> Loan {
        let is_own = self.signature.generics.lifetimes().any(|it| it.lifetime.ident == *lifetime);
        let is_inside_an_argument =
            self.parameters.iter().any(|parameter| match bare(&parameter.ty) {
                Type::Reference(reference) => mentions_lifetime(&reference.elem, lifetime),
                other => mentions_lifetime(other, lifetime),
            });
        let is_bounded = self.bounds_of(lifetime).any(|it| Some(it) != self.future_lifetime());
        let may_be_in_result = self.self_lifetime.as_ref() == Some(lifetime)
            || !self.borrows_self()
            || mentions_lifetime(&self.output, lifetime);
        match (is_own && !is_inside_an_argument && !is_bounded, may_be_in_result) {
            (false, _) => Loan::No,
            (true, true) => Loan::IfResultBorrowsNothing,
            (true, false) => Loan::Yes,
        }
    }

    pub fn keeping(&self, parameter: &Parameter) -> Keeping {
        let Type::Reference(reference) = bare(&parameter.ty) else { return Keeping::Held };
        let lifetime = named(reference.lifetime.as_ref());
        let loan = match &lifetime {
            Some(name) if name == "static" => return Keeping::Held,
            Some(name) => self.loan(name),
            None if self.borrows_self() => Loan::Yes,
            None => Loan::IfResultBorrowsNothing,
        };
        let is_too_short = self.future_holds_receiver() && lifetime.is_none();
        match (reference.mutability, loan) {
            (Some(_), _) => Keeping::LentMut(loan),
            (None, Loan::Yes) if is_too_short && is_str(&reference.elem) => Keeping::Copied,
            (None, _) => Keeping::Lent(loan),
        }
    }

    /// The position of parameter number `index` once `#[cfg]` has removed some.
    pub fn position(&self, index: usize) -> TokenStream {
        let optional = self.parameters[..index].iter().filter(|it| !it.conditions.is_empty());
        let absent = optional.map(|Parameter { conditions, .. }| {
            quote!(::core::cfg!(not(all(#(#conditions),*))) as ::core::primitive::usize)
        });
        quote!(#index #(- (#absent))*)
    }
}
