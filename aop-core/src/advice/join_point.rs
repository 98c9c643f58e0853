use std::fmt;
use std::ops::Deref;

use super::frame::{Ended, Place};
use super::value::{FrameRef, Value};
use crate::meta::MethodSite;

/// One call of one method of one bean.
///
/// It derefs to the [`MethodSite`], for the names, the signature and the annotations. It prints
/// as the call: `woodstock.perform(piece: "Bolero", encores: 1)`.
///
/// Once the target has run, an argument that was passed by value and is not `Copy` is gone,
/// unless an advice binds it or says `keep_args`.
///
/// # Panics
///
/// The arguments of a call belong to its thread: reading them from another may panic.
#[derive(Clone)]
pub struct JoinPoint<'a> {
    pub(super) site: &'a MethodSite,
    pub(super) frame: FrameRef<'a>,
}

impl<'a> JoinPoint<'a> {
    /// The argument at `index`, not counting `self`.
    pub fn argument(&self, index: usize) -> Option<Value<'a>> {
        let parameter = self.site.method.parameters.get(index)?;
        Some(Value {
            frame: self.frame.clone(),
            place: Place::Argument(index),
            info: &parameter.value,
            is_sensitive: parameter.marked_sensitive,
        })
    }

    /// The argument for the parameter called `name`.
    pub fn argument_named(&self, name: &str) -> Option<Value<'a>> {
        self.argument(self.site.method.parameters.iter().position(|it| it.name == name)?)
    }

    /// Every argument, with its parameter's name.
    pub fn arguments(&self) -> impl Iterator<Item = (&'static str, Value<'a>)> {
        let parameters = self.site.method.parameters.iter().enumerate();
        parameters.filter_map(|(index, parameter)| Some((parameter.name, self.argument(index)?)))
    }

    /// The plain value or `Ok` that the call holds, once it has one.
    pub fn value(&self) -> Option<Value<'a>> {
        self.result(Ended::WithValue, Place::Value, &self.site.method.value)
    }

    /// The `Err` that the call holds, once it has one.
    pub fn error(&self) -> Option<Value<'a>> {
        self.result(Ended::WithError, Place::Error, self.site.method.error.as_ref()?)
    }

    fn result(
        &self,
        ended: Ended,
        place: Place,
        info: &'a crate::meta::ValueInfo,
    ) -> Option<Value<'a>> {
        let value = || Value { frame: self.frame.clone(), place, info, is_sensitive: false };
        (self.frame.get().ended() == ended).then(value)
    }
}

impl Deref for JoinPoint<'_> {
    type Target = MethodSite;

    fn deref(&self) -> &MethodSite {
        self.site
    }
}

impl fmt::Display for JoinPoint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}(", self.site)?;
        for (index, (name, value)) in self.arguments().enumerate() {
            write!(f, "{}{name}: {value:?}", if index == 0 { "" } else { ", " })?;
        }
        f.write_str(")")
    }
}

impl fmt::Debug for JoinPoint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
