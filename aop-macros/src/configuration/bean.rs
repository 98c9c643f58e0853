//! One `#[bean]` function.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::visit::Visit;
use syn::{Attribute, ImplItemFn, ReturnType, Signature, Type, TypeImplTrait};

use crate::annotate::Annotations;
use crate::component::injection::{Point, Supply, recipe, respan, variable};
use crate::component::options::Options;
use crate::component::{arguments, takes_shared_self};
use crate::support::{Errors, cfgs, location, runtime};

/// Strips the helper attributes from `function`, and returns the statement that records it.
pub fn take(
    mark: &Attribute,
    function: &mut ImplItemFn,
    owner: &Type,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let mut own = Errors::default();
    let options = Options::parse(arguments(mark, &mut own), "bean", &mut own);
    let annotations = Annotations::take(&mut function.attrs, &mut own);
    let points = Point::of_parameters(&mut function.sig, owner, &mut own);
    check(&function.sig, &mut own);
    let is_sound = own.is_empty();
    errors.absorb(own);

    let (aop, name) = (runtime(), &function.sig.ident);
    let recipe = call(&function.sig, owner, points);
    let (text, source) = (name.unraw().to_string(), location(name.span()));
    let (cfgs, annotations) = (cfgs(&function.attrs), annotations.expand(&aop));
    is_sound.then_some(quote! {
        #cfgs
        __facts.of::<#owner>().member(|| {
            let __builder = #aop::__private::context::declare(#recipe, "bean", #text, #source);
            let __builder = __builder.__probe().mark_sized(__builder).__annotations(#annotations);
            ::core::convert::From::from(__builder #options)
        });
    })
}

fn check(signature: &Signature, errors: &mut Errors) {
    struct Opaque<'a>(&'a mut Errors);
    impl Visit<'_> for Opaque<'_> {
        fn visit_type_impl_trait(&mut self, opaque: &TypeImplTrait) {
            let message = "nothing could ask for this type: return the concrete one, or an \
                           `Arc<dyn Trait>`";
            self.0.at(opaque, message);
        }
    }

    if let Some(receiver) = signature.receiver().filter(|_| !takes_shared_self(signature)) {
        errors.at(receiver, "a `#[bean]` function takes `&self`, or no `self` at all");
    }
    match &signature.output {
        ReturnType::Default => errors.at(&signature.ident, "a `#[bean]` function returns its bean"),
        ReturnType::Type(_, returned) => Opaque(errors).visit_type(returned),
    }
}

/// The recipe that calls the function, and takes the bean out of any `Result`, `Arc` or `Box`.
fn call(signature: &Signature, owner: &Type, mut points: Vec<Point>) -> TokenStream {
    let (aop, name) = (runtime(), &signature.ident);
    let mut passed: Vec<_> = points.iter().map(Point::pass).collect();
    if let Some(receiver) = signature.receiver() {
        let configuration = variable(0);
        passed.insert(0, quote!(&*#configuration));
        let own = Point {
            variable: configuration,
            cfgs: TokenStream::new(),
            label: "self".to_owned(),
            span: receiver.self_token.span,
            ty: quote!(#aop::context::Raw<#owner>),
            supply: Supply::Beans { qualifiers: Vec::new() },
        };
        points.insert(0, own);
    }
    let wait = signature.asyncness.map(|_| quote!(.await));
    let probe = respan(quote!(#aop::__private::context::Probe), name.span());
    let made = quote_spanned! {name.span()=> {
        let __value = <#owner>::#name(#(#passed),*) #wait;
        #probe::about(&__value).outcome(__value).and_then(|__it| #probe::about(&__it).share(__it))
    }};
    recipe(&points, signature.asyncness.is_some(), made, name.span())
}
