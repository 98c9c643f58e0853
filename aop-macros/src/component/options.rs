//! The keys of `#[component(..)]` and `#[bean(..)]`, which become calls on a `BeanBuilder`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Ident, Lit, LitStr, Token, Type};

use crate::support::Errors;

const FLAGS: &[&str] = &["primary", "fallback", "lazy"];
const TEXTS: &[&str] =
    &["name", "alias", "scope", "profile", "qualifier", "depends_on", "overrides"];
const OTHERS: &[&str] =
    &["order", "on_property", "having_value", "on_bean", "on_missing_bean", "condition"];
const HOOKS: &[&str] =
    &["post_construct", "post_construct_async", "pre_destroy", "pre_destroy_async"];
const ONCE: &[&str] = &["name", "scope", "order", "overrides", "prefix"];

#[derive(Default)]
pub struct Options {
    calls: Vec<TokenStream>,
    seen: Vec<Ident>,
    /// An `on_property` that a `having_value` may yet follow.
    property: Option<Expr>,
    pub opt_in: bool,
    pub prefix: Option<LitStr>,
}

impl Options {
    /// `stereotype` is the attribute's name.
    pub fn parse(args: TokenStream, stereotype: &str, errors: &mut Errors) -> Self {
        let mut options = Self::default();
        if let Ok(name) = syn::parse2::<LitStr>(args.clone()) {
            errors.at(&name, format!("write `name = {}`", name.token()));
            return options;
        }
        errors.check(syn::meta::parser(|meta| options.key(&meta, stereotype)).parse2(args));
        options.end_property();
        options
    }

    fn key(&mut self, meta: &ParseNestedMeta<'_>, stereotype: &str) -> syn::Result<()> {
        let key = self.admit(meta, stereotype)?;
        let (name, span) = (key.to_string(), key.span());
        let has_value = !meta.input.is_empty() && !meta.input.peek(Token![,]);
        match name.as_str() {
            flag if has_value && (FLAGS.contains(&flag) || flag == "opt_in") => {
                return Err(
                    meta.error(format!("`{key}` takes no value: write it alone, or not at all"))
                );
            }
            flag if FLAGS.contains(&flag) => self.call(flag, span, TokenStream::new()),
            "opt_in" => self.opt_in = true,
            "prefix" => self.prefix = Some(value(meta, "\"server\"")?),
            "name" => self.call("named", span, text(meta)?),
            plain if TEXTS.contains(&plain) => self.call(plain, span, text(meta)?),
            "order" => self.call("order", span, value::<Expr>(meta, "1")?),
            "on_property" => {
                self.end_property();
                self.property = Some(text(meta)?);
            }
            "having_value" => {
                let orphan = || meta.error("write `on_property = \"key\"` before `having_value`");
                let (property, wanted) = (self.property.take().ok_or_else(orphan)?, text(meta)?);
                self.call("on_property_value", span, quote_spanned!(span=> #property, #wanted));
            }
            "on_missing_bean" if !has_value => {
                self.call("__unless_rivalled", span, TokenStream::new());
            }
            "on_bean" | "on_missing_bean" if meta.input.peek2(LitStr) => {
                self.call(&format!("{key}_named"), span, text(meta)?);
            }
            "on_bean" | "on_missing_bean" => {
                let wanted: Type = value(meta, "dyn Trait")?;
                self.calls.push(quote_spanned!(span=> .#key::<#wanted>()));
            }
            "import" => {
                if !meta.input.peek(syn::token::Paren) {
                    return Err(meta.error("write `import(OtherConfig)`"));
                }
                let list;
                syn::parenthesized!(list in meta.input);
                for imported in Punctuated::<Type, Token![,]>::parse_terminated(&list)? {
                    self.calls.push(quote_spanned!(span=> .__import::<#imported>()));
                }
            }
            function => self.call(function, span, value::<Expr>(meta, "path::to_function")?),
        }
        Ok(())
    }

    /// The key, if this attribute has it and it may come here.
    fn admit(&mut self, meta: &ParseNestedMeta<'_>, stereotype: &str) -> syn::Result<Ident> {
        let own: &[&str] = match stereotype {
            "bean" => HOOKS,
            "configuration" => &["opt_in", "import"],
            _ => &["opt_in", "prefix"],
        };
        let known = [TEXTS, FLAGS, OTHERS, own].concat();
        let Some(key) = meta.path.get_ident().filter(|key| known.iter().any(|it| key == it)) else {
            let known = known.join(", ");
            return Err(meta.error(format!("`#[{stereotype}]` has no such key; it has {known}")));
        };
        if self.seen.contains(key) && ONCE.iter().any(|once| key == once) {
            return Err(meta.error(format!("`{key}` is given twice: remove one")));
        }
        self.seen.push(key.clone());
        if ["name", "overrides"].iter().all(|both| self.seen.iter().any(|it| it == both)) {
            return Err(meta.error("an override takes the name of what it replaces: remove `name`"));
        }
        Ok(key.clone())
    }

    fn end_property(&mut self) {
        if let Some(key) = self.property.take() {
            self.call("on_property", key.span(), key);
        }
    }

    fn call(&mut self, method: &str, span: Span, arguments: impl ToTokens) {
        let method = format_ident!("{method}", span = span);
        self.calls.push(quote_spanned!(span=> .#method(#arguments)));
    }
}

/// The calls, to follow an expression of type `BeanBuilder`.
impl ToTokens for Options {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.calls.iter().cloned());
    }
}

/// What follows `key =`, where `example` shows what is expected.
pub fn value<T: Parse>(meta: &ParseNestedMeta<'_>, example: &str) -> syn::Result<T> {
    let key = meta.path.to_token_stream();
    let parsed = meta.value().and_then(|input| input.parse());
    parsed.map_err(|_| meta.error(format!("write a value, as in `{key} = {example}`")))
}

/// A string literal or a constant.
fn text(meta: &ParseNestedMeta<'_>) -> syn::Result<Expr> {
    match value(meta, "\"text\"")? {
        Expr::Lit(ExprLit { lit: Lit::Str(empty), .. }) if empty.value().is_empty() => {
            Err(syn::Error::new_spanned(empty, "this cannot be empty"))
        }
        Expr::Lit(ExprLit { lit, .. }) if !matches!(lit, Lit::Str(_)) => {
            Err(syn::Error::new_spanned(lit, "put this in double quotes"))
        }
        text => Ok(text),
    }
}
