//! Recognises a method that returns a boxed future.

use proc_macro2::Ident;
use syn::{Attribute, GenericArgument, Meta, Type, TypeParamBound};

use crate::support::{Errors, is_named};
use crate::tokens::{self, bare, inside, last_segment};

#[derive(Clone, Copy, PartialEq)]
pub enum Threads {
    Local,
    Send,
    SendAndSync,
}

pub struct BoxedFuture {
    pub threads: Threads,
    /// Whether `Unpin` is among the bounds inside the box.
    pub is_unpin: bool,
    /// What it may borrow for: a name, `_` or `static`.
    pub lifetime: Ident,
    /// `None` where an alias hides it.
    pub output: Option<Type>,
}

fn lifetime_or_static(lifetime: Option<&syn::Lifetime>) -> Ident {
    let forever = || Ident::new("static", proc_macro2::Span::call_site());
    lifetime.map_or_else(forever, |lifetime| lifetime.ident.clone())
}

impl BoxedFuture {
    pub fn find(output: &Type, attributes: &[Attribute], errors: &mut Errors) -> Option<Self> {
        let is_mark = |it: &Attribute| is_named(it, "boxed_future");
        let marked = attributes.iter().find(|it| is_mark(it)).map(|it| match &it.meta {
            Meta::Path(_) => Threads::Send,
            Meta::List(list) if list.tokens.to_string().replace(' ', "") == "?Send" => {
                Threads::Local
            }
            other => {
                errors.at(other, "write `#[boxed_future]` or `#[boxed_future(?Send)]`");
                Threads::Send
            }
        });
        let found = Self::spelled_out(output).or_else(|| Self::aliased(output, marked));
        if let (None, Some(mark)) = (&found, attributes.iter().find(|it| is_mark(it))) {
            errors.at(
                mark,
                "`#[boxed_future]` is for a method that returns an alias of \
                 `Pin<Box<dyn Future>>`: remove it",
            );
        }
        found
    }

    fn spelled_out(output: &Type) -> Option<Self> {
        let Type::TraitObject(object) = inside(inside(output, "Pin")?, "Box")? else { return None };
        let future = tokens::traits(&object.bounds).find(|it| it.ident == "Future")?;
        let has = |name| tokens::traits(&object.bounds).any(|it| it.ident == name);
        let lifetime = object.bounds.iter().find_map(|bound| match bound {
            TypeParamBound::Lifetime(lifetime) => Some(lifetime),
            _ => None,
        });
        Some(Self {
            threads: match (has("Send"), has("Sync")) {
                (true, true) => Threads::SendAndSync,
                (true, false) => Threads::Send,
                (false, _) => Threads::Local,
            },
            is_unpin: has("Unpin"),
            lifetime: lifetime_or_static(lifetime),
            output: tokens::binding(future, "Output").cloned(),
        })
    }

    fn aliased(output: &Type, marked: Option<Threads>) -> Option<Self> {
        let alias = last_segment(bare(output))?;
        let by_name = match alias.ident.to_string().as_str() {
            "BoxFuture" | "BoxedFuture" => Some(Threads::Send),
            "LocalBoxFuture" | "LocalBoxedFuture" => Some(Threads::Local),
            _ => None,
        };
        let lifetime = tokens::arguments(alias).find_map(|argument| match argument {
            GenericArgument::Lifetime(lifetime) => Some(lifetime),
            _ => None,
        });
        Some(Self {
            threads: marked.or(by_name)?,
            is_unpin: false,
            lifetime: lifetime_or_static(lifetime),
            output: None,
        })
    }

    /// Whether `#[async_trait]` wrote it, so that calling the method does nothing by itself.
    pub fn is_inert(&self) -> bool {
        self.lifetime == "async_trait"
    }
}
