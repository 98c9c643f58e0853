//! How every aspect chooses its methods: by its annotation, and by the pointcuts given to `apply`.

use std::any::Any;
use std::panic::Location;
use std::sync::Arc;

use aop_core::advice::{AspectDefinition, IntoPointcut};
use aop_core::meta::{Annotation, MethodSite, TypeInfo};
use aop_core::pointcut::PointcutError;
use aop_core::{Advice, Advisor, Pointcut};

pub(crate) type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// The pointcuts that stand in for the annotation `A` on methods that carry none.
#[derive(Clone, Debug)]
pub(crate) struct Rules<A> {
    annotated: Pointcut,
    applied: Vec<Rule<A>>,
}

#[derive(Clone, Debug)]
struct Rule<A> {
    pointcut: Result<Pointcut, PointcutError>,
    settings: A,
    source: &'static Location<'static>,
}

impl<A: Any> Default for Rules<A> {
    fn default() -> Self {
        Self { annotated: Pointcut::annotated::<A>(), applied: Vec::new() }
    }
}

impl<A: Any + Clone + Send + Sync> Rules<A> {
    /// Call it from a `#[track_caller]` function, so that errors point at the user's line.
    #[track_caller]
    pub fn add(&mut self, pointcut: impl IntoPointcut, settings: A) {
        let source = Location::caller();
        self.applied.push(Rule { pointcut: pointcut.into_pointcut(), settings, source });
    }

    /// Leaves the annotated methods that `ours` does not match to another aspect.
    #[cfg(feature = "transactional")]
    pub fn serving_only(self, ours: Pointcut) -> Self {
        Self { annotated: self.annotated.and(ours), ..self }
    }

    /// Adds the advisors to `aspect`. A method gets one advice, made from its annotation or else
    /// from the first rule that matches it. An `Err` from `advise` refuses the method.
    #[cfg_attr(feature = "secured", allow(dead_code, reason = "`Secured` alone is repeatable"))]
    pub fn weave(
        &self,
        aspect: AspectDefinition,
        advise: impl Fn(&MethodSite, &A) -> Result<Advice, BoxError> + Send + Sync + 'static,
    ) -> AspectDefinition {
        self.weave_repeatable(aspect, move |site, given| match given {
            [settings] => advise(site, settings),
            _ => Err("it carries the annotation more than once\nhelp: keep one".into()),
        })
    }

    /// [`weave`](Self::weave) for an annotation that a method may carry several of.
    pub fn weave_repeatable(
        &self,
        aspect: AspectDefinition,
        advise: impl Fn(&MethodSite, &[&A]) -> Result<Advice, BoxError> + Send + Sync + 'static,
    ) -> AspectDefinition {
        let name = TypeInfo::of::<A>().short_name();
        let advise = Arc::new(advise);
        let mut taken = self.annotated.clone();

        let by_annotation = Advisor::per_method(taken.clone(), {
            let advise = Arc::clone(&advise);
            move |site| advise(site, &annotations_in_force(site))
        });
        let mut aspect = aspect.advisor(by_annotation.named(&name).optional().serves::<A>());

        for Rule { pointcut, settings, source } in self.applied.iter().cloned() {
            let remaining = pointcut.map(|pointcut| {
                let remaining = pointcut.clone().and(!taken.clone());
                taken = taken.clone().or(pointcut);
                remaining
            });
            let advise = Arc::clone(&advise);
            let by_rule = Advisor::per_method(remaining, move |site| advise(site, &[&settings]));
            aspect = aspect.advisor(by_rule.named(&name).declared_at(source));
        }
        aspect
    }
}

/// Every `A` on the method, or else every `A` on its type.
fn annotations_in_force<A: Any>(site: &MethodSite) -> Vec<&A> {
    let levels = [site.annotations(), site.type_annotations()].into_iter();
    let mut found = levels.map(|level| Vec::from_iter(level.iter().filter_map(Annotation::get)));
    found.find(|level| !level.is_empty()).unwrap_or_default()
}
