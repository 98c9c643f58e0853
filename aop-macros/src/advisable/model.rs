//! A trait, parsed and checked.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::Parser;
use syn::visit::Visit;
use syn::{
    Attribute, FnArg, GenericArgument, GenericParam, Generics, Ident, ItemTrait, Lifetime, Path,
    TraitItem, TraitItemFn, TypeParamBound, WherePredicate, parse_quote,
};

use super::signature::Method;
use super::{check, sized};
use crate::annotate::Annotations;
use crate::support::{Errors, is_named};
use crate::tokens::{self, last_segment};

pub struct Trait {
    pub name: Ident,
    pub is_unsafe: bool,
    /// Without defaults, and without bounds on `Self`, which are among `supertraits`.
    pub generics: Generics,
    /// An associated type that the trait leaves open is bound to that of the target, `__X`.
    pub supertraits: Vec<TypeParamBound>,
    pub own_types: Vec<Ident>,
    pub inherited_types: Vec<Ident>,
    pub annotations: Annotations,
    pub methods: Vec<Method>,
    /// Required methods that cannot be called on a trait object.
    pub sized_only: Vec<TraitItemFn>,
    /// The lints allowed in the trait, which its copied signatures would set off again.
    pub allowances: Vec<TokenStream>,
    pub is_proxiable: bool,
}

/// The standard traits that a proxy forwards and that have an associated type.
const STANDARD_TYPES: [(&str, &str); 7] = [
    ("Deref", "Target"),
    ("DerefMut", "Target"),
    ("Future", "Output"),
    ("Iterator", "Item"),
    ("DoubleEndedIterator", "Item"),
    ("ExactSizeIterator", "Item"),
    ("FusedIterator", "Item"),
];

pub fn is_allowance(attribute: &Attribute) -> bool {
    attribute.path().is_ident("allow") || attribute.path().is_ident("expect")
}

struct Allowances(Vec<TokenStream>);

impl Visit<'_> for Allowances {
    fn visit_attribute(&mut self, attribute: &Attribute) {
        let lints = attribute.meta.require_list().ok().filter(|_| is_allowance(attribute));
        self.0.extend(lints.map(|list| list.tokens.clone()));
    }

    fn visit_block(&mut self, _: &syn::Block) {}
}

/// Removes the attributes that only this macro understands.
pub fn strip_helpers(declared: &mut ItemTrait) {
    // They are parsed again, with errors, from a copy.
    let ignored = &mut Errors::default();
    let is_kept = |it: &Attribute| {
        !["annotate", "boxed_future", "sensitive"].iter().any(|name| is_named(it, name))
    };
    Annotations::take(&mut declared.attrs, ignored);
    for item in &mut declared.items {
        let TraitItem::Fn(method) = item else { continue };
        Annotations::take(&mut method.attrs, ignored);
        method.attrs.retain(is_kept);
        for input in &mut method.sig.inputs {
            match input {
                FnArg::Typed(parameter) => parameter.attrs.retain(is_kept),
                FnArg::Receiver(receiver) => receiver.attrs.retain(is_kept),
            }
        }
    }
}

pub fn is_self(ty: &syn::Type) -> bool {
    let syn::Type::Path(it) = tokens::bare(ty) else { return false };
    it.qself.is_none() && it.path.is_ident("Self")
}

/// The bounds that a `where` clause puts on `Self`.
pub fn bounds_on_self(generics: &Generics) -> impl Iterator<Item = &TypeParamBound> {
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let on_self = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(it) if is_self(&it.bounded_ty) => Some(&it.bounds),
        _ => None,
    });
    on_self.flatten()
}

impl Trait {
    pub fn parse(args: TokenStream, mut declared: ItemTrait, errors: &mut Errors) -> Self {
        let mut allowances = Allowances(Vec::new());
        allowances.visit_item_trait(&declared);
        let supertraits = declared.supertraits.iter().chain(bounds_on_self(&declared.generics));
        let mut model = Self {
            name: declared.ident,
            is_unsafe: declared.unsafety.is_some(),
            supertraits: supertraits.cloned().collect(),
            generics: without_defaults(declared.generics),
            own_types: Vec::new(),
            inherited_types: Vec::new(),
            annotations: Annotations::take(&mut declared.attrs, errors),
            methods: Vec::new(),
            sized_only: Vec::new(),
            allowances: allowances.0,
            is_proxiable: true,
        };
        for bound in &model.supertraits {
            model.is_proxiable &= errors.check(check::supertrait(bound)).is_some();
        }
        errors.check(syn::meta::parser(|key| model.parse_key(&key)).parse2(args));
        model.inherit_standard_types();
        for (slot, item) in declared.items.into_iter().enumerate() {
            model.is_proxiable &= errors.check(check::item(&item)).is_some();
            match item {
                TraitItem::Type(associated) => model.own_types.push(associated.ident),
                TraitItem::Fn(method) => model.add_method(method, slot, errors),
                _ => {}
            }
        }
        model
    }

