use super::{NamePattern, Span};

/// A pattern over types: `shop::..::*Service+`, `&mut Vec<*>`, `(A || B)`.
///
/// Lifetimes, and auto traits after `dyn Trait`, are accepted and left out of the tree.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct TypePattern {
    /// What it is.
    pub kind: TypeKind,
    /// Where it is, without any parentheses around it.
    pub span: Span,
}

impl TypePattern {
    /// The name, if the pattern is one plain word and so may be a parameter to bind.
    pub fn as_name(&self) -> Option<&str> {
        let TypeKind::Path(path) = &self.kind else { return None };
        match (path.segments.as_slice(), &path.arguments) {
            ([Segment::Name(name)], Arguments::Any) if !path.is_dyn && !name.has_wildcard() => {
                Some(name.as_str())
            }
            _ => None,
        }
    }
}

impl PartialEq for TypePattern {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

/// The forms of a [`TypePattern`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeKind {
    /// `*` or `_`
    Any,
    /// `..`: any run of types. Only in a list of parameters, tuple fields or generic arguments.
    Rest,
    /// `shop::Order`, `Vec<*>`, `dyn Trait`, `fn(u8) -> u8`
    Path(PathPattern),
    /// `Trait+`
    Subtypes(Box<TypePattern>),
    /// `&T` or `&mut T`
    Reference {
        /// Whether it is `&mut`.
        mutable: bool,
        /// The `T`.
        to: Box<TypePattern>,
    },
    /// `*const T` or `*mut T`
    Pointer {
        /// Whether it is `*mut`.
        mutable: bool,
        /// The `T`.
        to: Box<TypePattern>,
    },
    /// `[T]` or `[T; N]`
    Sequence {
        /// The `T`.
        element: Box<TypePattern>,
        /// The `N` of an array; `None` for a slice.
        length: Option<NamePattern>,
    },
    /// `(A, B)`. With no fields it is `()`, which Spring spells `void`.
    Tuple(Vec<TypePattern>),
    /// `!`, only as a return type.
    Never,
    /// `Item = T`, only among generic arguments.
    Associated {
        /// The associated type's name.
        name: String,
        /// The `T`.
        value: Box<TypePattern>,
    },
    /// `A || B`, with two operands or more.
    Or(Vec<TypePattern>),
    /// `A && B`, with two operands or more.
    And(Vec<TypePattern>),
    /// `!A`
    Not(Box<TypePattern>),
}

/// A type or trait by its path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PathPattern {
    /// Whether it starts with `dyn`.
    pub is_dyn: bool,
    /// The modules and the name. The first is never a gap.
    pub segments: Vec<Segment>,
    /// What follows the name.
    pub arguments: Arguments,
}

/// One step of a [`PathPattern`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Segment {
    /// One module, or the type's own name.
    Name(NamePattern),
    /// `..`: any number of modules, also none.
    Gap,
}

/// The generic arguments of a [`PathPattern`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arguments {
    /// None are written, so any will do.
    Any,
    /// `<A, B>`
    Angled(Vec<TypePattern>),
    /// `(A, B) -> R`, after `fn`, `Fn`, `FnMut` or `FnOnce`.
    Call {
        /// The `A, B`.
        parameters: Vec<TypePattern>,
        /// The `R`, if it is written.
        output: Option<Box<TypePattern>>,
    },
}
