//! The syntax tree, and how it prints. Trees are equal when they differ only in spans.

mod display;
mod expression;
mod name;
mod span;
mod types;

pub use expression::{Execution, Expression, ExpressionKind, Modifier, ModifierKind, Reference};
pub use name::NamePattern;
pub(crate) use name::unraw;
pub use span::Span;
pub use types::{Arguments, PathPattern, Segment, TypeKind, TypePattern};
