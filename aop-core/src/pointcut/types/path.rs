use pointcut_grammar::NamePattern;

use super::shape::Shape;
use crate::meta::TypeInfo;
use crate::pointcut::distance;
use crate::pointcut::sequence::Sequence;

/// A test of where a type is defined and what it is called.
pub(in crate::pointcut) struct PathTest {
    start: Start,
    segments: Sequence<NamePattern>,
}

/// Where in a type's path the pattern may begin.
#[derive(PartialEq)]
enum Start {
    OwnName,
    Crate,
    CrateOrBelow,
    /// As `CrateOrBelow`, and `core` and `alloc` pass for `std`.
    Std,
}

impl PathTest {
    /// `None` is a gap. Gives `None` for a path from `crate` when there is no `crate_name`.
    pub fn new(mut segments: Vec<Option<NamePattern>>, crate_name: Option<&str>) -> Option<Self> {
        let start = match &mut segments[..] {
            [_] => Start::OwnName,
            [Some(first), ..] if first.as_str() == "crate" => {
                *first = NamePattern::new(crate_name?);
                Start::Crate
            }
            [Some(first), ..] if first.as_str() == "std" => Start::Std,
            [Some(first), ..] if !first.has_wildcard() => Start::CrateOrBelow,
            _ => Start::Crate,
        };
        Some(Self { start, segments: segments.into_iter().collect() })
    }

    pub fn matches_type(&self, type_info: TypeInfo) -> bool {
        matches!(Shape::of(type_info), Shape::Path(path) if self.matches(&path.segments))
    }

    pub(super) fn matches(&self, path: &[&str]) -> bool {
        let fits = |path: &[&str]| self.segments.matches(path, |name, found| name.matches(found));
        let Some((&root, below)) = path.split_first() else { return false };
        match self.start {
            Start::OwnName => fits(&path[below.len()..]),
            Start::Crate => fits(path),
            Start::Std if matches!(root, "core" | "alloc") => {
                self.segments.matches(path, |name, found| {
                    name.matches(found) || (std::ptr::eq(found, &path[0]) && name.matches("std"))
                })
            }
            Start::CrateOrBelow | Start::Std => fits(path) || fits(below),
        }
    }

    /// Whether it says anything of the type's own name.
    pub(super) fn is_specific(&self) -> bool {
        self.segments.last().is_some_and(|name| !name.is_any())
    }

    /// The type's own name weighs most: a wrong module is the smaller slip.
    pub(super) fn distance(&self, path: &[&str]) -> f32 {
        let count = self.segments.items().count();
        let Some((own_name, modules)) = path.split_last() else { return distance::FAR };
        let to = |name: &NamePattern, found: &str| {
            if name.matches(found) { 0.0 } else { distance::of_name(name.as_str(), found) }
        };
        let (of_name, named_modules) = match self.segments.last() {
            Some(name) => (to(name, own_name), count - 1),
            None => (0.0, count),
        };
        let of_modules = self
            .segments
            .items()
            .take(named_modules)
            .map(|name| distance::least(modules.iter().map(|module| to(name, module))));
        distance::NEAR + 0.7 * of_name + 0.3 * of_modules.sum::<f32>().min(distance::FAR)
    }
}
