//! `#[component]` on a struct: how to construct it, and the record that scans find.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, Ident, ItemStruct, LitStr};

use super::injection::{Point, Supply, recipe, respan, variable, without_self};
use super::options::Options;
use crate::support::{Errors, cfgs, location, runtime};

/// A field that starts as `Default`.
struct Unmarked {
    variable: Ident,
    cfgs: TokenStream,
    label: String,
    ty: TokenStream,
}

struct Model {
    injected: Vec<Point>,
    unmarked: Vec<Unmarked>,
    /// The struct expression, in terms of the fields' variables.
    value: TokenStream,
}

/// `stereotype` is the attribute's name. An `"aspect"` may have fields that only its user can
/// fill, since it can serve without a container.
pub fn expand_struct(args: TokenStream, mut item: ItemStruct, stereotype: &str) -> TokenStream {
    let mut errors = Errors::default();
    let options = Options::parse(args, stereotype, &mut errors);
    let model = Model::take(&mut item, &mut errors);
    let (aop, name) = (runtime(), &item.ident);
    let is_aspect = stereotype == "aspect";
    if !item.generics.params.is_empty() {
        // `#[aspect]` has a cure of its own for this.
        if !is_aspect {
            errors.at(
                &item.generics,
                "a component cannot be generic: remove the attribute, and return the type with \
                 its arguments from a `#[bean]` function",
            );
        }
        return quote!(#item #errors);
    }
    if let (Some(_), Some(field)) = (&options.prefix, model.injected.first()) {
        let message = "with `prefix`, every field comes from properties: remove this one's mark";
        errors.push(syn::Error::new(field.span, message));
    }

    let private = quote!(#aop::__private::context);
    let (recipe, checks) = match &options.prefix {
        // The struct stays a component, so that one mistake causes no further errors.
        _ if !errors.is_empty() => {
            (quote!(#private::Recipe::<Self>::impossible("it has errors")), None)
        }
        Some(prefix) => (bound_recipe(name, prefix), None),
        None => (model.recipe(name), Some(model.checks(name, is_aspect))),
    };
    let (text, source, opt_in) = (name.unraw().to_string(), location(name.span()), options.opt_in);
    quote! {
        #item
        #errors
        const _: () = {
            #[allow(unused_imports)]
            use #private::{NoConstructor as _, Otherwise as _, OtherwiseSized as _};
            #checks
            impl #aop::context::Component for #name {
                fn __definition() -> #aop::context::BeanDefinition {
                    let __recipe = #recipe;
                    let __builder = #private::declare(__recipe, #stereotype, #text, #source);
                    ::core::convert::From::from(__builder.__probe().mark_sized(__builder) #options)
                }
            }
            #aop::__private::inventory::submit! {
                #private::ComponentRecord {
                    module: ::core::module_path!(),
                    name: #text,
                    opt_in: #opt_in,
                    source: #source,
                    definition: <#name as #aop::context::Component>::__definition,
                }
            }
        };
    }
}

fn bound_recipe(name: &Ident, prefix: &LitStr) -> TokenStream {
    let whole = Point {
        variable: variable(0),
        cfgs: TokenStream::new(),
        label: prefix.value(),
        span: prefix.span(),
        ty: name.to_token_stream(),
        supply: Supply::Prefix(prefix.clone()),
    };
    let made = shared(whole.pass());
    recipe(&[whole], false, made, name.span())
}

fn shared(value: impl ToTokens) -> TokenStream {
    quote!(::core::result::Result::Ok(::std::sync::Arc::new(#value)))
}

impl Model {
    fn take(item: &mut ItemStruct, errors: &mut Errors) -> Self {
        let (mut injected, mut unmarked, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (index, field) in item.fields.iter_mut().enumerate() {
            let (variable, cfgs) = (variable(index), cfgs(&field.attrs));
            let ty = without_self(field.ty.to_token_stream(), &item.ident);
            let (label, span, member) = match &field.ident {
                Some(name) => (name.unraw().to_string(), name.span(), quote!(#cfgs #name:)),
                None => (index.to_string(), field.ty.span(), cfgs.clone()),
            };
            if let Some(supply) = Supply::take(&mut field.attrs, errors) {
                values.push(quote!(#member #variable));
                injected.push(Point { variable, cfgs, label, span, ty, supply });
            } else {
                values.push(quote!(#member #variable()));
                unmarked.push(Unmarked { variable, cfgs, label, ty });
            }
        }
        let value = match item.fields {
            Fields::Unnamed(_) => quote!(Self(#(#values),*)),
            Fields::Named(_) | Fields::Unit => quote!(Self { #(#values),* }),
        };
        Self { injected, unmarked, value }
    }

    /// By the `#[autowired]` constructor if there is one, and otherwise field by field.
    fn recipe(&self, name: &Ident) -> TokenStream {
        let aop = runtime();
        let defaults = self.unmarked.iter().map(|Unmarked { variable, cfgs, label, ty }| {
            let why = format!("its field `{label}` has no `#[autowired]`, `#[value]` or `Default`");
            quote! {
                #cfgs
                let ::core::option::Option::Some(#variable) =
                    #aop::__private::context::Probe::<#ty>::DEFAULT
                else {
                    break '__recipe #aop::__private::context::Recipe::impossible(#why);
                };
            }
        });
        let by_field = recipe(&self.injected, false, shared(&self.value), name.span());
        quote! {
            '__recipe: {
                if let ::core::option::Option::Some(__constructor) = Self::__AOP_CONSTRUCTOR {
                    break '__recipe __constructor();
                }
                #(#defaults)*
                #by_field
            }
        }
    }

    /// What depends on whether some impl block has a constructor, which only the compiler knows.
    fn checks(&self, name: &Ident, is_aspect: bool) -> TokenStream {
        let aop = runtime();
        let mut checks = TokenStream::new();
        if let Some(Point { cfgs, label, span, .. }) = self.injected.first() {
            let message = format!(
                "`{name}` has an `#[autowired]` constructor, so nothing would inject `{label}`: \
                 make it a parameter, and remove its mark"
            );
            checks.extend(quote_spanned! {*span=>
                #cfgs const _: () = ::core::assert!(#name::__AOP_CONSTRUCTOR.is_none(), #message);
            });
        }
        for Unmarked { cfgs, label, ty, .. } in self.unmarked.iter().filter(|_| !is_aspect) {
            let message = format!(
                "`{label}` has no `Default` to start as: mark it `#[autowired]` or `#[value(..)]`, \
                 or give `{name}` an `#[autowired]` constructor"
            );
            let probe = respan(quote!(#aop::__private::context::Probe), ty.span());
            checks.extend(quote_spanned! {ty.span()=>
                #cfgs const _: () = ::core::assert!(
                    #name::__AOP_CONSTRUCTOR.is_some() || #probe::<#ty>::DEFAULT.is_some(),
                    #message
                );
            });
        }
        checks
    }
}