    fn add_method(&mut self, mut method: TraitItemFn, slot: usize, errors: &mut Errors) {
        check::helpers(&method, errors);
        let mut is_refused = false;
        if !check::is_sized_only(&method.sig) {
            if errors.check(check::dispatchable(&method.sig)).is_some() {
                return self.methods.extend(Method::parse(method, slot, errors));
            }
            check::set_aside(&mut method.sig);
            is_refused = true;
        }
        if method.default.is_none() {
            if let Err(error) = sized::body(&method.sig) {
                self.is_proxiable = false;
                if !is_refused {
                    errors.push(error);
                }
            }
            self.sized_only.push(method);
        }
    }

    /// Does for the standard traits what `inherits` does for the user's.
    fn inherit_standard_types(&mut self) {
        let written = self.supertraits.clone();
        for bound in &mut self.supertraits {
            let TypeParamBound::Trait(bound) = bound else { continue };
            let standard = check::standard_name(&bound.path);
            let found = STANDARD_TYPES.iter().find(|(name, _)| standard.as_deref() == Some(name));
            let Some((_, text)) = found else { continue };
            let name = format_ident!("{text}");
            tokens::push_argument(&mut bound.path, parse_quote!(#name = __X::#name));
            let is_bound = tokens::traits(&written).any(|it| tokens::binding(it, text).is_some());
            if !is_bound && !self.inherited_types.contains(&name) {
                self.inherited_types.push(name);
            }
        }
    }

    fn parse_key(&mut self, key: &syn::meta::ParseNestedMeta<'_>) -> syn::Result<()> {
        if !key.path.is_ident("inherits") {
            return Err(key.error(
                "unknown key; `#[advisable]` takes only `inherits(Supertrait::Type)`, for an \
                 associated type that a supertrait leaves open",
            ));
        }
        key.parse_nested_meta(|entry| {
            let mut names = entry.path.segments.iter().rev().map(|segment| &segment.ident);
            let (name, owner) = (names.next(), names.next());
            let supertrait = self.supertraits.iter_mut().find_map(|bound| match bound {
                TypeParamBound::Trait(it) if it.path.segments.last().map(|s| &s.ident) == owner => {
                    Some(&mut it.path)
                }
                _ => None,
            });
            let (Some(name), Some(supertrait)) = (name, supertrait) else {
                return Err(entry.error("write `Supertrait::Type`, with a direct supertrait"));
            };
            tokens::push_argument(supertrait, parse_quote!(#name = __X::#name));
            if !self.inherited_types.contains(name) {
                self.inherited_types.push(name.clone());
            }
            Ok(())
        })
    }

    pub fn associated_types(&self) -> impl Iterator<Item = &Ident> {
        self.own_types.iter().chain(&self.inherited_types)
    }

    /// Whether some types in its signatures are chosen by the implementor or the user.
    pub fn has_open_types(&self) -> bool {
        self.generics.type_params().next().is_some()
            || self.associated_types().next().is_some()
            || self.lent_lifetimes().next().is_some()
    }

    /// Its lifetimes that are inside a supertrait's types, as in `Trait<'a>: Store<&'a str>`.
    pub fn lent_lifetimes(&self) -> impl Iterator<Item = &Lifetime> {
        self.generics.lifetimes().map(|it| &it.lifetime).filter(|lifetime| {
            let arguments = tokens::traits(&self.supertraits).flat_map(tokens::arguments);
            let mut types = arguments.filter(|it| !matches!(it, GenericArgument::Lifetime(_)));
            types.any(|it| tokens::mentions_lifetime(it, &lifetime.ident))
        })
    }

    pub fn extends(&self, name: &str) -> bool {
        tokens::traits(&self.supertraits).any(|segment| segment.ident == name)
    }

    /// `Trait<'a, T>`.
    pub fn path(&self) -> Path {
        let (name, (_, arguments, _)) = (&self.name, self.generics.split_for_impl());
        parse_quote!(#name #arguments)
    }

    /// `Trait<'a, T, Item = ..>`.
    pub fn path_binding(&self, value: impl Fn(&Ident) -> TokenStream) -> Path {
        let mut path = self.path();
        for name in self.associated_types() {
            let value = value(name);
            tokens::push_argument(&mut path, parse_quote!(#name = #value));
        }
        path
    }

    /// The type that names this trait in a proxy's table, where `__X` is the target.
    pub fn key(&self) -> TokenStream {
        let path = self.path_binding(|name| quote!(__X::#name));
        quote!(dyn #path)
    }
}

fn without_defaults(mut generics: Generics) -> Generics {
    for parameter in &mut generics.params {
        match parameter {
            GenericParam::Type(it) => it.default = None,
            GenericParam::Const(it) => it.default = None,
            GenericParam::Lifetime(_) => {}
        }
    }
    if let Some(clause) = &mut generics.where_clause {
        let on_self =
            |it: &WherePredicate| matches!(it, WherePredicate::Type(it) if is_self(&it.bounded_ty));
        clause.predicates = clause.predicates.iter().filter(|it| !on_self(it)).cloned().collect();
    }
    generics
}

/// Whether the type is written `str`.
pub fn is_str(ty: &syn::Type) -> bool {
    last_segment(ty).is_some_and(|last| last.ident == "str")
}
