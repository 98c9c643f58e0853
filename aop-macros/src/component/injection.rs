//! Fields and parameters that the container fills: `#[autowired]` and `#[value]`.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Attribute, FnArg, Ident, LitStr, Pat, Signature, Type};

use super::options::value;
use super::{arguments, take_attributes};
use crate::support::{Errors, cfgs, is_named, location, runtime};

pub enum Supply {
    Beans { qualifiers: Vec<TokenStream> },
    Value(LitStr),
    Prefix(LitStr),
}

impl Supply {
    /// Strips the attributes. `None` if there are none.
    pub fn take(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Option<Self> {
        let marks = take_attributes(attributes, &["autowired", "value"]);
        if let Some(second) = marks.get(1) {
            errors.at(second, "one `#[autowired]` or `#[value]` is enough: remove this one");
        }
        let mark = marks.first()?;
        let parsed = if is_named(mark, "value") {
            Self::value(mark)
        } else {
            Self::autowired(arguments(mark, errors))
        };
        Some(errors.check(parsed).unwrap_or(Self::Beans { qualifiers: Vec::new() }))
    }

    fn autowired(args: TokenStream) -> syn::Result<Self> {
        let aop = runtime();
        let mut qualifiers = Vec::new();
        let key = |meta: syn::meta::ParseNestedMeta<'_>| {
            if !meta.path.is_ident("qualifier") {
                return Err(meta.error(
                    "`#[autowired]` has one key, `qualifier = \"name\"` or `qualifier = \
                     Annotation`; the type says the rest, as in `Option<Arc<T>>` or `Lazy<T>`",
                ));
            }
            qualifiers.push(if meta.input.peek2(LitStr) {
                let text: LitStr = value(&meta, "\"name\"")?;
                quote!(::core::convert::From::from(#text))
            } else {
                let annotation: Type = value(&meta, "\"name\"")?;
                quote!(#aop::context::Qualifier::annotation::<#annotation>())
            });
            Ok(())
        };
        if let Ok(text) = syn::parse2::<LitStr>(args.clone()) {
            let message = format!("write `qualifier = {}`", text.token());
            return Err(syn::Error::new_spanned(text, message));
        }
        syn::meta::parser(key).parse2(args)?;
        Ok(Self::Beans { qualifiers })
    }

    fn value(mark: &Attribute) -> syn::Result<Self> {
        if let Ok(template) = mark.parse_args() {
            return Ok(Self::Value(template));
        }
        let pair = mark.parse_args::<syn::MetaNameValue>().ok();
        let prefix = pair.filter(|pair| pair.path.is_ident("prefix"));
        let prefix = prefix.and_then(|pair| syn::parse2(pair.value.into_token_stream()).ok());
        let usage = "write `#[value(\"${key}\")]`, `#[value(\"${key:default}\")]` or \
                     `#[value(prefix = \"key\")]`";
        prefix.map(Self::Prefix).ok_or_else(|| syn::Error::new_spanned(mark, usage))
    }
}

/// One field or parameter. Its code uses a `Plan` called `__plan` and an `Injector` called `__from`.
pub struct Point {
    pub variable: Ident,
    pub cfgs: TokenStream,
    pub label: String,
    pub span: Span,
    pub ty: TokenStream,
    pub supply: Supply,
}

impl Point {
    /// Strips the attributes from the parameters of a function of `owner`.
    pub fn of_parameters(
        signature: &mut Signature,
        owner: &Type,
        errors: &mut Errors,
    ) -> Vec<Self> {
        let mut points = Vec::new();
        for (index, input) in signature.inputs.iter_mut().enumerate() {
            let FnArg::Typed(parameter) = input else { continue };
            let supply = Supply::take(&mut parameter.attrs, errors);
            if let Type::ImplTrait(_) | Type::Reference(_) = &*parameter.ty {
                errors
                    .at(&parameter.ty, "take an owned type, such as `Arc<dyn Trait>` or `String`");
            }
            points.push(Self {
                variable: variable(index),
                cfgs: cfgs(&parameter.attrs),
                label: match &*parameter.pat {
                    Pat::Ident(name) => name.ident.unraw().to_string(),
                    _ => format!("argument {index}"),
                },
                span: parameter.pat.span(),
                ty: without_self(parameter.ty.to_token_stream(), owner),
                supply: supply.unwrap_or(Supply::Beans { qualifiers: Vec::new() }),
            });
        }
        if !signature.generics.params.is_empty() {
            errors.at(&signature.generics, "the container cannot choose these: name the types");
        }
        points
    }

    /// Adds it to the plan.
    pub fn declare(&self) -> TokenStream {
        let Self { variable, cfgs, label, ty, .. } = self;
        let (aop, source) = (runtime(), location(self.span));
        let private = respan(quote!(#aop::__private::context), ty.span());
        let argument = match &self.supply {
            Supply::Beans { qualifiers } => {
                quote!(__plan.inject::<#ty>(#label, #source, ::std::vec![#(#qualifiers),*]))
            }
            Supply::Value(template) => {
                let reader = quote_spanned!(ty.span()=> #private::Probe::<#ty>::NEW.reader());
                quote!(__plan.read(#label, #source, #template, #reader))
            }
            Supply::Prefix(prefix) => {
                quote!(__plan.read(#label, #source, #prefix, <#ty as #private::Bind>::bind))
            }
        };
        quote!(#cfgs let #variable = #argument;)
    }

    /// Shadows the variable with its value.
    pub fn fill(&self) -> TokenStream {
        let Self { variable, cfgs, .. } = self;
        quote!(#cfgs let #variable = #variable.take(__from)?;)
    }

    /// The variable, as an argument.
    pub fn pass(&self) -> TokenStream {
        let Self { variable, cfgs, .. } = self;
        quote!(#cfgs #variable)
    }
}

/// A `Recipe` whose factory fills `points` and evaluates `made`, a `Result<Arc<T>, BoxError>`.
/// An error about `T` points at `span`.
pub fn recipe(points: &[Point], is_async: bool, made: TokenStream, span: Span) -> TokenStream {
    let aop = runtime();
    let (declared, filled) = (points.iter().map(Point::declare), points.iter().map(Point::fill));
    let (make, made) = if is_async {
        (Ident::new("make_async", span), quote!(async move { #made }))
    } else {
        (Ident::new("make", span), made)
    };
    quote! {{
        #[allow(unused_mut)]
        let mut __plan = <#aop::__private::context::Plan as ::core::default::Default>::default();
        #(#declared)*
        __plan.#make(move |__from| {
            #(#filled)*
            ::core::result::Result::Ok(#made)
        })
    }}
}

pub fn variable(index: usize) -> Ident {
    format_ident!("__argument{index}")
}

/// `tokens` with each `Self` written out, for use outside the impl.
pub fn without_self(tokens: TokenStream, owner: &impl ToTokens) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(name) if name == "Self" => owner.to_token_stream(),
        TokenTree::Group(old) => {
            let mut new = Group::new(old.delimiter(), without_self(old.stream(), owner));
            new.set_span(old.span());
            new.into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

/// Moves a path to `span`, so that errors in an expression that starts with it point there.
pub fn respan(path: TokenStream, span: Span) -> TokenStream {
    let moved = path.into_iter().map(|mut token| {
        token.set_span(span);
        token
    });
    moved.collect()
}
