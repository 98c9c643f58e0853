//! The leaves of a pointcut: each tests one thing about a method, and can say what it found.

use std::iter;

use pointcut_grammar::NamePattern;
use regex::Regex;

use super::execution::Part;
use super::sequence::Sequence;
use super::types::{Subject, TypeTest};
use super::wording::{describe_annotations, describe_parameters, listed, quoted};
use super::{Matcher, distance};
use crate::meta::{Annotation, Annotations, MethodSite, ParameterInfo, TypeInfo};

pub(super) enum Designator {
    Execution(Vec<Part>),
    Bean(NamePattern),
    Within(TypeTest),
    Target(TypeTest),
    This(TypeTest),
    Args(Sequence<Place>),
    AtArgs(Sequence<Place>),
    AtAnnotation(Place),
    /// `@within` and `@target`, which differ only where classes inherit.
    AtType(Place),
    Annotated(TypeInfo),
    MethodNames(Vec<NamePattern>),
    Regex(Regex),
    Custom(Box<dyn Matcher>),
}

/// A place in a designator where a pattern or a parameter's name may stand.
pub(super) enum Place {
    Pattern(TypeTest),
    Binding(Binding),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Binding {
    /// The advice parameter that gets the value; `None` if a `_` drops it on the way.
    pub parameter: Option<usize>,
    pub wanted: Option<TypeInfo>,
}

/// Where an advice parameter gets its value.
#[derive(Clone, Debug)]
pub(crate) enum Bound {
    Argument(usize),
    Annotation(Annotation),
}

impl Place {
    fn takes_argument(&self, parameter: &ParameterInfo) -> bool {
        match self {
            Self::Pattern(test) => test.matches_type(parameter.value().type_info()),
            Self::Binding(Binding { wanted, .. }) => {
                wanted.is_none() || parameter.value().seen_as() == *wanted
            }
        }
    }

    fn takes_annotated(&self, parameter: &ParameterInfo) -> bool {
        matches!(self, Self::Pattern(TypeTest::Any)) || self.finds(parameter.value().annotations())
    }

    fn finds(&self, annotations: &Annotations) -> bool {
        match self {
            Self::Pattern(test) => test.holds_among(annotation_types(annotations)),
            Self::Binding(binding) => binding.pick(annotations).is_some(),
        }
    }

    fn distance(&self, types: impl Iterator<Item = TypeInfo>) -> f32 {
        match self {
            Self::Pattern(test) => test.distance(types),
            Self::Binding(_) => distance::PLAIN,
        }
    }

    fn names(&self, annotation: TypeInfo) -> bool {
        match self {
            Self::Pattern(test) => test.names(annotation),
            Self::Binding(binding) => binding.wanted == Some(annotation),
        }
    }

    fn bind_annotation(&self, annotations: &Annotations, bound: &mut [Option<Bound>]) {
        if let Self::Binding(binding @ Binding { parameter: Some(parameter), .. }) = self {
            bound[*parameter] = binding.pick(annotations).cloned().map(Bound::Annotation);
        }
    }
}

impl Binding {
    fn pick<'a>(&self, annotations: &'a Annotations) -> Option<&'a Annotation> {
        annotations.iter().find(|one| self.wanted.is_none_or(|wanted| one.type_info() == wanted))
    }
}

impl Designator {
    pub fn matches(&self, site: &MethodSite) -> bool {
        let target = &site.bean.target;
        let parameters = site.method().parameters();
        match self {
            Self::Execution(parts) => parts.iter().all(|part| part.matches(site)),
            Self::Bean(pattern) => bean_names(site).any(|name| pattern.matches(name)),
            Self::Within(test) => {
                test.matches(Subject::implementing(target.type_info, &target.implements))
            }
            Self::Target(test) => test.holds_among(target_types(site)),
            Self::This(test) => test.holds_among(target.offered.iter().copied()),
            Self::Args(places) => places.matches(parameters, Place::takes_argument),
            Self::AtArgs(places) => places.matches(parameters, Place::takes_annotated),
            Self::AtAnnotation(place) => place.finds(site.annotations()),
            Self::AtType(place) => place.finds(site.type_annotations()),
            Self::Annotated(wanted) => annotation_types(site.annotations())
                .chain(annotation_types(site.type_annotations()))
                .any(|found| found == *wanted),
            Self::MethodNames(names) => names.iter().any(|name| name.matches(site.method_name())),
            Self::Regex(regex) => qualified_names(site).iter().any(|name| regex.is_match(name)),
            Self::Custom(matcher) => matcher.matches(site),
        }
    }

