//! Searching and rewriting types as tokens, which also reaches inside macro calls.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{PathSegment, Type};

/// An error that points at `tokens`.
pub fn refuse<T>(tokens: impl ToTokens, message: impl std::fmt::Display) -> syn::Result<T> {
    Err(syn::Error::new_spanned(tokens, message))
}

/// Makes the compiler report errors about `generated` at the whole of `written`. It then merges
/// them with those about `written` itself.
pub fn blame(generated: TokenStream, written: &impl ToTokens) -> TokenStream {
    let spans: Vec<_> = written.to_token_stream().into_iter().map(|it| it.span()).collect();
    let moved = generated.into_iter().enumerate().map(|(index, mut token)| {
        let span = if index == 0 { spans.first() } else { spans.last() };
        token.set_span(span.copied().unwrap_or(token.span()));
        token
    });
    moved.collect()
}

/// An expression for a `Vec` of `items`, which may carry `#[cfg]`. It needs no prelude.
pub fn vector(items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let items = items.into_iter();
    quote!(<::std::vec::Vec<_> as ::core::convert::From<_>>::from([#(#items),*]))
}

/// A name met in a type.
pub enum Name<'a> {
    Lifetime(&'a Ident),
    Other(&'a Ident),
}

/// Copies `tokens`, with each name for which `replace` gives a replacement swapped for it. For a
/// lifetime, the replacement is the name without its apostrophe.
pub fn rewrite(
    tokens: &impl ToTokens,
    replace: &mut dyn FnMut(Name<'_>) -> Option<TokenStream>,
) -> TokenStream {
    let mut output = TokenStream::new();
    let mut follows_apostrophe = false;
    for token in tokens.to_token_stream() {
        let replacement = match &token {
            TokenTree::Ident(ident) if follows_apostrophe => replace(Name::Lifetime(ident)),
            TokenTree::Ident(ident) => replace(Name::Other(ident)),
            TokenTree::Group(group) => {
                let mut copy = Group::new(group.delimiter(), rewrite(&group.stream(), replace));
                copy.set_span(group.span());
                Some(copy.into_token_stream())
            }
            _ => None,
        };
        follows_apostrophe = matches!(&token, TokenTree::Punct(it) if it.as_char() == '\'');
        output.extend(replacement.unwrap_or_else(|| token.into()));
    }
    output
}

pub fn mentions(tokens: &impl ToTokens, wanted: impl Fn(Name<'_>) -> bool) -> bool {
    let mut found = false;
    rewrite(tokens, &mut |name| {
        found |= wanted(name);
        None
    });
    found
}

pub fn mentions_ident(tokens: &impl ToTokens, wanted: &str) -> bool {
    mentions(tokens, |name| matches!(name, Name::Other(ident) if ident == wanted))
}

pub fn mentions_lifetime(tokens: &impl ToTokens, wanted: &Ident) -> bool {
    mentions(tokens, |name| matches!(name, Name::Lifetime(ident) if ident == wanted))
}

pub fn replace_self(tokens: &impl ToTokens, with: &impl ToTokens) -> TokenStream {
    rewrite(tokens, &mut |name| {
        matches!(name, Name::Other(ident) if ident == "Self").then(|| with.to_token_stream())
    })
}

/// The type without parentheses, or the invisible ones that `macro_rules!` adds.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        other => other,
    }
}

/// The `Name<..>` at the end of a path type.
pub fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match bare(ty) {
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

pub fn arguments(segment: &PathSegment) -> impl Iterator<Item = &syn::GenericArgument> {
    let list = match &segment.arguments {
        syn::PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    };
    list.into_iter().flatten()
}

/// The `T` of a type written `Wrapper<T>`.
pub fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    match arguments(last_segment(ty).filter(|last| last.ident == wrapper)?).next()? {
        syn::GenericArgument::Type(inner) => Some(bare(inner)),
        _ => None,
    }
}

/// The `Name<..>` at the end of each trait among `bounds`.
pub fn traits<'a>(
    bounds: impl IntoIterator<Item = &'a syn::TypeParamBound>,
) -> impl Iterator<Item = &'a PathSegment> {
    bounds.into_iter().filter_map(|bound| match bound {
        syn::TypeParamBound::Trait(bound) => bound.path.segments.last(),
        _ => None,
    })
}

/// The `T` of `Trait<name = T>`.
pub fn binding<'a>(segment: &'a PathSegment, name: &str) -> Option<&'a Type> {
    arguments(segment).find_map(|argument| match argument {
        syn::GenericArgument::AssocType(binding) if binding.ident == name => Some(&binding.ty),
        _ => None,
    })
}

/// Adds `argument` inside the angle brackets at the end of `path`.
pub fn push_argument(path: &mut syn::Path, argument: syn::GenericArgument) {
    let Some(last) = path.segments.last_mut() else { return };
    if last.arguments.is_none() {
        last.arguments = syn::PathArguments::AngleBracketed(syn::parse_quote!(<>));
    }
    if let syn::PathArguments::AngleBracketed(list) = &mut last.arguments {
        list.args.push(argument);
    }
}
