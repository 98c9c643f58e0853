//! The attributes on an aspect's methods.

use syn::parse::ParseStream;
use syn::{Attribute, Ident, LitStr, Token, Type};

use crate::support::is_named;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Before,
    After,
    AfterReturning,
    AfterThrowing,
    Around,
    Pointcut,
    Introduce,
}

impl Kind {
    pub const ALL: [Self; 7] = [
        Self::Before,
        Self::After,
        Self::AfterReturning,
        Self::AfterThrowing,
        Self::Around,
        Self::Pointcut,
        Self::Introduce,
    ];

    pub fn of(attribute: &Attribute) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| is_named(attribute, kind.name()))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Before => "before",
            Self::After => "after",
            Self::AfterReturning => "after_returning",
            Self::AfterThrowing => "after_throwing",
            Self::Around => "around",
            Self::Pointcut => "pointcut",
            Self::Introduce => "introduce",
        }
    }

    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Before | Self::Introduce => &["optional"],
            Self::After => &["optional", "keep_args"],
            Self::AfterReturning => &["returning", "optional", "keep_args"],
            Self::AfterThrowing => &["throwing", "optional", "keep_args"],
            Self::Around => {
                &["optional", "returns", "repeats", "once", "keep_args", "awaits_only_proceed"]
            }
            Self::Pointcut => &[],
        }
    }
}

pub struct Arguments {
    pub kind: Kind,
    pub pointcut: LitStr,
    /// The parameter named by `returning` or `throwing`.
    pub result: Option<LitStr>,
    pub returns: Option<Type>,
    keys: Vec<Ident>,
}

impl Arguments {
    pub fn parse(kind: Kind, attribute: &Attribute) -> syn::Result<Self> {
        let name = kind.name();
        let usage =
            format!("give the pointcut in quotes, as in `#[{name}(\"execution(* place(..))\")]`");
        let list = attribute
            .meta
            .require_list()
            .map_err(|_| syn::Error::new_spanned(attribute, &usage))?;
        list.parse_args_with(|input: ParseStream<'_>| {
            let pointcut = input.parse().map_err(|error| syn::Error::new(error.span(), &usage))?;
            let mut parsed = Self { kind, pointcut, result: None, returns: None, keys: Vec::new() };
            while !input.is_empty() {
                if input.parse::<Option<Token![,]>>()?.is_none() {
                    return Err(input.error("separate the pointcut and the keys with commas"));
                }
                if !input.is_empty() {
                    parsed.parse_key(input)?;
                }
            }
            Ok(parsed)
        })
    }

    fn parse_key(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let key: Ident = input.parse()?;
        let (name, known) = (self.kind.name(), self.kind.keys());
        let refuse = |message: String| Err(syn::Error::new(key.span(), message));
        if key == "order" {
            let cure = "write `#[aspect(order = ..)]` on the struct";
            return refuse(format!("the order belongs to the whole aspect: {cure}"));
        } else if known.is_empty() {
            return refuse(format!("`#[{name}]` takes nothing but the pointcut"));
        } else if !known.iter().any(|known| key == known) {
            return refuse(format!("unknown key; `#[{name}]` takes `{}`", known.join("`, `")));
        } else if self.keys.contains(&key) {
            return refuse(format!("`{key}` is given twice"));
        } else if (key == "once" && self.has("repeats")) || (key == "repeats" && self.has("once")) {
            return refuse("`once` and `repeats` contradict each other: keep one".to_owned());
        }
        if key == "returning" || key == "throwing" {
            let parameter = input.parse::<Token![=]>().and_then(|_| input.parse());
            let usage = format!("name a parameter in quotes, as in `{key} = \"result\"`");
            self.result = Some(parameter.map_err(|_| syn::Error::new(key.span(), usage))?);
        } else if key == "returns" {
            let ty = input.parse::<Token![=]>().and_then(|_| input.parse());
            let usage = "give the type, as in `returns = u32`";
            self.returns = Some(ty.map_err(|_| syn::Error::new(key.span(), usage))?);
        } else if input.peek(Token![=]) {
            return refuse(format!("`{key}` takes no value: write it alone, or leave it out"));
        }
        self.keys.push(key);
        Ok(())
    }

    pub fn has(&self, key: &str) -> bool {
        self.keys.iter().any(|given| given == key)
    }
}
