//! The Rust peers: a direct call, hand-written decorators, and the aspect-core crate.

use std::any::Any;
use std::hint::black_box;
use std::sync::Arc;

use aspect_core::{Aspect, AspectError, JoinPoint, ProceedingJoinPoint};
use async_trait::async_trait;

use crate::{Work, Worker, hook};

struct Decorator(Arc<dyn Work>);

#[async_trait]
impl Work for Decorator {
    fn work(&self, id: &str, n: u64) -> u64 {
        hook(self);
        let value = self.0.work(id, n);
        hook(self);
        value
    }

    async fn work_later(&self, id: &str, n: u64) -> u64 {
        hook(self);
        let value = self.0.work_later(id, n).await;
        hook(self);
        value
    }
}

struct Before;

impl Aspect for Before {
    fn before(&self, at: &JoinPoint) {
        hook(at.function_name);
    }
}

struct Around;

impl Aspect for Around {
    fn around(&self, call: ProceedingJoinPoint) -> Result<Box<dyn Any>, AspectError> {
        hook(self);
        let result = call.proceed();
        hook(self);
        result
    }
}

// aspect-macros weaves free functions in place, so the trait's method calls one.
#[aspect_macros::aspect(Before)]
fn with_before(id: &str, n: u64) -> u64 {
    n + id.len() as u64
}

#[aspect_macros::aspect(Around)]
fn with_around(id: &str, n: u64) -> u64 {
    n + id.len() as u64
}

struct InPlace<const IS_AROUND: bool>;

#[async_trait]
impl<const IS_AROUND: bool> Work for InPlace<IS_AROUND> {
    fn work(&self, id: &str, n: u64) -> u64 {
        if IS_AROUND { with_around(id, n) } else { with_before(id, n) }
    }

    async fn work_later(&self, id: &str, n: u64) -> u64 {
        self.work(id, n)
    }
}

pub fn named(name: &str) -> Option<Arc<dyn Work>> {
    let decorated = |depth| {
        let decorate = |inner, _| Arc::new(Decorator(black_box(inner))) as Arc<dyn Work>;
        (0..depth).fold(Arc::new(Worker) as Arc<dyn Work>, decorate)
    };
    Some(match name {
        "direct" => decorated(0),
        "decorator" => decorated(1),
        "decorators" => decorated(5),
        "aspect-core-before" => Arc::new(InPlace::<false>),
        "aspect-core-around" => Arc::new(InPlace::<true>),
        _ => return None,
    })
}
