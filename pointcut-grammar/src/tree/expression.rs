use super::{NamePattern, Span, TypePattern};

/// A pointcut, or a part of one.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct Expression {
    /// What it is.
    pub kind: ExpressionKind,
    /// Where it is, without any parentheses around it.
    pub span: Span,
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

/// The operators and designators.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpressionKind {
    /// `a || b || c`, with two operands or more.
    Or(Vec<Expression>),
    /// `a && b && c`, with two operands or more.
    And(Vec<Expression>),
    /// `!a`
    Not(Box<Expression>),
    /// `execution(* Owner::name(..))`
    Execution(Box<Execution>),
    /// `within(Type)`
    Within(TypePattern),
    /// `bean(name)`
    Bean(NamePattern),
    /// `target(Type)`
    Target(TypePattern),
    /// `this(Trait)`
    This(TypePattern),
    /// `args(Type, name, ..)`
    Args(Vec<TypePattern>),
    /// `@annotation(Annotation)`
    AtAnnotation(TypePattern),
    /// `@within(Annotation)`
    AtWithin(TypePattern),
    /// `@target(Annotation)`
    AtTarget(TypePattern),
    /// `@args(Annotation, ..)`
    AtArgs(Vec<TypePattern>),
    /// `name()` or `Aspect::name(x)`
    Reference(Reference),
}

/// The method signature inside `execution(...)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Execution {
    /// What stands before the return type.
    pub modifiers: Vec<Modifier>,
    /// The return type.
    pub returns: TypePattern,
    /// The type or trait before the name. In `shop..find(..)`, its path ends with a gap.
    pub owner: Option<TypePattern>,
    /// The method's name.
    pub name: NamePattern,
    /// The parameters after `self`.
    pub parameters: Vec<TypePattern>,
    /// The error type. `throws A, B` is read as `throws A && B`.
    pub throws: Option<TypePattern>,
}

/// `@Annotation`, `pub` or `async`, with or without a `!`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Modifier {
    /// Whether it has a `!`.
    pub negated: bool,
    /// Which one it is.
    pub kind: ModifierKind,
}

/// What a [`Modifier`] asks of a method.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModifierKind {
    /// `@Annotation`
    Annotation(TypePattern),
    /// `pub` or `public`
    Public,
    /// `async`
    Async,
}

/// A use of a named pointcut.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The path of the aspect that defines it; empty for the aspect that uses it.
    pub aspect: Vec<String>,
    /// The pointcut's name.
    pub name: String,
    /// The parameters that receive its bindings; `None` for `_` or `*`.
    pub arguments: Vec<Option<String>>,
    /// Where the path and the name are.
    pub name_span: Span,
    /// How many levels of nesting are around it.
    pub(crate) level: usize,
}

impl PartialEq for Reference {
    fn eq(&self, other: &Self) -> bool {
        self.aspect == other.aspect && self.name == other.name && self.arguments == other.arguments
    }
}
