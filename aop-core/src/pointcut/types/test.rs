use std::any::type_name;
use std::convert::Infallible;

use pointcut_grammar::NamePattern;

use super::shape::Shape;
use super::{PathTest, hierarchy};
use crate::meta::{TraitInfo, TypeInfo};
use crate::pointcut::distance;
use crate::pointcut::sequence::Sequence;

/// A type pattern, ready to be tried. Large parts are boxed to keep recursive frames small.
pub(in crate::pointcut) enum TypeTest {
    Any,
    Path { is_dyn: bool, path: Box<PathTest>, arguments: Option<Box<Sequence<TypeTest>>> },
    Subtypes(Box<TypeTest>),
    Reference { mutable: bool, to: Box<TypeTest> },
    Pointer { mutable: bool, to: Box<TypeTest> },
    Sequence { element: Box<TypeTest>, length: Option<Box<NamePattern>> },
    Tuple(Box<Sequence<TypeTest>>),
    Never,
    Associated { name: Box<str>, value: Box<TypeTest> },
    Or(Vec<TypeTest>),
    And(Vec<TypeTest>),
    Not(Box<TypeTest>),
}

/// A type under test, with the way to its supertypes.
#[derive(Clone, Copy)]
pub(in crate::pointcut) struct Subject<'a> {
    shape: &'a Shape,
    supertypes: Supertypes<'a>,
    /// Whether references are looked through, as they are unless the pattern has its own `&`.
    may_be_borrowed: bool,
}

#[derive(Clone, Copy)]
enum Supertypes<'a> {
    Recorded,
    Listed(&'a [TypeInfo]),
    OfTrait(&'a TraitInfo),
}

impl<'a> Subject<'a> {
    pub fn of(type_info: TypeInfo) -> Self {
        Self::inner(Shape::of(type_info))
    }

    pub fn implementing(type_info: TypeInfo, traits: &'a [TypeInfo]) -> Self {
        Self { supertypes: Supertypes::Listed(traits), ..Self::of(type_info) }
    }

    pub fn of_trait(info: &'a TraitInfo) -> Self {
        Self { supertypes: Supertypes::OfTrait(info), ..Self::of(info.type_info) }
    }

    fn inner(shape: &'a Shape) -> Self {
        Self { shape, supertypes: Supertypes::Recorded, may_be_borrowed: true }
    }

    fn owned(self) -> &'a Shape {
        if self.may_be_borrowed { self.shape.referent() } else { self.shape }
    }

    fn has_supertype(self, test: &TypeTest) -> bool {
        let any = |all: &[TypeInfo]| all.iter().any(|&one| test.matches(Subject::of(one)));
        match (self.supertypes, self.owned()) {
            (Supertypes::Listed(all), _) => any(all),
            (Supertypes::OfTrait(info), _) => info.supertraits.iter().any(|parent| {
                let parent = Subject::of_trait(parent);
                test.matches(parent) || parent.has_supertype(test)
            }),
            (Supertypes::Recorded, Shape::Path(path)) => any(hierarchy::supertypes_of(path.name)),
            (Supertypes::Recorded, _) => false,
        }
    }
}

impl TypeTest {
    /// Tries the pattern on something that goes by several types, such as a bean by its traits.
    /// A plain pattern holds if it fits any of them, and the operators work on those answers, so
    /// `!P` holds when `P` fits none.
    pub fn holds_among(&self, types: impl Iterator<Item = TypeInfo> + Clone) -> bool {
        self.evaluate(&|plain| match plain {
            Self::Any => types.clone().next().is_some(),
            _ => types.clone().any(|one| plain.matches(Subject::of(one))),
        })
    }

    fn evaluate(&self, plain: &impl Fn(&Self) -> bool) -> bool {
        match self {
            Self::Or(all) => all.iter().any(|one| one.evaluate(plain)),
            Self::And(all) => all.iter().all(|one| one.evaluate(plain)),
            Self::Not(operand) => !operand.evaluate(plain),
            _ => plain(self),
        }
    }

    pub fn matches_type(&self, type_info: TypeInfo) -> bool {
        matches!(self, Self::Any) || self.matches(Subject::of(type_info))
    }

    pub fn matches(&self, subject: Subject<'_>) -> bool {
        let fits = |test: &Self, shape: &Shape| test.matches(Subject::inner(shape));
        let exactly = |test: &Self, shape| {
            test.matches(Subject { may_be_borrowed: false, ..Subject::inner(shape) })
        };
        match (self, subject.owned()) {
            (Self::Any, _) | (Self::Never, Shape::Never) => true,
            // Stable Rust cannot name `!`, so a method that diverges is described with its twin.
            (Self::Never, Shape::Path(found)) => found.name == type_name::<Infallible>(),
            (Self::Or(_) | Self::And(_) | Self::Not(_), _) => {
                self.evaluate(&|plain| plain.matches(subject))
            }
            (Self::Associated { name, value }, Shape::Associated { name: found, value: shape }) => {
                **name == **found && fits(value, shape)
            }
            (_, Shape::Associated { value, .. }) => fits(self, value),
            (Self::Subtypes(of), _) => of.matches(subject) || subject.has_supertype(of),
            (Self::Reference { mutable, to }, _) => matches!(
                subject.shape,
                Shape::Reference { mutable: found, to: shape }
                    if mutable == found && exactly(to, shape)
            ),
            (Self::Pointer { mutable, to }, Shape::Pointer { mutable: found, to: shape }) => {
                mutable == found && exactly(to, shape)
            }
            (Self::Path { is_dyn, path, arguments }, Shape::Path(found)) => {
                (found.is_dyn || !is_dyn)
                    && path.matches(&found.segments)
                    && arguments.as_ref().is_none_or(|all| all.matches(&found.arguments, fits))
            }
            (Self::Sequence { element, length }, Shape::Sequence { element: shape, length: n }) => {
                let same_length = match (length, n) {
                    (Some(length), Some(n)) => length.as_str() == "_" || length.matches(n),
                    (length, n) => length.is_none() && n.is_none(),
                };
                same_length && fits(element, shape)
            }
            (Self::Tuple(fields), Shape::Tuple(found)) => fields.matches(found, fits),
            _ => false,
        }
    }

    /// Whether the pattern asks for this type by name: not by a bare `*`, and not under `!`.
    pub fn names(&self, type_info: TypeInfo) -> bool {
        match self {
            Self::Or(all) | Self::And(all) => all.iter().any(|one| one.names(type_info)),
            Self::Subtypes(_) => self.matches_type(type_info),
            Self::Path { path, .. } => path.is_specific() && self.matches_type(type_info),
            _ => false,
        }
    }

    /// How far the nearest of `types` is from a pattern that does not hold among them.
    pub fn distance(&self, types: impl Iterator<Item = TypeInfo>) -> f32 {
        distance::least(types.map(|one| self.distance_to(Shape::of(one)))).max(distance::NEAR)
    }

    fn distance_to(&self, shape: &Shape) -> f32 {
        match (self, shape.referent()) {
            _ if self.matches(Subject::inner(shape)) => 0.0,
            (Self::Or(all), _) => distance::least(all.iter().map(|one| one.distance_to(shape))),
            (Self::And(all), _) => all.iter().map(|one| one.distance_to(shape)).sum(),
            (Self::Not(_), _) => distance::PLAIN,
            (Self::Subtypes(inner) | Self::Reference { to: inner, .. }, _) => {
                inner.distance_to(shape).max(distance::NEAR)
            }
            (Self::Path { path, .. }, Shape::Path(found)) => path.distance(&found.segments),
            _ => distance::FAR,
        }
    }
}