    /// For a site that matches.
    pub fn bind(&self, site: &MethodSite, bound: &mut [Option<Bound>]) {
        let parameters = site.method().parameters();
        match self {
            Self::Args(places) => {
                places.align(parameters, Place::takes_argument, |place, index| {
                    if let Place::Binding(Binding { parameter: Some(parameter), .. }) = place {
                        bound[*parameter] = Some(Bound::Argument(index));
                    }
                });
            }
            Self::AtArgs(places) => {
                places.align(parameters, Place::takes_annotated, |place, index| {
                    place.bind_annotation(parameters[index].value().annotations(), bound);
                });
            }
            Self::AtAnnotation(place) => place.bind_annotation(site.annotations(), bound),
            Self::AtType(place) => place.bind_annotation(site.type_annotations(), bound),
            _ => {}
        }
    }

    pub fn names_annotation(&self, annotation: TypeInfo) -> bool {
        match self {
            Self::Execution(parts) => parts.iter().any(|part| {
                matches!(part, Part::Annotation { wanted: true, test } if test.names(annotation))
            }),
            Self::AtArgs(places) => places.items().any(|place| place.names(annotation)),
            Self::AtAnnotation(place) | Self::AtType(place) => place.names(annotation),
            Self::Annotated(wanted) => *wanted == annotation,
            _ => false,
        }
    }

    /// For a site that does not match.
    pub fn distance(&self, site: &MethodSite) -> f32 {
        let parameters = site.method().parameters();
        match self {
            Self::Execution(parts) => failing(parts, site).map(|part| part.distance(site)).sum(),
            Self::Bean(pattern) => distance::least(
                bean_names(site).map(|name| distance::of_name(pattern.as_str(), name)),
            ),
            Self::Within(test) | Self::Target(test) | Self::This(test) => {
                test.distance(target_types(site))
            }
            Self::Args(places) => places.distance(parameters, |place, parameter| {
                let found = iter::once(parameter.value().type_info());
                if place.takes_argument(parameter) { 0.0 } else { place.distance(found) }
            }),
            Self::AtArgs(places) => places.distance(parameters, |place, parameter| {
                let found = annotation_types(parameter.value().annotations());
                if place.takes_annotated(parameter) { 0.0 } else { place.distance(found) }
            }),
            // An annotation on the other of the method and its type is a near miss too.
            Self::AtAnnotation(place) | Self::AtType(place) => place.distance(
                annotation_types(site.annotations())
                    .chain(annotation_types(site.type_annotations())),
            ),
            Self::MethodNames(names) => distance::least(
                names.iter().map(|name| distance::of_name(name.as_str(), site.method_name())),
            ),
            Self::Annotated(_) | Self::Regex(_) | Self::Custom(_) => distance::PLAIN,
        }
    }

