//! Parser and syntax tree for Spring-style pointcut expressions over Rust paths and types.
//!
//! This crate knows the text of the language and nothing of beans or methods. Parse an
//! [`Expression`] or a [`TypePattern`] with [`str::parse`]. Both print in Rust's spelling, and what
//! they print parses back to an equal tree.
//!
//! ```
//! use pointcut_grammar::{Expression, ExpressionKind};
//!
//! let text = "execution(public void shop..*Service.*(..)) and not bean(test*)";
//! let expression: Expression = text.parse()?;
//! assert_eq!(
//!     expression.to_string(),
//!     "execution(pub () shop::..::*Service::*(..)) && !bean(test*)"
//! );
//!
//! let ExpressionKind::And(operands) = &expression.kind else { unreachable!() };
//! assert_eq!(&text[operands[1].span.range()], "not bean(test*)");
//! # Ok::<(), pointcut_grammar::Error>(())
//! ```
//!
//! [`check`] also checks bindings and references to named pointcuts.
//!
//! # Limits
//!
//! A text may be 64 KiB long. With named pointcuts expanded, it may nest 64 levels deep and have
//! 10,000 nodes. Parsing takes time in proportion to the text.

mod check;
mod diagnose;
mod error;
mod limits;
mod parse;
mod tree;

pub use check::{Library, Named, check, check_in};
pub use diagnose::nearest;
pub use error::Error;
pub use tree::{
    Arguments, Execution, Expression, ExpressionKind, Modifier, ModifierKind, NamePattern,
    PathPattern, Reference, Segment, Span, TypeKind, TypePattern,
};
