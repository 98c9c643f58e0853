//! A chain laid out for running.
//!
//! Only around advice nests. All the before and after advice between one around and the next,
//! whichever aspects it belongs to, is one segment that runs in flat loops.

use std::sync::Arc;

use super::AdviceKind;
use super::body::{AroundBody, AsyncAroundBody, AsyncBody, Body, PlainBody};
use super::chain::{Layer, Link};
use super::entry::Entry;
use super::frame::{Keep, SyncFrame};

pub struct Segment {
    pub(super) befores: Box<[Before]>,
    pub(super) next: Option<Box<Around>>,
    /// In run order, so innermost aspect first.
    pub(super) afters: Box<[After]>,
    pub(crate) keep: Keep,
    /// Whether it is only plain before advice and then the target.
    pub(crate) is_simple: bool,
    /// Whether it has no advice of its own.
    pub(super) is_bare: bool,
}

pub(super) enum Hook {
    Plain(Box<dyn PlainBody>),
    Async(Arc<dyn AsyncBody>),
}

pub(super) struct Before {
    pub hook: Hook,
    pub link: Link,
    /// How many after advice, from the end, belong to the aspects outside this one. Only those
    /// run if this fails.
    pub owed: usize,
}

pub(super) struct After {
    pub hook: Hook,
    pub link: Link,
    pub starts_aspect: bool,
    pub runs_on_value: bool,
}

pub struct Around {
    /// What a sync method runs.
    pub(super) plain: Box<dyn AroundBody>,
    pub(super) awaiting: Option<Arc<dyn AsyncAroundBody>>,
    pub(super) link: Link,
    pub(super) inner: Segment,
    /// Whether advice further out will look at the arguments again.
    pub(super) is_watched: bool,
    /// Whether everything that the target takes is there again after it has run.
    pub(super) can_replay: bool,
}

#[derive(Default)]
struct Draft {
    befores: Vec<Before>,
    /// Outermost aspect first.
    afters: Vec<Vec<After>>,
}

impl Draft {
    fn finish(self, next: Option<Box<Around>>, keep: Keep) -> Segment {
        let afters: Box<[_]> = self.afters.into_iter().rev().flatten().collect();
        let is_plain = self.befores.iter().all(|it| matches!(it.hook, Hook::Plain(_)));
        let is_simple = is_plain && next.is_none() && afters.is_empty();
        let is_bare = self.befores.is_empty() && afters.is_empty();
        Segment { befores: self.befores.into(), next, afters, keep, is_simple, is_bare }
    }
}

fn blocking(body: Arc<dyn AsyncAroundBody>) -> Box<dyn AroundBody> {
    Box::new(move |at: &Around, frame: &mut dyn SyncFrame| body.run_blocking(Entry { at, frame }))
}

impl Segment {
    /// `layers` come outermost first.
    pub(super) fn lay_out(layers: &[Layer], keep: Keep, can_replay: bool) -> Self {
        let (mut outer, mut draft) = (Vec::new(), Draft::default());
        draft.befores.reserve_exact(layers.len());
        for layer in layers {
            let mut owed: usize = draft.afters.iter().map(Vec::len).sum();
            let mut afters = Vec::new();
            for link in layer.links.iter().cloned() {
                let hook = match link.advice.body.clone() {
                    Body::Plain(body) => Ok(Hook::Plain(body)),
                    Body::Async(body) => Ok(Hook::Async(body)),
                    Body::Around(body) => Err((body, None)),
                    Body::AsyncAround(body) => Err((blocking(Arc::clone(&body)), Some(body))),
                };
                match (hook, link.advice.kind) {
                    (Ok(hook), AdviceKind::Before) => {
                        draft.befores.push(Before { hook, link, owed })
                    }
                    (Ok(hook), kind) => {
                        let runs_on_value = kind != AdviceKind::AfterThrowing;
                        afters.push(After {
                            hook,
                            link,
                            starts_aspect: afters.is_empty(),
                            runs_on_value,
                        });
                    }
                    (Err(body), _) => {
                        let is_watched = !outer.is_empty() || owed > 0;
                        outer.push((std::mem::take(&mut draft), body, link, is_watched));
                        owed = 0;
                    }
                }
            }
            if !afters.is_empty() {
                draft.afters.push(afters);
            }
        }
        outer.into_iter().rfold(
            draft.finish(None, keep),
            |inner, (draft, (plain, awaiting), link, is_watched)| {
                draft.finish(
                    Some(Box::new(Around { plain, awaiting, link, inner, is_watched, can_replay })),
                    keep,
                )
            },
        )
    }

    /// The last `count` after advice.
    #[inline]
    pub(super) fn owed(&self, count: usize) -> &[After] {
        &self.afters[self.afters.len() - count..]
    }
}
