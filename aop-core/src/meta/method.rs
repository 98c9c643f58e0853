use std::fmt;

use super::{Annotations, Source, TypeInfo, ValueInfo};

/// What it takes to still have an argument after the target has run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reuse {
    /// It is copied or reborrowed.
    Free,
    Clone,
    Never,
}

/// When the target of an async method is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Launch {
    /// When the chain reaches it.
    Lazy,
    /// Before any advice, because the future cannot hold the receiver and the arguments. The
    /// chain surrounds the future alone.
    Eager {
        /// Whether the call does no work of its own, as under `#[async_trait]`.
        is_inert: bool,
    },
}

/// A parameter of a trait method, other than `self`.
#[derive(Clone, Debug)]
pub struct ParameterInfo {
    pub(crate) name: &'static str,
    pub(crate) marked_sensitive: bool,
    pub(crate) value: ValueInfo,
    pub(crate) reuse: Reuse,
}

impl ParameterInfo {
    /// The name in the trait, or `_` where it has a pattern instead.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether it is marked `#[sensitive]`, so that its argument never prints.
    pub fn is_sensitive(&self) -> bool {
        self.marked_sensitive
    }

    /// Its type.
    pub fn value(&self) -> &ValueInfo {
        &self.value
    }
}

/// A method of an `#[advisable]` trait. It prints as its signature.
#[derive(Clone, Debug)]
pub struct MethodInfo {
    pub(crate) name: &'static str,
    /// Its position in the trait's source, counting methods that `#[cfg]` removes.
    pub(crate) slot: usize,
    pub(crate) is_async: bool,
    pub(crate) launch: Launch,
    /// Whether `self` is still there after a call.
    pub(crate) keeps_receiver: bool,
    pub(crate) parameters: Vec<ParameterInfo>,
    pub(crate) output: TypeInfo,
    pub(crate) value: ValueInfo,
    pub(crate) error: Option<ValueInfo>,
    pub(crate) annotations: Annotations,
    pub(crate) source: Source,
}

impl MethodInfo {
    /// The name, without `r#`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether it is an `async fn` or returns a boxed future.
    pub fn is_async(&self) -> bool {
        self.is_async
    }

    /// The parameters after `self`.
    pub fn parameters(&self) -> &[ParameterInfo] {
        &self.parameters
    }

    /// The declared return type; for an async method, what it yields.
    pub fn output(&self) -> TypeInfo {
        self.output
    }

    /// The `T` of a `Result<T, E>`, and otherwise the whole output.
    pub fn value(&self) -> &ValueInfo {
        &self.value
    }

    /// The `E` of a `Result<T, E>`.
    pub fn error(&self) -> Option<&ValueInfo> {
        self.error.as_ref()
    }
}

impl fmt::Display for MethodInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}fn {}(", if self.is_async { "async " } else { "" }, self.name)?;
        for (index, parameter) in self.parameters.iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            write!(f, "{separator}{}: {}", parameter.name, parameter.value.declared.short_name())?;
        }
        f.write_str(")")?;
        if !self.output.is::<()>() {
            write!(f, " -> {}", self.output.short_name())?;
        }
        Ok(())
    }
}
