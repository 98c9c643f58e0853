//! `execution(...)`: the tests of a method's signature.

use std::iter;

use pointcut_grammar::{Error, ModifierKind, NamePattern, Span};

use super::designator::annotation_types;
use super::distance;
use super::sequence::Sequence;
use super::types::{Source, Subject, TypeTest};
use super::wording::{describe_annotations, describe_parameters, listed};
use crate::meta::{MethodSite, TraitInfo, TypeInfo, ValueInfo};

/// One part of a signature pattern. All the parts of an `execution` must hold.
pub(super) enum Part {
    Name(NamePattern),
    Owner(TypeTest),
    Parameters(Sequence<TypeTest>),
    Returns(TypeTest),
    Throws(TypeTest),
    Annotation { wanted: bool, test: TypeTest },
    Async { wanted: bool },
    Public { wanted: bool },
}

impl Part {
    /// The name comes first: it is the cheapest test and rules out the most.
    pub fn all_of(
        execution: &pointcut_grammar::Execution,
        source: Source<'_>,
        span: Span,
    ) -> Result<Vec<Self>, Error> {
        let mut parts = vec![Self::Name(execution.name.clone())];
        if let Some(owner) = &execution.owner {
            parts.push(Self::Owner(source.type_test(owner)?));
        }
        parts.push(Self::Parameters(source.type_list(&execution.parameters)?));
        parts.push(Self::Returns(source.type_test(&execution.returns)?));
        if let Some(error) = &execution.throws {
            parts.push(Self::Throws(source.type_test(error)?));
        }
        for modifier in &execution.modifiers {
            let wanted = !modifier.negated;
            parts.push(match &modifier.kind {
                ModifierKind::Annotation(pattern) => {
                    Self::Annotation { wanted, test: source.type_test(pattern)? }
                }
                ModifierKind::Async => Self::Async { wanted },
                ModifierKind::Public => Self::Public { wanted },
                _ => return Err(source.too_new(span)),
            });
        }
        parts.retain(|part| !part.always_holds());
        Ok(parts)
    }

    fn always_holds(&self) -> bool {
        match self {
            Self::Name(name) => name.is_any(),
            Self::Owner(test) | Self::Returns(test) => matches!(test, TypeTest::Any),
            Self::Parameters(list) => list.is_any(),
            _ => false,
        }
    }

    pub fn matches(&self, site: &MethodSite) -> bool {
        let method = site.method();
        match self {
            Self::Name(name) => name.matches(method.name()),
            Self::Owner(test) => {
                test.matches(Subject::implementing(
                    site.target_type(),
                    &site.bean.target.implements,
                )) || owning_traits(site).any(|info| test.matches(Subject::of_trait(info)))
            }
            Self::Parameters(list) => list.matches(method.parameters(), |test, parameter| {
                test.matches_type(parameter.value().type_info())
            }),
            Self::Returns(test) => test.holds_among(return_types(site)),
            Self::Throws(test) => test.holds_among(error_type(site)),
            Self::Annotation { wanted, test } => {
                test.holds_among(annotation_types(site.annotations())) == *wanted
            }
            Self::Async { wanted } => method.is_async() == *wanted,
            Self::Public { wanted } => *wanted,
        }
    }

    /// For a site that does not match.
    pub fn distance(&self, site: &MethodSite) -> f32 {
        match self {
            Self::Name(name) => distance::of_name(name.as_str(), site.method_name()),
            Self::Owner(test) => test.distance(owners(site)),
            Self::Returns(test) => distance::PLAIN * test.distance(return_types(site)),
            Self::Throws(test) => distance::PLAIN * test.distance(error_type(site)),
            Self::Annotation { wanted: true, test } => {
                test.distance(annotation_types(site.annotations()))
            }
            Self::Parameters(list) => {
                list.distance(site.method().parameters(), |test, parameter| {
                    let found = parameter.value().type_info();
                    if test.matches_type(found) { 0.0 } else { test.distance(iter::once(found)) }
                })
            }
            _ => distance::PLAIN,
        }
    }

    /// What the method has in this place.
    pub fn describe(&self, site: &MethodSite) -> String {
        let method = site.method();
        match self {
            Self::Name(_) => format!("the method is named `{}`", method.name()),
            Self::Owner(_) => format!("the method belongs to {}", listed(owners(site))),
            Self::Parameters(_) => describe_parameters(site),
            Self::Returns(_) => format!("the method returns `{}`", method.output()),
            Self::Throws(_) => match method.error() {
                Some(error) => format!("the method's error is `{}`", error.type_info()),
                None => "the method returns no `Result`".to_owned(),
            },
            Self::Annotation { .. } => describe_annotations("the method", site.annotations()),
            Self::Async { wanted: true } => "the method is not async".to_owned(),
            Self::Async { wanted: false } => "the method is async".to_owned(),
            Self::Public { .. } => "every trait method is `pub`".to_owned(),
        }
    }
}

/// The trait that declares the method, and the bean's traits that inherit it.
fn owning_traits(site: &MethodSite) -> impl Iterator<Item = &TraitInfo> {
    let traits = site.bean.target.proxied.iter();
    traits.map(|info| &**info).filter(|info| info.extends(site.trait_type()))
}

fn owners(site: &MethodSite) -> impl Iterator<Item = TypeInfo> {
    iter::once(site.target_type()).chain(owning_traits(site).map(TraitInfo::type_info))
}

fn return_types(site: &MethodSite) -> impl Iterator<Item = TypeInfo> + Clone {
    let method = site.method();
    iter::once(method.output()).chain(method.error().map(|_| method.value().type_info()))
}

fn error_type(site: &MethodSite) -> impl Iterator<Item = TypeInfo> + Clone {
    site.method().error().map(ValueInfo::type_info).into_iter()
}