    /// What a site that does not match has instead.
    pub fn describe(&self, site: &MethodSite) -> String {
        let target = &site.bean.target;
        let the_type = || format!("`{}`", target.type_info);
        match self {
            Self::Execution(parts) => {
                let mut found: Vec<_> = failing(parts, site).map(|p| p.describe(site)).collect();
                found.dedup();
                found.join("; ")
            }
            Self::Bean(_) => format!("the bean is named {}", quoted(bean_names(site))),
            Self::Within(test) if target.implements.iter().any(|&one| test.matches_type(one)) => {
                format!("the implementing type is {}; for a trait, write `Trait+`", the_type())
            }
            Self::Within(_) => format!("the implementing type is {}", the_type()),
            Self::Target(_) => format!("the target is {}", listed(target_types(site))),
            Self::This(_) => {
                format!("the bean is offered as {}", listed(target.offered.iter().copied()))
            }
            Self::Args(places) => describe_parameters(site) + &describe_args(places, site),
            Self::AtArgs(_) if site.method().parameters().is_empty() => describe_parameters(site),
            Self::AtArgs(_) => {
                let each = site.method().parameters().iter().map(|parameter| {
                    let value = parameter.value();
                    let name = format!("`{}`", value.type_info().short_name());
                    describe_annotations(&name, value.annotations())
                });
                format!("of the parameters' types, {}", each.collect::<Vec<_>>().join(", "))
            }
            Self::AtAnnotation(_) => describe_annotations("the method", site.annotations()),
            Self::AtType(_) => describe_annotations(&the_type(), site.type_annotations()),
            Self::Annotated(_) => "neither the method nor its type carries it".to_owned(),
            Self::MethodNames(_) => format!("the method is named `{}`", site.method_name()),
            Self::Regex(_) => format!("the method is {}", quoted(qualified_names(site).iter())),
            Self::Custom(_) => "the matcher turns the method down".to_owned(),
        }
    }
}

fn failing<'a>(parts: &'a [Part], site: &'a MethodSite) -> impl Iterator<Item = &'a Part> {
    parts.iter().filter(|part| !part.matches(site))
}

fn bean_names(site: &MethodSite) -> impl Iterator<Item = &str> {
    iter::once(site.bean_name()).chain(site.bean.aliases.iter().map(String::as_str))
}

fn target_types(site: &MethodSite) -> impl Iterator<Item = TypeInfo> + Clone {
    iter::once(site.target_type()).chain(site.bean.target.implements.iter().copied())
}

fn qualified_names(site: &MethodSite) -> [String; 2] {
    [site.target_type(), site.trait_type()]
        .map(|owner| format!("{}::{}", owner.path(), site.method_name()))
}

pub(super) fn annotation_types(all: &Annotations) -> impl Iterator<Item = TypeInfo> + Clone {
    all.0.iter().map(Annotation::type_info)
}

/// Why `args(..)` does not fit a method's parameters, with the cure where there is only one.
fn describe_args(places: &Sequence<Place>, site: &MethodSite) -> String {
    let parameters = site.method().parameters();
    let count = places.items().count();
    if !places.fits_length(parameters.len()) {
        let is_partial = (1..parameters.len()).contains(&count);
        let cure = format!(", but `args` lists only {count}: write `..` for the rest");
        return if is_partial { cure } else { String::new() };
    }
    let mut cures = Vec::new();
    let is_binding = |place: &Place| matches!(place, Place::Binding(_));
    let fits = |place: &Place, it: &ParameterInfo| is_binding(place) || place.takes_argument(it);
    // Between two gaps a binding has no fixed place, and so no one parameter to take after.
    let is_aligned = places.gaps() < 2
        && places.align(parameters, fits, |place, index| {
            let parameter = &parameters[index];
            if !place.takes_argument(parameter) {
                let seen = parameter.value().seen_as().map(|it| it.short_name());
                let seen = seen.as_deref().unwrap_or("dyn Debug");
                cures.push(format!("; to match, bind `{}` as `&{seen}`", parameter.name()));
            }
        });
    describe_bindings(places) + &if is_aligned { cures.concat() } else { String::new() }
}

/// The text shows only a binding's name, though its type decides.
fn describe_bindings(places: &Sequence<Place>) -> String {
    let wanted: Vec<_> = places
        .items()
        .filter_map(|place| match place {
            Place::Binding(binding) => binding.wanted.map(|wanted| format!("&{wanted}")),
            Place::Pattern(_) => None,
        })
        .collect();
    if wanted.is_empty() {
        return String::new();
    }
    format!(", and the advice binds {}", quoted(wanted.iter()))
}
